"""Stops the export of solar power while that costs money."""

from datetime import datetime

from ..drivers.link import Link
from ..loads.load import ControlContext
from ..types.commands import SetDevice
from ..types.readings import OFF, ON, Setting
from ..types.reasons import Fault, FaultKind


class Curtailment:
    """Gives the signal, and holds the inverter's switch on or its export limit at the lowest while that lasts."""

    def __init__(self, link: Link | None) -> None:
        self.link = link
        self.is_wanted = False
        self._left_to_people = False

    def act(self, context: ControlContext) -> SetDevice | None:
        """Follow the plan. After a change by hand, the device is left alone until the next spell."""
        schedule, link = context.schedule, self.link
        slot = schedule.slot_at(context.now) if schedule else None
        # A limit on export costs nothing when there is no surplus, so a wrong forecast of the surplus doesn't matter.
        self.is_wanted = bool(
            schedule and slot is not None and schedule.export_price[slot] < 0 and schedule.solar_kw[slot] > 0
        )
        if link is None:
            return None
        self._left_to_people = self.is_wanted and (self._left_to_people or (link.held and link.changed_by_hand))
        if not (self.is_wanted and context.automatic) or self._left_to_people:
            return link.hand_back(context.now)
        if link.reading and (levels := link.reading.levels):
            return link.drive(Setting.at_level(max(levels.least, 0.0)), None, context.now)
        return link.drive(ON, None if link.is_at(ON) else OFF, context.now)

    def faults(self, now: datetime) -> list[Fault]:
        """What is wrong now. Many inverters are unavailable all night, which is no fault."""
        if (link := self.link) is None or not link.is_faulty(now):
            return []
        if self.is_wanted:
            return [Fault(FaultKind.CURTAILMENT, None, link.state.device.entity_id)]
        return [Fault(FaultKind.HAND_BACK, None, link.state.device.entity_id)] if link.held and link.reading else []

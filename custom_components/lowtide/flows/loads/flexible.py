"""The forms of a flexible load."""

from typing import override

from ...control.kinds import Kind
from .fields import Field, amount, clock_time, entity, flag
from .flow import POWER_SENSOR, RELAYS, LoadFlow, minimum_times


class FlexibleFlow(LoadFlow):
    """A pool pump, a car, or anything else that needs some hours a day."""

    kind = Kind.FLEXIBLE

    @override
    def device_fields(self) -> list[Field]:
        return [entity("device", *RELAYS), POWER_SENSOR]

    @override
    def detail_fields(self) -> list[Field]:
        return [
            amount("power_kw", "kW", 1, (0.01, 50)),
            amount("hours_per_day", "h", 4, (0, 24)),
            clock_time("start_after", "00:00:00"),
            clock_time("finish_by", "00:00:00"),
            *([flag("normally_on", default=False)] if "device" in self.data else []),
            *minimum_times(15, 0),
        ]

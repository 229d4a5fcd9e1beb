"""The forms of a washer, dryer or dishwasher."""

from typing import override

from homeassistant.helpers import selector

from ...control.loads.kinds import Kind
from ...forecast.tariff import WEEKDAYS
from ..options import async_action_errors
from ..selectors import choice
from .fields import Field, amount, clock_time, entity, flag
from .flow import POWER_SENSOR, RELAYS, LoadFlow


class ApplianceFlow(LoadFlow):
    """A machine that runs a programme."""

    kind = Kind.APPLIANCE

    @property
    @override
    def variant(self) -> str:
        return "appliance"

    @property
    def _on_plug(self) -> bool:
        device: str = self.data.get("device", "")
        return device.startswith(RELAYS)

    @override
    def device_fields(self) -> list[Field]:
        return [
            entity("device", *RELAYS, "button", "input_button"),
            Field("start_action", selector.ActionSelector(), required=False),
            POWER_SENSOR,
            entity("running_sensor", "sensor", "binary_sensor", "input_boolean"),
            entity("remote_start_sensor", "binary_sensor", "input_boolean"),
        ]

    @override
    async def async_device_errors(self) -> dict[str, str]:
        errors = await super().async_device_errors()
        if action := self.data.get("start_action"):
            errors |= await async_action_errors(self.hass, {"start_action": action})
            if "device" in self.data:
                errors["start_action"] = "device_or_action"
        return errors

    def _possible_leaders(self) -> list[selector.SelectOptionDict]:
        """The other appliances, less those that already wait for this one."""
        others = {load.subentry_id: load for load in self.other_loads() if load.subentry_type == self.kind}

        def waits_for_this(key: str) -> bool:
            leader = others[key].data.get("follows")
            return (
                waits_for_this(leader)
                if leader in others
                else bool(leader and leader == self.context.get("subentry_id"))
            )

        return [{"value": key, "label": load.title} for key, load in others.items() if not waits_for_this(key)]

    @override
    def detail_fields(self) -> list[Field]:
        is_metered, leaders = "power_sensor" in self.data, self._possible_leaders()
        if self.data.get("follows") not in [leader["value"] for leader in leaders]:
            self.data.pop("follows", None)
        follows = selector.SelectSelector({"options": leaders, "mode": selector.SelectSelectorMode.DROPDOWN})
        return [
            amount("cycle_minutes", "min", 120, (5, 720)),
            amount("cycle_kwh", "kWh", 1, (0.01, 100)),
            amount("power_kw", "kW", 2, (0.01, 50)),
            clock_time("finish_by", "07:00:00"),
            *([flag("hold_when_started", default=False)] if self._on_plug and is_metered else []),
            *([Field("follows", follows, required=False)] if leaders else []),
            clock_time("quiet_from"),
            clock_time("quiet_until"),
            Field("weekdays", choice("weekdays", WEEKDAYS, mode="dropdown", multiple=True), required=False),
            clock_time("weekly_from"),
            *([amount("standby_w", "W", 10, (0, 200), advanced=True)] if is_metered else []),
        ]

    @override
    def detail_errors(self) -> dict[str, str]:
        errors, data = super().detail_errors(), self.data
        # With no sensor, the rule could switch the plug off under a wash that someone has started.
        if data.get("weekdays") and self._on_plug and not {"power_sensor", "running_sensor"} & data.keys():
            errors["weekdays"] = "weekly_needs_sensor"
        return errors

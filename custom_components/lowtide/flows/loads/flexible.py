"""The forms of a flexible load."""

from typing import override

from ...control.loads.flexible.config import DAILY_HOURS, DAILY_KWH, AdjustableConfig
from ...control.loads.kinds import Kind
from ...control.types.readings import Levels, LevelUnit
from ...devices import NUMBER_DOMAINS, read_levels
from ..doubts import Range
from .fields import Field, amount, clock_time, entity, flag
from .flow import POWER_SENSOR, RELAYS, LoadFlow, minimum_times
from .power_range import NUMBER_PHASES, power_range_errors, power_range_fields


class FlexibleFlow(LoadFlow):
    """A pool pump, a diverter, or anything else that needs some hours or some energy a day."""

    kind = Kind.FLEXIBLE

    @property
    @override
    def variant(self) -> str:
        return "adjustable" if "power_number" in self.data else "on_off"

    @property
    def _levels(self) -> Levels | None:
        state = self.hass.states.get(self.data.get("power_number", ""))
        return read_levels(state) if state else None

    @override
    def device_fields(self) -> list[Field]:
        return [entity("device", *RELAYS), entity("power_number", *NUMBER_DOMAINS), POWER_SENSOR]

    @override
    async def async_device_errors(self) -> dict[str, str]:
        errors, number, levels = await super().async_device_errors(), self.data.get("power_number"), self._levels
        if number and any(load.data.get("power_number") == number for load in self.other_loads(in_all_homes=True)):
            errors["power_number"] = "device_taken"
        elif number and levels is None:
            errors.setdefault("power_number", "not_a_power_setting")
        elif levels and levels.least > 0 and "device" not in self.data:
            errors["device"] = "switch_needed"
        return errors

    @override
    def detail_fields(self) -> list[Field]:
        return [
            *(self._range_fields() if "power_number" in self.data else self._on_off_fields()),
            clock_time("start_after", "00:00:00"),
            clock_time("finish_by", "00:00:00"),
            *([flag("normally_on", default=False)] if "device" in self.data else []),
            *minimum_times(15, 0),
        ]

    @staticmethod
    def _on_off_fields() -> list[Field]:
        return [amount("power_kw", "kW", 1, (0.01, 50)), amount("hours_per_day", "h", 4, DAILY_HOURS)]

    def _range_fields(self) -> list[Field]:
        levels = self._levels
        is_current = levels.unit is LevelUnit.AMPS if levels else "number_phases" in self.data
        return [
            *([NUMBER_PHASES, amount("volts", "V", self.home.volts, (90, 300), advanced=True)] if is_current else []),
            *power_range_fields(levels, self.data.get("number_phases", 1), self.home.volts),
            amount("energy_per_day_kwh", "kWh", 10, DAILY_KWH),
        ]

    @override
    def likely_ranges(self) -> dict[str, Range]:
        return {"power_kw": (0.01, 22)}

    @override
    def detail_errors(self) -> dict[str, str]:
        errors, config = super().detail_errors(), self.config
        return errors | (
            power_range_errors(self._levels, config.powers) if isinstance(config, AdjustableConfig) else {}
        )

"""The forms of a water heater."""

from typing import override

from homeassistant.const import STATE_UNAVAILABLE

from ...control.loads.kinds import Kind
from ...control.loads.water_heater.config import TANK_RANGE_C
from ...control.loads.water_heater.model.reserve import Reserve
from ...control.loads.water_heater.timed_tank import HOURS_PER_DAY, PAUSE_HOURS
from ...sources import read_temperature_c
from ..doubts import Range
from .fields import Field, amount, entity, flag, one_of, temperature, volume
from .flow import POWER_SENSOR, RELAYS
from .quirks import read_chosen
from .thermal import TEMPERATURE_SENSOR, ThermalFlow

LEGIONELLA_C = 60
# The round numbers in °C, and in °F: 115, 120 and 10.
ROUND_MINIMUM_C = {False: 45, True: 46.1}
LEAST_MAXIMUM_C = {False: 50, True: 48.9}
LEAST_BAND_K = {False: 5, True: 5.55}
# An element of more than 60 W a litre would boil its tank within two hours. Small tanks have up to 6 kW.
LIKELY_KW_PER_L, LIKELY_KW = 0.06, 6.5


class WaterHeaterFlow(ThermalFlow):
    """A hot-water tank."""

    kind = Kind.WATER_HEATER
    # A heat pump's backup element runs seldom.
    power_quantile = 0.5

    @property
    @override
    def variant(self) -> str:
        if self._has_thermometer:
            return "sensed_tank"
        return "metered_tank" if "power_sensor" in self.data else "timed_tank"

    @override
    def device_fields(self) -> list[Field]:
        device = entity("device", *RELAYS, "water_heater")
        return [device, TEMPERATURE_SENSOR, POWER_SENSOR, flag("heat_pump", default=False)]

    @property
    @override
    def needs_temperature(self) -> bool:
        """A tank can do without: it is then judged by its meter, or given so many hours."""
        return False

    @property
    def _has_thermometer(self) -> bool:
        if "temperature_sensor" in self.data:
            return True
        device = self.hass.states.get(self.data.get("device", ""))
        if device is None or device.domain in RELAYS:
            return False
        return device.state == STATE_UNAVAILABLE or read_temperature_c(self.hass, device) is not None

    @override
    def detail_fields(self) -> list[Field]:
        heat_pump, element_kw = self.data["heat_pump"], 4.5 if self.hass.config.country in ("US", "CA") else 3
        return [
            volume(self.hass, "volume_l", 200, (10, 3000)),
            amount("power_kw", "kW", 0.6 if heat_pump else element_kw, (0.1, 50)),
            *self._goal_fields(),
            amount("legionella_days", "d", 7, (1, 30), advanced=True),
            *self.compressor_times(30, 15),
        ]

    @override
    def likely_ranges(self) -> dict[str, Range]:
        most_kw = max(LIKELY_KW, LIKELY_KW_PER_L * self.data["volume_l"])
        return {"volume_l": (25, 1000), "power_kw": (0.1 if self.data["heat_pump"] else 0.5, most_kw)}

    @property
    @override
    def missing_sensor(self) -> str | None:
        return {"metered_tank": "tank_without_thermometer", "timed_tank": "tank_without_sensor"}.get(self.variant)

    def _goal_fields(self) -> list[Field]:
        """What can be asked for depends on what is measured."""
        # A heater that shows its setpoint is not made hotter than its owner has it, unless they say so here.
        reading = read_chosen(self.hass, self.data)
        dial_c = reading.dial.max_c if reading and reading.dial else TANK_RANGE_C[1]
        own_c = (reading.setting.setpoint_c if reading else None) or min(LEGIONELLA_C, dial_c)
        own_c = min(max(own_c, 45), TANK_RANGE_C[1])
        can_reach = dial_c + 0.5 >= LEGIONELLA_C
        legionella = flag("legionella", default=can_reach)
        if self.variant == "sensed_tank":
            max_c = max(min(max(own_c, LEAST_MAXIMUM_C[self.in_fahrenheit]), dial_c), 40)
            min_c = min(ROUND_MINIMUM_C[self.in_fahrenheit], max_c - LEAST_BAND_K[self.in_fahrenheit])
            temperatures = self.band_fields(min_c, max_c, TANK_RANGE_C)
        elif self.variant == "metered_tank":
            temperatures = [temperature(self.hass, "thermostat_c", own_c, (45, TANK_RANGE_C[1]))]
            legionella = flag("legionella", default=can_reach and own_c >= LEGIONELLA_C)
        else:
            hours = amount("hours_per_day", "h", 8 if self.data["heat_pump"] else 5, HOURS_PER_DAY)
            return [hours, amount("longest_pause_hours", "h", 10, PAUSE_HOURS), legionella]
        return [
            amount("people", None, 3, (0, 30)),
            *temperatures,
            one_of("reserve", list(Reserve), Reserve.NORMAL),
            legionella,
            temperature(self.hass, "legionella_c", LEGIONELLA_C, (55, 75), advanced=True),
        ]

"""The forms of a water heater."""

from typing import override

from homeassistant.const import STATE_UNAVAILABLE

from ...control.loads.kinds import Kind
from ...control.loads.water_heater.config import TANK_RANGE_C
from ...control.loads.water_heater.model.reserve import Reserve
from ...control.loads.water_heater.timed_tank import HOURS_PER_DAY, PAUSE_HOURS
from ...sources import read_temperature_c
from .fields import Field, amount, entity, flag, one_of, temperature, volume
from .flow import POWER_SENSOR, RELAYS
from .quirks import read_chosen
from .thermal import TEMPERATURE_SENSOR, ThermalFlow


class WaterHeaterFlow(ThermalFlow):
    """A hot-water tank."""

    kind = Kind.WATER_HEATER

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
        heat_pump = self.data["heat_pump"]
        return [
            volume(self.hass, "volume_l", 200, (10, 3000)),
            amount("power_kw", "kW", 0.6 if heat_pump else 3, (0.1, 50)),
            *self._goal_fields(),
            amount("legionella_days", "d", 7, (1, 30), advanced=True),
            *self.compressor_times(30, 15),
        ]

    def _goal_fields(self) -> list[Field]:
        """What can be asked for depends on what is measured."""
        legionella = flag("legionella", default=True)
        if self.variant == "sensed_tank":
            temperatures = self.band_fields(45, 60, TANK_RANGE_C)
        elif self.variant == "metered_tank":
            # A heater that shows its setpoint is not made hotter than its owner has it, unless they say so here.
            reading = read_chosen(self.hass, self.data)
            own_c = max((reading.setting.setpoint_c if reading else None) or 60, 45)
            temperatures = [temperature(self.hass, "thermostat_c", own_c, (45, TANK_RANGE_C[1]))]
            legionella = flag("legionella", default=own_c >= 60)
        else:
            hours = amount("hours_per_day", "h", 8 if self.data["heat_pump"] else 5, HOURS_PER_DAY)
            return [hours, amount("longest_pause_hours", "h", 10, PAUSE_HOURS), legionella]
        return [
            amount("people", None, 3, (0, 30)),
            *temperatures,
            one_of("reserve", list(Reserve), Reserve.NORMAL),
            legionella,
            temperature(self.hass, "legionella_c", 60, (55, 75), advanced=True),
        ]

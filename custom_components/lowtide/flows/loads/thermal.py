"""The forms of a water heater, and of heating or cooling."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import SOURCE_RECONFIGURE
from homeassistant.const import STATE_UNAVAILABLE

from ...control.loads.kinds import Kind
from ...control.loads.room.model.physics import Insulation
from ...control.loads.room.room import Function, Room
from ...control.loads.water_heater.model.reserve import Reserve
from ...control.loads.water_heater.tank import Tank
from ...control.loads.water_heater.timed_tank import HOURS_PER_DAY, PAUSE_HOURS
from ...control.types.readings import DeviceRef
from ...devices import read_device
from ...sources import read_temperature_c
from ...sources.units import to_celsius, unit_of
from .fields import Field, amount, area, entity, flag, one_of, temperature, volume
from .flow import POWER_SENSOR, RELAYS, SENSORS, LoadFlow, minimum_times

TEMPERATURE_SENSOR = entity("temperature_sensor", *SENSORS)


def _has_compressor(data: Mapping[str, Any]) -> bool:
    return bool(data.get("heat_pump")) or data.get("function") == Function.COOL


class ThermalFlow(LoadFlow):
    """What the forms of tanks and rooms share."""

    @property
    def needs_temperature(self) -> bool:
        """Whether the load can't do without a thermometer."""
        return True

    def band_fields(self, min_c: float, max_c: float, limits: tuple[float, float]) -> list[Field]:
        """The comfort band, and when it may be wider."""
        return [
            temperature(self.hass, "min_c", min_c, limits),
            temperature(self.hass, "max_c", max_c, limits),
            entity("comfort_schedule", "schedule"),
            temperature(self.hass, "setback_c", None, limits, required=False),
        ]

    def compressor_times(self, run_minutes: float, rest_minutes: float) -> list[Field]:
        """The shortest run and rest. They are out of sight, so a load that becomes a compressor gets its defaults."""
        if not _has_compressor(self.data):
            return minimum_times(0, 0)
        fields = minimum_times(run_minutes, rest_minutes)
        if self.source == SOURCE_RECONFIGURE and not _has_compressor(self._get_reconfigure_subentry().data):
            for field in fields:
                if not self.data.get(field.key):
                    self.data.pop(field.key, None)
        return fields

    @override
    async def async_device_errors(self) -> dict[str, str]:
        hass, errors = self.hass, {}
        if sensor := hass.states.get(self.data.get("temperature_sensor", "")):
            if to_celsius(hass, 0, unit_of(sensor.attributes)) is None:
                errors["temperature_sensor"] = "not_temperature"
        elif "temperature_sensor" not in self.data and self.needs_temperature:
            device = hass.states.get(self.data.get("device", ""))
            tells = device and (device.state == STATE_UNAVAILABLE or read_temperature_c(hass, device) is not None)
            if not device or device.domain in RELAYS or not tells:
                errors["temperature_sensor"] = "temperature_needed"
        return errors | await super().async_device_errors()

    @override
    def detail_errors(self) -> dict[str, str]:
        data, errors = self.data, {}
        reading = read_device(self.hass, DeviceRef(data["device"])) if "device" in data else None
        if reading and (dial := reading.dial) and "min_c" in data:
            if not dial.can_steer(data["min_c"], data["max_c"]):
                errors["max_c"] = "band_off_dial"
            if data.get("legionella") and data["legionella_c"] > dial.max_c + 0.5:
                errors["legionella"] = "legionella_off_dial"
        return errors | super().detail_errors()


class WaterHeaterFlow(ThermalFlow):
    """A hot-water tank."""

    kind = Kind.WATER_HEATER

    @override
    def device_fields(self) -> list[Field]:
        device = entity("device", *RELAYS, "water_heater")
        return [device, TEMPERATURE_SENSOR, POWER_SENSOR, flag("heat_pump", default=False)]

    @property
    @override
    def needs_temperature(self) -> bool:
        """A tank that is switched on and off can do without."""
        reading = read_device(self.hass, DeviceRef(self.data["device"])) if "device" in self.data else None
        return reading is not None and reading.dial is not None

    @property
    def _has_thermometer(self) -> bool:
        if "temperature_sensor" in self.data or self.needs_temperature:
            return True
        device = self.hass.states.get(self.data.get("device", ""))
        if device is None or device.domain in RELAYS:
            return False
        return device.state == STATE_UNAVAILABLE or read_temperature_c(self.hass, device) is not None

    @override
    def detail_fields(self) -> list[Field]:
        heat_pump = self.data["heat_pump"]
        fields = [
            volume(self.hass, "volume_l", 200, (10, 3000)),
            amount("power_kw", "kW", 0.6 if heat_pump else 3, (0.1, 50)),
            *self._goal_fields(),
            amount("legionella_days", "d", 7, (1, 30), advanced=True),
            *self.compressor_times(30, 15),
        ]
        # These answers tell the kinds of tank apart, so one from before a change of sensors must go.
        for key in {"hours_per_day", "thermostat_c", "min_c"} - {field.key for field in fields}:
            self.data.pop(key, None)
        return fields

    def _goal_fields(self) -> list[Field]:
        """What can be asked for depends on what is measured."""
        legionella = flag("legionella", default=True)
        if self._has_thermometer:
            temperatures = self.band_fields(45, 60, Tank.settable_c)
        elif "power_sensor" in self.data:
            temperatures = [temperature(self.hass, "thermostat_c", 60, (45, Tank.settable_c[1]))]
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


class RoomFlow(ThermalFlow):
    """Heating or cooling."""

    kind = Kind.ROOM

    @override
    def device_fields(self) -> list[Field]:
        function = one_of("function", list(Function), Function.HEAT)
        device = entity("device", "climate", *RELAYS)
        return [function, flag("heat_pump", default=True), device, TEMPERATURE_SENSOR, POWER_SENSOR]

    @override
    def detail_fields(self) -> list[Field]:
        cools = self.data["function"] == Function.COOL
        on_relay = self.data.get("device", "").startswith(RELAYS)
        return [
            area(self.hass, "floor_area_m2", 80, (2, 2000)),
            one_of("insulation", list(Insulation), Insulation.AVERAGE),
            amount("power_kw", "kW", 2, (0.05, 50)),
            *self.band_fields(*((22, 25) if cools else (20, 22)), Room.settable_c),
            *([flag("normally_on", default=False)] if on_relay else []),
            *self.compressor_times(15, 10),
        ]

    @override
    async def async_device_errors(self) -> dict[str, str]:
        errors = await super().async_device_errors()
        device = self.hass.states.get(self.data.get("device", ""))
        if device and self.data["function"] not in device.attributes.get("hvac_modes", list(Function)):
            errors["function"] = "mode_unsupported"
        return errors

"""What the forms of tanks and rooms share."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, override

from homeassistant.const import STATE_UNAVAILABLE, UnitOfTemperature

from ...control.loads.room.config import Function
from ...control.loads.thermal.config import ThermalConfig
from ...devices import read_thermometer_c
from ...sources.units import to_celsius, unit_of
from .fields import Field, entity, temperature
from .flow import RELAYS, SENSORS, LoadFlow, minimum_times
from .quirks import read_chosen, steering_errors

TEMPERATURE_SENSOR = entity("temperature_sensor", *SENSORS)


def _has_compressor(data: Mapping[str, Any]) -> bool:
    return bool(data.get("heat_pump")) or data.get("function") == Function.COOL


class ThermalFlow(LoadFlow):
    """What the forms of tanks and rooms share."""

    @property
    def needs_temperature(self) -> bool:
        """Whether the load can't do without a thermometer."""
        return True

    @property
    def in_fahrenheit(self) -> bool:
        """Whether temperatures are shown in °F, where other numbers are the round ones."""
        return self.hass.config.units.temperature_unit == UnitOfTemperature.FAHRENHEIT

    def band_fields(self, min_c: float, max_c: float, limits: tuple[float, float]) -> list[Field]:
        """The comfort band, and when it may be wider. It is widened until it holds two of the device's setpoints."""
        lowest, highest = (temperature(self.hass, key, None, limits) for key in ("min_c", "max_c"))
        low, high = lowest.show(min_c), highest.show(max_c)
        if (reading := read_chosen(self.hass, self.data)) and (dial := reading.dial):
            while not dial.can_steer(lowest.store(low), highest.store(high)):
                if dial.at_most(highest.store(high)) > dial.at_least(dial.min_c) and low - 1 >= lowest.show(limits[0]):
                    low -= 1
                elif high + 1 <= highest.show(limits[1]):
                    high += 1
                else:
                    break
        return [
            replace(lowest, default=lowest.store(low)),
            replace(highest, default=highest.store(high)),
            entity("comfort_schedule", "schedule"),
            temperature(self.hass, "setback_c", None, limits, required=False),
        ]

    def compressor_times(self, run_minutes: float, rest_minutes: float) -> list[Field]:
        """The shortest run and rest. They are out of sight, so a load that becomes a compressor gets its defaults."""
        if not _has_compressor(self.data):
            return minimum_times(0, 0)
        fields = minimum_times(run_minutes, rest_minutes)
        if self.saved and not _has_compressor(self.saved):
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
            tells = device and (device.state == STATE_UNAVAILABLE or read_thermometer_c(hass, device) is not None)
            if not device or device.domain in RELAYS or not tells:
                errors["temperature_sensor"] = "temperature_needed"
        return errors | await super().async_device_errors()

    @override
    def detail_errors(self) -> dict[str, str]:
        data, config, reading = self.data, self.config, read_chosen(self.hass, self.data)
        errors = steering_errors(reading, data)
        if reading and (dial := reading.dial) and isinstance(config, ThermalConfig):
            if not dial.can_steer(config.min_c, config.max_c):
                errors["max_c"] = "band_off_dial"
            if data.get("legionella") and data["legionella_c"] > dial.max_c + 0.5:
                errors["legionella"] = "legionella_off_dial"
        return errors | super().detail_errors()

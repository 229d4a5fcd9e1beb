"""A form's fields, shown in the user's units and stored in metric ones."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import probatio
from homeassistant.const import PERCENTAGE, UnitOfArea, UnitOfTemperature, UnitOfVolume
from homeassistant.core import HomeAssistant, State
from homeassistant.data_entry_flow import section
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector
from homeassistant.util.unit_conversion import AreaConverter, BaseUnitConverter, TemperatureConverter, VolumeConverter

from ...devices import can_be_driven
from ...sources.units import unit_of
from ..pickers import Picker
from ..selectors import ClockSelector, choice, number
from .sensors import is_power, is_temperature

ADVANCED = "advanced"
# What the picker for each key offers, within its domains.
_FITTING: dict[str, Callable[[HomeAssistant, State], bool]] = {
    "device": lambda _, state: can_be_driven(state),
    "power_sensor": lambda _, state: is_power(state),
    "temperature_sensor": is_temperature,
    "level_sensor": lambda _, state: unit_of(state.attributes) == PERCENTAGE,
    "power_number": lambda _, state: is_power(state) or unit_of(state.attributes) in ("", "A", PERCENTAGE),
    "running_sensor": lambda _, state: not unit_of(state.attributes),
    "status_sensor": lambda _, state: not unit_of(state.attributes),
}


def _same(value: Any) -> Any:
    return value


@dataclass(frozen=True, slots=True)
class Field:
    """One key of a subentry's data. `default` is in stored form."""

    key: str
    selector: selector.Selector[Any]
    default: Any = None
    required: bool = True
    advanced: bool = False
    show: Callable[[Any], Any] = _same
    store: Callable[[Any], Any] = _same
    limits: tuple[float, float] | None = None
    """Set where the step checks the upper limit itself, so that it can ask what was meant."""


@dataclass(frozen=True, slots=True)
class Form:
    """The fields of one step."""

    fields: Sequence[Field]

    def schema(self, data: Mapping[str, Any]) -> probatio.Schema:
        """The form, filled in from `data` and the defaults."""
        plain: dict[probatio.Marker, Any] = {}
        advanced: dict[probatio.Marker, Any] = {}
        for field in self.fields:
            value = data.get(field.key, field.default)
            marker: probatio.Marker
            if not field.required:
                # A default would bring back what the user has cleared.
                shown = None if value is None else {"suggested_value": field.show(value)}
                marker = probatio.Optional(field.key, description=shown)
            elif value is not None:
                marker = probatio.Required(field.key, default=field.show(value))
            else:
                # The frontend would put the lowest value into a number's box, as if that were a proposal.
                is_number = isinstance(field.selector, selector.NumberSelector)
                marker = probatio.Required(field.key, description={"suggested_value": ""} if is_number else None)
            (advanced if field.advanced else plain)[marker] = field.selector
        if advanced:
            plain[probatio.Optional(ADVANCED)] = section(probatio.Schema(advanced), {"collapsed": True})
        return probatio.Schema(plain)

    def shown(self, data: Mapping[str, Any]) -> dict[str, Any]:
        """The answers of someone who changes nothing."""
        values = ((field, data.get(field.key, field.default)) for field in self.fields)
        return {field.key: field.show(value) for field, value in values if value is not None}

    def merged(self, data: Mapping[str, Any], user_input: Mapping[str, Any]) -> dict[str, Any]:
        """`data` with the form's answers. What was left as shown keeps its exact value."""
        merged, answers = dict(data), {**user_input, **user_input.get(ADVANCED, {})}
        for field in self.fields:
            before, answer = merged.pop(field.key, None), answers.get(field.key)
            if answer is None and field.required:
                merged[field.key] = field.default if before is None else before
            elif answer not in (None, [], ""):
                is_unchanged = before is not None and answer == field.show(before)
                merged[field.key] = before if is_unchanged else field.store(answer)
        return merged

    def placed(self, errors: Mapping[str, str]) -> dict[str, str]:
        """The errors, each at its field if that is in sight, and else on top."""
        in_sight = {field.key for field in self.fields if not field.advanced}
        return {key if key in in_sight else "base": error for key, error in errors.items()}


def entity(key: str, *domains: str) -> Field:
    """An optional entity. Many template sensors have no device class, so the unit is checked instead."""
    return Field(key, Picker(domains, _FITTING.get(key)), required=False)


def amount(key: str, unit: str | None, default: float | None, limits: tuple[float, float], **more: Any) -> Field:
    """A number in a unit that is the same everywhere. Labels give W where the form asks for kW."""
    if unit in ("kW", "kWh"):
        return Field(key, number(unit, min=limits[0]), default, limits=limits, **more)
    return Field(key, number(unit, min=limits[0], max=limits[1]), default, **more)


def flag(key: str, *, default: bool) -> Field:
    """Yes or no."""
    return Field(key, selector.BooleanSelector(), default)


def one_of(key: str, options: Sequence[str], default: str, *, advanced: bool = False) -> Field:
    """One of a few translated options."""
    return Field(key, choice(key, options, mode="dropdown" if advanced else "list"), str(default), advanced=advanced)


def clock_time(key: str, default: str | None = None) -> Field:
    """A time of day, which is optional unless it has a default."""
    required = default is not None
    return Field(key, ClockSelector(), default, required, store=lambda text: cv.time(text).isoformat())


def temperature(
    hass: HomeAssistant, key: str, default: float | None, limits: tuple[float, float], **more: Any
) -> Field:
    """A temperature, stored in °C."""
    units = (UnitOfTemperature.CELSIUS, hass.config.units.temperature_unit)
    return _measure(key, TemperatureConverter, units, default, limits, **more)


def volume(hass: HomeAssistant, key: str, default: float, limits: tuple[float, float]) -> Field:
    """A volume, stored in litres."""
    units = (UnitOfVolume.LITERS, hass.config.units.volume_unit)
    return _rounded(_measure(key, VolumeConverter, units, default, limits), 10)


def area(hass: HomeAssistant, key: str, default: float, limits: tuple[float, float]) -> Field:
    """An area, stored in m²."""
    units = (UnitOfArea.SQUARE_METERS, hass.config.units.area_unit)
    return _rounded(_measure(key, AreaConverter, units, default, limits), 10 if units[0] == units[1] else 100)


def _rounded(field: Field, step: int) -> Field:
    """Move a default to a round number in the unit that is shown."""
    return replace(field, default=field.store(round(field.show(field.default) / step) * step))


def _measure(
    key: str,
    converter: type[BaseUnitConverter],
    units: tuple[str, str],
    default: float | None,
    limits: tuple[float, float],
    **more: Any,
) -> Field:
    stored_unit, shown_unit = units

    def show(value: float) -> float:
        return round(converter.convert(value, stored_unit, shown_unit), 1 if stored_unit == shown_unit else 0)

    def store(value: float) -> float:
        return round(converter.convert(value, shown_unit, stored_unit), 3)

    box = number(shown_unit, min=show(limits[0]), max=show(limits[1]))
    return Field(key, box, default, show=show, store=store, **more)

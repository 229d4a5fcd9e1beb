"""Numbers that set a power: a charger's current, a diverter's share, an inverter's export limit."""

from homeassistant.const import ATTR_ENTITY_ID, PERCENTAGE, UnitOfElectricCurrent
from homeassistant.core import Context, HomeAssistant, State, split_entity_id

from ..control.types.readings import DeviceReading, Levels, LevelUnit, Setting
from ..sources.units import kw_per, unit_of
from ..sources.values import to_number

NUMBER_DOMAINS = ("number", "input_number")
# The range of AC charging, from IEC 61851.
LEAST_CHARGE_AMPS, MOST_CHARGE_AMPS = 6, 80
_PLAIN_UNITS: dict[str, LevelUnit] = {UnitOfElectricCurrent.AMPERE: LevelUnit.AMPS, PERCENTAGE: LevelUnit.PERCENT}


def _scale(state: State | None) -> float:
    """Powers are kept in kW, whatever the number shows."""
    return (kw_per(unit_of(state.attributes)) if state else None) or 1.0


def read_levels(state: State, *, is_current: bool = False) -> Levels | None:
    """The values that a number accepts, if it sets a power, a current or a percentage.

    With no unit, it is a current if a profile says so, or if it has a charger's range.
    """
    name, scale = unit_of(state.attributes), _scale(state)
    unit = LevelUnit.KW if kw_per(name) else _PLAIN_UNITS.get(name.upper())
    least, most, step = (to_number(state.attributes.get(key)) for key in ("min", "max", "step"))
    if least is None or most is None:
        return None
    if not name and (is_current or (least == LEAST_CHARGE_AMPS and most <= MOST_CHARGE_AMPS)):
        unit = LevelUnit.AMPS
    if unit is None:
        return None
    return Levels(least=least * scale, most=most * scale, step=abs(step or 1.0) * scale, unit=unit)


def read_number(state: State, *, is_current: bool = False) -> DeviceReading | None:
    """What a number is set to."""
    if (value := to_number(state.state)) is None or (levels := read_levels(state, is_current=is_current)) is None:
        return None
    return DeviceReading(Setting.at_level(value * _scale(state)), levels=levels)


def read_offset(state: State) -> DeviceReading | None:
    """What a heating curve's offset is set to. Its unit differs by make, and zero is no more off than any value."""
    value, least, most, step = map(to_number, (state.state, *map(state.attributes.get, ("min", "max", "step"))))
    if value is None or least is None or most is None:
        return None
    levels = Levels(least=least, most=most, step=abs(step or 1.0), unit=LevelUnit.OWN)
    return DeviceReading(Setting(level=round(value, 6)), levels=levels)


async def async_set_number(hass: HomeAssistant, entity_id: str, level: float, context: Context) -> None:
    """Set it, in the unit that it has now."""
    data = {ATTR_ENTITY_ID: entity_id, "value": round(level / _scale(hass.states.get(entity_id)), 6)}
    await hass.services.async_call(split_entity_id(entity_id)[0], "set_value", data, blocking=True, context=context)

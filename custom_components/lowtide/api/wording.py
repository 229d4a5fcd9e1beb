"""Translated words for the places where the frontend translates nothing."""

from datetime import datetime

from homeassistant.const import WEEKDAYS, UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import TemperatureDeltaConverter

from ..const import DOMAIN
from ..control.planning.why import Why
from ..control.types.insight import USUAL_DIFFERENCE_K, Fact, Unit
from ..control.types.schedule import Miss


def _translated(hass: HomeAssistant, category: str, key: str) -> str:
    texts = async_get_cached_translations(hass, hass.config.language, category, DOMAIN)
    return texts.get(f"component.{DOMAIN}.{category}.{key}", key.rpartition(".")[2])


def reason_text(hass: HomeAssistant, reason: str) -> str:
    """A reason in Home Assistant's language."""
    return _translated(hass, "entity", f"sensor.reason.state.{reason}")


def common_text(hass: HomeAssistant, key: str) -> str:
    """A phrase in Home Assistant's language."""
    return _translated(hass, "common", key)


def _price_text(price: float) -> str:
    return f"{price:.2f}" if abs(price) < 100 else f"{price:.0f}"


def why_text(hass: HomeAssistant, why: Why, now: datetime) -> str:
    """The numbers behind a reason, such as "0.11 now, 0.34 at 18:00"."""
    first = common_text(hass, "why_now").replace("{price}", _price_text(why.price))
    if why.other_at is None or why.other_price is None:
        return first
    other, key = dt_util.as_local(why.other_at), f"why_{why.waits_for or 'other'}"
    is_same_day = other.date() == dt_util.as_local(now).date()
    time = common_text(hass, "at_time" if is_same_day else "at_time_later").replace("{time}", f"{other:%H:%M}")
    time = time.replace("{day}", common_text(hass, f"day_{WEEKDAYS[other.weekday()]}"))
    return f"{first}, " + common_text(hass, key).replace("{price}", _price_text(why.other_price)).replace(
        "{time}", time
    )


def in_users_unit(hass: HomeAssistant, value: float, unit: Unit) -> tuple[float, str]:
    """Convert a temperature, a difference of temperatures or a volume."""
    units = hass.config.units
    if unit == "°C":
        return units.temperature(value, unit), units.temperature_unit
    if unit == "K":
        return TemperatureDeltaConverter.convert(value, unit, units.temperature_unit), units.temperature_unit
    return (units.volume(value, unit), units.volume_unit) if unit == "L" else (value, unit)


def fact_text(hass: HomeAssistant, fact: Fact) -> str:
    """A sentence about something that was learned, in Home Assistant's language and units."""
    value, unit = in_users_unit(hass, fact.value, fact.unit)
    digits = int(abs(value) < 10 and value != round(value))
    amount = f"{value:02.0f}:00" if unit == "hour" else f"{value:.{digits}f} {unit}".strip()
    difference = "{:.0f} {}".format(*in_users_unit(hass, USUAL_DIFFERENCE_K, "K"))
    return common_text(hass, f"fact_{fact.key}").format(amount=amount, difference=difference)


def shortfall_text(hass: HomeAssistant, miss: Miss) -> str:
    """A sentence about a missed goal, in Home Assistant's language and units. It holds no name."""
    if miss.unit == UnitOfTemperature.KELVIN:
        unit = hass.config.units.temperature_unit
        amount = f"{TemperatureDeltaConverter.convert(miss.amount, miss.unit, unit):.1f} {unit}"
    elif miss.unit == "h":
        amount = f"{miss.amount * 60:.0f} min"
    else:
        amount = f"{miss.amount:g} {miss.unit}"
    return common_text(hass, f"shortfall_{miss.kind}").replace("{amount}", amount)

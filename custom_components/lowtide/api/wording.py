"""Translated words for the places where the frontend translates nothing."""

from homeassistant.const import UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.util.unit_conversion import TemperatureDeltaConverter

from ..const import DOMAIN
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

"""Translated words for the places where the frontend translates nothing."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations

from .const import DOMAIN


def _translated(hass: HomeAssistant, category: str, key: str) -> str:
    texts = async_get_cached_translations(hass, hass.config.language, category, DOMAIN)
    return texts.get(f"component.{DOMAIN}.{category}.{key}", key.rpartition(".")[2])


def reason_text(hass: HomeAssistant, reason: str) -> str:
    """A reason in Home Assistant's language."""
    return _translated(hass, "entity", f"sensor.reason.state.{reason}")


def common_text(hass: HomeAssistant, key: str) -> str:
    """A phrase in Home Assistant's language."""
    return _translated(hass, "common", key)

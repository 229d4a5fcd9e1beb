"""Translated words for what a form composes itself. They are in Home Assistant's language, not the viewer's."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..const import DOMAIN


async def async_text(hass: HomeAssistant, key: str) -> str:
    """Look up a text by its dotted path in the translations."""
    texts = await async_get_translations(hass, hass.config.language, key.partition(".")[0], [DOMAIN])
    return texts.get(f"component.{DOMAIN}.{key}", key)

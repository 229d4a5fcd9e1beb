"""Serves the built card, and has every page of the frontend load it."""

import hashlib
from pathlib import Path

from homeassistant.components import frontend
from homeassistant.components.http.server import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN

BUNDLE = Path(__file__).with_name("lowtide-card.js")
URL = f"/{DOMAIN}/{BUNDLE.name}"


async def async_setup_card(hass: HomeAssistant) -> None:
    """Register the card. A system without a frontend is controlled all the same."""
    if frontend.DATA_EXTRA_MODULE_URL not in hass.data:
        return
    # Browsers keep the file for a month, so its address changes with its content.
    digest = hashlib.sha256(await hass.async_add_executor_job(BUNDLE.read_bytes)).hexdigest()
    await hass.http.async_register_static_paths([StaticPathConfig(URL, str(BUNDLE))])
    frontend.add_extra_js_url(hass, f"{URL}?v={digest[:12]}")

from datetime import UTC, datetime, timedelta
from types import SimpleNamespace
from unittest.mock import AsyncMock
from zoneinfo import ZoneInfo

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import SupportsResponse
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry, MockModule, mock_integration, mock_platform

from custom_components.lowtide.forecast.slots import Slots
from custom_components.lowtide.sources import HomeConfig, HomeSources

BERLIN = ZoneInfo("Europe/Berlin")
NOW = datetime(2026, 12, 15, 9, 5, tzinfo=BERLIN).astimezone(UTC)
MIDNIGHT = datetime(2026, 12, 15, tzinfo=BERLIN).astimezone(UTC)
HOUR = timedelta(hours=1)
QUARTER = timedelta(minutes=15)
DAY = timedelta(days=1)
FIXED = {"price": 0.3}


def listed(values, start=MIDNIGHT, step=HOUR, key="price"):
    return [
        {"start": (start + index * step).isoformat(), "end": (start + (index + 1) * step).isoformat(), key: value}
        for index, value in enumerate(values)
    ]


def set_prices(hass, values, entity_id="sensor.price", unit="EUR/kWh", **timing):
    items, now = listed(values, **timing), dt_util.utcnow().isoformat()
    state = next((item["price"] for item in items if item["start"] <= now < item["end"]), "unknown")
    hass.states.async_set(entity_id, state, {"unit_of_measurement": unit, "prices": items})


def set_sensor(hass, entity_id, state, unit, **attributes):
    hass.states.async_set(entity_id, state, {"unit_of_measurement": unit, **attributes})


def home(hass, **data):
    return HomeSources(hass, HomeConfig.from_data({"price": {"entity": "sensor.price"}} | data))


async def outlook_of(sources, steered=()):
    return await sources.async_outlook(Slots.ahead_of(dt_util.utcnow()), steered)


def at(outlook, hours_after_midnight):
    """The slot at a time after the midnight before NOW."""
    return outlook.slots.index_at(MIDNIGHT + hours_after_midnight * HOUR)


def loaded_entry(hass, domain, **settings):
    mock_integration(hass, MockModule(domain))
    entry = MockConfigEntry(domain=domain, state=ConfigEntryState.LOADED, **settings)
    entry.add_to_hass(hass)
    return entry


def solar_provider(hass, wh_hours, domain="sunny"):
    """An integration that offers a forecast to the Energy dashboard; returns its entry's id and its function."""
    entry = loaded_entry(hass, domain, title="Roof")
    get_forecast = AsyncMock(return_value={"wh_hours": {start.isoformat(): wh for start, wh in wh_hours.items()}})
    mock_platform(hass, f"{domain}.energy", SimpleNamespace(async_get_solar_forecast=get_forecast))
    return entry.entry_id, get_forecast


def price_integration(hass, action, answer, unique_id="current_price", **settings):
    """An integration with a price action and `sensor.price`; returns the list of the calls' data."""
    domain, name = action.split(".")
    calls = []

    async def handle(call):
        calls.append(dict(call.data))
        return answer(call.data)

    hass.services.async_register(domain, name, handle, supports_response=SupportsResponse.ONLY)
    entry = loaded_entry(hass, domain, **settings)
    er.async_get(hass).async_get_or_create("sensor", domain, unique_id, config_entry=entry, suggested_object_id="price")
    set_sensor(hass, "sensor.price", "0.1", "EUR/kWh")
    return calls

"""Actions that change what a real home would not let you."""

from datetime import timedelta

import probatio
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util

from simulator.home import Home

from .const import DOMAIN
from .coordinator import HomeCoordinator

PRICE_FIELDS = ("price", "export_price")
DEFAULT_OVERRIDE_LENGTH = timedelta(days=2)


def _number(lowest: float, highest: float) -> probatio.All[float]:
    return probatio.All(probatio.Coerce(float), probatio.Range(lowest, highest))


SET_PRICES_SCHEMA = probatio.All(
    probatio.Schema(
        {
            probatio.Optional("start"): cv.datetime,
            probatio.Optional("end"): cv.datetime,
            probatio.Optional("price"): _number(-100, 100),
            probatio.Optional("export_price"): _number(-100, 100),
            probatio.Optional("clear"): cv.boolean,
        }
    ),
    cv.has_at_least_one_key(*PRICE_FIELDS, "clear"),
)
SET_HOME_FIELDS = {
    "tank_c": _number(5, 95),
    "room_c": _number(-10, 50),
    "battery_percent": _number(0, 100),
    "car_percent": _number(1, 100),
    "extra_load_kw": _number(0, 50),
}
SET_HOME_SCHEMA = probatio.All(probatio.Schema(SET_HOME_FIELDS), cv.has_at_least_one_key(*SET_HOME_FIELDS))


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    hass.services.async_register(DOMAIN, "set_prices", _async_set_prices, SET_PRICES_SCHEMA)
    hass.services.async_register(DOMAIN, "set_home", _async_set_home, SET_HOME_SCHEMA)


def _coordinator(call: ServiceCall) -> HomeCoordinator:
    if not (entries := call.hass.config_entries.async_loaded_entries(DOMAIN)):
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="not_loaded")
    coordinator: HomeCoordinator = entries[0].runtime_data
    return coordinator


async def _async_set_prices(call: ServiceCall) -> None:
    coordinator = _coordinator(call)
    start = dt_util.as_utc(call.data.get("start", dt_util.utcnow()))
    end = dt_util.as_utc(call.data.get("end", start + DEFAULT_OVERRIDE_LENGTH))
    if end <= start:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="end_before_start")
    if call.data.get("clear"):
        coordinator.price_overrides.clear()
    if prices := {field: call.data[field] for field in PRICE_FIELDS if field in call.data}:
        coordinator.price_overrides.append({"start": start.timestamp(), "end": end.timestamp(), **prices})
    await coordinator.async_refresh()


async def _async_set_home(call: ServiceCall) -> None:
    def change(home: Home) -> None:
        if "tank_c" in call.data:
            home.tank.fill(call.data["tank_c"])
        if "room_c" in call.data:
            home.room.settle_at(call.data["room_c"])
        if "battery_percent" in call.data:
            home.battery.stored_kwh = home.battery.capacity_kwh * call.data["battery_percent"] / 100
        home.car.percent = call.data.get("car_percent", home.car.percent)
        home.extra_load_kw = call.data.get("extra_load_kw", home.extra_load_kw)

    await _coordinator(call).async_apply(change)

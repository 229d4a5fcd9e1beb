"""A home's settings, as far as the Energy dashboard has them."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.components.energy.data import async_get_manager
from homeassistant.core import HomeAssistant

from .contract import ExportMode
from .units import kwh_per, price_unit, unit_of
from .values import to_number

type _Source = Mapping[str, Any]


async def async_dashboard_settings(hass: HomeAssistant) -> dict[str, Any]:
    """The dashboard's prices, forecasts, meters and battery, in the form of a config entry's data."""
    preferences: Mapping[str, Any] = (await async_get_manager(hass)).data or {}
    grid, solar, battery, home = (
        [source for source in preferences.get("energy_sources", ()) if source.get("type") == kind]
        for kind in ("grid", "solar", "battery", "home")
    )
    provider_ids = [entry_id for source in solar for entry_id in source.get("config_entry_solar_forecast") or ()]
    settings = {
        "price": _price(hass, grid, ""),
        "export": _export(hass, grid),
        "solar": {
            "providers": [
                entry_id for entry_id in dict.fromkeys(provider_ids) if hass.config_entries.async_get_entry(entry_id)
            ],
            "production": _values(solar, "stat_energy_from"),
        },
        # The dashboard's own power sensors have the standard signs, through a sensor that it makes if need be.
        "meters": {
            "grid_power": _entities(hass, grid, "stat_rate"),
            "grid_sign": "import",
            "solar_power": _entities(hass, solar, "stat_rate"),
            "battery_power": _entities(hass, battery, "stat_rate"),
            "battery_sign": "discharging",
            "house_power": _entities(hass, home, "stat_rate"),
            "history": _history(grid, solar, battery, home),
        },
        "battery": {"level": _entities(hass, battery, "stat_soc"), **_capacity(hass, battery)},
    }
    return {name: part for name, part in settings.items() if part} if preferences else {}


async def async_dashboard_rates(hass: HomeAssistant) -> dict[float, float | None]:
    """A dual-tariff meter's fixed prices, the lowest first, each with its export rate. Empty with only one price."""
    preferences: Mapping[str, Any] = (await async_get_manager(hass)).data or {}
    grid = [source for source in preferences.get("energy_sources", ()) if source.get("type") == "grid"]
    rates = {price: _rate(hass, source, "_export") for source in grid if (price := _rate(hass, source, "")) is not None}
    return dict(sorted(rates.items())) if len(rates) > 1 else {}


def _rate(hass: HomeAssistant, source: _Source, suffix: str) -> float | None:
    """A price that is typed in, on the dashboard or in a helper."""
    state = hass.states.get(source.get(f"entity_energy_price{suffix}") or "")
    if state and state.domain == "input_number" and (number := to_number(state.state)) is not None:
        return number * (unit.factor if (unit := price_unit(state.attributes)) else 1.0)
    return to_number(source.get(f"number_energy_price{suffix}"))


def _values(sources: Iterable[_Source], *keys: str) -> list[str]:
    return list(dict.fromkeys(source[key] for source in sources for key in keys if source.get(key)))


def _entities(hass: HomeAssistant, sources: Iterable[_Source], key: str) -> list[str]:
    """A statistic may be an external one, which has no state to read."""
    return [entity_id for entity_id in _values(sources, key) if hass.states.get(entity_id)]


def _price(hass: HomeAssistant, grid: list[_Source], suffix: str) -> dict[str, Any]:
    if entity_ids := _entities(hass, grid, f"entity_energy_price{suffix}"):
        return {"entity": entity_ids[0]}
    numbers = (source.get(f"number_energy_price{suffix}") for source in grid)
    return next(({"price": number} for number in numbers if number is not None), {})


def _export(hass: HomeAssistant, grid: list[_Source]) -> dict[str, Any]:
    price = _price(hass, grid, "_export")
    if "entity" not in price:
        return price and price | {"mode": ExportMode.FIXED.value}
    if price == _price(hass, grid, ""):
        # The dashboard pays export the sensor's own price, so taxes and fees that are entered later stay off it.
        return {"mode": ExportMode.SPOT.value, "share_percent": 100}
    state = hass.states.get(price["entity"])
    # The dashboard takes a price with no clear unit to be per kWh.
    unit = {} if state and price_unit(state.attributes) else {"unit": "per_kwh"}
    return price | unit | {"mode": ExportMode.ENTITY.value}


def _history(
    grid: list[_Source], solar: list[_Source], battery: list[_Source], home: list[_Source]
) -> dict[str, list[str]]:
    if own_meters := _values(home, "stat_energy_to"):
        return {"energy_in": own_meters}
    if not _values(grid, "stat_energy_from"):
        return {}
    # "From" means discharging in a battery's totals, but charging in its meters for each direction.
    with_totals = [source for source in battery if source.get("stat_energy_from")]
    by_direction = [source for source in battery if source not in with_totals]
    return {
        "energy_in": _values([*grid, *solar, *with_totals], "stat_energy_from")
        + _values(by_direction, "stat_energy_to_home", "stat_energy_to_grid"),
        "energy_out": _values([*grid, *with_totals], "stat_energy_to")
        + _values(by_direction, "stat_energy_from_grid", "stat_energy_from_solar"),
    }


def _capacity(hass: HomeAssistant, batteries: list[_Source]) -> dict[str, Any]:
    sizes_kwh = []
    for battery in batteries:
        kwh = to_number(battery.get("capacity"))
        if kwh is None and (state := hass.states.get(battery.get("entity_capacity") or "")):
            kwh = (to_number(state.state) or 0) * (kwh_per(unit_of(state.attributes)) or 0)
        if not kwh:
            return {}
        sizes_kwh.append(kwh)
    return {"capacity_kwh": sum(sizes_kwh) or None} | ({"capacities_kwh": sizes_kwh} if len(sizes_kwh) > 1 else {})

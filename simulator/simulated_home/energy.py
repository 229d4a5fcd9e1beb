"""The solar forecast, for the Energy dashboard and whoever reads its providers."""

from homeassistant.components.energy.types import SolarForecastType
from homeassistant.core import HomeAssistant

from .const import DOMAIN


async def async_get_solar_forecast(hass: HomeAssistant, config_entry_id: str) -> SolarForecastType | None:
    """Watt-hours by the start of each hour."""
    for entry in hass.config_entries.async_loaded_entries(DOMAIN):
        if entry.entry_id == config_entry_id:
            home = entry.runtime_data.home
            forecast_kw = home.world.solar_forecast_kw(home.now)
            return {"wh_hours": {start.isoformat(): round(kw * 1000) for start, kw in forecast_kw.items()}}
    return None

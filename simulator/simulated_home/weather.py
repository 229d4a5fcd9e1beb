"""The weather and its imperfect forecast."""

from datetime import datetime

from homeassistant.components.weather import Forecast, WeatherEntity
from homeassistant.components.weather.const import WeatherEntityFeature
from homeassistant.const import Platform, UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.event import async_track_time_change

from simulator.sensors import OUTDOOR_THERMOMETER

from .coordinator import HomeConfigEntry
from .entity import SimulatedEntity

SUNNY_FROM_KW = 2


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_entities([Weather(entry.runtime_data, Platform.WEATHER, "outdoors")])


def _condition(solar_kw: float) -> str:
    if solar_kw >= SUNNY_FROM_KW:
        return "sunny"
    return "partlycloudy" if solar_kw > 0 else "clear-night"


class Weather(SimulatedEntity, WeatherEntity):
    """The temperature and the sky."""

    _attr_native_temperature_unit = UnitOfTemperature.CELSIUS
    _attr_supported_features = WeatherEntityFeature.FORECAST_HOURLY

    async def async_added_to_hass(self) -> None:
        """Send subscribers a new forecast every hour."""
        await super().async_added_to_hass()
        self.async_on_remove(async_track_time_change(self.hass, self._async_push_forecast, minute=0, second=5))

    async def _async_push_forecast(self, _: datetime) -> None:
        await self.async_update_listeners(None)

    @property
    def condition(self) -> str:
        """The sky, judged by the roof's yield."""
        return _condition(self.home.power_kw["solar"])

    @property
    def native_temperature(self) -> float:
        """The temperature."""
        return self.coordinator.read(OUTDOOR_THERMOMETER, self.home.world.conditions(self.home.now).outdoor_c)

    async def async_forecast_hourly(self) -> list[Forecast]:
        """At least 48 hours."""
        solar_kw = self.home.world.solar_forecast_kw(self.home.now)
        return [
            Forecast(datetime=start.isoformat(), native_temperature=outdoor_c, condition=_condition(solar_kw[start]))
            for start, outdoor_c in self.home.world.outdoor_forecast_c(self.home.now).items()
        ]

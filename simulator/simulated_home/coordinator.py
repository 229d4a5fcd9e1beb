"""Steps the physics in real time."""

import logging
from collections.abc import Callable, Mapping
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator
from homeassistant.util import dt as dt_util

from simulator.generated import generated_world
from simulator.home import Home
from simulator.replayed import Replay, replayed_world
from simulator.sensors import Sensor
from simulator.world import Price, World

from .const import CONF_DATA_FOLDER, CONF_FIRST_DAY, CONF_SEED, DOMAIN

STEP = timedelta(seconds=2)
LONGEST_CATCH_UP = timedelta(days=1)
STORAGE_VERSION = 1

type HomeConfigEntry = ConfigEntry[HomeCoordinator]


def home_store(hass: HomeAssistant) -> Store[dict[str, Any]]:
    """Where the home's state is kept: real devices outlive a restart of Home Assistant, so these do too."""
    return Store(hass, STORAGE_VERSION, DOMAIN)


async def async_make_world(hass: HomeAssistant, data: Mapping[str, Any]) -> World:
    """Make the world that a config entry describes."""
    zone = dt_util.get_default_time_zone()
    if not (folder := data.get(CONF_DATA_FOLDER)):
        return generated_world(zone, data[CONF_SEED])
    replay = Replay.summer(date.fromisoformat(data[CONF_FIRST_DAY]))
    return await hass.async_add_executor_job(replayed_world, Path(folder), zone, replay, data[CONF_SEED])


class HomeCoordinator(DataUpdateCoordinator[None]):
    """Owns the home, and the prices that were set by hand."""

    def __init__(self, hass: HomeAssistant, entry: HomeConfigEntry, world: World) -> None:
        super().__init__(hass, logging.getLogger(__name__), config_entry=entry, name=DOMAIN, update_interval=STEP)
        self.home = Home(world=world, now=dt_util.utcnow() - STEP)
        self.price_overrides: list[dict[str, float]] = []
        """Each has `start` and `end` as timestamps, and a `price`, an `export_price` or both. Later ones win."""
        self._store = home_store(hass)

    async def _async_setup(self) -> None:
        if stored := await self._store.async_load():
            self.home.restore(stored["home"])
            self.price_overrides = stored["price_overrides"]
        else:
            self.home.load_washer()

    async def _async_update_data(self) -> None:
        self._advance()
        await self._store.async_save({"home": self.home.snapshot(), "price_overrides": list(self.price_overrides)})

    def _advance(self) -> None:
        now = dt_util.utcnow()
        # The machine may have slept for weeks, or its clock may have been set back.
        self.home.now = min(max(self.home.now, now - LONGEST_CATCH_UP), now - timedelta(microseconds=1))
        self.home.advance_to(now)

    async def async_apply(self, change: Callable[[Home], object]) -> None:
        """Change the home from this moment on, and show the effect at once."""
        self._advance()
        change(self.home)
        await self.async_refresh()

    async def async_set(self, device: object, **settings: Any) -> None:
        """Change settings of the home or one of its devices."""
        self._advance()
        for name, value in settings.items():
            setattr(device, name, value)
        await self.async_refresh()

    def read(self, sensor: Sensor, true_value: float) -> float:
        """What a sensor shows now."""
        return sensor.read(true_value, self.home.now, self.home.world.seed)

    def price_now(self) -> Price:
        """The current quarter-hour's prices."""
        return self._overridden(self.home.world.price(self.home.now))

    def published_prices(self) -> list[Price]:
        """Today's prices, and tomorrow's once they are out."""
        return [self._overridden(price) for price in self.home.world.published_prices(self.home.now)]

    def _overridden(self, price: Price) -> Price:
        for override in self.price_overrides:
            if override["start"] < price.end.timestamp() and price.start.timestamp() < override["end"]:
                price = price._replace(
                    import_eur_per_kwh=override.get("price", price.import_eur_per_kwh),
                    export_eur_per_kwh=override.get("export_price", price.export_eur_per_kwh),
                )
        return price

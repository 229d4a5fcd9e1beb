"""Gives each new load's model what the recorder remembers of it."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

import numpy as np
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CoreState, HomeAssistant, State, callback
from homeassistant.util import dt as dt_util

from ..const import LOGGER
from ..control.home import HomeControl
from ..control.loads.load import AnyLoad
from ..control.types.series import Series
from ..control.types.wall_clock import MINUTE, floor_to
from ..devices import is_working
from ..forecast.past import Past
from ..forecast.slots import Slots
from ..sources import HomeConfig, read_load_kw, read_temperature_c
from ..sources.history import async_past_values, recorder_ready

# The recorder keeps this much unless it is told otherwise.
LOOK_BACK = timedelta(days=10)


class HistoryImport:
    """Reads the history once for each start, in the background."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, config: HomeConfig, control: HomeControl) -> None:
        self._hass = hass
        self._entry = entry
        self._outdoor_id = config.outdoor_id or config.weather_id
        self._control = control
        self._has_begun = False

    @callback
    def poll(self) -> None:
        """Begin as soon as the recorder can be asked."""
        if not self._has_begun and self._hass.state is CoreState.running and recorder_ready(self._hass):
            self._has_begun = True
            self._entry.async_create_background_task(self._hass, self._async_import_all(), "lowtide history")

    async def _async_import_all(self) -> None:
        for load in self._control.loads.values():
            if (estimator := load.estimator) is None or not load.wants_history:
                continue
            try:
                past = await self._async_past(load, dt_util.utcnow())
                adopt = await self._hass.async_add_executor_job(estimator.fit_history, past, self._control.zone)
            except Exception:  # noqa: BLE001 A load does well without its history, and the others must get theirs.
                LOGGER.exception("Could not learn from the history of load %s", load.id)
                continue
            # A person may have reset the model in the meantime.
            if load.wants_history:
                adopt()
                load.needs_replan = True

    async def _async_past(self, load: AnyLoad, now: datetime) -> Past:
        config, slots = load.config, Slots(floor_to(now, MINUTE) - LOOK_BACK, LOOK_BACK // MINUTE, MINUTE)
        temperature = partial(read_temperature_c, self._hass)

        async def series(entity_id: str | None, read: Callable[[State], float | None], *, mean: bool) -> Series:
            if entity_id is None:
                return np.full(slots.count, np.nan)
            return await async_past_values(self._hass, entity_id, slots, read, mean=mean)

        if config.power_sensor:
            power_kw = await series(config.power_sensor, read_load_kw, mean=True)
        else:
            power_kw = config.power_kw * await series(config.device, is_working, mean=True)
        thermometer = config.sensors.temperature
        temperature_c = await series(thermometer, temperature, mean=False)
        if (device := config.device_ref) and device.mode:
            # What a reversible unit did in its other mode would be learned with the wrong sign.
            was_in_mode = await series(device.entity_id, lambda state: state.state == device.mode, mean=False)
            temperature_c[was_in_mode != 1] = np.nan
        relay = config.device if config.power_sensor and not thermometer else None
        return Past(
            slots=slots,
            power_kw=power_kw,
            temperature_c=temperature_c,
            outdoor_c=await series(self._outdoor_id if thermometer else None, temperature, mean=False),
            was_off=await series(relay, is_working, mean=False) == 0,
        )

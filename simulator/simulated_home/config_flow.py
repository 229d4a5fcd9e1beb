"""Asks whether the world is generated or replayed."""

from typing import Any

import probatio
from homeassistant.config_entries import ConfigFlow, ConfigFlowResult
from homeassistant.util import dt as dt_util

from simulator.replayed import DataError

from .const import CONF_DATA_FOLDER, CONF_FIRST_DAY, CONF_SEED, DOMAIN
from .coordinator import async_make_world

SCHEMA = probatio.Schema({probatio.Optional(CONF_DATA_FOLDER): str, probatio.Required(CONF_SEED, default=0): int})


class SimulatedHomeConfigFlow(ConfigFlow, domain=DOMAIN):
    """Adds the simulated home."""

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Take a seed, and a data folder if there is one."""
        if user_input is None:
            return self.async_show_form(step_id="user", data_schema=SCHEMA)
        data = {**user_input, CONF_FIRST_DAY: dt_util.now().date().isoformat()}
        try:
            world = await async_make_world(self.hass, data)
        except DataError as error:
            return self.async_show_form(
                step_id="user",
                data_schema=self.add_suggested_values_to_schema(SCHEMA, user_input),
                errors={CONF_DATA_FOLDER: "bad_data"},
                description_placeholders={"reason": str(error)},
            )
        return self.async_create_entry(title=f"Simulated home ({world.label})", data=data)

"""Sequences of actions that the user has put together."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import SCRIPT_MODE_RESTART, Script, async_validate_actions_config
from homeassistant.helpers.typing import ConfigType

from ..const import DOMAIN, LOGGER


async def async_validate_action(hass: HomeAssistant, sequence: Any) -> list[ConfigType]:
    """The sequence, ready to run. Raises Invalid or HomeAssistantError if it is malformed."""
    return await async_validate_actions_config(hass, cv.SCRIPT_SCHEMA(sequence))


class UserAction:
    """A sequence that is checked when it first runs, because what it names may load after us."""

    def __init__(self, hass: HomeAssistant, name: str, sequence: Any) -> None:
        self._hass = hass
        self._name = name
        self._sequence = sequence
        self._script: Script | None = None

    async def async_run(self, variables: Mapping[str, Any], context: Context) -> None:
        """Run it to its end."""
        if self._script is None:
            self._script = Script(
                self._hass,
                await async_validate_action(self._hass, self._sequence),
                self._name,
                DOMAIN,
                logger=LOGGER.getChild("actions"),
                log_exceptions=False,
                script_mode=SCRIPT_MODE_RESTART,
            )
        # Home Assistant skips entities that are not there without an error, which would pass for success.
        states = [self._hass.states.get(entity_id) for entity_id in self._script.referenced_entities]
        if states and all(state is None or state.state == STATE_UNAVAILABLE for state in states):
            raise HomeAssistantError(f"None of the entities of the action for {self._name} is available")
        await self._script.async_run(dict(variables), context)

    async def async_stop(self) -> None:
        """End a run that is under way."""
        if self._script:
            await self._script.async_stop()

    async def async_unload(self) -> None:
        """Release it for good."""
        if self._script:
            await self._script.async_unload()

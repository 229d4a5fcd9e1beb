"""Turns the word that a machine's state sensor shows into its meaning."""

import re
from collections.abc import Iterable
from functools import cache

from homeassistant.components.sensor.const import ATTR_OPTIONS
from homeassistant.const import STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN, Platform
from homeassistant.core import HomeAssistant, State

from ...control.types.machine import MachineState, Stance
from ...sources.values import to_number
from ..profiles.appliances import PROFILES, general
from ..profiles.matching import Registered


def plain_word(state: str) -> str:
    """Drop case, separators and any prefix, as of `BSH.Common.EnumType.OperationState.Run`."""
    if (number := to_number(state)) is not None:
        return f"{number:g}"
    return re.sub(r"[\W_]", "", state.rpartition(".")[2] or state).casefold() or state


@cache
def _meanings(profile_index: int | None) -> dict[str, Stance]:
    """List the known words. Other brands' count too, since custom integrations pass on the same clouds' words."""
    own = [] if profile_index is None else [PROFILES[profile_index].words]
    return {
        plain_word(word): stance
        for words in (*(profile.words for profile in PROFILES), general.WORDS, *own)
        for stance, listed in words.items()
        for word in listed.split()
    }


_SAYS_NOTHING = frozenset(map(plain_word, (STATE_UNAVAILABLE, STATE_UNKNOWN, *general.OUT_OF_REACH.split())))


class StateSensor:
    """One machine's state sensor. The owner's words come first, then its profile's, then the general ones."""

    def __init__(self, hass: HomeAssistant, entity_id: str, running: Iterable[str], idle: Iterable[str]) -> None:
        self._hass = hass
        self._entity_id = entity_id
        self._own = dict.fromkeys(map(plain_word, idle), Stance.IDLE)
        self._own |= dict.fromkeys(map(plain_word, running), Stance.RUNNING)
        registered = Registered.of_entity(hass, entity_id)
        profile = registered.profile(PROFILES) if registered else None
        self._known = _meanings(PROFILES.index(profile) if profile else None)
        self._step_id = registered.find(profile.step) if registered and profile else None
        self._names_its_running = False

    def read(self) -> MachineState | None:
        """Return what the machine says now, or None while it is out of reach."""
        state = self._hass.states.get(self._entity_id)
        if state is None or plain_word(state.state) in _SAYS_NOTHING:
            return None
        stance = self._stance(state)
        step = self._hass.states.get(self._step_id) if self._step_id and stance is Stance.RUNNING else None
        if step and self._known.get(plain_word(step.state)) is Stance.UPKEEP:
            stance = Stance.UPKEEP
        return MachineState(state.state, stance)

    def _stance(self, state: State) -> Stance:
        word = plain_word(state.state)
        if word in self._own:
            return self._own[word]
        stance = self._known.get(word, Stance.UNKNOWN)
        if word != STATE_ON:
            self._names_its_running |= stance is Stance.RUNNING
        elif stance is Stance.RUNNING and state.domain == Platform.SENSOR and self._has_other_running_word(state):
            # A machine with another word for running may be merely switched on.
            return Stance.UNKNOWN
        return stance

    def _has_other_running_word(self, state: State) -> bool:
        options = state.attributes.get(ATTR_OPTIONS)
        words = {plain_word(str(option)) for option in options} if isinstance(options, list | tuple) else set()
        return self._names_its_running or any(self._known.get(word) is Stance.RUNNING for word in words - {STATE_ON})

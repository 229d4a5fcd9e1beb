"""Whose call a state came from, by its context."""

from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

from homeassistant.core import Context, HomeAssistant, State
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN

# A context stays on an entity for 5 s, so only the last few calls matter.
CONTEXTS_KEPT = 64


class Origin(NamedTuple):
    """What a state's context shows. Most show neither."""

    by_lowtide: bool
    by_person: bool


@dataclass(slots=True)
class _Contexts:
    ours: deque[str] = field(default_factory=lambda: deque(maxlen=CONTEXTS_KEPT))
    judged: dict[str, tuple[str, Origin]] = field(default_factory=dict)
    """Each entity's last context, and its origin."""


_CONTEXTS: HassKey[_Contexts] = HassKey(f"{DOMAIN}_contexts")


def _contexts(hass: HomeAssistant) -> _Contexts:
    return hass.data.get(_CONTEXTS) or hass.data.setdefault(_CONTEXTS, _Contexts())


def note_own_call(hass: HomeAssistant, context: Context) -> None:
    """Remember a call of Lowtide's, so that its echo is known."""
    _contexts(hass).ours.append(context.id)


def origin_of(hass: HomeAssistant, state: State) -> Origin:
    """Tell Lowtide's call, or an automation that it set off, from a user's or any other automation's."""
    contexts, context = _contexts(hass), state.context
    if (judged := contexts.judged.get(state.entity_id)) and judged[0] == context.id:
        return judged[1]
    by_lowtide = context.id in contexts.ours or context.parent_id in contexts.ours
    # An automation that runs on the clock has no parent, but leaves its context on its own entity.
    runners = (other.context.id for other in hass.states.async_all(("automation", "script")))
    origin = Origin(by_lowtide, not by_lowtide and bool(context.user_id or context.parent_id or context.id in runners))
    contexts.judged[state.entity_id] = (context.id, origin)
    return origin

"""The limits on import that come and go: by the time of day, or on an entity's signal."""

import math
from datetime import datetime, timedelta

import numpy as np
from homeassistant.const import STATE_OFF, STATE_ON, STATE_UNKNOWN
from homeassistant.core import HomeAssistant
from numpy.typing import NDArray

from ..forecast.slots import Slots
from .connection import Signal
from .errors import SourceError
from .units import read_power_kw

# Nothing says when a signal will end. Under §14a EnWG, preventive dimming may last two hours a day.
SIGNAL_EXPECTED_FOR = timedelta(hours=2)


class SignalReader:
    """Follows the limit that an entity sets. The last one holds while the entity can't be read."""

    def __init__(self, hass: HomeAssistant, signal: Signal) -> None:
        self._hass = hass
        self._signal = signal
        self._limit_kw = math.inf
        self._is_switched = False
        self.fault: SourceError | None = None

    def limit_kw(self) -> float:
        """Read the limit now, which is infinite if there is none."""
        signal, self.fault = self._signal, None
        state = self._hass.states.get(signal.entity_id)
        if state and state.state in (STATE_ON, STATE_OFF):
            is_active = (state.state == STATE_ON) != signal.is_inverted
            self._limit_kw, self._is_switched = signal.limit_kw if is_active and signal.limit_kw else math.inf, True
        elif (power_kw := read_power_kw(state)) is not None:
            # Control boxes show zero for no limit, and no operator may cut a home off altogether.
            self._limit_kw, self._is_switched = power_kw if power_kw > 0 else math.inf, False
        elif state and state.state == STATE_UNKNOWN and state.domain == "sensor":
            self._limit_kw = math.inf
        else:
            self.fault = SourceError("source_unavailable", signal.entity_id)
        return self._limit_kw

    def expected_kw(self, slots: Slots, now: datetime, *, values_last: bool) -> NDArray[np.float64]:
        """Expect a signal to end in a while. With `values_last`, a limit that is given as a number stays."""
        limit_kw = self.limit_kw()
        lasts = slots.count if values_last and not self._is_switched else slots.index_from(now + SIGNAL_EXPECTED_FOR)
        return np.where(np.arange(slots.count) < lasts, limit_kw, np.inf)

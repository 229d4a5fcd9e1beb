"""Holds a list of prices against its sensor's own state, the only witness of how the list is meant."""

import re
from collections import deque
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from statistics import fmean
from typing import Self

from homeassistant.core import State
from homeassistant.util import dt as dt_util

from ..forecast.timeline import Interval, Timeline, between, value_at
from .points import DAY, HOUR
from .values import to_number

# A state is often rounded to cents. Less than that, or than this share, changes no plan.
_HALF_CENT = 0.0051
_SLACK_SHARE = 0.02
# Frank Energie rounds its list to three decimals.
_LIST_ROUNDING = 0.0006
# A sensor that is written at the turn of an interval may still show the last one's price.
_STATE_LAG = timedelta(minutes=2)
# Between cents and the main currency, between kWh and MWh, and between cents per kWh and the main currency per MWh.
_FACTORS = (100.0, 0.01, 1000.0, 0.001, 10.0, 0.1)
_NOT_THE_PRICE_NOW = re.compile(
    r"(?<![a-z])(average|avg|mean|median|min|max|minimum|maximum|lowest|highest|next|previous|last|tomorrow)(?![a-z])"
)
_STATES_KEPT, _MISMATCHES_TO_REPORT = 4, 3


class MismatchKind(StrEnum):
    """How a list differs from the state."""

    SIGN = "sign"
    FACTOR = "factor"
    STEP = "step"
    FEE = "fee"

    def and_its_like(self) -> frozenset[MismatchKind]:
        """List what the same cause may look like at other times. A state that is not the price now differs anyhow."""
        return frozenset({self, MismatchKind.STEP, MismatchKind.FEE})


@dataclass(frozen=True, slots=True)
class Correction:
    """What turns a list into the prices that its sensor's state shows."""

    factor: float = 1.0
    shift_minutes: float = 0.0
    fee: float = 0.0

    def applied(self, timeline: Timeline) -> Timeline:
        """Correct a list."""
        shift = timedelta(minutes=self.shift_minutes)
        return [
            Interval(part.start + shift, part.end + shift, part.value * self.factor + self.fee) for part in timeline
        ]


@dataclass(frozen=True, slots=True)
class Mismatch:
    """Two prices for the present time, in the main currency per kWh, and what would make them one."""

    kind: MismatchKind
    state: float
    listed: float
    correction: Correction


@dataclass(frozen=True, slots=True)
class Witness:
    """A sensor's state as a price."""

    price: float
    rounding: float
    times: tuple[datetime, ...]
    """The present, and then the other times whose price the state may show."""

    @classmethod
    def of(cls, state: State, factor: float, now: datetime, unique_id: str = "") -> Self | None:
        """Take a state that is a number, unless the sensor's name says that it is not the price now."""
        names = f"{state.object_id} {unique_id}".lower()
        if (value := to_number(state.state)) is None or _NOT_THE_PRICE_NOW.search(re.sub(r"\d+_?min", "", names)):
            return None
        decimals = len(re.split("[.,]", state.state)[-1]) if re.search("[.,]", state.state) else 0
        rounding = min(0.51 * 10.0**-decimals * factor, _HALF_CENT)
        written = min(state.last_updated, now)
        lagging = (written, written - _STATE_LAG) if now - written < HOUR else ()
        return cls(value * factor, max(rounding, _LIST_ROUNDING), (now, *lagging))

    def confirms(self, timeline: Timeline) -> bool:
        """Tell whether the state is this list's price now to the last digit, or its first if it begins later."""
        prices = [value_at(timeline, at) for at in self.times]
        if prices[0] is None and (coming := self._running_or_next(timeline)):
            prices.append(coming.value)
        return any(price is not None and abs(price - self.price) <= self.rounding for price in prices)

    def mismatch(self, timeline: Timeline, *, has_ends: bool) -> Mismatch | None:
        """Say how a list differs from the state. Only a list without ends can have its times mistaken for starts."""
        now = self.times[0]
        if (interval := self._running_or_next(timeline)) is None:
            return None
        listed, step = interval.value, interval.end - interval.start
        is_running = interval.start <= now

        def found(kind: MismatchKind, **correction: float) -> Mismatch:
            return Mismatch(kind, self.price, listed, Correction(**correction))

        if not is_running and self._is_near(listed):
            may_be_ends = not has_ends and interval.start - step <= now
            return found(MismatchKind.STEP, shift_minutes=-step / timedelta(minutes=1)) if may_be_ends else None
        if any(self._is_near(value_at(timeline, at)) for at in self.times):
            return None
        if self._is_near(-listed):
            return found(MismatchKind.SIGN, factor=-1)
        for factor in _FACTORS:
            if self.price and abs(listed * factor - self.price) <= min(self.rounding, abs(self.price) / 10):
                return found(MismatchKind.FACTOR, factor=factor)
        if not is_running or self.summarises(timeline):
            return None
        # Times in UTC that were taken for local ones are off by the zone's offset.
        offset = dt_util.as_local(now).utcoffset() or HOUR
        for shift in (-step, step, -HOUR, HOUR, offset):
            if (shifted := value_at(timeline, now - shift)) is not None and abs(shifted - self.price) <= self.rounding:
                return found(MismatchKind.STEP, shift_minutes=shift / timedelta(minutes=1))
        return found(MismatchKind.FEE, fee=round(self.price - listed, 6))

    def summarises(self, timeline: Timeline) -> bool:
        """Tell whether the state is the list's mean over this hour or today."""
        now = self.times[0]
        hour, day = now.replace(minute=0, second=0, microsecond=0), dt_util.start_of_local_day(dt_util.as_local(now))
        spans = (between(timeline, hour, hour + HOUR), between(timeline, day, day + DAY))
        return any(span and abs(fmean(part.value for part in span) - self.price) <= self.rounding for span in spans)

    def _running_or_next(self, timeline: Timeline) -> Interval | None:
        return next(iter(between(timeline, self.times[0], self.times[0] + HOUR)), None)

    def _is_near(self, price: float | None) -> bool:
        return price is not None and abs(price - self.price) <= max(_HALF_CENT, _SLACK_SHARE * abs(self.price))


class MismatchLog:
    """Tells a misread list from a state that is late or frozen, by following the state through its changes."""

    def __init__(self) -> None:
        self._kinds: deque[set[MismatchKind | None]] = deque(maxlen=_STATES_KEPT)
        self._state: float | None = None
        self._latest: Mismatch | None = None

    def note(self, state: float, mismatch: Mismatch | None) -> None:
        """Take in one comparison."""
        if state != self._state:
            self._state = state
            self._kinds.append(set())
        self._kinds[-1].add(mismatch.kind if mismatch else None)
        self._latest = mismatch or self._latest

    @property
    def lasting(self) -> Mismatch | None:
        """The latest mismatch, if it can't be chance. A sign or a factor shows in a single state."""
        is_plain = bool(self._kinds) and self._kinds[-1] in ({MismatchKind.SIGN}, {MismatchKind.FACTOR})
        is_repeated = sum(None not in kinds for kinds in self._kinds) >= _MISMATCHES_TO_REPORT
        return self._latest if is_plain or is_repeated else None

"""What every water heater has, whatever is known of its water: boost, away and the legionella cycle."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ...types.clock import Timer
from ...types.reasons import RefusedError
from ...types.wall_clock import DAY
from ..load import ControlContext
from ..switcher import SwitchedState
from .legionella import Legionella

LONGEST_BOOST = timedelta(hours=4)


@dataclass(slots=True, kw_only=True)
class WaterHeaterState(SwitchedState):
    """What is stored of every water heater."""

    away: bool = False
    away_until: datetime | None = None
    """The whole home's absence, as far as this heater follows it."""
    full_by: datetime | None = None
    boost_until: Timer | None = None
    legionella: Legionella = field(default_factory=Legionella)

    @property
    def nobody_is_home(self) -> bool:
        """Whether it is away by its own switch or with the home."""
        return self.away or self.away_until is not None

    def is_away_at(self, instant: datetime) -> bool:
        """The same for a time from now on."""
        return self.away or (self.away_until is not None and instant < self.away_until)


class HotWater:
    """Keeps what a household has asked of its water heater, beside the plan."""

    def __init__(
        self,
        state: WaterHeaterState,
        legionella_days: float | None,
        revise: Callable[[], None],
        on_return: Callable[[], None] = lambda: None,
    ) -> None:
        self._state = state
        self._revise = revise
        self._on_return = on_return
        self.legionella_every = None if legionella_days is None else legionella_days * DAY
        """The longest time between cycles, if there are any."""

    def legionella_due_at(self, now: datetime) -> datetime:
        """When the tank must next have been heated through."""
        return self._state.legionella.due_at(self.legionella_every or timedelta(0), now)

    def is_legionella_overdue(self, now: datetime) -> bool:
        """Whether the household should be told."""
        return self.legionella_every is not None and self._state.legionella.is_overdue(self.legionella_every, now)

    @property
    def is_away(self) -> bool:
        """Whether nobody is home."""
        return self._state.away

    def set_away(self, *, away: bool) -> None:
        """Keep the tank only from freezing while nobody is home."""
        self._set_absence(away, self._state.away_until)

    def follow_home(self, away_until: datetime | None, now: datetime) -> None:
        """Take over the home's absence, and drop a request whose time has come."""
        if away_until != self._state.away_until:
            self._set_absence(self._state.away, away_until)
        if self._state.full_by and now >= self._state.full_by:
            self._state.full_by = None
            self._revise()

    def _set_absence(self, away: bool, until: datetime | None) -> None:
        was_away, self._state.away, self._state.away_until = self._state.nobody_is_home, away, until
        if was_away and not self._state.nobody_is_home:
            self._on_return()
        self._revise()

    @property
    def full_by(self) -> datetime | None:
        """When the tank is to be full, once."""
        return self._state.full_by

    def set_full_by(self, context: ControlContext, at: datetime | None) -> None:
        """Ask for a full tank, or take the request back."""
        if at is not None and at <= context.now:
            raise RefusedError("not_ahead")
        self._state.full_by = at
        self._revise()

    @property
    def is_boosting(self) -> bool:
        """Whether a boost is under way."""
        return self._state.boost_until is not None

    def set_boost(self, context: ControlContext, *, boost: bool) -> None:
        """Heat the tank up once, whatever the price."""
        self._state.boost_until = context.now + LONGEST_BOOST if boost else None
        if boost:
            self._state.override = None
        self._revise()

    def note_progress(self, context: ControlContext, *, is_heated_through: bool, is_full: bool) -> None:
        """End a legionella cycle or a boost that is done."""
        state = self._state
        if self.legionella_every is None:
            state.legionella.hot_at = None
        elif state.legionella.observe(context.now, is_hot=is_heated_through):
            self._revise()
        if state.boost_until and (is_full or context.now >= state.boost_until):
            self.set_boost(context, boost=False)

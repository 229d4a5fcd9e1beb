"""What every water heater has, whatever is known of its water: boost, away and the legionella cycle."""

from abc import abstractmethod
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ..load import ControlContext
from ..switched import SwitchedConfig, SwitchedLoad, SwitchedState
from .legionella import Legionella

LONGEST_BOOST = timedelta(hours=4)


@dataclass(slots=True, kw_only=True)
class WaterHeaterState(SwitchedState):
    """What is stored of every water heater."""

    away: bool = False
    boost_until: datetime | None = None
    legionella: Legionella = field(default_factory=Legionella)


class WaterHeater[ConfigT: SwitchedConfig, StateT: WaterHeaterState](SwitchedLoad[ConfigT, StateT]):
    """A load that heats water."""

    @property
    @abstractmethod
    def legionella_every(self) -> timedelta | None:
        """The longest time between cycles, if there are any."""

    def legionella_due_at(self, now: datetime) -> datetime:
        """When the tank must next have been heated through."""
        return self.state.legionella.due_at(self.legionella_every or timedelta(0), now)

    def is_legionella_overdue(self, now: datetime) -> bool:
        """Whether the household should be told."""
        return self.legionella_every is not None and self.state.legionella.is_overdue(self.legionella_every, now)

    def set_away(self, *, away: bool) -> None:
        """While nobody is home, the tank is only kept from freezing."""
        self.state.away = away
        self.revise()

    def set_boost(self, context: ControlContext, *, boost: bool) -> None:
        """Heat the tank up once, whatever the price."""
        self.state.boost_until = context.now + LONGEST_BOOST if boost else None
        if boost:
            self.state.override = None
        self.revise()

    def note_progress(self, context: ControlContext, *, is_heated_through: bool, is_full: bool) -> None:
        """End a legionella cycle or a boost that is done."""
        state = self.state
        if self.legionella_every is None:
            state.legionella.hot_at = None
        elif state.legionella.observe(context.now, is_hot=is_heated_through):
            self.revise()
        # A clock that was set back must not draw out a boost.
        state.boost_until = state.boost_until and min(state.boost_until, context.now + LONGEST_BOOST)
        if state.boost_until and (is_full or context.now >= state.boost_until):
            self.set_boost(context, boost=False)

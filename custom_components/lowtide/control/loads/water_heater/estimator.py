"""What a tank asks of whatever tells it about its water."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from datetime import tzinfo
from typing import ClassVar

from ....forecast.past import Past
from ....forecast.slots import Slots
from ...types.reasons import Fault
from ...types.series import Series
from ..capabilities import ErrorUnit
from ..load import ControlContext, LoadController
from ..switcher import Switcher, Wish
from ..thermal.config import HISTORY_WANTED_UNTIL_HOURS
from ..thermal.thermometer import Thermometer
from .config import TankConfig, TankState
from .model import layers
from .model.hot_water_use import Use
from .model.reserve import Needs, Risk, Space, needs_of
from .model.vessel import Vessel


class TankEstimator(ABC):
    """Tells a tank's water from its readings, and learns the household's use."""

    error_unit: ErrorUnit = "kWh"
    """The error is that of the heat used in six hours."""
    spare_runs: ClassVar[int] = 2
    """How many of the shortest runs fit between the largest reserve and the maximum, which leaves the plan a choice."""
    usual_max_c: ClassVar[float] = 60.0

    def __init__(self, tank: LoadController[TankConfig, TankState], switcher: Switcher[TankConfig, TankState]) -> None:
        self._tank = tank
        self._state = tank.state
        self._switcher = switcher
        self.thermometer = Thermometer()

    @abstractmethod
    def observe(self, context: ControlContext) -> None:
        """Take in the tank's readings."""

    def note_decision(self, context: ControlContext) -> None:  # noqa: B027
        """Take in that the tank has just been switched, or left as it was."""

    @abstractmethod
    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn from history. Calling the result adopts it."""

    @abstractmethod
    def reset(self) -> None:
        """Forget what was learned."""

    @abstractmethod
    def faults(self, context: ControlContext) -> list[Fault]:
        """What the readings show to be wrong."""

    @property
    @abstractmethod
    def use(self) -> Use:
        """The household's use."""

    @property
    @abstractmethod
    def water(self) -> layers.Layers | None:
        """The water, as far as it is known."""

    @property
    @abstractmethod
    def vessel(self) -> Vessel:
        """The physics, as far as they are known."""

    @property
    @abstractmethod
    def is_stalled(self) -> bool:
        """Whether the tank takes no heat although it is asked to."""

    @property
    @abstractmethod
    def is_heated_through(self) -> bool:
        """Whether it is seen to be hot enough against legionella."""

    @property
    @abstractmethod
    def thermostat_mean_c(self) -> float:
        """The mean temperature that a plain thermostat would keep."""

    @property
    def model_error(self) -> float | None:
        """How far off its recent predictions were, once there are any."""
        return self.use.record.error_kwh

    @property
    def wants_history(self) -> bool:
        """Whether the recorder's history would help."""
        return not self._state.has_studied and self.use.record.hours_learned < HISTORY_WANTED_UNTIL_HOURS

    @property
    def mean_c(self) -> float | None:
        """The temperature that the water would have if stirred."""
        return layers.mean_c(self.water) if self.water else None

    @property
    def likely_mean_c(self) -> float | None:
        """The mean temperature, with no margin in it."""
        return self.mean_c

    @property
    def limit_c(self) -> float:
        """The temperature that the tank has been seen to stop at."""
        return math.inf

    @property
    def has_belief(self) -> bool:
        """Whether `water` is more than a cautious guess."""
        return True

    @property
    def unseen_hours(self) -> int:
        """How long a draw may take to show in `water`."""
        return 0

    def stopping_c(self, ceiling_c: float) -> float:
        """The reading at which the heater is switched off, given the highest temperature that is wanted."""
        return ceiling_c

    def draws_kw(self, slots: Slots) -> Series:
        """The heat that `water` is expected to lose to the taps in each slot."""
        return self.use.expected_kw(slots) * (not self._state.away)

    def needs(self, risk: Risk, space: Space) -> Needs:
        """The hot water that is to be there in each slot."""
        return needs_of(self.use, risk, space)

    def probing_wish(self, context: ControlContext) -> Wish | None:
        """A heating that the plan doesn't ask for, and that is needed to find out about the water."""
        return None

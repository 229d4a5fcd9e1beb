"""The parts that only some loads have. Entities, actions and the plan's JSON ask for these, and never for a class."""

from collections.abc import Callable
from datetime import datetime, timedelta, tzinfo
from typing import TYPE_CHECKING, Any, Literal, Protocol

from ...forecast.past import Past

if TYPE_CHECKING:
    from .load import ControlContext

type ErrorUnit = Literal["K", "kWh", "min"]


class Estimator(Protocol):
    """Tells from a load's readings what is so, and learns its model."""

    @property
    def error_unit(self) -> ErrorUnit:
        """The unit of `model_error`."""

    @property
    def model_error(self) -> float | None:
        """How far off its recent predictions were, once there are any."""

    @property
    def wants_history(self) -> bool:
        """Whether it has yet to learn anything, so that the recorder's history would help."""

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn from history. This changes nothing, so it can run in another thread; calling the result adopts it."""

    def reset(self) -> None:
        """Forget what was learned, and don't ask for the history again."""


class Overridable(Protocol):
    """A load that a person can switch against the plan for a while."""

    @property
    def override_until(self) -> datetime | None:
        """When the person's choice gives way to the plan again."""

    def resume(self) -> None:
        """End an override."""


class Away(Protocol):
    """A load that can be told that nobody is home."""

    @property
    def is_away(self) -> bool:
        """Whether nobody is home."""

    def set_away(self, *, away: bool) -> None:
        """Begin or end an absence."""


class Boost(Protocol):
    """A store that can be filled once, whatever the price."""

    @property
    def is_boosting(self) -> bool:
        """Whether a boost is under way."""

    def set_boost(self, context: ControlContext, *, boost: bool) -> None:
        """Begin or end a boost."""


class Guests(Protocol):
    """A tank that can be asked to be full at one time."""

    @property
    def full_by(self) -> datetime | None:
        """When that is, until it has come."""

    def set_full_by(self, context: ControlContext, at: datetime | None) -> None:
        """Ask for it, or take the request back."""


class Disinfection(Protocol):
    """A tank that is heated through against legionella."""

    def legionella_due_at(self, now: datetime) -> datetime:
        """When the tank must next have been heated through."""


class HotWaterLeft(Protocol):
    """A tank whose water is known."""

    @property
    def hot_litres(self) -> float | None:
        """The hot water that is left, mixed down to 40 °C."""

    @property
    def showers(self) -> int | None:
        """How many whole showers that is."""


class Quota(Protocol):
    """A load that has to get some time or energy in each window."""

    @property
    def is_energy(self) -> bool:
        """Whether its owner states it as energy, and not as time."""

    @property
    def remaining(self) -> timedelta:
        """The time at full power that is left to run in the present or coming window."""

    @property
    def remaining_kwh(self) -> float:
        """The same, as energy."""


class Cycles(Protocol):
    """A machine that runs a programme when it is asked for one."""

    @property
    def start_action(self) -> list[Any]:
        """The user's action that starts it, if there is one."""

    @property
    def stated_duration(self) -> timedelta:
        """The programme's length, as the user has given it."""

    def schedule_cycle(
        self,
        context: ControlContext,
        *,
        finish_by: datetime | None = None,
        start_after: datetime | None = None,
        minutes: float | None = None,
        energy_kwh: float | None = None,
    ) -> object:
        """Ask for a programme."""

    def cancel_cycle(self) -> None:
        """Drop a programme that is still waiting."""

    def start_failed(self, now: datetime, error: str) -> None:
        """Note that the start button or action raised an error."""


class Vehicle(Protocol):
    """A car that is charged for its next departure, which is the load's deadline."""

    @property
    def percent(self) -> float | None:
        """The charge level, if it is known."""

    @property
    def target(self) -> float:
        """The next departure's target."""

    @property
    def is_plugged_in(self) -> bool:
        """Whether it is plugged in at home."""


class Trips(Protocol):
    """A load that takes a one-off departure beside its usual ones."""

    @property
    def in_percent(self) -> bool:
        """Whether targets are levels, and not the kWh of a plug-in."""

    @property
    def trip_at(self) -> datetime | None:
        """When the one-off trip begins, if there is one."""

    @property
    def trip_target(self) -> float:
        """The trip's target, which is the usual one until it is changed."""

    def plan_trip(self, context: ControlContext, *, at: datetime | None = None, target: float | None = None) -> None:
        """Set the trip's time, its target or both. A target alone is for the next departure."""

    def cancel_trip(self) -> None:
        """Go back to the usual week."""

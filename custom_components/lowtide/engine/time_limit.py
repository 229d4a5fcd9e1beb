"""The caller's ways to stop a solve. The engine reads no clock itself, and counts steps of work instead.

The limit in force is a context variable, so that any inner loop can report its work without being handed the limit.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

STEPS_PER_ASK = 200
"""A step is a slot of a search or the like: about 0.1 ms on a desktop computer."""
GRACE_STEPS = 10_000
"""What a planner may still do once the time is out. A full home's first plan takes about a third of it."""


class SolveCancelledError(Exception):
    """The caller cancelled the solve, so there is no plan."""


class OutOfTimeError(Exception):
    """The time and the grace after it ran out, in the middle of a step."""


class TimeLimit:
    """The state of one solve's limit."""

    def __init__(self, out_of_time: Callable[[], bool] | None, cancelled: Callable[[], bool] | None) -> None:
        self._out_of_time, self._cancelled = out_of_time, cancelled
        self._unasked_steps, self._late_steps = float(STEPS_PER_ASK), 0.0
        self.was_reached = False

    @contextmanager
    def in_force(self) -> Iterator[None]:
        """Apply the limit to one planner, which gets a grace of its own."""
        self._late_steps = 0.0
        token = _LIMIT.set(self)
        try:
            yield
        finally:
            _LIMIT.reset(token)

    def check_cancelled(self) -> None:
        """Raise SolveCancelledError if the caller says so."""
        if self._cancelled and self._cancelled():
            raise SolveCancelledError

    def ask(self) -> bool:
        """Ask the caller whether to stop."""
        self.check_cancelled()
        self._unasked_steps = 0.0
        self.was_reached = self.was_reached or bool(self._out_of_time and self._out_of_time())
        return self.was_reached

    def spend(self, steps: float) -> None:
        """Count work, and ask the caller now and then."""
        self._unasked_steps += steps
        if self._unasked_steps >= STEPS_PER_ASK:
            self.ask()
        if self.was_reached:
            self._late_steps += steps
            if self._late_steps > GRACE_STEPS:
                raise OutOfTimeError


_LIMIT: ContextVar[TimeLimit | None] = ContextVar("limit", default=None)


def is_late() -> bool:
    """Whether to leave out the work that is optional."""
    limit = _LIMIT.get()
    return limit is not None and limit.ask()


def spend(steps: float = 1) -> None:
    """Report work. Raises SolveCancelledError or OutOfTimeError where the solve has to stop."""
    if limit := _LIMIT.get():
        limit.spend(steps)

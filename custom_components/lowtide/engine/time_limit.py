"""The caller's time limit. The engine reads no clock itself."""

from collections.abc import Callable


class OutOfTimeError(Exception):
    """The time ran out in a step that has no plan to show."""


class TimeLimit:
    """Asked before each step that can be left out."""

    def __init__(self, out_of_time: Callable[[], bool] | None = None) -> None:
        self._out_of_time = out_of_time
        self.was_reached = False

    def is_reached(self) -> bool:
        """Whether to stop."""
        if self._out_of_time and not self.was_reached:
            self.was_reached = bool(self._out_of_time())
        return self.was_reached


NO_LIMIT = TimeLimit()

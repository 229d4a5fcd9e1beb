"""Tells whether an appliance runs, and learns its usual programme."""

from collections.abc import Callable
from datetime import datetime, tzinfo

from ....forecast.past import Past
from ...types.readings import LoadReadings
from ..capabilities import ErrorUnit
from .activity import Activity
from .config import ApplianceConfig, ApplianceState
from .cycle_log import CycleLog, CycleRecorder, cycles_in


class CycleEstimator:
    """Follows the sensors. It reads only settings that take a reload to change."""

    error_unit: ErrorUnit = "min"
    """The error is that of a programme's length."""

    def __init__(self, config: ApplianceConfig, state: ApplianceState) -> None:
        self._config = config
        self._state = state
        self.activity = Activity()
        self.recorder = CycleRecorder()

    def observe(self, readings: LoadReadings, now: datetime) -> None:
        """Take in the sensors, and learn from a programme that has ended."""
        self.activity.observe(readings, self._config.standby_w / 1000, now)
        if cycle := self.recorder.observe(self.activity, readings.power_kw, now):
            self._state.log.add(cycle, self._config.stated_cycle)

    @property
    def model_error(self) -> float | None:
        """How far off the lengths of the recent programmes were."""
        return self._state.log.error_minutes

    @property
    def wants_history(self) -> bool:
        """Whether its plug's history has yet to be read."""
        log = self._state.log
        return self._config.power_sensor is not None and not (log.history_is_read or log.cycles)

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Find the programmes in its plug's history."""
        log = CycleLog(history_is_read=True)
        for cycle in cycles_in(past, self._config.standby_w / 1000):
            log.add(cycle, self._config.stated_cycle)

        def adopt() -> None:
            self._state.log = log

        return adopt

    def reset(self) -> None:
        """Go back to the programme that the user has stated."""
        self._state.log = CycleLog(history_is_read=True)

"""Raises a heat-pump tank's setpoint without waking its element."""

from dataclasses import replace

from ...drivers.driver import Setpoints

# In NREL's OCHRE model of such tanks, the compressor starts 8 K under the setpoint and the element 13 K under it.
LIFT_K, WAKES_AT_K = 11.0, 13.0
# The next step comes this far before the compressor would stop.
NEXT_STEP_WITHIN_K = 2.0


class Lift:
    """Keeps the setpoint within the compressor's reach of the reading, in few steps."""

    def __init__(self) -> None:
        self._setpoint_c: float | None = None

    def limited(self, setpoints: Setpoints) -> Setpoints:
        """The band, with its ceiling as high as is safe now."""
        if (celsius := setpoints.measured_c) is None:
            return setpoints
        if self._setpoint_c is None or not NEXT_STEP_WITHIN_K < self._setpoint_c - celsius < WAKES_AT_K + 1:
            self._setpoint_c = celsius + LIFT_K
        return replace(setpoints, ceiling_c=max(min(setpoints.ceiling_c, self._setpoint_c), setpoints.floor_c))

    def release(self) -> None:
        """End a heating."""
        self._setpoint_c = None

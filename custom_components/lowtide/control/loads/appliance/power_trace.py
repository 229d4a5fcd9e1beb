"""Tells a programme from the crease guard after it, by the power alone."""

from datetime import datetime, timedelta

from ...types.clock import Timer

# Soaking and drying draw next to nothing for a while, so only a longer quiet shows that no programme is under way.
LONGEST_PAUSE = timedelta(minutes=30)
# A turn of the drum takes seconds, but a meter's polls or a minute's means can draw it out to this.
LONGEST_TUMBLE = timedelta(minutes=2)
# A drum that reverses during a programme rests for less.
SHORTEST_REST = timedelta(seconds=45)
# More than a drum's motor takes, and less than a heater or a compressor with it.
TUMBLE_KW = 0.7
# A programme may end with a drain or two, which look the same.
TUMBLES_TO_BE_SURE = 3


class PowerTrace:
    """Counts short, weak bursts between longer rests. A row of them is crease guard."""

    tumbled_at: Timer | None = None
    """When crease guard last turned the drum."""
    _row_since: Timer | None = None
    _edge_at: Timer | None = None

    def __init__(self) -> None:
        self._draws: bool | None = None
        self._tumbles = 0
        self._rest = timedelta(0)

    @property
    def tumbling_since(self) -> datetime | None:
        """When the programme ended, if only crease guard has followed."""
        return self._row_since if self._tumbles >= TUMBLES_TO_BE_SURE else None

    @property
    def is_working(self) -> bool | None:
        """Whether it draws power for a programme. None without a reading."""
        return self._draws and self.tumbling_since is None

    def observe(self, power_kw: float | None, standby_kw: float, now: datetime) -> None:
        """Take in the meter."""
        drew, self._draws = self._draws, None if power_kw is None else power_kw > standby_kw
        edge_at, lasted = self._edge_at, now - (self._edge_at or now)
        if power_kw is None or drew is None:
            self._edge_at, self._rest = now, timedelta(0)
            self._end_row()
            return
        if self._draws != drew:
            self._edge_at = now
        if self._draws and not drew:
            self._rest, self._row_since, lasted = lasted, self._row_since or edge_at, timedelta(0)
        if not (drew or self._draws):
            return
        is_between_rests = SHORTEST_REST <= self._rest < LONGEST_PAUSE
        if not is_between_rests or lasted > min(LONGEST_TUMBLE, self._rest) or power_kw > TUMBLE_KW:
            self._end_row()
        elif self._row_since and not self._draws:
            self._tumbles += 1
        if self.tumbling_since:
            self.tumbled_at = now

    def _end_row(self) -> None:
        self._tumbles, self._row_since = 0, None

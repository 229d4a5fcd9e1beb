"""Measured charging sessions, moved by whole weeks into the time of the recorded prices."""

import csv
from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from simulator.replayed import DataError

SESSIONS = "car/norway_sessions.csv"
ZONE = ZoneInfo("Europe/Berlin")
WEEK = timedelta(weeks=1)
FIRST_DAY = date(2025, 10, 1)
"""Of the recorded prices. The sessions begin some weeks later, so that there is a past to estimate prices from."""
FIRST_MONDAY, MOST_WEEKS = date(2025, 11, 3), 8
# Each user begins this much later than the one before, so that together they see winter, spring and summer.
STAGGER, STARTS = 3 * WEEK, 12
LEAST_SESSIONS, LEAST_SPAN = 30, 8 * WEEK
# Less is a cable that was plugged in and out again.
LEAST_KWH = 0.5


@dataclass(frozen=True, slots=True)
class Session:
    """One stay at the charger, and the energy that its car took."""

    start: datetime
    end: datetime
    kwh: float


def read_sessions(folder: Path, users: int, weeks: int) -> dict[str, list[Session]]:
    """Take the last whole weeks of the first users who have a charger of their own and use it regularly."""
    regulars = {
        user: sessions
        for user, sessions in _recorded(folder / SESSIONS).items()
        if len(sessions) >= LEAST_SESSIONS and sessions[-1].end - sessions[0].start >= LEAST_SPAN
    }
    chosen: dict[str, list[Session]] = {}
    for user, sessions in regulars.items():
        if moved := _moved(sessions, weeks, FIRST_MONDAY + len(chosen) % STARTS * STAGGER):
            chosen[user] = moved
        if len(chosen) == users:
            return chosen
    raise DataError(f"{folder / SESSIONS} has only {len(chosen)} regular users with sessions in those weeks.")


def _recorded(path: Path) -> dict[str, list[Session]]:
    """Read each user's sessions at a private charger, by the wall clock."""
    found = defaultdict(list)
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            for row in csv.DictReader(file, restval=""):
                start, end = (datetime.fromisoformat(row[key]) for key in ("plug_in_local", "plug_out_local"))
                if row["charger"] == "private" and float(row["kwh"]) >= LEAST_KWH:
                    found[row["user"]].append(Session(start, end, float(row["kwh"])))
    except KeyError as error:
        raise DataError(f"{path} needs the column {error}.") from None
    except (OSError, ValueError, csv.Error) as error:
        raise DataError(f"{path} can't be read: {error}") from None
    return {user: sorted(sessions, key=lambda one: one.start) for user, sessions in found.items()}


def _moved(sessions: list[Session], weeks: int, monday: date) -> list[Session]:
    """Keep weekdays and times of day. A session that overlaps the one before is a flaw of the recording."""
    last = sessions[-1].end.date()
    until = datetime.combine(last - timedelta(days=last.weekday()), time())
    since = until - weeks * WEEK
    shift = monday - since.date()
    moved: list[Session] = []
    for one in sessions:
        start, end = ((at + shift).replace(tzinfo=ZONE).astimezone(UTC) for at in (one.start, one.end))
        if since <= one.start < one.end <= until and not (moved and start <= moved[-1].end):
            moved.append(Session(start, end, one.kwh))
    return moved

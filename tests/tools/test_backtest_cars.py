"""The car's backtest, on generated sessions and prices."""

from datetime import datetime, timedelta

import pytest

from simulator.generated import generated_world
from simulator.replayed import DataError
from tools.backtest import cars
from tools.backtest.cars_sessions import SESSIONS, ZONE, Session, read_sessions


def session(start, hours, kwh):
    at = datetime.fromisoformat(f"2026-01-{start}+01:00")
    return Session(at, at + timedelta(hours=hours), kwh)


def test_reachable_targets_are_met_at_nearly_the_cost_of_foresight():
    sessions = [session("05T19:07", 9, 21), session("06T08:40", 5.5, 9), session("06T14:15", 1, 3)]
    sessions += [session("06T20:02", 0.5, 9)]

    score = cars.score(cars.compare(sessions, generated_world(ZONE)))

    assert (score.sessions, score.reachable, score.met) == (4, 3, 3)
    assert 0.95 <= score.share_of_foresight <= 1


def test_sessions_keep_their_weekday_and_time_and_lose_their_flaws(tmp_path):
    days = (datetime(2019, 1, 1, 18) + timedelta(days=day) for day in range(70))  # noqa: DTZ001
    rows = [f"1,private,{day:%FT%R},{day + timedelta(hours=3):%FT%R},10" for day in days]
    rows += ["1,private,2019-03-05T19:00,2019-03-05T20:00,5", "1,private,2019-03-06T08:00,2019-03-06T09:00,0.1"]
    (tmp_path / SESSIONS).parent.mkdir()
    (tmp_path / SESSIONS).write_text("\n".join(["user,charger,plug_in_local,plug_out_local,kwh", *rows]))

    (week,) = read_sessions(tmp_path, users=1, weeks=1).values()

    assert [f"{one.start.astimezone(ZONE):%u %R}" for one in week] == [f"{day} 18:00" for day in range(1, 8)]
    with pytest.raises(DataError, match="only 1 regular users"):
        read_sessions(tmp_path, users=2, weeks=1)


def test_wrong_folder_is_refused_in_one_line(tmp_path, capsys):
    assert cars.main(["--home", "car", "--data", str(tmp_path)]) == 2
    assert capsys.readouterr().err.count("\n") == 1

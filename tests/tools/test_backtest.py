"""The backtest runs the product in closed loop, and shows its planners nothing of the future."""

import json
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from custom_components.lowtide.forecast.slots import Slots
from simulator.generated import generated_world
from simulator.replayed import replayed_world
from simulator.world import World
from tools.backtest.__main__ import main
from tools.backtest.homes import HOMES
from tools.backtest.house import TAP_C, House
from tools.backtest.outlooks import Forecasts
from tools.backtest.run import POLICIES, live


def test_day_with_a_tank_prints_each_policys_figures_and_writes_a_report(shared, tmp_path, capsys):
    assert main(["--data", str(shared / "data"), "--days", "1", "--json", "--report", str(tmp_path)]) == 0

    printed = capsys.readouterr()
    rows = json.loads(printed.out)
    assert list(rows) == list(POLICIES)
    assert rows["lowtide"]["saving"] == pytest.approx(rows["thermostat"]["cost"] - rows["lowtide"]["cost"], abs=0.002)
    assert rows["lowtide"]["cold_litres"] <= rows["thermostat"]["cold_litres"]
    assert "lowtide: day 1 of 1" in printed.err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["tank-days.png", "tank-saving.png", "tank.md"]


@pytest.mark.parametrize(("tap_c", "litres"), [(TAP_C, 236), (None, 653)], ids=["mixed at the tap", "unmixed"])
def test_thermostat_in_the_tank_home_gives_its_known_cold_litres(shared, monkeypatch, tap_c, litres):
    monkeypatch.setattr("tools.backtest.house.TAP_C", tap_c)
    setup = HOMES["tank"]

    outcome = live(setup, replayed_world(shared / "data", setup.zone, setup.replay), "thermostat", 60)

    assert outcome.cold_litres == pytest.approx(litres, rel=0.03)


def test_whole_home_saves_on_its_first_day_and_misses_nothing():
    setup = replace(HOMES["full"], days=1)
    world = generated_world(setup.zone)

    plain, planned = (live(setup, world, policy, 60) for policy in ("thermostat", "lowtide"))

    assert planned.cost < plain.cost - 0.2
    assert (planned.missed_deadlines, planned.cold_litres) == (0, 0)
    assert planned.degree_hours <= plain.degree_hours


@pytest.mark.parametrize(("hour", "is_known"), [(12, False), (13, True)])
def test_tomorrows_prices_are_seen_from_13_and_tomorrows_load_never(hour, is_known):
    setup = HOMES["solar"]
    usual = generated_world(setup.zone)

    def odd_tomorrow(day):
        odd = {"spot_eur_per_kwh": [9.0] * 96, "base_load_kw": [9.0] * 96} if day > setup.first_day else {}
        return replace(usual.day(day), **odd)

    worlds = (usual, World(label="generated", zone=setup.zone, day=odd_tomorrow, cycles_kw=usual.cycles_kw))
    slots = Slots.ahead_of(setup.midnight(0) + timedelta(hours=hour))
    one, other = (Forecasts(House(setup, world)).outlook(slots, None) for world in worlds)

    assert np.array_equal(one.import_price, other.import_price) is not is_known
    assert np.array_equal(one.base_kw, other.base_kw)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "no data folder"),
        (["--days", "400"], "don't lie within"),
        (["--start", "2020-01-01"], "don't lie within"),
        (["--home", "cooling", "--mixing-valve"], "has no tank"),
    ],
)
def test_what_cannot_be_run_is_refused_in_a_sentence(tmp_path, capsys, arguments, complaint):
    assert main(["--data", str(tmp_path / "absent"), *arguments]) == 2
    assert complaint in capsys.readouterr().err


def test_california_draws_and_the_midwest_match_their_sources_figures(shared):
    tank, cooling = replace(HOMES["tank"], draws="california"), HOMES["cooling"]
    draws, midwest = (replayed_world(shared / "data", setup.zone, setup.replay) for setup in (tank, cooling))

    litres = [sum(draws.day(tank.first_day + timedelta(days=day)).tap_litres.values()) for day in range(365)]
    spot = [midwest.day(cooling.first_day + timedelta(days=day)).spot_eur_per_kwh for day in range(123)]

    assert np.mean(litres) == pytest.approx(96 * 0.5 + (87 + 10) * 0.874 + 45 * 0.22 * 2.03 + 2, rel=0.02)
    assert np.mean(spot) == pytest.approx(0.02966, abs=1e-5)


@pytest.mark.parametrize("days", [5, 14])
@pytest.mark.parametrize("home", ["floor", "floor_offset"])
def test_saving_sensor_of_a_heated_floor_is_near_the_truth(shared, home, days):
    setup = replace(HOMES[home], first_day=date(2025, 11, 24), days=days)
    world = replayed_world(shared / "data", setup.zone, setup.replay)

    plain, planned = (live(setup, world, policy, 60) for policy in ("thermostat", "lowtide"))

    assert planned.reported_saving == pytest.approx(plain.cost - planned.cost, rel=0.2, abs=0.02 * plain.cost)

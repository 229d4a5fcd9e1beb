import json
import shutil
import subprocess
import sys
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from simulator import replayed
from simulator.generated import generated_world
from simulator.home import Home
from simulator.replayed import DataError, Replay, replayed_world
from simulator.tank import Tank

BERLIN = ZoneInfo("Europe/Berlin")
TOKYO = ZoneInfo("Asia/Tokyo")
WINTER_DAY = datetime(2027, 1, 10, tzinfo=BERLIN)
REPLAY = Replay(first_day=WINTER_DAY.date())


def lived_in(world, start=WINTER_DAY, hours=24):
    home = Home(world=world, now=start)
    home.load_washer()
    home.washer.start()
    home.advance_to(start + timedelta(hours=hours))
    return home


@pytest.fixture
def data(tmp_path):
    """Two days of each recording, whose values tell which row they came from."""

    def timed(day, zone, minutes, values):
        midnight = datetime(day.year, day.month, day.day, tzinfo=ZoneInfo(zone)).astimezone(UTC)
        return [f"{midnight + timedelta(minutes=n * minutes):%FT%TZ},{values(n)}" for n in range(2880 // minutes)]

    files = {
        replayed.PRICES: ["start_utc,price_eur_per_mwh", *timed(REPLAY.prices_from, "Europe/Berlin", 15, str)],
        replayed.HOUSEHOLD: [
            "start_utc,home9_load_kw,home9_pv_kw",
            *timed(REPLAY.household_from, "America/Los_Angeles", 60, lambda n: f"{n},{2 * n}"),
        ],
        replayed.WEATHER: [
            "month,day,hour_start_lst,temp_air_c",
            *(f"7,{10 + n // 24},{n % 24},{n}" for n in range(48)),
        ],
        replayed.DRAWS: ["day_of_year,minute_of_day,flow_l_per_h", "29,420,480"],
        replayed.CYCLES: ["cycle_id,appliance,minute,power_w", "a,washer,0,100", "a,washer,1,2000"],
    }
    for name, lines in files.items():
        (tmp_path / name).write_text("\n".join(lines))
    return tmp_path


def test_physics_import_nothing_of_home_assistant():
    check = (
        "import sys, simulator.generated, simulator.home, simulator.replayed, simulator.sensors; print(*sys.modules)"
    )
    assert b"homeassistant" not in subprocess.check_output([sys.executable, "-c", check], cwd=Path(__file__).parents[2])


def test_seed_decides_the_whole_day():
    first, again, other = (lived_in(generated_world(BERLIN, seed)).snapshot() for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("month", [1, 4, 7, 10])
def test_generated_home_has_sun_and_work_for_every_device_in_any_season(month):
    energy_kwh = lived_in(generated_world(BERLIN), WINTER_DAY.replace(month=month)).energy_kwh
    assert energy_kwh["solar"] > 20
    assert min(energy_kwh[flow] for flow in ("ac", "tank", "battery_in")) > 3


def test_energy_into_the_home_equals_energy_out():
    kwh = lived_in(generated_world(BERLIN)).energy_kwh
    supplied_kwh = kwh["solar"] + kwh["grid_import"] + kwh["battery_out"]
    assert supplied_kwh == pytest.approx(kwh["house"] + kwh["grid_export"] + kwh["battery_in"])


def test_home_carries_on_from_a_snapshot_as_if_never_stopped():
    world = generated_world(BERLIN)
    home = Home(world=world, now=WINTER_DAY)
    home.restore(json.loads(json.dumps(lived_in(world, hours=0.5).snapshot())))
    home.advance_to(WINTER_DAY + timedelta(hours=24))
    assert home.snapshot() == lived_in(world).snapshot()


@pytest.mark.parametrize(
    ("now", "quarters"),
    [("2026-06-01 12:59", 96), ("2026-06-01 13:00", 192), ("2026-03-29 09:00", 92), ("2026-10-24 13:00", 196)],
)
def test_tomorrows_prices_appear_at_13_and_follow_the_clock_change(now, quarters):
    local = datetime.fromisoformat(now).replace(tzinfo=BERLIN)
    prices = generated_world(BERLIN).published_prices(local)
    assert len(prices) == quarters
    assert prices[0].start == local.replace(hour=0, minute=0)
    assert all(before.end == after.start for before, after in pairwise(prices))


def test_solar_forecast_is_near_the_truth_but_not_equal_to_it():
    world = generated_world(BERLIN)
    error = sum(world.solar_forecast_kw(WINTER_DAY).values()) / lived_in(world, hours=72).energy_kwh["solar"] - 1
    assert 0.001 < abs(error) < 0.3


def test_replay_keeps_the_local_time_of_day_in_any_zone_and_starts_over(data):
    world = replayed_world(data, TOKYO, REPLAY)
    seven = datetime(2027, 1, 10, 7, tzinfo=TOKYO)
    assert world.conditions(seven) == (14 * 1.5, 7, 7, 8)
    assert world.price(seven).import_eur_per_kwh == pytest.approx(0.028 * 1.19 + 0.05)
    assert [world.price(seven + timedelta(days=n)).export_eur_per_kwh for n in range(3)] == [0.028, 0.124, 0.028]
    assert world.cycle_kw("washer", 0) == [0.1, 2]


def test_part_of_a_day_at_the_end_of_a_recording_is_left_out(data):
    path = data / replayed.PRICES
    path.write_text(path.read_text().rstrip() + "\n2026-06-16T22:00:00Z,500\n")
    world, seven = replayed_world(data, TOKYO, REPLAY), datetime(2027, 1, 10, 7, tzinfo=TOKYO)
    assert [world.price(seven + timedelta(days=n)).export_eur_per_kwh for n in range(3)] == [0.028, 0.124, 0.028]


def test_summer_replay_puts_weekends_on_weekends():
    assert Replay.summer(date(2027, 1, 10)).prices_from == date(2026, 6, 21)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("price_eur_per_mwh", "price", "needs the column 'price_eur_per_mwh'"),
        ("22:15:00Z,1\n", "22:15:00Z,cheap\n", "line 3: .*'cheap'"),
        ("22:15:00Z,1\n", "22:15:00Z,nan\n", "line 3: 'nan' is not a finite number"),
        ("22:15:00Z,1\n", "22:15:00Z,1,5\n", "line 3: there are more values than columns"),
        ("2026-06-14T22:15:00Z,1\n", "", "has a gap on 2026-06-15"),
        ("2026-", "2024-", "has nothing for 2026-06-15"),
    ],
)
def test_damaged_recording_is_refused_with_its_place(data, old, new, message):
    path = data / replayed.PRICES
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(DataError, match=f"{replayed.PRICES}.*{message}"):
        replayed_world(data, BERLIN, REPLAY)


def test_missing_file_or_folder_is_named(data):
    (data / replayed.DRAWS).unlink()
    with pytest.raises(DataError, match=f"lacks {replayed.DRAWS}"):
        replayed_world(data, BERLIN, REPLAY)
    shutil.rmtree(data)
    with pytest.raises(DataError, match="no data folder"):
        replayed_world(data, BERLIN, REPLAY)


def test_real_recordings_give_a_sunny_day_with_work_for_the_ac(shared):
    world = replayed_world(shared / "data", BERLIN, Replay.summer(WINTER_DAY.date()))
    energy_kwh = lived_in(world).energy_kwh
    assert energy_kwh["solar"] > 20
    assert energy_kwh["ac"] > 2


def test_thermostat_on_real_draws_gives_some_650_cold_litres_when_counted_coarsely(shared):
    """A separate model of this tank found 653 in 56 days. Finer steps or a mixing valve give far fewer."""
    world = replayed_world(shared / "data", BERLIN, REPLAY)
    tank, cold_litres = Tank(tap_c=None), 0
    for day in range(56):
        draws = world.day(REPLAY.first_day + timedelta(days=day)).tap_litres
        for start in range(0, 1440, 15):
            litres = sum(draws.get(minute, 0) for minute in range(start, start + 15))
            tank.step(900, litres)
            cold_litres += litres * (tank.top_c < 40)
    assert cold_litres == pytest.approx(653, rel=0.1)

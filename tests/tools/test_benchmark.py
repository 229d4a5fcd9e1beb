from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from custom_components.lowtide.engine import CycleLoad, ThermalLoad, assess
from custom_components.lowtide.engine.dispatch import dispatch
from custom_components.lowtide.engine.paper.formulation import NoScheduleError
from tests.engine.paper.models import water_heater
from tools.benchmark.__main__ import main
from tools.benchmark.paper import data as files
from tools.benchmark.paper.baselines import sorted_price, thermostat
from tools.benchmark.paper.data import read_data
from tools.benchmark.paper.optimum import Optimum, find_optimum
from tools.benchmark.paper.ratios import JOINT_PLANNER, METHODS, Ratios, Round, play, summarise
from tools.benchmark.paper.report import ratio_table
from tools.benchmark.paper.rounds import household_of, random_day
from tools.benchmark.paper.solar import panel_kw

HOURS = np.arange(24)
SUN = np.sin((HOURS - 5.5) / 12 * np.pi).clip(min=0)


def write_csv(path, **columns):
    rows = zip(*columns.values(), strict=True)
    path.write_text("\n".join(",".join(map(str, row)) for row in [columns, *rows]))


@pytest.fixture
def folder(tmp_path):
    """Generated data: one day of prices, and a freezing, a mild and a hot day."""
    price = 0.03 - 0.015 * np.cos((HOURS - 3) / 12 * np.pi)
    write_csv(tmp_path / files.PRICES, date=["2012-06-04"] * 24, hour_ending=HOURS + 1, price_usd_per_kwh=price)
    write_csv(tmp_path / files.HOT_WATER, ashrae_90_2_fraction=np.where(HOURS < 6, 1, 5) / 96)
    write_csv(
        tmp_path / files.WEATHER,
        temp_air_c=np.concatenate([night_c + 8 * SUN for night_c in (-18, 15, 27)]),
        ghi_w_per_m2=np.tile(500 * SUN, 3),
        dni_w_per_m2=np.tile(600 * SUN, 3),
        dhi_w_per_m2=np.tile(100 * SUN, 3),
    )
    write_csv(tmp_path / files.HOUSEHOLD, home9_load_kw=0.3 + HOURS / 24)
    write_csv(
        tmp_path / files.CYCLES,
        cycle_id=["a"] * 90 + ["b"],
        appliance=["washer"] * 90 + ["dryer"],
        power_w=[600] * 91,
    )
    return tmp_path


@pytest.fixture
def data(folder):
    return read_data(folder)


def benchmark(folder, *arguments):
    return main(["paper", "--data", str(folder), "--plots", str(folder / "plots"), *arguments])


def midday(problem):
    """Five hours of a round, few enough to try every schedule."""

    def cut(owner, *names):
        return {name: getattr(owner, name)[9:14] for name in names}

    loads = tuple(
        replace(load, **cut(load, "heat_per_kw", "ambient_c", "gain_kw", "min_c", "max_c"))
        if isinstance(load, ThermalLoad)
        else replace(load, earliest=1, deadline=4)
        for load in problem.loads
    )
    battery = replace(problem.battery, max_kwh=3)
    series = cut(problem, "import_price", "export_price", "base_kw", "solar_kw")
    return replace(problem, loads=loads, battery=battery, **series)


def test_benchmark_prints_both_tables_and_writes_both_plots(folder, capsys):
    assert benchmark(folder, "--rounds", "1") == 0

    printed = capsys.readouterr()
    for row in ("PDDP", "Sorted-price heuristic", "Thermostat", *METHODS):
        assert f"| {row} " in printed.out
    assert "Simulation 2" in printed.err
    assert [plot.read_bytes()[:4] for plot in (folder / "plots").iterdir()] == [b"\x89PNG"] * 2


def test_washer_cycle_keeps_its_energy_in_hourly_slots(data):
    assert [cycle.tolist() for cycle in data.washers_kw] == [[0.6, 0.3]]


def test_panel_gives_its_rating_less_its_losses_in_full_sun_at_noon(data):
    def everywhere(value):
        return np.full((365, 24), float(value))

    clear = replace(
        data,
        direct_w_per_m2=everywhere(1000),
        diffuse_w_per_m2=everywhere(0),
        global_w_per_m2=everywhere(0),
        outdoor_c=everywhere(25 - 31.25),
    )
    # In mid-May the noon sun stands square to the panel.
    assert panel_kw(clear, 134)[[0, 12]] == pytest.approx([0, 4 * 0.86 * 0.96], rel=0.01)


def test_round_depends_on_its_seed_and_its_number_alone(data):
    def draws(seed, index):
        return random_day(data, 1, seed, index).loads_by_name["water heater"].gain_kw.tolist()

    assert draws(0, 0) == draws(0, 0)
    assert draws(0, 1) != draws(0, 0) != draws(1, 0)


@pytest.mark.parametrize("index", range(3))
@pytest.mark.parametrize("simulation", [1, 2])
def test_exact_method_agrees_with_trying_every_schedule_in_the_engine(data, simulation, index):
    problem = midday(random_day(data, simulation, 0, index))

    def schedules(load):
        if isinstance(load, CycleLoad):
            return [load.power_from(start, 5) for start in (1, 2)]
        powers = map(np.array, product([0, load.power_kw], repeat=5))
        return [kw for kw in powers if not load.review(problem, {load.name: kw}).shortfalls]

    costs = []
    for powers in product(*map(schedules, problem.loads)):
        battery_kw = dispatch(problem, sum(powers, problem.unsteered_kw)).power_kw
        costs.append(assess(problem, dict(zip(problem.loads_by_name, powers, strict=True)), battery_kw).cost)

    if costs:
        assert find_optimum(household_of(problem)) == pytest.approx((min(costs), min(costs)), abs=1e-6)
    else:
        with pytest.raises(NoScheduleError):
            find_optimum(household_of(problem))


@pytest.mark.parametrize("index", range(4))
@pytest.mark.parametrize("simulation", [1, 2])
def test_every_method_meets_a_round_and_none_beats_the_bound(data, simulation, index):
    played = play(random_day(data, simulation, 0, index))
    assert None not in played.costs.values()
    assert min(played.costs.values()) >= played.optimum.bound - 1e-6


def test_ratios_leave_out_free_days_and_misses_and_divide_by_the_bound():
    def played(bound, best_found, cost):
        return Round(Optimum(bound, best_found), dict.fromkeys(METHODS, cost), battery_fills=True)

    rounds = [played(1, 1, 1), played(2, 2.5, 4), played(0, 0, 3), played(1, 1, None)]

    assert summarise(rounds, JOINT_PLANNER) == Ratios(mean=1.5, worst=2, rounds=2, missed=1)
    assert "1 with an optimum that costs nothing, 1 stopped early, with a bound at most 20.0 %" in ratio_table(
        {1: rounds}
    )


def test_sorted_price_heuristic_keeps_the_band_and_heats_in_the_cheap_hour():
    model = water_heater(np.full(180, 0.3), slot_hours=1 / 60)
    on = sorted_price(model, np.repeat([2.0, 1, 3], 60))
    assert model.allows(on, model.temperatures(on))
    assert on[60:120].sum() > 1.9 * on[:60].sum() > on[120:].sum() == 0


def test_thermostat_swings_between_the_floor_and_its_set_temperature():
    model = water_heater(np.full(600, 0.5), slot_hours=1 / 60)
    celsius = model.temperatures(thermostat(model, off_at_c=55))[200:]
    assert 50 <= celsius.min() < 50.1
    assert 55 <= celsius.max() < 55.2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "can't be read"),
        (b"", "has no rows"),
        (b"load\n1", "has no column home9_load_kw"),
        (b"home9_load_kw\n1\nnan", "line 3: home9_load_kw must be a number of at least 0, not 'nan'"),
        (b"home9_load_kw\n1", "1 rows are not whole days"),
        (b"home9_load_kw\n1,5", "line 2: has 2 values for 1 columns"),
        (b"\xff\xfe", "is not CSV in UTF-8"),
    ],
)
def test_bad_file_is_named_with_what_is_wrong(folder, capsys, content, message):
    path = folder / files.HOUSEHOLD
    path.unlink() if content is None else path.write_bytes(content)
    assert benchmark(folder) == 2
    error = capsys.readouterr().err
    assert error.startswith(str(path))
    assert message in error


def test_file_saved_by_a_spreadsheet_reads_the_same(folder):
    (folder / files.HOUSEHOLD).write_text("\ufeffHour, Home9_load_kW \r\n" + "0, 1.5\r\n" * 24 + ",\r\n")
    assert read_data(folder).house_kw.tolist() == [[1.5] * 24]


def test_month_without_prices_is_refused(folder, capsys):
    assert benchmark(folder, "--month", "2013-11") == 2
    assert "from 2012-06 to 2012-06" in capsys.readouterr().err


def test_no_rounds_are_refused(folder, capsys):
    with pytest.raises(SystemExit):
        benchmark(folder, "--rounds", "0")
    assert "at least 1" in capsys.readouterr().err


def test_shared_data_has_a_year_of_weather_and_a_summer_of_prices(shared):
    data = read_data(shared / "data")
    assert (len(data.outdoor_c), len(data.price), len(data.washers_kw)) == (365, 123, 14)

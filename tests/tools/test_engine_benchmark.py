import json
import re

import pytest

from custom_components.lowtide.engine import assess, parse_problem, solve
from tests.engine import brute_force
from tests.engine.homes import battery, cycle, energy, home, small_home, thermal
from tools.benchmark.__main__ import main
from tools.benchmark.engine.baseline import solve_whole
from tools.benchmark.engine.cases import with_more_loads, with_more_slots

OPTIONAL = {"switching", "delay_cost_per_hour", "started", "blocked", "grid_export", "steerable"}
FULL = home(
    [0.3, 0.1, 0.2],
    cycle([1], 3),
    cycle([1], 3, name="dryer", after="washer"),
    energy(1, 3),
    thermal(min_c=[15, 15, 20.5]),
    import_limit_kw=10,
    battery=battery(charge_kw=0.5),
)
LEAST_COST = 0.45


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "reference").mkdir()
    (tmp_path / "full_1.json").write_text(json.dumps(FULL))
    costs = {"full_1": {"best_known": LEAST_COST - 0.02, "gross_bill": 2}}
    (tmp_path / "reference/costs.json").write_text(json.dumps(costs))
    return tmp_path


def required_only(item):
    return item and {field: value for field, value in item.items() if field not in OPTIONAL}


@pytest.mark.parametrize("seed", range(20))
def test_baseline_finds_the_least_cost_there_is(seed):
    document = small_home(seed, 2, with_battery=seed % 2)
    document |= {"loads": list(map(required_only, document["loads"])), "battery": required_only(document["battery"])}
    problem, best = parse_problem(document), brute_force.best(document)

    found = solve_whole(problem, limit_seconds=60, relative_gap=0)

    assert (found is None) == (best is None)
    if found:
        plan = assess(problem, found.power_kw, found.battery_kw)
        assert plan.shortfalls == ()
        assert (plan.cost, found.lower_bound) == pytest.approx((best.cost, best.cost), abs=1e-5)


def test_larger_homes_have_ten_times_the_work():
    problem = parse_problem(FULL)

    wider, longer = with_more_loads(problem), with_more_slots(problem)

    assert (len(wider.loads), wider.slots, len(longer.loads), longer.slots) == (40, 3, 4, 30)
    assert solve(wider).cost == pytest.approx(10 * LEAST_COST)
    assert solve(longer).power_kw["pump"].sum() == 10


@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
def test_tables_show_each_solver_and_each_target(folder, capsys, monkeypatch):
    monkeypatch.setattr("tools.benchmark.engine.PASSES", 1)

    status = main(["engine", str(folder), "--limit", "20", "--replans", "3"])

    text = re.sub(" +", " ", capsys.readouterr().out)
    assert status == 0
    assert "| Plans without shortfalls | 1 of 1 | 1 of 1 | 1 of 1 |" in text
    assert "| Gap: mean, worst | at most 0.05 %, 0.3 % | 1.000 %, 1.000 % | MISSED |" in text
    assert len(re.findall(r"\| (met|MISSED) \|", text)) == 11


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [
        ("reference/costs.json", None, "can't be read: No such file"),
        ("reference/costs.json", "[1]", "must be JSON with a best_known"),
        ("reference/costs.json", '{"full_1": {"best_known": 1, "gross_bill": 0}}', "must be JSON with a best_known"),
        ("full_1.json", "{}", "version: is missing"),
    ],
)
def test_bad_folder_gets_a_line_that_names_the_file(folder, capsys, name, content, complaint):
    (folder / name).unlink() if content is None else (folder / name).write_text(content)

    assert main(["engine", str(folder)]) == 2
    assert capsys.readouterr().err.startswith(f"{folder / name}: {complaint}")

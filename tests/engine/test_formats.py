"""Problems and plans as JSON."""

import copy
import json
import math
import random

import pytest

from custom_components.lowtide.engine import ProblemError, parse_problem, plan_to_json, problem_to_json, solve

from .homes import FEATURES, battery, cycle, energy, home, large_home, planned, thermal, with_features

ABSENT = object()
HOME = home(
    [0.3, 0.1, 0.2],
    cycle([1], 3),
    energy(1, 3, min_power_kw=0.5, switching={"min_run_slots": 2, "forced": [None, True]}),
    thermal(final_c=20),
    battery=battery(),
    import_limit_kw=10,
    peak_charges=[{"price_per_kw": 1, "earliest": 0, "deadline": 3, "day_starts": [1, 2], "past_days_kw": [1]}],
    exclusive=[["pump", "room"]],
)


def changed(path, value):
    """HOME with another value at a path such as `loads[0].name`."""
    document = item = copy.deepcopy(HOME)
    *parents, last = (
        int(key) if key.isdecimal() else key for key in path.replace("[", ".").replace("]", "").split(".")
    )
    for key in parents:
        item = item[key]
    if value is ABSENT:
        del item[last]
    else:
        item[last] = value
    return document


def paths(item, path=""):
    if isinstance(item, dict):
        children = {f"{path}.{key}".lstrip("."): value for key, value in item.items()}
    else:
        children = {f"{path}[{index}]": value for index, value in enumerate(item)} if isinstance(item, list) else {}
    for child, value in children.items():
        yield child
        yield from paths(value, child)


def test_written_problem_reads_back_and_gets_the_same_plan():
    document = with_features(large_home("product", 0, count=48), FEATURES, seed=0) | {"import_limit_kw": None}

    written = json.loads(json.dumps(problem_to_json(parse_problem(document)), allow_nan=False))

    assert problem_to_json(parse_problem(written)) == written
    assert plan_to_json(solve(parse_problem(written))) == planned(document)


def test_reading_leaves_the_document_as_it_was():
    document = copy.deepcopy(HOME)

    parse_problem(document)

    assert document == HOME


@pytest.mark.parametrize(
    ("path", "typed", "meant"),
    [
        ("import_price[0]", "0.25", 0.25),
        ("import_price[0]", " -2.5e-1 ", -0.25),
        ("loads[0].deadline", "2", 2),
        ("loads[0].deadline", 2.0, 2),
        ("version", "1", 1),
        ("battery.grid_charging", "False", False),
        ("battery.grid_charging", 0, False),
        ("import_limit_kw", None, ABSENT),
        ("battery", None, ABSENT),
        ("loads[1].switching", None, ABSENT),
    ],
)
def test_value_as_a_template_writes_it_keeps_its_meaning(path, typed, meant):
    assert problem_to_json(parse_problem(changed(path, typed))) == problem_to_json(parse_problem(changed(path, meant)))


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("version", 2, "must be 1, not 2"),
        ("version", ABSENT, "is missing"),
        ("slot_minutes", 0, "must be between 1 and 1440, not 0"),
        ("import_price[1]", "0,25", "must be a finite number such as 1.5, not '0,25'"),
        ("import_price[1]", "1,234.5", "must be a finite number such as 1.5, not '1,234.5'"),
        ("import_price[1]", "unavailable", "must be a finite number such as 1.5, not 'unavailable'"),
        ("import_price[1]", None, "must be a finite number such as 1.5, not None"),
        ("import_price[1]", math.nan, "must be a finite number such as 1.5, not nan"),
        ("import_price[1]", "inf", "must be a finite number such as 1.5, not 'inf'"),
        ("import_price[1]", True, "must be a finite number such as 1.5, not True"),
        ("import_price", [], "must have 1 to 2016 slots, not 0"),
        ("import_price", "0.1 0.2", "must be a list, not '0.1 0.2'"),
        ("import_price", [0] * 2017, "is too long: no list may have more than 2016 items, not 2017"),
        ("loads[0].blocked", [True] * 10**6, "is too long: no list may have more than 2016 items, not 1000000"),
        ("base_kw", [0, 25, 0, 30], "has 4 values, but import_price has 3"),
        ("base_kw", None, "must be a list, not None"),
        ("solar_kw[2]", 1e9, "must be between -10000 and 10000, not 1e+09"),
        ("import_limit", 5, "is not a known field; did you mean import_limit_kw?"),
        ("battery", [], "must be an object, not []"),
        ("battery.min_kwh", 3, "must not be above max_kwh"),
        ("battery.charge_efficiency", 95, "must be between 0.01 and 1, not 95"),
        ("battery.grid_charging", "maybe", "must be true or false, not 'maybe'"),
        ("loads", [energy(1, 3, name=f"pump {n}") for n in range(101)], "must have at most 100 items, not 101"),
        ("loads[0].kind", "oven", "must be one of cycle, energy, thermal, building, not 'oven'"),
        ("loads[0].name", 7, "must be text, not 7"),
        ("loads[0].name", "grid", "'grid' is reserved"),
        ("loads[1].name", "washer", "'washer' is already the name of loads[0]"),
        ("loads[0].deadline", 1.5, "must be a whole number, not 1.5"),
        ("loads[0].profile_kw", [], "must have 1 to 2016 values, not 0"),
        ("loads[0].after", "pump", "no cycle is named 'pump'"),
        ("loads[0].after", "washer", "'washer' would have to wait for itself"),
        ("loads[1].min_power_kw", 2, "must be between 0 and 1, not 2"),
        ("loads[1].switching.start_cost", -1, "must be between 0 and 1e+06, not -1"),
        ("loads[2].min_c[1]", 31, "must not be above max_c"),
        ("loads[2].gain_kw", ABSENT, "is missing"),
        ("exclusive[0][1]", "sauna", "no load is named 'sauna'"),
        ("exclusive[0][1]", "pump", "'pump' is in the group twice"),
        ("peak_charges[0].day_starts[1]", 1, "must be later than the one before"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_malformed_field_is_named(path, value, reason):
    with pytest.raises(ProblemError) as error:
        parse_problem(changed(path, value))

    assert (error.value.field, str(error.value)) == (path, f"{path}: {reason}")


@pytest.mark.parametrize("name", ["Wärmepumpe 🔥", " 007 ", "null", 'a"b\\c\n'])
def test_name_stays_the_text_that_it_is(name):
    assert list(planned(home([0.1], energy(1, 1, name=name)))["power_kw"]) == [name]


def test_any_odd_value_gets_a_line_that_names_a_field_or_else_a_plan():
    odd = [ABSENT, None, "", "a\nb", [], [[]], {}, True, -1, 0, 1e-3, 1e-300, 7, 1e4, 1e6, 1e308, 10**400]
    rng, planned_count = random.Random(0), 0
    for path in paths(HOME):
        for value in rng.sample(odd, 4):
            try:
                problem = parse_problem(changed(path, value))
            except ProblemError as error:
                message = str(error)
            else:
                plan, message = plan_to_json(solve(problem)), "plan: fine"
                planned_count += 1
                assert plan["fallback_cause"] is None, (path, value)
                assert "broken_rule" not in json.dumps(plan, allow_nan=False), (path, value)
            assert ": " in message
            assert "\n" not in message

    assert planned_count > 50

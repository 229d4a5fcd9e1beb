"""Peak charges, limits and meters as real tariffs have them."""

import numpy as np
import pytest

from custom_components.lowtide.engine import ProblemError, assess, parse_problem, problem_to_json

from .homes import battery, cycle, energy, home, large_home, planned, thermal, with_features

ELVIA = {"price_per_kw": 0, "top_days": 3, "day_starts": [1, 2], "earliest": 0, "deadline": 3}
ELVIA["steps"] = [{"above_kw": 2, "amount": 80}, {"above_kw": 5, "amount": 136}, {"above_kw": 10, "amount": 132}]
SRP = {"price_per_kw": 9.59, "earliest": 0, "deadline": 3}
SRP["steps"] = [{"above_kw": 3, "price_per_kw": 17.82}, {"above_kw": 10, "price_per_kw": 34.19}]
APS = {"price_per_kw": 13.5, "earliest": 0, "deadline": 3, "weights": [0, 1, 0]}
ELLEVIO = ELVIA | {"price_per_kw": 81.25, "steps": [], "weights": [0.5]}
both_planners = pytest.mark.parametrize("method", ["joint", "paper"])


@pytest.mark.parametrize(
    ("charge", "base_kw", "cost"),
    [
        (ELVIA, [4.9, 4.8, 4.7], 80),
        (ELVIA, [5.6, 4.8, 4.7], 216),
        (ELVIA, [9.9, 9.9, 9.9], 216),
        (ELVIA | {"past_days_kw": [4, 4, 4]}, [5.6, 4.8, 4.7], 136),
        (SRP, [1, 5, 2], 64.41),
        (APS, [11, 4, 11], 54),
        (ELLEVIO, [10, 4, 3], 325),
    ],
)
def test_peak_costs_what_the_bill_says(charge, base_kw, cost):
    assert planned(home([0.1] * 3, base_kw=base_kw, peak_charges=[charge]))["peak_cost"] == pytest.approx(cost)


def test_charge_prices_a_billed_peak():
    assert parse_problem(home([0.1], peak_charges=[SRP])).peak_charges[0].cost_at(5) == pytest.approx(64.41)


@pytest.mark.parametrize(("amount", "power_kw"), [(10, [5, 3]), (0.1, [8, 0])])
def test_step_is_passed_only_where_that_pays(amount, power_kw):
    charge = {"price_per_kw": 0, "earliest": 0, "deadline": 2, "steps": [{"above_kw": 5, "amount": amount}]}

    plan = planned(home([0.1, 0.3], energy(8, 2, power_kw=11, min_power_kw=1), peak_charges=[charge]))

    assert plan["power_kw"]["pump"] == pytest.approx(power_kw)
    assert plan["lower_bound"] == pytest.approx(plan["cost"])


def test_window_that_is_filled_in_other_slots_than_were_allowed_reads_no_higher():
    charge = {"price_per_kw": 1, "earliest": 0, "deadline": 4, "window_slots": 2}
    (meter,) = parse_problem(home([0.1] * 4, peak_charges=[charge])).meters

    assert meter.higher_kw(np.array([6.0, 2, 4, 4]), np.array([0.0, 6, 0, 9])).tolist() == [6, 2, 0, 9]


def test_free_peak_reaches_the_next_step_in_the_slots_that_count():
    charge = ELVIA | {"top_days": 1, "weights": [1, 0.5, 0]}

    free_kw = parse_problem(home([0.1] * 3, peak_charges=[charge])).free_peak_kw(np.array([3.0, 0, 20]))

    assert free_kw.tolist() == [5, 10, np.inf]


@both_planners
def test_charger_waits_for_the_higher_contracted_power(method):
    problem = home([0.1, 0.3, 0.2], energy(6, 3, power_kw=6), import_limit_kw=7, import_limits_kw=[3.45])

    assert planned(problem, method)["power_kw"]["pump"] == [0, 0, 6]


def test_dimmed_charger_gets_the_spare_sun_on_top():
    group = {"loads": ["pump"], "limits_kw": [4.2, 4.2]}
    car = energy(12, 3, power_kw=11, min_power_kw=1)

    plan = planned(home([0.1, 0.1, 0.5], car, base_kw=1, solar_kw=[0, 3, 0], group_limits=[group]))

    assert plan["power_kw"]["pump"] == pytest.approx([4.2, 6.2, 1.6])


@both_planners
@pytest.mark.parametrize(("is_dimmed", "charged_kw"), [(True, 1), (False, 2)])
def test_battery_charges_within_its_group(method, is_dimmed, charged_kw):
    group = {"loads": [], "limits_kw": [1], "battery": is_dimmed}

    plan = planned(home([0.1, 0.5], base_kw=2, battery=battery(), group_limits=[group]), method)

    assert plan["battery_kw"][0] == pytest.approx(charged_kw)


@both_planners
def test_controlled_load_has_its_own_price_and_hours_and_no_sun(method):
    meter = {"loads": ["pump"], "import_price": [0.01, 0.15, 0.2], "supplied": [False]}
    fields = {"base_kw": [0, 5, 5], "solar_kw": [6, 0, 0], "import_limit_kw": 5, "own_meters": [meter]}

    plan = planned(home([0.3] * 3, energy(6, 3, power_kw=6), **fields), method)

    assert (plan["power_kw"]["pump"], plan["grid_kw"], plan["shortfalls"]) == ([0, 6, 0], [-6, 5, 5], [])
    assert (plan["cost"], sum(plan["load_cost"]["pump"])) == pytest.approx((3.9, 0.9))


def test_unplanned_loads_wait_for_their_supply():
    meter = {"loads": ["washer", "pump", "room"], "import_price": [0.1] * 3, "supplied": [False]}
    problem = parse_problem(home([0.3] * 3, cycle([1], 3), energy(1, 3), thermal(initial_c=16), own_meters=[meter]))

    plan = assess(problem, {load.name: load.unplanned_kw(problem) for load in problem.loads})

    assert [kw.tolist() for kw in plan.power_kw.values()] == [[0, 1, 0], [0, 1, 0], [0, 1, 1]]
    assert plan.cost == pytest.approx(0.4)


@both_planners
@pytest.mark.parametrize(
    "features",
    [["peak_charge", "peak_weights"], ["peak_charge", "peak_steps"], ["import_limits"], ["group_limit"], ["own_meter"]],
    ids=lambda features: features[-1],
)
def test_full_home_misses_nothing_on_any_bill(features, method):
    problem = with_features(large_home("full", 1, count=96), [*features, "power_range"], seed=1)

    plan = planned(problem, method)

    assert plan["shortfalls"] == []
    written = problem_to_json(parse_problem(problem))
    assert problem_to_json(parse_problem(written)) == written


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"import_limits_kw": [None, -1]}, "import_limits_kw[1]: must be between 0 and inf, not -1"),
        ({"peak_charges": [APS | {"weights": [-1]}]}, "peak_charges[0].weights[0]: must be between 0 and 100, not -1"),
        ({"peak_charges": [SRP | {"price_per_kw": 20}]}, "peak_charges[0].steps[0].price_per_kw: must not be lower"),
        (
            {"peak_charges": [ELVIA | {"steps": ELVIA["steps"][::-1]}]},
            "peak_charges[0].steps[1].above_kw: must be high",
        ),
        ({"group_limits": [{"loads": ["car"], "limits_kw": []}]}, "group_limits[0].loads[0]: no load is named 'car'"),
        ({"own_meters": [{"loads": [], "import_price": [1]}]}, "own_meters[0].import_price: has 1 values"),
        ({"own_meters": [{"loads": ["pump"], "import_price": [1, 1]}] * 2}, "own_meters[0].loads[0]: 'pump' is also"),
        (
            {"own_meters": [{"loads": ["pump"], "import_price": [1, 1]}], "exclusive": [["pump", "room"]]},
            "own_meters[0].loads[0]: 'pump' depends on 'room', which is on another meter",
        ),
    ],
)
def test_malformed_bill_is_named(fields, message):
    with pytest.raises(ProblemError) as error:
        parse_problem(home([0.1, 0.1], energy(1, 2), thermal(), **fields))

    assert str(error.value).startswith(message)

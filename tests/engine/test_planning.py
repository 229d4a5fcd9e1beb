"""What the joint planner does in homes small enough to work out by hand. Slots are hours."""

import pytest

from custom_components.lowtide.engine import ProblemError, assess, parse_problem

from .homes import battery, cycle, energy, home, planned, thermal


def power(problem, name):
    return planned(problem)["power_kw"][name]


def missed(plan):
    return [(each["load"], each["kind"], pytest.approx(each["amount"], abs=0.01)) for each in plan["shortfalls"]]


def peak_charge(price_per_kw, deadline, **fields):
    return [{"price_per_kw": price_per_kw, "earliest": 0, "deadline": deadline} | fields]


def test_home_with_nothing_to_steer_gets_its_bill():
    plan = planned(home([0.3, 0.2], base_kw=1, solar_kw=[0, 3], export_price=0.1))

    assert (plan["cost"], plan["lower_bound"]) == pytest.approx((0.1, 0.1))


def test_home_with_no_prices_at_all_is_still_served():
    plan = planned(home([0, 0, 0], energy(2, 3), thermal(min_c=[15, 15, 20.5]), battery=battery(final_kwh=1)))

    assert (plan["cost"], plan["shortfalls"]) == (0, [])


@pytest.mark.parametrize("company", [{}, {"battery": battery()}])
@pytest.mark.parametrize("switching", [{}, {"start_cost": 0.01}, {"min_run_slots": 2}])
def test_of_equally_cheap_slots_a_load_takes_the_first(switching, company):
    problem = home([0.4] + [0.1] * 6, energy(3, 7, switching=switching), **company)

    assert power(problem, "pump") == [0, 1, 1, 1, 0, 0, 0]


def test_sun_goes_to_the_load_that_has_no_other_cheap_slot():
    loads = cycle([1], 3), energy(1, 2)

    plan = planned(home([0.5, 0.5, 0.1], *loads, solar_kw=[0, 1, 0]))

    assert plan["power_kw"] == {"washer": [0, 0, 1], "pump": [0, 1, 0]}


def test_dryer_waits_for_the_washer():
    loads = cycle([1], 4), cycle([2], 4, name="dryer", after="washer")

    assert planned(home([0.35, 0.1, 0.2, 0.4], *loads))["power_kw"] == {"washer": [0, 1, 0, 0], "dryer": [0, 0, 2, 0]}


def test_running_cycle_is_not_moved_by_a_cheaper_night():
    assert power(home([0.5, 0.5, 0, 0], cycle([1, 2], 4, started=True)), "washer") == [1, 2, 0, 0]


@pytest.mark.parametrize(("cost_per_hour", "expected"), [(0.04, [0, 0, 1]), (0.06, [1, 0, 0])])
def test_cycle_waits_only_for_a_saving_above_its_cost_of_delay(cost_per_hour, expected):
    assert power(home([0.3, 0.3, 0.2], cycle([1], 3, delay_cost_per_hour=cost_per_hour)), "washer") == expected


@pytest.mark.parametrize(
    ("switching", "expected"),
    [
        ({}, [0, 1, 0, 1, 0]),
        ({"start_cost": 0.05}, [0, 1, 0, 1, 0]),
        ({"start_cost": 0.2}, [0, 1, 1, 0, 0]),
        ({"min_run_slots": 2}, [0, 1, 1, 0, 0]),
        ({"min_rest_slots": 2}, [0, 1, 1, 0, 0]),
        ({"running": True, "locked_slots": 1}, [1, 1, 0, 0, 0]),
        ({"running": False, "locked_slots": 2}, [0, 0, 1, 1, 0]),
        ({"forced": [None, False, None, None, True]}, [0, 0, 0, 1, 1]),
    ],
    ids=str,
)
def test_switching_rules_shape_the_runs(switching, expected):
    assert power(home([0.5, 0.1, 0.25, 0.15, 0.5], energy(2, 5, switching=switching)), "pump") == expected


def test_negative_price_heats_a_tank_to_its_top_but_gives_a_pump_no_more_than_it_needs():
    plan = planned(home([-0.1, -0.3, -0.2], thermal(max_c=22.5), energy(1, 3)))

    assert plan["power_kw"] == {"room": [0, 1, 1], "pump": [0, 1, 0]}


def test_end_of_the_horizon_drains_neither_tank_nor_battery():
    store = battery(initial_kwh=2, final_kwh=2)

    plan = planned(home([0.5, 0.1, 0.6], thermal(gain_kw=-0.3, final_c=20), base_kw=1, battery=store))

    assert plan["power_kw"]["room"] == [0, 1, 0]
    assert plan["battery_kwh"] == pytest.approx([1, 2, 2])


@pytest.mark.parametrize(("dear", "expected"), [(0.14, [0, 0]), (0.15, [2, -1.62])])
def test_battery_cycles_only_when_the_spread_pays_for_losses_and_wear(dear, expected):
    store = battery(charge_efficiency=0.9, discharge_efficiency=0.9, wear_per_kwh=0.02)

    assert planned(home([0.1, dear], base_kw=2, battery=store))["battery_kw"] == pytest.approx(expected)


def test_battery_that_cannot_be_steered_follows_self_consumption():
    store = battery(steerable=False)

    plan = planned(home([0.1, 0.1, 0.9], base_kw=[0, 1, 1], solar_kw=[1, 0, 0], battery=store))

    assert plan["battery_kw"] == pytest.approx([1, -1, 0])


def test_export_above_import_is_earned_only_on_what_really_leaves():
    plan = planned(home([0.1, 0.1], export_price=0.3, battery=battery()))

    assert plan["grid_kw"] == pytest.approx([2, -2])
    assert plan["cost"] == pytest.approx(-0.4)


def test_battery_saves_its_energy_to_carry_a_load_over_the_breaker():
    store = battery(initial_kwh=1, grid_charging=False)

    plan = planned(home([0.9, 0.1], energy(2, 2, earliest=1, power_kw=2), base_kw=1, import_limit_kw=2, battery=store))

    assert (plan["battery_kw"], plan["shortfalls"]) == (pytest.approx([0, -1]), [])


def test_load_takes_the_sun_that_an_export_limit_would_curtail():
    plan = planned(home([0.05, 0.3], energy(1, 2), solar_kw=[0, 4], export_price=[0, 0.2], export_limit_kw=2))

    assert (plan["power_kw"]["pump"], plan["curtailed_kw"]) == ([0, 1], [0, 1])


@pytest.mark.parametrize(("curtail_solar", "expected"), [(True, [3, 0]), (False, [0, 0])])
def test_solar_is_curtailed_while_export_costs_money_if_it_can_be(curtail_solar, expected):
    problem = home([0.2, 0.2], solar_kw=3, export_price=[-0.1, 0.1], curtail_solar=curtail_solar)

    assert planned(problem)["curtailed_kw"] == expected


@pytest.mark.parametrize(("today_kw", "expected"), [(0, [1, 1]), (2, [2, 0])])
def test_loads_spread_out_for_a_peak_charge_unless_the_peak_is_set_already(today_kw, expected):
    charges = peak_charge(5, 2, today_kw=today_kw)

    assert planned(home([0.1, 0.3], energy(1, 2), cycle([1], 2), peak_charges=charges))["grid_kw"] == expected


def test_battery_shaves_a_peak():
    plan = planned(home([0.2] * 3, base_kw=[0, 0, 3], battery=battery(), peak_charges=peak_charge(5, 3)))

    assert (plan["grid_kw"], plan["peak_cost"]) == (pytest.approx([1, 1, 1]), pytest.approx(5))


def test_exclusive_loads_take_turns_and_the_larger_gets_the_cheaper_slot():
    loads = thermal(min_c=[15, 20.5]), energy(2, 2, power_kw=2)

    plan = planned(home([0.1, 0.3], *loads, exclusive=[["room", "pump"]]))

    assert plan["power_kw"] == {"room": [0, 1], "pump": [2, 0]}


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"loads": [thermal(initial_c=10)]}, [("room", "too_cold", 4)]),
        ({"loads": [thermal(initial_c=35, heat_per_kw=-1)]}, [("room", "too_warm", 4)]),
        ({"loads": [energy(5, 2)]}, [("pump", "energy_missing", 3)]),
        ({"loads": [cycle([1, 1], 1)]}, [("washer", "late", 1)]),
        ({"loads": [cycle([1, 1], 3, blocked=[False, True])]}, [("washer", "quiet_hours", 1)]),
        ({"loads": [cycle([3], 3)], "import_limit_kw": 2}, [("washer", "energy_missing", 3)]),
        ({"battery": battery(max_kwh=9, final_kwh=9)}, [("battery", "battery_low", 3)]),
        ({"base_kw": 5, "import_limit_kw": 2}, [("grid", "over_limit", 3)]),
        (
            {"loads": [cycle([1], 3, started=True), energy(0, 3, switching={"forced": [True]})]}
            | {"exclusive": [["washer", "pump"]]},
            [("washer", "overlap", 1), ("pump", "overlap", 1)],
        ),
    ],
    ids=lambda value: value[0][1] if isinstance(value, list) else "",
)
def test_what_cannot_be_met_is_missed_by_the_least_and_named(fields, expected):
    fields = fields.copy()

    assert missed(planned(home([0.9, 0.1, 0.5], *fields.pop("loads", []), **fields))) == expected


def test_schedule_that_a_load_cannot_run_is_judged_broken():
    problem = parse_problem(home([0.1, 0.2], energy(1, 2)))

    assert [shortfall.kind for shortfall in assess(problem, {"pump": [0.5, 0.5]}).shortfalls] == ["broken_rule"]
    with pytest.raises(ProblemError, match=r"power_kw\.pump: must have a finite value for each of the 2 slots"):
        assess(problem, {"pump": [1]})

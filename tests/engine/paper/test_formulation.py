from dataclasses import replace

import numpy as np
import pytest

from custom_components.lowtide.engine.paper.formulation import (
    Household,
    HouseholdSchedule,
    Interruptible,
    RealTime,
    RenewableSystem,
    Run,
    Uninterruptible,
    Violation,
)

from .models import water_heater

TANK = water_heater([10] * 4, initial_c=55.5)
HOUSEHOLD = Household(
    slot_hours=1.0,
    price=np.array([1.0, 2, 3, 4]),
    appliances=(
        Uninterruptible(
            name="washer", profile_kw=np.ones(2), window=range(3), range_kw=(0.5, 2), delay_cost_per_slot=7
        ),
        Interruptible(name="tank", model=TANK, window=range(3), range_kw=(3, 4)),
        RealTime(name="stove", power_kw=np.array([0.0, 0, 0, 2]), range_kw=(1, 3)),
    ),
    renewable=RenewableSystem(generation_kw=np.array([9.0, 0, 0, 0]), capacity_kwh=5, floor_share=0.2, initial_kwh=1),
    max_kw=4.5,
)


def tank_run(*on):
    return Run(4.0 * np.array(on), celsius=TANK.temperatures(on))


def schedule(discharge_kw=(0, 0, 0, 2), **runs):
    usual = {
        "washer": Run(np.array([0.0, 1, 1, 0])),
        "tank": tank_run(1, 0, 0, 0),
        "stove": Run(np.array([0, 0, 0, 2])),
    }
    return HouseholdSchedule(usual | runs, np.array(discharge_kw, float))


def test_schedule_that_obeys_everything_has_no_violations():
    assert HOUSEHOLD.violations(schedule()) == []


def test_objective_is_the_bill_and_the_penalty_for_delay():
    assert HOUSEHOLD.objective(schedule()) == 4 * 1 + 2 + 3 + 7


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        pytest.param({"washer": Run(np.zeros(4))}, (1, "washer"), id="cycle not run"),
        pytest.param({"washer": Run(np.array([0.5, 0, 1, 0]))}, (1, "washer"), id="cycle interrupted"),
        pytest.param({"washer": Run(np.array([0, 0, 1, 1]))}, (1, "washer"), id="cycle outside its window"),
        pytest.param({"washer": Run(np.array([0, 1, 3, 0]))}, (1, "washer"), id="cycle over its power range"),
        pytest.param({"tank": tank_run(0, 0, 0, 1)}, (2, "tank"), id="tank outside its window"),
        pytest.param({"tank": tank_run(0, 0, 0, 0)}, (4, "tank"), id="tank too cold"),
        pytest.param({"tank": Run(np.zeros(4), celsius=np.full(4, 55))}, (4, "tank"), id="tank warm without heating"),
        pytest.param({"stove": Run(np.array([0, 0, 2, 0]))}, (3, "stove"), id="stove moved"),
        pytest.param({"stove": Run(np.array([0, 0, 0, 0.5]))}, (3, "stove"), id="stove under its power range"),
        pytest.param({"tank": tank_run(0, 1, 0, 0)}, (5, None), id="breaker"),
        pytest.param({"discharge_kw": (0, 1, 1, 2.5)}, (6, None), id="battery under its floor"),
    ],
)
def test_each_constraint_names_what_breaks_it(changes, expected):
    assert HOUSEHOLD.violations(schedule(**changes)) == [Violation(*expected)]


def test_battery_keeps_the_breaker_from_tripping():
    assert HOUSEHOLD.violations(schedule((0, 1, 0, 2), tank=tank_run(0, 1, 0, 0))) == []


def test_household_without_a_renewable_system_has_nothing_to_discharge():
    assert replace(HOUSEHOLD, renewable=None).violations(schedule()) == [Violation(6)]

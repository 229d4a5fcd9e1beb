import numpy as np
import pytest

from custom_components.lowtide.engine.paper.formulation import (
    Household,
    Interruptible,
    RealTime,
    RenewableSystem,
    Uninterruptible,
    Violation,
)
from custom_components.lowtide.engine.paper.multiple import schedule_household

from .brute_force import least_cost
from .models import air_conditioner, water_heater


def sun(generation_kw, capacity_kwh=100):
    generation_kw = np.array(generation_kw, float)
    return RenewableSystem(
        generation_kw=generation_kw, capacity_kwh=capacity_kwh, floor_share=0.2, initial_kwh=0.2 * capacity_kwh
    )


@pytest.mark.parametrize("whole_slots", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_algorithm_ma_obeys_the_formulation(seed, whole_slots):
    random = np.random.default_rng(seed)
    tank = water_heater(random.uniform(0, 20, 12), initial_c=55)
    household = Household(
        slot_hours=1.0,
        price=random.uniform(0, 1, 12),
        appliances=(
            Interruptible(name="tank", model=tank, window=range(1, 11), range_kw=(4, 4), whole_slots=whole_slots),
            Interruptible(name="AC", model=air_conditioner(random.uniform(26, 34, 12)), whole_slots=whole_slots),
            Uninterruptible(name="washer", profile_kw=np.array([2.0, 0.5]), window=range(3, 9)),
            RealTime(name="stove", power_kw=random.choice([0.0, 2.0], 12)),
        ),
        renewable=sun(random.uniform(0, 4, 12), capacity_kwh=random.uniform(5, 40)),
    )
    assert household.violations(schedule_household(household)) == []


def test_real_time_appliance_is_served_first_although_a_later_one_needed_the_energy_more():
    price, generated_kwh = np.array([1.0, 10]), [1, 0]
    washer = Uninterruptible(name="washer", profile_kw=np.ones(1), window=range(1, 2))
    stove = RealTime(name="stove", power_kw=np.array([1.0, 0]))
    household = Household(slot_hours=1.0, price=price, appliances=(washer, stove), renewable=sun(generated_kwh))

    assert household.objective(schedule_household(household)) == 10
    assert least_cost([1, 1], price, generated_kwh) == 1


def test_algorithm_ma_as_published_trips_the_breaker_and_ignores_delay():
    washers = tuple(
        Uninterruptible(name=name, profile_kw=np.array([2.0]), window=range(2), delay_cost_per_slot=50) for name in "ab"
    )
    household = Household(slot_hours=1.0, price=np.array([2.0, 1]), appliances=washers, max_kw=3)

    schedule = schedule_household(household)

    assert household.violations(schedule) == [Violation(5)]
    assert household.objective(schedule) == 4 + 100

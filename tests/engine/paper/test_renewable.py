import numpy as np
import pytest

from custom_components.lowtide.engine.paper.renewable import (
    Supply,
    initial_renewable,
    serve_real_time,
    update_renewable,
)

from .brute_force import least_cost


def real_time_cost(demand_kwh, price, generated_kwh, *, initial=0, floor=0, capacity=10**6):
    available_kwh = initial_renewable(np.array(generated_kwh, float), initial, floor, capacity)
    return serve_real_time(np.array(demand_kwh, float), Supply.of(np.array(price, float), available_kwh)).cost


def test_renewable_energy_grows_from_the_floor_until_the_battery_is_full():
    assert initial_renewable(np.array([0.0, 2, 3, 4]), 3, 2, 10).tolist() == [1, 3, 6, 8]


def test_battery_under_its_floor_offers_nothing_until_it_is_above_it():
    assert initial_renewable(np.array([0.0, 1, 3]), 0, 2, 10).tolist() == [0, 0, 2]


def test_reserving_energy_takes_it_from_later_slots_and_caps_earlier_ones():
    assert update_renewable(2, np.array([1.0, 4, 5, 8]), 3.0).tolist() == [1, 2, 2, 5]


def test_an_appliance_leaves_the_same_supply_as_an_update_for_each_of_its_slots():
    supply = Supply.of(np.array([3.0, 1, 4, 2]), np.array([1.0, 4, 5, 8]))
    usage = serve_real_time(np.array([2.0, 0, 3, 1]), supply)
    expected_kwh = supply.available_kwh
    for slot, kwh in enumerate(usage.renewable_kwh):
        expected_kwh = update_renewable(slot, expected_kwh, kwh)
    assert supply.after(usage).available_kwh.tolist() == expected_kwh.tolist() == [0, 1, 1, 3]


@pytest.mark.parametrize("seed", range(40))
def test_real_time_rule_is_optimal_while_the_battery_does_not_fill(seed):
    random = np.random.default_rng(seed)
    case = (random.integers(0, 5, 8), random.uniform(0, 1, 8), random.integers(0, 3, 8))
    assert real_time_cost(*case, initial=3, floor=2) == pytest.approx(least_cost(*case, initial=3, floor=2))


def test_real_time_rule_is_not_optimal_when_early_use_would_free_room_in_the_battery():
    case = ([2, 0, 2], [1, 1, 2], [2, 2, 0])
    assert real_time_cost(*case, capacity=2) == 2
    assert least_cost(*case, capacity=2) == 0


def test_real_time_rule_is_not_optimal_at_a_negative_price():
    case = ([1], [-1], [1])
    assert real_time_cost(*case) == 0
    assert least_cost(*case) == -1


def test_real_time_rule_is_not_optimal_when_export_pays_more_than_import_costs():
    case = ([1, 0], [1, 5], [1, 0])
    assert real_time_cost(*case) == 0
    assert least_cost(*case, export=3) == -2


def test_real_time_rule_promises_a_cost_that_a_battery_with_losses_cannot_reach():
    case = ([0, 2], [1, 1], [2, 0])
    assert real_time_cost(*case) == 0
    assert least_cost(*case, efficiency=0.5) == 1

from itertools import pairwise, product

import numpy as np
import pytest

from custom_components.lowtide.engine.paper.formulation import NoScheduleError
from custom_components.lowtide.engine.paper.pddp import schedule_interruptible
from custom_components.lowtide.engine.paper.renewable import Supply, initial_renewable

from .brute_force import least_cost
from .models import air_conditioner, random_model, water_heater


def cheapest_path(model, price, generated_kwh, steps, **battery):
    """Try every path through the grid, and every use of the battery in whole kWh."""
    grid_c = np.linspace(model.low_c[0], model.high_c[0], steps + 1)
    share = {
        (slot, from_c, to_c): float(model.on_share(slot, from_c, to_c))
        for slot, from_c, to_c in product(range(len(price)), grid_c, grid_c)
    }
    demands_kwh = (
        [share[slot, *pair] * model.power_kw for slot, pair in enumerate(pairwise((model.initial_c, *path_c)))]
        for path_c in product(grid_c, repeat=len(price))
    )
    return min(least_cost(kwh, price, generated_kwh, **battery) for kwh in demands_kwh if max(kwh) < np.inf)


@pytest.mark.parametrize("seed", range(25))
def test_algorithm_2_is_optimal_on_its_grid_while_the_battery_does_not_fill(seed):
    random = np.random.default_rng(seed)
    model, price, generated_kwh = random_model(random, 4), random.uniform(0, 1, 4) ** 3, random.integers(0, 2, 4)
    supply = Supply.of(price, initial_renewable(generated_kwh, 0, 0, 100))

    celsius, usage = schedule_interruptible(model, supply, steps=6, portions=int(generated_kwh.sum()))

    assert usage.cost == pytest.approx(cheapest_path(model, price, generated_kwh, steps=6))
    assert model.allows(usage.demand_kwh / model.power_kw, celsius)
    assert np.all(np.cumsum(usage.renewable_kwh) <= supply.available_kwh + 1e-9)


def test_algorithm_2_is_not_optimal_when_the_battery_fills():
    model, price, generated_kwh = water_heater([30, 30, 30]), np.ones(3), np.array([2, 2, 2])
    supply = Supply.of(price, initial_renewable(generated_kwh, 0, 0, 2))

    _, usage = schedule_interruptible(model, supply, steps=4, portions=2)

    assert usage.cost > 2
    assert cheapest_path(model, price, generated_kwh, steps=4, capacity=2) == 0


def test_tank_is_heated_ahead_of_a_dear_hour():
    celsius, usage = schedule_interruptible(water_heater([0, 40]), Supply.of(np.array([1.0, 10])), steps=200)
    assert celsius[0] > 55
    assert usage.demand_kwh[1] < 0.05


def test_house_is_cooled_ahead_of_a_dear_hour():
    celsius, usage = schedule_interruptible(air_conditioner([30, 32]), Supply.of(np.array([1.0, 10])), steps=200)
    assert celsius[0] < 23.6
    assert usage.demand_kwh[1] < 0.05


def test_tank_that_starts_between_grid_points_ends_no_colder():
    celsius, _ = schedule_interruptible(water_heater([20] * 4, initial_c=57.3), Supply.of(np.ones(4)), steps=20)
    assert celsius[-1] == 58


def test_tank_is_off_outside_its_window():
    model = water_heater([10] * 6, initial_c=55)
    celsius, usage = schedule_interruptible(model, Supply.of(np.array([0.0, 2, 1, 3, 0, 0])), window=range(1, 4))
    assert usage.demand_kwh[[0, 4, 5]].tolist() == [0, 0, 0]
    assert model.allows(usage.demand_kwh / model.power_kw, celsius)
    assert celsius[-1] >= 55


def test_draw_that_the_element_cannot_keep_up_with_has_no_schedule():
    with pytest.raises(NoScheduleError):
        schedule_interruptible(water_heater([300, 300]), Supply.of(np.ones(2)))

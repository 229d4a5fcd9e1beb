import numpy as np
import pytest

from custom_components.lowtide.engine.paper.formulation import NoScheduleError
from custom_components.lowtide.engine.paper.renewable import Supply, initial_renewable
from custom_components.lowtide.engine.paper.uninterruptible import schedule_uninterruptible

from .brute_force import least_cost, placed


@pytest.mark.parametrize("seed", range(40))
def test_algorithm_1_is_optimal_while_the_battery_does_not_fill(seed):
    random = np.random.default_rng(seed)
    price, generated_kwh = random.uniform(0, 1, 10), random.integers(0, 2, 10)
    profile_kwh = random.integers(1, 5, random.integers(1, 5)).astype(float)
    window = range(random.integers(0, 3), random.integers(7, 11))
    supply = Supply.of(price, initial_renewable(generated_kwh, 2, 1, 100))

    usage = schedule_uninterruptible(profile_kwh, window, supply)

    runs = [placed(profile_kwh, start, 10) for start in window if start + len(profile_kwh) <= window.stop]
    assert usage.demand_kwh.tolist() in [run.tolist() for run in runs]
    assert usage.cost == pytest.approx(min(least_cost(run, price, generated_kwh, initial=2, floor=1) for run in runs))


def test_algorithm_1_is_not_optimal_when_the_battery_fills():
    price, generated_kwh, profile_kwh = np.array([1.0, 1, 3, 3]), np.array([0, 0, 2, 2]), np.array([2.0, 2])
    supply = Supply.of(price, initial_renewable(generated_kwh, 0, 0, 2))

    usage = schedule_uninterruptible(profile_kwh, range(4), supply)

    assert (usage.demand_kwh.tolist(), usage.cost) == ([0, 2, 2, 0], 2)
    assert least_cost(placed(profile_kwh, 2, 4), price, generated_kwh, capacity=2) == 0


def test_last_start_in_the_window_is_tried():
    usage = schedule_uninterruptible(np.ones(2), range(4), Supply.of(np.array([4.0, 3, 2, 1, 0])))
    assert usage.demand_kwh.tolist() == [0, 0, 1, 1, 0]


def test_first_of_equal_starts_is_taken():
    usage = schedule_uninterruptible(np.ones(3), range(1, 6), Supply.of(np.array([0.0, 0.1, 0.2, 0.3, 0.1, 0.2])))
    assert usage.demand_kwh.tolist() == [0, 1, 1, 1, 0, 0]


def test_cycle_longer_than_its_window_has_no_schedule():
    with pytest.raises(NoScheduleError, match="longer than its window"):
        schedule_uninterruptible(np.ones(3), range(1, 3), Supply.of(np.ones(5)))

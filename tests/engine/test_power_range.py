"""A load that can run at any power in a range, such as a diverter or a car charger."""

import itertools
import math
import random

import pytest

from . import rules
from .homes import energy, home, planned


def diverter(energy_kwh, deadline, **fields):
    return energy(energy_kwh, deadline, **{"power_kw": 3, "min_power_kw": 0.1} | fields)


def sunny_home(prices, solar_kw, *loads, **fields):
    return home(prices, *loads, slot_minutes=15, base_kw=0.35, solar_kw=solar_kw, **fields)


def least_total(problem):
    """Try each set of slots, and fill it from the cheapest power upwards."""
    (load,) = problem["loads"]
    least, most, best = load["min_power_kw"], load["power_kw"], math.inf
    surplus = [solar - base for solar, base in zip(problem["solar_kw"], problem["base_kw"], strict=True)]
    for power in map(list, itertools.product([0, least], repeat=rules.slots(problem))):
        to_give = rules.needed_kwh(problem, load) / rules.hours(problem) - sum(power)
        offers = [
            (price, slot, up_to)
            for slot, kw in enumerate(power)
            for price, up_to in ((0, min(surplus[slot], most)), (problem["import_price"][slot], most))
            if kw
        ]
        for _, slot, up_to in sorted(offers):
            more = max(min(up_to - power[slot], to_give), 0)
            power[slot], to_give = power[slot] + more, to_give - more
        if abs(to_give) < 1e-9:
            cost = sum(rules.slot_cost(problem, slot, kw - surplus[slot], 0) for slot, kw in enumerate(power))
            best = min(best, cost + rules.penalty(problem, load, power))
    return best


def random_home(seed, count):
    rng = random.Random(seed)
    powers = {"power_kw": rng.choice([3, 11]), "min_power_kw": rng.choice([0.1, 0.7, 1.4, 2.5])}
    switching = {"start_cost": rng.choice([0, 0.02]), "running": rng.random() < 0.3}
    return sunny_home(
        [rng.choice([0.4, 0.4, 0.3]) for _ in range(count)],
        [max(rng.gauss(1.5, 1.5), 0) * (rng.random() < 0.7) for _ in range(count)],
        diverter(rng.uniform(0.2, 3), count, switching=switching, **powers),
    )


def test_running_diverter_takes_no_more_than_the_surplus_when_that_is_enough():
    load = diverter(0.925, 27, switching={"running": True, "start_cost": 0.02})

    plan = planned(sunny_home([0.4] * 27, [2] * 3 + [0] * 24, load))

    assert plan["power_kw"]["pump"] == pytest.approx([1.65, 1.65, 0.4] + [0] * 24)


def test_at_one_price_it_runs_in_the_fewest_slots():
    plan = planned(sunny_home([0.4] * 32, 0, diverter(2, 32, switching={"start_cost": 0.02})))

    assert [kw for kw in plan["power_kw"]["pump"] if kw] == pytest.approx([3, 3, 2])


def test_it_slows_down_to_fit_under_the_breaker():
    load = diverter(4, 4, power_kw=11, min_power_kw=1.4)

    plan = planned(sunny_home([0.1, 0.4, 0.2, 0.3], 0, load, import_limit_kw=6.35))

    assert plan["power_kw"]["pump"] == pytest.approx([6, 0, 6, 4])


def test_it_bridges_a_cloud_at_its_least_power_rather_than_start_again():
    load = diverter(0.85, 3, switching={"running": True, "start_cost": 0.02})

    plan = planned(sunny_home([0.4] * 3, [2, 0, 2], load))

    assert plan["power_kw"]["pump"] == pytest.approx([1.65, 0.1, 1.65])


def test_it_is_close_to_the_best_of_all_powers():
    excesses = []
    for seed in range(80):
        problem = random_home(seed, 7)
        plan = planned(problem)
        excesses.append(plan["cost"] + plan["penalty"] - least_total(problem))

    assert min(excesses) > -1e-6
    assert sum(excess < 1e-6 for excess in excesses) >= 0.9 * len(excesses)
    assert max(excesses) < 0.05


@pytest.mark.parametrize("seed", range(30))
def test_it_gets_just_its_energy(seed):
    problem = random_home(seed, 16)

    given_kwh = sum(planned(problem)["power_kw"]["pump"]) / 4

    assert given_kwh == pytest.approx(rules.needed_kwh(problem, problem["loads"][0]))

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from custom_components.lowtide.engine import Switching
from custom_components.lowtide.engine.paper.formulation import NoScheduleError
from custom_components.lowtide.engine.paper.renewable import Supply, initial_renewable
from custom_components.lowtide.engine.paper.whole_slots import Process, schedule_whole_slots

from .brute_force import least_cost
from .models import air_conditioner, random_model, water_heater


@pytest.mark.parametrize("seed", range(25))
def test_whole_slot_program_is_optimal_on_a_fine_grid_while_the_battery_does_not_fill(seed):
    random = np.random.default_rng(seed)
    model, price, generated_kwh = random_model(random, 8), random.uniform(0, 1, 8), random.integers(0, 3, 8)
    supply = Supply.of(price, initial_renewable(generated_kwh, 0, 0, 100))

    def cost(on):
        on = np.array(on)
        keeps_band = model.allows(on, model.temperatures(on))
        return least_cost(on * model.power_kw, price, generated_kwh) if keeps_band else np.inf

    chosen = schedule_whole_slots(
        Process.of(model), Switching(), model.power_kw, supply, steps=5000, portions=int(generated_kwh.sum())
    )

    assert cost(chosen) == pytest.approx(min(map(cost, product([False, True], repeat=8))))


@pytest.mark.parametrize("model", [water_heater([25] * 48, initial_c=62), air_conditioner([31] * 48, initial_c=22.8)])
def test_coarse_grid_still_keeps_the_band_and_ends_where_it_began(model):
    supply = Supply.of(np.linspace(1, 2, 48))
    on = schedule_whole_slots(Process.of(model), Switching(), model.power_kw, supply, steps=4, portions=0)
    celsius = model.temperatures(on)
    assert model.allows(on, celsius)
    assert model.direction * (celsius[-1] - model.initial_c) >= 0


@pytest.mark.parametrize("seed", range(20))
def test_single_cell_finds_a_way_through_a_band_that_leaves_hardly_any(seed):
    random = np.random.default_rng(seed)
    model = air_conditioner(random.uniform(26, 40, 16))
    known_c = model.temperatures(random.random(16) < 0.5)
    low_c, high_c = known_c - random.uniform(0, 1.3, 16), known_c + random.uniform(0, 1.3, 16)
    model = replace(model, low_c=low_c, high_c=high_c, ends_as_it_began=False)

    on = schedule_whole_slots(Process.of(model), Switching(), 2.0, Supply.of(random.random(16)), steps=1, portions=0)

    assert model.allows(on, model.temperatures(on))


def test_band_narrower_than_one_slot_of_heating_has_no_schedule():
    process = Process.of(water_heater([20] * 4, band_c=(50, 52)))
    with pytest.raises(NoScheduleError, match="through slot 0"):
        schedule_whole_slots(process, Switching(), 4.0, Supply.of(np.ones(4)), steps=40, portions=0)

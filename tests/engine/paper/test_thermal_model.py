import numpy as np
import pytest

from .models import air_conditioner, water_heater

TICKS = 20_000


def switched_share(model, from_c, to_c):
    """The share of running when a fast thermostat holds the cheaper temperature, and runs on when it must."""
    sign, tick_hours = model.direction, model.slot_hours / TICKS
    idle_c, running_c, time_constant = model.idle_c[0], model.running_c[0], model.time_constant_hours[0]
    celsius, ticks_on = from_c, 0
    for tick in range(TICKS):
        if_running_c = running_c + (celsius - running_c) * np.exp((tick - TICKS) * tick_hours / time_constant)
        on = sign * celsius < min(sign * from_c, sign * to_c) or sign * (if_running_c - to_c) <= 0
        celsius += ((running_c if on else idle_c) - celsius) * tick_hours / time_constant
        ticks_on += on
    assert celsius == pytest.approx(to_c, abs=0.01)
    return ticks_on / TICKS


@pytest.mark.parametrize(
    ("model", "from_c", "to_c"),
    [
        pytest.param(water_heater([30]), 55, 55, id="heater holds"),
        pytest.param(water_heater([30]), 55, 60, id="heater holds, then heats"),
        pytest.param(water_heater([30]), 55, 53, id="heater cools, then holds"),
        pytest.param(air_conditioner([32]), 23, 23, id="AC holds"),
        pytest.param(air_conditioner([32]), 23, 22.5, id="AC holds, then cools"),
        pytest.param(air_conditioner([32]), 23, 23.2, id="AC warms, then holds"),
        pytest.param(air_conditioner([12]), 23, 22, id="AC waits while the night cools, then runs"),
    ],
)
def test_transition_takes_what_switching_as_the_paper_says_takes(model, from_c, to_c):
    assert model.on_share(0, from_c, to_c) == pytest.approx(switched_share(model, from_c, to_c), abs=1e-3)


def test_holding_a_tank_replaces_its_loss_and_its_draws():
    needed_kw = 0.003 * (55 - 20) + 30 * 4.186 / 3600 * (55 - 10)
    assert water_heater([30]).on_share(0, 55, 55) * 4.0 == pytest.approx(needed_kw)


@pytest.mark.parametrize(
    "model", [water_heater([30]), water_heater([200]), air_conditioner([32]), air_conditioner([0])]
)
def test_transitions_reach_from_idling_to_running_and_no_further(model):
    from_c = model.high_c[0] - 1
    idle_c, running_c = model.after(0, from_c, on=False), model.after(0, from_c, on=True)
    beyond_k = 0.01 * model.direction
    shares = model.on_share(0, from_c, np.array([idle_c - beyond_k, idle_c, running_c, running_c + beyond_k]))
    assert shares.tolist() == pytest.approx([np.inf, 0, 1, np.inf], abs=1e-9)


def test_holding_is_not_the_cheapest_transition_since_heating_last_takes_less():
    model = water_heater([30])
    on_hours = float(model.on_share(0, 60, 60))
    assert model.after(0, model.after(0, 60, False, 1 - on_hours), True, on_hours) > 60.1

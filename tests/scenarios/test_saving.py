"""The saving sensor sets what was measured beside the same home with no planning."""

import pytest
from homeassistant.components.sensor import SensorStateClass

from ..devices import Button, Relay
from ..house import CHEAP, DEAR, pump, washer

MORNING_TIMER = {"start_after": "09:00:00", "finish_by": "18:00:00"}


def saving(house):
    return float(house.state("sensor.home_saving"))


async def test_moved_run_saves_the_difference_in_price_and_only_once_it_has_run(house):
    house.prices(("13:00", "15:00"))
    await house.add(Relay("switch.pump"))
    await house.start(pump(**MORNING_TIMER))

    await house.wait_until("12:45", step=900)
    assert saving(house) == 0
    await house.wait_until("14:00", step=900)
    await house.stop()
    await house.set_up()
    await house.wait_until("19:00", step=900)

    assert saving(house) == pytest.approx(2 * (DEAR - CHEAP), abs=0.01)
    assert house.hass.states.get("sensor.home_saving").attributes["state_class"] == SensorStateClass.TOTAL


async def test_only_the_energy_that_the_meter_shows_can_save(house):
    house.prices(("13:00", "15:00"))
    relay = await house.add(Relay("switch.pump"))
    house.sense("sensor.pump_power", 0, "W")
    await house.start(pump(**MORNING_TIMER, power_sensor="sensor.pump_power"))

    for until in ("13:00", "15:00", "19:00"):
        await house.wait_until(until, step=900)
        house.sense("sensor.pump_power", 500 * relay.is_on, "W")

    assert saving(house) == pytest.approx(DEAR - CHEAP, abs=0.01)


async def test_run_that_is_put_off_into_dearer_hours_is_a_loss(house):
    house.prices(("09:00", "11:00"))
    await house.add(Relay("switch.pump"))
    await house.start(pump(**MORNING_TIMER))

    await house.call("switch.turn_off", "switch.pump_run")
    await house.wait_until("19:00", step=900)

    assert saving(house) == pytest.approx(2 * (CHEAP - DEAR), abs=0.01)


@pytest.mark.parametrize(("is_cancelled", "saved"), [(False, DEAR - CHEAP), (True, 0)])
async def test_cycle_is_compared_with_a_start_when_it_was_asked_for(house, is_cancelled, saved):
    house.prices(("13:00", "15:00"))
    await house.add(Button("button.start"))
    await house.start(washer())
    await house.press("button.washer_schedule_cycle")

    await house.wait_until("12:00", step=900)
    if is_cancelled:
        await house.press("button.washer_cancel_cycle")
    await house.wait_until("16:00", step=900)

    assert saving(house) == pytest.approx(saved, abs=0.01)


async def test_plan_that_is_only_shown_saves_nothing(house):
    house.prices(("13:00", "15:00"))
    await house.add(Relay("switch.pump"))
    await house.start(pump(**MORNING_TIMER, control=False), pump("Unseen", device=None, **MORNING_TIMER))

    await house.wait_until("19:00", step=900)

    assert saving(house) == 0


@pytest.mark.parametrize("charges_kw", [0, 2])
async def test_battery_is_compared_with_self_consumption_and_its_charge_counts_at_the_mean_price(house, charges_kw):
    house.prices(("09:00", "10:00"))
    battery = {"level": ["sensor.charge"], "capacity_kwh": 10, "min_percent": 10, "efficiency_percent": 100}
    meters = {"grid_power": ["sensor.grid"], "battery_power": ["sensor.battery"], "battery_sign": "charging"}
    house.sense("sensor.grid", 1 + charges_kw, "kW")
    house.sense("sensor.battery", charges_kw, "kW")
    house.sense("sensor.charge", 10, "%")
    await house.start(battery=battery, meters=meters)

    for quarter in range(1, 5):
        await house.wait(minutes=15, step=900)
        house.sense("sensor.charge", 10 + 2.5 * charges_kw * quarter, "%")
    await house.settle()

    assert saving(house) == pytest.approx(charges_kw * (DEAR - CHEAP), abs=0.01)


async def test_hours_that_a_person_adds_save_nothing(house):
    house.prices(("11:00", "15:00"))
    await house.add(Relay("switch.pump"))
    await house.start(pump(**MORNING_TIMER | {"hours_per_day": 0.5, "finish_by": "15:00:00"}))
    await house.wait_until("11:00", step=900)

    await house.call("switch.turn_on", "switch.pump_run")
    await house.wait_until("13:00", step=900)

    assert saving(house) == pytest.approx(0.5 * (DEAR - CHEAP), abs=0.01)


async def test_glitch_of_a_loads_meter_saves_nothing(house):
    house.prices(("13:00", "15:00"))
    await house.add(Relay("switch.pump"))
    house.sense("sensor.pump_power", 0, "W")
    await house.start(pump(**MORNING_TIMER, power_sensor="sensor.pump_power"))
    await house.wait_until("13:00", step=900)

    for watts, minutes in ((4294967, 1), (1000, 59)):
        house.sense("sensor.pump_power", watts, "W")
        await house.wait(minutes=minutes, step=900)

    assert saving(house) == pytest.approx(DEAR - CHEAP, abs=0.01)


async def test_battery_neither_saves_nor_loses_while_control_is_off(house):
    house.prices(("09:00", "10:00"))
    house.sense("sensor.grid", 1, "kW")
    house.sense("sensor.battery", 0, "kW")
    house.sense("sensor.charge", 50, "%")
    meters = {"grid_power": ["sensor.grid"], "battery_power": ["sensor.battery"], "battery_sign": "charging"}
    await house.start(battery={"level": ["sensor.charge"], "capacity_kwh": 10}, meters=meters)

    await house.call("switch.turn_off", "switch.home_automatic_control")
    await house.wait_until("10:00", step=900)

    assert saving(house) == 0


async def test_sun_beyond_the_export_limit_would_have_earned_nothing(house):
    house.prices(("10:00", "11:00", 0.39), usual=0.4)
    relay = await house.add(Relay("switch.pump"))
    house.sense("sensor.grid", 0, "kW")
    home = {"export": {"mode": "spot"}, "curtailment": {"export_limit_kw": 3}}
    await house.start(pump(**MORNING_TIMER, hours_per_day=1), meters={"grid_power": ["sensor.grid"]}, **home)
    await house.wait_until("10:00", step=900)
    assert relay.is_on

    await house.call("switch.turn_on", "switch.pump_run")
    house.sense("sensor.grid", -3, "kW")
    house.physics.append(lambda _: house.sense("sensor.grid", -3, "kW"))
    await house.wait_until("11:00", step=900)

    assert saving(house) == pytest.approx(0.4, abs=0.01)

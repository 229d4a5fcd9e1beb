"""A price on the month's highest power is planned for, and defended live."""

from datetime import timedelta
from unittest.mock import patch

import numpy as np
import pytest
from homeassistant.util import dt as dt_util

from custom_components.lowtide.forecast.profile import History
from custom_components.lowtide.forecast.slots import Slots

from ..devices import Relay
from ..house import at, pump

METERS = {"grid_power": ["sensor.grid"]}


class Meter:
    """The grid meter of a home with some 2 kW pumps."""

    def __init__(self, house, *relays):
        self.house, self.relays, self.other_kw, self.kw, self.kwh_by_hour = house, relays, 0.5, 0.5, {}
        house.physics.append(self.move)
        self.move(0)

    def move(self, hours):
        hour = (dt_util.utcnow() - timedelta(seconds=1)).replace(minute=0, second=0, microsecond=0)
        self.kw = self.other_kw + sum(2 * relay.is_on for relay in self.relays)
        self.kwh_by_hour[hour] = self.kwh_by_hour.get(hour, 0) + self.kw * hours
        self.house.hass.states.async_set("sensor.grid", str(self.kw), {"unit_of_measurement": "kW"}, force_update=True)


def short_pump(name="Pump", **data):
    return pump(name, device=f"switch.{name.lower()}", power_kw=2, **{"hours_per_day": 1} | data)


@pytest.mark.parametrize(("peak_so_far_kw", "together"), [(1, False), (6, True)])
async def test_loads_take_turns_unless_the_month_has_had_a_higher_peak(house, peak_so_far_kw, together):
    house.prices(("12:00", "13:00"), ("13:00", "14:00", 0.1))
    meter = Meter(house, await house.add(Relay("switch.a")), await house.add(Relay("switch.b")))
    meter.other_kw = peak_so_far_kw
    meter.move(0)
    peak = {"price_per_kw": 4, "window_minutes": "15", "minimum_kw": 2.5}
    await house.start(short_pump("A"), short_pump("B"), meters=METERS, peak=peak)
    await house.wait_until("09:15")
    meter.other_kw = 0.5
    await house.wait_until("09:45")

    await house.kill()
    await house.boot()
    await house.press("button.home_replan")

    assert float(house.state("sensor.home_peak_so_far")) == pytest.approx(peak_so_far_kw)
    a_kw, b_kw = [(await house.lane(name))["power_kw"][:50] for name in "AB"]
    assert any(a and b for a, b in zip(a_kw, b_kw, strict=True)) is together


async def test_load_is_paused_for_the_oven_and_the_hours_mean_stays_under_the_peak(house):
    house.prices(("09:00", "10:00"), ("10:00", "12:00", 0.1))
    relay = await house.add(Relay("switch.pump"))
    meter = Meter(house, relay)
    await house.start(short_pump(min_run_minutes=0), meters=METERS, peak={"price_per_kw": 4, "minimum_kw": 3})
    await house.wait_until("09:46", step=60)
    assert relay.is_on

    meter.other_kw = 4
    await house.wait_until("09:47", step=15)
    assert (relay.is_on, house.state("sensor.pump_reason")) == (False, "peak_limit")
    await house.wait_until("10:00", step=30)
    meter.other_kw = 0.5
    await house.wait_until("12:00")

    assert max(meter.kwh_by_hour.values()) <= 3
    assert (house.state("sensor.pump_reason"), len(relay.writes)) == ("done", 4)


async def test_what_a_person_has_switched_on_is_not_paused_for_a_peak(house):
    house.prices(("20:00", "22:00"))
    relay = await house.add(Relay("switch.pump"))
    Meter(house, relay)
    await house.start(short_pump(), meters=METERS, peak={"price_per_kw": 4, "window_minutes": "15", "minimum_kw": 1})

    await house.call("switch.turn_on", "switch.pump_run")
    await house.wait_until("09:20", step=60)

    assert relay.writes == [True]


async def test_mean_of_the_highest_days_is_shown_and_begins_anew_with_the_billing_month(house):
    house.prices()
    meter = Meter(house)
    await house.start(meters=METERS, peak={"price_per_kw": 4, "top_days": 2, "billing_day": 5})

    for day, kw in enumerate((5, 2, 3)):
        house.begin(f"+{day} 11:55")
        meter.other_kw = kw
        meter.move(0)
        await house.wait_until(f"+{day} 13:00", step=900)
    assert float(house.state("sensor.home_peak_so_far")) == pytest.approx(4)

    house.freezer.move_to(at("+3 00:00"))
    await house.wait(minutes=1)
    assert float(house.state("sensor.home_peak_so_far")) < 0.1


@pytest.mark.parametrize(("kw", "minutes", "peak_kw"), [(65535, 1, 0.5), (8, 60, 1.5)], ids=["glitch", "frozen"])
async def test_faulty_meter_sets_no_peak_for_the_month(house, kw, minutes, peak_kw):
    house.prices()
    meter = Meter(house)
    await house.start(meters=METERS, peak={"price_per_kw": 4})

    house.physics.clear()
    house.sense("sensor.grid", kw, "kW")
    await house.wait(minutes=minutes)
    house.physics.append(meter.move)
    await house.wait_until("10:05")

    assert float(house.state("sensor.home_peak_so_far")) == pytest.approx(peak_kw, abs=0.1)


async def test_paused_load_is_not_started_for_the_last_moments_of_its_slot(house):
    house.prices(("09:00", "09:15"), ("12:00", "13:00", 0.1))
    relay = await house.add(Relay("switch.pump"))
    meter = Meter(house, relay)
    peak = {"price_per_kw": 4, "window_minutes": "15", "minimum_kw": 3}
    await house.start(short_pump(), meters=METERS, peak=peak)

    await house.wait_until("09:11", step=60)
    with patch("custom_components.lowtide.runtime.planner.Planner.poll"):
        meter.other_kw = 3.6
        await house.wait_until("09:14", step=20)
        meter.other_kw = 0.5
        await house.wait_until("09:16", step=10)

    assert relay.writes == [True, False]


@pytest.mark.parametrize(("kw", "minutes"), [(2147, 1), (8, 60)], ids=["glitch", "frozen"])
async def test_faulty_meter_sets_no_peak_through_the_statistics_either(house, kw, minutes):
    house.prices()
    meter = Meter(house)
    await house.start(meters=METERS, peak={"price_per_kw": 4})
    house.physics.clear()
    house.sense("sensor.grid", kw, "kW")
    await house.wait(minutes=minutes, step=900)
    house.physics.append(meter.move)
    meter.move(0)
    await house.wait_until("10:00", step=900)
    await house.stop()

    # An older glitch, a real peak from before Lowtide, and the faulty hour.
    means = History(Slots(at("07:00"), 3, timedelta(hours=1)), np.array([70000, 3, kw * minutes / 60]))
    with patch("custom_components.lowtide.sources.home.grid_history", return_value=means):
        await house.set_up()

    assert float(house.state("sensor.home_peak_so_far")) == 3


async def test_clock_that_is_set_back_does_not_put_off_a_pause(house):
    house.prices(("09:00", "10:00"))
    relay = await house.add(Relay("switch.pump"))
    meter = Meter(house, relay)
    await house.start(short_pump(), meters=METERS, peak={"price_per_kw": 4, "window_minutes": "15", "minimum_kw": 3})
    await house.wait_until("09:10")

    with patch("custom_components.lowtide.runtime.planner.Planner.poll"):
        meter.other_kw = 6
        await house.wait(seconds=10)
        house.begin("09:01")
        meter.move(0)
        await house.wait(seconds=40, step=10)

    assert relay.writes == [True, False]

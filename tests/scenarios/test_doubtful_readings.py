"""Meters that freeze, drop out or rest at zero."""

from datetime import timedelta

import pytest
from homeassistant.util import dt as dt_util

from ..devices import Relay
from ..house import at, pump

BATTERY = {"level": ["sensor.charge"], "capacity_kwh": 10, "charge_kw": 4, "min_percent": 10}
SUNNY = {
    "solar": {"entities": ["sensor.forecast"]},
    "meters": {"grid_power": ["sensor.grid"], "solar_power": ["sensor.solar"]},
}


def forecast(house, kw, first_hour, last_hour):
    rows = [
        {"period_start": at("00:00") + timedelta(hours=hour), "pv_estimate": kw * (first_hour <= hour % 24 < last_hour)}
        for hour in range(96)
    ]
    house.hass.states.async_set("sensor.forecast", "1", {"unit_of_measurement": "kWh", "detailedForecast": rows})


def jitter():
    return dt_util.utcnow().minute


@pytest.mark.parametrize(("gives_w", "repairs"), [(400, []), (4000, ["meter_silent"])], ids=["covers", "at its limit"])
async def test_meter_may_rest_at_zero_while_the_battery_covers_the_house(house, gives_w, repairs):
    house.prices(usual=0.3)
    house.sense("sensor.import", 0, "W")
    house.sense("sensor.export", 0, "W")
    house.sense("sensor.charge", 80, "%")
    house.physics.append(lambda _: house.sense("sensor.battery", -gives_w - jitter(), "W"))
    meters = {"grid_power": ["sensor.import"], "grid_export_power": ["sensor.export"]}
    meters |= {"battery_power": ["sensor.battery"], "battery_sign": "charging"}
    await house.start(battery=BATTERY, meters=meters, fuse={"import_limit_kw": 9})

    await house.wait(minutes=30, step=300)

    assert house.repairs == repairs


async def test_frozen_phase_is_silent_although_the_grid_power_reports(house):
    house.prices(usual=0.3)
    live = ["sensor.l1", "sensor.l2", "sensor.l3"]

    def meter(_):
        house.sense("sensor.grid", 2700 + jitter(), "W")
        for phase in live:
            house.sense(phase, 4, "A")

    meter(0)
    house.physics.append(meter)
    fuse = {"fuse_amps": 25, "phases": "3", "phase_currents": list(live)}
    await house.start(meters={"grid_power": ["sensor.grid"]}, fuse=fuse)
    await house.wait(minutes=25, step=300)
    assert house.repairs == []

    live.pop()
    await house.wait(minutes=25, step=300)
    assert house.repairs == ["meter_silent"]
    house.sense("sensor.l3", 5, "A")
    await house.settle()
    assert house.repairs == []


async def test_level_that_drops_to_zero_for_a_minute_buys_nothing(house):
    house.begin("17:58")
    house.prices(("18:00", "19:00", 0.3), ("19:00", "23:00", 0.6), ("23:00", "+1 23:00", 0.1))
    modes = []
    house.hass.services.async_register("test", "inverter", lambda call: modes.append(call.data["mode"]))
    action = [{"action": "test.inverter", "data": {"mode": "{{ mode }}"}}]
    options = {"battery_actions": dict.fromkeys(("self_consumption", "hold", "charge"), action)}
    house.sense("sensor.charge", 80, "%")
    await house.start(battery=BATTERY, options=options)
    await house.wait_until("18:44", step=900)

    house.sense("sensor.charge", 0, "%")
    await house.wait(minutes=2)
    house.sense("sensor.charge", 78, "%")
    await house.wait(minutes=2)

    assert "charge" not in modes


async def test_solar_sensor_that_froze_before_dusk_starts_nothing_and_is_reported(house):
    house.begin("15:00")
    house.prices(("+1 02:00", "+1 04:00", 0.2))
    forecast(house, 4, 9, 16)
    house.sense("sensor.solar", 3712, "W")
    relay = await house.add(Relay("switch.pump"))
    night = pump(start_after="17:00:00", finish_by="07:00:00")
    await house.start(night, solar=SUNNY["solar"], meters={"solar_power": ["sensor.solar"]})

    await house.wait_until("17:30", step=600)
    assert (relay.writes, house.repairs) == ([], ["solar_frozen"])
    house.sense("sensor.solar", 0, "W")
    await house.settle()
    assert house.repairs == []


async def test_sun_that_the_inverter_curtails_by_itself_is_used(house):
    house.begin("13:10")
    house.prices(("22:00", "+1 00:00", 0.2))
    forecast(house, 4, 9, 14)
    relay = await house.add(Relay("switch.pump"))

    def inverter(_):
        house.sense("sensor.solar", 400 + jitter() + 2000 * relay.is_on, "W")
        house.sense("sensor.grid", jitter() % 7, "W")

    inverter(0)
    house.physics.append(inverter)
    await house.start(pump(power_kw=2, hours_per_day=0.5), **SUNNY)

    await house.wait_until("14:05", step=120)

    (on, _), (off, _) = relay.history
    assert at("13:20") <= on < off <= at("14:00")

"""An export limit, and no export while that costs money."""

from datetime import timedelta

import pytest

from ..devices import Dial, Relay
from ..house import at, pump

SUNNY = {"solar": {"entities": ["sensor.forecast"]}, "export": {"mode": "spot"}}


def forecast(house, kw_by_hour):
    rows = [
        {"period_start": at("00:00") + timedelta(hours=hour), "pv_estimate": kw_by_hour.get(hour, 0)}
        for hour in range(72)
    ]
    house.hass.states.async_set("sensor.forecast", "1", {"unit_of_measurement": "kWh", "detailedForecast": rows})


async def test_load_runs_on_the_sun_that_the_export_limit_would_waste(house):
    house.prices(("22:00", "+1 00:00"))
    forecast(house, {10: 3, 11: 3, 12: 6, 13: 6})

    await house.start(pump(device=None), **SUNNY, curtailment={"export_limit_kw": 3})

    assert (await house.runs("Pump"))[0] == (at("12:00"), at("14:00"))
    assert min((await house.plan())["grid_kw"]) == -3
    assert house.hass.states.get("binary_sensor.home_curtail_solar") is None


@pytest.mark.parametrize("kind", ["switch", "number"])
async def test_export_is_stopped_while_the_sun_shines_at_a_negative_price(house, kind):
    house.prices(("09:30", "11:00", -0.05))
    forecast(house, {10: 3, 11: 3})
    limit = Dial("number.export", native_value=5000, native_max_value=8000, native_unit_of_measurement="W")
    inverter = await house.add(limit if kind == "number" else Relay("switch.export"))
    await house.start(**SUNNY, curtailment={"curtail": True, "device": inverter.entity_id})

    await house.wait_until("10:30")
    assert house.state("binary_sensor.home_curtail_solar") == "on"
    assert house.state("sensor.home_planned_grid_power") == "0.0"
    await house.wait_until("12:00")

    assert house.state("binary_sensor.home_curtail_solar") == "off"
    stopped, normal = (0, 5000) if kind == "number" else (True, False)
    assert inverter.history == [(at("10:00"), stopped), (at("11:00"), normal)]


async def test_export_limit_is_put_back_after_a_kill_and_when_lowtide_stops(house):
    house.prices(("09:00", "11:00", -0.05))
    forecast(house, {9: 3, 10: 3})
    limit = await house.add(Dial("number.export", native_value=5, native_unit_of_measurement="kW"))
    await house.start(**SUNNY, curtailment={"curtail": True, "device": "number.export"})

    await house.kill()
    await house.boot()
    await house.stop()

    assert limit.writes == [0, 5]


async def test_curtailed_panels_are_not_taken_for_clouds(house):
    house.prices(("09:00", "11:00", -0.05))
    forecast(house, {9: 4, 10: 4})
    house.sense("sensor.solar", 0.4, "kW")
    await house.start(**SUNNY, meters={"solar_power": ["sensor.solar"]}, curtailment={"curtail": True})

    await house.wait_until("09:30")

    assert (await house.plan())["solar_kw"][0] == 4


async def test_inverter_that_ignores_the_command_raises_a_repair(house):
    house.prices(("09:00", "10:00", -0.05))
    forecast(house, {9: 3})
    switch = await house.add(Relay("switch.export"))
    switch.ignores = True
    await house.start(**SUNNY, curtailment={"curtail": True, "device": "switch.export"})

    await house.wait(minutes=5)
    assert house.repairs == ["curtailment"]
    await house.wait_until("10:15")
    assert house.repairs == []


async def test_inverter_that_stays_curtailed_raises_a_repair(house):
    house.prices(("09:00", "09:15", -0.05))
    forecast(house, {9: 3})
    switch = await house.add(Relay("switch.export"))
    await house.start(**SUNNY, curtailment={"curtail": True, "device": "switch.export"})

    switch.ignores = True
    await house.wait_until("09:25", step=60)
    assert house.repairs == ["hand_back"]
    switch.ignores = False
    await house.wait_until("09:45")

    assert (switch.is_on, house.repairs) == (False, [])


async def test_inverter_that_stops_altogether_is_not_switched_back_and_forth(house):
    house.prices(("09:00", "11:00", -0.05))
    forecast(house, {9: 4, 10: 4})
    stop = await house.add(Relay("switch.export"))

    def report(_):
        house.sense("sensor.solar", 0 if stop.is_on else 4, "kW")
        house.sense("sensor.grid", 0.5 if stop.is_on else -3.5, "kW")

    report(0)
    house.physics.append(report)
    meters = {"solar_power": ["sensor.solar"], "grid_power": ["sensor.grid"]}
    await house.start(**SUNNY, meters=meters, curtailment={"curtail": True, "device": "switch.export"})

    await house.wait_until("10:00", step=120)

    assert stop.writes == [True]

"""A battery's commands are confirmed, renewed and undone, and it keeps a reserve and stays out of a car's charge."""

from datetime import timedelta

import pytest
from homeassistant.exceptions import ServiceValidationError

from ..garage import Garage, car
from ..house import at
from ..integrations.core import repair_words
from ..inverter import BATTERY, FOUND, METERS, Inverter, steered
from .test_export import forecast


@pytest.fixture
async def inverter(house):
    """Nearly empty, at the start of two cheap hours."""
    house.prices(("09:00", "11:00"), usual=0.5)
    return await Inverter.build(house, 15)


async def test_charge_that_the_inverter_drops_is_noticed_by_its_power_and_sent_again(house, inverter):
    inverter.lapses_after = timedelta(minutes=20)
    await house.start(**steered())

    await house.wait_until("09:30", step=120)

    assert [when for when, _ in inverter.mode.history] == [at("09:00"), at("09:26")]
    assert (inverter.kw, house.repairs) == (4, [])


async def test_command_that_is_known_to_expire_is_renewed_in_time(house, inverter):
    inverter.lapses_after = timedelta(minutes=15)
    await house.start(**steered(lease_minutes=15))

    await house.wait_until("09:30")

    assert (inverter.mode.writes, inverter.watts.writes, inverter.given_kwh) == (["Fill"] * 4, [4000], 0)


async def test_mode_that_has_no_effect_is_given_up_named_and_undone(house, inverter):
    inverter.obeys.remove("Fill")
    await house.start(**steered())

    await house.wait_until("09:22", step=120)

    assert (inverter.mode.writes[:3], inverter.mode.writes.count("Fill")) == (["Fill"] * 3, 3)
    assert (inverter.watts.native_value, house.state("sensor.home_status")) == (FOUND[1], "battery_fault")
    assert repair_words(house) == {"battery_ignores": "charge: -0.6 kW"}


async def test_action_with_an_option_that_is_gone_shows_its_mode_and_its_error(house, inverter):
    options = {"self_consumption": "Auto", "hold": "Idle", "charge": "Force charge"}
    choose = {"action": "select.select_option", "target": {"entity_id": "select.mode"}}
    actions = {mode: [choose | {"data": {"option": option}}] for mode, option in options.items()}
    await house.start(options={"battery_actions": actions}, battery=BATTERY, meters=METERS)

    await house.wait(minutes=7)

    (fault,), status = (await house.plan())["battery_faults"], house.hass.states.get("sensor.home_status")
    assert (fault["mode"], "Force charge" in fault["error"]) == ("charge", True)
    assert (status.state, status.attributes["battery_faults"]) == ("battery_fault", [fault])
    assert repair_words(house) == {"battery_action": f"charge: {fault['error']}"}


@pytest.mark.parametrize("end", ["stop", "switch off", "power cut", "steering removed"])
async def test_all_that_a_mode_changed_is_restored(house, inverter, end):
    await house.start(**steered())
    assert inverter.settings == ("Fill", 4000)

    if end == "stop":
        await house.stop()
    elif end == "switch off":
        await house.call("switch.turn_off", "switch.home_automatic_control")
    elif end == "power cut":
        await house.kill()
        house.begin("12:00")
        house.prices(usual=0.5)
        inverter.percent = 100
        inverter.move(0)
        await house.boot()
    else:
        house.hass.config_entries.async_update_entry(house.entry, data=house.entry.data | {"battery_steering": {}})
        await house.settle()

    assert inverter.settings == FOUND


async def test_charge_goes_on_after_a_boot_with_prices_after_a_minute_and_the_battery_after_five(house, inverter):
    await house.start(**steered())
    await house.kill()
    # A real restart forgets what a reload keeps in memory.
    house.hass.data.pop("lowtide_price_feeds", None)
    inverter.reports = False
    for name in ("price", "charge", "battery", "grid"):
        house.sense(f"sensor.{name}", "unavailable")

    await house.boot()
    await house.wait(minutes=1, step=30)
    house.prices(("09:00", "11:00"), usual=0.5)
    await house.wait(minutes=4, step=30)
    inverter.reports = True
    await house.wait(minutes=4)

    assert (set(inverter.mode.writes), house.state("sensor.home_status"), house.repairs) == ({"Fill"}, "ok", [])


async def test_several_batteries_count_by_their_capacities(house):
    house.prices()
    house.sense("sensor.large", 90, "%")
    house.sense("sensor.small", 10, "%")
    house.sense("sensor.house", 0, "W")
    batteries = {"level": ["sensor.large", "sensor.small"], "capacities_kwh": [10, 2], "capacity_kwh": 12}

    await house.start(battery=batteries, meters={"house_power": ["sensor.house"]})

    assert (await house.plan())["battery"]["percent"][0] == 76.7


@pytest.mark.parametrize("percent", [30, 100])
async def test_no_more_leaves_a_hybrid_inverter_than_its_limit(house, percent):
    house.prices(usual=0.3)
    forecast(house, {10: 6.4})
    await Inverter.build(house, percent)
    home = steered("hold", "discharge") | {"battery": BATTERY | {"inverter_kw": 5}}

    await house.start(**home, solar={"entities": ["sensor.forecast"]}, export={"mode": "spot"})

    plan = await house.plan()
    noon = zip(plan["base_kw"][4:8], plan["grid_kw"][4:8], strict=True)
    assert plan["solar_kw"][4:8] == [6.4] * 4
    assert all(base_kw - grid_kw <= 5.001 for base_kw, grid_kw in noon)
    assert percent == 100 or min(plan["battery"]["power_kw"][4:8]) >= 1.399


async def test_reserve_is_charged_at_once_kept_across_a_restart_and_ends_by_itself(house):
    house.prices(("10:30", "12:00", 0.42), usual=0.4)
    inverter = await Inverter.build(house, 62)
    await house.start(**steered())

    await house.call("lowtide.hold_battery_reserve", percent=80, until="10:30")
    await house.wait_until("09:30")
    assert inverter.percent >= 79.5
    await house.kill()
    await house.boot()
    await house.wait_until("10:25", step=900)
    assert (inverter.percent >= 79.5, house.state("sensor.home_battery_reserve")) == (True, "80.0")
    await house.wait_until("10:35")

    assert (inverter.settings, house.state("sensor.home_battery_reserve")) == (FOUND, "0")


async def test_reserve_for_later_is_charged_when_cheap_and_can_be_released(house):
    house.prices(("13:00", "16:00", 0.37), usual=0.4)
    await Inverter.build(house, 30)
    await house.start(**steered())

    await house.call("lowtide.hold_battery_reserve", percent=90, ready_by="18:00", until="06:00")
    planned = (await house.plan())["battery"]
    assert {slot for slot, kw in enumerate(planned["power_kw"][:84]) if kw > 0} <= set(range(16, 28))
    assert min(planned["percent"][35:84]) >= 90
    await house.call("lowtide.release_battery_reserve")

    assert min((await house.plan())["battery"]["percent"][35:84]) < 50


@pytest.mark.parametrize(
    ("home", "until", "key"),
    [
        ({}, "18:00", "battery_not_steered"),
        ({"battery": BATTERY}, "18:00", "battery_not_steered"),
        (steered(), "2026-11-01 18:00", "reserve_ends_too_early"),
    ],
)
async def test_reserve_that_cant_be_held_is_refused(house, inverter, home, until, key):
    await house.start(**home)

    with pytest.raises(ServiceValidationError) as refusal:
        await house.call("lowtide.hold_battery_reserve", percent=80, until=until)

    assert refusal.value.translation_key == key


@pytest.mark.parametrize(
    ("load", "mode"),
    [(car(), "no_discharge"), (car(control=False, departure_monday="20:00:00"), "hold"), (None, "hold")],
    ids=["planned", "only shown", "unknown to lowtide"],
)
async def test_battery_stays_out_of_a_cars_charge(house, load, mode):
    """Its charge is worth more at the dear hours to come."""
    later = ("14:00", "18:00", 0.07) if load and mode == "hold" else ("09:30", "10:30", 0.09)
    house.prices(("09:00", "09:30", 0.08), later, usual=0.4)
    garage, inverter = await Garage.build(house), await Inverter.build(house, 90)
    inverter.use_kw = lambda: 0.6 + garage.kw
    await house.start(*filter(None, [load]), **steered(mode))
    await house.wait(minutes=1)

    garage.plug_in(60)
    await house.wait_until("10:30", step=180)

    assert garage.kwh > 12
    assert inverter.given_kwh < 0.5
    assert len(inverter.mode.writes) <= 3


async def test_battery_feeds_a_car_where_the_plan_gains_from_it(house):
    house.prices(("11:00", "15:00"), usual=0.5)
    garage, inverter = await Garage.build(house), await Inverter.build(house, 90)
    inverter.use_kw = lambda: 0.6 + garage.kw
    garage.plug_in(60)
    await house.start(car(departure_monday="10:30:00"), **steered())

    await house.wait_until("10:30")

    assert inverter.given_kwh > 4


async def test_battery_that_a_car_leaves_no_room_to_charge_does_not_feed_it_instead(house, inverter, monkeypatch):
    """The plan has room for both, and has yet to learn of the rest of the home."""
    monkeypatch.setattr("custom_components.lowtide.control.planning.nowcast.Nowcast.observe", lambda *_, **__: None)
    house.prices(("09:00", "09:30"), usual=0.5)
    garage = await Garage.build(house)
    inverter.use_kw, inverter.percent = lambda: 4.5 + garage.kw, 40
    await house.start(car(control=False), **steered(), fuse={"import_limit_kw": 16})
    assert inverter.settings[0] == "Fill"

    garage.plug_in(60)
    await house.wait(minutes=4, step=20)

    assert house.state("sensor.home_battery_mode") == "charge"
    assert (inverter.settings[0], inverter.given_kwh < 0.1) == ("Save", True)

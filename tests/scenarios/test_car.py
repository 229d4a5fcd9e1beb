"""A car is charged to its target by its departure."""

import pytest
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import dt as dt_util

from ..garage import DAYS, Garage, car
from ..house import at
from .test_export import forecast
from .test_power_ranges import car as flexible_car

NIGHT = ("+1 01:00", "+1 05:00")
NO_LEVEL = dict.fromkeys(("level_sensor", "capacity_kwh", "target_percent", "min_percent"))
OVERNIGHT = {"start_after": "17:00:00", "finish_by": "07:00:00", "power_sensor": "sensor.car_power"}
BOTH_KINDS = pytest.mark.parametrize(
    "load", [car(), flexible_car(**OVERNIGHT, energy_per_day_kwh=20)], ids=["car", "flexible load"]
)


@pytest.fixture
async def garage(house):
    house.begin("17:55")
    house.prices(NIGHT)
    return await Garage.build(house)


async def come_home(house, garage, load=None, percent=None, **home):
    await house.start(load or car(), **home)
    await house.wait(minutes=5)
    garage.plug_in(percent)
    await house.wait(seconds=20, step=10)


@BOTH_KINDS
async def test_car_that_starts_by_itself_at_the_peak_is_paused_until_the_night(house, garage, load):
    await come_home(house, garage, load)

    await house.wait_until("+1 01:00", step=900)
    assert garage.kwh < 0.1
    await house.wait_until("+1 05:10")

    assert garage.kwh == pytest.approx(20.5, abs=1.2)
    assert (garage.switch.is_on, house.repairs) == (False, [])


@pytest.mark.parametrize(
    ("load", "most_tries"), [(car(), 0), (flexible_car(**OVERNIGHT), 10)], ids=["car", "flexible load"]
)
async def test_car_that_is_away_all_night_is_no_fault_and_is_not_woken(house, garage, load, most_tries):
    await house.start(load)

    await house.wait_until("+1 01:00", step=1800)
    await house.wait_until("+1 06:30")

    assert (house.repairs, house.state("sensor.car_reason")) == ([], "unplugged")
    assert len(garage.switch.writes) <= most_tries


@BOTH_KINDS
async def test_switch_that_is_hidden_with_no_car_is_no_fault(house, garage, load):
    garage.switch.by_itself(available=False)
    await house.start(load)

    await house.wait(minutes=30, step=300)

    assert (house.repairs, house.state("sensor.car_reason")) == ([], "unplugged")


@BOTH_KINDS
async def test_person_who_starts_it_again_is_obeyed(house, garage, load):
    await come_home(house, garage, load)
    await house.wait(minutes=12)

    for _ in range(2):
        garage.switch.by_itself(is_on=True)
        await house.wait(minutes=1)
    await house.wait(minutes=20, step=300)

    assert (garage.switch.is_on, house.state("sensor.car_reason")) == (True, "manual")


async def test_minimum_level_is_reached_at_once_and_the_rest_waits(house, garage):
    await come_home(house, garage, percent=8)
    assert house.state("sensor.car_reason") == "below_minimum"

    await house.wait_until("19:00", step=120)

    assert garage.percent == pytest.approx(20.5, abs=1)
    assert house.state("sensor.car_reason") == "waiting_for_better_time"


async def test_level_that_comes_late_is_advanced_by_the_chargers_energy(house, garage):
    await come_home(house, garage)
    garage.reports_level = False

    await house.wait_until("+1 01:00", step=1800)
    await house.wait_until("+1 06:00")

    assert garage.percent == pytest.approx(80, abs=1.5)
    assert (round(float(house.state("sensor.car_charge_level"))), house.state("sensor.car_reason")) == (
        pytest.approx(80, abs=1),
        "charged",
    )


async def test_level_from_before_a_long_drive_is_not_believed(house, garage):
    await come_home(house, garage, percent=80)
    garage.reports_level = False
    garage.unplug()
    await house.wait(hours=4, step=1800)

    garage.plug_in(40)
    await house.wait(minutes=1, step=5)

    assert (house.state("sensor.car_charge_level"), house.state("sensor.car_energy_remaining")) == ("unknown", "20.0")


async def test_with_no_level_each_plug_in_gets_its_energy_once(house, garage):
    house.prices(("18:00", "18:45"))
    await come_home(house, garage, car(**NO_LEVEL, energy_kwh=5))
    await house.wait_until("19:00", step=60)
    assert garage.kwh == pytest.approx(5, abs=0.4)

    for minutes, wanted in ((2, "0.0"), (30, "5.0")):
        garage.unplug()
        await house.wait(minutes=minutes, step=300)
        garage.plug_in()
        await house.settle()
        assert house.state("sensor.car_energy_remaining") == wanted


async def test_car_that_takes_less_than_the_charger_gives_is_still_ready(house, garage):
    garage.most_kw = 7
    await come_home(house, garage, percent=30)

    await house.wait_until("+1 00:45", step=1800)
    await house.wait_until("+1 07:00")

    assert garage.percent >= 79.5


async def test_target_that_cant_be_reached_is_named_and_charging_goes_on_a_while_after_the_departure(house, garage):
    await come_home(house, garage, car(departure_monday="19:00:00"))
    (missing,) = (await house.plan())["shortfalls"]
    assert (missing["kind"], missing["amount"]) == ("energy_missing", pytest.approx(9, abs=0.3))

    await house.wait_until("19:30")

    assert garage.switch.writes == []
    assert garage.kwh == pytest.approx(16.5, abs=0.3)


async def test_day_with_no_departure_is_passed_over(house, garage):
    house.prices(NIGHT, ("+1 11:00", "+1 14:00", 0.01))

    await come_home(house, garage, car(departure_tuesday=None))

    assert house.state("sensor.car_next_departure") == at("+2 07:00").isoformat()
    assert all(at("+1 11:00") <= start < end <= at("+1 14:00") for start, end in await house.runs("Car"))


async def test_trip_has_its_own_time_and_target_once_and_survives_a_restart(house, garage):
    await come_home(house, garage)
    await house.call("datetime.set_value", "datetime.car_trip", datetime=at("23:00"))
    await house.call("number.set_value", "number.car_trip_target", value=95)
    await house.kill()
    await house.boot()

    await house.wait_until("23:00")
    assert garage.percent >= 94.5
    garage.unplug()
    await house.wait(minutes=1)

    assert (house.state("datetime.car_trip"), house.state("number.car_trip_target")) == ("unknown", "80.0")
    assert house.state("sensor.car_next_departure") == at("+1 07:00").isoformat()


async def test_later_trip_takes_the_place_of_its_days_departure_until_it_is_cancelled(house, garage):
    await come_home(house, garage)

    await house.call("datetime.set_value", "datetime.car_trip", datetime=at("+1 11:00"))
    assert house.state("sensor.car_next_departure") == at("+1 11:00").isoformat()
    await house.press("button.car_cancel_trip")

    assert house.state("sensor.car_next_departure") == at("+1 07:00").isoformat()


@pytest.mark.parametrize(
    ("action", "entity_id", "data", "key"),
    [
        ("datetime.set_value", "datetime.car_trip", {"datetime": at("08:00")}, "trip_not_ahead"),
        ("number.set_value", "number.car_trip_target", {"value": 90}, "no_departure"),
        ("number.set_value", "number.car_minimum_level", {"value": 90}, "minimum_above_target"),
    ],
)
async def test_what_cant_hold_is_refused(house, garage, action, entity_id, data, key):
    await house.start(car(**{f"departure_{day}": None for day in DAYS}))

    with pytest.raises(ServiceValidationError) as refusal:
        await house.call(action, entity_id, **data)

    assert refusal.value.translation_key == key


async def test_boost_charges_to_the_target_now_and_ends(house, garage):
    await come_home(house, garage, percent=72)

    await house.call("switch.turn_on", "switch.car_boost")
    await house.wait_until("18:50", step=120)

    assert (garage.percent, house.state("switch.car_boost")) == (pytest.approx(80.5, abs=1), "off")


async def test_car_that_stops_at_its_own_limit_is_no_fault_and_keeps_the_offer(house, garage):
    house.prices(("18:00", "21:00"))
    garage.limit_percent = 55

    await come_home(house, garage)
    await house.wait_until("21:30")

    assert (house.state("sensor.car_reason"), garage.switch.is_on, house.repairs) == ("car_not_charging", True, [])
    assert await house.runs("Car") == []


async def test_car_that_charges_elsewhere_is_left_alone_even_at_a_restart(house, garage):
    house.sense("device_tracker.car", "home")
    await come_home(house, garage, car(location="device_tracker.car"))
    garage.unplug()
    house.sense("device_tracker.car", "not_home")
    await house.wait(minutes=30, step=300)
    writes = len(garage.switch.writes + garage.amps.writes)

    garage.plug_in()
    await house.wait(minutes=40, step=300)
    assert (house.state("sensor.car_reason"), house.repairs) == ("car_away", [])
    await house.stop()

    assert (garage.switch.is_on, len(garage.switch.writes + garage.amps.writes)) == (True, writes)


async def test_car_is_charged_and_a_repair_raised_while_its_plug_sensor_is_dead(house, garage):
    house.prices(("18:00", "21:00"))
    house.physics.append(lambda _: house.sense("binary_sensor.plug", "unavailable"))
    house.physics.remove(garage.move)
    await house.start(car())
    garage.switch.has_car = True

    await house.wait(minutes=20)

    assert (garage.switch.is_on, house.repairs) == (True, ["car_sensor"])


async def test_charger_is_left_charging_when_lowtide_stops(house, garage):
    await come_home(house, garage)
    assert not garage.switch.is_on

    await house.stop()

    assert (garage.switch.is_on, garage.amps.native_value) == (True, 16)


async def sunny_day(house, garage, sun_kw, forecast_kw):
    """Tomorrow night's price is the best that the grid offers, and export earns nothing."""
    house.begin("10:00")
    house.prices(("+1 01:00", "+1 05:00", 0.2))
    forecast(house, dict.fromkeys(range(10, 15), forecast_kw))
    garage.others_kw = lambda: 0.4 - sun_kw((dt_util.utcnow() - at("10:00")).total_seconds() / 60)
    garage.move(0)
    home = {"meters": {"grid_power": ["sensor.grid"]}, "solar": {"entities": ["sensor.forecast"]}}
    await come_home(house, garage, percent=25, **home)


@pytest.mark.parametrize("forecast_kw", [0.5, 8])
async def test_current_follows_the_spare_sun_whatever_was_forecast(house, garage, forecast_kw):
    await sunny_day(house, garage, lambda minute: 6 if minute < 30 else 9.5 if minute < 50 else 0.5, forecast_kw)

    for when, amps in (("10:29", 8), ("10:49", 13)):
        await house.wait_until(when, step=30)
        assert (garage.switch.is_on, garage.amps.native_value) == (True, amps)
    await house.wait_until("11:05", step=30)

    assert not garage.switch.is_on
    assert garage.imported_kwh < 0.8


async def test_passing_clouds_neither_stop_the_charge_nor_make_it_chatter(house, garage):
    await sunny_day(house, garage, lambda minute: 2 if minute % 8 >= 6 else 8, 7)
    await house.wait_until("10:16", step=30)
    switchings, currents = len(garage.switch.writes), len(garage.amps.writes)

    await house.wait_until("11:00", step=20)

    assert (garage.switch.is_on, len(garage.switch.writes)) == (True, switchings)
    assert len(garage.amps.writes) - currents <= 30

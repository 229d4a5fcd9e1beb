"""The forms of tanks and rooms ask what fits the sensors that there are."""

import pytest
from homeassistant.components.water_heater import WaterHeaterEntityFeature
from homeassistant.data_entry_flow import FlowResultType

from ..devices import Boiler, Dial, Relay, Thermostat

SENSOR, METER = {"temperature_sensor": "sensor.water"}, {"power_sensor": "sensor.heater_power"}
GOALS = {"min_c", "max_c", "thermostat_c", "reserve", "people", "hours_per_day", "longest_pause_hours"}
SETTINGS = {"number.tank_minimum_temperature", "select.tank_comfort_or_saving", "number.tank_longest_pause"}


@pytest.fixture(autouse=True)
async def home(house):
    house.prices()
    house.sense("sensor.water", 55, "°C")
    house.sense("sensor.heater_power", 0, "W")
    await house.add(Relay("switch.heater"))
    await house.start()


async def fill_in(house, device, details=None, *, kind="water_heater", name="Tank", again=False):
    flows = house.hass.config_entries.subentries
    context = {"source": "reconfigure", "subentry_id": house.load_id(name)} if again else {"source": "user"}
    form = await flows.async_init((house.entry.entry_id, kind), context=context)
    form = await flows.async_configure(form["flow_id"], {"name": name, "device": "switch.heater"} | device)
    if not form["errors"]:
        form = await flows.async_configure(form["flow_id"], details or {})
    await house.settle()
    return form


def saved(house, name="Tank"):
    return house.entry.subentries[house.load_id(name)].data


@pytest.mark.parametrize("before", [None, SENSOR, METER, {}], ids=["new", "had a sensor", "had a meter", "had neither"])
@pytest.mark.parametrize(
    ("sensors", "goals", "settings"),
    [
        (SENSOR | METER, {"min_c", "max_c", "reserve", "people"}, SETTINGS - {"number.tank_longest_pause"}),
        (METER, {"thermostat_c", "reserve", "people"}, {"select.tank_comfort_or_saving"}),
        ({}, {"hours_per_day", "longest_pause_hours"}, {"number.tank_longest_pause"}),
    ],
    ids=["sensor", "meter", "neither"],
)
async def test_tank_gets_the_goals_and_settings_that_its_sensors_allow(house, before, sensors, goals, settings):
    if before is not None:
        await fill_in(house, before)

    await fill_in(house, sensors, again=before is not None)

    assert saved(house).keys() & GOALS == goals
    assert {entity_id for entity_id in SETTINGS if house.hass.states.get(entity_id)} == settings
    assert await house.runs("Tank")


@pytest.mark.parametrize(
    ("sensors", "details", "errors"),
    [
        (SENSOR, {"min_c": 59}, {"max_c": "band_too_narrow"}),
        (METER, {"thermostat_c": 55}, {"legionella": "thermostat_too_low"}),
        ({}, {"hours_per_day": 2, "longest_pause_hours": 3}, {"longest_pause_hours": "pause_too_short"}),
        ({"temperature_sensor": "sensor.heater_power"}, {}, {"temperature_sensor": "not_temperature"}),
    ],
)
async def test_answers_that_cannot_work_are_refused(house, sensors, details, errors):
    assert (await fill_in(house, sensors, details))["errors"] == errors


@pytest.mark.parametrize(
    ("meter", "goal"),
    [({}, {"variant": "timed_tank"}), ({"power_sensor": "sensor.heater_power"}, {"thermostat_c": 55})],
    ids=["timed", "metered"],
)
async def test_water_heater_with_a_setpoint_needs_no_temperature(house, meter, goal):
    await house.add(Boiler("water_heater.boiler", target_temperature=55))
    house.sense("sensor.heater_power", 0, "W")

    await fill_in(house, {"device": "water_heater.boiler"} | meter, {"legionella": False})

    assert goal.items() <= saved(house).items()


async def test_device_that_cannot_do_what_is_asked_is_refused(house):
    async def errors(device, details=None, kind="water_heater", **more):
        return (await fill_in(house, {"device": device.entity_id} | more, details, kind=kind))["errors"]

    boiler = await house.add(Boiler("water_heater.boiler", current_temperature=50, target_temperature=50, max_temp=55))
    assert await errors(boiler, {"legionella": True}) == {"legionella": "legionella_off_dial"}
    assert await errors(boiler, {"min_c": 55, "max_c": 60}) == {"max_c": "band_off_dial"}
    boiler.by_itself(supported_features=WaterHeaterEntityFeature.AWAY_MODE)
    assert await errors(boiler) == {"device": "device_unsupported"}

    radiator = await house.add(
        Thermostat("climate.a", current_temperature=21, target_temperature=21, hvac_modes=["heat"])
    )
    assert await errors(radiator, kind="heating_cooling", function="cool") == {"function": "mode_unsupported"}


@pytest.mark.parametrize(("celsius", "goal"), [(50, "min_c"), (None, "hours_per_day")])
async def test_water_heater_that_is_only_switched_gets_a_band_if_it_tells_its_temperature(house, celsius, goal):
    switched = {"supported_features": WaterHeaterEntityFeature.ON_OFF, "current_operation": "electric"}
    await house.add(Boiler("water_heater.boiler", current_temperature=celsius, **switched))

    await fill_in(house, {"device": "water_heater.boiler"})

    assert goal in saved(house)


async def test_room_needs_a_temperature_and_cooling_has_defaults_of_its_own(house):
    room = {"kind": "heating_cooling", "name": "Room"}
    await house.add(Thermostat("climate.room", current_temperature=21, target_temperature=21))
    assert (await fill_in(house, {}, **room))["errors"] == {"temperature_sensor": "temperature_needed"}

    form = await fill_in(house, {"device": "climate.room", "function": "cool"}, **room)

    assert form["type"] is FlowResultType.CREATE_ENTRY
    assert [saved(house, "Room")[key] for key in ("min_c", "max_c", "min_rest_minutes")] == [22, 25, 10]


@pytest.mark.parametrize(("kind", "minutes"), [("water_heater", [30, 15]), ("heating_cooling", [15, 10])])
async def test_load_that_turns_out_to_be_a_heat_pump_gets_a_compressors_times_but_may_do_without(house, kind, minutes):
    def times():
        return [saved(house)[key] for key in ("min_run_minutes", "min_rest_minutes")]

    heat_pump = SENSOR | {"heat_pump": True}
    await fill_in(house, SENSOR | {"heat_pump": False}, kind=kind)

    await fill_in(house, heat_pump, kind=kind, again=True)
    assert times() == minutes
    await fill_in(house, heat_pump, {"advanced": {"min_run_minutes": 0, "min_rest_minutes": 0}}, kind=kind, again=True)
    await fill_in(house, heat_pump, kind=kind, again=True)

    assert times() == [0, 0]


async def test_load_whose_schedule_was_deleted_can_be_changed_to_do_without(house):
    house.sense("schedule.showers", "unavailable")
    schedule = {"comfort_schedule": "schedule.showers", "setback_c": 30}
    await fill_in(house, SENSOR, schedule)
    house.hass.states.async_remove("schedule.showers")

    form = await fill_in(house, SENSOR, schedule, again=True)
    assert (form["step_id"], form["errors"]) == ("details", {"comfort_schedule": "entity_unknown"})
    await fill_in(house, SENSOR, again=True)

    assert "comfort_schedule" not in saved(house)


@pytest.mark.parametrize(
    ("circuit", "details", "errors"),
    [
        ("sg_ready", {"block_switch": "switch.heater"}, None),
        ("sg_ready", {}, {"raise_switch": "contact_needed"}),
        (
            "sg_ready",
            dict.fromkeys(("block_switch", "raise_switch"), "switch.heater"),
            {"raise_switch": "contact_needed"},
        ),
        ("curve_offset", {"offset_number": "number.offset"}, None),
        ("curve_offset", {"offset_number": "number.offset", "offset_by": 0.5}, {"offset_by": "under_one_step"}),
        ("curve_offset", {"offset_number": "number.flow"}, {"offset_number": "not_an_offset"}),
    ],
)
async def test_heat_pump_on_a_curve_needs_a_contact_or_a_true_offset(house, circuit, details, errors):
    house.sense("sensor.room", 21, "°C")
    await house.add(Dial("number.offset", native_min_value=-10, native_max_value=10))
    await house.add(Dial("number.flow", native_value=35))
    flows = house.hass.config_entries.subentries
    form = await flows.async_init((house.entry.entry_id, "heating_cooling"), context={"source": "user"})
    await flows.async_configure(
        form["flow_id"], {"name": "Floor", "circuit": circuit, "temperature_sensor": "sensor.room"}
    )

    form = await flows.async_configure(form["flow_id"], details)
    await house.settle()

    assert form.get("errors") == errors
    if errors is None:
        assert (saved(house, "Floor")["variant"], house.state("sensor.floor_reason")) == (circuit, "own_curve")
    if errors is None and circuit == "sg_ready":
        assert (await fill_in(house, SENSOR))["errors"] == {"device": "device_taken"}

"""Neither a damaged store nor bad settings cost more than what is itself at fault."""

import copy

import pytest
from homeassistant.config_entries import ConfigEntryState

from ..released.home import Release

LEGIONELLA, TANK_ERROR = "sensor.tank_legionella_cycle_due", "sensor.tank_prediction_error"


@pytest.fixture
async def release(house):
    """A home with much to lose, and with no prices, which spares each test a plan."""
    release = await Release.of(house, "1f47dd4")
    house.hass.states.async_remove("sensor.price")
    return release


@pytest.fixture
async def stored(house, release):
    """That home's state in today's format."""
    await house.set_up()
    await house.kill()
    return house.storage[house.store_key]["data"]


def kept_aside(house):
    return [one["data"] for key, one in house.storage.items() if key.startswith(f"{house.store_key}.damaged")]


async def test_released_entry_gets_the_variant_of_each_load(house, release):
    await house.set_up()

    variants = [load.data["variant"] for load in house.entry.subentries.values()]
    assert variants == ["sensed_tank", "metered_tank", "timed_tank", "room", "appliance", "on_off", "adjustable"]
    assert (house.entry.version, house.entry.minor_version) == (1, 2)


async def test_entry_of_a_later_major_version_is_refused_and_left_as_it_is(house, release):
    house.hass.config_entries.async_update_entry(house.entry, version=2)

    await house.hass.config_entries.async_setup(house.entry.entry_id)

    assert (house.entry.state, house.storage[house.store_key]) == (ConfigEntryState.MIGRATION_ERROR, release["store"])
    house.expected_complaints = ["version"]


@pytest.mark.parametrize("path", [(), ("loads", "tank"), ("loads", "tank", "legionella"), ("links", 0)])
async def test_field_that_nothing_reads_is_reported_and_kept_aside(house, release, stored, path):
    record = stored
    for key in path:
        record = record[key]
    record["former_name"] = 7
    before = copy.deepcopy(stored)

    await house.set_up()

    assert (house.repairs, kept_aside(house)) == (["store_damaged"], [before])
    assert house.state(LEGIONELLA) == release["entities"][LEGIONELLA]["state"]


async def test_model_of_another_shape_costs_nothing_else(house, release):
    loads = house.storage[house.store_key]["data"]["loads"]
    loads["tank"]["sensed"]["waters"] = [[50.0] * 5]
    loads["room"]["model"]["products"] = "none"
    loads["washer"]["log"]["cycles"][0] = {"minutes": "long"}

    await house.set_up()

    kept = (LEGIONELLA, TANK_ERROR, "sensor.washer_prediction_error", "sensor.washer_next_start")
    assert [house.state(one) for one in kept] == [release["entities"][one]["state"] for one in kept]


async def test_damage_in_a_released_store_stops_no_migration(house, release):
    house.storage[house.store_key]["data"]["account"] = []

    await house.set_up()

    assert house.repairs == ["store_damaged"]
    assert house.state(TANK_ERROR) == release["entities"][TANK_ERROR]["state"]


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("tank", {"volume_l": "large"}, "volume_l"),
        ("tank", {"variant": "room"}, "variant"),
        ("car", {"power_kw": 0}, "power_kw"),
        ("room", {"floor_area_m2": 0}, "can't be used"),
    ],
)
async def test_bad_settings_are_named_and_leave_the_store_alone(house, release, name, change, words):
    entries, good = house.hass.config_entries, house.entry.subentries[name].data
    entries.async_update_subentry(house.entry, house.entry.subentries[name], data=good | change)

    await entries.async_setup(house.entry.entry_id)
    assert (house.entry.state, house.storage[house.store_key]) == (ConfigEntryState.SETUP_ERROR, release["store"])
    entries.async_update_subentry(house.entry, house.entry.subentries[name], data=good)
    await entries.async_reload(house.entry.entry_id)
    await house.settle()

    assert (house.repairs, kept_aside(house)) == ([], [])
    assert house.state(TANK_ERROR) == release["entities"][TANK_ERROR]["state"]
    house.expected_complaints = [words]


async def test_tank_that_loses_its_sensor_keeps_its_legionella_date_with_no_repair(house, release, stored):
    tank, timed = house.entry.subentries["tank"], house.entry.subentries["garage"].data
    house.hass.config_entries.async_update_subentry(house.entry, tank, data=timed | {"device": "switch.heater"})

    await house.set_up()

    assert (house.repairs, house.state(LEGIONELLA)) == ([], release["entities"][LEGIONELLA]["state"])

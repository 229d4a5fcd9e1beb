"""Setting a home up."""

import asyncio
from unittest.mock import patch

import pytest
from homeassistant.components.climate import HVACMode
from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.components.recorder.common import async_wait_recording_done

from custom_components.lowtide.runtime.store import RunStore
from custom_components.lowtide.sources import HomeSources

from ..devices import Dial, Thermostat
from ..house import pump, room, washer


@pytest.fixture
def mock_recorder_before_hass(recorder_db_url):
    """The recorder's database must be set up before Home Assistant is."""


async def test_load_added_while_the_home_is_loading_is_not_lost(house):
    house.prices()
    read = RunStore.async_load

    async def read_slowly(store):
        if not house.entry.subentries:
            house.hass.config_entries.async_add_subentry(house.entry, ConfigSubentry(**pump(device=None)))
        return await read(store)

    with patch.object(RunStore, "async_load", read_slowly):
        await house.start()

    assert await house.runs("Pump")


async def test_new_load_learns_from_a_clamp_that_is_on_backwards(recorder_mock, house):
    for minutes, watts in [(45, 0), (90, -1000), (45, 0)]:
        house.sense("sensor.plug_power", watts, "W")
        house.freezer.tick(60 * minutes)
    await async_wait_recording_done(house.hass)
    house.prices()

    await house.start(washer(device=None, power_sensor="sensor.plug_power"))
    await house.press("button.washer_schedule_cycle")

    stated_kwh, measured_kwh = 1, 1.5
    assert stated_kwh + 0.1 < sum((await house.lane("Washer"))["power_kw"]) / 4 <= measured_kwh


async def test_entities_that_are_renamed_together_are_all_followed(house):
    house.prices(("13:00", "16:00"))
    await house.add(Dial("number.power", native_unit_of_measurement="W"))
    thermostat = await house.add(Thermostat("climate.room", current_temperature=22.5, target_temperature=21.5))
    await house.start(room(power_sensor="number.power"))
    assert thermostat.target_temperature == 20
    save = RunStore.async_save

    async def save_slowly(store, data):
        await asyncio.sleep(0)
        await save(store, data)

    # The first reloads the home, and the second comes meanwhile.
    with patch.object(RunStore, "async_save", save_slowly):
        for entity_id in ("number.power", "climate.room"):
            er.async_get(house.hass).async_update_entity(entity_id, new_entity_id=f"{entity_id}_attic")
    await house.wait(minutes=4, step=240)

    assert house.repairs == []
    await house.stop()
    assert thermostat.target_temperature == 21.5


@pytest.mark.parametrize(("past_mode", "learns"), [(HVACMode.COOL, True), (HVACMode.HEAT, False)])
async def test_new_cooling_load_learns_only_from_a_units_time_in_that_mode(recorder_mock, house, past_mode, learns):
    unit = Thermostat("climate.room", hvac_mode=past_mode, current_temperature=23, target_temperature=23)
    await house.add(unit)
    for hour in range(48):
        unit.by_itself(current_temperature=22.5 + hour % 2)
        house.freezer.tick(3600)
    unit.by_itself(hvac_mode=HVACMode.COOL)
    await async_wait_recording_done(house.hass)
    house.prices()

    await house.start(room(function="cool", min_c=21, max_c=25))
    await house.wait(minutes=1)

    assert (house.state("sensor.room_prediction_error") != "unknown") is learns


async def test_reversible_units_meter_is_taken_off_the_base_load_once(house):
    house.prices()
    house.sense("sensor.unit", 0, "W")
    await house.add(Thermostat("climate.room", current_temperature=21, target_temperature=21))
    await house.start(room("Heating", power_sensor="sensor.unit"), room("Cooling", function="cool"))

    with patch.object(HomeSources, "async_outlook", autospec=True, side_effect=HomeSources.async_outlook) as outlook:
        await house.call("lowtide.replan")

    assert outlook.call_args.args[2] == {"sensor.unit"}

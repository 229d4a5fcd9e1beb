"""The battery's forms, and the test of its modes."""

import asyncio
import copy
import json
from datetime import timedelta
from pathlib import Path

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from probatio import to_field_list
from pytest_homeassistant_custom_component.common import async_fire_time_changed

import custom_components.lowtide
from custom_components.lowtide.runtime.battery_trial import async_recover_from_trial

from ..integrations import batteries
from ..integrations.equipment import Fake
from ..inverter import BATTERY, CONTROLS, FOUND, METERS, OPTIONS, Inverter, steered

TEXTS = json.loads((Path(custom_components.lowtide.__file__).parent / "translations/en.json").read_text())["config"]
FORM = BATTERY | {"battery_power": ["sensor.battery"], "battery_sign": "charging"}
BY_SELECT = (FORM | {"steering": "select"}, CONTROLS, OPTIONS)
JOURNAL = "lowtide.battery_trial"


class Dialog:
    """Reconfigures the house's home, and checks that all it shows has its texts."""

    def __init__(self, house):
        self.house, self.flows = house, house.hass.config_entries.flow

    async def open(self, *answers, **home):
        await self.house.start(**home)
        context = {"source": "reconfigure", "entry_id": self.house.entry.entry_id}
        self.shown = await self.flows.async_init("lowtide", context=context)
        return await self.send("battery", *answers)

    async def send(self, *answers):
        for answer in answers:
            data = {"next_step_id": answer} if isinstance(answer, str) else answer
            self.shown = shown = await self.flows.async_configure(self.shown["flow_id"], data)
            if shown["type"] in ("form", "menu"):
                errors = (TEXTS["error"][key] for key in (shown.get("errors") or {}).values())
                for text in (TEXTS["step"][shown["step_id"]]["description"], *errors):
                    text.format_map(shown["description_placeholders"])
                json.dumps(to_field_list(shown["data_schema"], custom_serializer=cv.custom_serializer))
        return self.shown

    @property
    def suggested(self):
        keys = self.shown["data_schema"].schema
        return {str(key): key.description["suggested_value"] for key in keys if key.description}

    async def tick(self):
        """The house would wait for the test to end before it let time pass."""
        house = self.house
        house.freezer.tick(timedelta(seconds=10))
        for move in house.physics:
            move(10 / 3600)
        async_fire_time_changed(house.hass)
        for _ in range(30):
            await asyncio.sleep(0)
        await house.hass.async_block_till_done()

    async def test(self, *modes):
        await self.send({"modes": list(modes)})
        for _ in range(200):
            await self.tick()
            if (await self.send(None))["type"] == "menu":
                return self.shown["description_placeholders"]
        raise AssertionError("The test never ended")

    async def save(self, *answers):
        await self.send(*answers, "finish")
        await self.house.settle()
        return self.house.entry.data


@pytest.fixture
async def inverter(house):
    house.prices()
    return await Inverter.build(house, 70)


@pytest.fixture
def dialog(house):
    return Dialog(house)


async def test_only_the_modes_that_were_seen_to_work_steer(house, inverter, dialog):
    inverter.obeys.remove("Save")
    await dialog.open(*BY_SELECT)
    assert dialog.suggested == {"modes": ["hold", "no_discharge", "charge"]}

    seen = await dialog.test("hold", "no_discharge", "charge", "discharge")

    assert seen == {
        "hold": "✅ -0.6 → 0.0 kW",
        "no_discharge": "❌ -0.6 → -0.6 kW",
        "charge": "✅ -0.6 → 1.0 kW",
        "discharge": "✅ -0.6 → -1.6 kW",
        "self_consumption": "✅ -1.6 → -0.6 kW",
    }
    assert (inverter.settings, JOURNAL in house.storage) == (FOUND, False)
    assert (await dialog.save("battery_use"))["battery_steering"]["modes"] == ["hold", "charge", "discharge"]
    house.prices(("09:00", "09:30"))
    await house.call("lowtide.replan")
    assert inverter.settings[0] == "Fill"


async def test_idle_battery_shows_no_hold_and_one_that_ignores_the_power_charges_at_full_power(inverter, dialog):
    inverter.use_kw, inverter.has_full_power_only = lambda: 0, True
    inverter.move(0)
    await dialog.open(*BY_SELECT)

    assert (await dialog.test("hold", "charge"))["hold"] == "–"

    steering = (await dialog.save("battery_use"))["battery_steering"]
    assert (steering["modes"], steering["full_power_only"]) == (["charge"], True)


async def test_battery_that_does_not_come_back_is_never_steered(inverter, dialog):
    inverter.is_stuck = True
    await dialog.open(*BY_SELECT)

    await dialog.test("hold", "charge")

    assert (dialog.shown["step_id"], dialog.shown["menu_options"]) == ("battery_stuck", ["battery_test", "battery"])
    assert inverter.mode.writes == ["Idle", "Auto"]


async def test_running_home_lets_go_for_the_test_and_takes_over_again(house, inverter, dialog):
    house.prices(("09:00", "09:30"))
    await dialog.open(*BY_SELECT, **steered())
    assert inverter.settings[0] == "Fill"

    assert (await dialog.test("hold"))["hold"] == "✅ -0.6 → 0.0 kW"

    await house.wait(seconds=10)
    assert inverter.mode.writes == ["Fill", "Auto", "Idle", "Auto", "Fill"]


@pytest.fixture
async def journal(house, inverter, dialog):
    """What is on the disk in the middle of a test, whose dialog is then closed."""
    await dialog.open(*BY_SELECT, {"modes": ["charge"]}, **steered())
    await dialog.tick()
    assert inverter.settings == ("Fill", 1000)
    on_disk = copy.deepcopy(house.storage[JOURNAL])
    dialog.flows.async_abort(dialog.shown["flow_id"])
    await dialog.tick()
    return on_disk


async def test_closing_the_dialog_restores_the_battery(house, inverter, journal):
    assert (inverter.settings, JOURNAL in house.storage) == (FOUND, False)


async def test_test_that_a_power_cut_ended_is_undone_before_the_home_steers_again(house, inverter, dialog, journal):
    house.prices(("09:00", "09:30"))
    await house.call("lowtide.replan")
    await house.stop()
    house.storage[JOURNAL] = journal
    inverter.mode.by_itself(current_option="Fill")
    inverter.watts.by_itself(native_value=1000)

    house.hass.set_state(CoreState.starting)
    async_recover_from_trial(house.hass)
    await house.hass.config_entries.async_setup(house.entry.entry_id)
    await dialog.tick()
    house.hass.set_state(CoreState.running)
    house.hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await house.wait(seconds=10)
    assert (inverter.settings, JOURNAL in house.storage) == (("Fill", 4000), False)
    await house.stop()

    assert inverter.settings == FOUND


def choose(option):
    return [{"action": "select.select_option", "target": {"entity_id": "select.mode"}, "data": {"option": option}}]


BY_ACTIONS = FORM | {"steering": "actions"}
ACTIONS = {"self_consumption": choose("Auto"), "hold": choose("Idle")}
TEMPLATED = {"charge": choose("{{ 'Fill' if power_kw else 'Idle' }}"), "discharge": choose("{{ states('sensor.x') }}")}


@pytest.mark.parametrize(
    ("answers", "errors"),
    [
        ([BY_ACTIONS, ACTIONS | {"discharge": choose("Force discharge")}], {"discharge": "battery_unknown_option"}),
        ([BY_ACTIONS, ACTIONS | {"charge": choose("{{ mode }}")}], {"charge": "battery_unknown_option"}),
        ([BY_ACTIONS, ACTIONS | {"hold": [{"nonsense": 1}]}], {"hold": "invalid_action"}),
        ([BY_ACTIONS, {"hold": choose("Idle")}], {"self_consumption": "mode_needed"}),
        ([BY_ACTIONS, {"self_consumption": choose("Auto"), "charge": choose("Fill")}], {"hold": "mode_needed"}),
        ([BATTERY | {"steering": "select"}], {"battery_power": "battery_power_sensor_needed"}),
        ([BY_SELECT[0], CONTROLS | {"advanced": {"negative": "discharge"}}], {"power": "battery_not_signed"}),
        ([*BY_SELECT[:2], OPTIONS | {"hold": "Auto"}], {"hold": "battery_option_twice"}),
        ([BY_SELECT[0], {"mode": "select.mode"}, OPTIONS], {"discharge": "battery_power_needed"}),
        ([*BY_SELECT, {"modes": []}], {"modes": "battery_mode_needed"}),
    ],
)
async def test_steering_that_cant_work_is_refused(inverter, dialog, answers, errors):
    assert (await dialog.open(*answers))["errors"] == errors


@pytest.mark.parametrize(
    ("answers", "actions"),
    [
        ([FORM], ACTIONS),
        ([BY_ACTIONS, ACTIONS | TEMPLATED], ACTIONS | TEMPLATED),
        ([FORM | {"steering": "none"}], None),
    ],
    ids=["kept", "changed", "removed"],
)
async def test_actions_stay_in_the_options_where_the_first_release_put_them(house, inverter, dialog, answers, actions):
    await dialog.open(battery=BATTERY, meters=METERS, options={"battery_actions": ACTIONS, "planner": "paper"})

    assert "battery_actions" not in await dialog.save(*answers)
    assert (house.entry.options.get("battery_actions"), house.entry.options["planner"]) == (actions, "paper")


async def test_profile_fills_in_the_sensors_and_names_what_must_be_enabled_or_set(house, dialog):
    house.prices()
    await batteries.solaredge_multi(house, None)
    registry = er.async_get(house.hass)
    level, power, limit, control = (
        registry.async_get_entity_id(domain, "solaredge_modbus_multi", f"SE10K_7E_{key}")
        for domain, key in (
            *(("sensor", "B1_battery_soe"), ("sensor", "B1_dc_power")),
            *(("number", "storage_charge_limit"), ("select", "storage_control_mode")),
        )
    )
    await dialog.open()
    found = {"level": [level], "capacity_kwh": 10, "battery_power": [power], "battery_sign": "charging"}
    assert dialog.suggested == found | {"steering": "none"}

    registry.async_update_entity(limit, disabled_by=er.RegistryEntryDisabler.INTEGRATION)
    shown = await dialog.send(found | {"steering": "profile"})
    assert shown["errors"] == {"steering": "battery_entities_disabled"}
    registry.async_update_entity(limit, disabled_by=None)
    house.sense(control, "Maximize Self Consumption")

    shown = await dialog.send(found | {"steering": "profile"}, {"modes": ["hold"]})
    assert shown["errors"] == {"base": "battery_needs_setting"}


async def test_two_inverters_are_sized_one_by_one_and_share_the_power_by_capacity(house, dialog):
    house.prices()
    fakes = [Fake(house, "goodwe", f"goodwe-{{}}-{serial}", translated=True) for serial in "AB"]
    for fake in fakes:
        fake.sensor("battery_soc", 50, "%")
        fake.sensor("pbattery1", 0, "W")
        await fake.select("ems_mode", "auto", "charge_battery")
        await fake.number("ems_power_limit", 0, "W", (0, 10000), 10)

    def report(_):
        for fake in fakes:
            fake.sensors["pbattery1"](-fake.settings()["ems_power_limit"])

    house.physics.append(report)
    await dialog.open()
    await dialog.send(dialog.suggested | {"steering": "profile"}, {"capacity_kwh": 9}, {"capacity_kwh": 3})

    assert (await dialog.test("charge"))["charge"] == "✅ 0.0 → 1.0 kW"

    assert [fake.controls["ems_power_limit"].writes for fake in fakes] == [[750, 0], [250, 0]]
    battery = (await dialog.save("battery_use"))["battery"]
    assert (battery["capacities_kwh"], battery["capacity_kwh"]) == ([9, 3], 12)

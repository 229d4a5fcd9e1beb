"""The set-up finds what could be steered, and fills in its forms."""

import json

import pytest
from homeassistant.components.energy.data import async_get_manager
from homeassistant.const import EntityCategory
from homeassistant.data_entry_flow import section
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from probatio import to_field_list
from pytest_homeassistant_custom_component.components.recorder.common import async_wait_recording_done

from ..devices import Boiler, Dial, Relay, Thermostat
from ..integrations.registry import Integration
from .test_home import TEXTS
from .test_loads import fill_in


def plug(house, name, *sensors, maker="shelly"):
    """A relay with sensors on its device. Each is a name, a unit and perhaps a category."""
    key, integration = name.lower().replace(" ", "_"), Integration(house.hass, maker)
    dr.async_get(house.hass).async_update_device(integration.device(key).id, name_by_user=name)
    integration.register(f"switch.{key}", device=key)
    house.hass.states.async_set(f"switch.{key}", "on", {"friendly_name": f"{name} Switch"})
    for what, unit, *category in sensors:
        details = {"original_name": what, "entity_category": next(iter(category), None)}
        integration.register(f"sensor.{key}_{what}", device=key, **details)
        house.sense(f"sensor.{key}_{what}", 50, unit)


POWER, WATER, ENERGY = ("power", "W"), ("temperature", "°C"), ("energy", "kWh")


class SetUp:
    """Drives Lowtide's own set-up, and checks that all it shows has its texts."""

    def __init__(self, house):
        self.house = house

    async def open(self):
        flows, entry = self.house.hass.config_entries.flow, self.house.entry
        if entry:
            self.shown = await flows.async_init(
                "lowtide", context={"source": "reconfigure", "entry_id": entry.entry_id}
            )
        else:
            self.shown = await flows.async_init("lowtide", context={"source": "user"})
            await self.send({"source": "sensor.price"})
        if "found" not in self.shown["menu_options"]:
            return {}
        await self.send({"next_step_id": "found"})
        return {one["label"]: one["value"] for one in self.shown["data_schema"].schema["found"].config["options"]}

    async def send(self, *inputs):
        for user_input in inputs:
            self.shown = await self.house.hass.config_entries.flow.async_configure(self.shown["flow_id"], user_input)
            if self.shown["type"] == "form":
                self._check_texts()
        if self.shown["type"] == "create_entry":
            self.house.entry = self.shown["result"]
        await self.house.settle()
        return self.shown

    def _check_texts(self):
        json.dumps(to_field_list(self.shown["data_schema"], custom_serializer=cv.custom_serializer))
        texts = TEXTS["config"]["step"][self.shown["step_id"]]
        texts["description"].format_map(self.shown["description_placeholders"])
        parts = [(self.shown["data_schema"], texts)]
        for schema, part in parts:
            for key, field in schema.schema.items():
                if isinstance(field, section):
                    parts.append((field.schema, part["sections"][key]))
                else:
                    assert key in part["data"].keys() & part["data_description"].keys()

    @property
    def proposed(self):
        return self.shown["data_schema"]({})

    @property
    def refusal(self):
        (field,) = self.shown["errors"]
        return field, self.shown["description_placeholders"]["message"]


@pytest.fixture
def set_up(house):
    house.prices(("12:00", "14:00"), usual=0.1)
    return SetUp(house)


def saved(house, name):
    return dict(house.entry.subentries[house.load_id(name)].data)


async def test_ticked_water_heater_gets_its_sensors_and_is_planned(house, set_up):
    await house.add(Boiler("water_heater.loft", name="Loft", current_temperature=50, target_temperature=65))
    plug(house, "Boiler", POWER, WATER, ("chip", "°C"), ("inside", "°C", EntityCategory.DIAGNOSTIC))

    assert list(await set_up.open()) == ["Boiler (Water heater)", "Loft (Water heater)"]
    done = await set_up.send({"found": ["water_heater.loft"]}, {"people": 2})

    assert done["description"] in TEXTS["config"]["create_entry"]
    assert saved(house, "Loft").items() >= {"variant": "sensed_tank", "max_c": 65, "people": 2}.items()
    assert await house.runs("Loft")

    assert list(await set_up.open()) == ["Boiler (Water heater)"]
    await set_up.send({"found": ["switch.boiler"]}, {"control": "show_only"})
    sensors = {"temperature_sensor": "sensor.boiler_temperature", "power_sensor": "sensor.boiler_power"}
    assert saved(house, "Boiler").items() >= sensors.items()
    assert house.state("switch.boiler_automatic_control") == "off"
    assert await set_up.open() == {}


async def test_every_kind_is_found_and_passes_its_form_as_proposed(house, set_up):
    hass = house.hass
    cooling = {"current_temperature": 25, "target_temperature": 24, "hvac_mode": "cool"}
    await house.add(Thermostat("climate.study", name="Study", **cooling))
    for name in ("Pool pump", "Pool light", "Dryer", "Plug 7", "Plug 8", "Plug 9", "Hall"):
        plug(house, name, POWER, ENERGY)
    listed = [{"stat_consumption": f"sensor.plug_{number}_energy"} for number in (7, 8, 9)]
    listed[1]["name"], listed[2]["name"] = "Freezer", "Warmwasser"
    await (await async_get_manager(hass)).async_update({"device_consumption": listed})
    miele, peblar = Integration(hass, "miele"), Integration(hass, "peblar")
    dr.async_get(hass).async_update_device(miele.device().id, name_by_user="Dishwasher")
    miele.register("sensor.state", "1-state_status", translation_key="status")
    miele.register("button.start", "1-start", translation_key="start")
    peblar.register("sensor.charger", "1_cp_state", translation_key="cp_state")
    peblar.register("switch.charge", "1_charge", translation_key="charge")
    amps = {"native_value": 16, "native_min_value": 6, "native_max_value": 16, "native_unit_of_measurement": "A"}
    await peblar.add(
        house, Dial("number.limit", **amps), "1_charge_current_limit", translation_key="charge_current_limit"
    )

    found = await set_up.open()
    kinds = sorted(label.partition("(")[2].rstrip(")") for label in found)
    assert kinds == ["", "Appliance", "Appliance", "Car", "Flexible load", "Heating or cooling", "Water heater"]
    await set_up.send({"found": list(found.values())})
    while set_up.shown["type"] == "form":
        assert not set_up.shown["errors"]
        await set_up.send({"kind": "flexible_load"} if set_up.shown["step_id"] == "found_kind" else {})

    assert len(house.entry.subentries) == 7
    assert saved(house, "Study").items() >= {"function": "cool", "min_c": 21, "max_c": 24}.items()
    assert saved(house, "Warmwasser")["variant"] == "metered_tank"
    assert saved(house, "Plug 7")["power_sensor"] == "sensor.plug_7_power"


async def test_answer_that_changes_other_proposals_shows_them_first(house, set_up):
    plug(house, "Boiler", WATER)
    await set_up.open()
    await set_up.send({"found": ["switch.boiler"]}, {"heat_pump": True, "volume_l": 300})
    assert (set_up.refusal[0], set_up.proposed["power_kw"], set_up.proposed["volume_l"]) == ("power_kw", 0.6, 300)

    await set_up.send({"advanced": {}})
    assert "hours_per_day" in set_up.proposed
    assert "would save more" in set_up.shown["description_placeholders"]["note"]

    await set_up.send({"power_kw": 25})
    assert set_up.refusal == ("power_kw", "25 is unusual here. Did you mean 2.5? If it is right, submit it again.")
    await set_up.send({"power_kw": 0.5})
    assert saved(house, "Boiler").items() >= {"variant": "timed_tank", "min_run_minutes": 30, "volume_l": 300}.items()


async def test_ticking_nothing_goes_back_and_finishing_adds_nothing(house, set_up):
    plug(house, "Boiler")
    await set_up.open()

    assert (await set_up.send({}, {"next_step_id": "finish"}))["result"].subentries == {}


async def test_relay_alone_gets_its_devices_sensors_which_can_be_declined(house):
    house.prices()
    plug(house, "Relay", POWER, WATER)
    await house.start()
    relay = {"name": "Tank", "device": "switch.relay"}

    shown = await fill_in(house, "water_heater", relay, {"keep_sensors": False}, relay)
    assert "would save more" in shown["description_placeholders"]["note"]
    await fill_in(house, "water_heater", relay, {})

    assert saved(house, "Tank").items() >= {"variant": "sensed_tank", "power_sensor": "sensor.relay_power"}.items()
    await fill_in(house, "water_heater", relay, {}, change="Tank")
    assert saved(house, "Tank")["variant"] == "timed_tank"


async def test_channel_gets_only_its_own_meter_and_never_the_homes(house):
    house.prices()
    shelly = Integration(house.hass, "shelly")
    for channel in "012":
        shelly.register(f"switch.out_{channel}", f"mac-switch:{channel}")
        shelly.register(f"sensor.out_{channel}", f"mac-switch:{channel}-power")
        house.sense(f"sensor.out_{channel}", 0, "W")
    await house.start(meters={"grid_power": ["sensor.out_2"]})

    for channel in "12":
        first = {"name": channel, "device": f"switch.out_{channel}", "control": "show_only"}
        await fill_in(house, "flexible_load", first, {})

    assert [saved(house, channel).get("power_sensor") for channel in "12"] == ["sensor.out_1", None]


async def test_power_is_proposed_from_what_the_meter_recorded(recorder_mock, house):
    house.prices()
    await house.add(Relay("switch.heater"))
    for watts, minutes in ((2, 600), (6000, 1), (2180, 90), (900, 10), (2, 300)):
        house.sense("sensor.power", watts, "W")
        house.freezer.tick(60 * minutes)
    await async_wait_recording_done(house.hass)
    await house.start()

    shown = await fill_in(house, "water_heater", {"device": "switch.heater", "power_sensor": "sensor.power"})

    assert shown["data_schema"]({})["power_kw"] == 2.2

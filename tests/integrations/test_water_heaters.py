"""The real EcoNet, Overkiz and Plugwise integrations, with only their client libraries mocked."""

import copy
from types import SimpleNamespace
from unittest.mock import AsyncMock, MagicMock

import pytest
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
from packaging.version import Version
from pyeconet.equipment import EquipmentType
from pyeconet.equipment.water_heater import WaterHeaterOperationMode
from pyoverkiz.enums import DataType, ProductType, UIClass, UIWidget
from pyoverkiz.exceptions import TooManyRequestsError
from pyoverkiz.models import Definition, Device, State, States

from ..house import tank
from .core import add_through_form, repair_words, set_up_core

BY_SETPOINT = {"temperature_sensor": None, "min_c": 45, "max_c": 60}


@pytest.fixture
async def rheem(house, monkeypatch):
    house.hass.config.units, modes = US_CUSTOMARY_SYSTEM, WaterHeaterOperationMode
    heater = MagicMock(device_id="1", device_name="Rheem", set_point=125, set_point_limits=(110, 140), away=False)
    heater.configure_mock(mode=modes.HEAT_PUMP_ONLY, modes=[modes.OFF, modes.HEAT_PUMP_ONLY, modes.VACATION])
    heater.configure_mock(get_energy_usage=AsyncMock(), get_water_usage=AsyncMock())

    def push(**values):
        heater.configure_mock(**values)
        heater.set_update_callback.call_args.args[0]()

    heater.push, heater.set_set_point.side_effect = push, lambda degrees: push(set_point=degrees)
    equipment = {EquipmentType.WATER_HEATER: [heater], EquipmentType.THERMOSTAT: []}
    client = MagicMock(get_equipment_by_type=AsyncMock(return_value=equipment))
    monkeypatch.setattr("homeassistant.components.econet.EcoNetApiInterface.login", AsyncMock(return_value=client))
    data = {"email": "owner@example.invalid", "password": "secret"}
    heater.entity_id = await set_up_core(house, monkeypatch, "econet", "water_heater", data=data)
    house.prices(("13:00", "16:00"))
    await house.start()
    return heater


@pytest.mark.parametrize("meter", [{}, {"power_sensor": "sensor.power"}], ids=["alone", "with a meter"])
async def test_rheem_with_no_reading_is_accepted_set_back_and_handed_back(house, rheem, meter):
    house.sense("sensor.power", 0, "W")
    first = {"name": "Tank", "device": rheem.entity_id, "heat_pump": False} | meter
    form = await add_through_form(house, "water_heater", first, {"legionella": False})
    assert form["type"] == "create_entry", form["errors"]

    await house.call("switch.turn_off", "switch.tank_run")
    await house.wait(minutes=2)
    assert 110 <= rheem.set_point <= 114
    await house.call("switch.turn_on", "switch.tank_run")
    await house.wait(minutes=2)
    assert (rheem.set_point >= 125, house.repairs) == (True, [])
    await house.stop()

    assert (rheem.set_point, rheem.set_mode.called) == (125, False)


async def test_rheem_on_vacation_is_left_alone(house, rheem):
    rheem.push(mode=WaterHeaterOperationMode.VACATION)
    await add_through_form(house, "water_heater", {"name": "Tank", "device": rheem.entity_id, "heat_pump": False})

    await house.wait(minutes=45, step=900)

    assert (rheem.set_set_point.called, house.state("sensor.tank_reason"), house.repairs) == (False, "device_off", [])


@pytest.fixture
async def atlantic(house, monkeypatch):
    """A heater that ignores every setpoint but 50, 54, 58 and 62 °C."""

    def state(name, value):
        return State(name=name, type=DataType.STRING if isinstance(value, str) else DataType.FLOAT, value=value)

    values = {
        "core:TemperatureState": 57.0,
        "core:TargetTemperatureState": 54.0,
        "io:DHWModeState": "manualEcoInactive",
    }
    device = Device(
        available=True,
        enabled=True,
        label="Atlantic",
        device_url="io://1234-5678-9012/1",
        controllable_name="io:AtlanticDomesticHotWaterProductionIOComponent",
        definition=Definition(),
        states=States([state(*item) for item in values.items()]),
        type=ProductType.ACTUATOR,
        ui_class=UIClass.WATER_HEATING_SYSTEM,
        widget=UIWidget.DOMESTIC_HOT_WATER_PRODUCTION,
    )
    client = AsyncMock(server_config=SimpleNamespace(manufacturer="Atlantic", configuration_url=None), sent=[])
    client.show = lambda name, value: device.states.__setitem__(name, state(name, value))

    def execute(actions, **_):
        celsius = float(actions[0].commands[0].parameters[0])
        client.sent.append(celsius)
        if celsius in (50, 54, 58, 62):
            client.show("core:TargetTemperatureState", celsius)

    client.execute_action_group.side_effect = execute
    client.get_setup.return_value = SimpleNamespace(devices=[device], root_place=None, gateways=[])
    client.get_action_groups.return_value = client.fetch_events.return_value = []
    monkeypatch.setattr("homeassistant.components.overkiz.create_cloud_client", lambda *_, **__: client)
    data = {"username": "owner", "password": "secret", "hub": "atlantic_cozytouch"}
    client.entity_id = await set_up_core(house, monkeypatch, "overkiz", "water_heater", data=data, minor_version=2)
    house.prices(("13:00", "16:00"))
    return client


async def test_atlantic_gets_only_steps_that_count_from_its_minimum(house, atlantic):
    await house.start(tank(device=atlantic.entity_id, **BY_SETPOINT))

    for action in ("turn_off", "turn_on"):
        await house.call(f"switch.{action}", "switch.tank_run")
        await house.wait(minutes=1)
    await house.stop()

    assert atlantic.sent == [50, 58, 54]


async def test_atlantic_in_its_learning_mode_is_refused_or_gets_a_repair_that_names_the_mode(house, atlantic):
    atlantic.show("io:DHWModeState", "autoMode")
    await house.wait(minutes=1)
    await house.start()
    first = {"name": "Tank", "device": atlantic.entity_id, "heat_pump": False}
    assert (await add_through_form(house, "water_heater", first))["errors"] == {"base": "mode_unsteerable"}
    await house.hass.config_entries.async_remove(house.entry.entry_id)

    await house.start(tank(device=atlantic.entity_id, **BY_SETPOINT))
    await house.wait(minutes=45, step=900)

    assert (atlantic.sent, repair_words(house)) == ([], {"mode_unsteerable": "auto"})


async def test_clouds_own_error_reaches_the_repair(house, atlantic):
    atlantic.execute_action_group.side_effect = TooManyRequestsError("Too many requests, `try` again later")

    await house.start(tank(device=atlantic.entity_id, **BY_SETPOINT))
    await house.wait(minutes=10)

    assert repair_words(house) == {"device_fault": "Too many requests, 'try' again later"}


async def test_plugwise_that_shows_off_while_idle_is_heated_when_cheap_and_handed_back(house, monkeypatch):
    water = {"current": 50.0, "setpoint": 58.0, "lower_bound": 40.0, "upper_bound": 60.0, "resolution": 0.01}

    def update():
        boiler = {"dev_class": "heater_central", "name": "Boiler", "sensors": {}, "dhw_temperature": copy.copy(water)}
        return {"gateway": boiler | {"binary_sensors": {"dhw_state": water["current"] < water["setpoint"] - 3}}}

    client = MagicMock(gateway_id="gateway", connect=AsyncMock(return_value=Version("4.0")))
    client.smile = SimpleNamespace(type="thermostat", name="Anna", version="4.0", model="Gateway", model_id=None)
    client.async_update = AsyncMock(side_effect=update)
    client.set_number = AsyncMock(side_effect=lambda _, __, celsius: water.update(setpoint=celsius))
    monkeypatch.setattr("homeassistant.components.plugwise.coordinator.Smile", lambda **_: client)
    data = {"host": "127.0.0.1", "password": "secret"}
    entity_id = await set_up_core(house, monkeypatch, "plugwise", "water_heater", data=data)
    house.prices(("09:45", "10:15", -0.5))
    await house.start(tank(device=entity_id, **BY_SETPOINT))

    await house.wait_until("09:30")
    assert (water["setpoint"], house.state(entity_id)) == (45, "off")
    await house.wait_until("10:05")
    assert water["setpoint"] == 60
    water["current"] = 59.0
    await house.wait_until("10:30")
    await house.stop()

    assert water["setpoint"] == 58

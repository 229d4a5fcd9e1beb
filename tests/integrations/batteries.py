"""Each make of battery, at 60 % of 10 kWh and charging with 1.2 kW.

A builder returns a function that reads the settings, as the device has them.
"""

import json
from unittest.mock import AsyncMock, MagicMock

from .equipment import Core, Fake
from .tesla import TeslaCloud

HOST = {"host": "inverter.invalid", "port": 502, "unit_id": 1}


def _registers(core, holding):
    from modbus_connection.mock import MockModbusConnection

    connection = MockModbusConnection()
    core.patch("homeassistant.components.modbus.connection.ModbusConnection", lambda _: connection)
    connection.for_unit(1).holding.update(holding)
    return connection.for_unit(1).holding


async def solaredge_core(house, monkeypatch):
    from modbus_connection.decode import decode_float32
    from modbus_connection.encode import encode_float32

    core = Core(house, monkeypatch, "solaredge_modbus")
    holding = {40000: 0x5375, 40001: 0x6E53, 40052: 0x3745, 40069: 103, 57348: 4, 57354: 7, 57357: 7}
    for address, value in {57666: 10000, 57716: 1200, 57732: 60, 57358: 5000, 57360: 5000}.items():
        holding[address], holding[address + 1] = encode_float32(value, word_order="little")
    holding = _registers(core, holding)
    await core.load("sensor number select", HOST | {"type": "tcp"}, unique_id="7E")

    def watts(address):
        return decode_float32([holding[address], holding[address + 1]], word_order="little")

    return lambda: {"mode": holding[57357], "policy": holding.get(57349, 0), "in": watts(57358), "out": watts(57360)}


async def sofar(house, monkeypatch):
    core = Core(house, monkeypatch, "sofar")
    holding = _registers(core, {1639: 12, 1640: 60} | dict.fromkeys((4368, *range(4484, 4493)), 0))
    await core.load("sensor select", HOST, unique_id="SP1ES110N00001")

    def watts(address):
        return int.from_bytes(holding[address].to_bytes(2) + holding[address + 1].to_bytes(2), signed=True)

    def settings():
        passive = {"timeout": (holding[4484], holding[4485]), "between": (watts(4489), watts(4491))}
        return {"mode": holding[4368]} | (passive if holding[4368] == 3 else {})

    return settings


async def fronius(house, monkeypatch):
    from fronius_modbus.testing import build_sunspec_map
    from pyfronius import FroniusError

    def values(**items):
        return {key: {"value": value} for key, value in items.items()}

    core, client = Core(house, monkeypatch, "fronius"), AsyncMock(url="http://inverter.invalid")
    client.inverter_info.return_value = {"inverters": [values(device_id="1", unique_id="123", device_type=1)]}
    client.current_inverter_data.return_value = values(power_ac=0)
    client.current_power_flow.return_value = values(power_battery=-1200)
    pack = values(serial="P1", manufacturer="BYD", model="HVS", state_of_charge=60, capacity_maximum=10000)
    client.current_system_storage_data.return_value = {"storages": {"0": pack}}
    client.current_system_meter_data.side_effect = client.current_system_ohmpilot_data.side_effect = FroniusError
    core.mock("Fronius", MagicMock(return_value=client))
    holding = _registers(core, build_sunspec_map([], include_mppt_model=False, storage_wcha_max=5000))
    storage = next(address for address, value in holding.items() if (value, holding.get(address + 1)) == (124, 24))
    holding[storage + 12] = holding[storage + 13] = 10000
    data = {"host": HOST["host"], "is_logger": False, "modbus_port": 502, "auto_revert_power_limit": False}
    await core.load("sensor number switch", data, unique_id="123", minor_version=3)
    return lambda: {"limited": holding[storage + 5], "out": holding[storage + 12], "in": holding[storage + 13]}


async def homewizard(house, monkeypatch):
    core, group = Core(house, monkeypatch, "homewizard"), {"mode": "zero"}
    group["permissions"] = ["charge_allowed", "discharge_allowed"]
    powers = {"power_w": 1200, "target_power_w": 1200, "max_consumption_w": 1600, "max_production_w": 800}

    async def request(api, path, method="GET", data=None):
        group.update(data or {})
        device = {"product_name": api.host, "product_type": api.host, "serial": api.host.lower()}
        answers = {
            "/api": device | {"api_version": "2.2.0", "firmware_version": "6.03"},
            "/api/measurement": {"state_of_charge_pct": 60} if api.host == "HWE-BAT" else {"power_w": 0},
            "/api/system": {"cloud_enabled": True},
            "/api/batteries": group | powers | {"battery_count": 1},
        }
        return 200, json.dumps(answers[path])

    core.patch("homewizard_energy.HomeWizardEnergyV2._request", request)
    for product in ("HWE-P1", "HWE-BAT"):
        await core.load("sensor select", {"ip_address": product, "token": "made up"}, unique_id=product)
    return lambda: {"mode": group["mode"]} | ({"may": len(group["permissions"])} if group["mode"] == "zero" else {})


async def indevolt(house, monkeypatch):
    core, points = Core(house, monkeypatch, "indevolt"), {"6002": 60, "6000": -1200, "142": 10, "7101": 1, "6105": 5}
    orders = {}

    async def request(_, endpoint, data):
        if endpoint == "Indevolt.GetData":
            return points
        orders[data["t"]] = data["v"]
        points["7101"] = orders.get(47005, [1])[0]
        return {"result": True}

    core.patch("indevolt_api.IndevoltAPI._request", request)
    core.patch("indevolt_api.IndevoltAPI.get_config", AsyncMock(return_value={}))
    data = {"host": HOST["host"], "serial_number": "S1", "model": "SF2000", "generation": 2}
    await core.load("sensor select button", data, minor_version=2)
    return lambda: {"mode": points["7101"]} | ({"order": orders[47015]} if points["7101"] == 4 else {})


def powerwall(domain):
    async def build(house, monkeypatch):
        cloud = await TeslaCloud(Core(house, monkeypatch, domain), has_car=False).load()
        return lambda: {
            "reserve": cloud.site["backup_reserve_percent"],
            "from_grid": not cloud.components["disallow_charge_from_grid_with_solar_installed"],
        }

    return build


async def solaredge_multi(house, _):
    fake = Fake(house, "solaredge_modbus_multi", "SE10K_7E_{}")
    for key, value, unit in (("B1_battery_soe", 60, "%"), ("B1_dc_power", 1200, "W"), ("B1_max_energy", 10, "kWh")):
        fake.sensor(key, value, unit, device="battery")
    fake.sensor("dc_power", 3000, "W")
    modes = ["Maximize Self Consumption", "Solar Power Only (Off)", "Charge from Solar Power"]
    modes += ["Charge from Solar Power and Grid", "Discharge to Maximize Export"]
    await fake.select("storage_control_mode", "Remote Control", "Maximize Self Consumption")
    await fake.select("ac_charge_policy", "Disabled", "Always Allowed")
    await fake.select("storage_default_mode", *modes)
    await fake.select("storage_command_mode", *modes)
    await fake.number("storage_command_timeout", 86400, "s", (0, 86400))
    for key in ("storage_charge_limit", "storage_discharge_limit"):
        await fake.number(key, 5000, "W", (0, 5000))
    return fake.settings


async def huawei(house, _):
    fake = Fake(house, "huawei_solar")
    fake.sensor("storage_unit_1_state_of_capacity", 30, "%", device="unit")
    fake.sensor("storage_state_of_capacity", 60, "%")
    fake.sensor("storage_charge_discharge_power", 1200, "W")
    fake.sensor("storage_rated_capacity", 10000, "Wh")
    await fake.switch("storage_charge_from_grid_function")
    for key in ("storage_maximum_charging_power", "storage_maximum_discharging_power"):
        await fake.number(key, 5000, "W", (0, 5000))
    storage = fake.integration.device().id

    def force(sign):
        def handle(device_id, power, duration):
            assert (device_id, type(power)) == (storage, int)
            fake.calls["forced"] = (sign * power, duration)

        return handle

    fake.action("forcible_charge", force(1))
    fake.action("forcible_discharge", force(-1))
    fake.action("stop_forcible_charge", lambda device_id: fake.calls.clear())
    return fake.settings


async def solax(house, _):
    fake = Fake(house, "solax_modbus", "SolaX_{}")
    fake.sensor("bms_battery_capacity", 10000, "Wh")
    fake.sensor("battery_capacity", 60, "%")
    fake.sensor("battery_power_charge", 1200, "W")
    await fake.select("remotecontrol_power_control", "Disabled", "Enabled Battery Control", "Enabled No Discharge")
    await fake.number("remotecontrol_active_power", 0, "W", (-6000, 6000), 100)
    await fake.number("remotecontrol_autorepeat_duration", 0, "s", (0, 172800))
    await fake.button("remotecontrol_trigger")
    triggered = {}

    async def press():
        order = tuple(fake.settings().values())
        triggered["order"] = None if order[0] == "Disabled" else order

    fake.controls["remotecontrol_trigger"].async_press = press
    return lambda: {"order": triggered.get("order")}


async def foxess(house, _):
    fake = Fake(house, "foxess_modbus", "foxess_modbus_{}")
    fake.sensor("battery_soc", 60, "%")
    fake.sensor("invbatpower", -1.2, "kW")
    await fake.select("work_mode", "Self Use", "Feed-in First", "Back-up", "Force Charge", "Force Discharge")
    for key in ("force_charge_power", "force_discharge_power"):
        await fake.number(key, 5, "kW", (0, 5), 0.001)
    return fake.settings


async def sigenergy(house, _):
    fake = Fake(house, "sigen", "entry_plant_{}")
    fake.sensor("ess_soc", 60, "%")
    fake.sensor("ess_power", 1.2, "kW")
    fake.sensor("ess_rated_energy_capacity", 10, "kWh")
    await fake.switch("remote_ems_enable")
    modes = ("Maximum Self Consumption", "Standby", "Command Charging (PV First)", "Command Discharging (PV First)")
    await fake.select("remote_ems_control_mode", *modes)
    for key in ("ess_max_charging_limit", "ess_max_discharging_limit"):
        await fake.number(key, 100, "kW", (0, 100), 0.001)
    return fake.settings


async def goodwe(house, _):
    fake = Fake(house, "goodwe", "goodwe-{}-9010KETU", translated=True)
    fake.sensor("battery_soc", 60, "%")
    fake.sensor("pbattery1", -1200, "W")
    await fake.select("ems_mode", "auto", "charge_pv", "battery_standby", "charge_battery", "discharge_battery")
    await fake.number("ems_power_limit", 500, "W", (0, 10000), 100)
    return fake.settings


async def sungrow(house, _):
    sensors, fake = Fake(house, "modbus", "{}"), Fake(house, "template", "uid_{}")
    sensors.sensor("sg_battery_level", 60, "%", device=None)
    sensors.sensor("sg_battery_power", -1200, "W", device=None)
    sensors.sensor("uid_battery_capacity_high_precision", 10, "kWh", device=None)
    await fake.select("ems_mode", "Self-consumption mode (default)", "Forced mode", device=None)
    commands = ("Stop (default)", "Forced charge", "Forced discharge")
    await fake.select("battery_forced_charge_discharge", *commands, device=None)
    await fake.number("battery_forced_charge_discharge_power", 0, "W", (0, 5000), 100, device=None)
    await fake.number("battery_max_discharge_power", 5000, "W", (10, 5000), 10, device=None)
    return fake.settings


async def marstek(house, _):
    fake = Fake(house, "marstek_modbus", translated=True)
    fake.sensor("battery_soc", 60, "%")
    fake.sensor("ac_power", -1200, "W")
    fake.sensor("battery_total_energy", 10, "kWh")
    await fake.switch("rs485_control_mode")
    await fake.select("force_mode", "standby", "charge", "discharge")
    await fake.select("user_work_mode", "anti_feed", "manual", "trade_mode")
    for key in ("set_charge_power", "set_discharge_power"):
        await fake.number(key, 0, "W", (0, 2500), 50)
    return fake.settings


async def zendure(house, _):
    fake = Fake(house, "zendure_ha", translated=True)
    fake.sensor("global_soc", 60, "%")
    fake.sensor("total_kwh", 10, "kWh")
    for unit in ("first", "second"):
        fake.unique_id = f"{unit}_{{}}"
        fake.sensor("bat_in_out", -600, "W", device=unit)
    await fake.select("operation", "smart", "off", "manual", "smart_charging", "store_solar")
    await fake.number("manual_power", 0, "W", (-12000, 12000))
    return fake.settings

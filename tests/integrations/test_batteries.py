"""Every battery's profile: on a core integration's real code, or on a fake with a custom one's registry entries."""

from dataclasses import asdict
from itertools import permutations
from unittest.mock import AsyncMock

import pytest
from homeassistant.core import Context

from custom_components.lowtide.control.battery.spec import BatterySpec
from custom_components.lowtide.control.types.commands import BatteryMode, SetBattery
from custom_components.lowtide.devices.battery.detection import Detected
from custom_components.lowtide.devices.battery.settings import SteeringConfig
from custom_components.lowtide.devices.battery.steering import Steering
from custom_components.lowtide.devices.profiles.batteries import PROFILES
from custom_components.lowtide.sources import HomeConfig
from custom_components.lowtide.sources.meters import read_meters

from . import batteries, tesla

SPEC = BatterySpec(
    capacity_kwh=10, charge_kw=5, discharge_kw=5, min_percent=10, round_trip_efficiency=0.9, wear_per_kwh=0
)
SELF = SetBattery(BatteryMode.SELF_CONSUMPTION)
SOLAREDGE = "storage_command_mode"
TIMED = {"storage_command_timeout": 3600}
PASSIVE = {"mode": 3, "timeout": (3600, 1)}
REMOTE, FORCED, RS485 = {"remote_ems_enable": "on"}, {"ems_mode": "Forced mode"}, {"rs485_control_mode": "on"}
SUNGROW = FORCED | {"battery_forced_charge_discharge_power": 2000}

# For each mode at 2 kW, the settings that differ from those that were found.
MAKES = {
    "solaredge_modbus": (
        batteries.solaredge_core,
        {
            "hold": {"mode": 0},
            "no_discharge": {"mode": 2},
            "charge": {"mode": 3, "policy": 1, "in": 2000},
            "discharge": {"mode": 4, "out": 2000},
        },
    ),
    "sofar": (
        batteries.sofar,
        {
            "hold": PASSIVE | {"between": (0, 0)},
            "no_discharge": PASSIVE | {"between": (0, 5000)},
            "charge": PASSIVE | {"between": (2000, 5000)},
            "discharge": PASSIVE | {"between": (-2000, -2000)},
        },
    ),
    "fronius": (
        batteries.fronius,
        {"hold": {"limited": 3, "in": 0, "out": 0}, "no_discharge": {"limited": 2, "out": 0}},
    ),
    "homewizard": (
        batteries.homewizard,
        {"hold": {"mode": "standby"}, "no_discharge": {"may": 1}, "charge": {"mode": "to_full"}},
    ),
    "indevolt": (
        batteries.indevolt,
        {
            "hold": {"mode": 4, "order": [0, 0, 0]},
            "charge": {"mode": 4, "order": [1, 2000, 100]},
            "discharge": {"mode": 4, "order": [2, 2000, 10]},
        },
    ),
    **{
        f"tesla by {domain}": (
            batteries.powerwall(domain),
            {"no_discharge": {"reserve": 60}, "charge": {"reserve": 100, "from_grid": True}},
        )
        for domain in tesla.DOMAINS
    },
    "solaredge_modbus_multi": (
        batteries.solaredge_multi,
        {
            "hold": TIMED | {SOLAREDGE: "Solar Power Only (Off)"},
            "no_discharge": TIMED | {SOLAREDGE: "Charge from Solar Power"},
            "charge": TIMED
            | {SOLAREDGE: "Charge from Solar Power and Grid"}
            | {"ac_charge_policy": "Always Allowed", "storage_charge_limit": 2000},
            "discharge": TIMED | {SOLAREDGE: "Discharge to Maximize Export", "storage_discharge_limit": 2000},
        },
    ),
    "huawei_solar": (
        batteries.huawei,
        {
            "hold": {"storage_maximum_charging_power": 0, "storage_maximum_discharging_power": 0},
            "no_discharge": {"storage_maximum_discharging_power": 0},
            "charge": {"forced": (2000, 60), "storage_charge_from_grid_function": "on"},
            "discharge": {"forced": (-2000, 60)},
        },
    ),
    "solax_modbus": (
        batteries.solax,
        {
            "hold": {"order": ("Enabled Battery Control", 0, 900)},
            "no_discharge": {"order": ("Enabled No Discharge", 0, 900)},
            "charge": {"order": ("Enabled Battery Control", 2000, 900)},
            "discharge": {"order": ("Enabled Battery Control", -2000, 900)},
        },
    ),
    "foxess_modbus": (
        batteries.foxess,
        {
            "no_discharge": {"work_mode": "Back-up"},
            "charge": {"work_mode": "Force Charge", "force_charge_power": 2},
            "discharge": {"work_mode": "Force Discharge", "force_discharge_power": 2},
        },
    ),
    "sigen": (
        batteries.sigenergy,
        {
            "hold": REMOTE | {"remote_ems_control_mode": "Standby"},
            "no_discharge": REMOTE | {"ess_max_discharging_limit": 0},
            "charge": REMOTE | {"remote_ems_control_mode": "Command Charging (PV First)", "ess_max_charging_limit": 2},
            "discharge": REMOTE
            | {"remote_ems_control_mode": "Command Discharging (PV First)", "ess_max_discharging_limit": 2},
        },
    ),
    "goodwe": (
        batteries.goodwe,
        {
            "hold": {"ems_mode": "battery_standby"},
            "no_discharge": {"ems_mode": "charge_pv", "ems_power_limit": 0},
            "charge": {"ems_mode": "charge_battery", "ems_power_limit": 2000},
            "discharge": {"ems_mode": "discharge_battery", "ems_power_limit": 2000},
        },
    ),
    "sungrow": (
        batteries.sungrow,
        {
            "hold": FORCED,
            "no_discharge": {"battery_max_discharge_power": 10},
            "charge": SUNGROW | {"battery_forced_charge_discharge": "Forced charge"},
            "discharge": SUNGROW | {"battery_forced_charge_discharge": "Forced discharge"},
        },
    ),
    "marstek_modbus": (
        batteries.marstek,
        {
            "hold": RS485,
            "charge": RS485 | {"force_mode": "charge", "set_charge_power": 2000},
            "discharge": RS485 | {"force_mode": "discharge", "set_discharge_power": 2000},
        },
    ),
    "zendure_ha": (
        batteries.zendure,
        {
            "hold": {"operation": "off"},
            "no_discharge": {"operation": "smart_charging"},
            "charge": {"operation": "manual", "manual_power": -2000},
            "discharge": {"operation": "manual", "manual_power": 2000},
        },
    ),
}
NO_CAPACITY = {"sofar", "homewizard", "tesla by teslemetry", "foxess_modbus", "goodwe"}


def test_every_profile_is_in_the_table():
    assert {make.split()[0] for make in MAKES} == PROFILES.keys() - {"simulated_home"}


def check_readings(hass, detected, capacity_kwh):
    ((level_id, found_kwh),) = detected.capacities_kwh.items()
    meters = {"battery_power": [entry.entity_id for entry in detected.power_sensors]}
    meters["battery_sign"] = "charging" if detected.profile.positive_charges else "discharging"
    battery = {"level": [level_id], "capacity_kwh": 10}
    config = HomeConfig.from_data({"price": {"entity": "sensor.price"}, "meters": meters, "battery": battery})
    read = read_meters(hass, config)
    assert (round(read.battery_percent), read.battery_kw, found_kwh) == (60, pytest.approx(1.2), capacity_kwh)


@pytest.mark.parametrize("make", MAKES)
async def test_battery_is_found_read_put_in_each_mode_from_each_other_and_restored(house, monkeypatch, make):
    build, modes = MAKES[make]
    settings = await build(house, monkeypatch)
    found, saved, detected = settings(), [], Detected.find(house.hass, [])
    assert detected.profile.key == make.split()[0]
    check_readings(house.hass, detected, None if make in NO_CAPACITY else 10)
    config = SteeringConfig.from_part({"profile": detected.profile.key, "units": map(asdict, detected.units({}))})
    assert config.recipe.modes.keys() == {"self_consumption", *modes}

    steering = Steering(house.hass, config, SPEC, saved, AsyncMock())
    for mode in (mode for pair in permutations(modes, 2) for mode in pair):
        await steering.async_apply(SetBattery(BatteryMode(mode), 2), Context())
        assert {key: value for key, value in settings().items() if found.get(key) != value} == modes[mode], mode

    # After a restart the entities are fresh, and only what was stored is known.
    await house.wait(minutes=10, step=600)
    await Steering(house.hass, config, SPEC, saved, AsyncMock()).async_apply(SELF, Context())
    assert (settings(), saved) == (found, [])

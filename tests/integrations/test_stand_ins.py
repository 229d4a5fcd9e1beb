"""The core integrations that are not run here, each as an entity that declares and shows what its source does.

Each is added through the form, moved both ways, and handed back.
"""

import pytest
from homeassistant.components.climate import ClimateEntityFeature, HVACMode
from homeassistant.components.water_heater import WaterHeaterEntityFeature

from ..devices import Boiler, Thermostat
from .core import add_through_form
from .registry import Integration

T, M = WaterHeaterEntityFeature.TARGET_TEMPERATURE, WaterHeaterEntityFeature.OPERATION_MODE
ON_OFF, AWAY = WaterHeaterEntityFeature.ON_OFF, WaterHeaterEntityFeature.AWAY_MODE
PLAIN = [45, 60, 55]
FAHRENHEIT = {"temperature_unit": "°F", "current_temperature": None, "target_temperature": 125}


class Heater(Boiler):
    """`held_as` is the mode that a written setpoint puts it in, until its schedule is chosen again."""

    def __init__(self, features, modes, *, held_as=None, **shown):
        modes = modes.split()
        usual = {"current_temperature": 54, "target_temperature": 55, "current_operation": modes[0]}
        super().__init__("water_heater.tank", supported_features=features, operation_list=modes, **usual | shown)
        self.held_as = held_as

    async def async_set_temperature(self, temperature, **_):
        self._attr_current_operation = self.held_as or self.current_operation
        self.take(round(temperature, 1), "target_temperature")

    async def async_set_operation_mode(self, operation_mode):
        self._attr_target_temperature = 55
        self.take(operation_mode, "current_operation")


# The features, the modes with the present one first, what else differs, and the writes: rest, run, hand back.
HEATERS = {
    "airzone": (T | M | ON_OFF, "eco off performance", {}, PLAIN),
    "airzone_cloud": (T | M | ON_OFF, "eco off performance", {}, PLAIN),
    "aosmith": (T | M | AWAY, "eco electric heat_pump", FAHRENHEIT | {"min_temp": 95, "max_temp": 130}, [110, 125]),
    "atag": (T, "performance off eco", {}, PLAIN),
    "bsblan": (T | M | ON_OFF, "performance off eco", {"min_temp": 48, "max_temp": 65}, [48, 60, 55]),
    "compit": (T | M | ON_OFF, "eco off performance", {"target_temperature_step": 1}, PLAIN),
    "esphome": (T, "off", {"target_temperature_step": 0.5}, PLAIN),
    "evohome": (M | ON_OFF | AWAY, "auto on off", {}, ["off", "on", "auto"]),
    "geniushub": (T | M, "auto off manual", {"held_as": "manual"}, [45, 60, "auto"]),
    "hive": (M | ON_OFF, "eco on off", {"current_temperature": None}, ["off", "on", "eco"]),
    "hr_energy_qube": (T | M, "heat_pump performance", {"min_temp": 40, "max_temp": 65}, PLAIN),
    "lg_thinq": (T | M, "eco heat_pump performance vacation", {"max_temp": 60}, PLAIN),
    "matter": (T | M | ON_OFF, "eco high_demand off", {"precision": 1}, PLAIN),
    "melcloud": (T | M | ON_OFF, "auto force_hot_water", {"min_temp": 40, "max_temp": 60}, PLAIN),
    "melcloud_home": (T | M, "heat_pump high_demand", {"target_temperature_step": 0.5}, PLAIN),
    "midea": (T | ON_OFF, "on", {"precision": 1}, PLAIN),
    "mqtt": (T | M, "off eco electric", {}, PLAIN),
    "my_pv": (T | M | ON_OFF, "electric off", {"target_temperature_step": 0.1}, PLAIN),
    "nibe_heatpump": (M, "heat_pump high_demand", {}, ["high_demand", "heat_pump"]),
    "smartthings": (
        T | M | ON_OFF | AWAY,
        "eco off heat_pump",
        {"target_temperature_low": 40, "target_temperature_high": 57},
        [45, 57, 55],
    ),
    "tado": (T | M, "auto heat off", {"held_as": "heat", "current_temperature": None}, [43, 55, "auto"]),
    "tado with no setpoint": (M, "auto heat off", {"current_temperature": None}, ["off", "heat", "auto"]),
}


@pytest.fixture(autouse=True)
async def dear_until_the_afternoon(house):
    house.prices(("13:00", "16:00"))
    house.sense("sensor.outdoors", 5, "°C")
    await house.start(weather={"outdoor_temperature": "sensor.outdoors"})


async def add_tank(house, name, heater):
    await Integration(house.hass, name.partition(" ")[0]).add(house, heater)
    first = {"name": "Tank", "device": heater.entity_id, "heat_pump": False}
    band = {} if heater.current_temperature is None else {"min_c": 45, "max_c": 60}
    return await add_through_form(house, "water_heater", first, band | {"legionella": False})


async def switch(house, entity_id, *actions):
    for action in actions:
        await house.call(f"switch.turn_{action}", entity_id)
        await house.wait(seconds=5)


@pytest.mark.parametrize("name", HEATERS)
async def test_water_heater_rests_runs_and_is_handed_back(house, name):
    features, modes, shown, writes = HEATERS[name]
    heater = Heater(features, modes, **shown)
    mode = heater.current_operation
    await add_tank(house, name, heater)

    await switch(house, "switch.tank_run", "off", "on")
    assert house.repairs == []
    await house.stop()

    # A tank with no reading may have been run before it was told to rest.
    assert (heater.writes[-len(writes) :], heater.current_operation) == (writes, mode)


async def test_intergas_boiler_takes_no_command_and_is_refused(house):
    form = await add_tank(house, "incomfort", Heater(WaterHeaterEntityFeature(0), "standby"))

    assert list(form["errors"]) == ["device"]


@pytest.mark.parametrize(("name", "mode"), [("lg_thinq", "vacation"), ("lg_thinq", "off"), ("melcloud_home", "off")])
async def test_water_heater_that_is_on_holiday_or_really_off_is_left_alone(house, name, mode):
    heater = Heater(*HEATERS[name][:2])
    await add_tank(house, name, heater)

    heater.by_itself(current_operation=mode)
    await switch(house, "switch.tank_run", "on")

    assert (60 in heater.writes, house.state("sensor.tank_reason")) == (False, "device_off")


async def test_atlantic_heat_pump_gets_back_the_setpoint_of_each_mode(house):
    stored_c = {"heat_pump": 55, "eco": 50}

    class TwoSetpoints(Heater):
        async def async_set_temperature(self, temperature, **_):
            stored_c[self.current_operation] = temperature
            self.take(temperature, "target_temperature")

    heater = TwoSetpoints(T | M | AWAY, "heat_pump off performance")
    await add_tank(house, "overkiz", heater)
    await switch(house, "switch.tank_run", "on")
    assert stored_c["heat_pump"] == 60

    for mode in ("eco", "heat_pump", "eco"):
        heater.by_itself(current_operation=mode, target_temperature=stored_c[mode])
        await house.wait(seconds=5)
        if mode == "heat_pump":
            await house.call("switch.turn_off", "switch.tank_automatic_control")
    await house.wait(seconds=5)

    assert stored_c == {"heat_pump": 55, "eco": 50}


SINGLE = ClimateEntityFeature.TARGET_TEMPERATURE | ClimateEntityFeature.PRESET_MODE
RANGE = ClimateEntityFeature.TARGET_TEMPERATURE_RANGE
TWO_ENDS = {"target_temperature": None, "target_temperature_low": 20, "target_temperature_high": 26}
IN_FAHRENHEIT = {"temperature_unit": "°F", "current_temperature": 68, "target_temperature": 68}


class Unit(Thermostat):
    """`presets` are the one on its schedule, and the one that a written setpoint puts it in."""

    hvac_action = None

    def __init__(self, features, modes, *, presets=(None, None), **shown):
        modes = [HVACMode(mode) for mode in modes.split()]
        usual = {"current_temperature": 20.2, "target_temperature": 20, "hvac_mode": modes[0], "hvac_modes": modes}
        usual |= {"target_temperature_low": None, "target_temperature_high": None}
        usual |= {"preset_mode": presets[0], "preset_modes": [preset for preset in presets if preset]}
        super().__init__("climate.room", supported_features=features, **usual | shown)
        self.presets, self.own = presets, self.target_temperature

    async def async_set_temperature(self, temperature=None, target_temp_low=None, target_temp_high=None, **_):
        self._attr_preset_mode = self.presets[1]
        if temperature is None:
            assert target_temp_high == self.target_temperature_high
            self.take(target_temp_low, "target_temperature_low")
        else:
            self.take(round(temperature, 1), "target_temperature")

    async def async_set_preset_mode(self, preset_mode):
        self._attr_target_temperature = self.own
        self.take(preset_mode, "preset_mode")


# The features, the modes with the present one first, what else differs, and the write that hands it back.
THERMOSTATS = {
    "daikin": (SINGLE, "heat cool heat_cool off", {"presets": ("eco", "eco"), "target_temperature_step": 1}, 20),
    "esphome": (RANGE, "heat cool heat_cool off", TWO_ENDS, 20),
    "evohome": (SINGLE, "heat off", {"presets": ("none", "temporary")}, "none"),
    "fritzbox": (SINGLE, "heat off", {"presets": ("eco", None), "precision": 0.5}, 20),
    "gree": (SINGLE, "heat auto cool off", {"presets": ("eco", "eco"), "target_temperature_step": 1}, 20),
    "hive": (SINGLE, "auto heat off", {"presets": ("none", "none")}, 20),
    "homekit_controller": (SINGLE | RANGE, "heat_cool heat cool off", TWO_ENDS, 20),
    "honeywell": (SINGLE | RANGE, "heat cool heat_cool off", IN_FAHRENHEIT | {"presets": ("none", "hold")}, "none"),
    "lyric": (SINGLE | RANGE, "heat cool heat_cool off", {"presets": ("NoHold", "TemporaryHold")}, "NoHold"),
    "melcloud": (SINGLE, "heat cool heat_cool off", {"target_temperature_step": 0.5}, 20),
    "mqtt": (SINGLE, "heat auto cool off", {"target_temperature_step": 1}, 20),
    "nest": (SINGLE | RANGE, "heat_cool heat cool off", TWO_ENDS | {"presets": ("none", "none")}, 20),
    "nibe_heatpump": (SINGLE | RANGE, "heat auto", {"target_temperature_step": 0.5}, 20),
    "sensibo": (SINGLE, "heat cool heat_cool off", IN_FAHRENHEIT | {"target_temperature_step": 1}, 68),
    "smartthings": (SINGLE, "heat cool auto off", {"target_temperature_step": 1}, 20),
    "vicare": (
        SINGLE,
        "auto heat off",
        {"presets": ("home", "home"), "target_temperature_step": 1, "extra_state_attributes": {"room_temperature": 20}},
        20,
    ),
    "zha": (SINGLE, "heat off", {"precision": 0.1}, 20),
    "zwave_js": (SINGLE | RANGE, "heat_cool heat cool off", TWO_ENDS | {"presets": ("none", "none")}, 20),
}


async def add_room(house, name, unit):
    await Integration(house.hass, name).add(house, unit)
    first = {"name": "Room", "device": unit.entity_id, "heat_pump": False}
    return await add_through_form(house, "heating_cooling", first)


@pytest.mark.parametrize("name", THERMOSTATS)
async def test_thermostat_is_raised_and_handed_back_in_its_own_mode(house, name):
    features, modes, shown, last_write = THERMOSTATS[name]
    unit = Unit(features, modes, **shown)
    own = unit.own or unit.target_temperature_low
    await add_room(house, name, unit)

    await switch(house, "switch.room_run", "on")
    assert (unit.writes[-1] > own, house.repairs) == (True, [])
    await house.stop()

    assert (unit.writes[-1], unit.hvac_mode) == (last_write, modes.split()[0])


async def test_viessmanns_heating_water_is_not_taken_for_the_room(house):
    form = await add_room(house, "vicare", Unit(SINGLE, "auto heat off", current_temperature=34))

    assert form["errors"] == {"temperature_sensor": "temperature_needed"}

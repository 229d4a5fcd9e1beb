"""Thermostats with the quirks of real ones, with no profile and default settings."""

import math

import pytest
from homeassistant.components.climate import ClimateEntityFeature, HVACAction, HVACMode
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from ..devices import Relay, Thermostat
from ..house import Water, at, pump, room, tank
from ..integrations.core import add_through_form, repair_words
from ..integrations.registry import Integration

OUTDOORS = {"weather": {"outdoor_temperature": "sensor.outdoors"}}
PAID = -0.5
USUAL = {"current_temperature": 20.2, "target_temperature": 20}
WITH_AUTO = (HVACMode.OFF, HVACMode.AUTO, HVACMode.HEAT)


@pytest.fixture(autouse=True)
def cold_outside(house):
    house.sense("sensor.outdoors", 5, "°C")


def reasons_of(house, entity_id="sensor.room_reason"):
    seen = set()
    house.physics.append(lambda _: seen.add(house.state(entity_id)))
    return seen


def warm_air(house, thermostat):
    """An average 80 m², with a 2 kW heat pump that the thermostat switches."""
    air = {"celsius": thermostat.current_temperature}

    def move(hours):
        heat_kw = 6 * min(max(thermostat.target_temperature + 0.3 - air["celsius"], 0) * 2, 1)
        air["celsius"] += hours * (heat_kw + 0.3 - 0.14 * (air["celsius"] - 5)) / 4
        thermostat.by_itself(current_temperature=round(air["celsius"], 1))

    house.physics.append(move)


async def test_own_programme_is_no_person_and_is_followed_and_foreseen(house):
    house.begin("16:30")
    house.prices(("+1 03:00", "+1 05:00"))
    thermostat = await house.add(Thermostat("climate.room", current_temperature=20.5, target_temperature=20))
    warm_air(house, thermostat)
    await house.start(room(max_c=22), **OUTDOORS)
    reasons = reasons_of(house)

    for start, celsius in (("17:00", 21), ("22:00", 16), ("+1 06:00", 21), ("+1 09:00", 17)):
        await house.wait_until(start, step=1800)
        thermostat.by_itself(target_temperature=celsius)
    await house.wait(minutes=1)
    floors = (await house.lane("Room"))["min_c"]
    await house.stop()

    assert "manual" not in reasons
    assert [round(floors[4 * hours]) for hours in (3, 9, 15)] == [17, 21, 16]
    assert thermostat.target_temperature == 17


class Overlaid(Thermostat):
    """Shows `auto` on its schedule, and `heat` while a written setpoint lasts."""

    _attr_hvac_modes, _attr_hvac_mode = WITH_AUTO, HVACMode.AUTO

    async def async_set_temperature(self, temperature, **_):
        self._attr_hvac_mode = HVACMode.HEAT
        self.take(temperature, "target_temperature")

    async def async_set_hvac_mode(self, hvac_mode):
        self._attr_target_temperature = 20
        self.take(hvac_mode, "hvac_mode")


class AlwaysAuto(Thermostat):
    _attr_hvac_modes, _attr_hvac_mode = WITH_AUTO, HVACMode.AUTO


@pytest.mark.parametrize(("kind", "last_write"), [(Overlaid, HVACMode.AUTO), (AlwaysAuto, 20)])
async def test_thermostat_in_auto_is_steered_and_ends_on_its_programme(house, kind, last_write):
    house.prices(("09:30", "10:30", PAID))
    thermostat = await house.add(kind("climate.room", **USUAL))
    await house.start(room(), **OUTDOORS)

    await house.wait_until("09:50")
    assert thermostat.target_temperature > 20
    await house.stop()

    assert (thermostat.writes[-1], thermostat.hvac_mode) == (last_write, HVACMode.AUTO)


class Ranged(Thermostat):
    """Has two setpoints and no single one, and shows a write only at its next poll."""

    _attr_hvac_modes, _attr_hvac_mode = (HVACMode.OFF, HVACMode.HEAT_COOL), HVACMode.HEAT_COOL
    _attr_supported_features = ClimateEntityFeature.TARGET_TEMPERATURE_RANGE
    _attr_target_temperature_low, _attr_target_temperature_high = 21, 24

    async def async_set_temperature(self, target_temp_low, target_temp_high, **_):
        self.take((target_temp_low, target_temp_high))

    def poll(self, _):
        for low, high in self.writes[-1:]:
            self.by_itself(target_temperature_low=low, target_temperature_high=high)


async def test_both_ends_of_a_range_are_steered_kept_apart_and_handed_back(house):
    house.prices(usual=0.3)
    thermostat = await house.add(Ranged("climate.room", current_temperature=22.5))
    house.physics.append(thermostat.poll)
    await house.start(room("Heating", min_c=19, max_c=25), room("Cooling", function="cool", min_c=22, max_c=26))
    await house.wait(minutes=3)
    assert thermostat.writes[-1] == (19, 26)

    await house.call("switch.turn_on", "switch.heating_run")
    await house.wait(minutes=3)
    assert 19 < thermostat.target_temperature_low <= 24
    await house.stop()

    assert thermostat.writes[-1] == (21, 24)


async def test_reversible_unit_in_auto_is_not_made_to_cool_and_the_owner_is_told(house):
    house.prices()
    unit = {"hvac_modes": (*WITH_AUTO, HVACMode.COOL), "hvac_mode": HVACMode.AUTO}
    thermostat = await house.add(Thermostat("climate.room", current_temperature=23, target_temperature=23, **unit))
    await house.start()
    first = {"name": "Room", "device": "climate.room"}
    assert (await add_through_form(house, "heating_cooling", first))["errors"] == {"base": "mode_unsteerable"}
    thermostat.by_itself(hvac_mode=HVACMode.HEAT)
    await add_through_form(house, "heating_cooling", first)
    writes = len(thermostat.writes)

    thermostat.by_itself(hvac_mode=HVACMode.AUTO, target_temperature=23)
    await house.wait(minutes=45, step=900)
    assert (len(thermostat.writes), repair_words(house)) == (writes, {"mode_unsteerable": "auto"})
    thermostat.by_itself(hvac_mode=HVACMode.HEAT)
    await house.wait(minutes=1)

    assert house.repairs == []


@pytest.mark.parametrize(
    ("shown", "repair"), [({"target_temperature": None}, "no_setpoint"), ({"max_temp": 20}, "band_off_dial")]
)
async def test_thermostat_that_cannot_be_steered_gets_a_repair_within_the_hour(house, shown, repair):
    house.prices()
    await house.add(Silent("climate.room", **USUAL | shown))
    await house.start(room(), **OUTDOORS)

    await house.wait(minutes=55, step=900)

    assert house.repairs == [repair]


@pytest.fixture
async def generic(house):
    house.prices(("13:00", "16:00"))
    house.sense("sensor.air", 21.5, "°C")
    await house.add(Relay("switch.radiator"))
    assert await async_setup_component(house.hass, "homeassistant", {})
    config = {"name": "Room", "heater": "switch.radiator", "target_sensor": "sensor.air", "target_temp": 21}
    config |= {"platform": "generic_thermostat", "initial_hvac_mode": "heat", "away_temp": 12, "eco_temp": 20}
    assert await async_setup_component(house.hass, "climate", {"climate": config})
    await house.settle()
    await house.start(room(heat_pump=False), **OUTDOORS)
    await house.wait(minutes=15, step=300)
    return lambda: tuple(
        house.hass.states.get("climate.room").attributes[key] for key in ("preset_mode", "temperature")
    )


async def test_away_preset_holds_until_people_are_back(house, generic):
    assert (generic(), house.state("sensor.room_reason") != "preset") == (("eco", 20), True)

    await house.call("climate.set_preset_mode", "climate.room", preset_mode="away")
    await house.wait_until("14:00", step=3600)
    assert (generic(), house.state("sensor.room_reason"), house.repairs) == (("away", 12), "preset", [])
    await house.call("climate.set_preset_mode", "climate.room", preset_mode="none")
    await house.wait(minutes=1)
    await house.stop()

    assert generic() == ("none", 21)


async def test_frost_setpoint_of_an_open_window_is_neither_fought_nor_handed_back(house):
    house.prices(usual=0.3)
    thermostat = await house.add(Thermostat("climate.room", current_temperature=20.2, target_temperature=21))
    await house.start(room(heat_pump=False), **OUTDOORS)
    await house.wait(minutes=20, step=600)

    for change in ({"hvac_mode": HVACMode.OFF}, {"target_temperature": 7}):
        thermostat.by_itself(**change)
        await house.wait(minutes=5, step=300)
    assert thermostat.writes == [20]
    thermostat.by_itself(hvac_mode=HVACMode.HEAT)
    await house.wait(minutes=1)
    assert thermostat.target_temperature == 20
    await house.stop()

    assert thermostat.target_temperature == 21


class Hopeful(Thermostat):
    """Shows a command at once, and loses the first. The next poll tells what it really has."""

    real_c = 20

    async def async_set_temperature(self, temperature, **_):
        self.real_c = temperature if self.writes else self.real_c
        self.take(temperature, "target_temperature")


async def test_lost_command_that_the_next_poll_takes_back_is_sent_again(house):
    house.prices(("09:00", "11:00", PAID))
    thermostat = await house.add(Hopeful("climate.room", **USUAL))
    house.physics.append(lambda _: thermostat.by_itself(target_temperature=thermostat.real_c))
    await house.start(room(), **OUTDOORS)
    reasons = reasons_of(house)

    await house.wait(minutes=5)

    assert (thermostat.real_c > 20, "manual" in reasons) == (True, False)


class Silent(Thermostat):
    hvac_action = None


class AlwaysHeating(Thermostat):
    hvac_action = HVACAction.HEATING


async def test_unit_whose_action_only_repeats_its_mode_does_not_keep_its_rival_waiting(house):
    house.prices(("09:00", "11:00"))
    await house.add(AlwaysHeating("climate.room", current_temperature=22.5, target_temperature=20))
    relay = await house.add(Relay("switch.heater"))
    Water(house, relay, 45)
    await house.start(tank() | {"subentry_id": "tank"}, room(never_with=["tank"]), **OUTDOORS)

    await house.wait(minutes=10)

    assert relay.is_on


async def test_days_writes_fit_the_quota_and_go_to_the_cheap_hours(house):
    def two_peaks(start):
        hour = dt_util.as_local(start).hour + start.minute / 60
        bumps = 0.2 * math.exp(-((hour - 8) ** 2) / 4) + 0.5 * math.exp(-((hour - 18.5) ** 2) / 5)
        return round(0.15 + bumps + 0.015 * math.sin(1.7 * start.minute + hour), 4)

    house.prices(price_at=two_peaks)
    thermostat = await Integration(house.hass, "tado").add(house, Thermostat("climate.room", **USUAL))
    warm_air(house, thermostat)
    await house.start(room(), **OUTDOORS)

    await house.wait_until("21:00", step=900)
    await house.stop()

    before_peak, in_peak = ([20] + [c for when, c in thermostat.history if when <= at(t)] for t in ("15:30", "18:30"))
    assert len(thermostat.writes) <= 8
    assert (max(before_peak) > 20, in_peak[-1]) == (True, 20)


async def test_echo_through_an_automation_is_no_person_and_a_timed_automation_is(house):
    house.prices(("09:00", "11:00"))
    follow = {
        "triggers": {"trigger": "event", "event_type": "pump_asked"},
        "actions": {"action": "input_boolean.turn_on", "entity_id": "input_boolean.real"},
    }
    timed = {
        "triggers": {"trigger": "time", "at": "09:03:00"},
        "actions": {"action": "input_boolean.turn_off", "entity_id": "input_boolean.real"},
    }
    switch = {"name": "Pump", "state": "{{ is_state('input_boolean.real', 'on') }}", "turn_on": {"event": "pump_asked"}}
    config = {"input_boolean": {"real": {}}, "automation": [follow, timed]}
    config["template"] = {"switch": switch | {"turn_off": {"event": "pump_stopped"}}}
    for domain in config:
        assert await async_setup_component(house.hass, domain, config)
    await house.settle()
    await house.start(pump())

    await house.wait(minutes=2)
    assert (house.state("switch.pump"), house.state("sensor.pump_reason")) == ("on", "cheap_price")
    await house.wait(minutes=2)

    assert (house.state("switch.pump"), house.state("sensor.pump_reason")) == ("off", "manual")
    await house.call("automation.turn_off", entity_id=house.hass.states.async_entity_ids("automation")[1])


async def test_inverted_switch_is_a_setting_that_outlasts_its_load(house):
    house.prices(("09:00", "11:00"))
    pause = await house.add(Relay("switch.pause", is_on=True))
    await house.start()
    first, details = {"name": "Pump", "device": "switch.pause"}, {"power_kw": 1, "advanced": {"inverted": True}}
    await add_through_form(house, "flexible_load", first, details)
    await house.wait(minutes=1)
    assert (pause.is_on, house.state("switch.pump_run")) == (False, "on")

    house.hass.config_entries.async_remove_subentry(house.entry, house.load_id("Pump"))
    await house.wait(minutes=1)

    assert pause.writes == [False, True]

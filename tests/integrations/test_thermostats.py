"""The real ecobee, tado and Netatmo integrations, with only their client libraries mocked."""

import copy
import sys
from unittest.mock import AsyncMock, MagicMock

import pytest
from homeassistant.components.application_credentials import ClientCredential, async_import_client_credential
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from ..house import room
from .core import set_up_core

OUTDOORS = {"weather": {"outdoor_temperature": "sensor.outdoors"}}
NO_RESTS = {"min_run_minutes": 0, "min_rest_minutes": 0}


@pytest.fixture(autouse=True)
def paid_to_heat_until_one(house):
    house.prices(("09:00", "13:00", -0.5))
    house.sense("sensor.outdoors", 5, "°C")


class Ecobee:
    """Temperatures are in tenths of °F. A hold hides the programme until it is ended."""

    def __init__(self, mode):
        self.mode, self.hold, self.vacation = mode, None, False
        self.period, self.programme = "home", (680, 780)
        self.config, self.thermostats = {"API_KEY": "key", "REFRESH_TOKEN": "token"}, []

    def refresh_tokens(self):
        return True

    def update(self):
        heat, cool = (550, 850) if self.vacation else self.hold or self.programme
        events = [{"running": True, "type": "vacation", "name": "Skiing"}] * self.vacation
        events += [{"running": True, "type": "hold", "holdClimateRef": ""}] * bool(self.hold)
        climates = [{"climateRef": name.lower(), "name": name, "sensors": []} for name in ("Home", "Away", "Sleep")]
        runtime = {"connected": True, "actualTemperature": 685, "actualHumidity": 40, "desiredFanMode": "auto"}
        settings = {"heatStages": 1, "coolStages": 1, "hasHeatPump": False, "hasHumidifier": False, "fanMinOnTime": 0}
        self.thermostats = [
            {"identifier": "1", "name": "Hall", "modelNumber": "athenaSmart", "remoteSensors": [], "events": events}
            | {"program": {"climates": climates, "currentClimateRef": self.period}}
            | {"runtime": runtime | {"desiredHeat": heat, "desiredCool": cool}}
            | {"settings": settings | {"hvacMode": self.mode, "holdAction": "indefinite", "heatCoolMinDelta": 30}}
            | {"equipmentStatus": "auxHeat1" if heat > 685 else ""}
        ]

    def get_thermostat(self, index):
        return self.thermostats[index]

    def set_hold_temp(self, _, cool, heat, *__):
        self.hold = (round(heat * 10), round(cool * 10))

    def resume_program(self, *_):
        self.hold = None


@pytest.fixture
async def ecobee(house, monkeypatch, request):
    house.hass.config.units, client = US_CUSTOMARY_SYSTEM, Ecobee(getattr(request, "param", "heat"))
    monkeypatch.setattr("homeassistant.components.ecobee.Ecobee", lambda **_: client)
    data = {"api_key": "key", "refresh_token": "token"}
    client.entity_id = await set_up_core(house, monkeypatch, "ecobee", "climate", data=data)
    await house.start(room(device=client.entity_id, heat_pump=False, **NO_RESTS), **OUTDOORS)
    await house.wait(minutes=5)
    return client


@pytest.mark.parametrize("ecobee", ["heat", "auto"], indirect=True)
async def test_ecobee_stores_by_a_hold_and_is_handed_back_by_resuming_its_programme(house, ecobee):
    heat, cool = ecobee.hold
    assert 680 < heat <= 735
    assert heat % 5 == 0
    assert ecobee.mode == "heat" or cool == 780

    await house.stop()

    assert ecobee.hold is None


async def test_ecobees_away_period_is_its_programme_and_a_vacation_is_left_alone(house, ecobee):
    ecobee.hold, ecobee.period, ecobee.programme = None, "away", (620, 830)
    await house.wait(minutes=8)
    assert house.state("sensor.room_reason") not in ("manual", "preset", "own_programme")
    assert (await house.lane("Room"))["min_c"][0] < 18

    ecobee.hold, ecobee.vacation = None, True
    await house.wait(minutes=20)

    assert (ecobee.hold, house.state("sensor.room_reason"), house.repairs) == (None, "preset", [])


def tado_client():
    """One heating zone. An overlay hides the schedule until it is reset or runs out."""
    client, valve = MagicMock(), {"shortSerialNo": "VA1", "deviceType": "VA02", "currentFwVersion": "1"}
    client.overlay_c, client.schedule_c = None, 20.0
    valve["characteristics"] = {"capabilities": ["INSIDE_TEMPERATURE_MEASUREMENT"]}

    def zone_states():
        celsius = client.overlay_c or client.schedule_c
        state = {
            "tadoMode": "HOME",
            "link": {"state": "ONLINE"},
            "setting": {"type": "HEATING", "power": "ON", "temperature": {"celsius": celsius}},
            "overlay": client.overlay_c and {"termination": {"type": "TADO_MODE"}},
            "sensorDataPoints": {"insideTemperature": {"celsius": 20.2, "timestamp": ""}},
            "activityDataPoints": {"heatingPower": {"percentage": 100 * (celsius > 20.2), "timestamp": ""}},
        }
        return {"zoneStates": {"1": state}}

    answers = {
        "device_activation_status": "COMPLETED",
        "get_refresh_token": "token",
        "get_me": {"homes": [{"id": 1, "name": "Home"}]},
        "get_zones": [{"id": 1, "name": "Hall", "type": "HEATING", "devices": [valve]}],
        "get_devices": [valve],
        "get_temp_offset": {"celsius": 0},
        "get_heating_circuits": [],
        "get_zone_overlay_default": {"terminationCondition": {"type": "TADO_MODE"}},
        "get_home_state": {"presence": "HOME"},
        "get_capabilities": {"type": "HEATING", "temperatures": {"celsius": {"min": 5, "max": 25, "step": 0.1}}},
        "get_auto_geofencing_supported": False,
        "rate_limit_info": {"per-day": "20000", "remaining": "20000"},
    }
    client.configure_mock(**{f"{name}.return_value": answer for name, answer in answers.items()})
    client.get_zone_states.side_effect = zone_states
    client.set_zone_overlay.side_effect = lambda _, __, celsius, *___: setattr(client, "overlay_c", celsius)
    client.reset_zone_overlay.side_effect = lambda _: setattr(client, "overlay_c", None)
    return client


async def start_tado(house, monkeypatch):
    client = tado_client()
    assert await async_setup_component(house.hass, "homeassistant", {})
    monkeypatch.setattr("homeassistant.components.tado.Tado", lambda **_: client)
    entity_id = await set_up_core(house, monkeypatch, "tado", "climate", data={"refresh_token": "token"}, version=2)
    await house.start(room(device=entity_id, heat_pump=False, **NO_RESTS), **OUTDOORS)
    return client


@pytest.fixture
async def tado(house, monkeypatch):
    client = await start_tado(house, monkeypatch)
    await house.wait(minutes=15, step=300)
    return client


async def test_tado_that_is_polled_late_has_its_schedule_taken_for_no_person(house, monkeypatch):
    house.prices()
    client = await start_tado(house, monkeypatch)
    await house.wait(minutes=7)

    client.schedule_c = 18.0
    await house.call("homeassistant.update_entity", house.hass.states.async_entity_ids("climate")[0])
    await house.wait(minutes=1)

    assert (client.overlay_c, house.state("sensor.room_override_until")) == (None, "unknown")
    assert (await house.lane("Room"))["min_c"][0] == 18


async def test_tado_on_its_schedule_gets_an_overlay_again_after_it_ends_and_is_reset_at_the_end(house, tado):
    assert tado.overlay_c > 20

    tado.overlay_c, tado.schedule_c = None, 19.0
    await house.wait(minutes=35, step=300)
    assert (19 < tado.overlay_c <= 23, house.state("sensor.room_reason")) == (True, "cheap_price")
    await house.stop()

    assert tado.overlay_c is None


async def test_tado_that_drops_each_overlay_gets_no_more_writes_than_its_free_quota(house, tado):
    house.prices(("09:00", "18:00", -0.5))
    house.physics.append(lambda _: setattr(tado, "overlay_c", None))

    await house.wait_until("15:00", step=900)
    await house.stop()

    assert 4 <= tado.set_zone_overlay.call_count + tado.reset_zone_overlay.call_count <= 8


class Netatmo:
    """The cloud behind pyatmo: one room with a thermostat."""

    def __init__(self):
        self.mode, self.manual_c, self.asked = "schedule", None, []

    async def request(self, endpoint, params=None, **_):
        self.asked.append(endpoint.rpartition("/")[2])
        modules = [
            {"id": "relay", "type": "NAPlug", "name": "Relay", "modules_bridged": ["stat"]},
            {"id": "stat", "type": "NATherm1", "name": "Hall", "bridge": "relay", "room_id": "1", "reachable": True},
        ]
        if "setroomthermpoint" in endpoint:
            is_manual = params["mode"] == "manual"
            self.mode, self.manual_c = ("manual", float(params["temp"])) if is_manual else ("schedule", None)
        setpoint_c = {"schedule": 20, "away": 12, "manual": self.manual_c}[self.mode]
        hall = {
            "id": "1",
            "name": "Hall",
            "module_ids": ["stat"],
            "reachable": True,
            "therm_measured_temperature": 20.2,
        }
        hall |= {"therm_setpoint_mode": self.mode, "therm_setpoint_temperature": setpoint_c}
        home = {"id": "home", "name": "Home", "modules": modules, "rooms": [hall], "schedules": []}
        body = {"status": "ok", "body": {"homes": [home], "home": copy.deepcopy(home), "user": {}, "devices": []}}
        return MagicMock(json=AsyncMock(return_value=body))


@pytest.fixture
async def netatmo(house, monkeypatch):
    # Home Assistant Cloud would bring the libraries of voice and cameras with it.
    monkeypatch.setitem(
        sys.modules, "homeassistant.components.cloud", MagicMock(async_active_subscription=lambda _: False)
    )
    cloud, auth = Netatmo(), "homeassistant.components.netatmo.api.AsyncConfigEntryNetatmoAuth"
    monkeypatch.setattr(f"{auth}.async_post_api_request", cloud.request)
    monkeypatch.setattr(f"{auth}.async_addwebhook", AsyncMock())
    monkeypatch.setattr(f"{auth}.async_dropwebhook", AsyncMock())
    house.hass.config.external_url = "https://home.invalid"
    assert await async_setup_component(house.hass, "application_credentials", {})
    await async_import_client_credential(house.hass, "netatmo", ClientCredential("id", "secret"))
    token = {"access_token": "token", "expires_at": dt_util.utcnow().timestamp() + 1e6, "scope": ["read_thermostat"]}
    data = {"auth_implementation": "netatmo", "token": token}
    entity_id = await set_up_core(house, monkeypatch, "netatmo", "climate", listed_in="coordinator", data=data)
    await house.start(room(device=entity_id, heat_pump=False, **NO_RESTS), **OUTDOORS)
    await house.wait(minutes=10)
    return cloud


async def test_netatmo_in_auto_is_steered_and_only_its_own_room_goes_back_to_the_schedule(house, netatmo):
    assert (netatmo.mode, netatmo.manual_c > 20, house.state("sensor.room_reason")) == ("manual", True, "cheap_price")

    await house.stop()

    assert (netatmo.mode, "setthermmode" in netatmo.asked) == ("schedule", False)


async def test_netatmo_is_left_alone_while_the_home_is_away(house, netatmo):
    netatmo.mode = "away"

    await house.wait(minutes=20)

    assert (netatmo.mode, house.state("sensor.room_reason"), house.repairs) == ("away", "preset", [])

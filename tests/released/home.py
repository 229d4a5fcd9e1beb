"""A home as a release left it, and what an automation can see of Lowtide in it.

Each folder here is named for a released commit, and holds what that commit stored and showed after 64 simulated hours
in a home with every variant of load and a steered battery. The files are never changed.
"""

import json
from datetime import timedelta
from pathlib import Path

from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..devices import Button, Dial, Relay, Thermostat
from ..house import at

RELAYS = ("heater", "cottage", "garage", "pump", "charger")
WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
CALLS = {
    "get_plan": {},
    "find_window": {"power_kw": 2, "duration": "01:30", "start_after": "22:00", "finish_by": "07:00"},
    "solve": {
        "problem": {
            "version": 1,
            "slot_minutes": 60,
            "import_price": [0.3, 0.1, 0.2],
            "export_price": [0, 0, 0],
            "base_kw": [0.5, 0.5, 0.5],
            "solar_kw": [0, 0, 0],
            "loads": [{"kind": "cycle", "name": "washer", "profile_kw": [2], "earliest": 0, "deadline": 3}],
        }
    },
    "replan": {},
}


async def add_devices(house):
    devices = [Relay(f"switch.{name}") for name in RELAYS]
    devices += [
        Thermostat("climate.room", current_temperature=21, target_temperature=21.5),
        Button("button.start"),
        Dial("number.amps", native_value=16, native_min_value=6, native_max_value=16, native_unit_of_measurement="A"),
    ]
    for device in devices:
        await house.add(device)
    house.inverter_modes = []
    house.hass.services.async_register("test", "inverter", lambda call: house.inverter_modes.append(call.data["mode"]))
    week = {day: [{"from": "06:00:00", "to": "23:00:00"}] for day in WEEK}
    assert await async_setup_component(house.hass, "schedule", {"schedule": {"home": {"name": "Home", **week}}})
    return {device.entity_id: device for device in devices}


def sun_kw(when):
    return 4 * (10 <= dt_util.as_local(when).hour < 14)


def publish_forecasts(house):
    house.prices(price_at=lambda start: {0: 0.1, 1: 0.3, 2: 0.25, 3: 0.45}[dt_util.as_local(start).hour // 6])
    hours = [at("00:00") + timedelta(hours=hour) for hour in range(7 * 24)]
    rows = [{"period_start": hour.isoformat(), "pv_estimate": sun_kw(hour)} for hour in hours]
    house.hass.states.async_set("sensor.forecast", "1", {"unit_of_measurement": "kWh", "detailedForecast": rows})


def entities(house):
    """By entity id: what identifies each entity, the states that it can have, and the one that it has."""
    found, devices = {}, dr.async_get(house.hass)
    for entity in er.async_entries_for_config_entry(er.async_get(house.hass), house.entry.entry_id):
        state = house.hass.states.get(entity.entity_id)
        found[entity.entity_id] = {
            "unique_id": entity.unique_id,
            "device_model": devices.async_get(entity.device_id).model,
            "device_class": entity.original_device_class,
            "unit": entity.unit_of_measurement,
            "capabilities": entity.capabilities or {},
            "attributes": sorted(state.attributes) if state else [],
            "state": state and state.state,
        }
    return found


async def responses(house):
    call = house.hass.services.async_call
    return {
        name: await call("lowtide", name, data, blocking=True, return_response=True) for name, data in CALLS.items()
    }


class Release:
    def __init__(self, commit):
        self._folder = Path(__file__).parent / commit

    def __getitem__(self, name):
        return json.loads((self._folder / f"{name}.json").read_bytes())

    @classmethod
    async def of(cls, house, commit):
        self = cls(commit)
        world, entry = self["world"], self["entry"]
        house.freezer.move_to(world["now"])
        self.devices = await add_devices(house)
        for entity_id, attributes in world["devices"].items():
            self.devices[entity_id].by_itself(**attributes)
        for entity_id, reading in world["sensors"].items():
            house.sense(entity_id, *reading)
        publish_forecasts(house)
        house.storage |= {stored["key"]: stored for stored in (self["store"], self["trail"])}
        kept = ("domain", "entry_id", "title", "data", "options", "version", "minor_version")
        house.entry = MockConfigEntry(**{key: entry[key] for key in kept}, subentries_data=entry["subentries"])
        house.entry.add_to_hass(house.hass)
        return self

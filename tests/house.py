"""A house for tests: Lowtide on made-up prices and devices, with a clock that the test moves."""

import copy
from datetime import datetime, timedelta
from unittest.mock import patch
from zoneinfo import ZoneInfo

from homeassistant.config_entries import ConfigSubentryData
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_time_changed

BERLIN = ZoneInfo("Europe/Berlin")
QUARTER = timedelta(minutes=15)
CHEAP, DEAR = 0.05, 0.40
MONDAY = "2026-11-02"


def at(when):
    """A Berlin time, on the usual Monday unless it has a date or begins with "+1 " for the day after."""
    days, _, rest = when[1:].partition(" ") if when.startswith("+") else ("0", "", when)
    local = datetime.fromisoformat(rest if "-" in rest else f"{MONDAY} {rest}") + timedelta(days=int(days))
    return dt_util.as_utc(local.replace(tzinfo=BERLIN))


def load(kind, name, **data):
    data = {key: value for key, value in data.items() if value is not None}
    return ConfigSubentryData(subentry_type=kind, title=name, data=data, unique_id=None)


def tank(name="Tank", **data):
    usual = {
        "device": "switch.heater",
        "temperature_sensor": "sensor.water",
        "power_kw": 3,
        "volume_l": 200,
        "people": 2,
    }
    return load("water_heater", name, **usual | {"min_c": 48, "max_c": 65, "legionella": False} | data)


def room(name="Room", **data):
    usual = {"device": "climate.room", "function": "heat", "heat_pump": True, "power_kw": 2, "floor_area_m2": 80}
    return load("heating_cooling", name, **usual | {"min_c": 20, "max_c": 23} | data)


def washer(name="Washer", **data):
    usual = {"device": "button.start", "power_kw": 2, "cycle_minutes": 120, "cycle_kwh": 1, "finish_by": "07:00:00"}
    return load("appliance", name, **usual | data)


def pump(name="Pump", **data):
    usual = {
        "device": "switch.pump",
        "power_kw": 1,
        "hours_per_day": 2,
        "start_after": "00:00:00",
        "finish_by": "00:00:00",
    }
    return load("flexible_load", name, **usual | data)


class House:
    def __init__(self, hass, freezer, storage):
        self.hass = hass
        self.freezer = freezer
        self.storage = storage
        self.entry = None
        self.expected_complaints = []
        self.physics = []
        """Functions of the hours that have passed, called as the clock moves."""

    def begin(self, when):
        self.freezer.move_to(at(when))

    async def add(self, device):
        domain = device.entity_id.partition(".")[0]
        assert await async_setup_component(self.hass, domain, {})
        await self.hass.data[DATA_INSTANCES][domain].async_add_entities([device])
        return device

    def sense(self, entity_id, value, unit=None):
        self.hass.states.async_set(entity_id, str(value), {"unit_of_measurement": unit} if unit else {})

    def publish(self, items, entity_id="sensor.price"):
        rows = [{"start": start.isoformat(), "end": end.isoformat(), "price": price} for start, end, price in items]
        self.hass.states.async_set(entity_id, "0.1", {"unit_of_measurement": "EUR/kWh", "prices": rows})

    def prices(self, *cheap, usual=DEAR, until=None, price_at=None):
        """Publish quarters from the last midnight on. Each of `cheap` is a start, an end and perhaps a price."""
        spans = [(at(start), at(end), price[0] if price else CHEAP) for start, end, *price in cheap]
        first = dt_util.as_utc(dt_util.start_of_local_day())
        count = (at(until) - first) // QUARTER if until else 4 * 96

        def price(start):
            return next((value for begin, end, value in spans if begin <= start < end), usual)

        starts = [first + slot * QUARTER for slot in range(count)]
        self.publish((start, start + QUARTER, (price_at or price)(start)) for start in starts)

    async def start(self, *loads, options=None, minor_version=1, **home):
        self.entry = MockConfigEntry(
            domain="lowtide",
            title="Home",
            minor_version=minor_version,
            data={"price": {"entity": "sensor.price"}} | home,
            options=options or {},
            subentries_data=loads,
        )
        self.entry.add_to_hass(self.hass)
        await self.set_up()

    async def set_up(self):
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()

    async def settle(self):
        for _ in range(3):
            await self.hass.async_block_till_done(wait_background_tasks=True)

    async def wait(self, *, step=60, **duration):
        await self._run_to(dt_util.utcnow() + timedelta(**duration), step)

    async def wait_until(self, when, *, step=300):
        await self._run_to(at(when), step)

    async def _run_to(self, end, step):
        await self.settle()
        while (now := dt_util.utcnow()) < end:
            passed = min(timedelta(seconds=step - now.timestamp() % step), end - now)
            self.freezer.tick(passed)
            for move in self.physics:
                move(passed / timedelta(hours=1))
            async_fire_time_changed(self.hass)
            await self.settle()

    @property
    def store_key(self):
        return f"lowtide.{self.entry.entry_id}"

    async def stop(self):
        assert await self.hass.config_entries.async_unload(self.entry.entry_id)
        await self.settle()

    async def kill(self):
        """End as a power cut does: nothing more is switched, and nothing more is written."""
        await self.wait(seconds=2)
        on_disk = copy.deepcopy(self.storage[self.store_key])
        with patch("homeassistant.core.ServiceRegistry.async_call"):
            await self.stop()
        self.storage[self.store_key] = on_disk

    async def boot(self):
        """Set Lowtide up while Home Assistant is starting, and then let that finish."""
        self.hass.set_state(CoreState.starting)
        await self.set_up()
        self.hass.set_state(CoreState.running)
        self.hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
        await self.wait(seconds=5)

    async def call(self, action, entity_id=None, **data):
        domain, name = action.split(".")
        assert entity_id is None or self.hass.states.get(entity_id), entity_id
        target = {"entity_id": entity_id} if entity_id else {}
        await self.hass.services.async_call(domain, name, target | data, blocking=True)
        await self.settle()

    async def press(self, entity_id):
        await self.call("button.press", entity_id)

    async def plan(self):
        return await self.hass.services.async_call("lowtide", "get_plan", blocking=True, return_response=True)

    async def lane(self, name):
        return next(lane for lane in (await self.plan())["loads"] if lane["name"] == name)

    async def runs(self, name):
        runs = (await self.lane(name))["runs"]
        return [(datetime.fromisoformat(run["start"]), datetime.fromisoformat(run["end"])) for run in runs]

    def state(self, entity_id):
        return self.hass.states.get(entity_id).state

    def load_id(self, name):
        return next(key for key, subentry in self.entry.subentries.items() if subentry.title == name)

    @property
    def repairs(self):
        issues = ir.async_get(self.hass).issues.values()
        return sorted(issue.translation_key for issue in issues if issue.domain == "lowtide")


class Water:
    """A well-mixed 200 L tank behind a relay and its own thermostat."""

    def __init__(self, house, relay, celsius, *, cuts_out_c=70, metered=False):
        self.house, self.relay, self.celsius, self.cuts_out_c, self.metered = house, relay, celsius, cuts_out_c, metered
        self.draws = {}
        """Litres of 45 °C water by the local hour in which they are drawn."""
        self.coldest_c = celsius
        self.reports = True
        self._closed = True
        house.physics.append(self.move)
        self.move(0)

    def move(self, hours):
        hour = dt_util.as_local(dt_util.utcnow() - timedelta(seconds=1)).hour
        heat_kw = 3 * (self.relay.is_on and self._closed) - 0.002 * (self.celsius - 18)
        self.celsius += hours * (heat_kw - self.draws.get(hour, 0) * 35 * 0.001163) / 0.2326
        self.celsius = min(self.celsius, self.cuts_out_c)
        self._closed = self.celsius < self.cuts_out_c - (0 if self._closed else 4)
        self.coldest_c = min(self.coldest_c, self.celsius)
        if self.reports:
            self.house.sense("sensor.water", round(self.celsius, 1), "°C")
        if self.metered:
            self.house.sense("sensor.heater_power", 3000 * (self.relay.is_on and self._closed), "W")

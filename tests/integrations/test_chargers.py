"""Every charger's profile: on a core integration's real code, or on a fake with a custom one's registry entries."""

from datetime import timedelta
from itertools import pairwise

import pytest
from homeassistant.helpers import device_registry as dr
from homeassistant.util import dt as dt_util

from custom_components.lowtide.devices.chargers import Charger
from custom_components.lowtide.devices.profiles.chargers import CHARGERS

from . import chargers, tesla
from .core import add_through_form

MAKES = {
    "peblar": chargers.peblar,
    "wallbox": chargers.wallbox,
    "ohme": chargers.ohme,
    "openevse": chargers.openevse,
    **{domain: chargers.tesla(domain) for domain in tesla.DOMAINS},
    "easee": chargers.easee,
    "ocpp": chargers.ocpp,
    "zaptec": chargers.zaptec,
    "goecharger_api2": chargers.go_e,
    "evcc_intg": chargers.evcc,
}
FIXED_CURRENT = ("ohme", "evcc_intg")


def device_of(hass):
    (device_id,) = (one.id for one in dr.async_get(hass).devices if Charger.of_device(hass, one.id))
    return device_id


def test_every_profile_is_in_the_table():
    assert MAKES.keys() == {profile.match.platform for profile in CHARGERS} - {"simulated_home"}


@pytest.mark.parametrize("make", MAKES)
async def test_charger_is_picked_paused_run_at_its_current_and_handed_back(house, monkeypatch, make):
    house.begin("17:55")
    house.prices(("18:15", "18:45"), ("18:45", "19:15", 0.1))
    charger = await MAKES[make](house, monkeypatch)
    found, device_id = charger.settings, device_of(house.hass)
    await house.start()
    amps = 16 if make in FIXED_CURRENT else 10
    details = {"power_kw": 0.23 * amps} | (
        {"capacity_kwh": 6.5} if make in tesla.DOMAINS else {"energy_kwh": 0.22 * amps}
    )

    form = await add_through_form(house, "car", {"name": "Car", "charger": device_id}, details)
    assert form["type"] == "create_entry", form["errors"]
    await house.wait(seconds=20, step=10)
    await house.wait_until("18:14", step=240)
    assert (charger.amps, house.state("sensor.car_reason")) == (0, "waiting_for_better_time")

    await house.wait_until("18:16")
    await house.wait_until("18:28", step=240)
    assert (charger.amps, house.state("sensor.car_reason"), house.repairs) == (amps, "cheap_price", [])
    assert charger.writes <= 4

    await house.stop()
    assert charger.settings == found


async def test_current_that_follows_the_sun_keeps_the_makers_time_between_changes(house):
    house.prices(("+1 01:00", "+1 05:00", 0.2))
    charger, changes = await chargers.zaptec(house, None), {}

    def meter(_):
        changes.setdefault(charger.writes, dt_util.utcnow())
        sun_kw = 2 + dt_util.utcnow().minute % 7 / 4
        house.sense("sensor.grid", round(0.23 * charger.amps - sun_kw, 2), "kW")

    house.physics.append(meter)
    await house.start(meters={"grid_power": ["sensor.grid"]})
    await add_through_form(house, "car", {"name": "Car", "charger": device_of(house.hass)}, {"energy_kwh": 10})

    await house.wait(minutes=40, step=120)

    gaps = [later - earlier for earlier, later in pairwise(changes.values())]
    assert min(gaps) >= timedelta(minutes=14)
    assert house.state("sensor.car_reason") == "solar_surplus"

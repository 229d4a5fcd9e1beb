"""Every charger's profile: on a core integration's real code, or on a fake with a custom one's registry entries."""

import pytest
from homeassistant.helpers import device_registry as dr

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


def test_every_profile_is_in_the_table():
    assert MAKES.keys() == {profile.match.platform for profile in CHARGERS} - {"simulated_home"}


@pytest.mark.parametrize("make", MAKES)
async def test_charger_is_picked_paused_run_at_its_current_and_handed_back(house, monkeypatch, make):
    house.begin("17:55")
    house.prices(("18:15", "18:45"), ("18:45", "19:15", 0.1))
    charger = await MAKES[make](house, monkeypatch)
    found, hass = charger.settings, house.hass
    (device_id,) = (one.id for one in dr.async_get(hass).devices if Charger.of_device(hass, one.id))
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

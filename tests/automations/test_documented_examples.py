"""The examples in docs/guide/automations.md work as they stand."""

import re
from pathlib import Path

from homeassistant.util.yaml import parse_yaml
from pytest_homeassistant_custom_component.common import async_mock_service

from ..devices import Button, Relay
from ..house import at, pump, washer

PAGE = (Path(__file__).parents[2] / "docs" / "guide" / "automations.md").read_text()


async def test_each_example_does_what_its_alias_says(house, automate):
    house.begin("19:55")
    house.prices(("20:00", "23:00"))
    notices = async_mock_service(house.hass, "persistent_notification", "create")
    chlorine, charger = (
        await house.add(Button("button.dose_chlorine")),
        await house.add(Relay("switch.bicycle_charger")),
    )
    pool_pump = pump("Pool pump", device=None, start_after="20:00:00", finish_by="23:00:00")
    await house.start(washer(device=None), washer("Dishwasher", device=None), pool_pump)
    await house.call("lowtide.schedule_cycle", "switch.washer_run", start_after="21:00")

    await automate(*map(parse_yaml, re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)))
    await house.wait_until("21:05")

    assert [notice.data["message"] for notice in notices] == ["The washer starts in half an hour.", "At 21:00"]
    assert (chlorine.history, charger.history) == ([(at("20:30"), "press")], [(at("20:00"), True)])
    assert house.state("switch.dishwasher_run") == "on"

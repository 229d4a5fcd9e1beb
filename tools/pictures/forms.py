"""Walks through the set-up, with everything ticked."""

import re
from pathlib import Path

from playwright.sync_api import Page

from ..instance import Instance
from ..instance.browser import chromium, open_page
from .saving import save

# The pictures' names, by a field that only this load's form has.
LOADS = {
    "Tank size": "water-heater",
    "Floor area": "heating",
    "Finish by": "appliance",
    "Hours per day": None,
    "Battery size": "car",
}


def _go_on(page: Page) -> None:
    page.get_by_role("button", name=re.compile("^(OK|Next|Submit)$")).click()


def take_forms(instance: Instance, folder: Path) -> None:
    """Take the list of what was found, each kind's short form, and the battery's."""
    with chromium() as browser:
        page = open_page(browser, instance, viewport={"width": 900, "height": 1800})
        dialog = page.locator("dialog-data-entry-flow dialog").first
        page.goto("/config/integrations/dashboard/add?domain=lowtide")
        _go_on(page)
        page.get_by_text("Where does your electricity price come from?").wait_for()
        _go_on(page)
        page.locator("step-flow-menu").get_by_text("Battery", exact=True).click()
        page.locator("step-flow-form").wait_for()
        save(dialog, folder / "form-battery.png")
        _go_on(page)
        page.get_by_text("Next: choose what to steer").click()
        page.get_by_text("Found in Home Assistant").wait_for()
        for box in page.locator("step-flow-form ha-checkbox").all():
            box.click()
        save(dialog, folder / "form-found.png")
        for field, name in LOADS.items():
            _go_on(page)
            page.get_by_text(field).first.wait_for()
            if name:
                save(dialog, folder / f"form-{name}.png")

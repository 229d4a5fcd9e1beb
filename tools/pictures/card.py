"""Lives in the demo home for some days, and then takes its card."""

from datetime import timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from ..demo_setup import CARD, DASHBOARD, add_dashboard, set_up_lowtide
from ..instance import Instance
from ..instance.browser import chromium, open_page
from .saving import save

DAYS = 3
PLUGGED_IN = "switch.simulated_car_plugged_in"


def _hurry_to(instance: Instance, hour: int) -> None:
    now = instance.now().astimezone(ZoneInfo(instance.settings.time_zone))
    instance.hurry(timedelta(minutes=(60 * (hour - now.hour) - now.minute) % (24 * 60)))


def _live_a_day(instance: Instance) -> None:
    """The car is out each morning, and the washer is loaded when it is back."""
    client = instance.client
    _hurry_to(instance, 8)
    client.call("switch.turn_off", entity_id=PLUGGED_IN)
    _hurry_to(instance, 13)
    client.call("simulated_home.set_home", car_percent=60)
    client.call("switch.turn_on", entity_id=PLUGGED_IN)
    client.call("button.press", entity_id="button.simulated_washer_load_laundry")
    client.call("button.press", entity_id="button.washer_schedule_cycle")
    print(f"Saved so far: {client.state('sensor.home_saving').state}", flush=True)


def _view() -> dict[str, Any]:
    """The whole plan, over two compact cards."""
    compact = [CARD | {"layout": "compact", "loads": [f"switch.{load}_run"]} for load in ("water_heater", "pool_pump")]
    stack = {"type": "vertical-stack", "cards": [CARD, {"type": "horizontal-stack", "cards": compact}]}
    return {"type": "panel", "cards": [stack]}


def take_card(instance: Instance, folder: Path) -> None:
    """Take the full card in the light theme, and the compact ones in the dark."""
    set_up_lowtide(instance.client)
    for _ in range(DAYS):
        _live_a_day(instance)
    instance.hurry(timedelta(minutes=50))
    add_dashboard(instance.client, _view())
    subjects = {"card": ("light", "lowtide-card"), "card-compact": ("dark", "hui-horizontal-stack-card")}
    with chromium() as browser:
        for name, (theme, part) in subjects.items():
            size = {"viewport": {"width": 860, "height": 1800}, "device_scale_factor": 2}
            page = open_page(browser, instance, color_scheme=theme, **size)
            page.goto(f"/{DASHBOARD}")
            page.locator("lowtide-card .run").first.wait_for()
            save(page.locator(part).first, folder / f"{name}.png", palette=False)

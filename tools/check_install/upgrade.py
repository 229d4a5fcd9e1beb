"""One upgrade: a home is set up and used on the released commit, and its files are then replaced."""

import shutil
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from ..demo_setup import AC, PUMP, TANK, WASHER, WASHER_DETAILS, add_home, add_load
from ..instance import QUIET_MORNING, Client, Instance, add_simulated_home
from .trial import RELAY, TANK_DETAILS, add_automation, clean_settings, expect, follow_prices

RELEASED_COMMIT = "1f47dd4"
# Long enough for a wash, a saving, and the first errors of the models.
USED_FOR = timedelta(hours=9)
SETTINGS = ("number.", "time.", "select.")
LEARNED = ("_saving", "_prediction_error", "_forecast_error", "_cycle_due", "_override_until", "_automatic_control")
# A saving goes on counting while Home Assistant stops and starts.
DRIFT = 0.02


def run_upgrade(released: Path, files: Path, folder: Path, version: str) -> None:
    """Start with the `released` files in a new configuration, and go on with `files`."""
    installed = folder / "config" / "custom_components" / "lowtide"
    shutil.copytree(released, installed)
    settings = replace(clean_settings(folder, version), time_zone="Europe/Berlin", starts_at=QUIET_MORNING)
    with Instance(folder / "config", settings.with_hurry()) as instance:
        client = instance.client
        add_simulated_home(instance)
        _set_up(client)
        stated_wash = _wash_minutes(client)
        _use(instance)
        registered, states, wash = _registered(client), _kept_states(client), _wash_minutes(client)
        expect(float(states["sensor.home_saving"]), "the released home has saved nothing to compare")
        expect(wash != stated_wash, "the released home has learned no cycle to compare")
        instance.stop()
        old_warnings = instance.warnings()

        shutil.rmtree(installed)
        shutil.copytree(files, installed)
        instance.start()
        client.wait_for("sensor.washer_next_start", lambda start: start.state not in ("unknown", "unavailable"))

        changed = registered.items() - _registered(client).items()
        expect(not changed, f"entities have gone or changed: {sorted(changed)}")
        now = {entity_id: state.state for entity_id, state in client.states().items()}
        expect(not (lost := [one for one in registered if now.get(one) == "unavailable"]), f"unavailable: {lost}")
        differ = {one: (was, now.get(one)) for one, was in states.items() if not _is_same(one, was, now.get(one))}
        expect(not differ, f"states before and after: {differ}")
        expect(_wash_minutes(client) == wash, "the washer's learned cycle has changed")
        issues = [
            one["issue_id"] for one in client.command("repairs/list_issues")["issues"] if one["domain"] == "lowtide"
        ]
        expect(not issues, f"there are repairs: {issues}")
        add_automation(client)
        follow_prices(instance)
    warnings = instance.warnings()[len(old_warnings) :]
    expect(not warnings, "\n".join(["the log has warnings:", *warnings]))


def _set_up(client: Client) -> None:
    """Use the released forms, with too long a wash, so that there is something to learn."""
    entry_id = add_home(client)
    actions = {
        mode: [
            {"action": "select.select_option", "entity_id": "select.simulated_battery_mode", "data": {"option": mode}}
        ]
        for mode in ("self_consumption", "hold")
    }
    client.options_flow(entry_id).submit().submit(actions).finish()
    add_load(client, entry_id, "water_heater", TANK | {"device": RELAY}, TANK_DETAILS)
    add_load(client, entry_id, "heating_cooling", AC, {"power_kw": 1.2})
    add_load(client, entry_id, "appliance", WASHER, WASHER_DETAILS | {"cycle_minutes": 180})
    add_load(client, entry_id, "flexible_load", PUMP, {"power_kw": 0.9})
    client.call("number.set_value", entity_id="number.pool_pump_hours_per_day", value=3)
    client.call("button.press", entity_id="button.washer_schedule_cycle")
    client.call("lowtide.replan")


def _use(instance: Instance) -> None:
    """Let the day pass, and leave a wash waiting and an override running."""
    client = instance.client
    instance.hurry(USED_FOR)
    client.call("switch.turn_off", entity_id="switch.air_conditioner_automatic_control")
    client.call("switch.turn_off", entity_id="switch.pool_pump_run")
    client.call("button.press", entity_id="button.simulated_washer_load_laundry")
    tomorrow = instance.now() + timedelta(days=1)
    client.call("lowtide.schedule_cycle", entity_id="switch.washer_run", start_after=tomorrow)
    client.call("lowtide.replan")


def _registered(client: Client) -> dict[str, tuple[Any, ...]]:
    """What automations and dashboards know each entity by, and whether it is enabled."""
    entities = (one for one in client.command("config/entity_registry/list") if one["platform"] == "lowtide")
    return {one["entity_id"]: (one["unique_id"], one["device_id"], one["disabled_by"]) for one in entities}


def _kept_states(client: Client) -> dict[str, str]:
    states = client.states()
    kept = (one for one in _registered(client) if one.startswith(SETTINGS) or one.endswith(LEARNED))
    return {one: states[one].state for one in kept if one in states and not one.endswith("planned_saving")}


def _is_same(entity_id: str, was: str, now: str | None) -> bool:
    if entity_id.endswith("_error") and was == "unknown":
        # Nothing was learned yet, and the first figure may come at any time.
        return now is not None
    if entity_id.startswith("sensor.") and entity_id.endswith("_saving") and now not in (None, "unknown"):
        return abs(float(was) - float(str(now))) <= DRIFT
    return was == now


def _wash_minutes(client: Client) -> float:
    (run,) = next(one for one in client.call_with_response("lowtide.get_plan")["loads"] if one["name"] == "Washer")[
        "runs"
    ]
    return (datetime.fromisoformat(run["end"]) - datetime.fromisoformat(run["start"])) / timedelta(minutes=1)

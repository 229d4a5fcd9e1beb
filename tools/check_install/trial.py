"""One installation, from a Home Assistant that has never seen Lowtide to its removal."""

import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

from homeassistant.util.yaml import load_yaml_dict

from ..demo_setup import AC, TANK, WASHER, WASHER_DETAILS, add_home, add_load, steer_battery
from ..instance import Client, Instance, Settings, add_simulated_home, wait_until
from ..instance.config_folder import SIMULATED_HOME
from ..package import PROJECT

RELAY = "switch.simulated_tank_relay"
RUN_SWITCH = "switch.water_heater_run"
AUTOMATION = "automation.count_runs"
# The tank is warm enough to wait, and has room for all of the cheap time, so that it has no choice of when to start.
TANK_C = 49
TANK_DETAILS = {"people": 1, "min_c": 40, "advanced": {"min_run_minutes": 0, "min_rest_minutes": 0}}
CHEAP_FOR = timedelta(minutes=30)


class CheckError(Exception):
    """Lowtide did not do what it should."""


def clean_settings(folder: Path, version: str) -> Settings:
    """A Home Assistant with an environment of its own, which installs what it needs by itself."""
    return Settings(
        version=version,
        # The simulated home hides tomorrow's prices until 13:00, so it is put where it is morning now.
        time_zone=f"Etc/GMT{(datetime.now(UTC).hour - 9 + 12) % 24 - 12:+d}",
        integrations=(SIMULATED_HOME,),
        configuration={"counter": {"runs": {}}},
        offline=False,
        cache=folder / "environment",
    )


def run_trial(files: Path, folder: Path, version: str) -> None:
    """Put `files` into a new configuration, in a new environment, and use it."""
    config = folder / "config"
    shutil.copytree(files, config / "custom_components" / "lowtide")
    shutil.copytree(PROJECT / "blueprints", config / "blueprints")
    settings = clean_settings(folder, version)
    with Instance(config, settings) as instance:
        client = instance.client
        add_simulated_home(instance)
        expect(not _has_solver(settings), "the clean Home Assistant has highspy already")
        entry_id = _set_up(instance)
        expect(_has_solver(settings), "Home Assistant did not install highspy")
        _check_editor(client, files)
        add_automation(client)
        follow_prices(instance)

        instance.stop()
        instance.start()
        follow_prices(instance)

        _add_other_devices(client, entry_id)
        client.request("DELETE", f"/api/config/config_entries/entry/{entry_id}")
        wait_until(lambda: RUN_SWITCH not in client.states(), "the entities to go")
    expect(not instance.warnings(), "\n".join(["the log has warnings:", *instance.warnings()]))


def expect(holds: object, otherwise: str) -> None:
    """Fail the check with this message, unless something holds."""
    if not holds:
        raise CheckError(otherwise)


def _has_solver(settings: Settings) -> bool:
    return any(settings.cache.glob("*/lib/*/site-packages/highspy"))


def _set_up(instance: Instance) -> str:
    client = instance.client
    client.call("simulated_home.set_home", tank_c=TANK_C)
    _cheap_in(instance, timedelta(hours=1))
    entry_id = add_home(client)
    steer_battery(client, entry_id)
    add_load(client, entry_id, "water_heater", TANK | {"device": RELAY}, TANK_DETAILS)
    return entry_id


def _add_other_devices(client: Client, entry_id: str) -> None:
    """Each kind of device has its own ways to use something that Home Assistant has deprecated."""
    add_load(client, entry_id, "water_heater", TANK | {"name": "Boiler"}, {})
    add_load(client, entry_id, "heating_cooling", AC, {"power_kw": 1.2})
    add_load(client, entry_id, "appliance", WASHER, WASHER_DETAILS)
    client.call("lowtide.replan")


def _check_editor(client: Client, files: Path) -> None:
    """Ask what the automation editor asks."""
    for kind in ("trigger", "condition"):
        offered = client.command(f"get_{kind}s_for_target", target={"entity_id": RUN_SWITCH})
        missing = {f"lowtide.{name}" for name in load_yaml_dict(files / f"{kind}s.yaml")} - set(offered)
        expect(not missing, f"the automation editor does not offer {missing}")
    blueprints = client.command("blueprint/list", domain="automation")
    for path in (PROJECT / "blueprints" / "automation" / "lowtide").iterdir():
        found = blueprints[f"lowtide/{path.name}"]
        expect("metadata" in found, f"{path.name} does not load: {found}")


def add_automation(client: Client) -> None:
    """Count the water heater's runs."""
    target = {"entity_id": RUN_SWITCH}
    automation = {
        "alias": "Count runs",
        "triggers": [{"trigger": "lowtide.run_started", "target": target}],
        "conditions": [{"condition": "lowtide.is_planned_on", "target": target}],
        "actions": [{"action": "counter.increment", "target": {"entity_id": "counter.runs"}}],
    }
    client.request("POST", "/api/config/automation/config/count_runs", automation)
    client.wait_for(AUTOMATION, "on")


def _cheap_in(instance: Instance, delay: timedelta) -> None:
    """Prices so far apart that the sun, the battery and the time of day make no difference."""
    client, start = instance.client, instance.now() + delay
    client.call("simulated_home.set_prices", price=9, export_price=8)
    client.call("simulated_home.set_prices", start=start, end=start + CHEAP_FOR, price=-2, export_price=-3)


def follow_prices(instance: Instance) -> None:
    """The heater waits for cheap power and takes it when it comes, and the native trigger sees that."""
    client = instance.client
    client.call("simulated_home.set_home", tank_c=TANK_C)
    _cheap_in(instance, timedelta(hours=1))
    client.wait_for("sensor.water_heater_reason", "waiting_for_better_time")
    client.wait_for(RELAY, "off")
    runs = client.state("counter.runs").number

    _cheap_in(instance, -timedelta(minutes=15))
    client.wait_for(RELAY, "on")
    client.wait_for("counter.runs", lambda counter: counter.number == runs + 1)
    plan = client.call_with_response("lowtide.get_plan")
    expect(plan["planner"] == "joint", "it plans without its solver")

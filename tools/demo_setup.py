"""Sets Lowtide up on the simulated home through its own forms, as a person would."""

from typing import Any

from .instance import Client, Flow, wait_until

DASHBOARD = "lowtide-demo"
FLOWS = "/api/config/config_entries/flow"
TEST_LOAD_KW, TEST_TIMEOUT_S = 1.5, 300
CARD = {"type": "custom:lowtide-card"}
TANK = {
    "name": "Water heater",
    "device": "water_heater.simulated_tank",
    "temperature_sensor": "sensor.simulated_tank_temperature",
    "power_sensor": "sensor.simulated_tank_power",
}
AC = {
    "name": "Air conditioner",
    "function": "cool",
    "device": "climate.simulated_ac",
    "temperature_sensor": "sensor.simulated_ac_room_temperature",
    "power_sensor": "sensor.simulated_ac_power",
}
WASHER = {
    "name": "Washer",
    "device": "button.simulated_washer_start",
    "power_sensor": "sensor.simulated_washer_power",
    "running_sensor": "sensor.simulated_washer_state",
    "remote_start_sensor": "binary_sensor.simulated_washer_remote_start",
}
WASHER_DETAILS = {"cycle_minutes": 80, "cycle_kwh": 0.75}
PUMP = {
    "name": "Pool pump",
    "device": "switch.simulated_pool_pump",
    "power_sensor": "sensor.simulated_pool_pump_power",
}


def add_home(client: Client) -> str:
    """Add the home, and return its entry's id. Its meters and solar forecast come from the Energy dashboard."""
    flow = client.config_flow("lowtide")
    flow.submit({"source": "entity"}).submit({"entity": "sensor.simulated_grid_import_price"})
    flow.choose("export").choose("export_entity").submit({"entity": "sensor.simulated_grid_export_price"})
    battery = {"capacity_kwh": 10, "charge_kw": 5, "discharge_kw": 5, "min_percent": 5, "wear_per_kwh": 0.02}
    flow.choose("battery").submit({"level": ["sensor.simulated_battery_charge"], **battery})
    flow.choose("weather").submit({"weather_entity": "weather.simulated_outdoors"})
    flow.choose("fuse").submit({"fuse_amps": 40})
    flow.choose("name").submit({"name": "Home"})
    return flow.choose("finish").finish()


def add_load(client: Client, entry_id: str, kind: str, device: dict[str, Any], details: dict[str, Any]) -> None:
    """Add a load, and wait until it is there."""
    client.subentry_flow(entry_id, kind).submit(device).submit(details).finish()
    client.wait_for(f"switch.{device['name'].lower().replace(' ', '_')}_run", lambda run: run.state in ("on", "off"))
    # Its other entities may come later than the switch.
    _wait_until_loaded(client)


def _wait_until_loaded(client: Client) -> None:
    wait_until(lambda: all(home["state"] == "loaded" for home in client.entries("lowtide")), "the home to load")


def _battery_action(mode: str) -> list[dict[str, Any]]:
    power, choice = "number.simulated_battery_forced_power", "select.simulated_battery_mode"
    return [
        {"action": "number.set_value", "target": {"entity_id": power}, "data": {"value": "{{ power_w }}"}},
        {"action": "select.select_option", "target": {"entity_id": choice}, "data": {"option": mode}},
    ]


def _battery_form(client: Client, entry_id: str, steering: str) -> Flow:
    first = client.request("POST", FLOWS, {"handler": "lowtide", "entry_id": entry_id})
    return Flow(client, f"{FLOWS}/{first['flow_id']}", first).choose("battery").submit({"steering": steering})


def steer_battery(client: Client, entry_id: str) -> None:
    """Give an action for each of the battery's modes, which is quick because it takes no test."""
    actions = {mode: _battery_action(mode) for mode in ("self_consumption", "charge", "hold", "discharge")}
    _battery_form(client, entry_id, "actions").submit(actions).choose("finish").finish()
    _wait_until_loaded(client)


def steer_battery_by_profile(client: Client, entry_id: str) -> None:
    """Run the set-up's test, with a load that makes the battery discharge: only then can it be seen to stop."""
    spare_w = client.state("sensor.simulated_solar_power").number - client.state("sensor.simulated_house_power").number
    client.call("simulated_home.set_home", extra_load_kw=max(spare_w / 1000, 0) + TEST_LOAD_KW)
    flow = _battery_form(client, entry_id, "profile").submit()

    def has_result() -> bool:
        flow.step = client.request("GET", flow.path)
        return bool(flow.step["type"] == "menu")

    wait_until(has_result, "the battery's test", TEST_TIMEOUT_S)
    client.call("simulated_home.set_home", extra_load_kw=0)
    flow.choose("battery_use").choose("finish").finish()
    _wait_until_loaded(client)


def add_car(client: Client, entry_id: str) -> None:
    """Add the car by its charger's profile, and plug it in."""
    charger = client.command("config/entity_registry/get", entity_id="sensor.simulated_car_state")["device_id"]
    add_load(client, entry_id, "car", {"name": "Car", "charger": charger, "number_phases": "1"}, {"capacity_kwh": 60})
    client.call("switch.turn_on", entity_id="switch.simulated_car_plugged_in")


def set_up_lowtide(client: Client, *, imperial: bool = False) -> str:
    """Add the home and all of its loads, and ask for a wash. Returns the entry's id."""
    entry_id = add_home(client)
    steer_battery_by_profile(client, entry_id)
    add_load(client, entry_id, "water_heater", TANK, {"people": 4, "max_c": 158 if imperial else 70})
    add_load(client, entry_id, "heating_cooling", AC, {"power_kw": 1.2})
    add_load(client, entry_id, "appliance", WASHER, WASHER_DETAILS)
    add_load(client, entry_id, "flexible_load", PUMP, {"power_kw": 0.9})
    client.call("simulated_home.set_home", car_percent=55)
    add_car(client, entry_id)
    client.call("button.press", entity_id="button.washer_schedule_cycle")
    return entry_id


def add_dashboard(client: Client, view: dict[str, Any]) -> None:
    """Add a dashboard with this one view, and make it the page on which Home Assistant opens."""
    client.command("lovelace/dashboards/create", url_path=DASHBOARD, title="Lowtide", icon="mdi:waves")
    client.command("lovelace/config/save", url_path=DASHBOARD, config={"views": [view]})
    client.command("frontend/set_system_data", key="core", value={"default_panel": DASHBOARD})


def demo_view() -> dict[str, Any]:
    """The whole plan, and beside it two compact cards and what the simulated devices do."""
    plan = CARD | {"hours_ahead": 36, "grid_options": {"columns": "full"}}
    compact = [CARD | {"layout": "compact", "loads": [f"switch.{load}_run"]} for load in ("water_heater", "washer")]
    names = {"tank": TANK["name"], "ac": AC["name"], "washer": WASHER["name"], "pool_pump": PUMP["name"], "car": "Car"}
    tiles = [{"type": "tile", "entity": f"sensor.simulated_{key}_power", "name": name} for key, name in names.items()]
    tiles.append({"type": "tile", "entity": "switch.simulated_car_plugged_in", "name": "Car plugged in"})
    side = [*compact, {"type": "heading", "heading": "The simulated devices"}, *tiles]
    sections = [{"type": "grid", "column_span": 2, "cards": [plan]}, {"type": "grid", "cards": side}]
    return {"title": "Lowtide", "type": "sections", "max_columns": 3, "sections": sections}

"""Sets the simulated home up in a running instance."""

from datetime import datetime
from pathlib import Path

from simulator.battery import Battery

from .process import Instance

QUIET_MORNING = datetime.fromisoformat("2026-11-02T09:01+01:00")
"""A start for tests. No tap of the generated home is open, and the next quarter-hour is far off."""


def add_simulated_home(instance: Instance, data: Path | None = None) -> str:
    """Add the simulated home and put it on the Energy dashboard. Return its config entry's id."""
    client = instance.client
    answers = {"data_folder": str(data.resolve()) if data else None}
    entry_id = client.config_flow("simulated_home").submit(answers).finish()
    grid = {
        "type": "grid",
        "stat_energy_from": "sensor.simulated_grid_import_energy",
        "stat_energy_to": "sensor.simulated_grid_export_energy",
        "entity_energy_price": "sensor.simulated_grid_import_price",
        "entity_energy_price_export": "sensor.simulated_grid_export_price",
        "power_config": {"stat_rate": "sensor.simulated_grid_power"},
        "cost_adjustment_day": 0,
    }
    solar = {
        "type": "solar",
        "stat_energy_from": "sensor.simulated_solar_energy",
        "stat_rate": "sensor.simulated_solar_power",
        "config_entry_solar_forecast": [entry_id],
    }
    battery = {
        "type": "battery",
        "stat_energy_from": "sensor.simulated_battery_energy_out",
        "stat_energy_to": "sensor.simulated_battery_energy_in",
        "power_config": {"stat_rate": "sensor.simulated_battery_power"},
        "stat_soc": "sensor.simulated_battery_charge",
        "capacity": Battery().capacity_kwh,
    }
    devices = [
        {"stat_consumption": f"sensor.simulated_{device}_energy", "stat_rate": f"sensor.simulated_{device}_power"}
        for device in ("tank", "ac", "washer", "pool_pump")
    ]
    client.command("energy/save_prefs", energy_sources=[grid, solar, battery], device_consumption=devices)
    instance.wait_until_stored("core.config_entries", entry_id)
    return entry_id

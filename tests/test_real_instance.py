"""Lowtide in a real Home Assistant process, set up through its forms, on the simulated home."""

from datetime import UTC, datetime, timedelta

from tools.demo_setup import AC, TANK, WASHER, WASHER_DETAILS, add_home, add_load, steer_battery
from tools.instance import Instance, Settings, add_simulated_home, wait_until

NO_MINIMUM_TIMES = {"advanced": {"min_run_minutes": 0, "min_rest_minutes": 0}}
PATIENCE_S = 90


def draws(client, device, watts):
    client.wait_for(f"sensor.simulated_{device}_power", lambda power: power.number > watts, PATIENCE_S)


def rests(client, device):
    client.wait_for(f"sensor.simulated_{device}_power", lambda power: power.number < 50, PATIENCE_S)


def only_cheap(client, start_in, hours):
    """Prices so far apart that the sun, the battery and the time of day make no difference."""
    start = datetime.now(UTC) + start_in
    client.call("simulated_home.set_prices", price=9, export_price=8)
    client.call("simulated_home.set_prices", start=start, end=start + timedelta(hours=hours), price=-2, export_price=-3)


def test_heater_ac_and_washer_follow_the_prices(socket_enabled, tmp_path):
    # Tomorrow's prices are hidden until 13:00, so the house is put where it is morning now.
    zone = f"Etc/GMT{(datetime.now(UTC).hour - 9 + 12) % 24 - 12:+d}"
    with Instance(tmp_path, Settings(time_zone=zone)) as instance:
        add_simulated_home(instance)
        client = instance.client
        client.call("simulated_home.set_home", tank_c=52, room_c=25, battery_percent=20)
        only_cheap(client, timedelta(hours=1), 2)
        entry_id = add_home(client)
        steer_battery(client, entry_id)
        on_relay = TANK | {"device": "switch.simulated_tank_relay"}
        add_load(client, entry_id, "water_heater", on_relay, {"people": 1, "min_c": 40})
        add_load(
            client, entry_id, "heating_cooling", AC, {"power_kw": 1.2, "min_c": 20, "max_c": 28, **NO_MINIMUM_TIMES}
        )
        add_load(client, entry_id, "appliance", WASHER, WASHER_DETAILS)
        client.call("button.press", entity_id="button.washer_schedule_cycle")

        client.wait_for("sensor.washer_reason", "waiting_for_better_time")
        client.wait_for("switch.simulated_tank_relay", "off")
        client.wait_for("climate.simulated_ac", lambda ac: ac.attributes["temperature"] == 28)
        for device in ("tank", "ac", "washer"):
            rests(client, device)

        client.call("simulated_home.set_prices", price=9, export_price=8)
        for hours, price in ((1.4, -2), (0.25, -8)):
            end = datetime.now(UTC) + timedelta(hours=hours)
            client.call("simulated_home.set_prices", end=end, price=price, export_price=price - 1)
        draws(client, "tank", 2000)
        draws(client, "ac", 500)
        client.wait_for("sensor.simulated_washer_state", "running", PATIENCE_S)

        only_cheap(client, timedelta(hours=1), 2)
        rests(client, "tank")
        rests(client, "ac")
        assert client.state("sensor.simulated_washer_state").state == "running"
        plan = client.call_with_response("lowtide.get_plan")
        assert [load["run"] for load in plan["loads"]] == [False, False, True]

        instance.stop()
        assert instance.warnings() == []
        assert "blocking call" not in instance.log()

        # Shutting down handed the devices back, and starting takes them over again from the stored state.
        instance.start()
        client.wait_for("sensor.washer_reason", "cycle_running")
        wait_until(lambda: _states(client, "switch.simulated_tank_relay")[-2:] == ["on", "off"], "the hand-back")
        assert instance.warnings() == []


def _states(client, entity_id):
    start = datetime.now(UTC) - timedelta(hours=1)
    history = client.command("history/history_during_period", start_time=start, entity_ids=[entity_id])
    return [row["s"] for row in history[entity_id] if row["s"] in ("on", "off")]

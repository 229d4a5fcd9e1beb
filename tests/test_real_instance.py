"""Lowtide in a real Home Assistant process, set up through its forms, on the simulated home."""

from datetime import timedelta

from tools.demo_setup import AC, TANK, WASHER, WASHER_DETAILS, add_home, add_load, steer_battery
from tools.instance import QUIET_MORNING, Instance, Settings, add_simulated_home, wait_until

NO_MINIMUM_TIMES = {"advanced": {"min_run_minutes": 0, "min_rest_minutes": 0}}


def draws(client, device, watts):
    client.wait_for(f"sensor.simulated_{device}_power", lambda power: power.number > watts)


def rests(client, device):
    client.wait_for(f"sensor.simulated_{device}_power", lambda power: power.number < 50)


def only_cheap(instance, start_in, hours):
    """Prices so far apart that the sun, the battery and the time of day make no difference."""
    client, start = instance.client, instance.now() + start_in
    client.call("simulated_home.set_prices", price=9, export_price=8)
    client.call("simulated_home.set_prices", start=start, end=start + timedelta(hours=hours), price=-2, export_price=-3)


def cheapest_now(instance):
    """Only the last call makes the present cheap. A plan before it could let the battery fill the fuse first."""
    client, now = instance.client, instance.now()
    quarter, half, end = (now + timedelta(hours=hours) for hours in (0.25, 0.5, 1.4))
    client.call("simulated_home.set_prices", start=end, price=9, export_price=8)
    client.call("simulated_home.set_prices", start=half, end=end, price=-2, export_price=-3)
    client.call("simulated_home.set_prices", end=quarter, price=-8, export_price=-9)


def test_heater_ac_and_washer_follow_the_prices(socket_enabled, tmp_path):
    with Instance(tmp_path, Settings(starts_at=QUIET_MORNING)) as instance:
        add_simulated_home(instance)
        client = instance.client
        client.call("simulated_home.set_home", tank_c=52, room_c=25, battery_percent=20)
        only_cheap(instance, timedelta(hours=1), 2)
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
        # The setpoint follows the planned temperature, so it need not go to the band's end to keep the unit off.
        client.wait_for("climate.simulated_ac", lambda ac: ac.attributes["temperature"] > 25)
        for device in ("tank", "ac", "washer"):
            rests(client, device)

        cheapest_now(instance)
        draws(client, "tank", 2000)
        draws(client, "ac", 500)
        client.wait_for("sensor.simulated_washer_state", "running")

        only_cheap(instance, timedelta(hours=1), 2)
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
        wait_until(lambda: _states(instance, "switch.simulated_tank_relay")[-2:] == ["on", "off"], "the hand-back")
        assert instance.warnings() == []


def _states(instance, entity_id):
    start = instance.now() - timedelta(hours=1)
    history = instance.client.command("history/history_during_period", start_time=start, entity_ids=[entity_id])
    return [row["s"] for row in history[entity_id] if row["s"] in ("on", "off")]

"""These start a real Home Assistant."""

import socket
import subprocess
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest

from tools.instance import QUIET_MORNING, ApiError, Instance, InstanceError, Settings, add_simulated_home
from tools.instance.boot import refuse_other_hosts
from tools.instance.config_folder import SIMULATED_HOME

pytestmark = pytest.mark.usefixtures("socket_enabled")

PRICE = "sensor.simulated_grid_import_price"


def check_tank(client):
    client.call("simulated_home.set_home", tank_c=30)
    client.wait_for("sensor.simulated_tank_power", lambda power: power.number > 2900)
    client.call("water_heater.set_temperature", entity_id="water_heater.simulated_tank", temperature=70)
    tank = client.state("water_heater.simulated_tank").attributes
    assert (tank["current_temperature"], tank["temperature"]) == pytest.approx((30, 70), abs=3)
    client.call("water_heater.turn_off", entity_id="water_heater.simulated_tank")
    client.wait_for("sensor.simulated_tank_power", "0")
    client.call("water_heater.turn_on", entity_id="water_heater.simulated_tank")
    client.wait_for("sensor.simulated_tank_power", lambda power: power.number > 2900)
    client.call("switch.turn_off", entity_id="switch.simulated_tank_relay")
    client.wait_for("sensor.simulated_tank_power", "0")


def check_ac(client):
    client.call("climate.set_temperature", entity_id="climate.simulated_ac", temperature=28, hvac_mode="heat")
    client.wait_for("climate.simulated_ac", lambda ac: ac.attributes["hvac_action"] == "heating")
    client.call("simulated_home.set_home", room_c=30)
    client.wait_for("sensor.simulated_ac_power", "0")


def check_washer(client):
    assert client.state("binary_sensor.simulated_washer_remote_start").state == "on"
    client.call("button.press", entity_id="button.simulated_washer_start")
    client.wait_for("sensor.simulated_washer_state", "running")
    client.call("switch.turn_off", entity_id="switch.simulated_washer_plug")
    client.wait_for("sensor.simulated_washer_state", "paused")


def check_battery(client):
    client.call("number.set_value", entity_id="number.simulated_battery_forced_power", value=2000)
    client.call("select.select_option", entity_id="select.simulated_battery_mode", option="charge")
    assert client.state("sensor.simulated_battery_power").number == pytest.approx(-2000, rel=0.03)


def check_prices(client, now):
    assert "generated" in client.state(PRICE).attributes["friendly_name"]
    client.call("simulated_home.set_prices", start=now, end=now + timedelta(hours=1), price=9)
    assert client.state(PRICE).number == 9
    assert 1 <= [item["price"] for item in client.state(PRICE).attributes["prices"]].count(9) <= 5
    client.call("simulated_home.set_prices", clear=True)
    assert client.state(PRICE).number < 1


def check_refusals(client):
    with pytest.raises(ApiError, match="starts only when it is loaded"):
        client.call("button.press", entity_id="button.simulated_washer_start")
    with pytest.raises(ApiError, match="end must be after the start"):
        client.call("simulated_home.set_prices", start="2026-06-01 12:00", end="2026-06-01 12:00", price=1)


def check_forecasts(client, entry_id):
    assert sum(client.command("energy/solar_forecast")[entry_id]["wh_hours"].values()) > 40_000
    weather = "weather.simulated_outdoors"
    response = client.call_with_response("weather.get_forecasts", entity_id=weather, type="hourly")
    assert len(response[weather]["forecast"]) >= 48
    with client.subscribe("weather/subscribe_forecast", entity_id=weather, forecast_type="hourly") as events:
        assert next(events)["forecast"][-1] == response[weather]["forecast"][-1]


def test_simulated_devices_react_in_a_real_home_assistant_and_outlive_a_power_cut(tmp_path):
    with Instance(tmp_path, Settings(integrations=(SIMULATED_HOME,), starts_at=QUIET_MORNING)) as instance:
        client = instance.client
        with pytest.raises(ApiError, match="bad_data"):
            add_simulated_home(instance, tmp_path / "nowhere")
        entry_id = add_simulated_home(instance)
        for check in (check_tank, check_ac, check_washer, check_battery):
            check(client)
        check_prices(client, instance.now())
        check_forecasts(client, entry_id)
        assert instance.warnings() == []
        check_refusals(client)
        assert len(instance.warnings()) == 2

        instance.kill()
        instance.start()
        assert client.state("switch.simulated_tank_relay").state == "off"
        assert client.state("sensor.simulated_washer_state").state == "paused"
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", instance.port))


def test_client_drives_config_options_and_subentry_flows(tmp_path):
    with Instance(tmp_path, Settings(integrations=(Path(__file__).with_name("forms"),))) as instance:
        client = instance.client
        flow = client.config_flow("forms").choose("details")
        with pytest.raises(ApiError, match="not done"):
            flow.finish()
        assert flow.submit({"name": "bad"}, check=False).step["errors"] == {"name": "bad_name"}
        entry_id = flow.submit({"name": "Home"}).finish()
        assert client.entries("forms")[0]["title"] == "Home 200"

        assert client.options_flow(entry_id).submit().finish() == ""
        client.subentry_flow(entry_id, "load").submit({"more": {"litres": 80}}).finish()
        [subentry] = client.subentries(entry_id)
        assert subentry["title"] == "Tank 80"
        client.subentry_flow(entry_id, "load", subentry["subentry_id"]).submit({"name": "Boiler"}).finish()
        assert client.subentries(entry_id)[0]["title"] == "Boiler 200"


def test_port_in_use_is_refused(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server, pytest.raises(InstanceError, match="choose another"):
        Instance(tmp_path, Settings(port=server.getsockname()[1]))


def test_port_is_kept_from_others_before_the_start(tmp_path):
    instance = Instance(tmp_path)
    with socket.socket() as other, pytest.raises(OSError, match="in use"):
        other.bind(("127.0.0.1", instance.port))


def test_malformed_version_is_refused(tmp_path):
    with pytest.raises(InstanceError, match="not a Home Assistant version"):
        Instance(tmp_path, Settings(version="newest")).start()


@pytest.mark.parametrize("event", ["socket.bind", "socket.connect", "socket.sendto"])
def test_only_loopback_passes_the_network_guard(event):
    stream = SimpleNamespace(type=socket.SOCK_STREAM)
    refuse_other_hosts(event, (stream, ("127.0.0.1", 80)))
    with pytest.raises(OSError, match="out of reach"):
        refuse_other_hosts(event, (stream, ("elsewhere.invalid", 80)))


def test_demo_refuses_a_wrong_data_folder_in_one_line(tmp_path):
    demo = Path(__file__).parents[2] / "scripts" / "demo"
    result = subprocess.run([demo, "--data", tmp_path], capture_output=True, text=True, check=False)
    assert result.returncode == 2
    assert result.stderr.startswith(f"The data folder {tmp_path} lacks prices_de_lu")
    assert result.stderr.count("\n") == 1

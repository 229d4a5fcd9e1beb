import pytest

from .helpers import FIXED, HOUR, home, set_sensor

pytestmark = pytest.mark.usefixtures("berlin")
FLOWS = {
    "grid_power": ["sensor.grid"],
    "solar_power": ["sensor.east", "sensor.west"],
    "battery_power": ["sensor.battery"],
}


def read(hass, meters=FLOWS, **data):
    return home(hass, price=FIXED, meters=meters, **data).meters()


@pytest.fixture(autouse=True)
async def sensors(hass):
    hass.config.latitude, hass.config.longitude = 52.5, 13.4
    for name, watts in {"grid": 500, "export": 2000, "east": 1000, "west": 2000, "battery": 1000}.items():
        set_sensor(hass, f"sensor.{name}", watts, "W")


@pytest.mark.parametrize(
    ("signs", "expected"),
    [({}, (0.5, -1, 4.5)), ({"grid_sign": "export", "battery_sign": "charging"}, (-0.5, 1, 1.5))],
)
async def test_the_house_is_what_the_signed_flows_leave(hass, signs, expected):
    meters = read(hass, FLOWS | signs)
    assert (meters.grid_kw, meters.battery_kw, meters.house_kw) == expected


async def test_a_separate_export_sensor_is_subtracted(hass):
    assert read(hass, FLOWS | {"grid_export_power": ["sensor.export"]}).grid_kw == -1.5


async def test_a_sensor_that_changes_from_w_to_kw_reads_the_same(hass):
    sources = home(hass, price=FIXED, meters=FLOWS)
    before = sources.meters()
    set_sensor(hass, "sensor.grid", "0.5", "kW")
    assert sources.meters() == before


async def test_a_silent_inverter_leaves_the_house_unknown_by_day_but_not_at_night(hass, freezer):
    hass.states.async_set("sensor.east", "unavailable")
    assert (read(hass).solar_kw, read(hass).house_kw) == (None, None)
    freezer.tick(12 * HOUR)
    assert read(hass).house_kw == 1.5


async def test_the_house_is_not_guessed_past_an_unmetered_battery(hass):
    meters = read(hass, {"grid_power": ["sensor.grid"]}, battery={"level": ["sensor.level"], "capacity_kwh": 5})
    assert (meters.grid_kw, meters.house_kw) == (0.5, None)


async def test_phases_are_read_in_amps_from_current_or_power(hass):
    set_sensor(hass, "sensor.l1", "-4500", "mA")
    set_sensor(hass, "sensor.l2", "2.3", "kW")
    fuse = {"fuse_amps": 25, "phases": "3", "phase_currents": ["sensor.l1", "sensor.l2", "sensor.gone"]}
    assert read(hass, fuse=fuse).phase_amps == (4.5, pytest.approx(10), None)


@pytest.mark.parametrize(("state", "percent"), [("55,5", 55.5), ("101", 100), ("6553.5", None), ("unknown", None)])
async def test_a_batterys_level_is_a_percentage_or_unknown(hass, state, percent):
    set_sensor(hass, "sensor.level", state, "%")
    assert read(hass, battery={"level": ["sensor.level"], "capacity_kwh": 5}).battery_percent == percent

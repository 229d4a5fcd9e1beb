"""A tank under the whole of control, with no Home Assistant."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from custom_components.lowtide.control.home import HomeControl
from custom_components.lowtide.control.home_spec import HomeSpec
from custom_components.lowtide.control.loads.kinds import Kind, LoadSpec
from custom_components.lowtide.control.types.readings import (
    DeviceReading,
    DeviceRef,
    Dial,
    LoadReadings,
    Readings,
    Setting,
)
from custom_components.lowtide.forecast.outlook import Outlook
from simulator.tank import Tank
from tools.offline import OfflineHome

NOON = datetime(2026, 3, 2, 12, tzinfo=UTC)
TANK = {"device": "switch.tank", "power_kw": 3, "volume_l": 200, "people": 2, "min_c": 45, "max_c": 60}


class Home:
    """Power is cheap from 02:00 to 06:00."""

    def __init__(self, dial=None, **settings):
        spec = LoadSpec.parse(Kind.WATER_HEATER, TANK | {"legionella": False} | settings)
        self.control = HomeControl(HomeSpec(zone=UTC, loads={"tank": spec}), {}, NOON)
        self.load, self.now, self.dial = self.control.loads["tank"], NOON, dial
        self.setting = Setting(setpoint_c=50) if dial else Setting(on=False)
        self._offline = OfflineHome(self.control, self._outlook)

    def _outlook(self, slots, _):
        price, zero = np.array([0.1 if 2 <= at.hour < 6 else 0.3 for at in slots.starts()]), np.zeros(slots.count)
        return Outlook(slots, price, zero, zero > 0, zero, zero)

    def show(self, celsius, minutes=5):
        for seconds in (0, 20):
            devices = {DeviceRef(self.load.config.device): DeviceReading(self.setting, self.dial)}
            readings = Readings(devices=devices, loads={"tank": LoadReadings(temperature_c=round(celsius, 1))})
            for command in self._offline.step(readings, self.now + timedelta(seconds=seconds)):
                self.setting = command.setting
        self.now += timedelta(minutes=minutes)

    def live(self, tank, minutes, *, layer=2, litres=0):
        for _ in range(minutes // 5):
            self.show(tank.layers_c[layer])
            tank.relay_on = self.setting.on
            tank.step(300, litres)

    @property
    def faults(self):
        return [fault.kind for fault in self.control.faults(self.now)]


def test_bath_in_dear_hours_is_answered_within_its_quarter_hour():
    home, tank = Home(people=4), Tank(target_c=63, layers_c=[59.0] * 10)
    home.now += timedelta(hours=5)
    home.live(tank, 30, layer=6)
    assert not home.setting.on

    for celsius in (59, 50, 41):
        home.show(celsius, minutes=2)
    home.show(33)

    assert (home.setting.on, home.now.minute < 45) == (True, True)


def test_more_comfort_plans_more_hot_water_and_costs_more():
    lanes = []
    for reserve in ("small", "normal", "large"):
        home = Home(reserve=reserve, people=3)
        home.show(55.1)
        lanes.append(home.control.schedule.lanes["tank"])

    small, normal, large = (min(lane.temperature_c) for lane in lanes)
    assert small < normal < large
    assert sum(lanes[0].cost) < sum(lanes[2].cost)


def test_planned_saving_is_against_a_plain_thermostat():
    home = Home(people=3)
    home.show(55.1)

    # Such a thermostat buys most of its heat at three times the night's price.
    assert home.control.schedule.saving > 0.2 * sum(home.control.schedule.lanes["tank"].cost)


def test_heat_from_a_stove_is_no_fault_and_saves_the_heating():
    home, tank, was_on = Home(), Tank(target_c=63, layers_c=[52.0] * 10), False

    for _ in range(16 * 12):
        tank.layers_c = [min(celsius + 0.4, 80) for celsius in tank.layers_c] if home.now.hour < 18 else tank.layers_c
        home.live(tank, 5)
        was_on |= tank.power_kw > 0
        assert home.faults == []

    assert not was_on
    assert home.load.hot_water.hot_litres == pytest.approx(200 * (tank.mean_c - 10) / 30, rel=0.25)


def test_tank_whose_readings_make_no_sense_is_handed_back_until_they_do():
    home, chance = Home(), np.random.default_rng(1)

    for slot in range(4 * 16):
        loose_c = chance.uniform(34, 38) + 20 * (slot % 2)
        for celsius in np.linspace(home.load.thermometer.celsius or 55, loose_c, 4)[1:]:
            home.show(celsius)
    assert (home.faults, home.setting.on, home.load.hot_water.hot_litres) == (["water_unknown"], True, None)

    home.live(Tank(layers_c=[55.0] * 10), 16 * 60)
    assert home.faults == []


def test_hot_top_over_cold_water_is_no_legionella_cycle():
    home, tank = Home(legionella=True), Tank(target_c=61, element_kw=3, upper_layer=7, layers_c=[58.0] * 10)
    home.load.runner.set_run(home.control.context(NOON), run=False)
    home.live(tank, 30, layer=7, litres=38)
    home.load.runner.resume()

    while tank.layers_c[7] < 60:
        home.live(tank, 5, layer=7)
    home.live(tank, 5, layer=7)

    assert (tank.mean_c < 45, home.load.state.legionella.done_at) == (True, None)


def test_heat_pumps_setpoint_stays_within_its_compressors_reach():
    home = Home(Dial(35, 60, 1), device="water_heater.tank", heat_pump=True, power_kw=0.6)
    home.now, setpoints_c = NOON + timedelta(hours=14), []

    for celsius in np.arange(38.1, 58, 0.6):
        home.show(celsius)
        assert 0 < home.setting.setpoint_c - celsius < 13
        setpoints_c.append(home.setting.setpoint_c)

    assert (setpoints_c[-1], len(set(setpoints_c))) == (60, 3)

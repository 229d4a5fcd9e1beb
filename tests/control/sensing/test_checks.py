"""Each check on its fault, and on the healthy home that looks most like it."""

import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from custom_components.lowtide.control.battery.spec import BatterySpec
from custom_components.lowtide.control.grid.fuse_guard import Supply
from custom_components.lowtide.control.home_spec import HomeSpec
from custom_components.lowtide.control.planning.solar_log import SolarLog, SolarLogState
from custom_components.lowtide.control.sensing.checks import ReadingChecks
from custom_components.lowtide.control.types.readings import Readings
from custom_components.lowtide.control.types.reports import MeterReports
from custom_components.lowtide.forecast.outlook import Meters
from custom_components.lowtide.forecast.solar_bias import SolarHour

NOON = datetime(2026, 6, 1, 12, tzinfo=UTC)
BATTERY = BatterySpec(
    capacity_kwh=10, charge_kw=4, discharge_kw=4, min_percent=10, round_trip_efficiency=0.9, wear_per_kwh=0
)


class Home:
    def __init__(self, battery=None, forecast_kw=None, **reports):
        supply = Supply(limit_kw=17, fuse_amps=25, phases=3, metered=True)
        self.checks = ReadingChecks(HomeSpec(zone=UTC, loads={}, supply=supply, battery=battery))
        self.now, self.reports, self.forecast_kw = NOON, MeterReports(**reports), forecast_kw

    def show(self, minutes, steered_kw=0, **meters):
        """Return what is believed after some minutes of these readings."""
        for _ in range(minutes):
            self.now += timedelta(minutes=1)
            readings = Readings(meters=Meters(**meters), reports=self.reports, grid_reported_at=self.now)
            checked = self.checks.check(readings, self.now, steered_kw=steered_kw, forecast_kw=self.forecast_kw)
        return checked.meters


@pytest.mark.parametrize(
    ("shown", "believed"),
    [
        ([(60, 1), (0, 1), (59, 1)], [60, 60, 59]),
        ([(60, 1), (30, 2), (60, 1)], [60, 60, 60]),
        ([(40, 1), (100, 1), (41, 1)], [40, 40, 41]),
        ([(60, 1), (0, 30), (55, 1)], [60, None, 55]),
        ([(60, 1), (25, 6)], [60, 25]),
        ([(0, 1), (70, 1)], [None, 70]),
        ([(60, 15), (50, 15), (40, 1)], [60, 50, 40]),
        ([(2, 1), (0, 1)], [2, 0]),
        ([(60, 1), (None, 120), (12, 1)], [60, None, 12]),
    ],
    ids=["zero", "one of two", "full", "long zero", "recalibrated", "boot", "slow cloud", "empty", "outage"],
)
def test_battery_level(shown, believed):
    home = Home(BATTERY)
    assert [home.show(minutes, battery_percent=level).battery_percent for level, minutes in shown] == believed


@pytest.mark.parametrize(
    ("reports", "later", "is_frozen"),
    [
        ({}, {"grid_kw": -3.4}, False),
        ({}, {"grid_kw": -0.5, "steered_kw": 3}, False),
        ({}, {"grid_kw": 0.4}, True),
        ({}, {"grid_kw": -6}, True),
        ({"is_dark": True}, {}, True),
        ({"house_is_metered": True}, {"grid_kw": 1, "house_kw": 5}, False),
        ({"house_is_metered": True}, {"grid_kw": -2, "house_kw": 0.5}, True),
    ],
    ids=["clipping", "our load", "cloud", "more sun", "night", "oven", "house disagrees"],
)
def test_solar_power_that_stands_still(reports, later, is_frozen):
    home = Home(forecast_kw=4, **reports)
    home.show(15, solar_kw=4, grid_kw=-3.5, house_kw=0.5)

    assert (home.show(15, solar_kw=4, **later).solar_kw is None) == is_frozen
    assert home.checks.solar_doubted_since == (NOON + timedelta(minutes=1) if is_frozen else None)
    assert home.show(1, solar_kw=3.9, **later).solar_kw == 3.9


def test_hours_of_a_doubted_reading_teach_nothing():
    hours = [SolarHour(start=NOON + timedelta(hours=hour), forecast_kw=4, corrected_kw=4) for hour in range(4)]
    log = SolarLog(SolarLogState(hours=hours), UTC)

    for minute in range(0, 130, 5):
        doubted_since = NOON + timedelta(minutes=100) if minute > 120 else None
        log.observe(1.0, NOON + timedelta(minutes=minute), doubted_since=doubted_since)

    assert [(hour.start.hour, hour.measured_kw) for hour in log.state.hours] == [(12, 1.0), (15, None)]


@pytest.mark.parametrize(
    ("battery", "meters", "is_throttled"),
    [
        (None, lambda kw: {"solar_kw": kw, "grid_kw": 0.02}, True),
        (None, lambda kw: {"solar_kw": kw + 3, "grid_kw": -3}, True),
        (BATTERY, lambda kw: {"solar_kw": kw, "grid_kw": 0, "battery_kw": 0}, True),
        (BATTERY, lambda kw: {"solar_kw": kw, "grid_kw": 0, "battery_kw": kw - 0.3}, False),
        (BATTERY, lambda kw: {"solar_kw": kw, "grid_kw": 0, "battery_percent": 50}, False),
        (None, lambda kw: {"solar_kw": kw, "grid_kw": 0.3 - kw}, False),
    ],
    ids=["no export", "capped export", "full battery", "charging", "unmetered battery", "cloudy"],
)
def test_inverter_that_curtails_by_itself(battery, meters, is_throttled):
    home = Home(battery, forecast_kw=6)
    for kw in (0.5, 0.9, 0.6, 1.2):
        home.show(4, **meters(kw))
    assert home.checks.is_throttled == is_throttled


def test_load_that_follows_the_sun_is_not_taken_for_curtailment_again_and_again():
    home = Home(forecast_kw=6)
    home.show(15, solar_kw=3, grid_kw=0)
    home.show(3, solar_kw=3.05, grid_kw=2)
    home.show(15, solar_kw=3.1, grid_kw=0)
    assert not home.checks.is_throttled


@pytest.mark.parametrize(("solar_kw", "grid_kw"), [(3.0, 0), (0.0, None)], ids=["covered", "dead"])
def test_grid_meter_that_keeps_showing_zero(solar_kw, grid_kw):
    assert Home(house_is_metered=True).show(12, grid_kw=0, solar_kw=solar_kw, house_kw=2).grid_kw == grid_kw


@pytest.mark.parametrize(
    ("grid_kw", "amps", "believed"),
    [
        (6.3, (2.1, 22, 3.1), (6.3, (2.1, 22, 3.1))),
        (6.3, (2.1, 2, 3.1), (6.3, (2.1, None, 3.1))),
        (1.6, (2.1, 22, 3.1), (None, (2.1, 22, 3.1))),
    ],
    ids=["healthy", "phase", "total"],
)
def test_reading_that_misses_a_rise_is_frozen(grid_kw, amps, believed):
    home = Home(has_solar=False)
    home.show(5, grid_kw=1.6, phase_amps=(2, 2, 3))
    meters = home.show(4, grid_kw=grid_kw, phase_amps=amps)
    assert (meters.grid_kw, meters.phase_amps) == believed


def test_whole_amperes_that_report_only_changes_may_rest():
    home = Home(phases_at=(NOON,) * 3)
    assert home.show(60, grid_kw=3.9, phase_amps=(16, 1, 0)).phase_amps == (16, 1, 0)


@pytest.mark.parametrize("seed", range(5))
def test_healthy_meters_are_never_doubted(seed):
    """Clouds, clipping at 5 kW, kettles, reactive current and currents in whole amperes."""
    rng, home, sun_kw, use_kw = random.Random(seed), Home(forecast_kw=5), 4.0, [0.1] * 3
    home.reports = replace(home.reports, house_is_metered=True)
    for _ in range(600):
        sun_kw = min(max(sun_kw + rng.gauss(0, 0.3), 0), 7)
        use_kw = [rng.choice((0.1, 0.1, 0.3, 2.5)) if rng.random() < 0.1 else kw for kw in use_kw]
        solar_kw = min(sun_kw, 5)
        amps = tuple(float(int(abs(complex(kw - solar_kw / 3, 0.1)) / 0.24)) for kw in use_kw)
        meters = {"solar_kw": solar_kw, "house_kw": sum(use_kw), "grid_kw": sum(use_kw) - solar_kw, "phase_amps": amps}
        assert home.show(1, **meters) == Meters(**meters)

"""What the first release learned of a tank carries over."""

import json
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest

from custom_components.lowtide.control.loads.water_heater.config import TankState
from custom_components.lowtide.control.loads.water_heater.model.builds import builds_for
from custom_components.lowtide.control.loads.water_heater.model.use import Use
from custom_components.lowtide.control.types.codec import decode
from custom_components.lowtide.forecast.slots import Slots
from custom_components.lowtide.runtime.migrations.store import migrated

RELEASED = Path(__file__).parents[3] / "released/1f47dd4/store.json"
MONDAY = datetime(2026, 3, 2, tzinfo=UTC)


@pytest.fixture
def home():
    return json.loads(RELEASED.read_text())["data"]


@pytest.mark.parametrize(("load", "record"), [("tank", "sensed"), ("cottage", "metered")])
@pytest.mark.parametrize("morning_kwh", [1.0, 5.0])
def test_learned_use_keeps_its_hours_and_its_daily_heat(home, load, record, morning_kwh):
    by_hour = np.full(48, 0.05)
    by_hour[[7, 24 + 10]] = morning_kwh
    home["loads"][load][record]["use"] |= {"days": [20.0] * 48, "kwh": (20 * by_hour).tolist()}

    use = Use(decode(TankState, migrated(home, 1)["loads"][load]).model.use, people=2)

    week = use.expected_kwh_in(Slots(MONDAY, 7 * 96), UTC).reshape(7, 24, 4).sum(axis=2)
    assert (week[0].argmax(), week[6].argmax()) == (7, 10)
    assert week.sum() == pytest.approx(7 * by_hour[:24].sum(), rel=0.1)
    assert use.record.newness < 0.01


def test_water_physics_and_the_sensors_height_are_kept(home):
    sensed = home["loads"]["tank"]["sensed"]
    sensed |= {"believed": 4, "heating_samples": [1.3] * 5, "loss_samples": [2.0] * 5}

    loads = migrated(home, 1)["loads"]

    belief, metered = decode(TankState, loads["tank"]).model.belief, decode(TankState, loads["cottage"]).model
    assert (belief.traits[:2], max(belief.scores, key=belief.scores.get)) == ([1.3, 2.0], "low_element 0.5")
    assert np.mean(belief.waters) == pytest.approx(np.mean(sensed["waters"][4]), abs=0.5)
    assert metered.full_at.isoformat() == home["loads"]["cottage"]["metered"]["full_at"]


@pytest.mark.parametrize("believed", range(6))
def test_every_released_build_leads_among_todays(home, believed):
    home["loads"]["tank"]["sensed"]["believed"] = believed

    scores = decode(TankState, migrated(home, 1)["loads"]["tank"]).model.belief.scores

    assert scores.keys() & {build.name for build in builds_for(has_sensor=True, is_heat_pump=False)}

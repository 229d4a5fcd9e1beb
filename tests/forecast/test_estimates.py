import csv
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from custom_components.lowtide.forecast.base_load import base_load_kw
from custom_components.lowtide.forecast.prices import complete_prices
from custom_components.lowtide.forecast.profile import History
from custom_components.lowtide.forecast.slots import Slots
from custom_components.lowtide.forecast.timeline import Interval

BERLIN = ZoneInfo("Europe/Berlin")
HOUR = timedelta(hours=1)
# The clocks go back on the Sunday that follows.
FRIDAY = datetime(2026, 10, 23, 12, tzinfo=UTC)
PAST = Slots(FRIDAY - 14 * 24 * HOUR, 14 * 24, HOUR)
AHEAD = Slots(FRIDAY, 4 * 96)


def by_wall_clock(slots, value_at):
    return np.array([value_at(start.astimezone(BERLIN)) for start in slots.starts()], dtype=float)


def as_timeline(values):
    return [Interval(start, start + HOUR, value) for start, value in zip(PAST.starts(), values, strict=True)]


def working_evenings(local):
    return 3 if local.weekday() < 5 and 17 <= local.hour < 20 else 2 if local.hour == 11 else 1


def test_a_fixed_schedule_is_continued_exactly_over_a_weekend_with_a_clock_change():
    prices, estimated = complete_prices(as_timeline(by_wall_clock(PAST, working_evenings)), AHEAD, BERLIN)
    assert list(prices) == list(by_wall_clock(AHEAD, working_evenings))
    assert estimated.all()


def test_without_a_recent_price_there_is_no_estimate():
    assert complete_prices([Interval(PAST.start - HOUR, PAST.start, 1)], AHEAD, BERLIN) is None


def test_a_lone_spike_at_the_end_does_not_lift_the_next_hours():
    values = 1 + np.random.default_rng(1).uniform(0, 0.1, PAST.count)
    values[-1] = 20
    prices, _ = complete_prices(as_timeline(values), AHEAD, BERLIN)
    assert prices[:48].max() < 1.3


def test_export_may_be_expected_to_cost_money_but_import_never_to_be_free():
    known = as_timeline(by_wall_clock(PAST, lambda local: -1 if local.hour == 12 else 2))
    assert complete_prices(known, AHEAD, BERLIN)[0].min() > 0
    assert complete_prices(known, AHEAD, BERLIN, never_free=False)[0].min() == -1


@pytest.mark.parametrize("market", ["de_lu", "fi"])
def test_estimates_of_real_prices_beat_repeating_the_day_before(shared, market):
    with (shared / f"data/prices_{market}_2024_hourly.csv").open() as file:
        rows = [(datetime.fromisoformat(row[0]), float(row[1])) for row in list(csv.reader(file))[1:]]
    year = [Interval(start, start + HOUR, price) for start, price in rows]
    true = np.array([price for _, price in rows])
    errors = []
    for hour in range(14 * 24, len(year) - 23, 24):
        prices, _ = complete_prices(year[hour - 14 * 24 : hour], Slots(year[hour].start, 24, HOUR), BERLIN)
        errors.append([np.abs(guess - true[hour : hour + 24]).mean() for guess in (prices, true[hour - 24 : hour])])
    estimate, repeat = np.mean(errors, axis=0)
    print(f"{market}: {estimate:.1f} EUR/MWh off, against {repeat:.1f}")  # noqa: T201
    assert estimate < repeat


def test_base_load_tells_working_days_from_weekends():
    noise = np.random.default_rng(1).uniform(-0.05, 0.05, PAST.count)
    house = History(PAST, by_wall_clock(PAST, working_evenings) + noise)
    assert base_load_kw(house, [], AHEAD, BERLIN) == pytest.approx(by_wall_clock(AHEAD, working_evenings), abs=0.35)


def test_a_meters_reset_is_no_load():
    house_kw = 0.5 + np.random.default_rng(1).uniform(-0.01, 0.01, PAST.count)
    house_kw[[-30, -5]] = -9000, 9000
    assert base_load_kw(History(PAST, house_kw), [], AHEAD, BERLIN) == pytest.approx(0.5, abs=0.02)


def test_hours_without_history_get_the_default_and_none_goes_below_zero():
    house_kw = np.full(PAST.count, np.nan)
    house_kw[-1] = 1
    expected = base_load_kw(History(PAST, house_kw), [np.full(PAST.count, 3.0)], AHEAD, BERLIN)
    assert list(expected[:92]) == list(base_load_kw(None, [], AHEAD, BERLIN)[:92])
    assert list(expected[92:96]) == [0] * 4

from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import pytest

from custom_components.lowtide.forecast.slots import Slots
from custom_components.lowtide.forecast.tariff import Period, Tariff

BERLIN = ZoneInfo("Europe/Berlin")
WINTER_PEAK = Period(time(17), time(20, 10), 5, frozenset(range(5)), frozenset({11, 12, 1}))
FRIDAY_NIGHT = Period(time(22), time(6), 2, frozenset({4}))
SUNDAY = Period(time(0), time(0), 1, frozenset({6}))


def slots_from(wall_clock, count=1):
    return Slots(datetime.fromisoformat(wall_clock).replace(tzinfo=BERLIN).astimezone(UTC), count)


@pytest.mark.parametrize(
    ("wall_clock", "price"),
    [
        *[("2026-12-15 16:45", 3), ("2026-12-15 17:00", 5), ("2026-12-15 20:00", 13 / 3)],
        *[("2026-12-19 17:00", 3), ("2026-06-16 17:00", 3)],
        *[("2026-12-18 05:00", 3), ("2026-12-18 22:00", 2), ("2026-12-19 05:45", 2), ("2026-12-19 06:00", 3)],
        *[("2026-12-20 00:00", 1), ("2026-12-20 23:45", 1), ("2026-12-21 00:00", 3)],
    ],
)
def test_a_period_counts_on_its_days_and_in_its_months(wall_clock, price):
    tariff = Tariff(3, (WINTER_PEAK, FRIDAY_NIGHT, SUNDAY))
    assert tariff.prices(slots_from(wall_clock), BERLIN) == pytest.approx([price])


@pytest.mark.parametrize(("saturday", "hours"), [("2026-10-24", 9), ("2027-03-27", 7)])
def test_a_night_follows_the_wall_clock_through_a_clock_change(saturday, hours):
    prices = Tariff(3, (Period(time(22), time(6), 1),)).prices(slots_from(f"{saturday} 22:00", 48), BERLIN)
    assert list(prices) == [1] * 4 * hours + [3] * 4 * (12 - hours)


def test_only_a_period_that_never_counts_is_hidden():
    night = Period(time(22), time(6), 1)
    assert Tariff(3, (FRIDAY_NIGHT, night, SUNDAY)).hidden_period() is None
    assert Tariff(3, (night, SUNDAY, FRIDAY_NIGHT)).hidden_period() == 2

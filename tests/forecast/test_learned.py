"""What is learned stays within bounds, whatever was measured."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from custom_components.lowtide.forecast.past import sampled
from custom_components.lowtide.forecast.peak_tariff import PeakTariff
from custom_components.lowtide.forecast.slots import Slots
from custom_components.lowtide.forecast.solar_bias import SolarHour, fit_bias

START = datetime(2026, 6, 1, tzinfo=UTC)


def sunny_days(days, measured):
    return [
        SolarHour(
            start=START + timedelta(days=day, hours=hour),
            forecast_kw=3,
            corrected_kw=3,
            measured_kw=measured(day, hour),
        )
        for day in range(days)
        for hour in range(8, 17)
    ]


def test_afternoon_shade_is_learned_and_the_morning_left_nearly_alone():
    bias = fit_bias(sunny_days(14, lambda _, hour: 3 if hour < 14 else 1.5), UTC)

    assert bias.factors[9] == pytest.approx(1, abs=0.05)
    assert bias.factors[15] == pytest.approx(0.5, abs=0.05)


def test_day_under_snow_hardly_moves_the_correction():
    bias = fit_bias(sunny_days(7, lambda day, _: 0 if day == 3 else 3), UTC)

    assert bias.factors[12] > 0.94


def test_forecast_that_is_often_far_off_gets_a_margin_and_a_good_one_none():
    assert fit_bias(sunny_days(7, lambda day, _: 5 if day % 2 else 1), UTC).margin > 0.1
    assert fit_bias(sunny_days(7, lambda day, _: 3.3 if day % 2 else 2.7), UTC).margin == 0


@given(st.lists(st.floats(0, 1e6), min_size=27, max_size=27))
def test_solar_correction_is_bounded_whatever_the_meter_says(readings):
    bias = fit_bias(sunny_days(3, lambda day, hour: readings[9 * day + hour - 8]), UTC)

    assert np.all((bias.factors >= 0.3) & (bias.factors <= 1.7))
    assert 0 <= bias.margin <= 0.2


@pytest.mark.parametrize(("mean", "expected"), [(True, [np.nan, 3, 4, np.nan]), (False, [np.nan, 2, 4, np.nan])])
def test_history_is_unknown_before_the_first_state_and_while_unavailable(mean, expected):
    changes = [(START.timestamp() + second, value) for second, value in ((60, 2), (90, 4), (170, np.nan), (999, 7))]

    np.testing.assert_allclose(sampled(changes, Slots(START, 4, timedelta(minutes=1)), mean=mean), expected)


@given(st.dates(date(2026, 1, 1), date(2030, 1, 1)), st.integers(1, 28))
def test_every_day_lies_in_one_billing_month(day, billing_day):
    tariff = PeakTariff(price_per_kw=1, billing_day=billing_day)
    first, following = tariff.period_start(day), tariff.next_period_start(day)

    assert first <= day < following
    assert first.day == following.day == billing_day
    assert 28 <= (following - first).days <= 31

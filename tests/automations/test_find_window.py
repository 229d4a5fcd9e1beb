"""“When is this much power for this long cheapest, by this deadline?”"""

from datetime import datetime, timedelta

import pytest
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.lowtide.control.planning.cheapest_window import cheapest_window
from custom_components.lowtide.control.types.reasons import RefusedError
from custom_components.lowtide.control.types.schedule import Schedule
from custom_components.lowtide.engine import PeakCharge

from ..house import QUARTER, at, pump
from .helpers import ask

MINUTE = timedelta(minutes=1)
NINE = at("09:00")


def plan(prices, grid_kw, export_price=0.0, **more):
    nothing = (0.0,) * len(prices)
    return Schedule(
        made_at=NINE,
        start=NINE,
        planner="joint",
        cost=0,
        lower_bound=0,
        saving=0,
        import_price=tuple(prices),
        export_price=(export_price,) * len(prices),
        price_estimated=(False,) * len(prices),
        base_kw=nothing,
        solar_kw=nothing,
        grid_kw=tuple(grid_kw),
        **more,
    )


def test_spare_sun_costs_what_it_would_have_earned():
    sunny = plan([0.2, 0.4, 0.4], [0, -1.5, -0.5], export_price=0.08)

    window = cheapest_window(
        sunny, power_kw=2, duration=QUARTER, start_after=NINE, finish_by=at("10:00"), limit_kw=None
    )

    assert (window.start, window.solar_kwh) == (at("09:15"), 0.375)
    assert window.cost == pytest.approx((1.5 * 0.08 + 0.5 * 0.4) / 4)


def test_sun_that_would_be_curtailed_is_free():
    limited = plan([0.4, 0.4], [-5, -5], export_price=0.08, curtailed_kw=(0, 1.5))

    window = cheapest_window(
        limited, power_kw=2, duration=QUARTER, start_after=NINE, finish_by=at("10:00"), limit_kw=None
    )

    assert (window.start, window.solar_kwh, window.cost) == (at("09:15"), 0.5, 0.01)


@pytest.mark.parametrize(("power_kw", "start", "peak_cost"), [(1, "09:00", 0), (3, "09:15", 0), (5, "09:15", 3)])
def test_cheap_time_is_passed_over_where_it_would_set_a_new_peak(power_kw, start, peak_cost):
    charged = plan([0.1, 0.4], [3, 0])

    window = cheapest_window(
        charged,
        power_kw=power_kw,
        duration=QUARTER,
        start_after=NINE,
        finish_by=at("10:00"),
        limit_kw=None,
        peak_charges=(PeakCharge(price_per_kw=3, earliest=0, deadline=2, today_kw=4),),
    )

    assert (window.start, window.peak_cost) == (at(start), peak_cost)


@settings(max_examples=150)
@given(
    slots=st.lists(st.tuples(st.integers(-2, 5), st.integers(-4, 5)), min_size=6, max_size=6),
    minutes=st.integers(1, 50),
    earliest=st.integers(0, 20),
    deadline=st.integers(70, 90),
)
def test_no_minute_is_a_better_start_and_the_fuse_holds(slots, minutes, earliest, deadline):
    def bill(price, kw):
        return kw * (price if kw > 0 else 1) / 60

    costs = {}
    for start in range(earliest, deadline - minutes + 1):
        passed = [slots[minute // 15] for minute in range(start, start + minutes)]
        if all(kw + 2 <= 6 for _, kw in passed):
            costs[start] = round(sum(bill(price, kw + 2) - bill(price, kw) for price, kw in passed), 9)

    def search():
        return cheapest_window(
            plan(*zip(*slots, strict=True), export_price=1),
            power_kw=2,
            duration=minutes * MINUTE,
            start_after=NINE + earliest * MINUTE,
            finish_by=NINE + deadline * MINUTE,
            limit_kw=6,
        )

    if not costs:
        with pytest.raises(RefusedError, match="no_headroom"):
            search()
    else:
        best = min(costs, key=costs.get)
        assert (search().start, search().cost) == (NINE + best * MINUTE, pytest.approx(costs[best], abs=1e-5))


async def start_of(house, **data):
    return datetime.fromisoformat((await ask(house, "find_window", **data))["start"])


async def test_answer_has_the_time_the_energy_and_the_cost(house):
    house.prices(("12:00", "14:00"), until="+1 00:00")
    await house.start()

    assert await ask(house, "find_window", power_kw=2, duration="01:30", finish_by="18:00") == {
        "start": at("12:00").isoformat(),
        "end": at("13:30").isoformat(),
        "energy_kwh": 3,
        "solar_kwh": 0,
        "cost": 0.15,
        "peak_cost": 0,
        "currency": "EUR",
        "price_estimated": False,
    }
    tomorrow = await ask(house, "find_window", power_kw=2, duration="01:30", start_after="00:00")
    assert tomorrow["price_estimated"]


async def test_window_keeps_clear_of_planned_loads_that_fill_the_fuse_and_keeps_its_deadline(house):
    house.prices(("12:00", "14:00"), ("20:00", "22:00", 0.1), ("10:00", "11:00", 0.3))
    await house.start(pump(device=None, power_kw=4), fuse={"import_limit_kw": 7})

    assert await start_of(house, power_kw=1, duration="01:00") == at("12:00")
    assert await start_of(house, power_kw=4, duration="01:00") == at("20:00")
    assert await start_of(house, power_kw=4, duration="01:00", finish_by="19:00") == at("10:00")


async def test_question_without_an_answer_says_why(house):
    house.prices()
    await house.start(fuse={"import_limit_kw": 7})

    for data, words in (
        ({"power_kw": 8}, "main fuse never has"),
        ({"finish_by": "09:30"}, "not enough time"),
        ({"finish_by": at("08:00").isoformat()}, "not enough time"),
        ({"start_after": at("+3 09:00").isoformat()}, "does not reach"),
    ):
        with pytest.raises(ServiceValidationError, match=words):
            await ask(house, "find_window", **{"power_kw": 2, "duration": "01:00"} | data)


async def test_without_prices_there_is_no_answer(house):
    await house.start()

    with pytest.raises(HomeAssistantError, match="no plan"):
        await ask(house, "find_window", power_kw=2, duration="01:00")

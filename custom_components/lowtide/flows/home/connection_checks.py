"""Refuses peak charges, limits and second meters that can't be right, by the field at fault."""

from itertools import pairwise

from homeassistant.core import HomeAssistant

from ...forecast.peak_tariff import PeakTariff
from ...forecast.tariff import EVERY_MONTH
from ...sources.connection import peak_tariff
from ...sources.parts import Part
from ...sources.units import kw_per
from .checks import FieldError, check_exists, check_rows, check_tariff, check_units

# The planner takes 20, and needs one for its margin. Elvia has 10.
MOST_STEPS = 19
_SWITCHED = ("binary_sensor.", "switch.", "input_boolean.")


def check_peak(home: Part, part: Part) -> None:
    """Peaks can only be known from the grid meter. Some time must count, and a higher peak may never cost less."""
    check_rows("base", part.get("times", {}).get("periods", ()))
    if (tariff := peak_tariff(part)) is None:
        if part.get("times"):
            raise FieldError("price_per_kw", "peak_price_needed")
        return
    if not home.get("meters", {}).get("grid_power"):
        raise FieldError("price_per_kw", "grid_meter_needed")
    weights = tariff.weights
    if not any((weights.usual, *(period.value for period in weights.periods))) or (
        "other_percent" in part.get("times", {}) and not weights.periods
    ):
        raise FieldError("base", "peak_times_needed")
    if len(tariff.steps) > MOST_STEPS:
        raise FieldError("base", "too_many_steps", number=str(MOST_STEPS))
    if any(step.amount is None and step.price_per_kw is None for step in tariff.steps):
        raise FieldError("base", "step_price_needed")
    if not all(_rises(tariff, month) for month in EVERY_MONTH):
        raise FieldError("base", "steps_must_rise")


def _rises(tariff: PeakTariff, month: int) -> bool:
    steps = [step for step in tariff.steps if month in step.months]
    amounts = [step.amount for step in steps if step.amount is not None]
    prices = [step.price_per_kw for step in steps if step.price_per_kw is not None]
    if not (steps and steps[0].from_kw == 0 and steps[0].price_per_kw is not None):
        prices.insert(0, tariff.price_per_kw)
    are_apart = all(low.from_kw < 0.98 * high.from_kw for low, high in pairwise(steps))
    return are_apart and amounts == sorted(amounts) and prices == sorted(prices)


def check_limits(hass: HomeAssistant, part: Part) -> None:
    """An entity that is on or off needs the limit that it stands for."""
    check_rows("periods", part.get("periods", ()))
    _check_signal(hass, part)
    if part.get("entity", "").startswith(_SWITCHED) and "limit_kw" not in part:
        raise FieldError("limit_kw", "limit_needed")


def check_dimming(hass: HomeAssistant, part: Part) -> None:
    """A signal needs something to dim."""
    _check_signal(hass, part)
    dims = part.get("loads") or part.get("battery")
    if dims and "entity" not in part:
        raise FieldError("entity", "entity_needed")
    if "entity" in part and not dims:
        raise FieldError("loads", "loads_needed")


def check_own_meter(part: Part) -> None:
    """A second meter needs its loads and its price."""
    if "loads" in part:
        check_tariff(part)
        check_rows("supply", part.get("supply", ()))
    elif part.keys() - {"in_readings"}:
        raise FieldError("loads", "loads_needed")


def _check_signal(hass: HomeAssistant, part: Part) -> None:
    if "limit_kw" in part and "entity" not in part:
        raise FieldError("entity", "entity_needed")
    check_exists(hass, part, "entity")
    if not part.get("entity", "").startswith(_SWITCHED):
        check_units(hass, part, "entity", "not_power", lambda unit: kw_per(unit) is not None)

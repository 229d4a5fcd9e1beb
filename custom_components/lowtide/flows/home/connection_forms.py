"""The fields of the forms for what the grid operator charges for and allows."""

from typing import Any

import probatio
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ..selectors import choice, number
from .fields import entity_of, months, period_rows, price_of

_SIGNALS = ["binary_sensor", "switch", "input_boolean", "sensor", "number", "input_number"]


def _limit() -> selector.NumberSelector:
    return number("kW", min=0.1, max=500)


def _loads(loads: dict[str, str]) -> selector.SelectSelector:
    options = [selector.SelectOptionDict(value=value, label=label) for value, label in loads.items()]
    return selector.SelectSelector({"options": options, "multiple": True, "mode": selector.SelectSelectorMode.LIST})


def peak(currency: str) -> probatio.Schema:
    """A charge on the month's highest power."""
    per_kw, share = number(f"{currency}/kW", min=0, max=100_000), number("%", min=0, max=1000)
    step: Any = {
        "from_kw": {"required": True, "selector": number("kW", min=0, max=500)},
        "amount": {"selector": number(currency, min=0, max=1_000_000)},
        "price_per_kw": {"selector": per_kw},
        "months": {"selector": months()},
    }
    steps = selector.ObjectSelector({"multiple": True, "translation_key": "peak_steps", "fields": step})
    times = {probatio.Optional("periods"): period_rows({"percent": share}), probatio.Optional("other_percent"): share}
    rates = {probatio.Optional("steps"): steps, probatio.Optional("per_day"): selector.BooleanSelector()}
    return probatio.Schema(
        {
            probatio.Optional("price_per_kw"): per_kw,
            probatio.Required("window_minutes", default="60"): choice("peak_window", ["15", "30", "60"]),
            probatio.Required("top_days", default=1): number(None, min=1, max=10, step=1),
            probatio.Optional("minimum_kw"): number("kW", min=0, max=500),
            probatio.Required("billing_day", default=1): number(None, min=1, max=28, step=1),
            probatio.Optional("times"): section(probatio.Schema(times), {"collapsed": True}),
            probatio.Optional("rates"): section(probatio.Schema(rates), {"collapsed": True}),
        }
    )


def limits() -> probatio.Schema:
    """Limits on import by the time of day, and by an entity."""
    return probatio.Schema(
        {
            probatio.Optional("periods"): period_rows({"limit_kw": _limit()}),
            probatio.Optional("entity"): entity_of(_SIGNALS),
            probatio.Optional("limit_kw"): _limit(),
            probatio.Optional("inverted"): selector.BooleanSelector(),
        }
    )


def dimming(loads: dict[str, str], *, has_battery: bool) -> probatio.Schema:
    """The grid operator's signal, and what it dims."""
    return probatio.Schema(
        {
            probatio.Optional("entity"): entity_of(_SIGNALS),
            probatio.Optional("inverted"): selector.BooleanSelector(),
            probatio.Optional("loads"): _loads(loads),
            **({probatio.Optional("battery"): selector.BooleanSelector()} if has_battery else {}),
            probatio.Optional("limit_kw"): _limit(),
        }
    )


def own_meter(loads: dict[str, str], currency: str) -> probatio.Schema:
    """A second meter: its loads, its prices and its hours of supply."""
    return probatio.Schema(
        {
            probatio.Optional("loads"): _loads(loads),
            probatio.Optional("price"): price_of(currency),
            probatio.Optional("periods"): period_rows({"price": price_of(currency)}),
            probatio.Optional("supply"): period_rows({}),
            probatio.Optional("in_readings"): selector.BooleanSelector(),
        }
    )

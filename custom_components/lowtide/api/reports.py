"""The responses of `lowtide.get_savings` and `lowtide.get_models`. Their shapes are public: see docs/dev/plan.md."""

from typing import Any

from homeassistant.core import HomeAssistant

from ..control.loads.load import AnyLoad
from ..control.types.insight import Comparison
from ..control.types.statement import Period, Tally
from ..control.types.wall_clock import HOUR
from ..engine.shortfall import BATTERY
from ..runtime.coordinator import Coordinator
from .wording import fact_text, in_users_unit

type Json = dict[str, Any]


def is_estimated(load: AnyLoad) -> bool:
    """Whether its saving rests on its rated power."""
    return load.config.power_sensor is None


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits) + 0.0


def tally_json(tally: Tally) -> Json:
    """One load's or the battery's part of a period."""
    return {
        "saved": _rounded(tally.saved, 2),
        "would_have_saved": _rounded(tally.would_save, 2),
        "energy_kwh": _rounded(tally.kwh, 2),
        "price_paid": _rounded(tally.price_paid, 4),
    }


def _period_json(period: Period) -> Json:
    return tally_json(period.loads) | {
        "saved": _rounded(period.saved, 2),
        "mean_price": _rounded(period.mean_price, 4),
        "battery": tally_json(period.parts[BATTERY]) if BATTERY in period.parts else None,
        "loads": {key: tally_json(tally) for key, tally in period.parts.items() if key != BATTERY},
    }


def savings_json(coordinator: Coordinator) -> Json:
    """Days and months, the oldest first. A load that was deleted stays in its periods, and has no name."""
    control, subentries = coordinator.control, coordinator.entry.subentries
    statement = control.statement
    return {
        "currency": coordinator.sources.currency,
        "saved": _rounded(control.saving, 2),
        "loads": {
            key: {"name": subentries[key].title, "estimated": is_estimated(load)}
            for key, load in control.loads.items()
            if key in subentries
        },
        "days": [{"date": name} | _period_json(period) for name, period in sorted(statement.days.items())],
        "months": [{"month": name} | _period_json(period) for name, period in sorted(statement.months.items())],
    }


def models_json(coordinator: Coordinator) -> Json:
    """What each load has learned, in Home Assistant's language and units."""
    hass, context, subentries = coordinator.hass, coordinator.context(), coordinator.entry.subentries
    insights = {key: load.insight(context) for key, load in context.loads.items() if key in subentries}
    return {
        "loads": {
            key: {
                "name": subentries[key].title,
                "learned": [fact_text(hass, fact) for fact in insight.facts],
                "last_day": _comparison_json(hass, insight.last_day) if insight.last_day else None,
            }
            for key, insight in insights.items()
            if insight
        }
    }


def _comparison_json(hass: HomeAssistant, day: Comparison) -> Json:
    def converted(values: list[float | None]) -> list[float | None]:
        return [None if value is None else round(in_users_unit(hass, value, day.unit)[0], 1) for value in values]

    hours = reversed(range(len(day.measured)))
    return {
        "quantity": day.quantity,
        "unit": in_users_unit(hass, 0, day.unit)[1],
        "end": [(day.end - before * HOUR).isoformat(timespec="seconds") for before in hours],
        "predicted": converted(day.predicted),
        "measured": converted(day.measured),
    }

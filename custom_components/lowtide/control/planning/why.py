"""The numbers behind a reason: the price of a time, beside that of the time which it was chosen over."""

from dataclasses import dataclass, replace
from datetime import datetime
from statistics import fmean

from ...forecast.slots import SLOT
from ..loads.load import AnyLoad, ControlContext
from ..types.reasons import OF_THE_PLAN, Reason
from ..types.schedule import Run, Schedule

_LOOKS_AHEAD_SLOTS = 96
END_OF_PEAK = "end_of_peak"


@dataclass(frozen=True, slots=True, kw_only=True)
class Why:
    """Prices are those of a kWh from the grid."""

    price: float
    other_price: float | None = None
    other_at: datetime | None = None
    waits_for: str | None = None
    """What a load waits for, if that is not a lower price: the sun, the battery, or the end of a dear time."""


def why_now(load: AnyLoad, context: ControlContext) -> Why | None:
    """A load that runs avoids a dearer time, and one that waits has a better one."""
    schedule, status = context.schedule, load.status
    if schedule is None or status.reason not in OF_THE_PLAN or (slot := schedule.slot_at(context.now)) is None:
        return None
    price = schedule.prices_for(load.id)[slot]
    if status.run:
        return (
            _beside_dearest(schedule, load.id, price, slot + 1)
            if status.reason is Reason.CHEAP_PRICE
            else Why(price=price)
        )
    if (run := next((run for run in load.runs(context) if run.start > context.now), None)) is None:
        return Why(price=price)
    then = _mean_price(schedule, load.id, run)
    if run.reason in (Reason.SOLAR_SURPLUS, Reason.FROM_BATTERY):
        return Why(price=price, other_price=then, other_at=run.start, waits_for=run.reason.value)
    if then < price:
        return Why(price=price, other_price=then, other_at=run.start)
    # A run that began now would reach into a dear time, or isn't needed yet.
    dear = _beside_dearest(schedule, load.id, price, slot + 1, (run.end - run.start) // SLOT)
    return replace(dear, waits_for=END_OF_PEAK) if (dear.other_price or then) > then else Why(price=price)


def why_then(schedule: Schedule, load_id: str, run: Run) -> Why:
    """The same for a run at any time."""
    price = _mean_price(schedule, load_id, run)
    if run.reason is not Reason.CHEAP_PRICE:
        return Why(price=price)
    return _beside_dearest(schedule, load_id, price, schedule.slots.index_from(run.end))


def _mean_price(schedule: Schedule, load_id: str, run: Run) -> float:
    first = max(schedule.slots.index_at(run.start), 0)
    return round(fmean(schedule.prices_for(load_id)[first : max(schedule.slots.index_from(run.end), first + 1)]), 5)


def _beside_dearest(schedule: Schedule, load_id: str, price: float, first: int, count: int = _LOOKS_AHEAD_SLOTS) -> Why:
    later = schedule.prices_for(load_id)[first : first + count]
    if not later or (dearest := max(later)) <= price:
        return Why(price=price)
    return Why(price=price, other_price=dearest, other_at=schedule.slots.start_of(first + later.index(dearest)))

"""What the grid operator allows besides the fuse: limits that come and go, dimming, and a second meter's hours."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...engine import CycleLoad, GroupLimit, Load, OwnMeter, Problem
from ...engine.shortfall import BATTERY
from ...forecast.outlook import Outlook
from ..loads.load import ControlContext
from ..types.claim import Claim
from ..types.reasons import Reason
from ..types.series import Series
from .dimming import DimmingGuard
from .supply import Supply


class Terms:
    """Tells the planner of them, and keeps them live."""

    def __init__(self, supply: Supply) -> None:
        self._supply = supply
        self._dimming = DimmingGuard()

    def granted_kw(self, load_id: str) -> float:
        """Give the most that a load with a power range may be set to."""
        return self._dimming.granted_kw.get(load_id, math.inf)

    def held_back(self, claims: Sequence[Claim], context: ControlContext) -> dict[str, Reason]:
        """Say who may not run now, and why."""
        supply, meters = self._supply, context.meters
        cut_off = supply.own_meter_ids if meters.own_meter_is_off else ()
        reasons = {claim.id: Reason.NO_SUPPLY for claim in claims if claim.id in cut_off and claim.wants_on}
        drawn_kw = {key: load.power_kw for key, load in context.loads.items() if key in supply.dimmed_ids}
        if BATTERY in supply.dimmed_ids:
            told_kw = sum(claim.drawing_kw for claim in claims if claim.id == BATTERY)
            drawn_kw[BATTERY] = told_kw if meters.battery_kw is None else max(meters.battery_kw, 0.0)
        # The sun doesn't reach a second meter.
        grid_kw = meters.grid_kw if drawn_kw.keys().isdisjoint(supply.own_meter_ids) else None
        supplied = [claim for claim in claims if claim.id not in reasons]
        dimmed = self._dimming.decide(supplied, drawn_kw, meters.dimmed_kw, grid_kw, context.now)
        return reasons | dict.fromkeys(dimmed, Reason.DIMMED)

    def outlook_for(self, load_id: str, outlook: Outlook) -> Outlook:
        """Give the prices and the sun of a load's meter."""
        return outlook.on_own_meter() if load_id in self._supply.own_meter_ids else outlook

    def applied(self, problem: Problem, outlook: Outlook, models: Mapping[str, Sequence[Load]]) -> Problem:
        """Add them to a problem. `models` has the parts of each load in it."""
        supply = self._supply
        if outlook.limit_kw is None and outlook.dimmed_kw is None and outlook.own_supply is None:
            return problem

        def names(load_ids: Sequence[str]) -> tuple[str, ...]:
            return tuple(model.name for load_id in load_ids for model in models.get(load_id, ()))

        apart, groups, meters = names(supply.own_meter_ids), [], []
        dimmed = tuple(name for name in names(supply.dimmed_ids) if name not in apart)
        dims_battery = BATTERY in supply.dimmed_ids and problem.battery is not None
        if outlook.dimmed_kw is not None and (dimmed or dims_battery):
            groups.append(GroupLimit(loads=dimmed, limits_kw=_limits(outlook.dimmed_kw), battery=dims_battery))
        if (own := outlook.own_supply) and apart:
            meters.append(OwnMeter(loads=apart, import_price=own.import_price, supplied=tuple(own.supplied.tolist())))
        # Each meter is planned by itself, so only the live rules can tie loads on different meters together.
        return replace(
            problem,
            loads=tuple(_untied(load, apart) for load in problem.loads),
            exclusive=tuple(group for group in problem.exclusive if len({name in apart for name in group}) == 1),
            import_limits_kw=_limits(outlook.limit_kw),
            group_limits=tuple(groups),
            own_meters=tuple(meters),
        )


def _limits(limit_kw: Series | None) -> tuple[float | None, ...]:
    """Write limits as they are stored and planned, with None for no limit."""
    return () if limit_kw is None else tuple(kw if math.isfinite(kw) else None for kw in limit_kw.tolist())


def _untied(load: Load, apart: Sequence[str]) -> Load:
    if isinstance(load, CycleLoad) and load.after and (load.after in apart) != (load.name in apart):
        return replace(load, after=None)
    return load

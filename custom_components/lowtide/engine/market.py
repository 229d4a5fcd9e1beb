"""The home as some loads see it: the other loads stand still, and the battery helps as far as it can."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import batched
from typing import NamedTuple

import numpy as np

from .curves import corners, over_allowance
from .dispatch import Dispatch
from .peaks import Meter
from .problem import Problem
from .relaxation import ShadowPrices
from .series import TOLERANCE, Schedule, Series
from .shortfall import Rank
from .start import Start
from .time_limit import spend

STEPS_PER_QUOTE = 12
PUSH = 0.8
GIVING_WAY = 0.1
"""What it is taken to cost another load to make room, in mean prices."""


class Quote(NamedTuple):
    """The home's cost while loads draw some powers. The last two axes run over those powers and over the slots."""

    stored_kwh: Series
    """The corners of the cost's curve, along the first axis, by the energy that goes into the battery."""
    cost: Series
    """It leaves out the peak charges, which no slot decides alone."""
    import_kw: Series
    least_kwh: Series
    """From this to `most_kwh`, all amounts are equally good to store, at what stored energy is worth."""
    most_kwh: Series


@dataclass(frozen=True, kw_only=True, eq=False)
class Market:
    """What loads need to know to find their best schedules."""

    problem: Problem
    schedule: Schedule
    """The present schedule, the moving loads' own included."""
    moving: Collection[str]
    """The loads that are being planned."""
    placed: Schedule
    """The power that won't give way. The rest of the schedule is a sketch, and will be placed later."""
    demand_kw: Series
    """Of everything but the moving loads and the battery, net of solar."""
    headroom_kw: Series
    """What the limits leave for the battery while they are off."""
    allowance_kw: Series | None
    """The most to import without raising a peak."""
    reference: Dispatch
    """What the battery does under the present schedule."""
    worth: Series
    """Of a kWh in the battery at each slot's end."""
    prices: ShadowPrices
    start: Start
    is_pushing: bool = False
    """The loads that aren't placed are left out of the demand, and count only through the relaxation's prices."""
    is_shunning: bool = False
    """The moving loads are to keep out of the slots that they have now, if that misses nothing."""

    @cached_property
    def floor_kwh(self) -> Series:
        """The least to leave in the battery after each slot, to end full enough and to keep within the breaker."""
        problem, battery = self.problem, self.problem.storage
        if not battery.steerable:
            return np.full(problem.slots, float(battery.level_range()[0]))
        most_kw = np.clip(battery.own_kw(problem, self.headroom_kw), *battery.power_range(problem, self.demand_kw))
        return battery.floor_kwh(battery.stored_kwh(most_kw, problem.slot_hours))

    @cached_property
    def ceiling_kwh(self) -> float:
        """The most to leave in it."""
        return self.problem.storage.level_range()[1]

    def quote(self, powers_kw: Schedule) -> Quote:
        """Price each row of the moving loads' powers in every slot."""
        problem, battery = self.problem, self.problem.storage
        power_kw = reduce(np.add, powers_kw.values())
        headroom_kw = self.headroom_kw - power_kw
        if problem.groups:
            schedule = {**self.placed, **powers_kw}
            headroom_kw = problem.limit_kw(schedule) - problem.demand_kw(schedule)
        demand_kw = self.demand_kw + power_kw
        spend(demand_kw.size / 300)
        stored_kwh, cost, net_kw = corners(problem, demand_kw, headroom_kw, self.allowance_kw)
        if problem.modulated:
            cost = cost + self._giving_way_costs(net_kw, power_kw)
        if battery.steerable:
            net_cost = cost + over_allowance(problem, net_kw, self.allowance_kw) - self.worth * stored_kwh
            best = net_cost <= net_cost.min(axis=0) + 1e-7 * problem.price_scale
            least_kwh = np.where(best, stored_kwh, np.inf).min(axis=0)
            most_kwh = np.where(best, stored_kwh, -np.inf).max(axis=0)
        else:
            unasked_kw, _ = battery.power_range(problem, demand_kw)
            least_kwh = most_kwh = battery.stored_kwh(unasked_kw, problem.slot_hours)
        return Quote(stored_kwh, cost, np.maximum(net_kw, 0), least_kwh, most_kwh)

    def added_costs(self, name: str, power_kw: Series) -> Series:
        """What each row of a load's powers costs in each slot over the first, if the other loads stay as they are."""
        problem = self.problem
        quote = self.quote({other: self.schedule[other] for other in self.moving} | {name: power_kw})
        totals = quote.cost + over_allowance(problem, quote.import_kw, self.allowance_kw)
        totals = (totals - self.worth * quote.stored_kwh).min(axis=0)
        costs: Series = totals - totals[0]
        return costs

    def present_costs(self, name: str, power_kw: Series) -> Series:
        """As `added_costs`, but little above the relaxation's price where other moving loads or a peak can give way."""
        problem, costs = self.problem, self.added_costs(name, power_kw)
        if len(self.moving) > 1 or problem.meters:
            premium = GIVING_WAY * problem.mean_price * problem.slot_hours
            costs = np.minimum(costs, self.prices.cost(name, power_kw) + premium * power_kw)
        return costs

    def room_kw(self, name: str) -> tuple[Series, Series]:
        """What the other loads leave for one of those that move: of the sun, and of the limits and the peaks."""
        problem, discharge_kw = self.problem, np.minimum(self.reference.house_kw, 0)
        others = {**self.placed, **{other: self.schedule[other] for other in self.moving if other != name}}
        demand_kw = self.demand_kw + sum(others[other] for other in self.moving if other != name)
        room_kw = problem.most_import_kw - problem.demand_kw(others)
        if self.allowance_kw is not None:
            room_kw = np.minimum(room_kw, self.allowance_kw - demand_kw)
        return -demand_kw, np.minimum(room_kw - discharge_kw, problem.group_room_kw(name, others, discharge_kw))

    def peak_amount(self, meter: Meter) -> float:
        """What it costs to go beyond `peak_room_kw` at all."""
        assert self.allowance_kw is not None
        return 0.0 if meter.has_passed(meter.higher_kw(self.allowance_kw, self.idle_import_kw())) else meter.amount

    def idle_import_kw(self) -> Series:
        """The import without these loads, if the battery does as it does now."""
        return np.maximum(self.demand_kw + self.reference.house_kw, 0)

    def peak_room_kw(self, meter: Meter) -> Series:
        """How far each window can rise above `idle_import_kw` for free."""
        assert self.allowance_kw is not None
        idle_kw = self.idle_import_kw()
        return meter.free_kw(meter.higher_kw(self.allowance_kw, idle_kw)) - meter.averages_kw(idle_kw)

    def overlap_costs(self, name: str) -> Series:
        """What it costs a load to run in each slot because a rival does, or for a promise, or to move it on."""
        problem = self.problem
        costs = self.start.running_costs(name, problem.slots)
        if self.is_shunning:
            costs += 2 * problem.price_scale * problem.slot_hours * self.schedule[name]
        for rival in problem.rivals[name]:
            if rival in self.placed:
                costs += problem.stake * Rank.OVERLAP * (self.placed[rival] > TOLERANCE)
            if rival in problem.modulated:
                costs += (
                    self.prices.per_turn[name]
                    + GIVING_WAY * problem.mean_price * problem.slot_hours * self.schedule[rival]
                )
            elif rival not in self.moving:
                costs += problem.price_scale * problem.slot_hours * self.schedule[rival] * (rival not in self.placed)
        return costs

    def held_before(self) -> Series:
        """What the battery holds at each slot's start under the present schedule."""
        return np.append(self.problem.storage.initial_kwh, self.reference.held_kwh[:-1])

    def held_after(self, slots: int | slice, held_kwh: Series, least_kwh: Series, most_kwh: Series) -> Series:
        """Where a slot leaves the battery: of the best levels within its limits, the nearest to the present plan."""
        # np.clip would do, but takes several times as long on short arrays, and this runs for every slot.
        wanted_kwh = np.minimum(np.maximum(self.reference.held_kwh[slots] - held_kwh, least_kwh), most_kwh)
        after_kwh: Series = np.minimum(np.maximum(held_kwh + wanted_kwh, self.floor_kwh[slots]), self.ceiling_kwh)
        return after_kwh

    def run_costs(self, name: str, profile_kw: Series) -> Series:
        """What running a profile from each slot adds to the home's cost. It follows all starts at once."""
        problem = self.problem
        profile_kw = profile_kw[: problem.slots]
        total = np.zeros((2, problem.slots))
        held_kwh = self.held_before()
        added_kw = np.zeros((len(profile_kw), problem.slots))
        for step, (quote, row) in enumerate(self._quotes(name, profile_kw)):
            slots, count = slice(step, None), problem.slots - step
            corners_kwh, cost, import_kw, least_kwh, most_kwh = (table[..., : row + 1 : row, slots] for table in quote)
            held_kwh = held_kwh[..., :count]
            stored_kwh = self.held_after(slots, held_kwh, least_kwh, most_kwh) - held_kwh
            held_kwh = held_kwh + stored_kwh
            shares = (stored_kwh - corners_kwh[:-1]) / (corners_kwh[1:] - corners_kwh[:-1] + 1e-30)
            shares = np.minimum(np.maximum(shares, 0), 1)
            total[:, :count] += cost[0] + (shares * (cost[1:] - cost[:-1])).sum(axis=0)
            total[:, :count] -= self.worth[slots] * stored_kwh
            if problem.meters:
                running_kw = import_kw[0, 1] + (shares[:, 1] * np.diff(import_kw[:, 1], axis=0)).sum(axis=0)
                added_kw[step, :count] = running_kw - self.idle_import_kw()[slots]
        costs: Series = total[1] - total[0] + sum(self._peak_costs(meter, added_kw) for meter in problem.meters)
        if self.is_pushing:
            steps = self.prices.cost("", profile_kw[:, None] + np.zeros(problem.slots))
            relaxed = sum(np.roll(row, -step) for step, row in enumerate(steps))
            costs += PUSH * (relaxed - costs)
        return costs

    def _giving_way_costs(self, net_kw: Series, power_kw: Series) -> Series:
        """What the modulated loads pay to get out of the way at the import limit, by the relaxation's price."""
        problem = self.problem
        premium = np.maximum(self.prices.per_kw - problem.import_price * problem.slot_hours, 0)
        premium += GIVING_WAY * problem.mean_price * problem.slot_hours
        costs: Series = np.clip(net_kw - problem.most_import_kw, 0, power_kw) * premium
        return costs

    def _quotes(self, name: str, profile_kw: Series) -> Iterator[tuple[Quote, int]]:
        """For each step, a quote and its row in it. Row 0 is for no power. Several at once are much faster."""
        for batch in batched(profile_kw.tolist(), STEPS_PER_QUOTE, strict=False):
            quote = self.quote({name: np.array([0, *batch])[:, None]})
            yield from ((quote, row + 1) for row in range(len(batch)))

    def _peak_costs(self, meter: Meter, added_kw: Series) -> Series:
        """What each start adds to a peak charge, given the import that it adds in each of its steps."""
        steps, starts = added_kw.shape
        spend(steps / 4)
        window = np.full(starts + steps, -1)
        window[meter.slots] = meter.window
        room_kw = np.append(self.peak_room_kw(meter), np.inf)[window]
        share = np.append(meter.share, np.zeros(steps))
        raised_kw = in_window_kw = np.zeros(starts)
        for step in range(steps):
            in_window_kw = in_window_kw + added_kw[step] * share[step : step + starts]
            raised_kw = np.maximum(raised_kw, in_window_kw - room_kw[step : step + starts])
            in_window_kw = in_window_kw * (window[step : step + starts] == window[step + 1 : step + 1 + starts])
        return raised_kw * meter.price_per_kw + (raised_kw > TOLERANCE) * self.peak_amount(meter)

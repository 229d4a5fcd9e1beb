"""Keeps a tank's rule up to date, and puts the course that it expects to the joint planner."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ....engine import Load, Plan, Shortfall, ShortfallKind, Switching, ThermalLoad
from ....engine.series import Flags
from ....forecast.outlook import Outlook
from ....forecast.slots import SLOT, Slots
from ...types.schedule import Lane
from ...types.series import Series, rounded
from ..load import ControlContext, Description, power_lane, typical_price
from ..marginal_prices import MarginalPrices
from .model.belief import Water
from .model.course import Course, course_of
from .model.physics import SLOT_HOURS, SURROUNDINGS_C
from .model.rule import Rule, Stakes
from .model.use import SIZES, Use
from .model.zones import ZonedTank

# A rule reaches this far past the plan's end, and is used for as long.
_SPARE_SLOTS, _DAY_SLOTS = 48, 96
# It is solved anew once the prices of the next 36 hours differ from its own by this share of their mean.
_COMPARED_SLOTS, _PRICES_MOVED = 144, 0.02
# Against the plan, heating must gain this many mean prices of a kWh, so that the two don't fight over a tie.
_OUTWEIGHS_PLAN = 0.1
_ROUNDING_K, _TOLERANCE_K, _BOILING_C = 0.01, 1.0, 100.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Goal:
    """What a rule is solved for, apart from the prices."""

    tank: ZonedTank
    use: Use
    cold_in_mean_prices: float
    comfort_c: float
    """Where the minimum is under this, nobody counts on hot water."""
    is_away: bool
    away_until: datetime | None
    full_by: datetime | None

    def is_home_in(self, slots: Slots) -> Flags:
        """Whether anybody may draw water, by slot."""
        first = slots.count if self.is_away else slots.index_at(self.away_until) if self.away_until else 0
        return np.arange(slots.count) >= first


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Bounds:
    """What the household and the device ask in each slot of a plan."""

    min_c: Series
    max_c: Series
    switching: Switching


class Steering:
    """Says when heating pays. In a home where nothing else depends on the tank, that is its plan."""

    def __init__(self, load_id: str) -> None:
        self._id = load_id
        self._rule: Rule | None = None
        self._goal: Goal | None = None
        self._start: datetime | None = None
        self._price: Series = np.zeros(0)
        """The latest prices, by the rule's slots."""
        self.prices = MarginalPrices(load_id)
        self._judged: tuple[Water, int, float] | None = None

    def _slot_at(self, now: datetime) -> int:
        return -1 if self._start is None else (now - self._start) // SLOT

    def prepare(self, goal: Goal, bounds: Bounds, outlook: Outlook, context: ControlContext) -> None:
        """Solve the rule, unless the last one still holds."""
        slots, first = outlook.slots, self._slot_at(outlook.slots.start)
        price, self._judged = self.prices.ahead(goal.tank.vessel.power_kw, outlook, context), None
        if (rule := self._rule) and goal == self._goal and 0 <= first <= len(self._price) - slots.count:
            self._price[first : first + slots.count] = price
            near = slice(first, first + min(_COMPARED_SLOTS, slots.count))
            moved = np.abs(self._price[near] - rule.stakes.price[near]).mean() / rule.mean_price
            if moved < _PRICES_MOVED and (rule.stakes.min_c[near] == bounds.min_c[:_COMPARED_SLOTS]).all():
                return
        self._price, min_c = _extended(price), _extended(bounds.min_c)
        longer = Slots(slots.start, len(min_c))
        chances = np.where(
            goal.is_home_in(longer)[:, None, None], goal.use.chances_in(longer, context.zone), np.eye(SIZES)[0]
        )
        stakes = Stakes(
            price=self._price.copy(),
            mean_price=typical_price(outlook),
            chances=chances,
            full_slot=max(slots.index_at(goal.full_by) - 1, 0) if goal.full_by else None,
            min_c=min_c,
            cold_in_mean_prices=np.where(min_c >= goal.comfort_c, goal.cold_in_mean_prices, 0.0),
            start_kwh=bounds.switching.start_cost / (typical_price(outlook) or 1.0),
        )
        self._rule, self._goal, self._start = Rule(goal.tank, stakes), goal, slots.start

    def insists(self, water: Water, now: datetime) -> bool:
        """Whether heating pays so clearly that it can't wait for the next plan, as after a bath."""
        if (rule := self._rule) is None or not 0 <= (slot := self._slot_at(now)) < len(self._price):
            return False
        if self._judged is None or self._judged[:2] != (water, slot):
            self._judged = (water, slot, rule.gain(slot, water, self._price.item(slot)))
        return self._judged[2] > rule.stakes.start_kwh + _OUTWEIGHS_PLAN

    def describe(self, water: Water, bounds: Bounds, slots: Slots, context: ControlContext) -> Description:
        """The tank as the planner sees it. In a shared home it may be heated sooner than on its course, never later."""
        rule, goal, first = self._rule, self._goal, self._slot_at(slots.start)
        assert rule is not None
        assert goal is not None
        draws_kwh = goal.use.expected_kwh_in(slots, context.zone) * goal.is_home_in(slots)
        limited = {max_c: replace(goal.tank, max_c=max_c) for max_c in set(bounds.max_c.tolist())}
        tanks = [limited[max_c] for max_c in bounds.max_c.tolist()]
        price = self._price[first : first + slots.count]
        course = course_of(rule, first, water, price, draws_kwh, tanks, bounds.switching)
        model = self._model(goal.tank, water.mean_c, course, bounds)
        if not context.is_shared:
            model = replace(model, switching=replace(bounds.switching, forced=course.is_on))

        def lane(models: Sequence[Load], plan: Plan) -> Lane:
            # The minimum is for the water at the top. The mean is lower wherever cold water lies under the hot.
            max_c = np.maximum(bounds.max_c, course.mean_c)
            return replace(
                power_lane(models, plan),
                temperature_c=rounded(np.minimum(plan.temperature_c[self._id], max_c), 2),
                min_c=rounded(np.minimum(bounds.min_c, model.min_c), 2),
                max_c=rounded(max_c, 2),
            )

        def should_report(shortfall: Shortfall) -> bool:
            """A missed reserve is no miss, as long as the water at the top keeps the minimum."""
            spare_k = max(course.top_c[shortfall.slot] - bounds.min_c[shortfall.slot], 0.0)
            return shortfall.kind is ShortfallKind.TOO_COLD and bool(shortfall.amount > _TOLERANCE_K + spare_k)

        priced_kw = model.power_kw if context.is_shared else None
        proposed_kw = model.power_kw * np.array(course.is_on, dtype=float)
        unsteered = replace(model, min_c=bounds.min_c, max_c=bounds.max_c)
        return Description([model], should_report, lane, priced_kw, proposed_kw=proposed_kw, unsteered=unsteered)

    def _model(self, tank: ZonedTank, initial_c: float, course: Course, bounds: Bounds) -> ThermalLoad:
        """One temperature that follows the course exactly, if it is heated in the course's slots."""
        vessel, count = tank.vessel, len(course.is_on)
        lacking_k, max_c = bounds.min_c - course.top_c, np.maximum(bounds.max_c, course.mean_c) + _ROUNDING_K
        model = ThermalLoad(
            name=self._id,
            power_kw=vessel.power_kw,
            capacity_kwh_per_k=vessel.capacity_kwh_per_k,
            loss_kw_per_k=vessel.loss_kw_per_k,
            heat_per_kw=np.full(count, vessel.heat_per_kw),
            ambient_c=np.full(count, SURROUNDINGS_C),
            gain_kw=np.zeros(count),
            initial_c=initial_c,
            min_c=np.minimum(course.mean_c + np.where(lacking_k > _TOLERANCE_K, lacking_k, -_ROUNDING_K), max_c),
            max_c=max_c,
            switching=bounds.switching,
        )
        keep, drift_k, k_per_kw = model.physics(SLOT_HOURS)
        before_c = np.append(initial_c, course.mean_c[:-1])
        drawn_k = keep * before_c + drift_k + k_per_kw * vessel.power_kw * np.array(course.is_on) - course.mean_c
        # The thermostat cuts the last slot short. Without room for it, hardly any schedule but the course would fit.
        max_c = np.maximum(max_c, np.minimum(model.min_c + k_per_kw * vessel.power_kw + _ROUNDING_K, _BOILING_C))
        return replace(model, gain_kw=-drawn_k / k_per_kw * vessel.heat_per_kw, max_c=max_c)


def _extended(series: Series) -> Series:
    """Go on as a day before."""
    return np.append(series, np.resize(series[-_DAY_SLOTS:], _SPARE_SLOTS))

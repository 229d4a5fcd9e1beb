"""A house on a heating curve, whose heat pump is raised or lowered by the hour."""

from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING, override

import numpy as np

from .....engine import BuildingLoad
from .....forecast.outlook import Outlook
from .....forecast.slots import SLOT
from ....drivers.circuit import Circuit, Shift
from ....types.reasons import OF_THE_PLAN, Reason
from ....types.series import Series
from ....types.wall_clock import HOUR
from ...load import ControlContext, Description, typical_price
from ...marginal_prices import MarginalPrices
from ...switcher import Need, Wish
from ..model.heating_curve import FLOW_SHIFT_K, Pump
from ..model.physics import COP_LOST_PER_K
from ..model.shifts import Period, Stakes, best_shifts
from .modulated import Limits, band_lane, building_load
from .steering import Steering

if TYPE_CHECKING:
    from ..room import Room

DECIDED_SLOTS = 96
_FOR_RAISING = (Reason.SOLAR_SURPLUS, Reason.FROM_BATTERY)


class Curve(Steering):
    """The pump's own curve is comfortable by definition. The band only limits how far a shift may take the air."""

    def __init__(self, room: Room, driver: Circuit) -> None:
        super().__init__(room)
        self._driver = driver
        self._prices = MarginalPrices(room.id)
        self._shifts: dict[datetime, Shift] = {}
        """By each slot's start."""
        self._shift = Shift.NORMAL
        """The position since the last step."""
        self._heat_kw = 0.0
        self._at_limit: Shift | None = None

    def _pump(self, now: datetime) -> Pump:
        """Radiators are sized to the loss. A floor's pipes go by its area, and no fit of the air tells of them."""
        room, blocking = self._room, self._driver.blocking(now)
        building, floor = room.estimator.model.building, room.config.assumed_building
        return Pump(
            building=building,
            emitter_kw_per_k=floor.coupling_kw_per_k if building.mass_share else building.loss_kw_per_k,
            record=room.state.curve,
            power_kw=room.config.power_kw,
            limit_kw=blocking.limit_kw if blocking else None,
        )

    @property
    def _ahead_k(self) -> Series:
        return np.array([self._room.state.twin.air_k, self._room.state.twin.mass_k])

    def _usual_now_kw(self, pump: Pump) -> float:
        return float(pump.usual_kw(np.array([self._room.estimator.outdoor_c]))[0])

    @property
    @override
    def moved_kw(self) -> float:
        return self._heat_kw

    @property
    @override
    def extra_lift_k(self) -> float:
        lowers_flow = self._shift is Shift.LOWER and not self._driver.cuts_power
        return self._shift * FLOW_SHIFT_K * self._room.state.curve.shift_share * (self._shift > 0 or lowers_flow)

    @override
    def observe(self, context: ControlContext) -> None:
        room, pump, self._shift = self._room, self._pump(context.now), self._driver.shift
        if (air_c := room.thermometer.celsius) is not None and pump.record.usual_c is None:
            pump.record.learn_air(air_c, 0.0)
        shift, cop = np.array([float(self._shift)]), room.estimator.cop
        heat_kw = pump.heat_kw(shift, self._ahead_k[:, None], self._usual_now_kw(pump), cop)
        self._heat_kw, self._driver.expected_kw = float(heat_kw[0]), float(pump.power_for(heat_kw, shift, cop)[0])
        room.needs_replan |= self._prices.take_up(context)

    @override
    def extra_heat_kw(self, air_c: float, moved_kw: float, hours: float, context: ControlContext) -> float:
        """A pump cycles, so the model says what a shift adds, and a power sensor corrects the model over hours."""
        room, pump = self._room, self._pump(context.now)
        usual_kw = self._usual_now_kw(pump)
        pump.record.learn_air(air_c - room.state.twin.air_k, hours)
        is_cut = self._shift is Shift.LOWER and self._driver.cuts_power
        if (measured_kw := room.estimator.moved_kw) is not None and not is_cut and (usual_kw > 0 or not self._shift):
            surprise_kw = measured_kw / (1 + COP_LOST_PER_K * self.extra_lift_k) - moved_kw
            pump.record.learn_heat(surprise_kw, self._shift * FLOW_SHIFT_K * pump.emitter_kw_per_k, hours)
        return moved_kw - min(usual_kw, room.config.power_kw * room.estimator.cop)

    @override
    def need(self, context: ControlContext) -> Need:
        room, air_c = self._room, self._room.thermometer.celsius
        band = self._band(context, mean_c=air_c, slack_k=np.inf)
        need = band.need(band.planned_wish(context), context)
        need = replace(need, urgency=0.0, runs_unplanned=False, setpoints=None)
        if air_c is None or need.wish.reason not in OF_THE_PLAN or (schedule := context.schedule) is None:
            return need
        slot = schedule.slot_to_follow(context.now) or 0
        shift = self._shifts.get(schedule.slots.start_of(slot), Shift.NORMAL)
        room_k = band.ceiling_c - air_c if shift > 0 else air_c - band.floor_c
        self._at_limit = shift if room_k <= room.config.tolerance_k * (self._at_limit == shift) else None
        if shift and self._at_limit:
            wish = Wish(False, Reason.AT_LIMIT, ends_minimum_run=True)
        elif shift is Shift.RAISE:
            wish = Wish(True, need.wish.reason if need.wish.reason in _FOR_RAISING else Reason.CHEAP_PRICE)
        elif shift is Shift.LOWER:
            wish = Wish(False, Reason.WAITING_FOR_BETTER_TIME, defers=True)
        else:
            wish = Wish(False, Reason.OWN_CURVE)
        return replace(need, wish=wish)

    def _unshifted(
        self, air_c: float, outlook: Outlook, context: ControlContext
    ) -> tuple[BuildingLoad, Limits, Series]:
        """The building, its band, and the heat that the pump would give by itself."""
        band, outdoor_c = Limits.of(self._room, outlook.slots, context), self._outdoor_c(outlook)
        model = building_load(self._room, air_c, band, outdoor_c, outlook, context)
        return model, band, np.minimum(self._pump(context.now).usual_kw(outdoor_c), model.power_kw * model.heat_per_kw)

    @override
    def prepare_plan(self, air_c: float, outlook: Outlook, context: ControlContext) -> None:
        """Choose the shifts of the next day. They change on the hour."""
        room, driver, slots, ahead_k = self._room, self._driver, outlook.slots, self._ahead_k
        model, band, usual_kw = self._unshifted(air_c, outlook, context)
        twin = replace(model, initial_c=air_c - ahead_k[0], initial_mass_c=model.initial_mass_c - ahead_k[1])
        usual_c, _ = twin.temperatures(usual_kw / model.heat_per_kw, slots.hours)
        price, starts = self._prices.ahead(room.config.power_kw / 2, outlook, context), slots.starts()[:DECIDED_SLOTS]
        firsts = [slot for slot, start in enumerate(starts) if not slot or not start.astimezone(context.zone).minute]
        parts = [slice(*ends) for ends in zip(firsts, [*firsts[1:], len(starts)], strict=True)]
        periods = [
            Period(
                hours=(starts[part.stop - 1] + SLOT - max(starts[part.start], context.now)) / HOUR,
                price=float(price[part].mean()),
                cop=float(model.heat_per_kw[part].mean()),
                usual_kw=float(usual_kw[part].mean()),
                lowest_k=min(float((band.floor_c - usual_c)[part].max()), 0.0),
                highest_k=max(float((band.ceiling_c - usual_c)[part].min()), 0.0),
                wanted_k=min(float(band.floor_c[part].max()) - room.config.comfort_c, 0.0),
            )
            for part in parts
        ]
        mean_price = typical_price(outlook) or 1.0
        stakes = Stakes(
            pump=self._pump(context.now),
            mean_price=mean_price,
            heat_price=mean_price / float(model.heat_per_kw[:DECIDED_SLOTS].mean()),
            doubt=room.estimator.model.doubt,
        )
        allowed = [Shift.NORMAL, *[Shift.RAISE] * driver.can_raise, *[Shift.LOWER] * driver.can_lower]
        shifts = best_shifts(stakes, periods, ahead_k, driver.shift, allowed, driver.blocking(context.now))
        before = {start: shift for start, shift in self._shifts.items() if slots.start - HOUR <= start < slots.start}
        self._shifts = before | {at: shift for part, shift in zip(parts, shifts, strict=True) for at in starts[part]}

    @override
    def describe(self, air_c: float, outlook: Outlook, context: ControlContext) -> Description:
        """The joint planner is told the power that follows, and answers with what power costs beside the rest."""
        room, pump, slots, ahead_k = self._room, self._pump(context.now), outlook.slots, self._ahead_k[:, None]
        model, band, usual_kw = self._unshifted(air_c, outlook, context)
        shifts = np.array([self._shifts.get(start, Shift.NORMAL) for start in slots.starts()], dtype=float)
        if override := room.state.override:
            shifts[: room.runner.overridden_slots(slots)] = override.run and self._driver.can_raise
        powers_kw = []
        for shift, usual, cop in zip(shifts[:, None], usual_kw.tolist(), model.heat_per_kw.tolist(), strict=True):
            heat_kw = pump.heat_kw(shift, ahead_k, usual, cop)
            ahead_k = pump.ahead_after(ahead_k, heat_kw - usual, slots.hours)
            powers_kw.append(min(float(heat_kw[0]) / cop, model.power_kw))
        model = replace(model, forced_kw=tuple(powers_kw), straying_cost_per_k_hour=0.0, discomfort_cost_per_k_hour=0.0)
        return Description([model], lambda _: False, band_lane(band), model.power_kw / 2 if context.is_shared else None)

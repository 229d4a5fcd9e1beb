"""Pauses the loads that can wait, when the live meter is heading for a peak that the plan hasn't paid for."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta

from ...forecast.slots import Slots
from ..loads.load import ControlContext
from ..types.claim import Claim
from ..types.clock import Timer
from ..types.schedule import FRESH_PLAN_WITHIN
from ..types.wall_clock import HOUR, floor_to
from .peaks import PLANNED_SHARE, Peaks

# A peak is a mean over many minutes, so there is time to see whether an excess lasts.
PATIENCE = timedelta(seconds=30)
SHORTEST_PAUSE = timedelta(minutes=2)
PAUSES_IN_A_SLOT = 2
NEGLIGIBLE_KW = 0.05


class PeakGuard:
    """Protects money, and so never touches what runs for comfort, a deadline or a person."""

    _paused_at: dict[str, Timer]
    _over_since: Timer | None = None

    def __init__(self, peaks: Peaks) -> None:
        self._peaks = peaks
        self._slot_start: datetime | None = None
        self._paused_at = {}
        self._pauses: Counter[str] = Counter()
        self._held: set[str] = set()

    def decide(self, claims: Sequence[Claim], context: ControlContext) -> set[str]:
        """The loads that have to be off for now."""
        now, slots = context.now, Slots.ahead_of(context.now)
        if slots.start != self._slot_start:
            self._slot_start, self._paused_at, self._pauses = slots.start, {}, Counter()
        # A cycle is never held up, because it could not make up for it later.
        willing = [claim for claim in claims if claim.wants_on and claim.can_stop and not claim.is_pressing]
        self._held &= {claim.id for claim in willing}
        if (grid_kw := self._peaks.grid_kw) is None:
            return {key for key in self._held if self._is_pausing(key, now)}
        left = slots.start_of(1) - now
        spare_kw = self._allowed_kwh(context, slots) / (max(left, PATIENCE) / HOUR) - grid_kw
        # Around a slot's end, a load that is let go could be stopped again at once by the next slot's plan.
        is_turn_of_slot = left < SHORTEST_PAUSE or now - slots.start < FRESH_PLAN_WITHIN
        willing.sort(key=lambda claim: claim.urgency)
        self._over_since = (self._over_since or now) if spare_kw < -NEGLIGIBLE_KW else None
        if self._over_since and now - self._over_since >= PATIENCE and left > SHORTEST_PAUSE / 2:
            self._pause(willing, -spare_kw, now)
        held = set()
        for claim in reversed(willing):
            if claim.is_on and self._paused_at.get(claim.id) != now:
                continue
            stays_held = self._is_pausing(claim.id, now) or (is_turn_of_slot and claim.id in self._held)
            if (stays_held and math.isfinite(spare_kw)) or claim.power_kw > spare_kw + NEGLIGIBLE_KW:
                held.add(claim.id)
            else:
                spare_kw -= claim.power_kw
        self._held = held
        return held

    def _pause(self, willing: Sequence[Claim], excess_kw: float, now: datetime) -> None:
        for claim in willing:
            if excess_kw > 0 and claim.is_on and claim.drawing_kw > 0:
                self._paused_at[claim.id] = self._over_since = now
                self._pauses[claim.id] += 1
                excess_kw -= claim.drawing_kw

    def _is_pausing(self, load_id: str, now: datetime) -> bool:
        paused_at = self._paused_at.get(load_id)
        return paused_at is not None and (now - paused_at < SHORTEST_PAUSE or self._pauses[load_id] >= PAUSES_IN_A_SLOT)

    def _allowed_kwh(self, context: ControlContext, slots: Slots) -> float:
        """What the rest of this slot may take, with room left for what is planned later in the window."""
        peaks, schedule, window = self._peaks, context.schedule, self._peaks.tariff.window
        if not (weight := peaks.weight_at(context.now, context.zone)):
            return math.inf
        today = context.now.astimezone(context.zone).date()
        limit_kw, later_kwh = peaks.free_kw(today) / weight, 0.0
        if schedule and schedule.peak_kw and (slot := schedule.slot_at(context.now)) is not None:
            planned_kw = schedule.peak_kw[slot]
            under_step_kw = peaks.under_step_kw(today, planned_kw * weight) / weight
            limit_kw = max(limit_kw, min(planned_kw / PLANNED_SHARE, under_step_kw))
            window_end = schedule.slots.index_at(floor_to(context.now, window) + window)
            later_kwh = slots.hours * sum(max(kw, 0.0) for kw in schedule.grid_kw[slot + 1 : window_end])
        return limit_kw * (window / HOUR) - peaks.state.used_kwh - later_kwh

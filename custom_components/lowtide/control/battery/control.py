"""Chooses the battery's mode from the plan, the guards and a person's reserve."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from ...engine import Battery
from ...engine.shortfall import BATTERY
from ...forecast.outlook import Meters, Outlook
from ..loads.load import ControlContext
from ..types.claim import Claim
from ..types.clock import Timer
from ..types.commands import BatteryMode, SetBattery
from ..types.reasons import Fault, FaultKind, Reason, RefusedError
from ..types.schedule import Schedule
from .commander import FIRST_RETRY, Commander
from .evidence import FLOW_KW, IDLE_KW
from .spec import BatterySpec
from .state import SELF_CONSUMPTION, BatteryState, ModeFault, Reserve

LEAST_CHARGE_KW = 1.0
# What a change of mode must gain, in kWh at the mean price. Tuned on the backtest's `full` home.
MODE_CHANGE_KWH = 0.05
# After a boot an inverter's integration can take minutes to connect, and the stored level is a quarter-hour old.
LEVEL_GOOD_FOR = timedelta(minutes=30)
_RESTING_MODES = (BatteryMode.NO_DISCHARGE, BatteryMode.HOLD)


def _is_unplanned_drain(claim: Claim, schedule: Schedule, slot: int) -> bool:
    """Tell whether a car is charging, and the plan has not chosen to feed it from the battery."""
    lane, battery = schedule.lanes.get(claim.id), schedule.battery
    is_fed = lane and battery and lane.power_kw[slot] > 0 and battery.power_kw[slot] < -IDLE_KW
    return claim.spares_battery and not is_fed


class BatteryControl:
    """One home's battery, or several that act as one."""

    _abandoned_at: Timer | None = None

    def __init__(self, spec: BatterySpec, state: BatteryState) -> None:
        self.spec = spec
        self.state = state
        self.is_under_test = False
        """A set-up is testing the battery, which is left to that meanwhile."""
        self.needs_replan = False
        self._commander = Commander(spec, state)
        self._wish = state.sent
        self._is_silent = False
        self._rests_during_plan: datetime | None = None

    def observe(self, meters: Meters, now: datetime) -> None:
        """Take in the readings."""
        state = self.state
        self._is_silent = meters.battery_percent is None
        if not self._is_silent:
            state.percent, state.percent_at = meters.battery_percent, now
        elif state.percent_at is None or now - state.percent_at >= LEVEL_GOOD_FOR:
            state.percent = None
        if state.reserve and now >= state.reserve.end:
            self.set_reserve(None)
        self._commander.observe(Meters() if self.is_under_test else meters, now)

    def fingerprint(self) -> object:
        """Return a value that changes whenever the state should be stored and shown."""
        state = self.state
        return state.sent, state.failures, state.leaving, state.reserve, tuple(state.faults), tuple(state.saved)

    def set_reserve(self, reserve: Reserve | None) -> None:
        """Keep a level for some time, in place of any earlier wish."""
        if reserve and not {*_RESTING_MODES, BatteryMode.CHARGE}.intersection(self.spec.forced_modes):
            raise RefusedError("battery_not_steered")
        self.state.reserve, self.needs_replan = reserve, True

    def plannable(self, now: datetime) -> BatterySpec | None:
        """Describe the battery as it can be counted on, which takes a level."""
        return None if self.state.percent is None else self._commander.spec_at(now)

    def model(self, outlook: Outlook, now: datetime) -> Battery | None:
        """Describe the battery to the planner, with what it is doing now."""
        state, slots = self.state, outlook.slots
        if (spec := self.plannable(now)) is None:
            return None
        battery = spec.model(state.percent or 0.0)
        if not battery.modes:
            return battery
        if not battery.grid_charging:
            # Asked to end with more than the sun can put back, it would keep its charge through the dearest hour.
            sun_kwh = float((outlook.solar_kw - outlook.base_kw).clip(min=0).sum()) * slots.hours
            battery = replace(battery, final_kwh=min(battery.final_kwh, battery.min_kwh + sun_kwh))
        if reserve := state.reserve:
            is_kept = (reserve.start < start + 2 * slots.length and start < reserve.end for start in slots.starts())
            reserve_kwh = spec.capacity_kwh * reserve.percent / 100
            battery = replace(battery, reserve_kwh=tuple(reserve_kwh * kept for kept in is_kept))
        change_cost = MODE_CHANGE_KWH * float(np.abs(outlook.import_price).mean())
        return replace(battery, mode=state.sent.mode, mode_kw=state.sent.power_kw, mode_change_cost=change_cost)

    def mode_faults(self, now: datetime) -> list[ModeFault]:
        """List the modes that don't work."""
        return [fault for fault in self._commander.faults(now) if fault.mode in self.spec.modes or self.state.saved]

    def faults(self, now: datetime) -> list[Fault]:
        """List what is wrong now."""
        faults = self.mode_faults(now)
        errors = {
            FaultKind.BATTERY_ACTION: [f"{fault.mode}: {fault.error}" for fault in faults if fault.error],
            FaultKind.BATTERY_IGNORES: [f"{one.mode}: {one.measured_kw:+.1f} kW" for one in faults if not one.error],
        }
        return [Fault(kind, error="; ".join(texts)) for kind, texts in errors.items() if texts]

    def claim(self, context: ControlContext, loads: Iterable[Claim] = ()) -> Claim:
        """Work out the mode that is wanted. Charging from the grid is the least urgent of all loads."""
        sent = self.state.sent
        is_abandoned = self._abandoned_at is not None and context.now - self._abandoned_at < FIRST_RETRY
        is_free = context.automatic and not is_abandoned and not self.is_under_test
        self._wish = self._wanted(context, loads) if is_free else SELF_CONSUMPTION
        is_charging = sent.mode is BatteryMode.CHARGE
        power_kw = self._wish.power_kw if self._wish.mode is BatteryMode.CHARGE else sent.power_kw
        return Claim(
            id=BATTERY,
            power_kw=power_kw,
            drawing_kw=sent.power_kw if is_charging else 0.0,
            supplying_kw=0.0 if is_charging else max(-(context.meters.battery_kw or 0.0), 0.0),
            is_on=is_charging,
            wants_on=self._wish.mode is BatteryMode.CHARGE,
            urgency=-1.0,
            least_kw=None if self.spec.full_power_only else min(LEAST_CHARGE_KW, power_kw),
            set_kw=sent.power_kw,
        )

    def _wanted(self, context: ControlContext, loads: Iterable[Claim]) -> SetBattery:
        schedule, modes = context.schedule, self._commander.spec_at(context.now).forced_modes
        slot = schedule.slot_to_follow(context.now) if schedule else None
        if schedule is None or schedule.battery is None or slot is None:
            return SELF_CONSUMPTION
        mode, power_kw = schedule.battery.mode[slot], abs(schedule.battery.power_kw[slot])
        is_selling = mode in modes and mode is BatteryMode.DISCHARGE
        feeds_car = not is_selling and any(_is_unplanned_drain(claim, schedule, slot) for claim in loads)
        self._follow_rest(context, is_needed=feeds_car or self._is_at_reserve(context.now))
        if mode in modes and mode is BatteryMode.CHARGE:
            return SetBattery(mode, self.spec.charge_kw if self.spec.full_power_only else round(power_kw, 2))
        if mode in modes and mode in _RESTING_MODES:
            return SetBattery(mode)
        if mode in modes and not self._rests_during_plan:
            return SetBattery(mode, round(power_kw, 2))
        return self._unforced(context.now)

    def _unforced(self, now: datetime) -> SetBattery:
        """Choose what to do while no power is set: cover the home, or rest."""
        modes = self._commander.spec_at(now).forced_modes if self._rests_during_plan else ()
        return next((SetBattery(resting) for resting in _RESTING_MODES if resting in modes), SELF_CONSUMPTION)

    def _follow_rest(self, context: ControlContext, *, is_needed: bool) -> None:
        """Begin a rest when the battery is seen to give what it should keep. End it only with a new plan."""
        assert context.schedule is not None
        meters, made_at = context.meters, context.schedule.made_at
        is_discharging = (meters.battery_kw or 0.0) < -IDLE_KW
        turns_sun_away = self.state.sent.mode is BatteryMode.HOLD and (meters.grid_kw or 0.0) < -FLOW_KW
        if is_needed and not turns_sun_away and (is_discharging or self._rests_during_plan):
            self._rests_during_plan = made_at
        elif self._rests_during_plan != made_at:
            self._rests_during_plan = None

    def _is_at_reserve(self, now: datetime) -> bool:
        reserve, percent = self.state.reserve, self.state.percent
        return reserve is not None and percent is not None and reserve.start <= now and percent <= reserve.percent

    def act(self, now: datetime, held_back: Reason | None, granted_kw: float) -> SetBattery | None:
        """Return the command that is due, given why the claim is refused, if it is."""
        sent, wish = self.state.sent, self._wish
        if wish.mode is BatteryMode.CHARGE and not self.spec.full_power_only:
            wish = replace(wish, power_kw=round(min(wish.power_kw, granted_kw), 2))
        if held_back:
            keeps_resting = held_back is Reason.WAITING_FOR_CAPACITY and sent.mode in _RESTING_MODES
            wish = sent if keeps_resting else self._unforced(now)
        return self._commander.send(wish, now)

    def report(self, now: datetime, error: str | None = None, *, starting_up: bool = False) -> None:
        """Take in how the last call went. An inverter that is still coming up is given its time."""
        is_coming_up = starting_up or (self._is_silent and self.state.percent is not None)
        self._commander.report(now, error, is_excused=is_coming_up)

    def abandon(self, now: datetime) -> SetBattery | None:
        """Keep it on self-consumption for as long as this is called, with the usual pauses between tries."""
        self._abandoned_at = now
        return self._commander.send(SELF_CONSUMPTION, now)

    def hand_back(self) -> SetBattery | None:
        """Return it to self-consumption at once."""
        return self._commander.hand_back()

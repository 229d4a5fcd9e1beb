"""A room on a thermostat, whose planned temperature becomes a few setpoints a day."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, override

import numpy as np

from .....engine import BuildingLoad
from .....forecast.outlook import Outlook
from ....types.readings import Dial
from ....types.reasons import OF_THE_PLAN, Reason
from ....types.schedule import Schedule
from ....types.series import Series
from ....types.wall_clock import MINUTE
from ...load import ControlContext, Description
from ...switcher import Need, Wish
from ..model.swing import SwingWatch
from .modulated import Limits, building_load, description, has_strayed
from .steering import Steering
from .steps import next_setpoint

if TYPE_CHECKING:
    from ..room import Room

WRITES_A_DAY = 12
DAY = timedelta(days=1)
LOOKS_AHEAD_SLOTS = 48
USUAL_SWING_K = 0.75
# Thermostats call their backup heat from 1.1 to 1.7 K under the setpoint, the later the wider they swing. A raise stays
# short of that, but must get past the swing to start the unit. It is taken back when the air falls further behind.
LEAST_LEAD_K, USUAL_LEAD_K, MOST_LEAD_K = 0.5, 1.0, 1.25
PAST_THE_SWING_K, FALLS_BEHIND_K = 0.4, 0.2
PAUSE_AFTER_BACKUP = timedelta(hours=1)
# A thermostat in another room is given this long to answer a raise, before it gets the next.
ANSWERS_WITHIN = timedelta(minutes=15)
_UNCOMFORTABLE = (Reason.TOO_COLD, Reason.TOO_WARM)


class Thermostat(Steering):
    """Stays at the band's edge, which is comfortable by definition, unless storing pays.

    Inside this class a setpoint is multiplied by the room's sign, so that higher always stores more.
    """

    def __init__(self, room: Room) -> None:
        super().__init__(room)
        self._sign = room.config.sign
        self._watch = SwingWatch(room.state.swing, self._sign)
        self._seen: float | None = None
        self._chosen: tuple[Schedule, int, float] | None = None
        self._was_raised = False

    @property
    def _dial(self) -> Dial:
        assert self._room.driver.dial is not None
        return self._room.driver.dial

    @property
    def _present(self) -> float | None:
        reading = self._room.driver.reading
        return (
            None if reading is None or reading.setting.setpoint_c is None else self._sign * reading.setting.setpoint_c
        )

    @property
    def _sees_the_same(self) -> bool:
        """Whether the room's temperature is the thermostat's own reading."""
        return self._room.config.temperature_sensor is None

    @property
    def _slack_k(self) -> float:
        """How far past the floor the air may get before that is more than a swing."""
        tolerance_k = self._room.config.tolerance_k
        return max(USUAL_SWING_K, tolerance_k - self._room.state.swing.worst_k) if self._sees_the_same else tolerance_k

    def _at_most(self, setpoint: float) -> float:
        return self._sign * self._dial.toward(-self._sign, self._sign * setpoint)

    def _ends(self, floor_c: float, ceiling_c: float) -> tuple[float, float]:
        """The setpoints to rest at and to store to. A separate sensor may show that the edge is not enough."""
        config, sign = self._room.config, self._sign
        lacks_k = 0.0 if self._sees_the_same else max(-self._room.state.swing.worst_k - config.tolerance_k, 0.0)
        edge, rest = (sign * self._dial.toward(sign, floor_c + sign * more_k) for more_k in (0.0, lacks_k))
        top = max(self._at_most(sign * ceiling_c), edge)
        return min(rest, top), top

    def _ends_now(self, context: ControlContext) -> tuple[float, float]:
        return self._ends(self._room.floor_c(context.local), self._room.ceiling_c(context.local))

    @override
    def observe(self, context: ControlContext) -> None:
        room, state, present, now = self._room, self._room.state, self._present, context.now
        air_c, power_kw = room.thermometer.celsius, room.runner.known_power_kw(context)
        load_share = None if power_kw is None else power_kw / room.config.power_kw
        self._watch.observe(None if present is None else self._sign * present, air_c, load_share, now)
        if present is not None:
            if self._seen not in (None, present) and room.controls(context) and not state.override:
                state.stepped_at.append(now)
            self._seen = present
        state.stepped_at = [at for at in state.stepped_at if now - at < DAY]
        room.has_strayed = has_strayed(room, context)
        if present is not None and air_c is not None and self._is_raised(context) and room.backup_kw > 0:
            behind_k = present - self._reading(air_c)
            # Nearer to its setpoint, the unit is defrosting, or it is too cold for its compressor.
            if behind_k > LEAST_LEAD_K:
                state.backup_from_k, state.backup_at = min(behind_k, state.backup_from_k or behind_k), now

    def _is_raised(self, context: ControlContext) -> bool:
        """Whether Lowtide has the setpoint beyond where it would rest."""
        room, present = self._room, self._present
        is_ours = room.controls(context) and not (room.state.override and room.state.override.setting)
        return is_ours and present is not None and present > self._ends_now(context)[0] + 1e-3

    def _reading(self, air_c: float) -> float:
        """What the thermostat itself reads."""
        return self._sign * air_c - (0.0 if self._sees_the_same else self._room.state.swing.mean_k)

    @override
    def need(self, context: ControlContext) -> Need:
        air_c, override = self._room.thermometer.celsius, self._room.state.override
        band = self._band(context, mean_c=air_c, slack_k=self._slack_k)
        need = band.need(band.planned_wish(context), context)
        if air_c is None or (present := self._present) is None:
            return need
        wish, (rest, top) = need.wish, self._ends_now(context)
        if (
            wish.reason in _UNCOMFORTABLE
            and self._sees_the_same
            and self._sign * (air_c - band.floor_c) > -self._slack_k
        ):
            wish = band.planned_wish(context)
        is_called_for = bool(override and override.run) or (wish.reason in _UNCOMFORTABLE and not self._sees_the_same)
        target = top if is_called_for else min(max(self._planned(present, context), rest), top)
        setpoint = max(
            self._in_small_steps(min(self._unhurried(target, present, context), top), present, air_c, context.now), rest
        )
        if not is_called_for:
            setpoint = self._within_budget(setpoint, present, rest, context)
        if setpoint > rest and wish.reason in OF_THE_PLAN and not wish.run:
            wish = Wish(True, Reason.CHEAP_PRICE)
        return replace(need, wish=wish, setpoint_c=self._sign * setpoint)

    def _planned(self, present: float, context: ControlContext) -> float:
        """The setpoint that the plan comes to now. It is chosen once for each plan and slot."""
        room, schedule = self._room, context.schedule
        lane = schedule.lanes.get(room.id) if schedule else None
        if not (schedule and lane and lane.temperature_c) or (slot := schedule.slot_to_follow(context.now)) is None:
            return -np.inf
        if self._chosen is None or self._chosen[0] is not schedule or self._chosen[1] != slot:
            soon, step_k = slice(slot, slot + LOOKS_AHEAD_SLOTS), self._dial.step_k
            starts = [start.astimezone(context.zone) for start in schedule.slots.starts()[soon]]
            rests, tops = self._all_ends([room.floor_c(at) for at in starts], [room.ceiling_c(at) for at in starts])
            scarcity = max(WRITES_A_DAY / (room.driver.writes_per_day or WRITES_A_DAY), 1.0)
            prices = np.array(schedule.prices_for(room.id)[soon])
            chosen = next_setpoint(
                np.arange(rests.min(), tops.max() + step_k / 2, step_k),
                present,
                planned=self._sign * np.array(lane.temperature_c[soon]) - room.state.swing.mean_k,
                load_share=np.array(lane.power_kw[soon]) / room.config.power_kw,
                floors=rests,
                slot_hours=schedule.slots.hours,
                dearness=scarcity / max(np.ptp(prices) / (np.abs(prices).mean() or 1.0), 1.0),
            )
            self._chosen = (schedule, slot, self._at_most(chosen))
        return self._chosen[2]

    def _all_ends(self, floors_c: list[float], ceilings_c: list[float]) -> Series:
        bands = list(zip(floors_c, ceilings_c, strict=True))
        ends = {band: self._ends(*band) for band in set(bands)}
        return np.array([ends[band] for band in bands]).T

    def _unhurried(self, target: float, present: float, context: ControlContext) -> float:
        """Let a compressor have its rest before a raise, and a raise its time before it is taken back."""
        room, state, now = self._room, self._room.state, context.now
        if target > present and state.stopped_at and not room.runner.is_running:
            return present if now - state.stopped_at < room.config.min_rest_minutes * MINUTE else target
        is_fresh = bool(state.stepped_at) and now - state.stepped_at[-1] < room.config.min_run_minutes * MINUTE
        return (
            max(target, present) if is_fresh and self._is_raised(context) and room.plan_is_current(context) else target
        )

    @property
    def _lead_k(self) -> float:
        """How far ahead of the air the setpoint may be."""
        state = self._room.state
        lead_k = min(max(PAST_THE_SWING_K - state.swing.worst_k * self._sees_the_same, USUAL_LEAD_K), MOST_LEAD_K)
        return min(lead_k, max((state.backup_from_k or np.inf) - 2 * FALLS_BEHIND_K, LEAST_LEAD_K))

    def _in_small_steps(self, target: float, present: float, air_c: float, now: datetime) -> float:
        """Keep a heat pump's setpoint so near the air that no backup heat comes on."""
        room, state, reading, step_k = self._room, self._room.state, self._reading(air_c), self._dial.step_k
        if not room.config.may_have_backup_heat:
            return target
        if state.backup_at and now - state.backup_at < PAUSE_AFTER_BACKUP:
            return min(target, self._at_most(reading))
        lead_k = self._lead_k
        safe = self._at_most(reading + lead_k)
        if present - reading > max(lead_k, step_k) + FALLS_BEHIND_K and self._sees_the_same:
            return min(target, safe)
        has_arrived = reading >= present - 1e-3 or (not self._sees_the_same and self._has_not_answered(now))
        if has_arrived:
            safe = max(safe, present + step_k)
        # While the unit still works toward one setpoint, waiting makes the next step larger, and so saves a write.
        may_step = target <= safe or has_arrived or not room.runner.is_running or not self._was_raised
        return min(target, max(safe, present) if may_step else present)

    def _has_not_answered(self, now: datetime) -> bool:
        stepped_at = self._room.state.stepped_at
        return not self._room.runner.is_running and not (stepped_at and now - stepped_at[-1] < ANSWERS_WITHIN)

    def _within_budget(self, setpoint: float, present: float, rest: float, context: ControlContext) -> float:
        """Move only while a write is left to come back with. Warming up for a time of comfort is always allowed."""
        room = self._room
        left = WRITES_A_DAY - len(room.state.stepped_at)
        if (free := room.driver.writes_left(context.now)) is not None:
            left = min(left, free)
        if left >= 2 or setpoint in (present, rest):
            return setpoint
        hours = range(1, LOOKS_AHEAD_SLOTS // 4 + 1)
        if any(setpoint <= self._sign * room.floor_c(context.local + timedelta(hours=later)) for later in hours):
            return setpoint
        return max(present, rest) if setpoint > present else rest

    @override
    def extra_heat_kw(self, air_c: float, moved_kw: float, hours: float, context: ControlContext) -> float:
        """The twin's thermostat rests all the time. While the real one does too, it never moves more heat."""
        room, was_raised, self._was_raised = self._room, self._was_raised, self._is_raised(context)
        ahead_k = max(self._sign * air_c - self._ends_now(context)[0] - room.state.swing.mean_k, 0.0)
        most_kw = room.state.twin.heat_to_be_ahead_kw(room.estimator.model.building, ahead_k, hours)
        return min(moved_kw if was_raised else 0.0, most_kw)

    @override
    def describe(self, air_c: float, outlook: Outlook, context: ControlContext) -> Description:
        room, sign, band = self._room, self._sign, Limits.of(self._room, outlook.slots, context)
        ends = self._all_ends(band.floor_c.tolist(), band.ceiling_c.tolist())
        held = Limits(*(sign * (ends + room.state.swing.mean_k)))
        # Air at the bottom of a swing needs no catching up.
        is_swing = sign * (air_c - band.floor_c[0]) >= -self._slack_k
        start_c = sign * max(sign * air_c, sign * held.floor_c[0]) if is_swing else air_c
        model = building_load(room, float(start_c), held, self._outdoor_c(outlook), outlook, context)
        return description(
            room, replace(model, forced_kw=self._overridden(model, held, outlook)), band, outlook.slots.hours
        )

    def _overridden(self, model: BuildingLoad, held: Limits, outlook: Outlook) -> tuple[float, ...]:
        """The power in each slot that a person's choice covers."""
        if (override := self._room.state.override) is None:
            return ()
        air_c = held.ceiling_c if override.run else held.floor_c
        if override.setting and override.setting.setpoint_c is not None:
            air_c = np.full(len(air_c), override.setting.setpoint_c + self._sign * self._room.state.swing.mean_k)
        count = self._room.runner.overridden_slots(outlook.slots)
        return tuple(model.thermostat_kw(air_c, outlook.slots.hours)[:count].tolist())

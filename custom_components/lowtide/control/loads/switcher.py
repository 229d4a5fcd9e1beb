"""Runs a load that can be interrupted: overrides, minimum run and rest, and the guards' word, in order of rank."""

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import override

from ...engine import Switching
from ...forecast.outlook import Outlook
from ...forecast.slots import SLOT, Slots
from ..drivers.authorship import Author
from ..drivers.driver import Action, Demand, Driver, LinkFor, Setpoints
from ..types.claim import PRESSING_URGENCY, Claim
from ..types.clock import Timer
from ..types.commands import Command
from ..types.readings import Setting
from ..types.reasons import OF_THE_PLAN, Reason
from ..types.schedule import FRESH_PLAN_WITHIN, Run
from ..types.wall_clock import DAY, HOUR, MINUTE
from .config import PHASE_NUMBERS, LoadConfig
from .load import ControlContext, LoadController, LoadState, Status, typical_price

# A switch comes some seconds into its slot. That must not cost the plan a whole further slot.
SLACK = MINUTE
STANDBY_SHARE = 0.05
# A start counts as much as this long a run, so that a small gain doesn't buy wear.
START_COSTS_AS = timedelta(minutes=1)
PROTECTED_START_COSTS_AS = timedelta(minutes=3)
# A device's last start of the day counts as much as this long a run, and each start before it as its share of that.
LAST_START_COSTS_AS = HOUR
URGENCY_OF_PEOPLE = 2.0
BY_CHOICE = (Reason.MANUAL, Reason.OWN_PROGRAMME)
# For these, a thermostat must be kept from running even at the edge of its band.
MUST_NOT_DRAW = (Reason.OVERLOAD, Reason.DIMMED, Reason.OTHER_LOAD_RUNNING)


@dataclass(frozen=True, slots=True, kw_only=True)
class SwitchedConfig(LoadConfig):
    """An interruptible load's subentry data."""

    min_run_minutes: float = 0.0
    min_rest_minutes: float = 0.0
    normally_on: bool = False
    """The position that a relay is handed back in."""

    @override
    def drivers(self, load_id: str, link_for: LinkFor) -> list[Driver]:
        return [self.relay(link_for, normally_on=self.normally_on)]


@dataclass(slots=True)
class Override:
    """A person's choice. `setting` is what they set on the device itself."""

    run: bool
    until: Timer
    setting: Setting | None = None
    reason: Reason = Reason.MANUAL


@dataclass(slots=True, kw_only=True)
class SwitchedState(LoadState):
    """What is stored of an interruptible load."""

    run: bool = False
    started_at: Timer | None = None
    stopped_at: Timer | None = None
    override: Override | None = None


@dataclass(frozen=True, slots=True)
class Wish:
    """What a load would do, before its device and the guards have their say."""

    run: bool
    reason: Reason
    ends_minimum_run: bool = False
    as_normal: bool = False
    """The device is to be at its normal setting, as if Lowtide weren't there."""
    untouched: bool = False
    """The device is to stay as it is."""
    defers: bool = False
    """The device is to take less than it would by itself."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Need:
    """What a load's purpose and the plan ask for now."""

    wish: Wish
    urgency: float
    """From 0, for a load that can wait, to 1."""
    runs_unplanned: bool
    """Whether a plain timer or thermostat would run it now."""
    power_kw: float
    """What it would draw if it ran now."""
    setpoints: Setpoints | None = None
    only_holds: bool = False
    """A planned run is only to hold the floor, which a thermostat does by itself with less."""
    setpoint_c: float | None = None
    """A thermostat's setpoint, in place of the band's ends. Moving it is no start or stop, and has no shortest run."""


class Switcher[ConfigT: SwitchedConfig, StateT: SwitchedState]:
    """Turns a load's need into a claim, and the guards' answer into a demand on its driver."""

    _revised: tuple[int, Timer] | None = None

    def __init__(self, load: LoadController[ConfigT, StateT]) -> None:
        self._load = load
        self._state = load.state
        load.status = Status(load.state.run, Reason.NO_PLAN)
        self._need: Need | None = None
        self._controlled = False
        self._relay_was_on: bool | None = None
        self._was_drawing = False
        self.measured_c: float | None = None
        """The temperature by which a thermostat that doesn't say so is judged to be running."""

    @property
    def is_running(self) -> bool:
        """Whether the load uses power now, by the best evidence that there is."""
        load, device = self._load, self._load.driver.reading
        if load.readings.power_kw is not None:
            return load.readings.power_kw > STANDBY_SHARE * load.config.power_kw
        if not load.driver.can_steer:
            return self._state.run
        if device is None or not device.in_service:
            return False
        return load.driver.runs_at(device.setting, self.measured_c) if device.working is None else device.working

    @property
    def power_kw(self) -> float:
        """What the load draws now: measured, or else as it is set or rated."""
        load = self._load
        if load.readings.power_kw is not None:
            return load.readings.power_kw
        set_kw, rated_kw = load.driver.set_kw, load.config.power_kw
        return (rated_kw if set_kw is None else min(set_kw, rated_kw)) * self.is_running

    def is_driven_by_others(self, context: ControlContext) -> bool:
        """Whether the load has no device, and an automation is trusted to follow its runs."""
        return not self._load.driver.can_steer and context.automatic and self._load.config.control

    def is_surely_running(self, context: ControlContext) -> bool:
        """Whether it must be drawing. A relay that a person has left on may well feed a thermostat that is open."""
        for_a_need = self._state.run and self._load.controls(context) and not self._state.override
        return self.is_running and (self._load.readings.power_kw is not None or for_a_need)

    def known_power_kw(self, context: ControlContext) -> float | None:
        """What the load draws, if that is sure enough to learn from."""
        load, state, driver = self._load, self._state, self._load.driver
        if load.readings.power_kw is not None or (driver.reading and driver.reading.working is not None):
            return self.power_kw
        if driver.is_on is None and not self.is_driven_by_others(context):
            return None
        is_ours = state.run and not state.override and (load.controls(context) or not driver.can_steer)
        is_plain = is_ours and load.status.reason not in (Reason.NO_PLAN, Reason.THERMOSTAT_OPEN)
        return self.power_kw if is_plain or not self.is_running else None

    @property
    def override_until(self) -> datetime | None:
        """When a person's choice gives way to the plan again."""
        return self._state.override.until if self._state.override else None

    @property
    def _by_hand(self) -> Setting | None:
        return self._state.override.setting if self._state.override else None

    def set_run(self, context: ControlContext, *, run: bool) -> None:
        """Take a person's choice over the plan's."""
        self._state.override = Override(run, context.now + context.override_for)
        self._load.revise()

    def resume(self) -> None:
        """End an override."""
        self._state.override = None
        self._load.revise()

    def observe(self, context: ControlContext) -> None:
        """Follow what the device really does, and notice a person's change."""
        load, state, driver, now = self._load, self._state, self._load.driver, context.now
        if state.override:
            # The setting may have been shortened since.
            state.override.until = min(state.override.until, now + context.override_for)
            if now >= state.override.until:
                self.resume()
        if not driver.can_steer:
            return
        driver.observe(context.local)
        was_drawing, self._was_drawing = self._was_drawing, self.is_running
        if was_drawing and not self._was_drawing:
            state.stopped_at = now
        controlled_before, self._controlled = self._controlled, load.controls(context)
        if self._controlled and not self._was_drawing and self._is_resting(now) and driver.has_lost_command:
            # A thermostat that has just stopped at another setpoint than Lowtide's gets that again only after a rest.
            state.run = False
        self._follow_relay(driver.is_on if self._controlled else None, now)
        if controlled_before and self._controlled and (setting := driver.yield_to_person()):
            run = driver.runs_at(setting, self.measured_c)
            state.override = Override(run, now + context.override_for, setting, self._reason_for(setting))
            load.revise()
        elif driver.author in (Author.DEVICE, Author.PROGRAMME) and self._by_hand and not driver.is_held:
            # The person's own hold or boost has run out.
            self.resume()
        load.needs_replan |= driver.author is Author.PROGRAMME

    def _reason_for(self, setting: Setting) -> Reason:
        """A change on the quarter-hour may be a programme's, unless it asks for more than the whole band."""
        band = self._need.setpoints if self._need else None
        if self._load.driver.author is not Author.PERHAPS_PROGRAMME or band is None or setting.setpoint_c is None:
            return Reason.MANUAL
        return Reason.MANUAL if band.stores_more(setting.setpoint_c, band.ceiling_c) else Reason.OWN_PROGRAMME

    def _is_resting(self, now: datetime) -> bool:
        stopped_at = self._state.stopped_at
        return stopped_at is not None and now < stopped_at + self._load.config.min_rest_minutes * MINUTE

    def _follow_relay(self, is_on: bool | None, now: datetime) -> None:
        """Count minimum times from what the relay really did, which may be late or not Lowtide's doing."""
        was_on, self._relay_was_on = self._relay_was_on, is_on
        if is_on is not None and is_on != (self._state.run if was_on is None else was_on):
            self._note_switch(now, run=is_on)

    def _note_switch(self, now: datetime, *, run: bool) -> None:
        self._state.run = run
        if not run and self._need and self._need.setpoint_c is not None and not self._was_drawing:
            return
        if run:
            self._state.started_at = now
        else:
            self._state.stopped_at = now

    def _locked_until(self) -> datetime | None:
        """When the present minimum run or rest ends."""
        state, config = self._state, self._load.config
        since, minutes = (
            (state.started_at, config.min_run_minutes) if state.run else (state.stopped_at, config.min_rest_minutes)
        )
        return since + minutes * MINUTE if since and minutes else None

    def _ranking_wish(self, need: Need, context: ControlContext) -> Wish:
        load = self._load
        if load.driver.is_out_of_service:
            reason = Reason.PRESET if load.driver.is_in_preset else Reason.DEVICE_OFF
            return Wish(False, reason, ends_minimum_run=True, untouched=True)
        if self._state.override:
            return Wish(self._state.override.run, self._state.override.reason, ends_minimum_run=True)
        if load.is_out_of_order(context):
            # Only a command that it obeys can show that it works again, so a needed one is tried again and again.
            return Wish(load.driver.may_be_tried and need.runs_unplanned, Reason.DEVICE_FAULT, ends_minimum_run=True)
        if load.driver.is_out_of_writes:
            return Wish(
                load.driver.normally_on, Reason.WRITE_LIMIT, ends_minimum_run=not self.is_running, as_normal=True
            )
        if need.wish.reason in OF_THE_PLAN and self._awaits_plan(context):
            return Wish(self._state.run, load.status.reason, untouched=True)
        return replace(need.wish, run=load.driver.normally_on) if need.wish.as_normal else need.wish

    def _awaits_plan(self, context: ControlContext) -> bool:
        """After a change, the old plan could switch the device just before the new one switches it back."""
        if self._revised is None or self._revised[0] != self._state.revision:
            self._revised = (self._state.revision, context.now)
        return not self._load.plan_is_current(context) and context.now - self._revised[1] < FRESH_PLAN_WITHIN

    def claim(self, need: Need, context: ControlContext) -> Claim:
        """Work out what the load would do with power to spare."""
        load, state, driver, wish = self._load, self._state, self._load.driver, self._ranking_wish(need, context)
        locked = context.now < (self._locked_until() or context.now)
        is_named = need.setpoint_c is not None
        if locked and wish.run and not state.run:
            wish = Wish(False, Reason.RESTING, untouched=self._by_hand is not None or is_named)
        elif locked and state.run and not (wish.run or wish.ends_minimum_run or is_named):
            wish = Wish(True, Reason.MINIMUM_RUN)
        self._need = replace(need, wish=wish)
        urgency, is_running = URGENCY_OF_PEOPLE if state.override else need.urgency, self.is_running
        is_idling = load.controls(context) and not (wish.run or wish.as_normal or driver.is_out_of_service)
        claim = Claim(
            id=load.id,
            power_kw=need.power_kw,
            drawing_kw=self.power_kw if is_running and not driver.is_out_of_service else 0.0,
            is_on=state.run,
            wants_on=wish.run or (driver.self_regulating and load.status.reason is Reason.OVERLOAD),
            urgency=urgency,
            phases=PHASE_NUMBERS[load.config.phase],
            resting=locked and not state.run,
            can_stop=not locked,
            is_pressing=wish.reason not in OF_THE_PLAN or urgency >= PRESSING_URGENCY,
            is_by_hand=state.override is not None,
            is_overdue=state.run and not is_running and (driver.awaits_answer or self._raises(need)),
            starts_by_itself=driver.self_regulating and is_idling,
        )
        return driver.adjusted(claim, self._by_hand)

    def _raises(self, need: Need) -> bool:
        """Whether a thermostat is about to get a setpoint that may start it."""
        reading, band = self._load.driver.reading, need.setpoints
        if need.setpoint_c is None or band is None or reading is None or reading.setting.setpoint_c is None:
            return False
        return band.stores_more(need.setpoint_c, reading.setting.setpoint_c)

    def act(self, context: ControlContext, held_back: Reason | None) -> list[Command]:
        """Settle the status, given why the claim is refused, if it is."""
        assert self._need is not None
        load, now, wish = self._load, context.now, Wish(False, held_back) if held_back else self._need.wish
        if wish.run != self._state.run:
            self._note_switch(now, run=wish.run)
            # A switch inside a slot starts a minimum time that the plan has not allowed for.
            load.needs_replan |= now - Slots.ahead_of(now).start > SLACK
        load.status = Status(wish.run, wish.reason)
        if not load.controls(context):
            return load.driver.hand_back(now, may_start=not self._is_resting(now))
        return [] if wish.untouched else load.driver.apply(self._demand(self._need, wish, held_back), now)

    def _demand(self, need: Need, wish: Wish, held_back: Reason | None) -> Demand:
        if wish.as_normal:
            action = Action.NORMAL
        elif wish.run and not (need.only_holds and wish.reason in OF_THE_PLAN):
            action = Action.RUN
        elif wish.defers:
            action = Action.DEFER
        else:
            action = Action.SHED if wish.reason in MUST_NOT_DRAW else Action.IDLE
        is_manual = wish.reason in BY_CHOICE
        return Demand(
            action,
            power_kw=min(need.power_kw, self._load.granted_kw),
            setpoints=need.setpoints,
            is_urgent=wish.reason in (Reason.OVERLOAD, Reason.DIMMED),
            by_hand=self._by_hand,
            is_manual=is_manual,
            setpoint_c=None if held_back or (is_manual and not wish.run) else need.setpoint_c,
        )

    def release(self, now: datetime) -> list[Command]:
        """Let go of the device at once, because control is ending."""
        driver = self._load.driver
        was_held, run = driver.is_held, driver.runs_once_released
        commands = driver.release(now)
        if was_held and commands and (run != self._state.run or (self.is_running and not run)):
            self._note_switch(now, run=run)
        return commands

    def actual_runs(self, planned: list[Run], now: datetime) -> list[Run]:
        """The planned runs, with the real start of one that is under way."""
        started_at = self._state.started_at
        if planned and self._state.run and started_at and planned[0].start <= now:
            return [replace(planned[0], start=started_at), *planned[1:]]
        return planned

    def switching(self, outlook: Outlook, forced: tuple[bool | None, ...] = ()) -> Switching:
        """The run state and switching rules, for the planner."""
        config, slots, run = self._load.config, outlook.slots, self._state.run
        until = self._locked_until()
        locked_slots = min(max(slots.index_from(until - SLACK), 0), slots.count) if until else 0
        if not run:
            # People may cut a run short, but nobody cuts a compressor's rest short.
            forced = tuple(False if slot < locked_slots else on for slot, on in enumerate(forced))
        start_as = PROTECTED_START_COSTS_AS if config.min_rest_minutes else START_COSTS_AS
        rest = config.min_rest_minutes * MINUTE
        if (per_day := self._load.driver.writes_per_day) is not None:
            # A run takes two writes. Runs stay far enough apart to last half the day, and the price of a start
            # keeps the rest for where they gain most.
            rest = max(rest, DAY / max(per_day, 2))
            starts_left = (self._load.driver.writes_left(slots.start) or 0) // 2
            start_as = max(start_as, LAST_START_COSTS_AS / max(starts_left, 1))
        return Switching(
            min_run_slots=max(1, math.ceil(config.min_run_minutes * MINUTE / SLOT)),
            min_rest_slots=max(1, math.ceil(rest / SLOT)),
            start_cost=config.power_kw * (start_as / HOUR) * typical_price(outlook),
            running=run,
            locked_slots=locked_slots,
            forced=forced,
        )

    def overridden_slots(self, slots: Slots) -> int:
        """How many slots a person's choice covers. The one in which it ends counts if most of it is covered."""
        until = self.override_until
        return min(max(slots.index_at(until + SLOT / 2), 1), slots.count) if until else 0

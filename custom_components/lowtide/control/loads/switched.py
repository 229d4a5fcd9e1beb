"""Loads that can be interrupted: overrides, minimum run and rest, and the guard's word, in order of rank."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ...engine import Switching
from ...forecast.outlook import Outlook
from ...forecast.slots import SLOT, Slots
from ..drivers.link import Link
from ..types.claim import PRESSING_URGENCY, Claim
from ..types.commands import Command
from ..types.readings import OFF, ON, LoadReadings, Setting
from ..types.reasons import OF_THE_PLAN, Reason
from ..types.schedule import FRESH_PLAN_WITHIN, Run
from ..types.wall_clock import HOUR, MINUTE
from .load import PHASE_NUMBERS, ControlContext, LoadConfig, LoadController, LoadState, Status, typical_price

# A switch comes some seconds into its slot. That must not cost the plan a whole further slot.
SLACK = MINUTE
STANDBY_SHARE = 0.05
# A start counts as much as this long a run, so that a small gain doesn't buy wear.
START_COSTS_AS = timedelta(minutes=1)
PROTECTED_START_COSTS_AS = timedelta(minutes=3)
URGENCY_OF_PEOPLE = 2.0
# For these, a thermostat must be kept from running even at the edge of its band.
MUST_NOT_DRAW = (Reason.OVERLOAD, Reason.OTHER_LOAD_RUNNING)


@dataclass(frozen=True, slots=True, kw_only=True)
class SwitchedConfig(LoadConfig):
    """An interruptible load's subentry data."""

    min_run_minutes: float = 0.0
    min_rest_minutes: float = 0.0
    normally_on: bool = False
    """The position that a relay is handed back in."""


@dataclass(frozen=True, slots=True)
class Override:
    """A person's choice. `setting` is what they set on the device itself."""

    run: bool
    until: datetime
    setting: Setting | None = None


@dataclass(slots=True, kw_only=True)
class SwitchedState(LoadState):
    """What is stored of an interruptible load."""

    run: bool = False
    started_at: datetime | None = None
    stopped_at: datetime | None = None
    override: Override | None = None


@dataclass(frozen=True, slots=True)
class Wish:
    """What a load would do, before its device and the breaker have their say."""

    run: bool
    reason: Reason
    ends_minimum_run: bool = False
    as_normal: bool = False
    """The device is to be at its normal setting, as if we weren't there."""
    untouched: bool = False
    """The device is to stay as it is."""


class SwitchedLoad[ConfigT: SwitchedConfig, StateT: SwitchedState](LoadController[ConfigT, StateT]):
    """A load that the plan switches on and off."""

    def __init__(self, load_id: str, config: ConfigT, state: StateT, link: Link | None) -> None:
        super().__init__(load_id, config, state, link)
        self.status = Status(state.run, Reason.NO_PLAN)
        self._wish = Wish(state.run, Reason.NO_PLAN)
        self._controlled = False
        self._relay_was_on: bool | None = None
        self._was_drawing = False
        self._revised: tuple[int, datetime] | None = None

    @abstractmethod
    def own_wish(self, context: ControlContext) -> Wish:
        """What the load's purpose and the plan ask for."""

    @abstractmethod
    def urgency(self, context: ControlContext) -> float:
        """From 0, for a load that can wait, to 1."""

    @abstractmethod
    def needs_run_unplanned(self, context: ControlContext) -> bool:
        """Whether a plain timer or thermostat would run it now."""

    def setting_for(self, context: ControlContext, *, run: bool, shed: bool) -> Setting:
        """The device's setting for running or not."""
        return ON if run else OFF

    def wanted_kw(self, context: ControlContext) -> float:
        """What it would draw if it ran now."""
        return self.config.power_kw

    def run_of(self, setting: Setting) -> bool:
        """Whether a person's setting makes the load run."""
        return setting.on

    @property
    def is_thermostat(self) -> bool:
        """Whether the device takes a setpoint, and decides by itself when to run."""
        return self.dial is not None

    @property
    def is_drawing(self) -> bool:
        """Whether it uses power now, by the best evidence that there is."""
        if self.readings.power_kw is not None:
            return self.readings.power_kw > STANDBY_SHARE * self.config.power_kw
        if self.link is None:
            return self.state.run
        if (device := self.link.reading) is None or not device.in_service:
            return False
        return self.run_of(device.setting) if device.working is None else device.working

    @property
    def power_kw(self) -> float:
        """What it draws now: measured, or else estimated."""
        return self.config.power_kw * self.is_drawing if self.readings.power_kw is None else self.readings.power_kw

    @property
    def override_until(self) -> datetime | None:
        """When a person's choice gives way to the plan again."""
        return self.state.override.until if self.state.override else None

    def fingerprint(self) -> object:
        """Changes whenever the state has changed enough to be stored and shown."""
        return super().fingerprint(), self.state.stopped_at

    def set_run(self, context: ControlContext, *, run: bool) -> None:
        """A person overrides the plan."""
        self.state.override = Override(run, context.now + context.override_for)
        self.revise()

    def resume(self) -> None:
        """End an override."""
        self.state.override = None
        self.revise()

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors, and the reading that the link has just had."""
        state, link, now = self.state, self.link, context.now
        self.readings = readings
        self._allow_for_clock(context)
        if state.override and now >= state.override.until:
            self.resume()
        if link is None:
            return
        if self._was_drawing and not self.is_drawing:
            state.stopped_at = now
        self._was_drawing = self.is_drawing
        controlled_before, self._controlled = self._controlled, self.controls(context)
        if self._controlled and self.is_thermostat and not self.is_drawing and self._has_lost_our_setpoint(link, now):
            state.run = False
        device = link.reading
        relay_is_on = device.setting.on if device and not device.dial and self._controlled else None
        if relay_is_on not in (None, self._relay_was_on):
            self._follow_relay(now, is_on=bool(relay_is_on))
        self._relay_was_on = relay_is_on
        if device and link.changed_by_hand and controlled_before and self._controlled:
            state.override = Override(self.run_of(device.setting), now + context.override_for, device.setting)
            link.let_go()
            self.revise()

    def _allow_for_clock(self, context: ControlContext) -> None:
        """A clock that was set back must not draw out a run, a rest or an override."""
        state, now = self.state, context.now
        state.started_at, state.stopped_at = (at and min(at, now) for at in (state.started_at, state.stopped_at))
        if state.override and state.override.until > now + context.override_for:
            state.override = replace(state.override, until=now + context.override_for)

    def _has_lost_our_setpoint(self, link: Link, now: datetime) -> bool:
        """A thermostat that has just stopped at another setpoint than ours gets ours again only after a rest."""
        stopped_at, last = self.state.stopped_at, link.state.last_sent
        is_resting = stopped_at is not None and now < stopped_at + self.config.min_rest_minutes * MINUTE
        return is_resting and not (link.held and last is not None and link.is_at(last.setting))

    def _follow_relay(self, now: datetime, *, is_on: bool) -> None:
        """Minimum times count from what the relay really did, which may be late or not our doing."""
        if self._relay_was_on is not None or is_on != self.state.run:
            self._note_switch(now, run=is_on)

    def _note_switch(self, now: datetime, *, run: bool) -> None:
        self.state.run = run
        if run:
            self.state.started_at = now
        else:
            self.state.stopped_at = now

    def locked_until(self) -> datetime | None:
        """When the present minimum run or rest ends."""
        state, config = self.state, self.config
        since, minutes = (
            (state.started_at, config.min_run_minutes) if state.run else (state.stopped_at, config.min_rest_minutes)
        )
        return since + minutes * MINUTE if since and minutes else None

    @property
    def is_out_of_service(self) -> bool:
        """Whether a person has turned the thermostat off, or to another mode."""
        return bool(self.link and self.link.reading and not self.link.reading.in_service)

    def _top_wish(self, context: ControlContext) -> Wish:
        if self.is_out_of_service:
            return Wish(False, Reason.DEVICE_OFF, ends_minimum_run=True, untouched=True)
        if override := self.state.override:
            return Wish(override.run, Reason.MANUAL, ends_minimum_run=True)
        if self.link and self.is_out_of_order(context):
            # Only a command that it obeys can show that it works again, so a needed one is tried again and again.
            may_run = self.link.reading is not None and (self.link.ignored or ON).on
            return Wish(may_run and self.needs_run_unplanned(context), Reason.DEVICE_FAULT, ends_minimum_run=True)
        wish = self.own_wish(context)
        if wish.reason in OF_THE_PLAN and self._awaits_plan(context):
            return Wish(self.state.run, self.status.reason, untouched=True)
        return wish

    def _awaits_plan(self, context: ControlContext) -> bool:
        """After a change, the old plan could switch the device just before the new one switches it back."""
        if self._revised is None or self._revised[0] != self.state.revision:
            self._revised = (self.state.revision, context.now)
        return not self.plan_is_current(context) and abs(context.now - self._revised[1]) < FRESH_PLAN_WITHIN

    def claim(self, context: ControlContext) -> Claim:
        """Work out what the load would do with power to spare."""
        state, wish = self.state, self._top_wish(context)
        if wish.as_normal:
            wish = replace(wish, run=self.config.normally_on and not self.is_thermostat)
        locked = context.now < (self.locked_until() or context.now)
        if locked and wish.run and not state.run:
            wish = Wish(False, Reason.RESTING, untouched=bool(state.override and state.override.setting))
        elif locked and state.run and not wish.run and not wish.ends_minimum_run:
            wish = Wish(True, Reason.MINIMUM_RUN)
        self._wish = wish
        is_shed_thermostat = self.is_thermostat and self.status.reason is Reason.OVERLOAD
        urgency = URGENCY_OF_PEOPLE if state.override else self.urgency(context)
        is_idling = self.controls(context) and not (wish.run or wish.as_normal)
        return Claim(
            id=self.id,
            power_kw=self.wanted_kw(context),
            drawing_kw=self.power_kw if self.is_drawing and not self.is_out_of_service else 0.0,
            is_on=state.run,
            wants_on=wish.run or is_shed_thermostat,
            urgency=urgency,
            phases=PHASE_NUMBERS[self.config.phase],
            resting=locked and not state.run,
            can_stop=not locked,
            is_pressing=wish.reason not in OF_THE_PLAN or urgency >= PRESSING_URGENCY,
            is_by_hand=state.override is not None,
            is_overdue=state.run and not self.is_drawing and self.link is not None and self.link.awaits_answer,
            starts_by_itself=self.is_thermostat and is_idling and not self.is_out_of_service,
        )

    def act(self, context: ControlContext, held_back: Reason | None) -> Command | None:
        """Settle the status, given why the claim is refused, if it is."""
        wish, now = Wish(False, held_back) if held_back else self._wish, context.now
        if wish.run != self.state.run:
            self._note_switch(now, run=wish.run)
            # A switch inside a slot starts a minimum time that the plan has not allowed for.
            self.needs_replan |= now - Slots.ahead_of(now).start > SLACK
        self.status = Status(wish.run, wish.reason)
        if self.link is None:
            return None
        if not self.controls(context):
            return None if self._hand_back_breaks_rest(now) else self.link.hand_back(now)
        return None if wish.untouched else self._command(self.link, wish, context, held_back)

    def _command(self, link: Link, wish: Wish, context: ControlContext, held_back: Reason | None) -> Command | None:
        by_hand = self.state.override.setting if self.state.override else None
        if by_hand and wish.reason is Reason.MANUAL:
            if link.held:
                return link.hand_back(context.now)
            return link.drive(by_hand, by_hand, context.now) if link.reading and not link.is_at(by_hand) else None
        if wish.as_normal and self.is_thermostat:
            return link.hand_back(context.now)
        wanted = self.setting_for(context, run=wish.run, shed=held_back in MUST_NOT_DRAW)
        relay_normal = Setting(on=self.config.normally_on) if wanted in (ON, OFF) else None
        return link.drive(wanted, by_hand or relay_normal, context.now, urgent=held_back is Reason.OVERLOAD)

    def _hand_back_breaks_rest(self, now: datetime) -> bool:
        link, stopped_at = self.link, self.state.stopped_at
        if link is None or link.state.normal != ON or link.is_at(ON) or stopped_at is None or link.changed_by_hand:
            return False
        return now < stopped_at + self.config.min_rest_minutes * MINUTE

    def hand_back(self, now: datetime) -> Command | None:
        """Let go of the device at once, because control is ending."""
        if self.link is None or (normal := self.link.state.normal) is None:
            return None
        command = self.link.hand_back(now, at_once=True)
        run = normal.on and normal.setpoint_c is None
        if command and (run != self.state.run or (self.is_drawing and not run)):
            self._note_switch(now, run=run)
        return command

    def runs(self, context: ControlContext) -> list[Run]:
        """The planned runs that are not over. One that is under way shows its real start."""
        runs, started_at = super().runs(context), self.state.started_at
        if runs and self.state.run and started_at and runs[0].start <= context.now:
            runs[0] = replace(runs[0], start=started_at)
        return runs

    def switching(self, outlook: Outlook, forced: tuple[bool | None, ...] = ()) -> Switching:
        """The run state and switching rules, for the planner."""
        config, slots, run = self.config, outlook.slots, self.state.run
        until = self.locked_until()
        locked_slots = min(max(slots.index_from(until - SLACK), 0), slots.count) if until else 0
        if not run:
            # People may cut a run short, but nobody cuts a compressor's rest short.
            forced = tuple(False if slot < locked_slots else on for slot, on in enumerate(forced))
        start_as = PROTECTED_START_COSTS_AS if config.min_rest_minutes else START_COSTS_AS
        return Switching(
            min_run_slots=max(1, math.ceil(config.min_run_minutes * MINUTE / SLOT)),
            min_rest_slots=max(1, math.ceil(config.min_rest_minutes * MINUTE / SLOT)),
            start_cost=config.power_kw * (start_as / HOUR) * typical_price(outlook),
            running=run,
            locked_slots=locked_slots,
            forced=forced,
        )

    def overridden_slots(self, slots: Slots) -> int:
        """How many slots a person's choice covers. The one in which it ends counts if most of it is covered."""
        until = self.override_until
        return min(max(slots.index_at(until + SLOT / 2), 1), slots.count) if until else 0

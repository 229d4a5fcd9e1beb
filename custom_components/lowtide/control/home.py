"""A whole home's control: readings and plans in, commands out."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from ..engine import Problem
from ..engine.shortfall import BATTERY
from ..forecast.outlook import Meters, Outlook
from .battery.control import BatteryControl
from .battery.spec import BatterySpec
from .battery.state import BatteryState
from .drivers.driver import due
from .drivers.link import Link, LinkState
from .grid.curtailment import Curtailment
from .grid.exclusion import Exclusion
from .grid.fuse_guard import METER_STALE, FuseGuard
from .grid.peak_guard import PeakGuard
from .grid.peaks import Peaks, PeakState
from .grid.terms import Terms
from .home_spec import HomeSpec, HomeState
from .loads.load import ControlContext
from .planning.nowcast import Nowcast
from .planning.publishing import schedule_of
from .planning.request import NEAR_SLOTS, Answer, Request
from .planning.run_ids import with_run_ids
from .planning.solar_log import SolarLog
from .savings.account import Account
from .sensing.checks import ReadingChecks
from .types.claim import Claim
from .types.clock import Timer, shift_timers
from .types.codec import decode, encode
from .types.commands import Command
from .types.readings import DeviceRef, LoadReadings, Readings
from .types.reasons import Fault, FaultKind, Reason, RefusedError
from .types.statement import Statement
from .types.wall_clock import MINUTE

STARTING_UP_FOR = timedelta(minutes=3)
# Measurements drift all the time, and must not keep the solver busy.
CALMEST_REPLAN = timedelta(minutes=2)


class HomeControl:
    """Holds the loads, the battery and the guard together. Damaged state raises FormatError."""

    _starting_up_until: Timer
    _requested_at: Timer | None = None

    def __init__(self, spec: HomeSpec, stored: Any, now: datetime) -> None:
        state = decode(HomeState, stored)
        self.spec = spec
        self.zone = spec.zone
        self.automatic = state.automatic
        self.away_until = state.away_until
        self._stepped_at = state.stepped_at
        self.schedule = state.schedule
        self._answer: Answer | None = None
        self.guard = FuseGuard(spec.supply, state.guard)
        self._terms = Terms(spec.supply)
        self.battery = BatteryControl(spec.battery, state.battery) if spec.battery else None
        # A link that no load claims is kept until its device has been handed back.
        self.links = {link.device: Link(link) for link in state.links}
        self.loads = {key: load.build(key, state.loads.get(key, {}), self._link) for key, load in spec.loads.items()}
        self._exclusion = Exclusion(
            (key, other) for key, load in self.loads.items() for other in load.config.never_with if other in self.loads
        )
        self.peaks = Peaks(spec.peak_tariff, state.peaks) if spec.peak_tariff else None
        self._peak_guard = PeakGuard(self.peaks) if self.peaks else None
        inverter = self._link(DeviceRef(spec.curtail_device)) if spec.curtail_device else None
        self.curtailment = Curtailment(inverter) if spec.curtails else None
        self.solar = SolarLog(state.solar, spec.zone)
        self.meters = Meters()
        self._account = Account(state.account, self.battery, spec.export_limit_kw, spec.supply)
        for key, load in self.loads.items():
            load.tally = self.statement.total.parts.setdefault(key, load.tally)
        self._nowcast = Nowcast()
        self._checks = ReadingChecks(spec)
        self._needs_replan = False
        self._planned_battery: BatterySpec | None = None
        self._starting_up_until = now
        self.follow_clock(now)
        self.keep_starting_up(now)

    def _link(self, device: DeviceRef) -> Link:
        return self.links.setdefault(device, Link(LinkState(device)))

    def follow_clock(self, now: datetime) -> timedelta:
        """Shift all timers together if the clock has been set back, and return by how much."""
        step = min(now - (self._stepped_at or now), timedelta(0))
        self._stepped_at = now
        if step:
            shift_timers(step, self)
        return step

    @property
    def state(self) -> HomeState:
        """All that has to survive a restart."""
        return HomeState(
            automatic=self.automatic,
            away_until=self.away_until,
            stepped_at=self._stepped_at,
            loads={load_id: load.state for load_id, load in self.loads.items()},
            links=[link.state for link in self.links.values()],
            guard=self.guard.state,
            battery=self.battery.state if self.battery else BatteryState(),
            schedule=self.schedule,
            account=self._account.state,
            solar=self.solar.state,
            peaks=self.peaks.state if self.peaks else PeakState(),
        )

    def stored(self) -> dict[str, Any]:
        """The state, as JSON values."""
        stored: dict[str, Any] = encode(self.state)
        return stored

    def fingerprint(self) -> object:
        """Changes whenever the state has changed enough to be stored and shown."""
        loads = [load.fingerprint() for load in self.loads.values()]
        battery = self.battery and self.battery.fingerprint()
        curtails = self.curtailment and self.curtailment.is_wanted
        return (
            self.automatic,
            self.away_until,
            loads,
            [link.state.normal for link in self.links.values()],
            battery,
            curtails,
        )

    def context(self, now: datetime) -> ControlContext:
        """The circumstances of a decision made now."""
        return ControlContext(
            now=now,
            zone=self.zone,
            schedule=self.schedule,
            automatic=self.automatic,
            starting_up=now < self._starting_up_until,
            override_for=self.spec.override_for,
            loads=self.loads,
            meters=self.meters,
            away_until=self.away_until,
            is_shared=self.spec.is_shared,
        )

    @property
    def saving(self) -> float:
        """What has been saved so far, by measurement."""
        return self._account.saving

    @property
    def statement(self) -> Statement:
        """The same by day and month, and for each load."""
        return self._account.state.statement

    def set_away_until(self, until: datetime | None, now: datetime) -> None:
        """Let water and rooms cool down until people are back. None ends that now."""
        if until is not None and until <= now:
            raise RefusedError("not_ahead")
        self.away_until = until

    def reset_solar_model(self) -> None:
        """Forget the solar forecast's bias."""
        self.solar.reset(self.zone)
        self._needs_replan = True

    def keep_starting_up(self, now: datetime) -> None:
        """Inputs get their time to come up from now."""
        self._starting_up_until = now + STARTING_UP_FOR

    def _spare_links(self) -> dict[DeviceRef, Link]:
        used = {link for load in self.loads.values() for link in load.driver.links}
        if self.curtailment and self.curtailment.link:
            used.add(self.curtailment.link)
        return {device: link for device, link in self.links.items() if link not in used}

    def forget_devices(self, is_gone: Callable[[str], bool]) -> None:
        """Give up handing back the devices of deleted loads whose entities no longer exist."""
        for device in self._spare_links():
            if is_gone(device.entity_id):
                del self.links[device]

    def step(self, readings: Readings, now: datetime) -> list[Command]:
        """Decide everything anew, and return what has to be done about it."""
        readings, context = self._observe(readings, now)
        held_back = self._held_back(readings, context)
        commands: list[Command] = []
        for key, load in self.loads.items():
            load.granted_kw = self._granted_kw(key)
            commands += load.act(context, held_back.get(key))
        if self.battery:
            commands += due(self.battery.act(now, held_back.get(BATTERY), self._granted_kw(BATTERY)))
        if self.curtailment:
            commands += due(self.curtailment.act(context))
        for device, link in self._spare_links().items():
            commands += due(link.hand_back(now))
            if link.is_done(now):
                del self.links[device]
        self._account.observe(context)
        return commands

    def _granted_kw(self, load_id: str) -> float:
        return min(self.guard.granted_kw.get(load_id, math.inf), self._terms.granted_kw(load_id))

    def _held_back(self, readings: Readings, context: ControlContext) -> dict[str, Reason]:
        """Who may not run now, and why. The breaker has the last word."""
        claims = {key: load.claim(context) for key, load in self.loads.items()}
        reasons = dict.fromkeys(self._exclusion.decide(claims, context.now), Reason.OTHER_LOAD_RUNNING)
        ours = [claim for key, claim in claims.items() if self.loads[key].controls(context)]
        ours += [self.battery.claim(context, claims.values())] if self.battery else []

        def still_asked() -> list[Claim]:
            return [replace(claim, wants_on=False) if claim.id in reasons else claim for claim in ours]

        reasons |= self._terms.held_back(still_asked(), context)
        if self._peak_guard:
            billed = [claim for claim in still_asked() if claim.id not in self.spec.supply.own_meter_ids]
            reasons |= dict.fromkeys(self._peak_guard.decide(billed, context), Reason.PEAK_LIMIT)
        reasons |= dict.fromkeys(self.guard.decide(still_asked(), readings, context.now), Reason.WAITING_FOR_CAPACITY)
        return reasons | dict.fromkeys(self.guard.shed, Reason.OVERLOAD)

    def _observe(self, readings: Readings, now: datetime) -> tuple[Readings, ControlContext]:
        """Take in the readings, and return those that are to be believed."""
        self.follow_clock(now)
        if self.away_until and now >= self.away_until:
            self.away_until = None
        steered_kw = sum(self._measured_kw().values())
        readings = self._checks.check(readings, now, steered_kw=steered_kw, forecast_kw=self.solar.forecast_kw(now))
        self.meters = readings.meters
        context = self.context(now)
        for device, link in self.links.items():
            link.observe(readings.devices.get(device), now)
        for load_id, load in self.loads.items():
            load.observe(readings.loads.get(load_id, LoadReadings()), context)
        if self.battery:
            self.battery.observe(self.meters, now)
        measured_kw = self._measured_kw()
        steered_kw = sum(measured_kw.values())
        # Some inverters stop altogether, and a plan that took that for night would let them go again.
        is_throttled = self._checks.is_throttled or bool(self.curtailment and self.curtailment.is_wanted)
        unthrottled = replace(self.meters, solar_kw=None, grid_kw=None) if is_throttled else self.meters
        self._nowcast.observe(unthrottled, steered_kw, now, has_battery=self.battery is not None)
        doubted_since = self._checks.solar_doubted_since or (now if is_throttled else None)
        self.solar.observe(self.meters.solar_kw, now, doubted_since=doubted_since)
        if self.peaks:
            is_live = readings.grid_reported_at is not None and now - readings.grid_reported_at <= METER_STALE
            apart_kw = sum(measured_kw.get(key, 0.0) for key in self.spec.supply.own_meter_ids)
            grid_kw = self.meters.grid_kw - apart_kw if is_live and self.meters.grid_kw is not None else None
            self.peaks.observe(grid_kw, steered_kw - apart_kw + max(self.meters.battery_kw or 0.0, 0.0), now, self.zone)
        return readings, context

    def _measured_kw(self) -> dict[str, float]:
        """The power of each load that the grid meter sees."""
        return {key: load.power_kw for key, load in self.loads.items() if self.spec.supply.is_in_readings(key)}

    def hand_back(self, readings: Readings, now: datetime) -> list[Command]:
        """Let go of every device at once, because control is ending."""
        self._observe(readings, now)
        commands = [command for load in self.loads.values() for command in load.runner.release(now)]
        of_loads = {link for load in self.loads.values() for link in load.driver.links}
        commands += due(*(link.hand_back(now, at_once=True) for link in self.links.values() if link not in of_loads))
        return commands + due(self.battery.hand_back() if self.battery else None)

    def abandon(self, readings: Readings, now: datetime) -> list[Command]:
        """Hand back with no help from the loads, whose code is failing. Each call tries again what is left."""
        commands: list[Command | None] = [self.battery.abandon(now) if self.battery else None]
        for device, link in self.links.items():
            link.observe(readings.devices.get(device), now)
            commands.append(link.hand_back(now))
        return due(*commands)

    def confirm_hand_back(self, readings: Readings, now: datetime) -> None:
        """Note which devices are back, so that a later change by hand isn't undone at the next start."""
        for device, link in self.links.items():
            link.observe(readings.devices.get(device), now)
            if link.state.normal and link.is_at(link.state.normal):
                link.let_go()

    def faults(self, now: datetime) -> list[Fault]:
        """Everything that is wrong now."""
        context = self.context(now)
        faults = [fault for load in self.loads.values() for fault in load.faults(context)]
        faults += self.battery.faults(now) if self.battery else []
        faults += self.curtailment.faults(now) if self.curtailment else []
        faults += [Fault(FaultKind.METER_SILENT)] if self.guard.meter_is_lost(now) else []
        faults += self._checks.faults(now)
        stranded = (device for device, link in self._spare_links().items() if link.held and link.is_faulty(now))
        return faults + [Fault(FaultKind.HAND_BACK, None, device.entity_id) for device in stranded]

    @property
    def is_waiting_for_input(self) -> bool:
        """Whether a plan made now would lack something that may yet come up."""
        lacks_charge = self.battery is not None and self.meters.battery_percent is None
        return lacks_charge or any(load.is_waiting_for_input for load in self.loads.values())

    def wants_plan(self, now: datetime) -> bool:
        """Whether something has happened that the plan doesn't allow for."""
        parts = (*self.loads.values(), self.battery)
        if self._needs_replan or any(part and part.needs_replan for part in parts):
            return True
        if self.schedule is None or self._requested_at is None or now - self._requested_at < CALMEST_REPLAN:
            return False
        return (
            any(load.has_strayed for load in self.loads.values())
            or self._nowcast.departs_from(self.schedule, now)
            or self._planned_battery != self._plannable_battery(now)
        )

    def _plannable_battery(self, now: datetime) -> BatterySpec | None:
        return self.battery.plannable(now) if self.battery else None

    def note_attempt(self, now: datetime) -> None:
        """A plan is being made, which answers all that has asked for one so far."""
        self._requested_at, self._planned_battery = now, self._plannable_battery(now)
        self._needs_replan = False
        if self.battery:
            self.battery.needs_replan = False
        for load in self.loads.values():
            load.needs_replan = load.has_strayed = False

    def request(self, outlook: Outlook, now: datetime) -> Request:
        """Describe the home to the planner."""
        self.note_attempt(now)
        context, outlook = self.context(now), self._nowcast.correct(self.solar.correct(outlook, self.zone))
        outlooks = {key: self._terms.outlook_for(key, outlook) for key in self.loads}
        for key, load in self.loads.items():
            load.prepare_plan(outlooks[key], context)
        descriptions = {key: one for key, load in self.loads.items() if (one := load.describe(outlooks[key], context))}
        models = {key: description.models for key, description in descriptions.items()}
        export_limit_kw = self.spec.export_limit_kw
        if self.peaks:
            most_kw = None if self.spec.supply.own_meter_is_in_readings else self._checks.glitch_kw
            self.peaks.prepare_plan(outlook, self.zone, most_kw)
        rivals = [pair for pair in self._exclusion.pairs if models.keys() >= set(pair)]
        problem = Problem(
            slot_minutes=outlook.slots.length / MINUTE,
            import_price=outlook.import_price,
            export_price=outlook.export_price,
            base_kw=outlook.base_kw,
            solar_kw=outlook.solar_kw,
            import_limit_kw=self.spec.supply.limit_kw or math.inf,
            export_limit_kw=math.inf if export_limit_kw is None else export_limit_kw,
            curtail_solar=self.curtailment is not None,
            peak_charges=self.peaks.charges(outlook.slots, self.zone) if self.peaks else (),
            exclusive=tuple(tuple(model.name for key in pair for model in models[key]) for pair in rivals),
            battery=self.battery.model(outlook, now) if self.battery else None,
            loads=tuple(model for found in models.values() for model in found),
        )
        problem = self._terms.applied(problem, outlook, models)
        revisions = {key: load.state.revision for key, load in self.loads.items()}
        promised = {}
        if self.schedule and (slot := self.schedule.slot_at(now)) is not None:
            for key, lane in self.schedule.lanes.items():
                if key in models and lane.revision == revisions[key] and slot + NEAR_SLOTS <= len(lane.power_kw):
                    promised[models[key][0].name] = tuple(kw > 0 for kw in lane.power_kw[slot : slot + NEAR_SLOTS])
        return Request(
            outlook=outlook,
            problem=problem,
            descriptions=descriptions,
            revisions=revisions,
            promised=promised,
            last_kw=self._answer.power_from(outlook.slots.start) if self._answer else None,
        )

    def accept(self, answer: Answer, now: datetime) -> None:
        """Publish a plan, and follow it from the next step on."""
        schedule = schedule_of(answer, self.spec.supply, self.battery.spec if self.battery else None, now)
        self.schedule = with_run_ids(schedule, self.schedule)
        self._answer = answer

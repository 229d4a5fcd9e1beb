"""The fuse guard: keeps our loads within the main fuse and the limit that holds now, from the live meter."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ...forecast.outlook import Meters
from ..types.claim import PRESSING_URGENCY, TOTAL, Claim
from ..types.clock import Timer
from ..types.readings import Readings
from .supply import Supply

# A meter reading counts as showing a switch only when it is this much younger.
METER_LAG = timedelta(seconds=2)
# A load that is still on this long after it was shed is not counted on to stop.
OBEY_WITHIN = timedelta(seconds=2)
STAGGER = timedelta(seconds=10)
# Compressors and chargers take a while to reach their power.
RAMP_UP = timedelta(seconds=60)
CALM_BEFORE_RESTORE = timedelta(minutes=1)
LONGEST_CALM = timedelta(minutes=16)
OVERLOAD_REMEMBERED = timedelta(minutes=30)
RESTORE_MARGIN = 0.05
METER_STALE = timedelta(minutes=10)
DROPOUT = timedelta(seconds=30)
SILENT_BEFORE_FAULT = timedelta(minutes=10)
SHARE_WHEN_SILENT = 0.5
# A current that matters to a fuse carries at least this share of its volts times amperes.
LEAST_POWER_FACTOR = 0.5
# A running load is given more power in steps of at least this share of the limit.
RISE_SHARE = 0.1
# Ignore short spikes before pre-empting other loads.
WAIT_BEFORE_MAKING_WAY = timedelta(minutes=2)


@dataclass(slots=True)
class GuardState:
    """What is stored of the guard."""

    shed_at: dict[str, Timer] = field(default_factory=dict)
    overloaded_at: Timer | None = None
    overloads: int = 0


class FuseGuard:
    """Sheds on overload, and lets loads start one at a time when there is room."""

    _silent_since: Timer | None = None
    _starts: list[tuple[Timer, Claim]]
    _room_since: dict[str, Timer]
    _no_room_since: dict[str, Timer]
    _made_way_at: dict[str, Timer]

    def __init__(self, supply: Supply, state: GuardState) -> None:
        self._supply = supply
        self._limit_kw = supply.limit_kw
        self.state = state
        self._relief: dict[str, Claim] = {}
        self._starts = []
        self._room_since = {}
        self._no_room_since = {}
        self._were_off: set[str] = set()
        self._made_way_at = {}
        self.granted_kw: dict[str, float] = {}
        """The most that each load with a power range may be set to."""

    @property
    def shed(self) -> Collection[str]:
        """The loads that are kept off."""
        return self.state.shed_at.keys()

    def is_alert(self, now: datetime) -> bool:
        """Whether the next decision can't wait for the meter to change."""
        latest = self.state.overloaded_at
        return latest is not None and now - latest < STAGGER

    def meter_is_lost(self, now: datetime) -> bool:
        """Whether the meter has been silent for long enough to tell the user."""
        return self._silent_since is not None and now - self._silent_since >= SILENT_BEFORE_FAULT

    def decide(self, claims: Sequence[Claim], readings: Readings, now: datetime) -> set[str]:
        """Update `shed`, and return the loads that have to wait before they start."""
        claims = [claim for claim in claims if self._supply.is_in_readings(claim.id)]
        known = {claim.id for claim in claims}
        self._limit_kw = min(filter(None, (self._supply.limit_kw, readings.meters.limit_kw)), default=None)
        self.state.shed_at = {load: at for load, at in self.state.shed_at.items() if load in known}
        self._starts = [(at, claim) for at, claim in self._starts if now - at < RAMP_UP]
        if self._limit_kw is None:
            self.state.shed_at.clear()
            self.granted_kw, self._were_off, self._silent_since = {}, set(), None
            return set()
        claims = [self._on_its_phases(claim) for claim in claims]
        self._follow(claims, now)
        room = self._measured_room(readings, now)
        silent = self._supply.metered and not self._sees_all(room, readings)
        self._silent_since = (self._silent_since or now) if silent else None
        if any(kw < 0 for kw in room.values()):
            self._shed_for(room, claims, readings.grid_reported_at or now, now)
        if self._silent_since is not None and now - self._silent_since >= DROPOUT:
            self._shed_blind(claims, now)
        return self._admit(room, claims, now)

    def _follow(self, claims: Sequence[Claim], now: datetime) -> None:
        """Count starts that were not ours too, and take back what was granted and not taken up."""
        ramping = {claim.id for _, claim in self._starts}
        granted_kw, self.granted_kw = self.granted_kw, {}
        for claim in claims:
            if claim.is_on and claim.least_kw is not None:
                kw = granted_kw.get(claim.id, claim.set_kw)
                kw = kw if claim.id in ramping else min(kw, claim.set_kw)
                self.granted_kw[claim.id] = max(min(kw, claim.power_kw), claim.least_kw)
            if claim.is_on and claim.id in self._were_off:
                self._starts.append((now, replace(claim, power_kw=self._taken_kw(claim))))
        self._were_off = {claim.id for claim in claims if not claim.is_on}

    def _part_of_limit_kw(self, share: float) -> float:
        return share * (self._limit_kw or 0.0)

    def _on_its_phases(self, claim: Claim) -> Claim:
        """What no single phase could carry is on all of them."""
        supply = self._supply
        phase_kw = math.inf if supply.fuse_amps is None else supply.fuse_amps * supply.volts / 1000
        if claim.phases or claim.is_single_phase or claim.power_kw <= phase_kw:
            return claim
        return replace(claim, phases=tuple(range(1, supply.phases + 1)))

    def _measured_room(self, readings: Readings, now: datetime) -> dict[int, float]:
        """The spare kW of each circuit that can be seen."""
        supply, meters = self._supply, readings.meters
        if readings.grid_reported_at is None or now - readings.grid_reported_at > METER_STALE:
            return {}
        room = {}
        if self._limit_kw is not None and meters.grid_kw is not None:
            room[TOTAL] = self._limit_kw - meters.grid_kw
        elif meters.limit_kw is not None and meters.phase_amps:
            room[TOTAL] = meters.limit_kw - sum(filter(None, meters.phase_amps)) * supply.volts / 1000
        if supply.fuse_amps is not None:
            for phase, amps in enumerate(meters.phase_amps, 1):
                if amps is not None:
                    # More load only lessens an export.
                    spare_amps = supply.fuse_amps - (0.0 if self._exports(amps, meters, supply.fuse_amps) else amps)
                    circuit = phase if supply.phases > 1 else TOTAL
                    room[circuit] = min(spare_amps * supply.volts / 1000, room.get(circuit, math.inf))
        return room

    def _exports(self, amps: float, meters: Meters, fuse_amps: float) -> bool:
        """Most meters give a current without its direction. It flows out if the others can't explain the total."""
        others_amps = sum(fuse_amps if one is None else one for one in meters.phase_amps) - amps
        least_kw = (LEAST_POWER_FACTOR * amps - others_amps) * self._supply.volts / 1000
        return meters.grid_kw is not None and meters.grid_kw < min(least_kw, 0.0)

    @staticmethod
    def _sees_all(room: dict[int, float], readings: Readings) -> bool:
        return bool(room) and None not in readings.meters.phase_amps

    def _shed_for(self, room: dict[int, float], claims: Sequence[Claim], read_at: datetime, now: datetime) -> None:
        state = self.state
        excess = {circuit: -kw for circuit, kw in room.items()}

        def relieve(claim: Claim) -> None:
            for circuit in excess:
                excess[circuit] -= claim.drawing_kw * claim.share(circuit, if_unknown=0.0)

        for claim in claims:
            at, as_shed = state.shed_at.get(claim.id), self._relief.get(claim.id)
            if at and as_shed and read_at < at + METER_LAG and (claim.drawing_kw == 0 or now - at < OBEY_WITHIN):
                relieve(as_shed)
        first_of_this_overload = not self.is_alert(now)
        # A load's own meter can lag or freeze, so one that is on and seems to draw nothing goes too, but last.
        for claim in self._sheddable(claims) + self._seem_idle(claims):
            if any(kw > 0 and claim.share(circuit, if_unknown=1.0) for circuit, kw in excess.items()):
                self._shed(claim, now)
                relieve(claim)
                if first_of_this_overload:
                    recent = self._remembers_overload(now)
                    state.overloads, first_of_this_overload = state.overloads + 1 if recent else 1, False
                state.overloaded_at = now

    def _shed_blind(self, claims: Sequence[Claim], now: datetime) -> None:
        for claim in self._sheddable(claims):
            if self._taken_kw(claim) > self._blind_spare_kw(claim, claims):
                self._shed(claim, now)

    def _sheddable(self, claims: Sequence[Claim]) -> list[Claim]:
        drawing = (claim for claim in claims if claim.drawing_kw > 0 and claim.id not in self.shed)
        return sorted(drawing, key=lambda claim: claim.urgency)

    def _seem_idle(self, claims: Sequence[Claim]) -> list[Claim]:
        return [one for one in claims if one.is_on and not (one.drawing_kw or one.is_programme or one.id in self.shed)]

    def _shed(self, claim: Claim, now: datetime) -> None:
        self.state.shed_at[claim.id], self._relief[claim.id] = now, claim
        self._room_since.pop(claim.id, None)

    def _remembers_overload(self, now: datetime) -> bool:
        return self.state.overloaded_at is not None and now - self.state.overloaded_at < OVERLOAD_REMEMBERED

    def _taken_kw(self, claim: Claim) -> float:
        return self.granted_kw.get(claim.id, claim.power_kw)

    def _blind_spare_kw(self, claim: Claim, claims: Sequence[Claim]) -> float:
        """With no reading, our loads get a share of the limit. One alone may always run, or the house would go cold."""
        others_kw = sum(
            self._taken_kw(other)
            for other in claims
            if other is not claim and (other.is_on or other.drawing_kw > 0) and other.id not in self.shed
        )
        return self._part_of_limit_kw(SHARE_WHEN_SILENT) - others_kw if others_kw else math.inf

    def _most_kw(self, claim: Claim, room: dict[int, float], claims: Sequence[Claim], margin_kw: float) -> float:
        """The highest power at which a load fits."""
        most_kw = math.inf if self._silent_since is None else self._blind_spare_kw(claim, claims)
        ramping = [other for _, other in self._starts if other.id != claim.id or claim.is_on]
        counted = {claim.id, *(other.id for other in ramping)}
        overdue = (other for other in claims if other.is_overdue and other.id not in counted)
        ramping += [replace(other, power_kw=self._taken_kw(other)) for other in overdue]
        for circuit, kw in room.items():
            if share := claim.share(circuit, if_unknown=1.0):
                to_come_kw = sum(
                    self._still_to_come_kw(other, claims) * other.share(circuit, if_unknown=1.0) for other in ramping
                )
                to_come_kw += claim.supplying_kw / (1 if circuit == TOTAL else self._supply.phases)
                most_kw = min(most_kw, claim.drawing_kw + (kw - to_come_kw) / share - margin_kw)
        return most_kw

    def _fits(self, claim: Claim, room: dict[int, float], claims: Sequence[Claim], now: datetime) -> bool:
        """The margin for coming back lapses, or a load that only just fits would stay off for good."""
        shed_at = self.state.shed_at.get(claim.id)
        margin_kw = self._part_of_limit_kw(RESTORE_MARGIN) if shed_at and now - shed_at < OVERLOAD_REMEMBERED else 0.0
        return self._most_kw(claim, room, claims, margin_kw) >= (claim.least_kw or claim.power_kw)

    def _offer_kw(self, claim: Claim, room: dict[int, float], claims: Sequence[Claim]) -> float:
        """What a load with a power range can have. It leaves a margin, so that the next lamp is no overload."""
        most_kw = self._most_kw(claim, room, claims, self._part_of_limit_kw(RESTORE_MARGIN))
        if self._silent_since is not None:
            most_kw = min(most_kw, self._part_of_limit_kw(SHARE_WHEN_SILENT))
        return max(min(most_kw, claim.power_kw), claim.least_kw or 0.0)

    def _admit(self, room: dict[int, float], claims: Sequence[Claim], now: datetime) -> set[str]:
        waiting, no_room_since = set(), {}
        for claim in sorted(claims, key=lambda claim: -claim.urgency):
            was_shed = claim.id in self.shed
            if claim.resting:
                continue
            if not claim.wants_on:
                self._room_since.pop(claim.id, None)
                if was_shed and now - self.state.shed_at[claim.id] >= CALM_BEFORE_RESTORE:
                    del self.state.shed_at[claim.id]
            elif claim.is_on and not was_shed:
                self._let_rise(claim, room, claims, now)
            elif not self._fits(claim, room, claims, now):
                waiting.add(claim.id)
                self._room_since.pop(claim.id, None)
                no_room_since[claim.id] = self._no_room_since.get(claim.id, now)
                if now - no_room_since[claim.id] >= WAIT_BEFORE_MAKING_WAY:
                    self._make_way_for(claim, room, claims, now)
            elif (was_shed and not self._has_been_calm(claim, now)) or self._follows_a_start(claim, now):
                waiting.add(claim.id)
            else:
                self._start(claim, room, claims, now)
        self._no_room_since = no_room_since
        return waiting

    def _has_been_calm(self, claim: Claim, now: datetime) -> bool:
        """Each overload in a row doubles the wait, so that a cycling oven can't make a load flap."""
        calm = min(CALM_BEFORE_RESTORE * (1 << min(max(self.state.overloads - 1, 0), 8)), LONGEST_CALM)
        return now - self._room_since.setdefault(claim.id, now) >= calm

    def _follows_a_start(self, claim: Claim, now: datetime) -> bool:
        return any(now - at < STAGGER for at, other in self._starts if other.id != claim.id)

    def _start(self, claim: Claim, room: dict[int, float], claims: Sequence[Claim], now: datetime) -> None:
        was_shed = self.state.shed_at.pop(claim.id, None) is not None
        if claim.least_kw is not None:
            self.granted_kw[claim.id] = claim.least_kw if was_shed else self._offer_kw(claim, room, claims)
        self._room_since.pop(claim.id, None)
        self._were_off.discard(claim.id)
        self._starts.append((now, replace(claim, power_kw=self._taken_kw(claim))))

    def _let_rise(self, claim: Claim, room: dict[int, float], claims: Sequence[Claim], now: datetime) -> None:
        """More power for a running load needs room and its turn, as a start does."""
        if (taken_kw := self._taken_kw(claim)) >= claim.power_kw or self._follows_a_start(claim, now):
            return
        offer_kw = self._offer_kw(claim, room, claims)
        if offer_kw < min(claim.power_kw, taken_kw + self._part_of_limit_kw(RISE_SHARE)):
            self._room_since.pop(claim.id, None)
        elif not self._remembers_overload(now) or self._has_been_calm(claim, now):
            self.granted_kw[claim.id] = offer_kw
            self._room_since.pop(claim.id, None)
            self._starts.append((now, replace(claim, power_kw=offer_kw - taken_kw)))

    def _make_way_for(self, claim: Claim, room: dict[int, float], claims: Sequence[Claim], now: datetime) -> None:
        """Stop loads that can wait, if that lets in one that can't. It is tried seldom, since powers may be guesses."""
        tried_at = self._made_way_at.get(claim.id)
        is_pressing = claim.is_pressing and claim.urgency >= PRESSING_URGENCY
        if not is_pressing or (tried_at and now - tried_at < OVERLOAD_REMEMBERED):
            return
        giving_way: list[Claim] = []
        # With no reading, what is on takes up its share whether it draws or not.
        for other in self._sheddable(claims) + (self._seem_idle(claims) if self._silent_since else []):
            in_the_way = not (other.phases and claim.phases) or set(other.phases) & set(claim.phases)
            if not (in_the_way and other.can_stop and other.urgency < PRESSING_URGENCY):
                continue
            giving_way.append(other)
            room = {key: kw + other.drawing_kw * other.share(key, if_unknown=1.0) for key, kw in room.items()}
            if self._fits(claim, room, [one for one in claims if one not in giving_way], now):
                self._made_way_at[claim.id] = now
                for one in giving_way:
                    self._shed(one, now)
                return

    @staticmethod
    def _still_to_come_kw(started: Claim, claims: Sequence[Claim]) -> float:
        """A load that has just started may not be in the meter's reading yet, so its power stays reserved."""
        return started.power_kw if any(claim.id == started.id and claim.is_on for claim in claims) else 0.0

"""The breaker guard: keeps our loads within the main fuse, from the live meter and with no plan."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from .readings import Readings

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
TOTAL = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class Supply:
    """The home's connection."""

    limit_kw: float | None = None
    fuse_amps: float | None = None
    phases: int = 1
    volts: float = 230.0
    metered: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Claim:
    """One of our loads, as the guard sees it."""

    id: str
    power_kw: float
    drawing_kw: float
    """What shedding it would save. It is zero for a load that may not be cut."""
    is_on: bool
    wants_on: bool
    urgency: float
    phases: tuple[int, ...] = ()
    """Counted from 1, and empty when unknown."""
    resting: bool = False
    can_stop: bool = True
    """False in a programme or a minimum run, which nothing but the breaker may end."""
    is_pressing: bool = False
    """It runs for comfort, a deadline or a person, and not just because the time is good."""
    is_by_hand: bool = False

    def share(self, circuit: int, *, if_unknown: float) -> float:
        """The part of its power that passes through a phase, or through the `TOTAL`."""
        if circuit == TOTAL:
            return 1.0
        if not self.phases:
            return if_unknown
        return 1 / len(self.phases) if circuit in self.phases else 0.0


@dataclass(slots=True)
class GuardState:
    """What is stored of the guard."""

    shed_at: dict[str, datetime] = field(default_factory=dict)
    overloaded_at: datetime | None = None
    overloads: int = 0


class Guard:
    """Sheds on overload, and lets loads start one at a time when there is room."""

    def __init__(self, supply: Supply, state: GuardState) -> None:
        self._supply = supply
        self.state = state
        self._silent_since: datetime | None = None
        self._relief: dict[str, Claim] = {}
        self._starts: list[tuple[datetime, Claim]] = []
        self._room_since: dict[str, datetime] = {}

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
        known = {claim.id for claim in claims}
        self.state.shed_at = {load: at for load, at in self.state.shed_at.items() if load in known}
        if self._supply.limit_kw is None:
            self.state.shed_at.clear()
            return set()
        self._starts = [(at, claim) for at, claim in self._starts if now - at < RAMP_UP]
        room = self._measured_room(readings, now)
        silent = self._supply.metered and not self._sees_all(room, readings)
        self._silent_since = (self._silent_since or now) if silent else None
        if any(kw < 0 for kw in room.values()):
            self._shed_for(room, claims, readings.grid_reported_at or now, now)
        if self._silent_since is not None and now - self._silent_since >= DROPOUT:
            self._shed_blind(claims, now)
        return self._admit(room, claims, now)

    def _measured_room(self, readings: Readings, now: datetime) -> dict[int, float]:
        """The spare kW of each circuit that can be seen."""
        supply, meters = self._supply, readings.meters
        if readings.grid_reported_at is None or now - readings.grid_reported_at > METER_STALE:
            return {}
        room = {}
        if supply.limit_kw is not None and meters.grid_kw is not None:
            room[TOTAL] = supply.limit_kw - meters.grid_kw
        if supply.fuse_amps is not None:
            for phase, amps in enumerate(meters.phase_amps, 1):
                # Most meters give a current without its direction, and more load only lessens an export.
                if amps is not None and not (amps > supply.fuse_amps and (meters.grid_kw or 0.0) < 0):
                    room[phase if supply.phases > 1 else TOTAL] = (supply.fuse_amps - amps) * supply.volts / 1000
        return room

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
        for claim in self._sheddable(claims):
            if any(kw > 0 and claim.share(circuit, if_unknown=1.0) for circuit, kw in excess.items()):
                self._shed(claim, now)
                relieve(claim)
                if first_of_this_overload:
                    recent = state.overloaded_at is not None and now - state.overloaded_at < OVERLOAD_REMEMBERED
                    state.overloads, first_of_this_overload = state.overloads + 1 if recent else 1, False
                state.overloaded_at = now

    def _shed_blind(self, claims: Sequence[Claim], now: datetime) -> None:
        for claim in self._sheddable(claims):
            if not self._fits_blind(claim, claims):
                self._shed(claim, now)

    def _sheddable(self, claims: Sequence[Claim]) -> list[Claim]:
        drawing = (claim for claim in claims if claim.drawing_kw > 0 and claim.id not in self.shed)
        return sorted(drawing, key=lambda claim: claim.urgency)

    def _shed(self, claim: Claim, now: datetime) -> None:
        self.state.shed_at[claim.id], self._relief[claim.id] = now, claim
        self._room_since.pop(claim.id, None)

    def _fits_blind(self, claim: Claim, claims: Sequence[Claim]) -> bool:
        """With no reading, our loads get a share of the limit. One alone may always run, or the house would go cold."""
        others_kw = sum(
            other.power_kw
            for other in claims
            if other is not claim and (other.is_on or other.drawing_kw > 0) and other.id not in self.shed
        )
        return others_kw == 0 or others_kw + claim.power_kw <= SHARE_WHEN_SILENT * (self._supply.limit_kw or 0.0)

    def _admit(self, room: dict[int, float], claims: Sequence[Claim], now: datetime) -> set[str]:
        waiting = set()
        for claim in sorted(claims, key=lambda claim: -claim.urgency):
            was_shed = claim.id in self.shed
            if claim.resting:
                continue
            if not claim.wants_on:
                if was_shed and now - self.state.shed_at[claim.id] >= CALM_BEFORE_RESTORE:
                    del self.state.shed_at[claim.id]
            elif was_shed or not claim.is_on:
                if self._may_start(claim, room, claims, now):
                    self.state.shed_at.pop(claim.id, None)
                    self._starts.append((now, claim))
                else:
                    waiting.add(claim.id)
        return waiting

    def _may_start(self, claim: Claim, room: dict[int, float], claims: Sequence[Claim], now: datetime) -> bool:
        was_shed = claim.id in self.shed
        needs_kw = claim.power_kw - claim.drawing_kw
        needs_kw += RESTORE_MARGIN * (self._supply.limit_kw or 0.0) if was_shed else 0.0
        ramping = [other for _, other in self._starts if other.id != claim.id]
        fits = (self._silent_since is None or self._fits_blind(claim, claims)) and all(
            kw - sum(self._still_to_come_kw(other, claims) * other.share(circuit, if_unknown=1.0) for other in ramping)
            >= needs_kw * claim.share(circuit, if_unknown=1.0)
            for circuit, kw in room.items()
            if claim.share(circuit, if_unknown=1.0)
        )
        if not fits:
            self._room_since.pop(claim.id, None)
            return False
        if was_shed:
            # Each overload in a row doubles the wait, so that a cycling oven can't make a load flap.
            calm = min(CALM_BEFORE_RESTORE * (1 << min(max(self.state.overloads - 1, 0), 8)), LONGEST_CALM)
            if now - self._room_since.setdefault(claim.id, now) < calm:
                return False
        return all(now - at >= STAGGER for at, other in self._starts if other.id != claim.id)

    @staticmethod
    def _still_to_come_kw(started: Claim, claims: Sequence[Claim]) -> float:
        """A load that has just started may not be in the meter's reading yet, so its power stays reserved."""
        return started.power_kw if any(claim.id == started.id and claim.is_on for claim in claims) else 0.0

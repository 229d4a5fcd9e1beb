"""Loads that can't run together, such as a tank and a floor on one compressor."""

from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta

from ..types.claim import Claim
from ..types.clock import Timer

# Two loads that can't wait share their source in turns of this length.
TURN = timedelta(hours=1)


class Exclusion:
    """Stops one load before its rival starts. A running load gives way only to one that is more pressing."""

    _on_since: dict[str, Timer]
    _off_since: dict[str, Timer]
    _let_in_at: dict[str, Timer]

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self.pairs = sorted({(min(pair), max(pair)) for pair in pairs})
        self._on_since = {}
        self._off_since = {}
        self._let_in_at = {}
        self._held: set[str] = set()

    def decide(self, claims: Mapping[str, Claim], now: datetime) -> set[str]:
        """The loads that have to be off for now."""
        rivals = [claim for claim in claims.values() if any(claim.id in pair for pair in self.pairs)]
        self._on_since = {one.id: self._on_since.get(one.id, now) for one in rivals if one.is_on}
        self._off_since = {one.id: self._off_since.get(one.id, now) for one in rivals if not one.is_on}
        held: set[str] = set()
        allowed: list[Claim] = []
        for claim in sorted(rivals, key=lambda claim: self._rank(claim, now), reverse=True):
            wants_on = claim.wants_on or (claim.is_by_hand and self._runs_unasked(claim))
            if wants_on and any(self._clash(claim, other) for other in allowed):
                held.add(claim.id)
            elif wants_on:
                allowed.append(claim)
        self._end_unused_turns(allowed, now)
        for claim in allowed:
            busy = (other for other in rivals if other.is_on or other.drawing_kw > 0)
            if not claim.is_on and any(self._clash(claim, other) for other in busy):
                held.add(claim.id)
        for claim in rivals:
            if self._runs_unasked(claim) and any(self._clash(claim, other) for other in allowed):
                held.add(claim.id)
        # Between two loads that are both on, even a minimum run gives way. Only a programme never does.
        self._held = {key for key in held if not (claims[key].is_programme and claims[key].is_on)}
        return self._held

    def _end_unused_turns(self, allowed: Iterable[Claim], now: datetime) -> None:
        """Expire the turn of a load that the fuse blocks, so that its rival isn't starved."""
        let_in_at = {one.id: self._let_in_at.get(one.id, now) for one in allowed if not one.is_on}
        self._off_since |= {key: now for key, at in let_in_at.items() if now - at >= TURN}
        self._let_in_at = {key: at for key, at in let_in_at.items() if now - at < TURN}

    def _runs_unasked(self, claim: Claim) -> bool:
        """Count a thermostat that has been stopped too, since it would start again at once."""
        return claim.starts_by_itself and (claim.drawing_kw > 0 or claim.id in self._held)

    def _clash(self, one: Claim, other: Claim) -> bool:
        return (min(one.id, other.id), max(one.id, other.id)) in self.pairs

    def _rank(self, claim: Claim, now: datetime) -> tuple[int, bool, bool, bool, float]:
        """Who goes first: what can't be stopped, a person's wish, a need, whose turn it is, and the longest wait."""
        has_turn = claim.is_on and (not claim.is_pressing or now - self._on_since[claim.id] < TURN)
        waited = now - self._off_since.get(claim.id, now)
        firmness = claim.is_on * (claim.is_programme + (not claim.can_stop))
        return firmness, claim.is_by_hand, claim.is_pressing, has_turn, waited / TURN

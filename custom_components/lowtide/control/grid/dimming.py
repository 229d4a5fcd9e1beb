"""Keeps some loads together within what the grid operator allows while it dims them, as under §14a EnWG."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from ..types.claim import Claim
from ..types.clock import Timer

# Spare sun counts once it has lasted this long, so that passing clouds switch nothing on.
SUN_STEADY_FOR = timedelta(minutes=2)
# Meters and plans are rounded.
ROUNDING_KW = 0.01
# Drivers round a setting up by a tenth of a step, which is 0.07 kW for an ampere on three phases.
SETTING_SLACK_KW = 0.1
# Drivers spare a device small changes, of up to 15 % for a battery.
SURE_CHANGE_SHARE = 0.2


class DimmingGuard:
    """Shares the allowed power out. The loads' own powers are known, so it needs no grid meter."""

    _spare_kw: list[tuple[Timer, float]]

    def __init__(self) -> None:
        self._spare_kw = []
        self.granted_kw: dict[str, float] = {}
        """The most that each load with a power range may be set to."""

    def decide(
        self,
        claims: Sequence[Claim],
        drawn_kw: Mapping[str, float],
        limit_kw: float | None,
        grid_kw: float | None,
        now: datetime,
    ) -> set[str]:
        """Return the loads that have to be off. `drawn_kw` has the whole group, also those that nobody steers now."""
        self.granted_kw = {}
        if limit_kw is None:
            self._spare_kw.clear()
            return set()
        ours = {claim.id: claim for claim in claims if claim.id in drawn_kw}
        left_kw = limit_kw + self._steady_spare_kw(0.0 if grid_kw is None else sum(drawn_kw.values()) - grid_kw, now)
        left_kw -= sum(kw for key, kw in drawn_kw.items() if key not in ours)
        held = set()
        for claim in sorted(ours.values(), key=_precedence, reverse=True):
            # A device can take more than it was said to, and a thermostat can run unasked.
            whole_kw = max(claim.power_kw * (claim.wants_on or claim.starts_by_itself), drawn_kw[claim.id])
            if claim.is_programme and claim.is_on:
                left_kw -= whole_kw
            elif claim.least_kw is not None and claim.wants_on and claim.least_kw <= left_kw + ROUNDING_KW:
                self.granted_kw[claim.id] = max(_settable_kw(claim, left_kw), claim.least_kw)
                left_kw -= min(max(self.granted_kw[claim.id], claim.set_kw * claim.is_on), left_kw)
            elif whole_kw <= max(left_kw, 0.0) + ROUNDING_KW:
                left_kw -= whole_kw
            else:
                held.add(claim.id)
        return held

    def _steady_spare_kw(self, spare_kw: float, now: datetime) -> float:
        """Give the least that the home's own sun and battery have lately had left for the group."""
        kept = self._spare_kw
        while kept and kept[-1][1] >= spare_kw:
            kept.pop()
        kept.append((now, spare_kw))
        while now - kept[0][0] > SUN_STEADY_FOR:
            del kept[0]
        return max(kept[0][1], 0.0)


def _settable_kw(claim: Claim, left_kw: float) -> float:
    """Find what to ask of a load with a power range, so that its device ends up within `left_kw`."""
    kw = min(claim.power_kw, left_kw - SETTING_SLACK_KW)
    return (
        min(kw, claim.set_kw * (1 - SURE_CHANGE_SHARE)) if claim.is_on and claim.set_kw > left_kw + ROUNDING_KW else kw
    )


def _precedence(claim: Claim) -> tuple[bool, bool, bool, float]:
    """What runs goes before what is only a little more urgent, so that two loads don't take turns."""
    return claim.is_programme and claim.is_on, claim.is_pressing, claim.is_on, claim.urgency

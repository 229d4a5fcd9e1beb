"""Checks the grid meter: a zero that may be rest or death, and each phase against the total."""

import math
from datetime import datetime, timedelta

from ...forecast.outlook import Meters
from ..grid.fuse_guard import LEAST_POWER_FACTOR, METER_STALE
from ..grid.supply import Supply
from ..types.clock import Timer
from ..types.reports import MeterReports
from .solar import MISMATCH_KW
from .steady import Lasting, Steady

# All chosen, not fitted. An inverter that balances the grid leaves less than this.
ZERO_KW = 0.02
# A level in whole percent changes this seldom under a small load.
INVERTER_STALE = timedelta(minutes=20)
# Longer than the sensors of one meter lag each other.
MISMATCH_FOR = timedelta(minutes=2)
# Many meters round a current down to whole amperes, and mains voltage may be a tenth above its rating.
ROUNDING_AMPS, HIGHEST_VOLTS_SHARE = 1.0, 1.1
# Above this, a current that is given in fractions moves with the voltage.
RESTING_AMPS = 2.0


def _is_fresh(at: datetime | None, within: timedelta, now: datetime) -> bool:
    return at is not None and now - at <= within


class GridZero:
    """Tells a meter that rests at zero, because sun or battery cover the house, from one that is dead."""

    def __init__(self, discharge_kw: float | None) -> None:
        """`discharge_kw` is the most that the battery gives, and None in a home without one."""
        self._discharge_kw = discharge_kw
        self._uncovered = Lasting()

    def is_resting(self, meters: Meters, reports: MeterReports, steered_kw: float, now: datetime) -> bool:
        """Tell whether the inverter's sensors bear out a zero, which then needs no report of its own."""
        if meters.grid_kw is None or abs(meters.grid_kw) > ZERO_KW:
            return False
        battery_kw = meters.battery_kw
        if self._discharge_kw and battery_kw is None and meters.battery_percent:
            battery_kw = -self._discharge_kw
        elif self._discharge_kw and -(battery_kw or 0.0) >= self._discharge_kw - ZERO_KW:
            # At its limit, the battery hides how much more the house takes.
            return False
        supply_kw = (meters.solar_kw or 0.0) - (battery_kw or 0.0)
        is_covered = supply_kw > 0 and self._demand_kw(meters, reports, steered_kw) <= supply_kw + MISMATCH_KW
        return is_covered and _is_fresh(reports.inverter_at, INVERTER_STALE, now)

    def is_dead(self, meters: Meters, reports: MeterReports, metered_kw: float, now: datetime) -> bool:
        """Tell whether it keeps showing zero while other meters show a use that nothing covers."""
        solar_kw = 0.0 if meters.solar_kw is None and (reports.is_dark or not reports.has_solar) else meters.solar_kw
        battery_kw = 0.0 if meters.battery_kw is None and self._discharge_kw is None else meters.battery_kw
        is_uncovered = (
            meters.grid_kw == 0
            and solar_kw is not None
            and battery_kw is not None
            and self._demand_kw(meters, reports, metered_kw) > solar_kw - battery_kw + MISMATCH_KW
        )
        self._uncovered.update(now, holds=is_uncovered)
        return self._uncovered.has_lasted(METER_STALE, now)

    @staticmethod
    def _demand_kw(meters: Meters, reports: MeterReports, loads_kw: float) -> float:
        return meters.house_kw if reports.house_is_metered and meters.house_kw is not None else loads_kw


class Phases:
    """Finds the currents, or the total, that have frozen while the rest of the meter goes on."""

    _agreed_at: Timer | None = None

    def __init__(self, supply: Supply) -> None:
        self._supply = supply
        self._total = Steady()
        self._currents: list[Steady] = []
        self._mismatch = Lasting()
        self._frozen: set[Steady] = set()

    def check(
        self, meters: Meters, reports: MeterReports, now: datetime, *, generates: bool
    ) -> tuple[float | None, tuple[float | None, ...]]:
        """Return the grid power and the currents, less those that are frozen. A doubt lasts until they move."""
        amps = meters.phase_amps
        self._currents += [Steady() for _ in amps[len(self._currents) :]]
        for steady, value in zip((self._total, *self._currents), (meters.grid_kw, *amps), strict=False):
            if steady.has_moved(value, now):
                self._frozen.discard(steady)
        self._mismatch.update(now, holds=self._disagree(meters, generates=generates))
        if self._mismatch.since is None or self._agreed_at is None:
            self._agreed_at = now
        if self._mismatch.has_lasted(MISMATCH_FOR, now) and not self._frozen:
            self._frozen = self._suspects(reports, self._agreed_at)
        silent = self._frozen | self._silent(reports, now)
        checked = tuple(None if one in silent else value for one, value in zip(self._currents, amps, strict=False))
        return None if self._total in silent else meters.grid_kw, checked

    def _disagree(self, meters: Meters, *, generates: bool) -> bool:
        known, supply = [amps for amps in meters.phase_amps if amps is not None], self._supply
        if meters.grid_kw is None or len(known) != supply.phases:
            return False
        most_kw = (sum(known) + ROUNDING_AMPS * len(known)) * HIGHEST_VOLTS_SHARE * supply.volts / 1000
        # One phase's export can cancel another's import.
        least_kw = 0.0 if generates else LEAST_POWER_FACTOR * sum(known) * supply.volts / 1000
        return not least_kw - MISMATCH_KW <= abs(meters.grid_kw) <= most_kw + MISMATCH_KW

    def _suspects(self, reports: MeterReports, agreed_at: datetime) -> set[Steady]:
        """Blame what has not moved since the readings last agreed, and of that what has not even reported."""
        reported = dict(zip((self._total, *self._currents), (reports.grid_at, *reports.phases_at), strict=False))
        still = {one for one in (self._total, *self._currents) if one.since and one.since <= agreed_at}
        if len(still) > len(self._currents):
            return set()
        return {one for one in still if (at := reported.get(one)) and at <= agreed_at} or still

    def _silent(self, reports: MeterReports, now: datetime) -> set[Steady]:
        """Find the currents that have stopped reporting. A small or coarse one may rest, if only changes are sent."""
        silent = set()
        for current, at in zip(self._currents, reports.phases_at, strict=False):
            amps = current.value or 0.0
            may_rest = amps == 0 or not (reports.phases_repeat or (amps > RESTING_AMPS and amps != math.floor(amps)))
            if not may_rest and not _is_fresh(at, METER_STALE, now):
                silent.add(current)
        return silent

"""Checks the solar reading: whether it has frozen, and whether the inverter holds the panels back."""

from datetime import datetime, timedelta

from ...forecast.outlook import Meters
from ..types.clock import Timer
from ..types.reports import MeterReports
from .steady import Lasting, Steady

# All chosen, not fitted. Meters that are read at different moments differ by less than this, but for moments.
MISMATCH_KW = 0.5
LEAST_SUN_KW = 0.1
# Longer than the slowest cloud's poll.
FROZEN_AFTER = timedelta(minutes=20)
CONTRADICTED_FOR = timedelta(minutes=5)
# Only an inverter at its limit is this steady, and then the grid or the forecast shows that sun too.
UNCONFIRMED_FOR = timedelta(hours=3)
FAULT_AFTER = timedelta(hours=1)
# An inverter that limits its export holds it this closely, once it has followed a change of load.
PINNED_KW, FOLLOWS_WITHIN = 0.1, timedelta(minutes=1)
PINNED_FOR = timedelta(minutes=10)
AT_LIMIT_KW = 0.2
REFUTED_FOR = timedelta(hours=1)


class FrozenSolar:
    """Doubts a reading that stands still while the other meters, the forecast or the night speak against it."""

    def __init__(self) -> None:
        self._steady = Steady()
        self._base_kw: float | None = None
        self._unlikely, self._impossible = Lasting(), Lasting()
        self._is_frozen = False

    @property
    def frozen_since(self) -> datetime | None:
        """When a reading that is now doubted last changed."""
        return self._steady.since if self._is_frozen else None

    def doubts(self, solar_kw: float | None) -> bool:
        """Tell whether a reading is the frozen one."""
        return self._is_frozen and solar_kw == self._steady.value

    def is_faulty(self, now: datetime) -> bool:
        """Tell whether it is surely wrong, and has been for long enough to tell the user."""
        return self._is_frozen and self._impossible.has_lasted(FAULT_AFTER, now)

    def observe(
        self, meters: Meters, reports: MeterReports, steered_kw: float, forecast_kw: float | None, now: datetime
    ) -> None:
        """Take in the meters. A doubt lasts until the reading moves."""
        solar_kw = meters.solar_kw
        if self._steady.has_moved(solar_kw, now):
            self._is_frozen, self._base_kw, self._unlikely.since, self._impossible.since = False, None, None, None
        if solar_kw is None:
            return
        is_night = reports.is_dark or forecast_kw == 0
        is_unlikely = solar_kw >= LEAST_SUN_KW and is_night
        is_impossible = solar_kw >= MISMATCH_KW and is_night
        is_confirmed = solar_kw < LEAST_SUN_KW or (forecast_kw or 0.0) >= solar_kw / 2
        if meters.grid_kw is not None:
            used_kw = meters.grid_kw + solar_kw - (meters.battery_kw or 0.0)
            is_confirmed |= used_kw <= solar_kw + PINNED_KW
            if reports.house_is_metered and meters.house_kw is not None:
                is_confirmed = abs(used_kw - meters.house_kw) <= MISMATCH_KW
                is_impossible, is_unlikely = not is_confirmed, is_unlikely and solar_kw <= MISMATCH_KW
            else:
                self._base_kw = used_kw - steered_kw if self._base_kw is None else self._base_kw
                is_impossible |= used_kw < -MISMATCH_KW
                # Sun that has gone unnoticed looks like a rise in the house's use.
                is_unlikely |= solar_kw >= MISMATCH_KW and used_kw - steered_kw - self._base_kw >= solar_kw / 2
        else:
            is_unlikely |= forecast_kw is not None and solar_kw >= MISMATCH_KW and forecast_kw < solar_kw / 4
        self._impossible.update(now, holds=is_impossible)
        self._unlikely.update(now, holds=is_unlikely or is_impossible)
        is_contradicted = self._unlikely.has_lasted(CONTRADICTED_FOR, now)
        self._is_frozen |= is_contradicted and self._steady.has_lasted(FROZEN_AFTER, now)
        self._is_frozen |= not is_confirmed and self._steady.has_lasted(UNCONFIRMED_FOR, now)


def is_at_export_limit(grid_kw: float | None, limit_kw: float | None) -> bool:
    """Tell whether the export limit that the user has stated is reached."""
    if limit_kw is None or grid_kw is None:
        return limit_kw == 0
    return abs(grid_kw + limit_kw) <= AT_LIMIT_KW


class SelfCurtailment:
    """Notices an inverter that limits its export unasked: production then follows the house, not the sun."""

    since: Timer | None = None
    """Since when the panels seem to be held back."""
    _refuted_at: Timer | None = None

    def __init__(self) -> None:
        self._spare = Steady(PINNED_KW)
        self._solar_then_kw = self._solar_last_kw = 0.0
        self._has_followed = False
        self._strays = Lasting()

    def observe(self, meters: Meters, forecast_kw: float | None, now: datetime, *, has_battery: bool) -> None:
        """Take in the meters."""
        spare_kw, solar_kw = self._spare_kw(meters, has_battery=has_battery), meters.solar_kw or 0.0
        pinned_kw = self._spare.value
        is_off = spare_kw is None or pinned_kw is None or abs(spare_kw - pinned_kw) > PINNED_KW
        self._strays.update(now, holds=is_off)
        if is_off and pinned_kw is not None and not self._strays.has_lasted(FOLLOWS_WITHIN, now):
            return
        if self._spare.has_moved(spare_kw, now):
            if self.since and abs(solar_kw - self._solar_last_kw) <= AT_LIMIT_KW:
                # The house took more and the panels gave no more, so a load had been following the sun.
                self._refuted_at = now
            self._solar_then_kw, self._has_followed = solar_kw, False
        self._solar_last_kw = solar_kw
        self._has_followed |= abs(solar_kw - self._solar_then_kw) > 2 * PINNED_KW
        is_limit = spare_kw is not None and (abs(spare_kw) <= PINNED_KW or self._has_followed)
        is_short = forecast_kw is not None and forecast_kw - solar_kw >= MISMATCH_KW
        is_refuted = self._refuted_at is not None and now - self._refuted_at < REFUTED_FOR
        is_held_back = is_limit and is_short and not is_refuted and self._spare.has_lasted(PINNED_FOR, now)
        self.since = self._spare.since if is_held_back else None

    @staticmethod
    def _spare_kw(meters: Meters, *, has_battery: bool) -> float | None:
        """Return what the panels give beyond the house's use, or None unless they cover that."""
        battery_kw = meters.battery_kw
        if battery_kw is None and (not has_battery or (meters.battery_percent or 0.0) >= 99):
            battery_kw = 0.0
        if meters.grid_kw is None or battery_kw is None or (meters.solar_kw or 0.0) < LEAST_SUN_KW:
            return None
        return battery_kw - meters.grid_kw if meters.grid_kw <= PINNED_KW and battery_kw >= -PINNED_KW else None

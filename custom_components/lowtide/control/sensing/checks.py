"""All checks of one home's readings."""

from dataclasses import replace
from datetime import datetime

from ...forecast.outlook import Meters
from ..grid.fuse_guard import METER_STALE
from ..home_spec import HomeSpec
from ..types.readings import LoadReadings, Readings
from ..types.reasons import Fault, FaultKind
from ..types.reports import MeterReports
from .battery_level import BatteryLevel
from .grid_meter import GridZero, Phases
from .solar import FrozenSolar, SelfCurtailment, is_at_export_limit

# A reading beyond all that a load or a home's connection could carry is a meter's glitch.
GLITCH_FACTOR, LEAST_GLITCH_KW, USUAL_LIMIT_KW = 3, 12.0, 20.0


class ReadingChecks:
    """Takes out the readings that can't be so, or that the others speak against."""

    def __init__(self, spec: HomeSpec) -> None:
        battery = spec.battery
        self._spec = spec
        self.glitch_kw = GLITCH_FACTOR * max(spec.supply.limit_kw or 0.0, USUAL_LIMIT_KW)
        """The most that any of the home's meters could show."""
        self._level = BatteryLevel(battery) if battery else None
        self._zero = GridZero(battery.discharge_kw if battery else None)
        self._phases = Phases(spec.supply)
        self._frozen = FrozenSolar()
        self._curtailment = SelfCurtailment()
        self._is_at_limit = False

    @property
    def is_throttled(self) -> bool:
        """Whether the inverter holds the panels back, so that they show less than the sun could give."""
        return self._is_at_limit or self._curtailment.since is not None

    @property
    def solar_doubted_since(self) -> datetime | None:
        """From when the solar reading, which is doubted now, has said nothing of the sun."""
        return self._frozen.frozen_since or self._curtailment.since

    def faults(self, now: datetime) -> list[Fault]:
        """List what a person should put right. The fuse guard reports a silent grid meter itself."""
        return [Fault(FaultKind.SOLAR_FROZEN)] if self._frozen.is_faulty(now) else []

    def check(self, readings: Readings, now: datetime, *, steered_kw: float, forecast_kw: float | None) -> Readings:
        """Return the readings to go by, given what our loads draw and what sun is forecast for now."""
        loads = {key: self._checked_load(key, sensors) for key, sensors in readings.loads.items()}
        meters, reports = self._without_glitches(readings.meters), readings.reports
        if self._level:
            meters = replace(meters, battery_percent=self._level.check(meters.battery_percent, now))
        reported_at = readings.grid_reported_at
        is_resting = self._zero.is_resting(self._without_frozen_sun(meters, reports), reports, steered_kw, now)
        if is_resting and reported_at and now - reported_at > METER_STALE:
            reported_at = now
        metered_kw = sum(sensors.power_kw or 0.0 for sensors in loads.values())
        meters = self._checked_grid(meters, reports, metered_kw, now, is_resting=is_resting)
        self._frozen.observe(meters, reports, steered_kw, forecast_kw, now)
        meters = self._without_frozen_sun(meters, reports)
        self._curtailment.observe(meters, forecast_kw, now, has_battery=self._spec.battery is not None)
        self._is_at_limit = is_at_export_limit(meters.grid_kw, self._spec.export_limit_kw)
        return replace(readings, meters=meters, grid_reported_at=reported_at, loads=loads)

    def _checked_load(self, key: str, sensors: LoadReadings) -> LoadReadings:
        most_kw = max(GLITCH_FACTOR * self._spec.loads[key].config.highest_kw, LEAST_GLITCH_KW)
        return replace(sensors, power_kw=None) if abs(sensors.power_kw or 0.0) > most_kw else sensors

    def _without_glitches(self, meters: Meters) -> Meters:
        powers_kw = (meters.grid_kw, meters.solar_kw, meters.house_kw, meters.battery_kw)
        if all(abs(kw or 0.0) <= self.glitch_kw for kw in powers_kw):
            return meters
        # One may have been worked out from another.
        return replace(meters, grid_kw=None, solar_kw=None, house_kw=None, battery_kw=None)

    def _checked_grid(
        self, meters: Meters, reports: MeterReports, metered_kw: float, now: datetime, *, is_resting: bool
    ) -> Meters:
        generates = reports.has_solar or self._spec.battery is not None
        grid_kw, phase_amps = self._phases.check(meters, reports, now, generates=generates)
        is_stale = reports.grid_at is not None and now - reports.grid_at > METER_STALE and not is_resting
        if self._zero.is_dead(meters, reports, metered_kw, now) or is_stale:
            grid_kw = None
        if (grid_kw, phase_amps) == (meters.grid_kw, meters.phase_amps):
            return meters
        house_kw = meters.house_kw if grid_kw is not None or reports.house_is_metered else None
        return replace(meters, grid_kw=grid_kw, phase_amps=phase_amps, house_kw=house_kw)

    def _without_frozen_sun(self, meters: Meters, reports: MeterReports) -> Meters:
        if not self._frozen.doubts(meters.solar_kw):
            return meters
        return replace(meters, solar_kw=None, house_kw=meters.house_kw if reports.house_is_metered else None)

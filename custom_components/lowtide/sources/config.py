"""A home's settings, read from its config entry."""

import math
from dataclasses import dataclass
from typing import Final, Self

from homeassistant.core import valid_entity_id
from homeassistant.util import dt as dt_util

from ..forecast.peak_tariff import PeakTariff
from .connection import DimmingConfig, LimitConfig, OwnMeterConfig, peak_tariff
from .contract import Change, Contract, EventConfig, as_of
from .parts import Part, ids, number
from .values import to_number

DEFAULT_VOLTS: Final = 230.0
DEFAULT_MIN_PERCENT: Final = 10.0
DEFAULT_EFFICIENCY_PERCENT: Final = 90.0
# Home batteries commonly fill in about two hours.
_DEFAULT_KW_PER_KWH = 0.5


@dataclass(frozen=True, slots=True)
class SolarConfig:
    """Forecasts that are summed, and the production meters whose history stands in for them."""

    provider_ids: tuple[str, ...]
    entity_ids: tuple[str, ...]
    unit: str | None
    production_ids: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class MeterConfig:
    """Sensors, summed within each role. The signs turn readings into import and charging."""

    grid_ids: tuple[str, ...]
    grid_sign: int
    grid_export_ids: tuple[str, ...]
    solar_ids: tuple[str, ...]
    battery_ids: tuple[str, ...]
    battery_sign: int
    house_ids: tuple[str, ...]
    phase_ids: tuple[str, ...]
    energy_in_ids: tuple[str, ...]
    energy_out_ids: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class BatteryConfig:
    """A home battery, or several that act as one."""

    level_ids: tuple[str, ...]
    weights: tuple[float, ...]
    """What each level counts for: its battery's capacity, where that is known."""
    capacity_kwh: float
    charge_kw: float
    discharge_kw: float
    min_percent: float
    round_trip_efficiency: float
    wear_per_kwh: float
    inverter_kw: float


@dataclass(frozen=True, slots=True)
class HomeConfig:
    """Everything that the home's forms set."""

    contract: Contract
    change: Change | None
    holidays_id: str | None
    events: tuple[EventConfig, ...]
    own_meter: OwnMeterConfig | None
    limits: LimitConfig | None
    dimming: DimmingConfig | None
    solar: SolarConfig
    meters: MeterConfig
    battery: BatteryConfig | None
    weather_id: str | None
    outdoor_id: str | None
    import_limit_kw: float | None
    """The lower of the stated limit and what the fuse carries."""
    fuse_amps: float | None
    phases: int
    volts: float
    peak_tariff: PeakTariff | None
    export_limit_kw: float | None
    curtails: bool
    """Whether export is to stop while it costs money."""
    curtail_id: str | None

    @classmethod
    def from_data(cls, data: Part) -> Self:
        """Read a config entry's data."""
        data = as_of(data, dt_util.now().date())
        solar, weather, fuse = (data.get(name, {}) for name in ("solar", "weather", "fuse"))
        curtailment = data.get("curtailment", {})
        amps, phases = to_number(fuse.get("fuse_amps")), int(fuse.get("phases", 1))
        volts = number(fuse, "volts", DEFAULT_VOLTS)
        limits_kw = (to_number(fuse.get("import_limit_kw")), amps and amps * phases * volts / 1000)
        return cls(
            contract=Contract.from_data(data),
            change=Change.from_data(data),
            holidays_id=data.get("holidays", {}).get("entity"),
            events=tuple(map(EventConfig.from_row, data.get("events", {}).get("events", ()))),
            own_meter=OwnMeterConfig.from_part(data.get("own_meter", {})),
            limits=LimitConfig.from_part(data.get("limits", {})),
            dimming=DimmingConfig.from_part(data.get("dimming", {})),
            solar=solar_config(solar),
            meters=_meters(data.get("meters", {}), fuse),
            battery=_battery(data.get("battery", {})),
            weather_id=weather.get("weather_entity"),
            outdoor_id=weather.get("outdoor_temperature"),
            import_limit_kw=min((limit for limit in limits_kw if limit), default=None),
            fuse_amps=amps,
            phases=phases,
            volts=volts,
            peak_tariff=peak_tariff(data.get("peak", {})),
            export_limit_kw=to_number(curtailment.get("export_limit_kw")),
            curtails=curtailment.get("curtail", False),
            curtail_id=curtailment.get("device"),
        )

    @property
    def learns_solar(self) -> bool:
        """Whether production is measured, so that its forecast can be checked."""
        return bool(self.meters.solar_ids or self.solar.production_ids)

    @property
    def grid_entities(self) -> frozenset[str]:
        """The sensors of grid power and of the phases' currents."""
        return frozenset((*self.meters.grid_ids, *self.meters.grid_export_ids, *self.meters.phase_ids))

    @property
    def meter_entities(self) -> frozenset[str]:
        """The entities that give live readings."""
        meters = self.meters
        levels = self.battery.level_ids if self.battery else ()
        outdoor = filter(None, (self.outdoor_id, self.weather_id))
        return self.grid_entities.union(meters.solar_ids, meters.battery_ids, meters.house_ids, levels, outdoor)

    @property
    def announcer_ids(self) -> frozenset[str]:
        """The entities that announce holidays, events and limits."""
        signals = (part.signal for part in (self.limits, self.dimming) if part)
        named = (self.holidays_id, *(one.entity_id for one in (*self.events, *signals) if one))
        return frozenset(filter(None, named))

    @property
    def entity_ids(self) -> frozenset[str]:
        """Every entity that the settings name."""
        statistics = (*self.solar.production_ids, *self.meters.energy_in_ids, *self.meters.energy_out_ids)
        return self.meter_entities.union(
            self.contract.entity_ids,
            self.change.contract.entity_ids if self.change else (),
            self.announcer_ids,
            self.solar.entity_ids,
            filter(None, [self.curtail_id]),
            filter(valid_entity_id, statistics),
        )


def solar_config(part: Part) -> SolarConfig:
    """The sources that the solar form names."""
    return SolarConfig(ids(part, "providers"), ids(part, "entities"), part.get("unit"), ids(part, "production"))


def _meters(part: Part, fuse: Part) -> MeterConfig:
    return MeterConfig(
        grid_ids=ids(part, "grid_power"),
        grid_sign=-1 if part.get("grid_sign") == "export" else 1,
        grid_export_ids=ids(part, "grid_export_power"),
        solar_ids=ids(part, "solar_power"),
        battery_ids=ids(part, "battery_power"),
        battery_sign=1 if part.get("battery_sign") == "charging" else -1,
        house_ids=ids(part, "house_power"),
        phase_ids=ids(fuse, "phase_currents"),
        energy_in_ids=ids(part.get("history", {}), "energy_in"),
        energy_out_ids=ids(part.get("history", {}), "energy_out"),
    )


def _battery(part: Part) -> BatteryConfig | None:
    if not (capacity_kwh := number(part, "capacity_kwh")) or not part.get("level"):
        return None
    charge_kw = number(part, "charge_kw", number(part, "discharge_kw", capacity_kwh * _DEFAULT_KW_PER_KWH))
    level_ids, sizes_kwh = ids(part, "level"), tuple(part.get("capacities_kwh", ()))
    return BatteryConfig(
        level_ids=level_ids,
        weights=sizes_kwh if len(sizes_kwh) == len(level_ids) else (1.0,) * len(level_ids),
        capacity_kwh=capacity_kwh,
        charge_kw=charge_kw,
        discharge_kw=number(part, "discharge_kw", charge_kw),
        min_percent=number(part, "min_percent", DEFAULT_MIN_PERCENT),
        round_trip_efficiency=number(part, "efficiency_percent", DEFAULT_EFFICIENCY_PERCENT) / 100,
        wear_per_kwh=number(part, "wear_per_kwh"),
        inverter_kw=number(part, "inverter_kw", math.inf),
    )

"""A home's settings, read from its config entry."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from enum import StrEnum
from typing import Any, Final, Self

from homeassistant.core import valid_entity_id

from ..forecast.peak_tariff import PeakTariff
from ..forecast.tariff import EVERY_MONTH, EVERY_WEEKDAY, WEEKDAYS, Bill, Period, Tariff
from .values import to_clock, to_number

MONTHS: Final = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
DEFAULT_VOLTS: Final = 230.0
DEFAULT_MIN_PERCENT: Final = 10.0
DEFAULT_EFFICIENCY_PERCENT: Final = 90.0
# Home batteries commonly fill in about two hours.
_DEFAULT_KW_PER_KWH = 0.5

type Part = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class PriceEntity:
    """An entity that has prices, or belongs to an integration that has them."""

    entity_id: str
    tomorrow_id: str | None = None
    unit: str | None = None
    """The user's answer, for an entity whose own unit is ambiguous."""
    for_export: bool = False


class ExportMode(StrEnum):
    """How exported energy is paid."""

    NONE = "none"
    ENTITY = "entity"
    SPOT = "spot"
    FIXED = "fixed"
    NET = "net"


@dataclass(frozen=True, slots=True)
class ExportConfig:
    """What exported energy earns."""

    mode: ExportMode
    source: PriceEntity | Tariff | None
    share: float
    fee: float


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
    """A home battery."""

    level_ids: tuple[str, ...]
    capacity_kwh: float
    charge_kw: float
    discharge_kw: float
    min_percent: float
    round_trip_efficiency: float
    wear_per_kwh: float


@dataclass(frozen=True, slots=True)
class HomeConfig:
    """Everything that the home's forms set."""

    price: PriceEntity | Tariff
    currency: str | None
    bill: Bill
    export: ExportConfig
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
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Read a config entry's data, which holds each form's input under the name of its part."""
        bill, solar, weather, fuse = (data.get(name, {}) for name in ("bill", "solar", "weather", "fuse"))
        curtailment = data.get("curtailment", {})
        amps, phases = to_number(fuse.get("fuse_amps")), int(fuse.get("phases", 1))
        volts = _number(fuse, "volts", DEFAULT_VOLTS)
        limits_kw = (to_number(fuse.get("import_limit_kw")), amps and amps * phases * volts / 1000)
        return cls(
            price=price_source(data["price"]),
            currency=data["price"].get("currency"),
            bill=Bill(_number(bill, "vat_percent") / 100, _number(bill, "surcharge"), tariff(bill, "grid_fee")),
            export=_export(data.get("export", {})),
            solar=solar_config(solar),
            meters=_meters(data.get("meters", {}), fuse),
            battery=_battery(data.get("battery", {})),
            weather_id=weather.get("weather_entity"),
            outdoor_id=weather.get("outdoor_temperature"),
            import_limit_kw=min((limit for limit in limits_kw if limit), default=None),
            fuse_amps=amps,
            phases=phases,
            volts=volts,
            peak_tariff=_peak_tariff(data.get("peak", {})),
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
    def entity_ids(self) -> frozenset[str]:
        """Every entity that the settings name."""
        prices = [source for source in (self.price, self.export.source) if isinstance(source, PriceEntity)]
        statistics = (*self.solar.production_ids, *self.meters.energy_in_ids, *self.meters.energy_out_ids)
        return self.meter_entities.union(
            (entity_id for source in prices for entity_id in (source.entity_id, source.tomorrow_id) if entity_id),
            self.solar.entity_ids,
            filter(None, [self.curtail_id]),
            filter(valid_entity_id, statistics),
        )


def price_source(part: Part, *, for_export: bool = False) -> PriceEntity | Tariff:
    """The source that a price form names."""
    if "entity" in part:
        return PriceEntity(part["entity"], part.get("tomorrow_entity"), part.get("unit"), for_export)
    return tariff(part)


def tariff(part: Part, price_key: str = "price") -> Tariff:
    """A form's price and its periods."""
    return Tariff(_number(part, price_key), tuple(map(_period, part.get("periods") or ())))


def solar_config(part: Part) -> SolarConfig:
    """The sources that the solar form names."""
    return SolarConfig(_ids(part, "providers"), _ids(part, "entities"), part.get("unit"), _ids(part, "production"))


def _period(row: Part) -> Period:
    return Period(
        _time(row["start"]),
        _time(row["end"]),
        _number(row, "price"),
        frozenset(map(WEEKDAYS.index, row.get("weekdays") or ())) or EVERY_WEEKDAY,
        frozenset(MONTHS.index(month) + 1 for month in row.get("months") or ()) or EVERY_MONTH,
    )


def _time(raw: object) -> time:
    if (clock := to_clock(raw)) is None:
        raise ValueError(f"{raw!r} is not a time of day")
    return (datetime.min + clock).time()  # noqa: DTZ901


def _export(part: Part) -> ExportConfig:
    mode = ExportMode(part.get("mode", ExportMode.NONE))
    source = price_source(part, for_export=True) if mode in (ExportMode.ENTITY, ExportMode.FIXED) else None
    return ExportConfig(mode, source, _number(part, "share_percent", 100) / 100, _number(part, "fee"))


def _meters(part: Part, fuse: Part) -> MeterConfig:
    return MeterConfig(
        grid_ids=_ids(part, "grid_power"),
        grid_sign=-1 if part.get("grid_sign") == "export" else 1,
        grid_export_ids=_ids(part, "grid_export_power"),
        solar_ids=_ids(part, "solar_power"),
        battery_ids=_ids(part, "battery_power"),
        battery_sign=1 if part.get("battery_sign") == "charging" else -1,
        house_ids=_ids(part, "house_power"),
        phase_ids=_ids(fuse, "phase_currents"),
        energy_in_ids=_ids(part.get("history", {}), "energy_in"),
        energy_out_ids=_ids(part.get("history", {}), "energy_out"),
    )


def _battery(part: Part) -> BatteryConfig | None:
    if not (capacity_kwh := _number(part, "capacity_kwh")) or not part.get("level"):
        return None
    charge_kw = _number(part, "charge_kw", _number(part, "discharge_kw", capacity_kwh * _DEFAULT_KW_PER_KWH))
    return BatteryConfig(
        level_ids=_ids(part, "level"),
        capacity_kwh=capacity_kwh,
        charge_kw=charge_kw,
        discharge_kw=_number(part, "discharge_kw", charge_kw),
        min_percent=_number(part, "min_percent", DEFAULT_MIN_PERCENT),
        round_trip_efficiency=_number(part, "efficiency_percent", DEFAULT_EFFICIENCY_PERCENT) / 100,
        wear_per_kwh=_number(part, "wear_per_kwh"),
    )


def _peak_tariff(part: Part) -> PeakTariff | None:
    if not (price_per_kw := _number(part, "price_per_kw")):
        return None
    return PeakTariff(
        price_per_kw=price_per_kw,
        window=timedelta(minutes=_number(part, "window_minutes", 60)),
        top_days=round(_number(part, "top_days", 1)),
        minimum_kw=_number(part, "minimum_kw"),
        billing_day=round(_number(part, "billing_day", 1)),
    )


def _number(part: Part, key: str, default: float = 0.0) -> float:
    number = to_number(part.get(key))
    return default if number is None else number


def _ids(part: Part, key: str) -> tuple[str, ...]:
    ids = part.get(key) or ()
    return (ids,) if isinstance(ids, str) else tuple(dict.fromkeys(ids))

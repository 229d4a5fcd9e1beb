"""The settings that say what a kWh costs and earns."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import Any, Final, Self

from ..forecast.day_types import DayPrices, plain_type
from ..forecast.tariff import Bill, Period, Support, Tariff
from .cross_check import Correction, MismatchKind
from .parts import Part, number, period, tariff, time_of_day

CONTRACT_PARTS: Final = ("price", "bill", "export", "day_types")
"""The parts of the settings that can change on a date."""


@dataclass(frozen=True, slots=True)
class PriceEntity:
    """An entity that has prices, or belongs to an integration that has them."""

    entity_id: str
    tomorrow_id: str | None = None
    unit: str | None = None
    """The user's answer, for an entity whose own unit is ambiguous."""
    for_export: bool = False
    correction: Correction | None = None
    """Set if the list and the state disagreed, and the user said that the state is right."""
    ignored: frozenset[MismatchKind] = frozenset()
    """The ways in which they may disagree, if the user said that the list is right."""

    @classmethod
    def from_part(cls, part: Part, *, for_export: bool = False) -> Self:
        """Read the entity that a price form names, and what the user answered about it."""
        return cls(
            part["entity"],
            part.get("tomorrow_entity"),
            part.get("unit"),
            for_export,
            Correction(**part["correction"]) if "correction" in part else None,
            frozenset(map(MismatchKind, part.get("ignored", ()))),
        )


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
class DayTypeConfig:
    """The entities that announce the type of each day, as Tempo's colours, and the prices of each type."""

    today_id: str
    tomorrow_id: str | None
    turns_at_midnight: bool
    """The entities move on to the next day at midnight, and not when the tariff's day begins."""
    prices: DayPrices

    @classmethod
    def from_part(cls, part: Part) -> Self | None:
        """Read the form."""
        if "entity" not in part:
            return None
        periods: dict[str, tuple[Period, ...]] = {}
        for row in part.get("periods", ()):
            kind = plain_type(row["state"])
            periods[kind] = (*periods.get(kind, ()), period(row, number(row, "price")))
        prices = DayPrices(time_of_day(part.get("day_start", "00:00")), periods)
        return cls(part["entity"], part.get("tomorrow_entity"), part.get("turns_at_midnight", False), prices)


@dataclass(frozen=True, slots=True)
class EventConfig:
    """An entity that announces events, and what a kWh costs during them."""

    entity_id: str
    price: float
    is_added: bool = False
    """The price comes on top of the usual one, and doesn't replace it."""

    @classmethod
    def from_row(cls, row: Part) -> Self:
        """Read a row of the form."""
        return cls(row["entity"], number(row, "price"), row.get("effect") == "added")


@dataclass(frozen=True, slots=True)
class Contract:
    """The prices that hold from one change of tariff to the next."""

    price: PriceEntity | Tariff
    currency: str | None
    bill: Bill
    export: ExportConfig
    day_types: DayTypeConfig | None

    @classmethod
    def from_data(cls, data: Part) -> Self:
        """Read the parts in `CONTRACT_PARTS`."""
        return cls(
            _price_source(data["price"]),
            data["price"].get("currency"),
            _bill(data.get("bill", {})),
            _export(data.get("export", {})),
            DayTypeConfig.from_part(data.get("day_types", {})),
        )

    @property
    def price_entities(self) -> list[PriceEntity]:
        """The sources that have to be read."""
        return [source for source in (self.price, self.export.source) if isinstance(source, PriceEntity)]

    @property
    def entity_ids(self) -> frozenset[str]:
        """Every entity that the contract names."""
        named = [entity_id for source in self.price_entities for entity_id in (source.entity_id, source.tomorrow_id)]
        named += [self.day_types.today_id, self.day_types.tomorrow_id] if self.day_types else []
        return frozenset(filter(None, named))


@dataclass(frozen=True, slots=True)
class Change:
    """Another contract, from the local midnight that begins `day`."""

    day: date
    contract: Contract

    @classmethod
    def from_data(cls, data: Part) -> Self | None:
        """Read the change that the settings hold."""
        if "change" not in data:
            return None
        return cls(date.fromisoformat(data["change"]["date"]), Contract.from_data(after_change(data)))


def after_change(data: Part) -> dict[str, Any]:
    """Give the settings as they are once their change has come. A change holds only the parts that differ."""
    change = data.get("change", {})
    kept = {name: part for name, part in data.items() if name not in ("change", *change.get("cleared", ()))}
    return kept | {name: change[name] for name in CONTRACT_PARTS if name in change}


def as_of(data: Part, today: date) -> dict[str, Any]:
    """Give the settings with a change that has come worked into them."""
    has_come = "change" in data and date.fromisoformat(data["change"]["date"]) <= today
    return after_change(data) if has_come else dict(data)


def _price_source(part: Part, *, for_export: bool = False) -> PriceEntity | Tariff:
    return PriceEntity.from_part(part, for_export=for_export) if "entity" in part else tariff(part)


def _bill(part: Part) -> Bill:
    support = part.get("support", {})
    return Bill(
        number(part, "vat_percent") / 100,
        number(part, "surcharge"),
        tariff(part, "grid_fee"),
        Support(number(support, "threshold"), number(support, "percent") / 100) if support else None,
    )


def _export(part: Part) -> ExportConfig:
    mode = ExportMode(part.get("mode", ExportMode.NONE))
    source = _price_source(part, for_export=True) if mode in (ExportMode.ENTITY, ExportMode.FIXED) else None
    return ExportConfig(mode, source, number(part, "share_percent", 100) / 100, number(part, "fee"))

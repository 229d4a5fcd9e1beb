"""Keeps a home's published prices on disk, for a restart during which their source is down."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, timedelta
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from ..const import DOMAIN, LOGGER
from ..forecast.timeline import Interval, Timeline, between
from .contract import PriceEntity
from .points import Point, to_timeline
from .price_feed import KnownPrices, PriceFeed
from .values import to_number

STORAGE_VERSION = 1
# A rolling forecast changes every five minutes, and many homes run on a memory card.
_SAVE_CHANGES_EVERY = timedelta(hours=1)
_NEW_DAY = timedelta(hours=3)
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, OSError)


class PriceStore(Store[dict[str, Any]]):
    """A cache: what can't be read from it is read from the source again, so damage is passed over."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        super().__init__(hass, STORAGE_VERSION, f"{DOMAIN}.{entry_id}.prices", atomic_writes=True)
        self._saved: dict[PriceEntity, KnownPrices] = {}
        self._saved_at: datetime | None = None
        self._is_restored = False
        self._day_types: Mapping[date, str] = {}

    async def async_restore(self, sources: Sequence[PriceEntity]) -> dict[date, str]:
        """Give each source's feed its stored prices, and return the stored types of the days. Only once."""
        if self._is_restored:
            return {}
        self._is_restored = True
        try:
            stored = await self.async_load() or {"sources": {}, "day_types": {}}
            for source in sources:
                if held := stored["sources"].get(_key(source)):
                    published, predicted = _timeline(held["published"]), _timeline(held["predicted"])
                    self._saved[source] = KnownPrices(source.for_export, published, predicted=predicted)
                    currency = held["currency"] and str(held["currency"])
                    PriceFeed.of(self.hass, source).restore(self._saved[source], currency)
            self._day_types = {date.fromisoformat(day): str(kind) for day, kind in stored["day_types"].items()}
        except (HomeAssistantError, NotImplementedError, *_DAMAGE) as error:
            LOGGER.debug("The stored prices can't be used: %r", error)
        return dict(self._day_types)

    async def async_keep(self, sources: Sequence[PriceEntity], day_types: Mapping[date, str], now: datetime) -> None:
        """Write a new day's prices at once, and other changes of the coming ones within the hour."""
        feeds = {source: PriceFeed.of(self.hass, source) for source in sources}
        is_due = self._saved_at is None or abs(now - self._saved_at) >= _SAVE_CHANGES_EVERY
        news = day_types != self._day_types
        for source, feed in feeds.items():
            coming, saved = _coming(feed.prices, now), _coming(self._saved.get(source), now)
            gained = max((part.end for part in coming), default=now) - max((part.end for part in saved), default=now)
            news = news or (coming != saved and (is_due or not saved or gained >= _NEW_DAY))
        if not news:
            return
        self._saved, self._saved_at = {source: feed.prices for source, feed in feeds.items()}, now
        self._day_types = day_types
        held = {
            _key(source): {
                "currency": feed.currency,
                "published": _rows(feed.prices.published),
                "predicted": _rows(feed.prices.predicted),
            }
            for source, feed in feeds.items()
        }
        await self.async_save({"sources": held, "day_types": {str(day): kind for day, kind in day_types.items()}})


def _key(source: PriceEntity) -> str:
    """Name all that the prices depend on, so that those of other settings are never taken."""
    correction = source.correction and (
        source.correction.factor,
        source.correction.shift_minutes,
        source.correction.fee,
    )
    return " ".join(map(str, (source.entity_id, source.tomorrow_id, source.unit, source.for_export, correction)))


def _coming(prices: KnownPrices | None, now: datetime) -> Timeline:
    return between((*prices.published, *prices.predicted), now, datetime.max.replace(tzinfo=UTC)) if prices else []


def _rows(timeline: Timeline) -> list[list[float]]:
    return [[part.start.timestamp(), part.end.timestamp(), part.value] for part in timeline]


def _timeline(rows: Sequence[Sequence[float]]) -> Sequence[Interval]:
    return to_timeline(
        Point(datetime.fromtimestamp(start, UTC), datetime.fromtimestamp(end, UTC), to_number(value))
        for start, end, value in rows
        if start < end
    )

"""What the overview shows: the next hours' prices, and a line for each part of the home."""

import re
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

import numpy as np
from homeassistant.const import UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
from numpy.typing import NDArray

from ...forecast.outlook import Outlook
from ...forecast.peak_tariff import PeakTariff
from ...forecast.slots import Slots
from ...forecast.tariff import Tariff
from ...sources import HomeConfig, HomeSources, SourceError
from ...sources.contract import CONTRACT_PARTS, Contract, ExportMode, PriceEntity

NOTHING = "–"
_ROWS = 6
_OTHER_PRICE_PARTS = ("change", "holidays", "events")
_HORIZON = timedelta(hours=24)


def as_text(text: str) -> str:
    """Keep a name from being read as Markdown or HTML."""
    return re.sub(r"([\\`*_\[\]<>|&~#!:@.])", r"\\\1", " ".join(text.split()))


def name_of(hass: HomeAssistant, entity_id: str) -> str:
    """An entity's name, or its id if it has no state."""
    state = hass.states.get(entity_id)
    return state.name if state else entity_id


async def async_summary(hass: HomeAssistant, data: Mapping[str, Any]) -> dict[str, str]:
    """The overview's placeholders. Those in the menu's lines are plain text; the rest are Markdown."""
    config = HomeConfig.from_data(data)
    prices_only = HomeSources(
        hass, HomeConfig.from_data({key: data[key] for key in data.keys() & {*CONTRACT_PARTS, *_OTHER_PRICE_PARTS}})
    )
    try:
        outlook = await prices_only.async_outlook(Slots.ahead_of(dt_util.utcnow(), _HORIZON), ())
    except SourceError:
        outlook = None
    price = config.contract.price
    unit = f"{prices_only.currency}/kWh"
    meters = HomeSources(hass, config).meters()
    entries = map(hass.config_entries.async_get_entry, config.solar.provider_ids)
    forecasts = [*(entry.title for entry in entries if entry), *(name_of(hass, one) for one in config.solar.entity_ids)]
    outdoor = [name_of(hass, entity_id) for entity_id in (config.weather_id, config.outdoor_id) if entity_id]
    if meters.outdoor_c is not None:
        degrees = hass.config.units.temperature(meters.outdoor_c, UnitOfTemperature.CELSIUS)
        outdoor.append(f"{degrees:.0f} {hass.config.units.temperature_unit}")
    return {
        "unit": unit,
        "rows": _rows(outlook),
        "price": name_of(hass, price.entity_id) if isinstance(price, PriceEntity) else _span(price, unit),
        "bill": _bill(config.contract, unit),
        "export": _export(hass, config.contract, outlook, unit),
        "solar": _joined(
            forecasts or (name_of(hass, one) for one in config.solar.production_ids or config.meters.solar_ids)
        ),
        "grid_now": _kw(meters.grid_kw),
        "house_now": _kw(meters.house_kw),
        "battery": f"{config.battery.capacity_kwh:g} kWh, {config.battery.charge_kw:g} kW"
        if config.battery
        else NOTHING,
        "peak": _peak(config.peak_tariff, prices_only.currency),
        "curtailment": _joined(
            [
                "" if config.export_limit_kw is None else _kw(config.export_limit_kw),
                name_of(hass, config.curtail_id) if config.curtail_id else "✓" * config.curtails,
            ]
        ),
        "weather": _joined(outdoor),
        "fuse": _joined(
            [
                f"{config.phases} × {config.fuse_amps:g} A" if config.fuse_amps else "",
                _kw(config.import_limit_kw) if config.import_limit_kw else "",
            ]
        ),
    }


def special_summary(hass: HomeAssistant, data: Mapping[str, Any], currency: str) -> dict[str, str]:
    """A line of plain text for each special tariff."""
    config = HomeConfig.from_data(data)
    day_types, own_meter, limits = config.contract.day_types, config.own_meter, config.limits
    limit_lines = [f"{period.value:g} kW" for period in limits.timetable.periods] if limits else []
    limit_lines += [name_of(hass, limits.signal.entity_id)] if limits and limits.signal else []
    dimming = config.dimming.signal if config.dimming else None
    return {
        "holidays": name_of(hass, config.holidays_id) if config.holidays_id else NOTHING,
        "change": str(config.change.day) if config.change else NOTHING,
        "day_types": name_of(hass, day_types.today_id) if day_types else NOTHING,
        "events": _joined(name_of(hass, event.entity_id) for event in config.events),
        "own_meter": _span(own_meter.tariff, f"{currency}/kWh") if own_meter else NOTHING,
        "limits": _joined(limit_lines),
        "dimming": f"{name_of(hass, dimming.entity_id)}, {dimming.limit_kw:g} kW" if dimming else NOTHING,
    }


def _rows(outlook: Outlook | None) -> str:
    """The price now, and at the start of each of the next hours."""
    if outlook is None:
        return f"| {NOTHING} | {NOTHING} | {NOTHING} |"
    starts = [dt_util.as_local(start) for start in outlook.slots.starts()]
    shown = [slot for slot, start in enumerate(starts) if slot == 0 or start.minute == 0][:_ROWS]

    def cell(prices: NDArray[np.float64], estimated: NDArray[np.bool_] | None, slot: int) -> str:
        return f"{'≈ ' if estimated is not None and estimated[slot] else ''}{prices[slot]:z.3f}"

    return "\n".join(
        f"| {starts[slot]:%H:%M} | {cell(outlook.import_price, outlook.price_estimated, slot)} "
        f"| {cell(outlook.export_price, outlook.export_estimated, slot)} |"
        for slot in shown
    )


def _span(tariff: Tariff, unit: str) -> str:
    return _range([tariff.price, *(period.value for period in tariff.periods)], unit)


def _range(prices: list[float], unit: str) -> str:
    low, high = round(min(prices), 4), round(max(prices), 4)
    return f"{low:g} {unit}" if low == high else f"{low:g} … {high:g} {unit}"


def _bill(contract: Contract, unit: str) -> str:
    bill = contract.bill
    parts = [
        f"{bill.vat_share * 100:g} %" if bill.vat_share else "",
        f"{bill.surcharge:g} {unit}" if bill.surcharge else "",
        _span(bill.grid_fee, unit) if bill.grid_fee != Tariff() else "",
    ]
    terms = [f"+ {part}" for part in parts if part]
    terms += [f"− {bill.support.share * 100:g} % > {bill.support.threshold:g} {unit}"] if bill.support else []
    return " ".join(terms) or NOTHING


def _peak(tariff: PeakTariff | None, currency: str) -> str:
    if tariff is None:
        return NOTHING
    prices = list(filter(None, (tariff.price_per_kw, *(step.price_per_kw for step in tariff.steps))))
    amounts = [step.amount for step in tariff.steps if step.amount is not None]
    return _joined([_range(prices, f"{currency}/kW") if prices else "", _range(amounts, currency) if amounts else ""])


def _export(hass: HomeAssistant, contract: Contract, outlook: Outlook | None, unit: str) -> str:
    if isinstance(contract.export.source, PriceEntity):
        return name_of(hass, contract.export.source.entity_id)
    if contract.export.mode is ExportMode.NONE or outlook is None:
        return NOTHING
    return _range(outlook.export_price.tolist(), unit)


def _kw(kw: float | None) -> str:
    return NOTHING if kw is None else f"{kw:z.1f} kW"


def _joined(names: Iterable[str]) -> str:
    return ", ".join(filter(None, names)) or NOTHING

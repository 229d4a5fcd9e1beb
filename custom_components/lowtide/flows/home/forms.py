"""The fields of the home's forms."""

from typing import Any, Final

import probatio
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ...forecast.tariff import WEEKDAYS
from ...sources.config import (
    DEFAULT_EFFICIENCY_PERCENT,
    DEFAULT_MIN_PERCENT,
    DEFAULT_VOLTS,
    MONTHS,
)
from ...sources.units import ASKED_PRICE_UNITS
from ..selectors import choice, number

ANY_ENTITY: Final = "entity"
OWN_TARIFF: Final = "tariff"
_NUMERIC = ["sensor", "number", "input_number"]
_POWER_UNITS = ["W", "kW", "MW", "VA", "kVA", "w", "kw", "KW", "Watt"]
_PRICES = [*_NUMERIC, "event", "binary_sensor"]


def _price(currency: str, **limits: float) -> selector.NumberSelector:
    return number(f"{currency}/kWh", **limits)


def _entity(domains: list[str], *, multiple: bool = False) -> selector.EntitySelector:
    return selector.EntitySelector({"filter": {"domain": domains}, "multiple": multiple})


def _sensors(*device_classes: str, units: list[str], multiple: bool = True) -> selector.EntitySelector:
    """Offers sensors by their device class or their unit, since many template and Modbus sensors have no class."""
    filters: Any = [
        {"domain": _NUMERIC, "unit_of_measurement": units},
        {"domain": _NUMERIC, "device_class": list(device_classes)},
    ]
    return selector.EntitySelector({"filter": filters, "multiple": multiple})


def _statistics() -> selector.StatisticSelector:
    return selector.StatisticSelector({"multiple": True})


def _periods(currency: str) -> selector.ObjectSelector:
    return selector.ObjectSelector(
        {
            "multiple": True,
            "translation_key": "periods",
            "fields": {
                "start": {"required": True, "selector": selector.TimeSelector()},
                "end": {"required": True, "selector": selector.TimeSelector()},
                "price": {"required": True, "selector": _price(currency)},
                "weekdays": {"selector": choice("weekdays", WEEKDAYS, mode="dropdown", multiple=True)},
                "months": {"selector": choice("period_months", MONTHS, mode="dropdown", multiple=True)},
            },
        }
    )


def source(found: dict[str, str]) -> probatio.Schema:
    """The price sources that were found, by entity id and name, and the two other ways."""
    labels = found | {ANY_ENTITY: ANY_ENTITY, OWN_TARIFF: OWN_TARIFF}
    options = [{"value": value, "label": label} for value, label in labels.items()]
    return probatio.Schema({probatio.Required("source"): choice("price_source", options)})


def price_entity() -> probatio.Schema:
    """An entity with prices."""
    return probatio.Schema(
        {probatio.Optional("entity"): _entity(_PRICES), probatio.Optional("tomorrow_entity"): _entity(_PRICES)}
    )


def unit() -> probatio.Schema:
    """The unit of an entity that doesn't state one."""
    return probatio.Schema({probatio.Required("unit"): choice("price_unit", list(ASKED_PRICE_UNITS))})


def tariff(currency: str) -> probatio.Schema:
    """A fixed price, with other prices at some times."""
    return probatio.Schema(
        {probatio.Optional("price"): _price(currency), probatio.Optional("periods"): _periods(currency)}
    )


def bill(currency: str) -> probatio.Schema:
    """What comes on top of the price."""
    return probatio.Schema(
        {
            probatio.Optional("vat_percent"): number("%", min=0, max=100),
            probatio.Optional("surcharge"): _price(currency),
            probatio.Optional("grid_fee"): _price(currency),
            probatio.Optional("periods"): _periods(currency),
        }
    )


def export_entity(currency: str) -> probatio.Schema:
    """An entity with export prices."""
    return probatio.Schema({**price_entity().schema, probatio.Optional("fee"): _price(currency)})


def export_spot(currency: str) -> probatio.Schema:
    """A share of the import source's price."""
    return probatio.Schema(
        {
            probatio.Required("share_percent", default=100): number("%", min=0, max=200),
            probatio.Optional("fee"): _price(currency),
        }
    )


def solar(providers: dict[str, str], *, ask_unit: bool) -> probatio.Schema:
    """Forecasts and production meters. `providers` has config entries' ids and names."""
    fields: dict[probatio.Marker, Any] = {}
    if providers:
        options = [selector.SelectOptionDict(value=value, label=label) for value, label in providers.items()]
        fields[probatio.Optional("providers")] = selector.SelectSelector(
            {"options": options, "multiple": True, "mode": selector.SelectSelectorMode.LIST}
        )
    fields[probatio.Optional("entities")] = _entity(["sensor"], multiple=True)
    if ask_unit:
        fields[probatio.Optional("unit")] = choice("solar_unit", ["w", "kw", "wh", "kwh"], mode="dropdown")
    fields[probatio.Optional("production")] = _statistics()
    return probatio.Schema(fields)


def meters() -> probatio.Schema:
    """Power sensors and their signs, and the energy meters that give the home's history."""
    history = probatio.Schema(
        {probatio.Optional("energy_in"): _statistics(), probatio.Optional("energy_out"): _statistics()}
    )
    return probatio.Schema(
        {
            probatio.Optional("grid_power"): _sensors("power", units=_POWER_UNITS),
            probatio.Required("grid_sign", default="import"): choice(
                "grid_sign", ["import", "export"], mode="dropdown"
            ),
            probatio.Optional("grid_export_power"): _sensors("power", units=_POWER_UNITS),
            probatio.Optional("solar_power"): _sensors("power", units=_POWER_UNITS),
            probatio.Optional("battery_power"): _sensors("power", units=_POWER_UNITS),
            probatio.Required("battery_sign", default="discharging"): choice(
                "battery_sign", ["discharging", "charging"], mode="dropdown"
            ),
            probatio.Optional("house_power"): _sensors("power", units=_POWER_UNITS),
            probatio.Optional("history"): section(history, {"collapsed": True}),
        }
    )


def battery(currency: str) -> probatio.Schema:
    """A battery's size and limits."""
    return probatio.Schema(
        {
            probatio.Optional("level"): _sensors("battery", units=["%"]),
            probatio.Optional("capacity_kwh"): number("kWh", min=0.1, max=1000),
            probatio.Optional("charge_kw"): number("kW", min=0.05, max=200),
            probatio.Optional("discharge_kw"): number("kW", min=0.05, max=200),
            probatio.Optional("min_percent", default=DEFAULT_MIN_PERCENT): number("%", min=0, max=99),
            probatio.Optional("efficiency_percent", default=DEFAULT_EFFICIENCY_PERCENT): number("%", min=50, max=100),
            probatio.Optional("wear_per_kwh"): _price(currency, min=0),
        }
    )


def weather() -> probatio.Schema:
    """The outdoor temperature's forecast and reading."""
    return probatio.Schema(
        {
            probatio.Optional("weather_entity"): _entity(["weather"]),
            probatio.Optional("outdoor_temperature"): _sensors(
                "temperature", units=["°C", "°F", "ºC", "ºF"], multiple=False
            ),
        }
    )


def fuse(country: str | None) -> probatio.Schema:
    """The limits of the grid connection."""
    volts = 240.0 if country in ("US", "CA") else DEFAULT_VOLTS
    return probatio.Schema(
        {
            probatio.Optional("fuse_amps"): number("A", min=1, max=1000),
            probatio.Required("phases", default="1"): choice("phases", ["1", "2", "3"], mode="dropdown"),
            probatio.Required("volts", default=volts): number("V", min=90, max=300),
            probatio.Optional("import_limit_kw"): number("kW", min=0.5, max=500),
            probatio.Optional("phase_currents"): _sensors("current", "power", units=["A", "mA", *_POWER_UNITS]),
        }
    )


def peak(currency: str) -> probatio.Schema:
    """A charge on the month's highest power."""
    return probatio.Schema(
        {
            probatio.Optional("price_per_kw"): number(f"{currency}/kW", min=0, max=100_000),
            probatio.Required("window_minutes", default="60"): choice("peak_window", ["15", "30", "60"]),
            probatio.Required("top_days", default=1): number(None, min=1, max=10, step=1),
            probatio.Optional("minimum_kw"): number("kW", min=0, max=500),
            probatio.Required("billing_day", default=1): number(None, min=1, max=28, step=1),
        }
    )


def curtailment() -> probatio.Schema:
    """What limits export."""
    return probatio.Schema(
        {
            probatio.Optional("export_limit_kw"): number("kW", min=0, max=500),
            probatio.Required("curtail", default=False): selector.BooleanSelector(),
            probatio.Optional("device"): _entity(["switch", "input_boolean", "number", "input_number"]),
        }
    )


def name() -> probatio.Schema:
    """The home's name."""
    return probatio.Schema({probatio.Required("name"): selector.TextSelector()})

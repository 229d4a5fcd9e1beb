"""The fields of the home's forms."""

from typing import Any, Final

import probatio
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ...sources.config import (
    DEFAULT_VOLTS,
)
from ...sources.cross_check import MismatchKind
from ...sources.units import ASKED_PRICE_UNITS
from ..selectors import ClockSelector, choice, number
from .fields import entity_of, period_rows, price_of, weekdays

ANY_ENTITY: Final = "entity"
OWN_TARIFF: Final = "tariff"
TRUST_LIST: Final = "list"
TRUST_NEITHER: Final = "neither"
_NUMERIC = ["sensor", "number", "input_number"]
_POWER_UNITS = ["W", "kW", "MW", "VA", "kVA", "w", "kw", "KW", "Watt"]
_PRICES = [*_NUMERIC, "event", "binary_sensor"]


def _sensors(*device_classes: str, units: list[str], multiple: bool = True) -> selector.EntitySelector:
    """Offers sensors by their device class or their unit, since many template and Modbus sensors have no class."""
    filters: Any = [
        {"domain": _NUMERIC, "unit_of_measurement": units},
        {"domain": _NUMERIC, "device_class": list(device_classes)},
    ]
    return selector.EntitySelector({"filter": filters, "multiple": multiple})


def power_sensors() -> selector.EntitySelector:
    """A picker of sensors whose powers are summed."""
    return _sensors("power", units=_POWER_UNITS)


def level_sensors() -> selector.EntitySelector:
    """A picker of charge levels."""
    return _sensors("battery", units=["%"])


def _statistics() -> selector.StatisticSelector:
    return selector.StatisticSelector({"multiple": True})


def _periods(currency: str) -> selector.ObjectSelector:
    return period_rows({"price": price_of(currency)})


def source(found: dict[str, str]) -> probatio.Schema:
    """The price sources that were found, by entity id and name, and the two other ways."""
    labels = found | {ANY_ENTITY: ANY_ENTITY, OWN_TARIFF: OWN_TARIFF}
    options = [{"value": value, "label": label} for value, label in labels.items()]
    return probatio.Schema({probatio.Required("source"): choice("price_source", options)})


def price_entity() -> probatio.Schema:
    """An entity with prices."""
    return probatio.Schema(
        {probatio.Optional("entity"): entity_of(_PRICES), probatio.Optional("tomorrow_entity"): entity_of(_PRICES)}
    )


def unit() -> probatio.Schema:
    """The unit of an entity that doesn't state one."""
    return probatio.Schema({probatio.Required("unit"): choice("price_unit", list(ASKED_PRICE_UNITS))})


def mismatch(kind: MismatchKind) -> probatio.Schema:
    """Which is right, of a list and a state that disagree. Only a sign or a factor is likely to be the list's fault."""
    likely = kind.value if kind in (MismatchKind.SIGN, MismatchKind.FACTOR) else TRUST_LIST
    return probatio.Schema(
        {probatio.Required("trust", default=likely): choice("mismatch", [kind.value, TRUST_LIST, TRUST_NEITHER])}
    )


def rate_times() -> probatio.Schema:
    """When one of a dual-tariff meter's prices applies."""
    return probatio.Schema(
        {
            probatio.Optional("start"): ClockSelector(),
            probatio.Optional("end"): ClockSelector(),
            probatio.Optional("whole_days"): weekdays(),
        }
    )


def tariff(currency: str) -> probatio.Schema:
    """A fixed price, with other prices at some times."""
    return probatio.Schema(
        {probatio.Optional("price"): price_of(currency), probatio.Optional("periods"): _periods(currency)}
    )


def bill(currency: str) -> probatio.Schema:
    """What comes on top of the price."""
    support = probatio.Schema(
        {probatio.Optional("threshold"): price_of(currency), probatio.Optional("percent"): number("%", min=1, max=100)}
    )
    return probatio.Schema(
        {
            probatio.Optional("vat_percent"): number("%", min=0, max=100),
            probatio.Optional("surcharge"): price_of(currency),
            probatio.Optional("grid_fee"): price_of(currency),
            probatio.Optional("periods"): _periods(currency),
            probatio.Optional("support"): section(support, {"collapsed": True}),
        }
    )


def export_entity(currency: str) -> probatio.Schema:
    """An entity with export prices."""
    return probatio.Schema({**price_entity().schema, probatio.Optional("fee"): price_of(currency)})


def export_spot(currency: str) -> probatio.Schema:
    """A share of the import source's price."""
    return probatio.Schema(
        {
            probatio.Required("share_percent", default=100): number("%", min=0, max=200),
            probatio.Optional("fee"): price_of(currency),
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
    fields[probatio.Optional("entities")] = entity_of(["sensor"], multiple=True)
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


def weather() -> probatio.Schema:
    """The outdoor temperature's forecast and reading."""
    return probatio.Schema(
        {
            probatio.Optional("weather_entity"): entity_of(["weather"]),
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


def curtailment() -> probatio.Schema:
    """What limits export."""
    return probatio.Schema(
        {
            probatio.Optional("export_limit_kw"): number("kW", min=0, max=500),
            probatio.Required("curtail", default=False): selector.BooleanSelector(),
            probatio.Optional("device"): entity_of(["switch", "input_boolean", "number", "input_number"]),
        }
    )


def name() -> probatio.Schema:
    """The home's name."""
    return probatio.Schema({probatio.Required("name"): selector.TextSelector()})

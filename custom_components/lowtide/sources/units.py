"""Units as integrations and people spell them, and live readings in kW, A and °C."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Final

from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, UnitOfTemperature
from homeassistant.core import HomeAssistant, State
from homeassistant.generated.currencies import ACTIVE_CURRENCIES
from homeassistant.util.unit_conversion import TemperatureConverter

from .values import to_number

ASKED_PRICE_UNITS: Final = {"per_kwh": 1.0, "cents_per_kwh": 0.01, "per_mwh": 0.001}
"""The answers to the question of an ambiguous unit, as factors to the main currency per kWh."""

_KW = {"w": 1e-3, "watt": 1e-3, "watts": 1e-3, "va": 1e-3, "kw": 1.0, "kva": 1.0, "mw": 1e3, "btu/h": 2.93071e-4}
_KWH = {"wh": 1e-3, "kwh": 1.0, "mwh": 1e3}
_AMPS = {"a": 1.0, "amp": 1.0, "amps": 1.0, "ma": 1e-3}
_TEMPERATURES = {
    **dict.fromkeys(("c", "℃", "celsius"), UnitOfTemperature.CELSIUS),
    **dict.fromkeys(("f", "℉", "fahrenheit"), UnitOfTemperature.FAHRENHEIT),
    "k": UnitOfTemperature.KELVIN,
}
# None stands for a name that several currencies share.
_MAIN_MONEY = {
    **dict.fromkeys(("$", "kr", "dollar", "r", "¥")),
    **dict.fromkeys(("€", "euro", "euros"), "EUR"),
    "£": "GBP",
    "kč": "CZK",
    "zł": "PLN",
    "ft": "HUF",
    "lei": "RON",
    "fr": "CHF",
    "₴": "UAH",
    "₹": "INR",
    "a$": "AUD",
    "au$": "AUD",
    "nz$": "NZD",
    "us$": "USD",
    "c$": "CAD",
    "ca$": "CAD",
    "r$": "BRL",
}
_SMALL_MONEY = {
    **dict.fromkeys(("c", "ct", "cts", "cent", "cents", "¢", "øre", "ore")),
    **dict.fromkeys(("c€", "ct€", "€c", "€ct", "€cent", "eurct", "eurocent", "snt"), "EUR"),
    "öre": "SEK",
    "p": "GBP",
    "pence": "GBP",
    "gr": "PLN",
    "rp": "CHF",
    "bani": "RON",
    "kopiyky": "UAH",
    "luma": "AMD",
    "tetri": "GEL",
    "qəpik": "AZN",
}
_SMALL_MONEY_FLAGS = ("price_in_cents", "use_cent", "use_subunit")


@dataclass(frozen=True, slots=True)
class PriceUnit:
    """`factor` turns a value into the main currency per kWh."""

    factor: float
    currency: str | None = None


def unit_of(attributes: Mapping[str, Any]) -> str:
    """An entity's unit, or an empty text."""
    return unicodedata.normalize("NFC", str(attributes.get(ATTR_UNIT_OF_MEASUREMENT) or "").strip())


def kw_per(unit: str) -> float | None:
    """How many kW one of a unit of power is."""
    return 1e-6 if unit == "mW" else _KW.get(unit.strip().lower())


def kwh_per(unit: str) -> float | None:
    """How many kWh one of a unit of energy is."""
    return 1e-6 if unit == "mWh" else _KWH.get(unit.strip().lower())


def price_unit(attributes: Mapping[str, Any]) -> PriceUnit | None:
    """The unit of an entity's prices, or None where it is ambiguous."""
    money, energy = _money_and_energy(attributes)
    small = money in _SMALL_MONEY or any(attributes.get(flag) is True for flag in _SMALL_MONEY_FLAGS)
    if (kwh := _KWH.get(energy or str(attributes.get("unit")).lower())) is None or not (small or _is_money(money)):
        return None
    return PriceUnit((0.01 if small else 1.0) / kwh, currency_of(attributes))


def unit_in_key(plain_key: str) -> PriceUnit | None:
    """The unit that a key such as `price_ct_per_kwh`, `SEK_per_kWh` or `price_cents` names."""
    name = re.sub(r"^(price|value|cost|rate|total)+(in(?!r))?", "", plain_key)
    named = re.fullmatch(r"(.+?)(?:per)?([km]wh)", name + "kwh" if name in ("ct", "cent", "cents", "pence") else name)
    return price_unit({ATTR_UNIT_OF_MEASUREMENT: f"{named[1]}/{named[2]}"}) if named else None


def currency_of(attributes: Mapping[str, Any]) -> str | None:
    """The ISO code of an entity's currency, if it names exactly one."""
    money, _ = _money_and_energy(attributes)
    for code in (money.upper(), str(attributes.get("currency")).upper()):
        if code in ACTIVE_CURRENCIES:
            return code
    return _MAIN_MONEY.get(money) or _SMALL_MONEY.get(money)


def could_be_price(attributes: Mapping[str, Any]) -> bool:
    """False if the unit shows that this is something else, such as power, a rank or the price of gas."""
    money, energy = _money_and_energy(attributes)
    return energy in _KWH if energy else not money or _is_money(money)


def _money_and_energy(attributes: Mapping[str, Any]) -> tuple[str, str]:
    money, _, energy = re.sub(r"\s+per\s+", "/", unit_of(attributes).lower()).partition("/")
    return re.sub(r"[\s.\-]", "", money), energy.strip()


def _is_money(name: str) -> bool:
    return name in _MAIN_MONEY or name in _SMALL_MONEY or name.upper() in ACTIVE_CURRENCIES


def read_power_kw(state: State | None) -> float | None:
    """A sensor's power in the unit that it has now. None without a number, or without a unit of power."""
    if state is None or (value := to_number(state.state)) is None:
        return None
    factor = kw_per(unit_of(state.attributes))
    return None if factor is None else value * factor


def read_load_kw(state: State | None) -> float | None:
    """What a load draws. A clamp that is on the wrong way round shows that as negative."""
    power_kw = read_power_kw(state)
    return None if power_kw is None else abs(power_kw)


def amps_per(unit: str, volts: float) -> float | None:
    """How many amperes one of a unit of current is, or one of a unit of power on one phase."""
    kw = kw_per(unit)
    return _AMPS.get(unit.lower()) if kw is None else kw * 1000 / volts


def to_celsius(hass: HomeAssistant, raw: object, unit: object) -> float | None:
    """A temperature in °C. One with no unit is in Home Assistant's."""
    name = re.sub(r"[°º\s]|deg(rees?)?", "", str(unit or "").lower())
    known = _TEMPERATURES.get(name) if name else hass.config.units.temperature_unit
    if known is None or (value := to_number(raw)) is None:
        return None
    return TemperatureConverter.convert(value, known, UnitOfTemperature.CELSIUS)


def read_temperature_c(hass: HomeAssistant, state: State | None) -> float | None:
    """The temperature now, from a sensor, a number, a weather entity, a thermostat or a water heater."""
    if state is None or state.state == "unavailable":
        return None
    if state.domain == "weather":
        return to_celsius(hass, state.attributes.get("temperature"), state.attributes.get("temperature_unit"))
    if state.domain in ("climate", "water_heater"):
        return to_celsius(hass, state.attributes.get("current_temperature"), None)
    return to_celsius(hass, state.state, unit_of(state.attributes))

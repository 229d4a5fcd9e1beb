"""The fields of the battery's forms."""

from collections.abc import Sequence
from typing import Any

import probatio
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ...control.types.commands import BatteryMode
from ...sources.config import DEFAULT_EFFICIENCY_PERCENT, DEFAULT_MIN_PERCENT
from ..home.fields import entity_of, price_of
from ..home.forms import level_sensors, power_sensors
from ..selectors import choice, number

_NUMBERS = ["number", "input_number"]
_CAPACITY = number("kWh", min=0.1, max=1000)
_POWER = number("kW", min=0.05, max=200)


def battery(currency: str, ways: Sequence[str]) -> probatio.Schema:
    """A battery's sensors, its size and limits, and the way to steer it."""
    return probatio.Schema(
        {
            probatio.Optional("level"): level_sensors(),
            probatio.Optional("battery_power"): power_sensors(),
            probatio.Optional("battery_sign"): choice("battery_sign", ["discharging", "charging"], mode="dropdown"),
            probatio.Optional("capacity_kwh"): _CAPACITY,
            probatio.Optional("charge_kw"): _POWER,
            probatio.Optional("discharge_kw"): _POWER,
            probatio.Optional("inverter_kw"): _POWER,
            probatio.Optional("min_percent", default=DEFAULT_MIN_PERCENT): number("%", min=0, max=99),
            probatio.Optional("efficiency_percent", default=DEFAULT_EFFICIENCY_PERCENT): number("%", min=50, max=100),
            probatio.Optional("wear_per_kwh"): price_of(currency, min=0),
            probatio.Optional("steering"): choice("battery_steering", ways),
        }
    )


def capacity() -> probatio.Schema:
    """The size of one battery among several."""
    return probatio.Schema({probatio.Required("capacity_kwh"): _CAPACITY})


def select() -> probatio.Schema:
    """The controls of a battery that has no profile."""
    signs = choice("battery_negative", ["never", "charge", "discharge"], mode="dropdown")
    advanced: dict[Any, Any] = {
        probatio.Optional("negative", default="never"): signs,
        probatio.Optional("mode_first", default=False): selector.BooleanSelector(),
        probatio.Optional("lease_minutes"): number("min", min=1, max=1440),
        probatio.Optional("response_minutes"): number("min", min=1, max=15),
    }
    return probatio.Schema(
        {
            probatio.Required("mode"): entity_of(["select", "input_select"]),
            probatio.Optional("power"): entity_of(_NUMBERS),
            probatio.Optional("discharge_power"): entity_of(_NUMBERS),
            probatio.Optional("advanced"): section(probatio.Schema(advanced), {"collapsed": True}),
        }
    )


def options(select_id: str) -> probatio.Schema:
    """The select's option for each mode."""
    option = selector.StateSelector({"entity_id": select_id, "hide_states": ["unavailable", "unknown"]})
    others = {probatio.Optional(mode.value): option for mode in BatteryMode if mode is not BatteryMode.SELF_CONSUMPTION}
    return probatio.Schema({probatio.Required(BatteryMode.SELF_CONSUMPTION.value): option, **others})


def modes(offered: Sequence[BatteryMode]) -> probatio.Schema:
    """The modes to test and to use."""
    return probatio.Schema({probatio.Optional("modes"): choice("battery_modes", offered, multiple=True)})


def actions() -> probatio.Schema:
    """An action for each mode."""
    return probatio.Schema({probatio.Optional(mode.value): selector.ActionSelector() for mode in BatteryMode})

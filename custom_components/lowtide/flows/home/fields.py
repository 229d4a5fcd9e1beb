"""Fields that several of the home's forms have."""

from collections.abc import Mapping
from typing import Any

from homeassistant.helpers import selector

from ...forecast.tariff import WEEKDAYS
from ...sources.parts import MONTHS
from ..selectors import choice, number

type _Fields = Mapping[str, selector.Selector[Any]]


def price_of(currency: str, **limits: float) -> selector.NumberSelector:
    """A box for a price per kWh."""
    return number(f"{currency}/kWh", **limits)


def entity_of(domains: list[str], *, multiple: bool = False) -> selector.EntitySelector:
    """A picker of entities."""
    return selector.EntitySelector({"filter": {"domain": domains}, "multiple": multiple})


def weekdays() -> selector.SelectSelector:
    """A choice of days of the week."""
    return choice("weekdays", WEEKDAYS, mode="dropdown", multiple=True)


def months() -> selector.SelectSelector:
    """A choice of months."""
    return choice("period_months", MONTHS, mode="dropdown", multiple=True)


def period_rows(values: _Fields, *, first: _Fields | None = None) -> selector.ObjectSelector:
    """A list of periods, each with `values`. The fields in `first` stand before the times."""
    required = {**(first or {}), "start": selector.TimeSelector(), "end": selector.TimeSelector(), **values}
    fields: Any = {name: {"required": True, "selector": field} for name, field in required.items()}
    fields |= {"weekdays": {"selector": weekdays()}, "months": {"selector": months()}}
    return selector.ObjectSelector({"multiple": True, "translation_key": "periods", "fields": fields})

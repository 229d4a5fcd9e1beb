"""Selectors as Lowtide's forms use them."""

from collections.abc import Sequence
from typing import Any

import probatio
from homeassistant.helpers import selector


class ClockSelector(selector.TimeSelector):
    """A time of day without seconds. The frontend has this option, but core's schema doesn't list it."""

    CONFIG_SCHEMA = selector.make_selector_config_schema({probatio.Optional("no_second", default=True): bool})


def number(unit: str | None, **limits: float) -> selector.NumberSelector:
    """A box for a number."""
    config: Any = {"mode": "box", "step": "any", **({"unit_of_measurement": unit} if unit else {}), **limits}
    return selector.NumberSelector(config)


def choice(name: str, options: Sequence[Any], *, mode: str = "list", multiple: bool = False) -> selector.SelectSelector:
    """Options whose labels are translated under `name`."""
    values = [str(option) if isinstance(option, str) else option for option in options]
    config: Any = {"options": values, "translation_key": name, "mode": mode, "multiple": multiple}
    return selector.SelectSelector(config)

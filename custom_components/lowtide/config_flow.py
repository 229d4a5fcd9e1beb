"""Where Home Assistant finds Lowtide's forms."""

from typing import override

from homeassistant.config_entries import ConfigEntry, ConfigSubentryFlow, OptionsFlow
from homeassistant.core import callback

from .const import DOMAIN
from .flows.home.flow import HomeFlow
from .flows.loads import LOAD_FLOWS
from .flows.options import HomeOptionsFlow
from .runtime.migrations import entry


class LowtideConfigFlow(HomeFlow, domain=DOMAIN):
    """Sets up a home. Its version covers the entry's data, its options and its subentries."""

    VERSION = entry.VERSION
    MINOR_VERSION = entry.MINOR_VERSION

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        return HomeOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(cls, config_entry: ConfigEntry) -> dict[str, type[ConfigSubentryFlow]]:
        return {flow.kind.value: flow for flow in LOAD_FLOWS}

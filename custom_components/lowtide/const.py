"""Names that the whole integration shares."""

import logging
from typing import Final

DOMAIN: Final = "lowtide"
LOGGER: Final = logging.getLogger(__package__)

CONF_PLANNER: Final = "planner"
CONF_OVERRIDE_MINUTES: Final = "override_minutes"
CONF_BATTERY_ACTIONS: Final = "battery_actions"
DEFAULT_OVERRIDE_MINUTES: Final = 120

EVENT_SWITCHED: Final = "lowtide_switched"
CONF_ALL_ENTITIES: Final = "all_entities"
"""Set for a home of the first release, in which every entity is enabled from the start."""

"""Conditions: a load is planned on, and a goal will be missed."""

from typing import Unpack, cast, override

import probatio
from homeassistant.const import CONF_OPTIONS, CONF_TARGET, STATE_ON, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.automation import DomainSpec
from homeassistant.helpers.condition import Condition, ConditionCheckParams, ConditionConfig, EntityStateConditionBase
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids
from homeassistant.helpers.typing import ConfigType

from .api.targets import run_switches, subjects

_TARGET_SCHEMA = probatio.Schema(
    {probatio.Required(CONF_TARGET): cv.TARGET_FIELDS, probatio.Required(CONF_OPTIONS, default={}): {}}
)


class IsPlannedOn(EntityStateConditionBase):
    """A load's Run switch is on."""

    _domain_specs = {Platform.SWITCH: DomainSpec()}  # noqa: RUF012
    _states = {STATE_ON}  # noqa: RUF012

    @override
    def entity_filter(self, entities: set[str]) -> set[str]:
        return run_switches(self._hass, self._target, entities)

    @property
    @override
    def needs_polling(self) -> bool:
        """The switches that decide may be others than the entities that the target names."""
        return True


class IsShortfallExpected(Condition):
    """The plan can't meet a goal of any of the targets."""

    @classmethod
    @override
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        return cast("ConfigType", _TARGET_SCHEMA(config))

    def __init__(self, hass: HomeAssistant, config: ConditionConfig) -> None:
        super().__init__(hass, config)
        self._target = config.target or {}

    @override
    def _async_check(self, **kwargs: Unpack[ConditionCheckParams]) -> bool:
        found = async_extract_referenced_entity_ids(self._hass, TargetSelection(self._target), expand_group=False)
        return any(
            (coordinator := subject.coordinator(self._hass)) and subject.misses(coordinator)
            for subject in subjects(self._hass, self._target, found.referenced | found.indirectly_referenced)
        )


CONDITIONS: dict[str, type[Condition]] = {"is_planned_on": IsPlannedOn, "is_shortfall_expected": IsShortfallExpected}


async def async_get_conditions(hass: HomeAssistant) -> dict[str, type[Condition]]:
    """Lowtide's conditions."""
    return CONDITIONS

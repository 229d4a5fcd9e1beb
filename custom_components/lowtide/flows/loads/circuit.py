"""The fields of a heat pump with a water circuit."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from homeassistant.core import HomeAssistant

from ...control.drivers.sg_ready import Version
from ...control.types.readings import OFFSET_MODE, DeviceRef
from ...devices import NUMBER_DOMAINS, read_device
from ..selectors import choice
from .fields import Field, amount, entity, one_of
from .flow import RELAYS

NO_CIRCUIT = "none"
CIRCUIT = Field("circuit", choice("circuit", [NO_CIRCUIT, "sg_ready", "curve_offset"], mode="dropdown"), NO_CIRCUIT)
_DRIVEN = ("device", "power_number", "block_switch", "raise_switch", "offset_number")
# No offset is this high, and no flow temperature lower. Some makes use one number for both.
_LEAST_FLOW_C = 18


def circuit_fields(variant: str) -> list[Field]:
    """What steers the pump."""
    if variant == "sg_ready":
        version = one_of("sg_ready_version", list(Version), Version.V1_0)
        return [entity("block_switch", *RELAYS), entity("raise_switch", *RELAYS), version]
    if variant == "curve_offset":
        return [
            replace(entity("offset_number", *NUMBER_DOMAINS), required=True),
            amount("offset_by", None, 2, (0.5, 10)),
        ]
    return []


def circuit_errors(
    hass: HomeAssistant, variant: str, data: Mapping[str, Any], others: Iterable[Mapping[str, Any]]
) -> dict[str, str]:
    """Name the entities that another load has, and a number that is no offset."""
    keys, taken = [field.key for field in circuit_fields(variant)], {one.get(key) for one in others for key in _DRIVEN}
    errors = {key: "device_taken" for key in keys if key in _DRIVEN and key in data and data[key] in taken}
    reading = read_device(hass, DeviceRef(data["offset_number"], OFFSET_MODE)) if "offset_number" in keys else None
    if reading and (reading.setting.level or 0) >= _LEAST_FLOW_C:
        errors["offset_number"] = "not_an_offset"
    elif reading and reading.levels and data["offset_by"] < reading.levels.step:
        errors["offset_by"] = "under_one_step"
    return errors

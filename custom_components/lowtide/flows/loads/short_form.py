"""One form with the few questions that a found device leaves open. Its kind's own forms check and save the answers."""

from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowResultType

from ...control.loads.kinds import Kind
from ..texts import async_text
from . import LOAD_FLOWS
from .fields import ADVANCED, Form
from .flow import Site
from .found import Found, async_search
from .quirks import read_chosen, steering_errors

_FLOWS = {flow.kind: flow for flow in LOAD_FLOWS}
# In the order in which they are asked. Each variant has only some of its kind's.
_QUESTIONS = {
    Kind.WATER_HEATER: (
        *("volume_l", "people", "power_kw", "heat_pump"),
        *("min_c", "max_c", "thermostat_c", "hours_per_day", "legionella"),
    ),
    Kind.ROOM: ("function", "heat_pump", "floor_area_m2", "power_kw", "min_c", "max_c", "normally_on"),
    Kind.APPLIANCE: ("cycle_minutes", "cycle_kwh", "power_kw", "finish_by", "hold_when_started"),
    Kind.CAR: ("capacity_kwh", "energy_kwh", "level_sensor", "number_phases", "power_kw", "min_power_kw"),
    Kind.FLEXIBLE: ("power_kw", "hours_per_day", "normally_on"),
}
_SENSORS = ("temperature_sensor", "power_sensor")


async def async_steerable(hass: HomeAssistant, site: Site) -> list[Found]:
    """List what was found, less what is a load already and what its forms would refuse."""
    found = [one for one in await async_search(hass, site.home) if not _is_known(one, site)]
    return [one for one in found if await ShortForm(hass, site, one.kind or Kind.FLEXIBLE, one).async_is_possible()]


def _is_known(found: Found, site: Site) -> bool:
    """Whether a load has its meter and another of its controls, as with a tank's relay and its thermostat."""
    meter, device = found.answers.get("power_sensor"), found.answers.get("device")
    return bool(meter) and any(
        load.data.get("power_sensor") == meter and load.data.get("device") != device for load in site.loads
    )


class ShortForm:
    """Walks a load's own flow with what was found, what is answered here, and the defaults for the rest."""

    def __init__(self, hass: HomeAssistant, site: Site, kind: Kind, found: Found) -> None:
        self.kind = kind
        self.errors: dict[str, str] = {}
        """The messages, by their fields."""
        self._hass = hass
        self._flow = _FLOWS[kind].within(hass, site)
        keys = {field.key for field in self._flow.device_form().fields}
        self._answers = {key: value for key, value in found.answers.items() if key in keys}

    async def async_is_possible(self) -> bool:
        """Tell whether all that is wrong with the device can be put right in this form."""
        flow, form = self._flow, self._flow.device_form()
        flow.data = form.merged(self._answers, form.shown(self._answers))
        errors = await flow.async_device_errors() | steering_errors(read_chosen(self._hass, flow.data), flow.data)
        return errors.keys() <= {CONF_NAME, *_SENSORS}

    @property
    def form(self) -> Form:
        """The fields. The sensors are in a section, since they seldom need a change."""
        flow = self._flow
        first = {field.key: field for field in flow.device_form().fields}
        fields = first | {field.key: field for field in flow.details_form().fields if not field.advanced}
        asked = [fields[key] for key in (CONF_NAME, "control", *_QUESTIONS[self.kind]) if key in fields]
        return Form([*asked, *(replace(first[key], advanced=True) for key in _SENSORS if key in first)])

    @property
    def data(self) -> Mapping[str, Any]:
        """The answers so far."""
        return self._flow.data

    async def async_texts(self) -> dict[str, str]:
        """Name the entities that the load will use, and say what a missing one costs."""
        keys = ("device", "power_number", "running_sensor", "status_sensor", *_SENSORS)
        used = self._flow.names_of(self.data[key] for key in keys if key in self.data)
        return {"used": used, "note": await self._flow.async_note()}

    async def async_open(self) -> None:
        """Take the flow to its last step."""
        self._flow.data = dict(self._answers)
        await self._async_note_errors(await self._flow.async_step_user(self._flow.device_form().shown(self._answers)))

    async def async_submit(self, user_input: Mapping[str, Any]) -> ConfigSubentry | None:
        """Return the load, or None if the form has to be shown again."""
        form, before = self.form, self.form.shown(self.data)
        sensors = user_input.get(ADVANCED, {key: before[key] for key in _SENSORS if key in before})
        given = {key: value for key, value in user_input.items() if key != ADVANCED} | sensors
        # What was left as proposed is proposed anew, since it may depend on what was changed.
        told = [one for one in form.fields if one.key in self._answers or given.get(one.key) != before.get(one.key)]
        self._answers = Form(told).merged(self._answers, given)
        await self.async_open()
        changed = [key for key, value in self._proposed(self.form).items() if given.get(key) != value]
        if changed and not self.errors:
            # On a phone, the top of the form is out of sight by now.
            self.errors = {changed[0]: await async_text(self._hass, "common.check_again")}
        if self.errors:
            return None
        result = await self._flow.async_step_details(self._flow.details_form().shown(self.data))
        if result["type"] is FlowResultType.FORM:
            await self._async_note_errors(result)
            return None
        data = MappingProxyType(dict(result["data"]))
        return ConfigSubentry(data=data, subentry_type=self.kind.value, title=result["title"], unique_id=None)

    def _proposed(self, form: Form) -> dict[str, Any]:
        """What the form shows in the required fields that nobody has answered. One with no default shows nothing."""
        shown = form.shown(self.data)
        return {one.key: shown.get(one.key, "") for one in form.fields if one.required and one.key not in self._answers}

    async def _async_note_errors(self, result: Mapping[str, Any]) -> None:
        self.errors = {}
        for field, key in self.form.placed(result["errors"] or {}).items():
            message = await async_text(self._hass, f"config_subentries.{self.kind}.error.{key}")
            self.errors[field] = message.format_map(result["description_placeholders"] or {})

"""The steps that every kind of load goes through: its device, and then its details."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import floor
from typing import Any, ClassVar, Self, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    SOURCE_USER,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import selector

from ...const import DOMAIN
from ...control.loads.config import LoadConfig, Phase
from ...control.loads.kinds import VARIANT_KEY, Kind, LoadSpec
from ...devices import can_be_driven
from ...sources import HomeConfig
from ..doubts import Doubts, Range, meant
from ..home.checks import FieldError
from ..home.summary import as_text, name_of
from ..pickers import narrowed
from ..selectors import choice
from ..texts import async_text
from .fields import Field, Form, amount, entity, flag, one_of
from .quirks import quirk_fields
from .sensors import async_usual_kw, is_power, sensors_beside

RELAYS = ("switch", "input_boolean")
SENSORS = ("sensor", "number", "input_number")
POWER_SENSOR = entity("power_sensor", *SENSORS)
CONTROL = Field(
    "control",
    choice("control", ["control", "show_only"]),
    default=True,
    show=lambda may_control: "control" if may_control else "show_only",
    store=lambda answer: answer == "control",
)
# It is not stored. Turning it off leads back to the first step, where the sensors can be changed.
KEEP_SENSORS = flag("keep_sensors", default=True)


@dataclass(frozen=True, slots=True)
class Site:
    """A home as its forms have it, which may not be saved yet."""

    home: HomeConfig
    loads: Sequence[ConfigSubentry]


def minimum_times(run_minutes: float, rest_minutes: float) -> list[Field]:
    """How often an interruptible load may be switched."""
    return [
        amount("min_run_minutes", "min", run_minutes, (0, 240), advanced=True),
        amount("min_rest_minutes", "min", rest_minutes, (0, 240), advanced=True),
    ]


class LoadFlow(ConfigSubentryFlow):
    """Adds a load, or changes one. Nothing is saved before the last step."""

    kind: ClassVar[Kind]
    power_quantile: ClassVar[float] = 0.75
    """The share of its running time that it spends under the power that the form asks for."""

    def __init__(self) -> None:
        self.data: dict[str, Any] = {}
        self.doubts = Doubts()
        self.usual_kw: float | None = None
        """What its power sensor's history shows."""
        self._site: Site | None = None
        self._searched_device: str | None = None
        self._searched_history: str | None = None
        self._filled_in: list[str] = []

    @classmethod
    def within(cls, hass: HomeAssistant, site: Site) -> Self:
        """Make a flow that the home's own forms drive, and whose result they save."""
        flow = cls()
        flow.hass, flow.context, flow._site = hass, {"source": SOURCE_USER}, site
        return flow

    @property
    @abstractmethod
    def variant(self) -> str:
        """The name of the variant that the first step's answers call for."""

    @abstractmethod
    def device_fields(self) -> list[Field]:
        """What the load is, and what switches and measures it."""

    @abstractmethod
    def detail_fields(self) -> list[Field]:
        """Its size and its goals. They may depend on the first step's answers."""

    def likely_ranges(self) -> dict[str, Range]:
        """The values, in stored units, outside which a number is questioned."""
        return {}

    @property
    def missing_sensor(self) -> str | None:
        """The key of a note on what a missing sensor costs."""
        return None

    async def async_device_errors(self) -> dict[str, str]:
        """What is wrong with the first step's answers."""
        data, errors = self.data, {}
        if not data.get(CONF_NAME):
            errors[CONF_NAME] = "name_needed"
        elif any(load.title.casefold() == data[CONF_NAME].casefold() for load in self.other_loads()):
            errors[CONF_NAME] = "name_taken"
        if (device := self.hass.states.get(data.get("device", ""))) and not can_be_driven(device):
            errors["device"] = "device_unsupported"
        if any(self._shares_device_with(load) for load in self.other_loads(in_all_homes=True)):
            errors["device"] = "device_taken"
        homes = self.hass.config_entries.async_entries(DOMAIN)
        curtailers = {HomeConfig.from_data(home.data).curtail_id for home in homes}
        errors |= {key: "device_taken" for key in ("device", "power_number") if key in data and data[key] in curtailers}
        power = self.hass.states.get(data.get("power_sensor", ""))
        if power and not is_power(power):
            errors["power_sensor"] = "not_power"
        return errors | self._entity_errors(self.device_fields())

    def _entity_errors(self, fields: Iterable[Field]) -> dict[str, str]:
        """Each step checks its own entities, since only it can change them."""
        registry, errors = er.async_get(self.hass), {}
        for key in (field.key for field in fields if isinstance(field.selector, selector.EntitySelector)):
            if entity_id := self.data.get(key):
                registered = registry.async_get(entity_id)
                if registered and registered.platform == DOMAIN:
                    errors[key] = "own_entity"
                elif not registered and self.hass.states.get(entity_id) is None:
                    errors[key] = "entity_unknown"
        return errors

    def detail_errors(self) -> dict[str, str]:
        """What is wrong with the answers as a whole."""
        errors = self.config.problems()
        limit_kw = self.home.import_limit_kw
        if limit_kw is not None and self.data["power_kw"] > limit_kw:
            errors["power_kw"] = "above_fuse"
        return errors

    @property
    def config(self) -> LoadConfig:
        """The answers, once all are given."""
        return LoadSpec.parse(self.kind, self.data | {VARIANT_KEY: self.variant}).config

    @property
    def home(self) -> HomeConfig:
        """The home that the load belongs to."""
        return self._site.home if self._site else HomeConfig.from_data(self._get_entry().data)

    @property
    def saved(self) -> Mapping[str, Any]:
        """The settings of a load that is being changed. A new one has none."""
        return self._get_reconfigure_subentry().data if self.source == SOURCE_RECONFIGURE else {}

    def other_loads(self, *, in_all_homes: bool = False) -> Iterator[ConfigSubentry]:
        """The loads besides this one."""
        loads = [*(self._site.loads if self._site else self._get_entry().subentries.values())]
        if in_all_homes:
            homes = self.hass.config_entries.async_entries(DOMAIN)
            loads += [load for home in homes for load in home.subentries.values()]
        return (load for load in loads if load.subentry_id != self.context.get("subentry_id"))

    def _shares_device_with(self, other: ConfigSubentry) -> bool:
        """A reversible unit may be added twice, for heating and for cooling."""
        device: str | None = self.data.get("device")
        if device is None or device not in map(other.data.get, ("device", "block_switch", "raise_switch")):
            return False
        return not device.startswith("climate.") or self.data.get("function") == other.data.get("function")

    async def async_step_reconfigure(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Begin from the load as it is."""
        subentry = self._get_reconfigure_subentry()
        self.data = {CONF_NAME: subentry.title, **subentry.data}
        return await self.async_step_user()

    @override
    def async_show_form(self, **form: Any) -> SubentryFlowResult:
        form["data_schema"] = narrowed(self.hass, form["data_schema"])
        return super().async_show_form(**form)

    def device_form(self, usual_name: str | None = None) -> Form:
        """The first step's fields."""
        return Form(
            [Field(CONF_NAME, selector.TextSelector(), usual_name, store=str.strip), *self.device_fields(), CONTROL]
        )

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """The load's name and device, and whether Lowtide may control it."""
        form, errors = self.device_form(await self._async_usual_name()), {}
        if user_input is not None:
            self.data = form.merged(self.data, user_input)
            self._fill_in_sensors(form)
            if not (errors := await self.async_device_errors()):
                await self._async_read_history()
                return await self.async_step_details()
        return self.async_show_form(step_id="user", data_schema=form.schema(self.data), errors=errors, last_step=False)

    async def _async_usual_name(self) -> str | None:
        """A home's one water heater needs no other name."""
        if self.kind is not Kind.WATER_HEATER or any(load.subentry_type == self.kind for load in self.other_loads()):
            return None
        return await async_text(self.hass, f"config_subentries.{self.kind}.entry_type")

    def _fill_in_sensors(self, form: Form) -> None:
        """Add the sensors of a newly picked device. That is done once, so that one which is then cleared stays so."""
        device, self._filled_in = self.data.get("device"), []
        if device is None or device in (self._searched_device, self.saved.get("device")):
            return
        self._searched_device, found = device, sensors_beside(self.hass, device, self.home.entity_ids)
        added = {field.key: found[field.key] for field in form.fields if field.key in found.keys() - self.data.keys()}
        self.data |= added
        self._filled_in = list(added.values())

    async def _async_read_history(self) -> None:
        sensor = None if self.saved or "power_number" in self.data else self.data.get("power_sensor")
        if sensor != self._searched_history:
            self._searched_history = sensor
            self.usual_kw = await async_usual_kw(self.hass, sensor, self.power_quantile) if sensor else None

    def details_form(self) -> Form:
        """The last step's fields."""
        own = [self._with_likely_power(field) if field.key == "power_kw" else field for field in self.detail_fields()]
        phase = [one_of("phase", list(Phase), Phase.UNKNOWN, advanced=True)] if self.home.phases > 1 else []
        keep = [KEEP_SENSORS] if self._filled_in else []
        return Form([*keep, *own, *phase, *self._rival_fields(), *quirk_fields(self.hass, self.data)])

    def _with_likely_power(self, field: Field) -> Field:
        """Propose the measured power, and never more than the home's limit."""
        if (power_kw := self.usual_kw or field.default) is None or field.limits is None:
            return field
        limit_kw = floor(10 * (self.home.import_limit_kw or power_kw + 1)) / 10
        return replace(field, default=max(min(power_kw, limit_kw, field.limits[1]), field.limits[0]))

    async def async_step_details(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """The load's size and goals."""
        form, errors = self.details_form(), {}
        texts = {"note": await self.async_note(), "sensors": self.names_of(self._filled_in)}
        if user_input is not None:
            if not user_input.get(KEEP_SENSORS.key, True):
                return await self.async_step_user()
            self.data = form.merged(self.data, user_input)
            self.data.pop(KEEP_SENSORS.key, None)
            try:
                self._check_numbers(form)
            except FieldError as error:
                errors, texts = {error.field: error.key}, texts | error.placeholders
            if not (errors := form.placed(errors or self.detail_errors() | self._entity_errors(form.fields))):
                return self._save({field.key for field in (*self.device_fields(), CONTROL, *form.fields)})
        return self.async_show_form(
            step_id="details",
            data_schema=form.schema(self.data),
            errors=errors,
            description_placeholders=texts,
            last_step=True,
        )

    async def async_note(self) -> str:
        """Say what a missing sensor costs, and where a proposed power comes from."""
        keys = filter(None, (self.missing_sensor, "power_measured" if self.usual_kw else None))
        return " ".join([await async_text(self.hass, f"common.{key}") for key in keys])

    def names_of(self, entity_ids: Iterable[str]) -> str:
        """List entities by name, for a form's text."""
        return ", ".join(as_text(name_of(self.hass, entity_id)) for entity_id in entity_ids)

    def _check_numbers(self, form: Form) -> None:
        """Refuse a number above its limit, and question an unlikely one that was typed just now."""
        ranges = self.likely_ranges()
        for field in (field for field in form.fields if field.key in self.data):
            value, likely = self.data[field.key], ranges.get(field.key)
            if field.limits and value > field.limits[1]:
                other = meant(value, likely or field.limits) or field.limits[1]
                raise FieldError(field.key, "too_much", given=f"{value:g}", meant=f"{other:g}")
            if likely and value not in (field.default, self.saved.get(field.key)):
                self.doubts.check(field.key, field.show(value), (field.show(likely[0]), field.show(likely[1])))

    def _rival_fields(self) -> list[Field]:
        """Naming it on one of the two loads is enough."""
        others: Any = [{"value": load.subentry_id, "label": load.title} for load in self.other_loads()]
        known = {other["value"] for other in others}
        if kept := [key for key in self.data.pop("never_with", ()) if key in known]:
            self.data["never_with"] = kept
        picker = selector.SelectSelector(
            {"options": others, "multiple": True, "mode": selector.SelectSelectorMode.DROPDOWN}
        )
        return [Field("never_with", picker, required=False, advanced=True)] if others else []

    def _save(self, asked: set[str]) -> SubentryFlowResult:
        """An answer to a question that this device no longer raises is dropped."""
        title, data = self.data[CONF_NAME], {key: value for key, value in self.data.items() if key in asked}
        data[VARIANT_KEY] = self.variant
        if self.source == SOURCE_RECONFIGURE:
            return self.async_update_and_abort(
                self._get_entry(), self._get_reconfigure_subentry(), title=title, data=data
            )
        return self.async_create_entry(title=title, data=data)

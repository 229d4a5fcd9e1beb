"""The steps that every kind of load goes through: its device, and then its details."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigSubentry, ConfigSubentryFlow, SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import selector
from homeassistant.helpers.translation import async_get_translations

from ...const import DOMAIN
from ...control.loads.config import LoadConfig, Phase
from ...control.loads.kinds import VARIANT_KEY, Kind, LoadSpec
from ...devices import can_be_driven
from ...sources import HomeConfig
from ...sources.units import kw_per, unit_of
from ..selectors import choice
from .fields import Field, Form, amount, entity, one_of
from .quirks import quirk_fields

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


def minimum_times(run_minutes: float, rest_minutes: float) -> list[Field]:
    """How often an interruptible load may be switched."""
    return [
        amount("min_run_minutes", "min", run_minutes, (0, 240), advanced=True),
        amount("min_rest_minutes", "min", rest_minutes, (0, 240), advanced=True),
    ]


class LoadFlow(ConfigSubentryFlow):
    """Adds a load, or changes one. Nothing is saved before the last step."""

    kind: ClassVar[Kind]

    def __init__(self) -> None:
        self.data: dict[str, Any] = {}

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
        if power and kw_per(unit_of(power.attributes)) is None:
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
        return HomeConfig.from_data(self._get_entry().data)

    def other_loads(self, *, in_all_homes: bool = False) -> Iterator[ConfigSubentry]:
        """The loads besides this one."""
        entries = self.hass.config_entries.async_entries(DOMAIN) if in_all_homes else [self._get_entry()]
        own_id = self.context.get("subentry_id")
        return (load for entry in entries for key, load in entry.subentries.items() if key != own_id)

    def _shares_device_with(self, other: ConfigSubentry) -> bool:
        """A reversible unit may be added twice, for heating and for cooling."""
        device: str | None = self.data.get("device")
        if device is None or device != other.data.get("device"):
            return False
        return not device.startswith("climate.") or self.data.get("function") == other.data.get("function")

    async def async_step_reconfigure(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Begin from the load as it is."""
        subentry = self._get_reconfigure_subentry()
        self.data = {CONF_NAME: subentry.title, **subentry.data}
        return await self.async_step_user()

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """The load's name and device, and whether Lowtide may control it."""
        name = Field(CONF_NAME, selector.TextSelector(), await self._async_usual_name(), store=str.strip)
        form, errors = Form([name, *self.device_fields(), CONTROL]), {}
        if user_input is not None:
            self.data = form.merged(self.data, user_input)
            if not (errors := await self.async_device_errors()):
                return await self.async_step_details()
        return self.async_show_form(step_id="user", data_schema=form.schema(self.data), errors=errors, last_step=False)

    async def _async_usual_name(self) -> str | None:
        """A home's one water heater needs no other name."""
        if self.kind is not Kind.WATER_HEATER or any(load.subentry_type == self.kind for load in self.other_loads()):
            return None
        texts = await async_get_translations(self.hass, self.hass.config.language, "config_subentries", [DOMAIN])
        return texts.get(f"component.{DOMAIN}.config_subentries.{self.kind}.entry_type")

    async def async_step_details(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """The load's size and goals."""
        phase = [one_of("phase", list(Phase), Phase.UNKNOWN, advanced=True)] if self.home.phases > 1 else []
        form, errors = (
            Form([*self.detail_fields(), *phase, *self._rival_fields(), *quirk_fields(self.hass, self.data)]),
            {},
        )
        if user_input is not None:
            self.data = form.merged(self.data, user_input)
            if not (errors := form.placed(self.detail_errors() | self._entity_errors(form.fields))):
                return self._save({field.key for field in (*self.device_fields(), CONTROL, *form.fields)})
        return self.async_show_form(
            step_id="details", data_schema=form.schema(self.data), errors=errors, last_step=True
        )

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

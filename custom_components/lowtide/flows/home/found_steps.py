"""The steps that turn what was found in Home Assistant into loads."""

from abc import abstractmethod

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers import selector

from ...control.loads.kinds import Kind
from ..loads.found import Found
from ..loads.short_form import ShortForm, async_steerable
from ..selectors import choice
from ..texts import async_text
from .draft import DraftFlow, Input

# What a bare switch can feed. A car needs more than that.
_SWITCHED = (Kind.WATER_HEATER, Kind.APPLIANCE, Kind.ROOM, Kind.FLEXIBLE)


class FoundSteps(DraftFlow):
    """A list to tick, and then one form for each tick."""

    _offered: dict[str, Found]
    _ticked: list[Found]
    _short: ShortForm

    @abstractmethod
    async def async_step_finish(self, user_input: Input = None) -> ConfigFlowResult:
        """Save the home, with its new loads."""

    async def async_step_found(self, user_input: Input = None) -> ConfigFlowResult:
        """Tick what is to be steered. Nothing is ticked beforehand, since a guess may be wrong."""
        if user_input is not None:
            self._ticked = [found for key, found in self._offered.items() if key in user_input.get("found", ())]
            return await (self._async_next_load() if self._ticked else self.async_step_overview())
        self._offered = {found.key: found for found in await async_steerable(self.hass, self._site)}
        options = [
            selector.SelectOptionDict(value=key, label=await self._async_label(found))
            for key, found in self._offered.items()
        ]
        ticks = selector.SelectSelector(
            {"options": options, "multiple": True, "mode": selector.SelectSelectorMode.LIST}
        )
        return self._form("found", probatio.Schema({probatio.Optional("found"): ticks}), None)

    async def _async_label(self, found: Found) -> str:
        if found.kind is None:
            return found.name
        kind = await async_text(self.hass, f"config_subentries.{found.kind}.entry_type")
        return found.name if kind.casefold() == found.name.casefold() else f"{found.name} ({kind})"

    async def _async_next_load(self) -> ConfigFlowResult:
        if not self._ticked:
            return await self.async_step_finish()
        kind = self._ticked[0].kind
        return await (self._async_open(kind) if kind else self.async_step_found_kind())

    async def async_step_found_kind(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask what is behind a switch."""
        if user_input is not None:
            return await self._async_open(Kind(user_input["kind"]))
        schema = probatio.Schema({probatio.Required("kind"): choice("kind", _SWITCHED)})
        return self._form("found_kind", schema, None, name=self._ticked[0].name)

    async def _async_open(self, kind: Kind) -> ConfigFlowResult:
        self._short = ShortForm(self.hass, self._site, kind, self._ticked.pop(0))
        await self._short.async_open()
        return await self._async_step_load()

    async def _async_step_load(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask a load's few questions. Its messages are those of its own forms, so only one is shown at a time."""
        short = self._short
        if user_input is not None and (load := await short.async_submit(user_input)):
            self._new_loads.append(load)
            return await self._async_next_load()
        field, message = next(iter(short.errors.items()), (None, ""))
        return self.async_show_form(
            step_id=f"found_{short.kind}",
            data_schema=short.form.schema(short.data),
            errors={field: "load_refused"} if field else None,
            description_placeholders=await short.async_texts() | {"message": message},
            last_step=not self._ticked,
        )

    # Each kind has a step of its own, for the sake of its texts.
    async_step_found_water_heater = async_step_found_heating_cooling = async_step_found_appliance = _async_step_load
    async_step_found_car = async_step_found_flexible_load = _async_step_load

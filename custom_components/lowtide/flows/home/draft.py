"""The settings being edited, and what all the steps that edit them share."""

from collections.abc import Callable, Mapping
from typing import Any

import probatio
from homeassistant.config_entries import ConfigFlow, ConfigFlowResult

from ...sources import HomeConfig, HomeSources
from ...sources.parts import Part
from .checks import FieldError
from .summary import as_text, async_summary

type Input = dict[str, Any] | None

_MENU = (
    "finish",
    "source",
    "bill",
    "export",
    "solar",
    "meters",
    "battery",
    "weather",
    "fuse",
    "peak",
    "curtailment",
    "special",
    "name",
)


def filled_in(user_input: Mapping[str, Any]) -> dict[str, Any]:
    """A form's input without the fields that were left empty."""
    cleaned = {key: filled_in(value) if isinstance(value, Mapping) else value for key, value in user_input.items()}
    return {key: value for key, value in cleaned.items() if value not in (None, "", [], {})}


class DraftFlow(ConfigFlow):
    """Each form edits one part of the draft and returns to the overview. Nothing is saved before the last step."""

    def __init__(self) -> None:
        self._draft: dict[str, Any] = {}
        self._title = ""

    @property
    def _currency(self) -> str:
        return HomeSources(self.hass, HomeConfig.from_data(self._draft)).currency

    async def async_step_overview(self, user_input: Input = None) -> ConfigFlowResult:
        """Show the next hours' prices, and offer the rest."""
        placeholders = await async_summary(self.hass, self._draft) | {"name": self._title}
        return self.async_show_menu(step_id="overview", menu_options=list(_MENU), description_placeholders=placeholders)

    def _form(
        self, step_id: str, schema: probatio.Schema, values: Part | None, error: FieldError | None = None, **texts: str
    ) -> ConfigFlowResult:
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, values),
            errors={error.field: error.key} if error else None,
            description_placeholders=(error.placeholders if error else {})
            | {key: as_text(text) for key, text in texts.items()},
            last_step=False,
        )

    async def _async_edit(
        self,
        step_id: str,
        schema: probatio.Schema,
        user_input: Input,
        check: Callable[[Part], None] | None = None,
        *,
        part: str | None = None,
        mode: str | None = None,
    ) -> ConfigFlowResult:
        """Show a part's form until its input passes the check. `mode` tells apart the forms that share a part."""
        part = part or step_id
        if user_input is None:
            held = self._draft.get(part, {})
            return self._form(step_id, schema, held if held.get("mode") == mode else None)
        values = filled_in(user_input)
        try:
            if check:
                check(values)
        except FieldError as error:
            return self._form(step_id, schema, user_input, error)
        self._draft[part] = values | ({"mode": mode} if mode else {})
        return await self.async_step_overview()

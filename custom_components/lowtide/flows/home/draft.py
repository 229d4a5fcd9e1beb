"""The settings being edited, and what all the steps that edit them share."""

from collections.abc import Callable, Mapping
from typing import Any, override

import probatio
from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigFlow, ConfigFlowResult, ConfigSubentry

from ...sources import HomeConfig, HomeSources
from ...sources.parts import Part
from ..doubts import Doubts
from ..loads.flow import Site
from ..loads.short_form import async_steerable
from ..pickers import narrowed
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
_NAMES_IN_MENU = 4
# In these, a kWh costs less than 2, so a higher price was typed in cents.
_DEAR_CURRENCIES = ("AUD", "CAD", "CHF", "EUR", "GBP", "NZD", "USD")
_LIKELY_PRICE = (-2, 2)
_PRICE_FIELDS = ("price", "surcharge", "grid_fee", "fee")


def filled_in(user_input: Mapping[str, Any]) -> dict[str, Any]:
    """A form's input without the fields that were left empty."""
    cleaned = {key: filled_in(value) if isinstance(value, Mapping) else value for key, value in user_input.items()}
    return {key: value for key, value in cleaned.items() if value not in (None, "", [], {})}


class DraftFlow(ConfigFlow):
    """Each form edits one part of the draft and returns to the overview. Nothing is saved before the last step."""

    def __init__(self) -> None:
        self._draft: dict[str, Any] = {}
        self._title = ""
        self._new_loads: list[ConfigSubentry] = []
        self._doubts = Doubts()

    @property
    def _site(self) -> Site:
        saved = self._get_reconfigure_entry().subentries.values() if self.source == SOURCE_RECONFIGURE else ()
        return Site(HomeConfig.from_data(self._draft), [*saved, *self._new_loads])

    @property
    def _currency(self) -> str:
        return HomeSources(self.hass, HomeConfig.from_data(self._draft)).currency

    async def async_step_overview(self, user_input: Input = None) -> ConfigFlowResult:
        """Show the next hours' prices, and offer the rest."""
        names = [found.name for found in await async_steerable(self.hass, self._site)]
        listed = ", ".join(names[:_NAMES_IN_MENU]) + ", …" * (len(names) > _NAMES_IN_MENU)
        placeholders = await async_summary(self.hass, self._draft) | {"name": self._title, "found": listed}
        options = ["found", *_MENU] if names else list(_MENU)
        return self.async_show_menu(step_id="overview", menu_options=options, description_placeholders=placeholders)

    @override
    def async_show_form(self, **form: Any) -> ConfigFlowResult:
        if schema := form.get("data_schema"):
            form["data_schema"] = narrowed(self.hass, schema)
        return super().async_show_form(**form)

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

    def _question(self, values: Part, held: Part) -> None:
        """Ask about a new price that seems to be in cents, and about VAT that seems to be a fraction."""
        typed = {field: value for field, value in values.items() if value != held.get(field)}
        currency = self._currency if "price" in self._draft else self.hass.config.currency
        for field in _PRICE_FIELDS:
            if field in typed and currency in _DEAR_CURRENCIES:
                self._doubts.check(field, typed[field], _LIKELY_PRICE, slips=(0.01,))
        if "vat_percent" in typed:
            self._doubts.check("vat_percent", typed["vat_percent"], (1, 100), slips=(100,))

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
            self._question(values, self._draft.get(part, {}))
        except FieldError as error:
            return self._form(step_id, schema, user_input, error)
        self._draft[part] = values | ({"mode": mode} if mode else {})
        return await self.async_step_overview()

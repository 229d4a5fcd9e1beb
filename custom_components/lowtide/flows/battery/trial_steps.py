"""The steps that test a way of steering, which enters the draft only with the modes that were seen to work."""

import asyncio
from typing import Any

from homeassistant.config_entries import ConfigFlowResult

from ...const import CONF_BATTERY_ACTIONS
from ...control.battery.control import BatteryControl
from ...control.battery.probe import Outcome, Verdict
from ...control.types.commands import BatteryMode
from ...devices.battery.settings import CONF_STEERING, SteeringConfig
from ...runtime.battery_trial import BatteryTrial, TrialResult
from ..home.checks import FieldError
from ..home.draft import DraftFlow, Input
from ..home.summary import NOTHING, as_text, name_of
from . import forms

_MARKS = {Verdict.WORKED: "✅", Verdict.FAILED: "❌", Verdict.UNTESTED: NOTHING}


class TrialSteps(DraftFlow):
    """Runs the test behind a progress screen. Closing the dialog cancels it, which restores the battery."""

    _task: asyncio.Task[TrialResult]
    _modes: list[BatteryMode]

    def __init__(self) -> None:
        super().__init__()
        self._candidate: dict[str, Any] = {}

    def _stop_steering(self) -> None:
        for part in (CONF_STEERING, CONF_BATTERY_ACTIONS):
            self._draft.pop(part, None)

    async def _async_offer_test(self, steering: dict[str, Any]) -> ConfigFlowResult:
        """What an earlier test saw still counts, as long as the steering is the same."""
        held = self._draft.get(CONF_STEERING, {})
        self._candidate = dict(held) if steering.items() <= held.items() else steering
        offered = SteeringConfig.from_part(steering).recipe.modes
        # Not every contract allows selling from a battery, so that is the owner's choice.
        self._modes = [mode for mode in offered if mode is not BatteryMode.DISCHARGE or mode in held.get("modes", ())]
        return await self.async_step_battery_test()

    async def async_step_battery_test(self, user_input: Input = None) -> ConfigFlowResult:
        """Choose the modes, and begin."""
        recipe, error = SteeringConfig.from_part(self._candidate).recipe, None
        offered = [mode for mode in BatteryMode if mode in recipe.modes and mode is not BatteryMode.SELF_CONSUMPTION]
        if user_input is not None:
            self._modes = [mode for mode in offered if mode in user_input.get("modes", ())]
            trial = BatteryTrial(self.hass, self._draft | {CONF_STEERING: self._candidate})
            if (error := self._obstacle(trial)) is None:
                work = trial.async_run(self._modes, self._running_battery())
                self._task = self.hass.async_create_background_task(work, "lowtide battery test", eager_start=False)
                return await self.async_step_battery_testing()
        values = {"modes": [mode.value for mode in offered if mode in self._modes]}
        return self._form("battery_test", forms.modes(offered), values, error)

    def _obstacle(self, trial: BatteryTrial) -> FieldError | None:
        meters = trial.meters()
        if not self._modes:
            return FieldError("modes", "battery_mode_needed")
        if meters.battery_kw is None or meters.battery_percent is None:
            return FieldError("base", "battery_not_readable")
        if need := trial.steering.unmet_need():
            return FieldError("base", "battery_needs_setting", entity=name_of(self.hass, need[0]), state=need[1])
        return None

    def _running_battery(self) -> BatteryControl | None:
        entry = self.hass.config_entries.async_get_entry(self.context.get("entry_id", ""))
        coordinator = getattr(entry, "runtime_data", None)
        return coordinator.control.battery if coordinator else None

    async def async_step_battery_testing(self, user_input: Input = None) -> ConfigFlowResult:
        """Wait for the test."""
        if not self._task.done():
            return self.async_show_progress(
                step_id="battery_testing", progress_action="battery_testing", progress_task=self._task
            )
        return self.async_show_progress_done(next_step_id="battery_result")

    async def async_step_battery_result(self, user_input: Input = None) -> ConfigFlowResult:
        """Say what worked."""
        result, candidate = self._task.result(), self._candidate
        failed, worked = result.modes(Verdict.FAILED), [*candidate.get("modes", ()), *result.modes(Verdict.WORKED)]
        is_stuck = BatteryMode.SELF_CONSUMPTION in failed
        candidate["modes"] = [mode.value for mode in self._modes if mode in worked and not (mode in failed or is_stuck)]
        if BatteryMode.CHARGE in result.modes(Verdict.WORKED):
            candidate["full_power_only"] = result.full_power_only
        texts = {mode.value: _described(outcome) for mode, outcome in result.outcomes.items()}
        texts |= {mode: _MARKS[Verdict.WORKED] for mode in candidate["modes"] if mode in result.modes(Verdict.UNTESTED)}
        return self.async_show_menu(
            step_id="battery_stuck" if is_stuck else "battery_result",
            menu_options=[*["battery_use"] * bool(candidate["modes"]), "battery_test", "battery"],
            description_placeholders=texts,
        )

    async def async_step_battery_stuck(self, user_input: Input = None) -> ConfigFlowResult:
        """Say that the battery was not seen to return to self-consumption."""
        return await self.async_step_battery_result()

    async def async_step_battery_use(self, user_input: Input = None) -> ConfigFlowResult:
        """Steer with the modes that worked."""
        self._stop_steering()
        self._draft[CONF_STEERING] = self._candidate
        return await self.async_step_overview()


def _described(outcome: Outcome) -> str:
    mark = _MARKS[outcome.verdict]
    if outcome.error:
        return f"{mark} {as_text(outcome.error)}"
    if outcome.before_kw is None or outcome.after_kw is None:
        return mark
    return f"{mark} {round(outcome.before_kw, 1) + 0.0:.1f} → {round(outcome.after_kw, 1) + 0.0:.1f} kW"

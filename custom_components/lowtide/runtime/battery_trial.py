"""The set-up's test of a battery: runs each mode briefly, watches the power, and restores all."""

import asyncio
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from homeassistant.core import Context, HassJob, HomeAssistant, callback
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util

from ..const import DOMAIN, LOGGER
from ..control.battery.control import BatteryControl
from ..control.battery.evidence import has_left
from ..control.battery.probe import Outcome, Probe, Verdict
from ..control.battery.state import SELF_CONSUMPTION, BatteryState, SavedSetting
from ..control.types.codec import decode, encode
from ..control.types.commands import BatteryMode, SetBattery
from ..devices.battery.settings import CONF_STEERING, SteeringConfig
from ..devices.battery.steering import Steering, trial_lock
from ..forecast.outlook import Meters
from ..sources import HomeConfig
from ..sources.meters import read_meters
from .dispatcher import error_text
from .settings import battery_spec

POLL_S = 1
# Longer than an inverter's overshoot, and than most of a home's own swings.
STEADY_FOR = timedelta(seconds=6)
# A control that another one unlocks appears with its integration's next poll.
ATTEMPTS, RETRY_S = 3, 15
RECOVERY_ATTEMPTS = 40


@dataclass(slots=True)
class TrialResult:
    """What each mode did. Self-consumption stands for the return from all the others."""

    outcomes: dict[BatteryMode, Outcome] = field(default_factory=dict)
    full_power_only: bool = False

    def modes(self, verdict: Verdict) -> list[BatteryMode]:
        """List the modes with a verdict."""
        return [mode for mode, outcome in self.outcomes.items() if outcome.verdict is verdict]


def _journal(hass: HomeAssistant) -> Store[dict[str, Any]]:
    """The home may not exist yet, so a test keeps what it must undo in a store of its own."""
    return Store(hass, 1, f"{DOMAIN}.battery_trial")


@callback
def async_recover_from_trial(hass: HomeAssistant) -> None:
    """Once Home Assistant has started, release a battery whose test a crash cut short."""
    hass.async_create_background_task(_async_recover_after_start(hass), "lowtide battery recovery", eager_start=True)


async def _async_recover_after_start(hass: HomeAssistant) -> None:
    async with trial_lock(hass):
        if await _journal(hass).async_load():
            has_started = asyncio.Event()
            async_at_started(hass, callback(lambda _: has_started.set()))
            await has_started.wait()
            await _async_recover(hass, RECOVERY_ATTEMPTS)


async def _async_recover(hass: HomeAssistant, attempts: int) -> str | None:
    if not (left := await _journal(hass).async_load()):
        return None
    return await BatteryTrial(hass, left["data"], decode(list[SavedSetting], left["saved"])).async_release(attempts)


class BatteryTrial:
    """Tests the steering in a home's settings, which need not be saved yet."""

    def __init__(self, hass: HomeAssistant, data: Mapping[str, Any], saved: Iterable[SavedSetting] = ()) -> None:
        self._hass = hass
        self._data = dict(data)
        self._config = HomeConfig.from_data(data)
        assert self._config.battery is not None
        steering = SteeringConfig.from_part(data[CONF_STEERING])
        self._spec = steering.describe(battery_spec(self._config.battery))
        self._saved = list(saved)
        self._journal = _journal(hass)
        self._is_forced = bool(self._saved)
        self.steering = Steering(hass, steering, self._spec, self._saved, self._async_save)

    def meters(self) -> Meters:
        """Read the meters as the settings name them."""
        return read_meters(self._hass, self._config)

    async def async_run(self, modes: Iterable[BatteryMode], home: BatteryControl | None) -> TrialResult:
        """Test some modes. `home` is the running control of the same battery, which stands back meanwhile."""
        result = TrialResult(dict.fromkeys(BatteryMode, Outcome(Verdict.UNTESTED)))
        async with trial_lock(self._hass):
            if error := await _async_recover(self._hass, ATTEMPTS):
                result.outcomes[BatteryMode.SELF_CONSUMPTION] = Outcome(Verdict.FAILED, error=error)
                return result
            stop_watching = self._hass.async_add_shutdown_job(HassJob(self._async_cut_short), asyncio.current_task())
            try:
                with _standing_back(home):
                    await self._async_test_all(modes, home, result)
            finally:
                stop_watching()
        return result

    async def _async_test_all(
        self, modes: Iterable[BatteryMode], home: BatteryControl | None, result: TrialResult
    ) -> None:
        try:
            if home:
                await self._async_wait_for_release(home.state)
            for mode in modes:
                if probe := Probe.of(mode, self.meters(), self._spec, self._config.import_limit_kw):
                    await self._async_test(probe, result)
                if result.outcomes[BatteryMode.SELF_CONSUMPTION].verdict is Verdict.FAILED:
                    break
        except asyncio.CancelledError:
            if self._is_forced:
                await self.async_release(ATTEMPTS)
            raise

    async def _async_wait_for_release(self, state: BatteryState) -> None:
        """Let the running home end its own forced mode, whose power would pass for the battery's usual one."""
        if (mode := state.sent.mode) is BatteryMode.SELF_CONSUMPTION:
            return

        def is_released(_: float) -> bool:
            is_sent = state.sent == SELF_CONSUMPTION and state.retry_at is None
            return is_sent and has_left(mode, self.meters(), self._spec) is not False

        await self._async_watch(is_released)

    @staticmethod
    async def _async_cut_short(task: asyncio.Task[Any]) -> None:
        task.cancel()
        await asyncio.wait([task])

    async def _async_test(self, probe: Probe, result: TrialResult) -> None:
        """Run a mode and return from it. A chance swing of the home's own would not follow both commands."""
        self._is_forced = True
        await self._async_save()
        error = await self._async_send(probe.command, ATTEMPTS)
        has_worked = error is None and await self._async_watch(probe.shows)
        forced_kw = self.meters().battery_kw
        verdict = Verdict.WORKED if has_worked else Verdict.FAILED
        result.outcomes[probe.command.mode] = Outcome(verdict, probe.before_kw, forced_kw, error)
        result.full_power_only |= has_worked and probe.is_at_full_power(forced_kw or 0.0, self._spec)
        error = await self.async_release(ATTEMPTS)
        is_back = error is None and await self._async_watch(lambda kw: not probe.shows(kw))
        if has_worked or not is_back:
            verdict = Verdict.WORKED if is_back else Verdict.FAILED
            result.outcomes[BatteryMode.SELF_CONSUMPTION] = Outcome(verdict, forced_kw, self.meters().battery_kw, error)

    async def async_release(self, attempts: int) -> str | None:
        """Return to self-consumption and restore all, or return the error that prevents it."""
        if error := await self._async_send(SELF_CONSUMPTION, attempts):
            LOGGER.warning("Could not restore the battery after its test. Check its mode: %s", error)
        else:
            self._is_forced = False
            await self._journal.async_remove()
        return error

    async def _async_send(self, command: SetBattery, attempts: int) -> str | None:
        error = None
        for attempt in range(attempts):
            await asyncio.sleep(RETRY_S if attempt else 0)
            try:
                await self.steering.async_apply(command, Context())
            except Exception as failure:  # noqa: BLE001 Another integration's bug must not leave the battery forced.
                error = error_text(failure)
            else:
                return None
        return error

    async def _async_watch(self, is_expected: Callable[[float], bool]) -> bool:
        """Wait until the battery's power is steadily as expected, for as long as it may take."""
        since = dt_util.utcnow()
        deadline = since + self._spec.responds_within
        while (now := dt_util.utcnow()) < deadline:
            if (power_kw := self.meters().battery_kw) is None or not is_expected(power_kw):
                since = now
            elif now - since >= STEADY_FOR:
                return True
            await asyncio.sleep(POLL_S)
        return False

    async def _async_save(self) -> None:
        await self._journal.async_save({"data": self._data, "saved": encode(self._saved)})


@contextmanager
def _standing_back(home: BatteryControl | None) -> Iterator[None]:
    if home:
        home.is_under_test = True
    try:
        yield
    finally:
        if home:
            home.is_under_test = False

"""Lowtide's actions."""

import time
from collections.abc import Callable
from datetime import datetime, timedelta
from datetime import time as time_of_day
from functools import partial
from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, Platform
from homeassistant.core import HassJob, HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, UnknownUser
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import service
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.json import json_loads_object

from .api import action_fields as fields
from .api.access import require_access
from .api.plan_json import plan_json
from .api.reports import models_json, savings_json
from .const import DOMAIN
from .control.battery.state import Reserve
from .control.loads.capabilities import Cycles
from .control.loads.load import ControlContext
from .control.planning.cheapest_window import cheapest_window
from .control.types.codec import encode
from .control.types.reasons import RefusedError
from .control.types.wall_clock import DAY, HOUR, MINUTE, daily_spans, next_time
from .engine import Method, SolveCancelledError, parse_problem, plan_to_json, solve
from .entity import HomeEntity, LoadEntity
from .runtime import solves
from .runtime.coordinator import Coordinator
from .runtime.solves import Check, Solves

FURTHEST_AHEAD = timedelta(days=14)
_SOLVES: HassKey[Solves] = HassKey(f"{DOMAIN}_solves")

_TIMES: dict[Any, Any] = {probatio.Optional("start_after"): fields.when, probatio.Optional("finish_by"): fields.when}
HOME_SCHEMA = probatio.Schema({probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string})
SOLVE_SCHEMA = probatio.Schema(
    {
        probatio.Required("problem"): probatio.Any(dict, str),
        probatio.Optional("method", default=Method.JOINT.value): probatio.Coerce(Method),
    }
)
FIND_WINDOW_SCHEMA = HOME_SCHEMA.extend(
    {
        probatio.Required("power_kw"): fields.number(0.01, 100),
        probatio.Required("duration"): fields.duration(MINUTE, DAY),
        **_TIMES,
    }
)
RESERVE_SCHEMA = HOME_SCHEMA.extend(
    {
        probatio.Required("percent"): fields.number(1, 100),
        probatio.Required("until"): fields.when,
        probatio.Optional("ready_by"): fields.when,
    }
)
SCHEDULE_CYCLE_SCHEMA: dict[Any, Any] = {
    probatio.Optional("duration"): fields.duration(5 * MINUTE, 12 * HOUR),
    probatio.Optional("energy_kwh"): fields.number(0.01, 100),
    **_TIMES,
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    hass.data[_SOLVES] = Solves(hass)
    hass.async_add_shutdown_job(HassJob(async_stop_solves), hass)
    for name, report in (("get_plan", plan_json), ("get_savings", savings_json), ("get_models", models_json)):
        hass.services.async_register(DOMAIN, name, partial(_async_report, report), HOME_SCHEMA, SupportsResponse.ONLY)
    hass.services.async_register(DOMAIN, "replan", _async_replan, HOME_SCHEMA, SupportsResponse.OPTIONAL)
    hass.services.async_register(DOMAIN, "find_window", _async_find_window, FIND_WINDOW_SCHEMA, SupportsResponse.ONLY)
    hass.services.async_register(DOMAIN, "hold_battery_reserve", _async_hold_reserve, RESERVE_SCHEMA)
    hass.services.async_register(DOMAIN, "release_battery_reserve", _async_release_reserve, HOME_SCHEMA)
    # A large problem can keep a processor busy for a long time.
    service.async_register_admin_service(hass, DOMAIN, "solve", _async_solve, SOLVE_SCHEMA, SupportsResponse.ONLY)
    for name, handler, schema in (
        ("schedule_cycle", _async_schedule_cycle, SCHEDULE_CYCLE_SCHEMA),
        ("cancel_cycle", _async_cancel_cycle, None),
    ):
        service.async_register_batched_platform_entity_service(
            hass, DOMAIN, name, entity_domain=Platform.SWITCH, func=handler, schema=schema
        )


async def async_stop_solves(hass: HomeAssistant) -> None:
    """End the calls of `lowtide.solve` that run or wait."""
    await hass.data[_SOLVES].async_stop()


async def _async_home(call: ServiceCall, policy: str) -> Coordinator:
    entry = service.async_get_config_entry(call.hass, DOMAIN, call.data.get(ATTR_CONFIG_ENTRY_ID))
    if user_id := call.context.user_id:
        if (user := await call.hass.auth.async_get_user(user_id)) is None:
            raise UnknownUser(context=call.context, permission=policy, user_id=user_id)
        require_access(call.hass, user, entry, policy)
    coordinator: Coordinator = entry.runtime_data
    return coordinator


async def _async_report(report: Callable[[Coordinator], dict[str, Any]], call: ServiceCall) -> ServiceResponse:
    return report(await _async_home(call, POLICY_READ))


async def _async_replan(call: ServiceCall) -> ServiceResponse:
    coordinator = await _async_home(call, POLICY_CONTROL)
    await coordinator.planner.async_plan()
    return plan_json(coordinator) if call.return_response else None


async def _async_solve(call: ServiceCall) -> ServiceResponse:
    try:
        return await call.hass.data[_SOLVES].async_run(partial(_solve, call.data["problem"], call.data["method"]))
    except ValueError as error:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="bad_problem", translation_placeholders={"error": str(error)}
        ) from error


def _solve(given: dict[str, Any] | str, method: Method, out_of_time: Check, cancelled: Check) -> dict[str, Any]:
    problem = parse_problem(json_loads_object(given) if isinstance(given, str) else given)
    began = time.perf_counter()
    try:
        plan = solve(problem, method, cancelled=lambda: cancelled() or out_of_time())
    except SolveCancelledError as error:
        if cancelled():
            raise
        placeholders = {"seconds": str(solves.TIME_LIMIT_S)}
        raise HomeAssistantError(
            translation_domain=DOMAIN, translation_key="solve_too_long", translation_placeholders=placeholders
        ) from error
    return plan_to_json(plan) | {"seconds": round(time.perf_counter() - began, 4)}


def _refusal(key: str) -> ServiceValidationError:
    return ServiceValidationError(translation_domain=DOMAIN, translation_key=key)


def _period(call: ServiceCall, context: ControlContext, length: timedelta) -> tuple[datetime | None, datetime | None]:
    """The earliest start and the finish, as far as they are given."""
    start, finish, now = call.data.get("start_after"), call.data.get("finish_by"), context.now
    if isinstance(start, time_of_day) and isinstance(finish, time_of_day):
        # "From 22:00 to 07:00" means tonight at 23:00 too, as long as the run still fits.
        span = next(daily_spans(start, finish, now, context.zone))
        if now in span and now + length <= span.end:
            return now, span.end
    if start_after := _instant(start, now, context):
        start_after = max(start_after, now)
    return start_after, _instant(finish, start_after or now, context)


def _instant(when: datetime | time_of_day | None, after: datetime, context: ControlContext) -> datetime | None:
    if when is None:
        return None
    instant = dt_util.as_utc(when) if isinstance(when, datetime) else next_time(after, when, context.zone)
    if instant - context.now > FURTHEST_AHEAD:
        raise _refusal("too_far_ahead")
    return instant


async def _async_find_window(call: ServiceCall) -> ServiceResponse:
    coordinator = await _async_home(call, POLICY_READ)
    context, duration = coordinator.context(), call.data["duration"]
    if (schedule := context.schedule) is None or schedule.slot_at(context.now) is None:
        raise HomeAssistantError(translation_domain=DOMAIN, translation_key="no_plan")
    start_after, finish_by = _period(call, context, duration)
    start_after = start_after or context.now
    spec, peaks = coordinator.control.spec, coordinator.control.peaks
    try:
        window = cheapest_window(
            schedule,
            power_kw=call.data["power_kw"],
            duration=duration,
            start_after=start_after.replace(microsecond=0),
            finish_by=finish_by or start_after + DAY,
            limit_kw=spec.supply.limit_kw,
            peak_charges=peaks.charges(schedule.slots, context.zone) if peaks else (),
        )
    except RefusedError as refusal:
        raise _refusal(refusal.key) from refusal
    return {**encode(window), "currency": coordinator.sources.currency}


async def _async_hold_reserve(call: ServiceCall) -> None:
    coordinator = await _async_home(call, POLICY_CONTROL)
    if (battery := coordinator.control.battery) is None:
        raise _refusal("battery_not_steered")
    with coordinator.request() as context:
        start = max(_instant(call.data.get("ready_by"), context.now, context) or context.now, context.now)
        end = _instant(call.data["until"], start, context)
        if end is None or end <= start:
            raise _refusal("reserve_ends_too_early")
        battery.set_reserve(Reserve(call.data["percent"], start, end))


async def _async_release_reserve(call: ServiceCall) -> None:
    coordinator = await _async_home(call, POLICY_CONTROL)
    if battery := coordinator.control.battery:
        with coordinator.request():
            battery.set_reserve(None)


def _appliances(entities: list[HomeEntity]) -> dict[Cycles, Coordinator]:
    """An area or a label may hold other loads too, so those are an error only where there is no appliance."""
    found = {
        entity.load.cycles: entity.coordinator
        for entity in entities
        if isinstance(entity, LoadEntity) and entity.load.cycles
    }
    if not found:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="not_an_appliance",
            translation_placeholders={"entity_id": entities[0].entity_id},
        )
    return found


async def _async_schedule_cycle(entities: list[HomeEntity], call: ServiceCall) -> None:
    duration = call.data.get("duration")
    for appliance, coordinator in _appliances(entities).items():
        with coordinator.request() as context:
            start_after, finish_by = _period(call, context, duration or appliance.stated_duration)
            appliance.schedule_cycle(
                context,
                start_after=start_after,
                finish_by=finish_by,
                minutes=duration / MINUTE if duration else None,
                energy_kwh=call.data.get("energy_kwh"),
            )


async def _async_cancel_cycle(entities: list[HomeEntity], _: ServiceCall) -> None:
    for appliance, coordinator in _appliances(entities).items():
        with coordinator.request():
            appliance.cancel_cycle()

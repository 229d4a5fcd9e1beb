"""Lowtide's actions."""

import time
from datetime import datetime, timedelta
from datetime import time as time_of_day
from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, Platform
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse, callback
from homeassistant.exceptions import ServiceValidationError, UnknownUser
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import service
from homeassistant.util import dt as dt_util
from homeassistant.util.json import json_loads_object

from .access import require_access
from .const import DOMAIN
from .control.appliance import Appliance
from .control.load import Moment
from .control.wall_clock import MINUTE, next_time
from .coordinator import Coordinator
from .engine import Method, parse_problem, plan_to_json, solve
from .entity import HomeEntity, LoadEntity
from .plan_json import plan_json

FURTHEST_AHEAD = timedelta(days=14)


def _when(value: Any) -> datetime | time_of_day:
    """A time of day, or a date and time."""
    is_time_of_day = isinstance(value, time_of_day) or (isinstance(value, str) and "-" not in value)
    return cv.time(value) if is_time_of_day else cv.datetime(value)


HOME_SCHEMA = probatio.Schema({probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string})
SOLVE_SCHEMA = probatio.Schema(
    {
        probatio.Required("problem"): probatio.Any(dict, str),
        probatio.Optional("method", default=Method.JOINT.value): probatio.Coerce(Method),
    }
)
SCHEDULE_CYCLE_SCHEMA: dict[Any, Any] = {
    probatio.Optional("finish_by"): _when,
    probatio.Optional("start_after"): _when,
    probatio.Optional("duration"): probatio.All(cv.time_period, probatio.Range(5 * MINUTE, timedelta(hours=12))),
    probatio.Optional("energy_kwh"): probatio.All(probatio.Coerce(float), probatio.Range(0.01, 100)),
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    hass.services.async_register(DOMAIN, "get_plan", _async_get_plan, HOME_SCHEMA, SupportsResponse.ONLY)
    hass.services.async_register(DOMAIN, "replan", _async_replan, HOME_SCHEMA, SupportsResponse.OPTIONAL)
    # A large problem can keep a processor busy for a long time.
    service.async_register_admin_service(hass, DOMAIN, "solve", _async_solve, SOLVE_SCHEMA, SupportsResponse.ONLY)
    for name, handler, schema in (
        ("schedule_cycle", _async_schedule_cycle, SCHEDULE_CYCLE_SCHEMA),
        ("cancel_cycle", _async_cancel_cycle, None),
    ):
        service.async_register_platform_entity_service(
            hass, DOMAIN, name, entity_domain=Platform.SWITCH, func=handler, schema=schema
        )


async def _async_home(call: ServiceCall, policy: str) -> Coordinator:
    entry = service.async_get_config_entry(call.hass, DOMAIN, call.data.get(ATTR_CONFIG_ENTRY_ID))
    if user_id := call.context.user_id:
        if (user := await call.hass.auth.async_get_user(user_id)) is None:
            raise UnknownUser(context=call.context, permission=policy, user_id=user_id)
        require_access(call.hass, user, entry, policy)
    coordinator: Coordinator = entry.runtime_data
    return coordinator


async def _async_get_plan(call: ServiceCall) -> ServiceResponse:
    return plan_json(await _async_home(call, POLICY_READ))


async def _async_replan(call: ServiceCall) -> ServiceResponse:
    coordinator = await _async_home(call, POLICY_CONTROL)
    await coordinator.planner.async_plan()
    return plan_json(coordinator) if call.return_response else None


async def _async_solve(call: ServiceCall) -> ServiceResponse:
    try:
        return await call.hass.async_add_executor_job(_solve, call.data["problem"], call.data["method"])
    except ValueError as error:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="bad_problem", translation_placeholders={"error": str(error)}
        ) from error


def _solve(given: dict[str, Any] | str, method: Method) -> dict[str, Any]:
    problem = parse_problem(json_loads_object(given) if isinstance(given, str) else given)
    began = time.perf_counter()
    plan = solve(problem, method)
    return plan_to_json(plan) | {"seconds": round(time.perf_counter() - began, 4)}


def _appliance(entity: HomeEntity) -> Appliance:
    if isinstance(entity, LoadEntity) and isinstance(entity.load, Appliance):
        return entity.load
    raise ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key="not_an_appliance",
        translation_placeholders={"entity_id": entity.entity_id},
    )


def _instant(when: datetime | time_of_day | None, after: datetime, moment: Moment) -> datetime | None:
    if when is None:
        return None
    instant = dt_util.as_utc(when) if isinstance(when, datetime) else next_time(after, when, moment.zone)
    if instant - moment.now > FURTHEST_AHEAD:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="too_far_ahead")
    return instant


async def _async_schedule_cycle(entity: HomeEntity, call: ServiceCall) -> None:
    appliance, data = _appliance(entity), call.data
    with entity.coordinator.request() as moment:
        start_after = _instant(data.get("start_after"), moment.now, moment)
        appliance.schedule_cycle(
            moment,
            start_after=start_after,
            finish_by=_instant(data.get("finish_by"), max(start_after or moment.now, moment.now), moment),
            minutes=data["duration"] / MINUTE if "duration" in data else None,
            energy_kwh=data.get("energy_kwh"),
        )


async def _async_cancel_cycle(entity: HomeEntity, call: ServiceCall) -> None:
    with entity.coordinator.request():
        _appliance(entity).cancel_cycle()

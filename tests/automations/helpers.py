from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er

AWKWARD_NAMES = ["<img src=x onerror=alert(1)>", "{{ 1+1 }}", "**[a](b)** `c` {name}"]


def noting(trigger, conditions=(), **data):
    return {"triggers": [trigger], "conditions": list(conditions), "actions": [{"action": "test.note", "data": data}]}


def run_switch_of(house, name):
    return er.async_get(house.hass).async_get_entity_id("switch", "lowtide", f"{house.load_id(name)}_run")


def device_of(house, entity_id):
    return er.async_get(house.hass).async_get(entity_id).device_id


def home_target(house):
    return {"device_id": device_of(house, "sensor.home_status")}


async def ask(house, action, user=None, **data):
    context = Context(user_id=user and user.id)
    return await house.hass.services.async_call(
        "lowtide", action, data, blocking=True, return_response=True, context=context
    )

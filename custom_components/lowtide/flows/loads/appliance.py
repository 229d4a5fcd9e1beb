"""The forms of a washer, dryer or dishwasher."""

from typing import Any, override

from homeassistant.components.sensor.const import ATTR_OPTIONS
from homeassistant.config_entries import SubentryFlowResult
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import selector

from ...control.loads.kinds import Kind
from ...devices.appliances import PLATFORMS, Machine, plain_word
from ...forecast.tariff import WEEKDAYS
from ..doubts import Range
from ..options import async_action_errors
from ..selectors import choice
from .fields import Field, amount, clock_time, entity, flag
from .flow import POWER_SENSOR, RELAYS, LoadFlow

# A shortcut to the fields after it. It is not stored, so that those stay the only truth.
MACHINE = "machine"


class ApplianceFlow(LoadFlow):
    """A machine that runs a programme."""

    kind = Kind.APPLIANCE
    # It heats for only a small part of its cycle.
    power_quantile = 0.98

    def __init__(self) -> None:
        super().__init__()
        self._needed: set[str] = set()
        """The entities of a machine that was picked. Its integration may have left them disabled."""

    @property
    @override
    def variant(self) -> str:
        return "appliance"

    @property
    def _on_plug(self) -> bool:
        device: str = self.data.get("device", "")
        return device.startswith(RELAYS)

    @override
    def device_fields(self) -> list[Field]:
        platforms = [platform for platform in PLATFORMS if self.hass.config_entries.async_entries(platform)]
        picker = selector.DeviceSelector({"filter": [{"integration": platform} for platform in platforms]})
        return [
            *([Field(MACHINE, picker, required=False)] if platforms else []),
            entity("device", *RELAYS, "button", "input_button"),
            Field("start_action", selector.ActionSelector(), required=False),
            POWER_SENSOR,
            entity("running_sensor", "sensor", "binary_sensor", "input_boolean"),
            entity("remote_start_sensor", "binary_sensor", "input_boolean"),
        ]

    @override
    async def async_device_errors(self) -> dict[str, str]:
        errors = self._take_machine(self.data[MACHINE]) if MACHINE in self.data else {}
        errors |= await super().async_device_errors()
        if action := self.data.get("start_action"):
            errors |= await async_action_errors(self.hass, {"start_action": action})
            if "device" in self.data:
                errors["start_action"] = "device_or_action"
        sensor = self.data.get("running_sensor")
        if MACHINE in self.data and sensor and any(o.data.get("running_sensor") == sensor for o in self.other_loads()):
            errors[MACHINE] = "device_taken"
        if not errors:
            self.data.pop(MACHINE, None)
        return errors

    def _take_machine(self, device_id: str) -> dict[str, str]:
        """Fill in a machine's sensors and its start. A plug stays, and so does whatever was given along with it."""
        if (machine := Machine.of_device(self.hass, device_id)) is None:
            return {MACHINE: "not_a_machine"}
        data, before = self.data, self.saved
        for key in ("running_sensor", "remote_start_sensor", "start_action", *([] if self._on_plug else ["device"])):
            if key in data and data[key] == before.get(key):
                del data[key]
        found: dict[str, Any] = {"running_sensor": machine.state_id}
        starter, actions = machine.start()
        if not self._on_plug:
            found["remote_start_sensor"] = machine.remote_start_id
        if "device" in data or "start_action" in data:
            starter = None
        elif starter or actions:
            found |= {"start_action": actions} if actions else {"device": starter}
        elif data["control"]:
            return {MACHINE: "cannot_be_started"}
        self.data = {key: value for key, value in found.items() if value} | data
        self._needed = set(filter(None, (starter, self.data["running_sensor"], self.data.get("remote_start_sensor"))))
        return {}

    @override
    async def async_step_details(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Enable what the machine needs, once the load is saved."""
        result, registry = await super().async_step_details(user_input), er.async_get(self.hass)
        if result["type"] is not FlowResultType.FORM:
            for entry in filter(None, map(registry.async_get, self._needed)):
                if entry.disabled_by in (er.RegistryEntryDisabler.INTEGRATION, er.RegistryEntryDisabler.USER):
                    registry.async_update_entity(entry.entity_id, disabled_by=None)
        return result

    def _word_fields(self) -> list[Field]:
        """Let the owner say what a state sensor's words mean."""
        if not (sensor := self.data.get("running_sensor", "")).startswith("sensor."):
            return []
        state = self.hass.states.get(sensor)
        listed = state.attributes.get(ATTR_OPTIONS) if state else None
        options = [str(word) for word in listed] if isinstance(listed, list | tuple) else []
        mode = selector.SelectSelectorMode.DROPDOWN
        picker = selector.SelectSelector({"options": options, "multiple": True, "custom_value": True, "mode": mode})
        return [Field(key, picker, required=False, advanced=True) for key in ("running_states", "idle_states")]

    def _possible_leaders(self) -> list[selector.SelectOptionDict]:
        """The other appliances, less those that already wait for this one."""
        others = {load.subentry_id: load for load in self.other_loads() if load.subentry_type == self.kind}

        def waits_for_this(key: str) -> bool:
            leader = others[key].data.get("follows")
            return (
                waits_for_this(leader)
                if leader in others
                else bool(leader and leader == self.context.get("subentry_id"))
            )

        return [{"value": key, "label": load.title} for key, load in others.items() if not waits_for_this(key)]

    @override
    def detail_fields(self) -> list[Field]:
        is_metered, leaders = "power_sensor" in self.data, self._possible_leaders()
        if self.data.get("follows") not in [leader["value"] for leader in leaders]:
            self.data.pop("follows", None)
        follows = selector.SelectSelector({"options": leaders, "mode": selector.SelectSelectorMode.DROPDOWN})
        return [
            amount("cycle_minutes", "min", 120, (5, 720)),
            amount("cycle_kwh", "kWh", min(1, self.usual_kw or 1), (0.01, 100)),
            amount("power_kw", "kW", 2, (0.01, 50)),
            clock_time("finish_by", "07:00:00"),
            *([flag("hold_when_started", default=False)] if self._on_plug and is_metered else []),
            *([Field("follows", follows, required=False)] if leaders else []),
            clock_time("quiet_from"),
            clock_time("quiet_until"),
            Field("weekdays", choice("weekdays", WEEKDAYS, mode="dropdown", multiple=True), required=False),
            clock_time("weekly_from"),
            *([amount("standby_w", "W", 10, (0, 200), advanced=True)] if is_metered else []),
            *self._word_fields(),
        ]

    @override
    def likely_ranges(self) -> dict[str, Range]:
        return {"power_kw": (0.05, 7), "cycle_kwh": (0.1, 10)}

    @property
    @override
    def missing_sensor(self) -> str | None:
        return None if {"power_sensor", "running_sensor"} & self.data.keys() else "appliance_without_sensor"

    @override
    def detail_errors(self) -> dict[str, str]:
        errors, data = super().detail_errors(), self.data
        # With no sensor, the rule could switch the plug off under a wash that someone has started.
        if data.get("weekdays") and self._on_plug and not {"power_sensor", "running_sensor"} & data.keys():
            errors["weekdays"] = "weekly_needs_sensor"
        running, idle = (set(map(plain_word, data.get(key, ()))) for key in ("running_states", "idle_states"))
        if running & idle and self._word_fields():
            errors["idle_states"] = "state_in_both"
        return errors

"""The steps that describe the battery, and choose how it is steered."""

from dataclasses import asdict
from typing import Any, Final

from homeassistant.config_entries import ConfigFlowResult

from ...const import CONF_BATTERY_ACTIONS
from ...devices.battery.detection import Detected
from ...devices.battery.settings import CONF_STEERING, Unit
from ...sources.parts import ids
from ..home.checks import FieldError, check_battery
from ..home.draft import Input, filled_in
from ..home.summary import NOTHING, name_of
from . import forms
from .checks import async_check_actions, check_controls, check_enabled, check_options, check_select
from .trial_steps import TrialSteps

KEEP: Final = "keep"
NOT_STEERED: Final = "none"
BY_PROFILE: Final = "profile"
BY_SELECT: Final = "select"
BY_ACTIONS: Final = "actions"
_METER_FIELDS = ("battery_power", "battery_sign")
_CONTROL_FIELDS: tuple[str, ...] = ("mode", "power", "discharge_power")


class BatterySteps(TrialSteps):
    """The draft holds the battery's actions too, although the entry keeps them in its options."""

    _way: str
    _detected: Detected | None
    _known_kwh: dict[str, float | None]
    _controls: dict[str, Any]

    async def async_step_battery(self, user_input: Input = None) -> ConfigFlowResult:
        """Describe the battery, starting from what its profile finds."""
        held = self._draft.get("battery", {})
        detected = self._detected = Detected.find(self.hass, ids(held if user_input is None else user_input, "level"))
        is_steered = bool(self._draft.get(CONF_STEERING) or self._draft.get(CONF_BATTERY_ACTIONS))
        ways = [*[KEEP] * is_steered, NOT_STEERED, *[BY_PROFILE] * bool(detected), BY_SELECT, BY_ACTIONS]
        error = None
        if user_input is not None:
            try:
                self._take_battery(user_input, ways[0])
            except FieldError as refused:
                error = refused
            else:
                return await self.async_step_battery_capacity()
        values = user_input or self._suggested_battery() | {"steering": ways[0]}
        found = detected.profile.name if detected else NOTHING
        return self._form("battery", forms.battery(self._currency, ways), values, error, found=found)

    def _suggested_battery(self) -> dict[str, Any]:
        meters, detected = self._draft.get("meters", {}), self._detected
        values: dict[str, Any] = {"battery_sign": "discharging"}
        values |= filled_in({field: meters.get(field) for field in _METER_FIELDS})
        if detected:
            sizes_kwh = detected.capacities_kwh
            total_kwh = sum(filter(None, sizes_kwh.values())) if all(sizes_kwh.values()) else None
            values |= filled_in({"level": list(sizes_kwh), "capacity_kwh": total_kwh})
            power_ids = [entry.entity_id for entry in detected.power_sensors if not entry.disabled]
            if power_ids and "battery_power" not in values:
                sign = "charging" if detected.profile.positive_charges else "discharging"
                values |= {"battery_power": power_ids, "battery_sign": sign}
        return values | filled_in(self._draft.get("battery", {}))

    def _take_battery(self, user_input: dict[str, Any], usual_way: str) -> None:
        """Check the form, and put it in the draft. The power's sensor is one of the meters."""
        values, held, detected = filled_in(user_input), self._draft.get("battery", {}), self._detected
        way = values.pop("steering", usual_way)
        given = {field: user_input[field] for field in _METER_FIELDS if field in user_input}
        meters = filled_in(self._draft.get("meters", {}) | given)
        check_battery(self.hass, values)
        if way not in (KEEP, NOT_STEERED) and "level" not in values:
            raise FieldError("level", "level_needed")
        if way in (BY_PROFILE, BY_SELECT) and "battery_power" not in meters:
            check_enabled("battery_power", detected.power_sensors if detected else ())
            raise FieldError("battery_power", "battery_power_sensor_needed")
        if way == BY_PROFILE and detected:
            check_controls(detected)
        self._way = way if "level" in values else NOT_STEERED
        self._known_kwh = detected.capacities_kwh if detected else {}
        self._known_kwh |= dict(zip(ids(held, "level"), held.get("capacities_kwh", ()), strict=False))
        self._draft["battery"] = {field: value for field, value in values.items() if field not in _METER_FIELDS}
        if "battery_power" in meters or "meters" in self._draft:
            self._draft["meters"] = meters

    async def async_step_battery_capacity(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask for the size of each of several batteries, by which their levels count."""
        battery = self._draft["battery"]
        level_ids = ids(battery, "level")
        if len(level_ids) > 1:
            sizes_kwh = battery.setdefault("capacities_kwh", [])
            sizes_kwh += [user_input["capacity_kwh"]] if user_input else []
            if to_come := level_ids[len(sizes_kwh) :]:
                even_kwh = round(max(battery.get("capacity_kwh", 0) - sum(sizes_kwh), 0) / len(to_come), 2)
                values = filled_in({"capacity_kwh": self._known_kwh.get(to_come[0]) or even_kwh or None})
                return self._form("battery_capacity", forms.capacity(), values, battery=name_of(self.hass, to_come[0]))
            battery["capacity_kwh"] = round(sum(sizes_kwh), 3)
        return await self._async_choose_steering()

    async def _async_choose_steering(self) -> ConfigFlowResult:
        if self._way == BY_PROFILE and (detected := self._detected):
            battery = self._draft["battery"]
            sizes_kwh = dict(zip(ids(battery, "level"), battery.get("capacities_kwh", ()), strict=False))
            units = [asdict(unit) for unit in detected.units(sizes_kwh)]
            return await self._async_offer_test({"profile": detected.profile.key, "units": units})
        if self._way == BY_SELECT:
            return await self.async_step_battery_select()
        if self._way == BY_ACTIONS:
            return await self.async_step_battery_actions()
        if self._way != KEEP:
            self._stop_steering()
        return await self.async_step_overview()

    async def async_step_battery_select(self, user_input: Input = None) -> ConfigFlowResult:
        """Pick the select for the mode, and the numbers for the power."""
        if user_input is None:
            return self._form("battery_select", forms.select(), self._last_select())
        self._controls = filled_in(user_input)
        try:
            check_select(self.hass, self._controls)
        except FieldError as error:
            return self._form("battery_select", forms.select(), user_input, error)
        return await self.async_step_battery_options()

    async def async_step_battery_options(self, user_input: Input = None) -> ConfigFlowResult:
        """Say which option means what."""
        controls, last = self._controls, self._last_select()
        schema = forms.options(controls["mode"])
        if user_input is None:
            values = last["options"] if last.get("mode") == controls["mode"] else None
            return self._form("battery_options", schema, values)
        options = filled_in(user_input)
        try:
            check_options(self.hass, controls, options)
        except FieldError as error:
            return self._form("battery_options", schema, user_input, error)
        entities = {name: controls[name] for name in _CONTROL_FIELDS if name in controls}
        unit = Unit(ids(self._draft["battery"], "level")[0], entities)
        return await self._async_offer_test({"select": controls | {"options": options}, "units": [asdict(unit)]})

    def _last_select(self) -> dict[str, Any]:
        last: dict[str, Any] = self._candidate.get("select") or self._draft.get(CONF_STEERING, {}).get("select", {})
        return last

    async def async_step_battery_actions(self, user_input: Input = None) -> ConfigFlowResult:
        """Give an action for each mode."""
        if user_input is None:
            return self._form("battery_actions", forms.actions(), self._draft.get(CONF_BATTERY_ACTIONS))
        actions = {mode: sequence for mode, sequence in user_input.items() if sequence}
        try:
            await async_check_actions(self.hass, actions)
        except FieldError as error:
            return self._form("battery_actions", forms.actions(), user_input, error)
        self._stop_steering()
        self._draft[CONF_BATTERY_ACTIONS] = actions
        return await self.async_step_overview()

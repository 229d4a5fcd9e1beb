"""The forms of a car."""

from dataclasses import replace
from typing import Any, override

from homeassistant.config_entries import SOURCE_RECONFIGURE, SubentryFlowResult
from homeassistant.const import PERCENTAGE, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.helpers import selector

from ...control.loads.car.config import DEPARTURE_KEYS, MIN_PERCENT, PLUG_IN_KWH, TARGET_PERCENT, CarConfig
from ...control.loads.kinds import Kind
from ...control.types.readings import DeviceRef, Levels, LevelUnit
from ...devices import NUMBER_DOMAINS, read_device
from ...devices.chargers import Charger, read_plug
from ...devices.numbers import LEAST_CHARGE_AMPS
from ...devices.profiles.chargers import CHARGERS
from ...sources.units import unit_of
from .fields import Field, Form, amount, clock_time, entity
from .flow import POWER_SENSOR, RELAYS, SENSORS, LoadFlow, minimum_times
from .power_range import NUMBER_PHASES, POWER_KW, power_range_errors, power_range_fields

USUAL_DEPARTURE = "07:00:00"
USUAL_AMPS = 16
CHARGER = Field(
    "charger",
    selector.DeviceSelector({"filter": [{"integration": str(profile.match.platform)} for profile in CHARGERS]}),
    required=False,
)
# What a profile finds by itself.
ENTITY_FIELDS = (
    replace(entity("status_sensor", "binary_sensor", "sensor", "input_boolean", "input_select"), required=True),
    entity("device", *RELAYS),
    entity("power_number", *NUMBER_DOMAINS),
    POWER_SENSOR,
    entity("location", "device_tracker", "binary_sensor"),
)
ENTITY_KEYS = frozenset(field.key for field in ENTITY_FIELDS)


class CarFlow(LoadFlow):
    """A charger with a profile is picked as a device. Any other takes a further step, for its entities."""

    kind = Kind.CAR
    _asks_entities = False

    @property
    @override
    def variant(self) -> str:
        return "car"

    @property
    def _levels(self) -> Levels | None:
        number = self.data.get("power_number")
        reading = read_device(self.hass, DeviceRef(number)) if number else None
        return reading.levels if reading else None

    @override
    def device_fields(self) -> list[Field]:
        return [CHARGER, entity("level_sensor", *SENSORS), replace(NUMBER_PHASES, default=self.home.phases)]

    @override
    async def async_device_errors(self) -> dict[str, str]:
        self._asks_entities = "charger" not in self.data
        errors = {} if self._asks_entities else self._take_profile()
        for key, error in (await super().async_device_errors()).items():
            # An entity that is picked by hand can be changed only in the next step.
            if key not in ENTITY_KEYS or not self._asks_entities:
                errors.setdefault("charger" if key in ENTITY_KEYS else key, error)
        level = self.hass.states.get(self.data.get("level_sensor", ""))
        if level and level.state != STATE_UNAVAILABLE and unit_of(level.attributes) != PERCENTAGE:
            errors["level_sensor"] = "not_percent"
        return errors

    def _take_profile(self) -> dict[str, str]:
        """Fill in the entities of the chosen device."""
        if (charger := Charger.of_device(self.hass, self.data["charger"])) is None:
            return {"charger": "not_a_charger"}
        if charger.lacks_entities:
            return {"charger": "charger_incomplete"}
        if charger.shares_current:
            return {"charger": "charger_shared"}
        self.data = charger.entities | {key: value for key, value in self.data.items() if key not in ENTITY_KEYS}
        return {"charger": "device_taken"} if self._is_number_taken else {}

    @property
    def _is_number_taken(self) -> bool:
        number = self.data.get("power_number")
        return bool(number) and any(
            one.data.get("power_number") == number for one in self.other_loads(in_all_homes=True)
        )

    @override
    async def async_step_details(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        if self._asks_entities:
            return await self.async_step_entities()
        if user_input is None and self.source != SOURCE_RECONFIGURE:
            self.data |= dict.fromkeys(DEPARTURE_KEYS, USUAL_DEPARTURE)
        return await super().async_step_details(user_input)

    async def async_step_entities(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """The entities of a charger that has no profile."""
        form, errors = Form(ENTITY_FIELDS), {}
        if user_input is not None:
            self.data = form.merged(self.data, user_input)
            errors = self._own_entity_errors() | await super().async_device_errors() | self._entity_errors(form.fields)
            if not (errors := form.placed(errors)):
                self._asks_entities = False
                return await self.async_step_details()
        return self.async_show_form(
            step_id="entities", data_schema=form.schema(self.data), errors=errors, last_step=False
        )

    def _own_entity_errors(self) -> dict[str, str]:
        errors, levels, status = {}, self._levels, self.hass.states.get(self.data["status_sensor"])
        is_readable = status is not None and status.state not in (STATE_UNAVAILABLE, STATE_UNKNOWN)
        if is_readable and read_plug(self.hass, self.data["status_sensor"]) is None:
            errors["status_sensor"] = "status_unknown"
        if self._is_number_taken:
            errors["power_number"] = "device_taken"
        elif "power_number" in self.data and levels is None:
            errors["power_number"] = "not_a_power_setting"
        elif levels and levels.least > 0 and "device" not in self.data:
            errors["device"] = "switch_needed"
        return errors

    @override
    def detail_fields(self) -> list[Field]:
        has_level = "level_sensor" in self.data
        level = [
            amount("capacity_kwh", "kWh", None, (1, 250)),
            amount("target_percent", "%", 80, TARGET_PERCENT),
            amount("min_percent", "%", 20, MIN_PERCENT),
        ]
        return [
            *(level if has_level else []),
            amount("energy_kwh", "kWh", 20, PLUG_IN_KWH, advanced=has_level),
            *self._power_fields(),
            *(clock_time(key) for key in DEPARTURE_KEYS),
            *minimum_times(10, 5),
        ]

    def _power_fields(self) -> list[Field]:
        phases, volts, levels = self.data["number_phases"], self.home.volts, self._levels
        if "power_number" not in self.data:
            return [amount("power_kw", "kW", round(USUAL_AMPS * volts * phases / 1000, 1), POWER_KW)]
        if levels and levels.unit is LevelUnit.AMPS and phases > 1:
            # Few cars take more on three phases, whatever the charger offers.
            levels = replace(levels, most=max(min(levels.most, USUAL_AMPS), levels.least))
        return [*power_range_fields(levels, phases, volts), amount("volts", "V", volts, (90, 300), advanced=True)]

    @override
    def detail_errors(self) -> dict[str, str]:
        errors, config, levels = super().detail_errors(), self.config, self._levels
        assert isinstance(config, CarConfig)
        if levels and levels.unit is LevelUnit.AMPS and "location" not in self.data:
            # A charger takes a current under this for a pause. A car that is told itself can go lower.
            levels = replace(levels, least=max(levels.least, LEAST_CHARGE_AMPS))
        return errors | power_range_errors(levels, config.powers)

    @override
    def _save(self, asked: set[str]) -> SubentryFlowResult:
        return super()._save(asked | ENTITY_KEYS)

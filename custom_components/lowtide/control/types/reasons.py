"""Why a load is on or off, and what can be wrong. The values are entity states and translation keys."""

from dataclasses import dataclass
from enum import StrEnum


class Reason(StrEnum):
    """Why a load runs or doesn't."""

    CHEAP_PRICE = "cheap_price"
    SOLAR_SURPLUS = "solar_surplus"
    FROM_BATTERY = "from_battery"
    NEEDED_NOW = "needed_now"
    WAITING_FOR_BETTER_TIME = "waiting_for_better_time"
    NOT_NEEDED = "not_needed"
    NO_PLAN = "no_plan"

    MANUAL = "manual"
    OWN_PROGRAMME = "own_programme"
    PRESET = "preset"
    WRITE_LIMIT = "write_limit"
    MINIMUM_RUN = "minimum_run"
    RESTING = "resting"
    OVERLOAD = "overload"
    WAITING_FOR_CAPACITY = "waiting_for_capacity"
    PEAK_LIMIT = "peak_limit"
    DIMMED = "dimmed"
    NO_SUPPLY = "no_supply"
    OTHER_LOAD_RUNNING = "other_load_running"

    TOO_COLD = "too_cold"
    TOO_WARM = "too_warm"
    AT_LIMIT = "at_limit"
    BOOST = "boost"
    LEGIONELLA = "legionella"
    THERMOSTAT_OPEN = "thermostat_open"
    OWN_CURVE = "own_curve"

    DONE = "done"
    OUTSIDE_WINDOW = "outside_window"

    UNPLUGGED = "unplugged"
    CAR_AWAY = "car_away"
    CHARGER_LOCKED = "charger_locked"
    CHARGED = "charged"
    CAR_NOT_CHARGING = "car_not_charging"
    BELOW_MINIMUM = "below_minimum"

    NO_CYCLE = "no_cycle"
    CYCLE_STARTING = "cycle_starting"
    CYCLE_RUNNING = "cycle_running"
    WAITING_FOR_APPLIANCE = "waiting_for_appliance"
    QUIET_HOURS = "quiet_hours"
    NOT_ARMED = "not_armed"

    WAITING_FOR_SENSOR = "waiting_for_sensor"
    SENSOR_FAULT = "sensor_fault"
    DEVICE_OFF = "device_off"
    DEVICE_FAULT = "device_fault"


OF_THE_PLAN = frozenset(
    {
        Reason.CHEAP_PRICE,
        Reason.SOLAR_SURPLUS,
        Reason.FROM_BATTERY,
        Reason.NEEDED_NOW,
        Reason.WAITING_FOR_BETTER_TIME,
        Reason.NOT_NEEDED,
    }
)


class FaultKind(StrEnum):
    """Something that a person should put right."""

    SENSOR_FAULT = "sensor_fault"
    DEVICE_FAULT = "device_fault"
    MODE_UNSTEERABLE = "mode_unsteerable"
    NO_SETPOINT = "no_setpoint"
    BAND_OFF_DIAL = "band_off_dial"
    THERMOSTAT_LOW = "thermostat_low"
    CAR_SENSOR = "car_sensor"
    NOT_HEATING = "not_heating"
    LEGIONELLA_OVERDUE = "legionella_overdue"
    POWER_SENSOR_FAULT = "power_sensor_fault"
    WATER_UNKNOWN = "water_unknown"
    NO_POWER = "no_power"
    NOT_HEATED_THROUGH = "not_heated_through"
    NOT_ARMED = "not_armed"
    DID_NOT_START = "did_not_start"
    UNKNOWN_STATE = "unknown_state"
    SOLAR_FROZEN = "solar_frozen"
    METER_SILENT = "meter_silent"
    BATTERY_ACTION = "battery_action"
    BATTERY_IGNORES = "battery_ignores"
    CURTAILMENT = "curtailment"
    HAND_BACK = "hand_back"
    CONTROL_FAILED = "control_failed"


@dataclass(frozen=True, slots=True)
class Fault:
    """A fault that holds now."""

    kind: FaultKind
    load_id: str | None = None
    entity_id: str | None = None
    celsius: float | None = None
    error: str | None = None
    """The device's own words: what a call failed with, or the mode that it is in."""


class RefusedError(Exception):
    """A person's request can't be carried out. `key` names the translated message."""

    def __init__(self, key: str) -> None:
        super().__init__(key)
        self.key = key

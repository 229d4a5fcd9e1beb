"""What each sensor shows."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass, SensorEntityDescription, SensorStateClass
from homeassistant.const import (
    PERCENTAGE,
    EntityCategory,
    UnitOfEnergy,
    UnitOfPower,
    UnitOfTemperature,
    UnitOfTime,
    UnitOfVolume,
)
from homeassistant.helpers.typing import StateType
from homeassistant.util import dt as dt_util

from ..api.reports import is_estimated
from ..api.wording import why_text
from ..control.home import HomeControl
from ..control.loads.capabilities import Disinfection, ErrorUnit, Estimator, HotWaterLeft, Overridable, Quota, Vehicle
from ..control.loads.load import AnyLoad, ControlContext
from ..control.planning.why import why_now
from ..control.types.commands import BatteryMode
from ..control.types.reasons import Reason
from ..control.types.schedule import Schedule
from ..control.types.statement import Tally
from ..control.types.wall_clock import MINUTE
from ..engine.shortfall import BATTERY
from ..entity import RARE, LoadDescription, whole
from ..runtime.coordinator import Coordinator


@dataclass(frozen=True, kw_only=True)
class PlanSensorDescription(SensorEntityDescription):
    """A value of the plan, given the present slot. In a unit, {currency} stands for the home's."""

    value_fn: Callable[[Schedule, int], StateType]
    attributes_fn: Callable[[Schedule, int], dict[str, Any]] | None = None


@dataclass(frozen=True, kw_only=True)
class HomeSensorDescription(SensorEntityDescription):
    """A value that the home has measured or learned."""

    has_fn: Callable[[Coordinator], bool] = lambda _: True
    value_fn: Callable[[HomeControl], StateType]
    attributes_fn: Callable[[HomeControl], dict[str, Any] | None] = lambda _: None


@dataclass(frozen=True, kw_only=True)
class LoadSensorDescription[PartT](LoadDescription[PartT], SensorEntityDescription):
    """A value of one load."""

    value_fn: Callable[[PartT, ControlContext], StateType | date]
    attributes_fn: Callable[[PartT, Coordinator], dict[str, Any] | None] | None = None


def _next_start(load: AnyLoad, context: ControlContext) -> datetime | None:
    return next((run.start for run in load.runs(context) if run.start > context.now), None)


def _why(load: AnyLoad, coordinator: Coordinator) -> dict[str, Any]:
    context = coordinator.context()
    why = why_now(load, context)
    return {"why": why and why_text(coordinator.hass, why, context.now)}


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits) + 0.0


def _model_error(
    unit: ErrorUnit, shown_unit: str, device_class: SensorDeviceClass | None
) -> LoadSensorDescription[Estimator]:
    return LoadSensorDescription[Estimator](
        key="prediction_error",
        part_fn=lambda load: load.estimator if load.estimator and load.estimator.error_unit == unit else None,
        device_class=device_class,
        native_unit_of_measurement=shown_unit,
        value_fn=lambda estimator, _: _rounded(estimator.model_error, 2),
        **_ERROR,
    )


_ERROR: dict[str, Any] = {
    **RARE,
    "entity_category": EntityCategory.DIAGNOSTIC,
    "state_class": SensorStateClass.MEASUREMENT,
    "suggested_display_precision": 1,
}
_MONEY: dict[str, Any] = {
    "device_class": SensorDeviceClass.MONETARY,
    "native_unit_of_measurement": "{currency}",
    "suggested_display_precision": 2,
}
_POWER: dict[str, Any] = {
    "device_class": SensorDeviceClass.POWER,
    "native_unit_of_measurement": UnitOfPower.KILO_WATT,
    "state_class": SensorStateClass.MEASUREMENT,
    "suggested_display_precision": 1,
}
PLAN_SENSORS = (
    PlanSensorDescription(key="planned_cost", value_fn=lambda plan, _: round(plan.cost, 2), **_MONEY, **RARE),
    PlanSensorDescription(key="planned_saving", value_fn=lambda plan, _: round(plan.saving, 2), **_MONEY, **RARE),
    PlanSensorDescription(
        key="price",
        native_unit_of_measurement="{currency}/kWh",
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=3,
        value_fn=lambda plan, slot: plan.import_price[slot],
        attributes_fn=lambda plan, slot: {"estimated": plan.price_estimated[slot]},
    ),
    PlanSensorDescription(key="planned_grid_power", value_fn=lambda plan, slot: plan.grid_kw[slot], **_POWER, **RARE),
)
HOME_SENSORS = (
    HomeSensorDescription(
        key="battery_reserve",
        has_fn=lambda home: bool(home.control.battery and home.control.battery.spec.forced_modes),
        native_unit_of_measurement=PERCENTAGE,
        value_fn=lambda home: reserve.percent if home.battery and (reserve := home.battery.state.reserve) else 0,
    ),
    HomeSensorDescription(
        key="saving",
        state_class=SensorStateClass.TOTAL,
        value_fn=lambda home: _rounded(home.saving, 2),
        attributes_fn=lambda home: {"estimated": any(map(is_estimated, home.loads.values()))},
        **_MONEY,
    ),
    HomeSensorDescription(
        key="battery_saving",
        has_fn=lambda home: bool(home.control.battery and home.control.battery.spec.forced_modes),
        state_class=SensorStateClass.TOTAL,
        value_fn=lambda home: _rounded(home.statement.total.parts.get(BATTERY, Tally()).saved, 2),
        **_MONEY,
    ),
    HomeSensorDescription(
        key="peak_so_far",
        has_fn=lambda coordinator: coordinator.control.peaks is not None,
        value_fn=lambda home: _rounded(home.peaks.billed_kw(dt_util.now().date()) if home.peaks else None, 2),
        attributes_fn=lambda home: (
            {"charge": round(home.peaks.charge_so_far(dt_util.now().date()), 2)} if home.peaks else None
        ),
        **_POWER,
    ),
    HomeSensorDescription(
        key="solar_forecast_error",
        has_fn=lambda coordinator: coordinator.config.learns_solar,
        native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        value_fn=lambda home: _rounded(home.solar.bias.error_kwh, 2),
        **_ERROR,
    ),
)
BATTERY_SENSORS = (
    PlanSensorDescription(
        key="battery_mode",
        device_class=SensorDeviceClass.ENUM,
        options=[mode.value for mode in BatteryMode],
        value_fn=lambda plan, slot: plan.battery.mode[slot].value if plan.battery else None,
    ),
    PlanSensorDescription(
        key="planned_battery_power",
        value_fn=lambda plan, slot: plan.battery.power_kw[slot] if plan.battery else None,
        **_POWER,
        **RARE,
    ),
)
LOAD_SENSORS: tuple[LoadSensorDescription[Any], ...] = (
    LoadSensorDescription[AnyLoad](
        key="reason",
        part_fn=whole,
        device_class=SensorDeviceClass.ENUM,
        options=[reason.value for reason in Reason],
        value_fn=lambda load, _: load.status.reason.value,
        attributes_fn=_why,
    ),
    LoadSensorDescription[AnyLoad](
        key="saving",
        part_fn=whole,
        state_class=SensorStateClass.TOTAL,
        value_fn=lambda load, _: _rounded(load.tally.saved, 2),
        attributes_fn=lambda load, _: {
            "estimated": is_estimated(load),
            "would_have_saved": _rounded(load.tally.would_save, 2),
        },
        **_MONEY,
    ),
    # Most plans move it, and each move is a line in the logbook.
    LoadSensorDescription[AnyLoad](
        key="next_start", part_fn=whole, device_class=SensorDeviceClass.TIMESTAMP, value_fn=_next_start, **RARE
    ),
    LoadSensorDescription[AnyLoad](
        key="planned_energy",
        part_fn=whole,
        device_class=SensorDeviceClass.ENERGY,
        native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        suggested_display_precision=1,
        value_fn=lambda load, at: round(sum(run.energy_kwh for run in load.runs(at)), 2) if at.schedule else None,
        **RARE,
    ),
    LoadSensorDescription[AnyLoad](
        key="planned_cost",
        part_fn=whole,
        value_fn=lambda load, at: round(sum(run.cost for run in load.runs(at)), 2) if at.schedule else None,
        **RARE,
        **_MONEY,
    ),
    LoadSensorDescription[Overridable](
        key="override_until",
        part_fn=lambda load: load.override,
        device_class=SensorDeviceClass.TIMESTAMP,
        value_fn=lambda part, _: part.override_until,
        **RARE,
    ),
    LoadSensorDescription[Quota](
        key="time_remaining",
        part_fn=lambda load: load.quota if load.quota and not load.quota.is_energy else None,
        device_class=SensorDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.MINUTES,
        suggested_display_precision=0,
        value_fn=lambda quota, _: round(quota.remaining / MINUTE),
    ),
    LoadSensorDescription[Quota](
        key="energy_remaining",
        part_fn=lambda load: load.quota if load.quota and load.quota.is_energy else None,
        device_class=SensorDeviceClass.ENERGY,
        native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        suggested_display_precision=1,
        value_fn=lambda quota, _: round(quota.remaining_kwh, 1),
    ),
    LoadSensorDescription[Vehicle](
        key="charge_level",
        part_fn=lambda load: load.car if load.trips and load.trips.in_percent else None,
        device_class=SensorDeviceClass.BATTERY,
        native_unit_of_measurement=PERCENTAGE,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=0,
        value_fn=lambda car, _: _rounded(car.percent, 1),
    ),
    LoadSensorDescription[AnyLoad](
        key="next_departure",
        part_fn=lambda load: load if load.car else None,
        device_class=SensorDeviceClass.TIMESTAMP,
        value_fn=lambda load, _: load.deadline,
    ),
    LoadSensorDescription[Disinfection](
        key="legionella_due",
        part_fn=lambda load: load.disinfection,
        device_class=SensorDeviceClass.DATE,
        entity_category=EntityCategory.DIAGNOSTIC,
        value_fn=lambda tank, at: tank.legionella_due_at(at.now).astimezone(at.zone).date(),
    ),
    LoadSensorDescription[HotWaterLeft](
        key="hot_water_left",
        part_fn=lambda load: load.hot_water,
        device_class=SensorDeviceClass.VOLUME_STORAGE,
        native_unit_of_measurement=UnitOfVolume.LITERS,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=0,
        value_fn=lambda tank, _: _rounded(tank.hot_litres, 0),
        attributes_fn=lambda tank, _: {"showers": tank.showers},
    ),
    _model_error("K", UnitOfTemperature.CELSIUS, SensorDeviceClass.TEMPERATURE_DELTA),
    _model_error("kWh", UnitOfEnergy.KILO_WATT_HOUR, None),
    _model_error("min", UnitOfTime.MINUTES, SensorDeviceClass.DURATION),
    # Its statistics let the base load's history leave out a load that has no meter.
    LoadSensorDescription[AnyLoad](
        key="estimated_power",
        part_fn=lambda load: load if load.config.power_sensor is None else None,
        entity_category=EntityCategory.DIAGNOSTIC,
        value_fn=lambda load, _: round(load.power_kw, 3),
        **_POWER,
    ),
)

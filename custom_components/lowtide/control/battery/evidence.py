"""What measured power says of a battery's mode. A call that returns without an error proves little."""

from ...forecast.outlook import Meters
from ..types.commands import BatteryMode, SetBattery
from .spec import BatterySpec

# An idle inverter uses up to about 0.1 kW, and one that follows the grid meter lags by some more.
IDLE_KW, FLOW_KW = 0.1, 0.3
# A battery tapers its charge near full, and tops itself up near empty.
EDGE_PERCENT = 10.0


def follows(command: SetBattery, meters: Meters, spec: BatterySpec) -> bool | None:
    """Tell whether the battery is in a forced mode, or None where the readings would be the same either way."""
    power_kw, percent = meters.battery_kw, meters.battery_percent
    if power_kw is None or percent is None:
        return None
    if command.mode is BatteryMode.CHARGE:
        return _moves(power_kw, command.power_kw, meters.grid_kw, can=percent < 100 - EDGE_PERCENT)
    if command.mode is BatteryMode.DISCHARGE:
        has_outlet = spec.inverter_kw - (meters.solar_kw or 0.0) > command.power_kw
        export_kw = None if meters.grid_kw is None else -meters.grid_kw
        return _moves(-power_kw, command.power_kw, export_kw, can=has_outlet and _has_charge(percent, spec))
    # Many inverters take spare sun while they hold, which does little harm.
    if power_kw < -FLOW_KW or _charges_from_grid(meters, spec):
        return False
    return True if _rests_while_needed(meters, spec) else None


def has_left(mode: BatteryMode, meters: Meters, spec: BatterySpec) -> bool | None:
    """Tell whether the battery is back from a forced mode, or None where the readings don't say."""
    power_kw, grid_kw = meters.battery_kw, meters.grid_kw
    if power_kw is None:
        return None
    if mode is BatteryMode.CHARGE:
        return False if _charges_from_grid(meters, spec) else power_kw < FLOW_KW or None
    if mode is BatteryMode.DISCHARGE:
        sells = grid_kw is not None and max(power_kw, grid_kw) < -FLOW_KW
        return False if sells else power_kw > -FLOW_KW or grid_kw is not None or None
    return False if _rests_while_needed(meters, spec) else abs(power_kw) > IDLE_KW or None


def _moves(flow_kw: float, asked_kw: float, from_grid_kw: float | None, *, can: bool) -> bool | None:
    """A cold or worn battery moves less than it is asked to, but self-consumption never trades with the grid."""
    if asked_kw < FLOW_KW:
        return None
    if flow_kw >= asked_kw / 2 or (flow_kw > IDLE_KW and (from_grid_kw or 0.0) > FLOW_KW):
        return True
    return False if can else None


def _has_charge(percent: float | None, spec: BatterySpec) -> bool:
    return percent is not None and percent > spec.min_percent + EDGE_PERCENT


def _charges_from_grid(meters: Meters, spec: BatterySpec) -> bool:
    is_buying = min(meters.battery_kw or 0.0, meters.grid_kw or 0.0) > FLOW_KW
    return is_buying and _has_charge(meters.battery_percent, spec)


def _rests_while_needed(meters: Meters, spec: BatterySpec) -> bool:
    is_needed = (meters.grid_kw or 0.0) > FLOW_KW and _has_charge(meters.battery_percent, spec)
    return is_needed and abs(meters.battery_kw or 0.0) <= IDLE_KW

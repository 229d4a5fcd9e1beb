"""The home battery as its owner describes it: its place in the problem, and its mode in each slot of a plan."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...engine import Battery, Plan, Problem
from ..types.commands import BatteryMode
from ..types.schedule import BatteryLane
from ..types.series import rounded

NEGLIGIBLE_KW = 0.1


@dataclass(frozen=True, slots=True, kw_only=True)
class BatterySpec:
    """The battery as its owner describes it. `modes` are those that have an action."""

    capacity_kwh: float
    charge_kw: float
    discharge_kw: float
    min_percent: float
    round_trip_efficiency: float
    wear_per_kwh: float
    modes: frozenset[BatteryMode] = frozenset()

    @property
    def is_steerable(self) -> bool:
        """Whether it can be stopped and let go again, which is the least that steering takes."""
        return {BatteryMode.SELF_CONSUMPTION, BatteryMode.HOLD} <= self.modes

    def stored_kw(self, power_kw: float) -> float:
        """How fast its charge changes at a power, which is positive for charging."""
        one_way = math.sqrt(self.round_trip_efficiency)
        return power_kw * one_way if power_kw > 0 else power_kw / one_way

    def possible_kw(self, wanted_kw: float, percent: float, *, hours: float) -> float:
        """As much of a power as it can keep up for some time."""
        one_way, kw_per_percent = math.sqrt(self.round_trip_efficiency), self.capacity_kwh / 100 / hours
        most_kw = min(self.charge_kw, max(100 - percent, 0.0) * kw_per_percent / one_way)
        least_kw = -min(self.discharge_kw, max(percent - self.min_percent, 0.0) * kw_per_percent * one_way)
        return min(max(wanted_kw, least_kw), most_kw)

    def model(self, percent: float) -> Battery:
        """The battery as the planner sees it."""
        stored_kwh = self.capacity_kwh * min(max(percent, 0.0), 100.0) / 100
        min_kwh = min(self.capacity_kwh * self.min_percent / 100, stored_kwh)
        return Battery(
            min_kwh=min_kwh,
            max_kwh=self.capacity_kwh,
            initial_kwh=stored_kwh,
            # Ending as full as now would make a battery that is full at noon hoard its charge for two days.
            final_kwh=min(stored_kwh, (min_kwh + self.capacity_kwh) / 2),
            charge_kw=self.charge_kw,
            discharge_kw=self.discharge_kw,
            charge_efficiency=math.sqrt(self.round_trip_efficiency),
            discharge_efficiency=math.sqrt(self.round_trip_efficiency),
            wear_per_kwh=self.wear_per_kwh,
            grid_charging=BatteryMode.CHARGE in self.modes,
            grid_export=BatteryMode.DISCHARGE in self.modes,
            steerable=self.is_steerable,
        )

    def lane(self, problem: Problem, plan: Plan) -> BatteryLane | None:
        """The battery's part of a plan."""
        if plan.battery_kw is None or plan.battery_kwh is None:
            return None
        at_limit = _at_import_limit(problem, plan)
        return BatteryLane(
            power_kw=rounded(plan.battery_kw, 3),
            percent=rounded(100 * plan.battery_kwh / self.capacity_kwh, 1),
            mode=tuple(self._mode(problem, plan, slot, at_limit) for slot in range(len(plan.battery_kw))),
        )

    def _mode(self, problem: Problem, plan: Plan, slot: int, at_limit: NDArray[np.bool_]) -> BatteryMode:
        """Self-consumption copes best with a wrong forecast, so it is kept unless the plan gains from another mode."""
        assert plan.battery_kw is not None
        if not (problem.battery and problem.battery.steerable):
            return BatteryMode.SELF_CONSUMPTION
        flow_kw, later_kw = plan.battery_kw[slot], plan.battery_kw[slot + 1 :]
        grid_kw = plan.grid_kw[slot]
        if flow_kw > NEGLIGIBLE_KW and grid_kw > NEGLIGIBLE_KW:
            return BatteryMode.CHARGE if BatteryMode.CHARGE in self.modes else BatteryMode.HOLD
        if flow_kw < -NEGLIGIBLE_KW and grid_kw < -NEGLIGIBLE_KW and BatteryMode.DISCHARGE in self.modes:
            return BatteryMode.DISCHARGE
        if flow_kw < -NEGLIGIBLE_KW and grid_kw > NEGLIGIBLE_KW and at_limit[slot]:
            # Covering the whole home could leave nothing for a later peak, but at the fuse nothing else is safe.
            may_ration = BatteryMode.DISCHARGE in self.modes and grid_kw <= problem.import_limit_kw - NEGLIGIBLE_KW
            rations = may_ration and np.any((later_kw < -NEGLIGIBLE_KW) & at_limit[slot + 1 :])
            return BatteryMode.DISCHARGE if rations else BatteryMode.SELF_CONSUMPTION
        at_export_limit = -plan.grid_kw > problem.export_limit_kw - NEGLIGIBLE_KW
        if grid_kw > max(NEGLIGIBLE_KW, -flow_kw):
            dearer = problem.import_price[slot + 1 :] > problem.import_price[slot]
            gains = np.any((later_kw < -NEGLIGIBLE_KW) & (dearer | at_limit[slot + 1 :]))
        elif -grid_kw > max(NEGLIGIBLE_KW, flow_kw) and not (flow_kw > NEGLIGIBLE_KW and at_export_limit[slot]):
            cheaper = problem.export_price[slot + 1 :] < problem.export_price[slot]
            gains = np.any((later_kw > NEGLIGIBLE_KW) & (cheaper | at_export_limit[slot + 1 :]))
        else:
            return BatteryMode.SELF_CONSUMPTION
        return BatteryMode.HOLD if gains and self._could_move(problem, plan, slot) else BatteryMode.SELF_CONSUMPTION

    @staticmethod
    def _could_move(problem: Problem, plan: Plan, slot: int) -> bool:
        """An empty battery needs no holding at night, nor a full one in the sun."""
        assert problem.battery is not None
        assert plan.battery_kwh is not None
        limit_kwh = problem.battery.min_kwh if plan.grid_kw[slot] > 0 else problem.battery.max_kwh
        return bool(abs(plan.battery_kwh[slot] - limit_kwh) > 0.01 * problem.battery.max_kwh)


def _at_import_limit(problem: Problem, plan: Plan) -> NDArray[np.bool_]:
    """The slots in which more import would overload the fuse, or raise a peak that is charged for."""
    at_limit = plan.grid_kw > problem.import_limit_kw - NEGLIGIBLE_KW
    for meter in problem.meters:
        at_peak = meter.averages_kw(plan.grid_kw) > meter.free_kw(plan.grid_kw) - NEGLIGIBLE_KW
        at_limit[meter.slots] |= at_peak[meter.window]
    return at_limit

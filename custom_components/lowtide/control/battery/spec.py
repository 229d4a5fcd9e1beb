"""The home battery as its owner describes it, and its place in the problem."""

import math
from dataclasses import dataclass
from datetime import timedelta

from ...engine import Battery, Plan
from ..types.commands import BatteryMode
from ..types.schedule import BatteryLane
from ..types.series import rounded

# Most integrations poll within a minute, and an inverter takes some seconds more to ramp.
USUAL_RESPONSE = timedelta(minutes=3)


@dataclass(frozen=True, slots=True, kw_only=True)
class BatterySpec:
    """The battery as its owner describes it. `modes` are those that it can be put in."""

    capacity_kwh: float
    charge_kw: float
    discharge_kw: float
    min_percent: float
    round_trip_efficiency: float
    wear_per_kwh: float
    inverter_kw: float = math.inf
    modes: frozenset[BatteryMode] = frozenset()
    full_power_only: bool = False
    responds_within: timedelta = USUAL_RESPONSE
    """How long a command may take to show in the measured power."""
    lease: timedelta | None = None
    leased_modes: frozenset[BatteryMode] = frozenset()
    """The modes that the inverter leaves by itself, once `lease` has passed since the command."""

    @property
    def forced_modes(self) -> tuple[BatteryMode, ...]:
        """The modes besides self-consumption. There are none without a way back to that."""
        others = self.modes - {BatteryMode.SELF_CONSUMPTION} if BatteryMode.SELF_CONSUMPTION in self.modes else ()
        return tuple(mode for mode in BatteryMode if mode in others)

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
        modes = self.forced_modes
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
            inverter_kw=self.inverter_kw,
            grid_charging=BatteryMode.CHARGE in modes,
            grid_export=BatteryMode.DISCHARGE in modes,
            steerable=bool(modes),
            modes=modes,
            full_power_only=self.full_power_only and BatteryMode.CHARGE in modes,
        )

    def lane(self, plan: Plan) -> BatteryLane | None:
        """The battery's part of a plan."""
        if plan.battery_kw is None or plan.battery_kwh is None:
            return None
        return BatteryLane(
            power_kw=rounded(plan.battery_kw, 3),
            percent=rounded(100 * plan.battery_kwh / self.capacity_kwh, 1),
            mode=plan.battery_modes or (BatteryMode.SELF_CONSUMPTION,) * len(plan.battery_kw),
        )

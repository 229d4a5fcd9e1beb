"""Problem in, plan out."""

from .assessment import assess
from .battery import Battery, Mode
from .checks import ProblemError
from .formats import parse_problem, plan_to_json, problem_to_json
from .group_limit import GroupLimit
from .loads import BuildingLoad, CycleLoad, EnergyLoad, Load, Switching, ThermalLoad
from .marginal import marginal_prices
from .own_meter import OwnMeter
from .peaks import PeakCharge, PeakStep
from .plan import Method, Plan
from .problem import Problem
from .shortfall import Shortfall, ShortfallKind
from .solver import solve
from .start import Start
from .time_limit import SolveCancelledError

__all__ = [
    "Battery",
    "BuildingLoad",
    "CycleLoad",
    "EnergyLoad",
    "GroupLimit",
    "Load",
    "Method",
    "Mode",
    "OwnMeter",
    "PeakCharge",
    "PeakStep",
    "Plan",
    "Problem",
    "ProblemError",
    "Shortfall",
    "ShortfallKind",
    "SolveCancelledError",
    "Start",
    "Switching",
    "ThermalLoad",
    "assess",
    "marginal_prices",
    "parse_problem",
    "plan_to_json",
    "problem_to_json",
    "solve",
]

"""The fields of a load whose power is set through a number."""

from ...control.drivers.level import PowerRange
from ...control.types.readings import Levels, LevelUnit
from ...devices.numbers import LEAST_CHARGE_AMPS
from ..selectors import choice
from .fields import Field, amount

# Chargers are sold by rounded figures, as 3.7 kW for 16 A.
ROUNDED = 1.05
POWER_KW = (0.01, 50)
NUMBER_PHASES = Field("number_phases", choice("phases", ["1", "2", "3"], mode="dropdown"), 1, show=str, store=int)


def power_range_fields(levels: Levels | None, phases: int, volts: float) -> list[Field]:
    """Ask for the highest and the lowest power. A number in kW or amperes proposes both, and one in percent can't."""
    highest_kw = lowest_kw = None
    if levels and levels.unit is LevelUnit.KW:
        highest_kw, lowest_kw = levels.most, max(levels.least, levels.step, 0.1)
    elif levels and levels.unit is LevelUnit.AMPS:
        least_amps = min(max(levels.least, LEAST_CHARGE_AMPS), levels.most)
        highest_kw, lowest_kw = (round(amps * volts * phases / 1000, 1) for amps in (levels.most, least_amps))
    return [
        amount("power_kw", "kW", min(highest_kw, POWER_KW[1]) if highest_kw else None, POWER_KW),
        amount("min_power_kw", "kW", lowest_kw or None, POWER_KW),
    ]


def power_range_errors(levels: Levels | None, powers: PowerRange) -> dict[str, str]:
    """Name the ends of a range that the number doesn't reach."""
    errors = {}
    if levels and powers.highest_kw > levels.most * powers.kw_per(levels.unit) * ROUNDED:
        errors["power_kw"] = "above_number"
    if levels and powers.lowest_kw * ROUNDED < levels.least * powers.kw_per(levels.unit):
        errors["min_power_kw"] = "below_number"
    return errors

"""What a tank has learned, for people to check."""

import numpy as np

from ....forecast.slots import SLOT, Slots
from ...types.insight import Comparison, Fact, Insight, learned_from
from ..load import ControlContext
from .estimator import SURELY, TankEstimator
from .model.physics import INLET_C, SURROUNDINGS_C, USABLE_C, WATER_KWH_PER_LITRE_K

_LITRES_PER_KWH = 1 / (WATER_KWH_PER_LITRE_K * (USABLE_C - INLET_C))


def tank_insight(estimator: TankEstimator, context: ControlContext) -> Insight:
    """Hot water is counted in litres of a shower's temperature."""
    belief, use, zone = estimator.belief, estimator.use, context.zone
    end = Slots.ahead_of(context.now).start
    week = Slots(end, 7 * 96)
    expected_kwh = use.expected_kwh_in(week, zone)
    by_hour = np.bincount([start.astimezone(zone).hour for start in week.starts()], expected_kwh)
    idle_kw = estimator.vessel.loss_kw_per_k * (estimator.thermostat_mean_c - SURROUNDINGS_C)
    facts = [
        learned_from(use.record.hours_learned),
        Fact("daily_use", float(expected_kwh.sum()) / 7 * _LITRES_PER_KWH, "L"),
        Fact("busiest_hour", float(by_hour.argmax()), "hour"),
        Fact("standing_loss", 24 * idle_kw, "kWh"),
    ]
    if estimator.has_sensor and belief.certainty > SURELY:
        facts.append(Fact(f"heater_{belief.build.heater}"))
        if belief.build.height is not None:
            facts.append(Fact("sensor_height", round(10 * belief.build.height) * 10, "%"))
    if not (count := len(belief.record.drawn_kwh) // 4 * 4):
        return Insight(facts)
    predicted_kwh = use.expected_kwh_in(Slots(end - count * SLOT, count), zone)
    predicted, measured = (
        (np.reshape(kwh, (-1, 4)).sum(axis=1) * _LITRES_PER_KWH).round().tolist()
        for kwh in (predicted_kwh, belief.record.drawn_kwh[-count:])
    )
    return Insight(facts, Comparison(quantity="hot_water", unit="L", end=end, predicted=predicted, measured=measured))

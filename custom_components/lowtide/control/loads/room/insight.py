"""What a room has learned, for people to check."""

import math

from ...types.insight import USUAL_DIFFERENCE_K, Comparison, Fact, Insight, learned_from
from .config import RoomState
from .model.room_model import RoomModel


def room_insight(model: RoomModel, state: RoomState) -> Insight:
    """The predictions are those of an hour before, given the heat and the weather that followed."""
    building, end = model.building, model.record.log.end
    facts = [
        learned_from(model.record.hours),
        Fact("holding_power", building.loss_kw_per_k * USUAL_DIFFERENCE_K, "kW"),
        Fact("half_life", math.log(2) * building.capacity_kwh_per_k / building.loss_kw_per_k, "h"),
    ]
    if state.swing.hours:
        facts.append(Fact("swing", abs(state.swing.worst_k), "K"))
    if state.backup_from_k is not None:
        facts.append(Fact("backup_from", state.backup_from_k, "K"))
    predicted, measured = model.last_day()
    if end is None or not any(celsius is not None for celsius in predicted):
        return Insight(facts)
    return Insight(
        facts, Comparison(quantity="temperature", unit="°C", end=end, predicted=predicted, measured=measured)
    )

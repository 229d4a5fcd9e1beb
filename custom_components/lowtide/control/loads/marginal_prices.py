"""What power costs a load that finds its own course, beside the rest of the home's plan."""

import numpy as np

from ...forecast.outlook import Outlook
from ..types.series import Series
from .load import ControlContext, typical_price

# A slot with no room for the load costs this many mean prices more: about what moving another load out of it can cost.
_NO_ROOM_IN_MEAN_PRICES = 2.0
_UNAVOIDABLE_QUANTILE = 0.15


class MarginalPrices:
    """Reads the prices that the joint planner gives a load whose description has `priced_kw`."""

    def __init__(self, load_id: str) -> None:
        self._id = load_id
        self._is_waiting = False
        self._revision: int | None = None
        """The load's revision in the plan whose prices were last read. None if it had none."""

    def take_up(self, context: ControlContext) -> bool:
        """Whether a new plan is due, because the last was the first to price the load, or the first since a new wish.

        Prices from before a wish can be far off: a run that was forced makes room in the battery, and so looks cheap.
        """
        lane = context.schedule.lanes.get(self._id) if context.schedule else None
        is_due = self._is_waiting and lane is not None and lane.price is not None and lane.revision != self._revision
        self._is_waiting &= not is_due
        return is_due

    def ahead(self, power_kw: float, outlook: Outlook, context: ControlContext) -> Series:
        """What a kWh costs in each slot: by the last plan in a shared home, as that knows battery, fuse and peaks."""
        price, schedule = outlook.price_of(power_kw).copy(), context.schedule
        lane = schedule.lanes.get(self._id) if schedule and context.is_shared else None
        self._is_waiting, self._revision = context.is_shared, lane.revision if lane and lane.price else None
        if schedule and lane and lane.price and (first := schedule.slot_at(outlook.slots.start)) is not None:
            count = min(len(lane.price) - first, len(price))
            known = slice(first, first + count)
            # The tariff may have changed since, as when tomorrow's prices have come.
            is_same = np.isclose(schedule.import_price[known], outlook.import_price[:count], atol=1e-5)
            extra = np.array(lane.price[known]) - price[:count]
            # What nearly every slot costs, as a month's first peak does, is paid once and is no reason to wait.
            unavoidable = max(float(np.quantile(extra, _UNAVOIDABLE_QUANTILE)), 0.0)
            extra = np.where(extra > 0, np.maximum(extra - unavoidable, 0), extra)
            price[:count] += is_same * np.minimum(extra, _NO_ROOM_IN_MEAN_PRICES * typical_price(outlook))
        return price

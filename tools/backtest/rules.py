"""The policies that plan nothing: thermostats and timers, and the cheapest hours."""

from datetime import datetime, time, timedelta
from functools import cache
from statistics import fmean

from custom_components.lowtide.control.types.wall_clock import Span, daily_spans
from simulator.world import HOUR, QUARTER_HOUR

from .homes import PUMP_HOURS, PUMP_WINDOW, ROOM_BAND_C
from .house import House

# Both halves of the day are published before they begin.
HALF_DAYS = ((time(6), time(18)), (time(18), time(6)))
CHEAP_HOURS_IN_A_HALF_DAY = 4
CYCLE_TAKES = timedelta(hours=2, minutes=15)


class Thermostats:
    """The tank keeps 54 to 60 °C, the room its limit, jobs begin when asked for, and the battery covers own use."""

    reported_saving: float | None = None

    def __init__(self, house: House) -> None:
        self.house = house

    def _span(self, start: time, end: time) -> Span:
        return next(daily_spans(start, end, self.house.now, self.house.world.zone))

    def act(self) -> None:
        """Set the devices for the coming step."""
        house = self.house
        for chore in house.load_appliances():
            house.appliances[chore.name].start()
        house.pump.on = house.now in self._span(*PUMP_WINDOW) and house.pump.run_s < PUMP_HOURS * 3600


class CheapestHours(Thermostats):
    """In the cheapest hours of each half day the tank has power, the room is cooled and the floor is raised.

    Jobs take the cheapest hours before their deadlines. The battery covers own use.
    """

    def __init__(self, house: House) -> None:
        super().__init__(house)
        house.tank.target_c = house.setup.tank_max_c
        self._cheapest = cache(self._find_cheapest)
        self._starts: dict[str, datetime] = {}

    def _mean_price(self, start: datetime, length: timedelta) -> float:
        quarters = (start + quarter * QUARTER_HOUR for quarter in range(length // QUARTER_HOUR))
        return fmean(self.house.world.price(quarter).import_eur_per_kwh for quarter in quarters)

    def _find_cheapest(self, span: Span, count: int) -> list[datetime]:
        hours = [span.start + hour * HOUR for hour in range((span.end - span.start) // HOUR)]
        return sorted(hours, key=lambda start: self._mean_price(start, HOUR))[:count]

    def act(self) -> None:
        """Set the devices for the coming step."""
        house, now = self.house, self.house.now
        for chore in house.load_appliances():
            count = (house.deadlines[chore.name] - CYCLE_TAKES - now) // QUARTER_HOUR + 1
            starts = (now + quarter * QUARTER_HOUR for quarter in range(count))
            self._starts[chore.name] = min(starts, key=lambda start: self._mean_price(start, CYCLE_TAKES))
        for name, start in self._starts.items():
            if start == now:
                house.appliances[name].start()
        if now.minute == 0:
            half_day = next(span for half in HALF_DAYS if now in (span := self._span(*half)))
            is_cheap = now in self._cheapest(half_day, CHEAP_HOURS_IN_A_HALF_DAY)
            house.tank.relay_on = is_cheap
            house.room.target_c = ROOM_BAND_C[0] if is_cheap else ROOM_BAND_C[1]
            house.floor.raised = is_cheap
            house.pump.on = now in self._cheapest(self._span(*PUMP_WINDOW), PUMP_HOURS)

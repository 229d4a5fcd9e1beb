"""A simulated charger under three policies: at once, with foresight, and with Lowtide."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from custom_components.lowtide.control.home import HomeControl
from custom_components.lowtide.control.home_spec import HomeSpec
from custom_components.lowtide.control.loads.car.connection import SAME_PLUG_IN_WITHIN
from custom_components.lowtide.control.loads.kinds import Kind, LoadSpec
from custom_components.lowtide.control.types.car import CarReadings, Plug
from custom_components.lowtide.control.types.commands import SetDevice
from custom_components.lowtide.control.types.readings import (
    DeviceReading,
    DeviceRef,
    Levels,
    LevelUnit,
    LoadReadings,
    Readings,
    Setting,
)
from custom_components.lowtide.control.types.wall_clock import HOUR, MINUTE
from custom_components.lowtide.forecast.outlook import Outlook
from custom_components.lowtide.forecast.prices import LOOK_BACK, complete_prices
from custom_components.lowtide.forecast.slots import SLOT, Slots
from custom_components.lowtide.forecast.timeline import Interval
from simulator.world import World
from tools.offline import OfflineHome

from .cars_sessions import FIRST_DAY, ZONE, Session

SWITCH, CURRENT = DeviceRef("switch.charger"), DeviceRef("number.current")
AMPS = Levels(least=6, most=16, step=1, unit=LevelUnit.AMPS)
KW_PER_AMP = 3 * 0.23
TOP_KW = AMPS.most * KW_PER_AMP
CAR = {"device": SWITCH.entity_id, "power_number": CURRENT.entity_id, "number_phases": 3, "power_kw": TOP_KW}
CAR |= {"min_power_kw": AMPS.least * KW_PER_AMP, "status_sensor": "sensor.plug", "power_sensor": "sensor.power"}
CAR |= {"energy_kwh": 20, "min_run_minutes": 10, "min_rest_minutes": 5}
"""What Lowtide is told: the forms' proposals, for a car with no level sensor."""
# Home Assistant steps every 5 s. Here that is only just after a change, and otherwise once a minute.
TICK = timedelta(seconds=5)
MOST_ROUNDS = 5


@dataclass(slots=True)
class Charged:
    """What one session got, and paid."""

    kwh: float = 0.0
    cost: float = 0.0
    starts: int = 0


def _quarters(session: Session, world: World) -> list[tuple[float, float]]:
    """The price of each quarter-hour of a session, and the most energy that it can give."""
    first = Slots.ahead_of(session.start).start
    starts = (first + slot * SLOT for slot in range((session.end - first) // SLOT + 1))
    stays = ((at, min(at + SLOT, session.end) - max(at, session.start)) for at in starts)
    return [(world.price(at).import_eur_per_kwh, TOP_KW * (stay / HOUR)) for at, stay in stays]


def _filled(session: Session, quarters: Iterable[tuple[float, float]]) -> Charged:
    charged = Charged()
    for price, most_kwh in quarters:
        kwh = min(most_kwh, session.kwh - charged.kwh)
        charged.kwh, charged.cost = charged.kwh + kwh, charged.cost + kwh * price
    return charged


def at_once(session: Session, world: World) -> Charged:
    """Charge at full power from the moment of plugging in."""
    return _filled(session, _quarters(session, world))


def with_foresight(session: Session, world: World) -> Charged:
    """Fill the cheapest quarter-hours, knowing all prices, with any number of starts and no lowest power."""
    return _filled(session, sorted(_quarters(session, world)))


class _Prices:
    """The published prices, and the product's own estimate beyond them."""

    def __init__(self, world: World) -> None:
        self._world, self._price = world, cache(world.price)
        self._completed = lru_cache(maxsize=1)(self._complete)

    def _complete(self, until: datetime) -> tuple[Slots, NDArray[np.float64], NDArray[np.bool_]]:
        slots = Slots(until - 37 * HOUR, 4 * 76)
        first = max(slots.start - LOOK_BACK, datetime.combine(FIRST_DAY, time(), ZONE).astimezone(UTC))
        prices = map(self._price, Slots(first, (until - first) // SLOT).starts())
        completed = complete_prices(
            [Interval(one.start, one.end, one.import_eur_per_kwh) for one in prices], slots, ZONE
        )
        assert completed is not None
        return slots, *completed

    def outlook(self, slots: Slots, _: float | None) -> Outlook:
        known, price, estimated = self._completed(self._world.published_until(slots.start))
        part, none = slice(first := known.index_at(slots.start), first + slots.count), np.zeros(slots.count)
        return Outlook(
            slots=slots,
            import_price=price[part],
            export_price=none,
            price_estimated=estimated[part],
            base_kw=none,
            solar_kw=none,
            outdoor_c=None,
        )


class _Garage:
    """A charger that starts by itself. The car has no limit of its own, so it is Lowtide that has to stop."""

    def __init__(self, world: World, now: datetime) -> None:
        self._world, self._is_plugged_in, self._is_on, self._amps = world, False, True, AMPS.most
        spec = HomeSpec(zone=ZONE, loads={"car": LoadSpec.parse(Kind.CAR, CAR)})
        self._home = OfflineHome(HomeControl(spec, {}, now), _Prices(world).outlook)
        self._left_at, self._plug_in_kwh = now, 0.0
        self._step(now)

    @property
    def _kw(self) -> float:
        return self._amps * KW_PER_AMP * (self._is_plugged_in and self._is_on)

    def _readings(self) -> Readings:
        plug = Plug.CHARGING if self._kw else Plug.IDLE if self._is_plugged_in else Plug.UNPLUGGED
        devices = {SWITCH: DeviceReading(Setting(on=self._is_on))}
        devices[CURRENT] = DeviceReading(Setting.at_level(self._amps), levels=AMPS)
        return Readings(devices=devices, loads={"car": LoadReadings(power_kw=self._kw, car=CarReadings(plug=plug))})

    def _step(self, now: datetime) -> None:
        """Each change of the charger makes the control code run again."""
        for _ in range(MOST_ROUNDS):
            if not (commands := self._home.step(self._readings(), now)):
                return
            for command in commands:
                assert isinstance(command, SetDevice)
                if command.device == SWITCH:
                    self._is_on = command.setting.on
                else:
                    self._amps = command.setting.level or 0.0

    def charge(self, session: Session) -> Charged:
        """Live through a session, whose departure and energy are set as a trip when the car is plugged in."""
        control, charged, now = self._home.control, Charged(), session.start
        self._is_plugged_in = self._is_on = True
        trips = control.loads["car"].trips
        assert trips is not None
        # A trip's energy is for the whole plug-in, which a cable that was out only briefly doesn't end.
        had_kwh = self._plug_in_kwh if now - self._left_at <= SAME_PLUG_IN_WITHIN else 0.0
        trips.plan_trip(control.context(now), at=session.end, target=had_kwh + session.kwh)
        while now < session.end:
            was_kw = self._kw
            self._step(now)
            charged.starts += bool(self._kw and not was_kw)
            is_fine = now - session.start < MINUTE or self._kw * (MINUTE / HOUR) > session.kwh - charged.kwh
            step = TICK if self._kw and is_fine else MINUTE - timedelta(seconds=now.second)
            charged.kwh += self._kw * (step / HOUR)
            charged.cost += self._kw * (step / HOUR) * self._world.price(now).import_eur_per_kwh
            now += step
        self._is_plugged_in, self._left_at, self._plug_in_kwh = False, now, had_kwh + charged.kwh
        self._step(now)
        return charged


def with_lowtide(sessions: list[Session], world: World) -> Iterator[Charged]:
    """Run the product through one user's sessions, with a plan at each quarter-hour and after each change."""
    return map(_Garage(world, sessions[0].start - HOUR).charge, sessions)

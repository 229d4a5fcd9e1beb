"""One simulated home as a policy runs it: its devices, its people's chores, and the score."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from statistics import fmean

from custom_components.lowtide.control.types.wall_clock import next_time
from simulator.appliance import Appliance, FlexibleLoad
from simulator.battery import Battery
from simulator.floor import HeatedFloor
from simulator.home import WINDOW_KW_PER_SOLAR_KW
from simulator.room import Room
from simulator.tank import WATER_KWH_PER_LITRE_K, Tank
from simulator.world import QUARTER_HOUR, World

from .homes import CHORES, PUMP_HOURS, PUMP_WINDOW, ROOM_BAND_C, Chore, Setup

MINUTE = timedelta(minutes=1)
PUMP_MAY_LACK_S = 300
USUAL_COP = 3.5
# People mix to this at the tap, so a cooler tank is drawn on harder.
TAP_C = 45.0


@dataclass(kw_only=True)
class Trace:
    """One value for each quarter-hour."""

    starts: list[datetime] = field(default_factory=list)
    price: list[float] = field(default_factory=list)
    cost: list[float] = field(default_factory=list)
    grid_kw: list[float] = field(default_factory=list)
    tank_top_c: list[float] = field(default_factory=list)
    room_c: list[float] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """How a policy did."""

    cost: float
    """The bill, less the worth of what is stored at the end beyond the start."""
    import_kwh: float
    cold_litres: float
    degree_hours: float
    missed_deadlines: int
    starts_per_day: float
    battery_changes_per_day: float
    peak_kw: float
    reported_saving: float | None
    """What Lowtide's own saving sensor shows."""
    trace: Trace


class House:
    """A device that the home doesn't have is there all the same, but never runs."""

    def __init__(self, setup: Setup, world: World) -> None:
        self.setup, self.world, self.now = setup, world, setup.midnight(0)
        self.tank = Tank(tap_c=TAP_C)
        self.room = Room(target_c=ROOM_BAND_C[1])
        self.floor = HeatedFloor()
        self.pump = FlexibleLoad()
        self.battery = Battery()
        self.appliances = {chore.name: Appliance() for chore in CHORES if setup.has_household}
        self.deadlines: dict[str, datetime] = {}
        self.power_kw: dict[str, float] = {}
        """Each load's mean in the last step."""
        self.battery_kw = 0.0
        self._trace = Trace()
        self._stored_at_first_kwh = self._stored_kwh()
        self._cold_litres = self._degree_hours = self._import_kwh = 0.0
        self._missed = self._starts = self._cycles = self._battery_changes = 0
        self._battery_mode = self.battery.mode

    @property
    def space(self) -> tuple[str, Room | HeatedFloor]:
        """What is heated or cooled, with its load's name."""
        return ("floor", self.floor) if self.setup.floor else ("room", self.room)

    def _stored_kwh(self) -> float:
        """The electricity that it would take to fill the stores as they are, from a common zero."""
        tank, room = self.tank, self.room
        room_kwh = -(room.air_c * room.air_kwh_per_k + room.walls_c * room.walls_kwh_per_k) / USUAL_COP
        return (
            tank.mean_c * tank.litres * WATER_KWH_PER_LITRE_K
            + room_kwh
            + self.floor.heat_kwh / USUAL_COP
            + self.battery.stored_kwh
        )

    def unsteered_kw(self, at: datetime) -> tuple[float, float]:
        """The base load and the solar power."""
        if not self.setup.has_household:
            return 0.0, 0.0
        conditions = self.world.conditions(at)
        return conditions.base_load_kw, conditions.solar_kw

    def tap_litres(self, start: datetime, minutes: int) -> float:
        """What the taps draw in part of a quarter-hour, or all of it."""
        local = start.astimezone(self.world.zone)
        draws, first = self.world.day(local.date()).tap_litres, local.hour * 60 + local.minute
        return sum(draws.get(minute, 0.0) for minute in range(first, first + minutes))

    def load_appliances(self) -> list[Chore]:
        """Do the chores that are due now, and return them."""
        local, done = self.now.astimezone(self.world.zone), []
        for chore in CHORES if self.appliances else ():
            is_due = (
                local.time() == chore.loaded_at and (local.date() - self.setup.first_day).days % chore.every_days == 0
            )
            if is_due and self.appliances[chore.name].state != "running":
                self.appliances[chore.name].load(self.world.cycle_kw(chore.name, self._cycles))
                self.deadlines[chore.name] = next_time(self.now, chore.finish_by, self.world.zone)
                self._cycles += 1
                done.append(chore)
        return done

    def step(self) -> None:
        """Run the physics for one step, and keep the score."""
        setup, seconds = self.setup, 60.0 * self.setup.step_minutes
        power_kw = {name: appliance.step(seconds) for name, appliance in self.appliances.items()}
        if setup.tank:
            litres = self.tap_litres(self.now, setup.step_minutes)
            power_kw["tank"] = self.tank.step(seconds, litres)
            self._cold_litres += litres * (self.tank.top_c < self.tank.cold_below_c)
        if band_c := setup.band_c:
            weather, (name, space) = self.world.conditions(self.now), self.space
            power_kw[name] = space.step(seconds, weather.outdoor_c, weather.solar_kw * WINDOW_KW_PER_SOLAR_KW)
            outside_k = max(band_c[0] - space.air_c, space.air_c - band_c[1], 0)
            self._degree_hours += outside_k * seconds / 3600
        if setup.has_pump:
            power_kw["pump"] = self.pump.step(seconds)
        self._starts += sum(
            bool(power_kw.get(name)) and not self.power_kw.get(name) for name in ("tank", "room", "pump")
        )
        base_kw, solar_kw = self.unsteered_kw(self.now)
        demand_kw, self.power_kw = base_kw - solar_kw + sum(power_kw.values()), power_kw
        self.battery_kw = self.battery.step(seconds, -demand_kw) if setup.has_battery else 0.0
        self._battery_changes += self.battery.mode != self._battery_mode
        self._battery_mode = self.battery.mode
        self._book(demand_kw + self.battery_kw, seconds / 3600)
        self.now += setup.step_minutes * MINUTE
        self._check_deadlines()

    def _book(self, grid_kw: float, hours: float) -> None:
        trace, price = self._trace, self.world.price(self.now)
        if price.start == self.now:
            trace.starts.append(price.start)
            trace.price.append(price.import_eur_per_kwh)
            trace.tank_top_c.append(self.tank.top_c)
            trace.room_c.append(self.space[1].air_c)
            trace.cost.append(0.0)
            trace.grid_kw.append(0.0)
        trace.cost[-1] += grid_kw * hours * (price.import_eur_per_kwh if grid_kw > 0 else price.export_eur_per_kwh)
        trace.grid_kw[-1] += grid_kw * (timedelta(hours=hours) / QUARTER_HOUR)
        self._import_kwh += max(grid_kw, 0) * hours

    def _check_deadlines(self) -> None:
        for name in [name for name, deadline in self.deadlines.items() if deadline <= self.now]:
            del self.deadlines[name]
            self._missed += self.appliances[name].state != "finished"
        if self.setup.has_pump and self.now.astimezone(self.world.zone).time() == PUMP_WINDOW[1]:
            self._missed += self.pump.run_s < PUMP_HOURS * 3600 - PUMP_MAY_LACK_S
            self.pump.run_s = 0

    def outcome(self, reported_saving: float | None) -> Outcome:
        """The score so far. A programme that is still to run counts as energy owed."""
        owed_kwh = sum(sum(one.profile_kw[int(one.elapsed_s // 60) :]) / 60 for one in self.appliances.values())
        gained_kwh = self._stored_kwh() - self._stored_at_first_kwh - owed_kwh
        return Outcome(
            cost=sum(self._trace.cost) - gained_kwh * fmean(self._trace.price),
            import_kwh=self._import_kwh,
            cold_litres=self._cold_litres,
            degree_hours=self._degree_hours,
            missed_deadlines=self._missed,
            starts_per_day=self._starts / self.setup.days,
            battery_changes_per_day=self._battery_changes / self.setup.days,
            peak_kw=max(self._trace.grid_kw),
            reported_saving=reported_saving,
            trace=self._trace,
        )

"""A house in which everything goes wrong, driven by the pure control code on arbitrary plans.

It judges each command as it comes, from the devices' side, and knows nothing of the control code's state.
"""

import json
import random
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from custom_components.lowtide.control.commands import StartCycle
from custom_components.lowtide.control.guard import Supply
from custom_components.lowtide.control.home import HomeControl, HomeSpec
from custom_components.lowtide.control.kinds import Kind
from custom_components.lowtide.control.readings import (
    OFF,
    ON,
    DeviceReading,
    DeviceRef,
    Dial,
    LoadReadings,
    Readings,
    Setting,
)
from custom_components.lowtide.control.reasons import RefusedError
from custom_components.lowtide.control.schedule import Lane, Schedule
from custom_components.lowtide.forecast.outlook import Meters
from custom_components.lowtide.forecast.slots import Slots

SECOND, MINUTE, HOUR = timedelta(seconds=1), timedelta(minutes=1), timedelta(hours=1)
LIMIT_KW = 9
REST = 10 * MINUTE
POWER_KW = {"tank": 3, "room": 2, "pump": 2}
# Minutes and kW: filling, heating, a long soak, and the rest.
PROGRAMME = ((2, 0.06), (20, 2.0), (20, 0.0), (48, 0.15))
_RESTS = {"min_run_minutes": 15, "min_rest_minutes": 10}
_CYCLE = {"power_kw": 2, "cycle_minutes": 80, "cycle_kwh": 1, "finish_by": "07:00:00", "power_sensor": "sensor.power"}
_TANK = {"device": "switch.tank", "power_kw": 3, "volume_l": 200, "people": 3, "min_c": 48, "max_c": 65}
_ROOM = {"device": "climate.room", "function": "heat", "power_kw": 2, "floor_area_m2": 80, "min_c": 20, "max_c": 23}
_PUMP = {"device": "switch.pump", "power_kw": 2, "hours_per_day": 9, "start_after": "06:00", "finish_by": "23:00"}
SPEC = HomeSpec(
    zone=ZoneInfo("Europe/Berlin"),
    supply=Supply(limit_kw=LIMIT_KW, metered=True),
    loads={
        "tank": (Kind.WATER_HEATER, _TANK | _RESTS),
        "room": (Kind.ROOM, _ROOM | _RESTS),
        "pump": (Kind.FLEXIBLE, _PUMP | _RESTS),
        "washer": (Kind.APPLIANCE, _CYCLE | {"device": "switch.washer", "hold_when_started": True}),
        "dishes": (Kind.APPLIANCE, _CYCLE | {"device": "button.dishes"}),
    },
)
REFS = {name: DeviceRef(f"switch.{name}") for name in ("tank", "pump", "washer")}
REFS["room"] = DeviceRef("climate.room", "heat")
NAMES = {ref: name for name, ref in REFS.items()}
DIAL = Dial(min_c=5, max_c=30, step_k=0.5)


@dataclass
class Machine:
    """`minutes` is how far its programme has come, and None while it has none."""

    minutes: float | None = None
    may_be_started: bool = False

    def kw(self):
        elapsed = 0
        for minutes, kw in PROGRAMME if self.minutes is not None else ():
            if self.minutes < (elapsed := elapsed + minutes):
                return kw
        return 0.0

    def run(self, passed):
        if self.minutes is not None:
            self.minutes += passed / MINUTE
            if self.minutes >= sum(minutes for minutes, _ in PROGRAMME):
                self.minutes = None


class UnrulyHouse:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.now = datetime(2026, 1, 1, tzinfo=UTC) + self.random.randrange(365) * 24 * HOUR
        self.settings = {"tank": ON, "pump": OFF, "washer": ON, "room": Setting(setpoint_c=21)}
        self.normal = dict(self.settings)
        self.celsius = {"tank": 55.0, "room": 21.0}
        self.machines = {"washer": Machine(), "dishes": Machine()}
        self.lost_until = {}
        self.drop_rate = 0.1
        self.other_kw, self.other_until = 0.5, self.now
        self.stopped_at, self.told_to_stop_at = {}, {}
        self.overloaded_since = None
        self.seen = Counter()
        self.on_disk = "{}"
        self.boot()

    def boot(self):
        self.control = HomeControl(SPEC, json.loads(self.on_disk), self.now)
        self.fingerprint = self.overloaded_since = None

    def is_lost(self, part):
        return self.now < self.lost_until.get(part, self.now)

    def draws(self, name):
        setting = self.settings[name]
        if name == "room":
            return setting.setpoint_c > self.celsius["room"]
        return setting.on and self.celsius.get(name, 0) < 70

    def machine_kw(self, name):
        return self.machines[name].kw() * (name == "dishes" or self.settings["washer"].on)

    def grid_kw(self):
        ours_kw = sum(kw for name, kw in POWER_KW.items() if self.draws(name))
        return self.other_kw + ours_kw + sum(map(self.machine_kw, self.machines))

    def readings(self):
        devices = {
            ref: DeviceReading(self.settings[name], DIAL, working=self.draws(name))
            if name == "room"
            else DeviceReading(self.settings[name])
            for name, ref in REFS.items()
            if not self.is_lost(name)
        }
        loads = {name: LoadReadings(temperature_c=round(celsius, 1)) for name, celsius in self.celsius.items()}
        loads |= {name: LoadReadings(power_kw=self.machine_kw(name)) for name in self.machines}
        return Readings(
            meters=Meters(grid_kw=None if self.is_lost("meter") else self.grid_kw()),
            grid_reported_at=self.now,
            devices=devices,
            loads={name: readings for name, readings in loads.items() if not self.is_lost(f"{name} sensor")},
        )

    def pass_time(self, passed):
        hours, was_heating = passed / HOUR, self.draws("room")
        self.now += passed
        self.celsius["tank"] = max(self.celsius["tank"] + hours * (13 * self.draws("tank") - 2), 15)
        self.celsius["room"] += hours * (1.5 * was_heating - 0.5)
        for name, machine in self.machines.items():
            machine.run(passed * (name == "dishes" or self.settings["washer"].on))
        if self.now >= self.other_until:
            self.other_kw = 0.5

    def step(self):
        """Run the control code until it has nothing more to say. Each change of a device makes it run again."""
        for _ in range(10):
            commands = self.control.step(self.readings(), self.now)
            if commands or self.control.fingerprint() != self.fingerprint:
                self.fingerprint = self.control.fingerprint()
                self.save()
            if not any([self.carry_out(command) for command in commands]):  # noqa: C419 All must be carried out.
                break
        else:
            raise AssertionError(f"{self.now}: the control code never settles")
        self.check_overload()

    def save(self):
        schedule, self.control.schedule = self.control.schedule, None
        self.on_disk = json.dumps(self.control.stored())
        self.control.schedule = schedule

    def carry_out(self, command, *, ending=False):
        dropped = self.random.random() < self.drop_rate and not ending
        if isinstance(command, StartCycle):
            machine = self.machines["dishes"]
            assert machine.may_be_started, f"{self.now}: a cycle is started twice"
            machine.may_be_started = False
            if not dropped and machine.minutes is None:
                machine.minutes = 0.0
                self.seen["cycles"] += 1
            return not dropped
        name = NAMES[command.device]
        self.judge(name, command.setting, ending=ending)
        if dropped or self.is_lost(name):
            self.seen["dropped commands"] += 1
            return False
        self.set(name, command.setting)
        return True

    def judge(self, name, setting, *, ending):
        if name == "washer":
            minutes = self.machines["washer"].minutes or 0
            assert setting.on or not self.settings[name].on or minutes <= 5, f"{self.now}: a cycle is cut"
            self.seen["holds"] += not setting.on
            return
        would_draw = setting.setpoint_c > self.celsius["room"] if name == "room" else setting.on
        if not would_draw:
            self.told_to_stop_at[name] = self.now
        # A thermostat guards its own compressor at the floor, and a shutdown can't wait.
        starts = setting.setpoint_c == 23 if name == "room" else setting.on and not self.settings[name].on
        if starts and not self.draws(name) and not ending and name in self.stopped_at:
            assert self.now - self.stopped_at[name] >= REST, f"{self.now}: {name}'s rest is broken"

    def set(self, name, setting):
        was_drawing = self.draws(name)
        self.settings[name] = setting
        if was_drawing and not self.draws(name):
            self.stopped_at[name] = self.now

    def check_overload(self):
        if self.grid_kw() <= LIMIT_KW or self.is_lost("meter") or not self.control.automatic:
            self.overloaded_since = None
            return
        self.overloaded_since = self.overloaded_since or self.now
        if self.now - self.overloaded_since < 5 * SECOND:
            return
        self.seen["long overloads"] += 1
        for name in POWER_KW:
            blind = self.is_lost(name) or (name == "room" and self.is_lost("room sensor"))
            if self.draws(name) and not blind:
                told_at = self.told_to_stop_at.get(name)
                assert told_at, f"{self.now}: {name} is not shed"
                assert self.now - told_at <= max(self.now - self.overloaded_since, 15 * MINUTE), f"{self.now}: {name}"

    def plan(self):
        """A plan that cares for no rule, so that only the control code keeps them."""
        slots, none = Slots.ahead_of(self.now), (0.0,) * 4
        lanes = {
            name: Lane(revision=load.state.revision, power_kw=tuple(self.random.choices((0, 1), k=4)), cost=none)
            for name, load in self.control.loads.items()
        }
        series = dict.fromkeys(("import_price", "export_price", "base_kw", "solar_kw", "grid_kw"), none)
        self.control.schedule = Schedule(
            made_at=self.now,
            start=slots.start,
            planner="joint",
            cost=0,
            lower_bound=0,
            saving=0,
            price_estimated=(False,) * 4,
            lanes=lanes,
            **series,
        )

    def overload(self):
        self.other_kw, self.other_until = self.random.uniform(3, 10), self.now + self.random.uniform(0.2, 30) * MINUTE

    def lose_something(self):
        part = self.random.choice([*REFS, "meter", *(f"{name} sensor" for name in (*self.celsius, *self.machines))])
        self.lost_until[part] = self.now + self.random.choice((0.3, 3, 30, 180)) * MINUTE

    def kill(self):
        self.pass_time(self.random.choice((0.5, 3, 40)) * MINUTE)
        self.boot()

    def restart(self):
        for command in self.control.hand_back(self.readings(), self.now):
            self.carry_out(command, ending=True)
        self.control.confirm_hand_back(self.readings(), self.now)
        self.save()
        self.check_nothing_is_held()
        self.kill()

    def change_by_hand(self):
        name = self.random.choice(list(POWER_KW))
        setting = (
            Setting(setpoint_c=self.random.choice((18, 21.5, 25))) if name == "room" else self.random.choice((ON, OFF))
        )
        if not self.is_lost(name) and setting != self.settings[name]:
            self.set(name, setting)
            self.normal[f"{name} by hand"] = setting
            self.overloaded_since = None

    def toggle_run(self):
        name = self.random.choice(list(POWER_KW))
        self.control.loads[name].set_run(self.control.moment(self.now), run=self.random.random() < 0.5)

    def toggle_control(self):
        self.control.automatic = not self.control.automatic or self.random.random() < 0.7

    def start_the_washer(self):
        washer = self.machines["washer"]
        if washer.minutes is None and self.settings["washer"].on:
            washer.minutes = 0.0
            self.seen["cycles"] += 1

    def load_the_dishwasher(self):
        dishes = self.machines["dishes"]
        if dishes.minutes is None:
            with suppress(RefusedError):
                self.control.loads["dishes"].schedule_cycle(self.control.moment(self.now))
                dishes.may_be_started = True

    def check_nothing_is_held(self):
        for name, setting in self.settings.items():
            allowed = (self.normal[name], self.normal.get(f"{name} by hand"))
            assert self.is_lost(name) or setting in allowed, f"{self.now}: {name} is left at {setting}"

    def live(self, hours):
        end = self.now + hours * HOUR
        events = {
            self.overload: 4,
            self.lose_something: 4,
            self.kill: 1,
            self.restart: 1,
            self.change_by_hand: 2,
            self.toggle_run: 1,
            self.toggle_control: 2,
            self.start_the_washer: 1,
            self.load_the_dishwasher: 1,
        }
        while self.now < end:
            if self.random.random() < 0.15:
                (event,) = self.random.choices(list(events), list(events.values()))
                self.seen[event.__name__] += 1
                event()
            if self.random.random() < 0.9:
                self.plan()
            self.step()
            for seconds in (2, 3, 10, 45) if self.overloaded_since else (15,) * (self.random.random() < 0.1):
                self.pass_time(seconds * SECOND)
                self.step()
            # A programme that can still be held is watched as closely as its meter reports.
            is_early = self.machine_kw("washer") > 0 and self.machines["washer"].minutes < 6
            self.pass_time(MINUTE if is_early else self.random.uniform(1, 29) * MINUTE)
            self.step()

    def calm_down(self):
        """Everything works again, and control is switched off."""
        self.drop_rate, self.lost_until, self.control.automatic = 0, {}, False
        for _ in range(40):
            self.step()
            self.pass_time(MINUTE)

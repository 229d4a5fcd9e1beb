"""A house in which everything goes wrong, driven by the pure control code on arbitrary plans.

It judges each command as it comes, from the devices' side, and knows nothing of the control code's state.
"""

import json
import math
import pickle
import random
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from custom_components.lowtide.control.grid.supply import Supply
from custom_components.lowtide.control.home import HomeControl
from custom_components.lowtide.control.home_spec import HomeSpec
from custom_components.lowtide.control.loads.kinds import Kind, LoadSpec
from custom_components.lowtide.control.types.codec import encode
from custom_components.lowtide.control.types.commands import StartCycle
from custom_components.lowtide.control.types.machine import MachineState, Stance
from custom_components.lowtide.control.types.readings import (
    OFF,
    ON,
    DeviceReading,
    DeviceRef,
    Dial,
    Levels,
    LevelUnit,
    LoadReadings,
    Readings,
    Setting,
)
from custom_components.lowtide.control.types.reasons import RefusedError
from custom_components.lowtide.control.types.schedule import Lane, Schedule
from custom_components.lowtide.forecast.outlook import Meters
from custom_components.lowtide.forecast.slots import Slots

from .cloud_devices import Thermostat, WaterHeater

SECOND, MINUTE, HOUR = timedelta(seconds=1), timedelta(minutes=1), timedelta(hours=1)
LIMIT_KW = 9
REST = 10 * MINUTE
POWER_KW = {"tank": 3, "room": 2, "pump": 2, "car": 7.36}
KW_PER_AMP = 0.23
# Minutes and kW: filling, heating, a long soak, and the rest.
PROGRAMME = ((2, 0.06), (20, 2.0), (20, 0.0), (48, 0.15))
RESTS = {"min_run_minutes": 15, "min_rest_minutes": 10}
_CYCLE = {"power_kw": 2, "cycle_minutes": 80, "cycle_kwh": 1, "finish_by": "07:00:00", "power_sensor": "sensor.power"}
TANK = {"device": "switch.tank", "power_kw": 3, "volume_l": 200, "people": 3, "min_c": 48, "max_c": 65}
_ROOM = {"device": "climate.room", "function": "heat", "power_kw": 2, "floor_area_m2": 80, "min_c": 20, "max_c": 23}
_PUMP = {"device": "switch.pump", "power_kw": 2, "hours_per_day": 9, "start_after": "06:00", "finish_by": "23:00"}
_CAR = {"device": "switch.car", "power_number": "number.amps", "power_kw": 7.36, "min_power_kw": 1.38}
_NIGHT = {"energy_per_day_kwh": 25, "start_after": "17:00", "finish_by": "08:00"}
_HALL = _ROOM | {"device": "climate.hall", "min_c": 19}
_BOILER = {"device": "water_heater.boiler", "power_kw": 2, "volume_l": 80, "hours_per_day": 6, "longest_pause_hours": 9}
CLOUD_REFS = {"hall": DeviceRef("climate.hall", "heat"), "boiler": DeviceRef("water_heater.boiler")}
SPEC = HomeSpec(
    curtails=True,
    curtail_device="number.export",
    zone=ZoneInfo("Europe/Berlin"),
    # No guard can count on a device that takes minutes to answer, so those behind a cloud have their own meter.
    supply=Supply(limit_kw=LIMIT_KW, metered=True, own_meter_ids=tuple(CLOUD_REFS)),
    loads={
        "tank": LoadSpec.parse(Kind.WATER_HEATER, TANK | RESTS),
        "room": LoadSpec.parse(Kind.ROOM, _ROOM | RESTS),
        "pump": LoadSpec.parse(Kind.FLEXIBLE, _PUMP | RESTS | {"never_with": ["room"], "inverted": True}),
        "car": LoadSpec.parse(Kind.FLEXIBLE, _CAR | _NIGHT | RESTS),
        "washer": LoadSpec.parse(Kind.APPLIANCE, _CYCLE | {"device": "switch.washer", "hold_when_started": True}),
        "dishes": LoadSpec.parse(
            Kind.APPLIANCE, _CYCLE | {"device": "button.dishes", "running_sensor": "sensor.state"}
        ),
        "hall": LoadSpec.parse(Kind.ROOM, _HALL),
        "boiler": LoadSpec.parse(Kind.WATER_HEATER, _BOILER),
    },
)
REFS = {name: DeviceRef(f"switch.{name}") for name in ("tank", "pump", "washer", "car")}
REFS |= {name: DeviceRef(f"number.{name}") for name in ("amps", "export")}
REFS["room"] = DeviceRef("climate.room", "heat")
NAMES = {ref: name for name, ref in (REFS | CLOUD_REFS).items()}
DIAL = Dial(min_c=5, max_c=30, step_k=0.5)
LEVELS = {
    "amps": Levels(least=6, most=32, step=1, unit=LevelUnit.AMPS),
    "export": Levels(least=0, most=8, step=0.1, unit=LevelUnit.KW),
}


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

    def state(self):
        """Nobody knows the word for its soak."""
        if self.minutes is None:
            return MachineState("on", Stance.IDLE)
        return MachineState("in_use", Stance.RUNNING) if self.kw() else MachineState("einweichen", Stance.UNKNOWN)

    def run(self, passed):
        if self.minutes is not None:
            self.minutes += passed / MINUTE
            if self.minutes >= sum(minutes for minutes, _ in PROGRAMME):
                self.minutes = None


class UnrulyHouse:
    def __init__(self, seed):
        self.seed, self.random, self.zone = seed, random.Random(seed), SPEC.zone
        self.now = datetime(2026, 1, 1, tzinfo=UTC) + self.random.randrange(365) * 24 * HOUR
        self.settings = {"tank": ON, "pump": OFF, "washer": ON, "room": Setting(setpoint_c=21)}
        self.settings |= {"car": OFF, "amps": Setting.at_level(32), "export": Setting.at_level(5)}
        self.normal = dict(self.settings)
        self.celsius = {"tank": 55.0, "room": 21.0}
        self.machines = {"washer": Machine(), "dishes": Machine()}
        self.lost_until = {}
        self.drop_rate = 0.1
        self.other_kw, self.other_until = 0.5, self.now
        self.stopped_at, self.told_to_stop_at = {}, {}
        self.told = {}
        self.overloaded_since = None
        self.seen = Counter()
        self.cloud = {"hall": Thermostat(self), "boiler": WaterHeater(self)}
        self.sun_frozen_until = self.now
        self.on_disk = pickle.dumps({})
        self.boot()

    def boot(self):
        stored = json.dumps(encode(pickle.loads(self.on_disk)))
        self.control = HomeControl(SPEC, json.loads(stored), self.now)
        self.fingerprint = self.overloaded_since = self.last_plan = None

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
        powers_kw = POWER_KW | {"car": KW_PER_AMP * self.settings["amps"].level}
        ours_kw = sum(kw for name, kw in powers_kw.items() if self.draws(name))
        return self.other_kw + ours_kw + sum(map(self.machine_kw, self.machines))

    def readings(self):
        devices = {
            ref: DeviceReading(self.settings[name], DIAL, working=self.draws(name))
            if name == "room"
            else DeviceReading(self.settings[name], levels=LEVELS.get(name))
            for name, ref in REFS.items()
            if not self.is_lost(name)
        }
        if REFS["pump"] in devices:
            devices[REFS["pump"]] = DeviceReading(Setting(on=not self.settings["pump"].on))
        devices |= {CLOUD_REFS[name]: one.reading() for name, one in self.cloud.items() if not self.is_lost(name)}
        loads = {name: LoadReadings(temperature_c=round(celsius, 1)) for name, celsius in self.celsius.items()}
        loads |= {name: LoadReadings(power_kw=self.machine_kw(name)) for name in self.machines}
        loads["dishes"] = replace(loads["dishes"], machine=self.machines["dishes"].state())
        loads["hall"] = LoadReadings(temperature_c=round(20 + math.sin(self.now.timestamp() / 9000), 1))
        solar_kw = 3.0 * (self.now < self.sun_frozen_until)
        return Readings(
            meters=Meters(grid_kw=None if self.is_lost("meter") else self.grid_kw(), solar_kw=solar_kw),
            grid_reported_at=self.now,
            devices=devices,
            loads={name: readings for name, readings in loads.items() if not self.is_lost(f"{name} sensor")},
        )

    def pass_time(self, passed, *, is_watched=True):
        """Home Assistant runs the control code on each change that a cloud shows, unless it is down."""
        end = self.now + passed
        while (at := min(device.next_event_at for device in self.cloud.values())) <= end:
            self.move_on(at - self.now)
            shown = [device.reading() for device in self.cloud.values()]
            for device in self.cloud.values():
                device.catch_up()
            if is_watched and shown != [device.reading() for device in self.cloud.values()]:
                self.step()
        self.move_on(end - self.now)

    def move_on(self, passed):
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
        self.check_rivals()
        self.check_inverter()
        self.check_overrides()

    def save(self):
        """Only the last save before a boot is read, so JSON, which is slow, can wait until then."""
        self.on_disk = pickle.dumps(replace(self.control.state, schedule=None))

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
        if name in self.cloud:
            self.cloud[name].take(command.setting, is_dropped=dropped or self.is_lost(name))
            return True
        if name == "pump":
            command = replace(command, setting=Setting(on=not command.setting.on))
        if name == "amps" and not command.hands_back:
            self.judge_current(command.setting)
        elif name not in LEVELS:
            self.judge(name, command.setting, ending=ending)
        self.told[name] = (command.setting, self.now)
        if dropped or self.is_lost(name):
            self.seen["dropped commands"] += 1
            return False
        self.set(name, command.setting)
        return True

    def judge_current(self, setting):
        assert 6 <= setting.level <= 32, f"{self.now}: the charger can't take {setting}"
        more_kw = KW_PER_AMP * (setting.level - self.settings["amps"].level)
        is_new = setting.level > self.told.get("amps", (setting,))[0].level
        if more_kw > 0 and is_new and self.draws("car") and not self.is_lost("meter"):
            self.seen["rises"] += 1
            # Nobody can foresee a thermostat that starts by itself.
            unasked_kw = POWER_KW["room"] * (self.draws("room") and self.settings["room"].setpoint_c != 23)
            assert self.grid_kw() - unasked_kw + more_kw <= LIMIT_KW, f"{self.now}: the charger is turned up too far"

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

    def planned_slot(self):
        return self.last_plan.slot_at(self.now) if self.last_plan and self.control.automatic else None

    def is_being_told(self, name):
        """A command was dropped, and the next try is not overdue."""
        setting, at = self.told.get(name, (self.settings[name], self.now))
        return setting != self.settings[name] and self.now - at <= 15 * MINUTE

    def check_rivals(self):
        """With no plan or no thermometer, the room is left to its own thermostat."""
        is_blind = any(map(self.is_lost, ("room", "pump", "room sensor"))) or self.planned_slot() is None
        self.seen["turns"] += self.draws("room") != self.draws("pump")
        if self.draws("room") and self.draws("pump") and not is_blind:
            assert self.is_being_told("room") or self.is_being_told("pump"), f"{self.now}: rivals run together"

    def check_inverter(self):
        slot = self.planned_slot()
        costs_money = slot is not None and self.last_plan.export_price[slot] < 0
        self.seen["curtailments"] += costs_money
        if not (self.is_lost("export") or self.is_being_told("export")):
            assert self.settings["export"].level == (0 if costs_money else 5), f"{self.now}: the export limit is wrong"

    def check_overrides(self):
        """Nothing that a device or its cloud does is taken for a person."""
        for name, device in self.cloud.items():
            is_overridden = self.control.loads[name].runner.override_until is not None
            self.seen["overrides behind a cloud"] += is_overridden
            assert not is_overridden or self.now - device.touched_at <= 2 * HOUR, f"{self.now}: {name} has no person"

    def plan(self):
        """A plan that cares for no rule, so that only the control code keeps them."""
        slots, none = Slots.ahead_of(self.now), (0.0,) * 4
        lanes = {
            name: Lane(revision=load.state.revision, power_kw=tuple(self.random.choices((0, 0, 2, 7), k=4)), cost=none)
            for name, load in self.control.loads.items()
        }
        for name in ("room", "hall"):
            lanes[name] = replace(lanes[name], temperature_c=(self.random.choice((17, 20, 21.5, 23)),) * 4)
        series = dict.fromkeys(("import_price", "base_kw", "grid_kw"), none)
        series |= {"solar_kw": (1.0,) * 4, "export_price": (-0.1 if self.now.hour % 12 < 2 else 0.1,) * 4}
        self.control.schedule = self.last_plan = Schedule(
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
        part = self.random.choice(
            [*NAMES.values(), "meter", *(f"{name} sensor" for name in (*self.celsius, *self.machines))]
        )
        self.lost_until[part] = self.now + self.random.choice((0.3, 3, 30, 180)) * MINUTE

    def kill(self):
        self.pass_time(self.random.choice((0.5, 3, 40)) * MINUTE, is_watched=False)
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
        # Undone this soon, a command looks just like one that the device took back, so it is sent again.
        is_too_quick = name in self.told and self.now - self.told[name][1] < 10 * (MINUTE if name == "room" else SECOND)
        if not self.is_lost(name) and setting != self.settings[name] and not is_too_quick:
            self.set(name, setting)
            self.normal[f"{name} by hand"] = setting
            self.overloaded_since = None

    def change_in_the_app(self):
        name, device = self.random.choice(list(self.cloud.items()))
        if not (self.is_lost(name) or device.is_set_aside):
            device.change_by_hand()

    def go_away(self):
        self.random.choice(list(self.cloud.values())).set_aside()

    def freeze_the_sun(self):
        self.sun_frozen_until = self.now + self.random.uniform(0.5, 6) * HOUR

    def take_a_break(self):
        drop_rate, automatic = self.drop_rate, self.control.automatic
        self.calm_down()
        self.check_all_is_handed_back()
        self.drop_rate, self.control.automatic = drop_rate, automatic

    def toggle_run(self):
        name = self.random.choice(list(POWER_KW))
        self.control.loads[name].runner.set_run(self.control.context(self.now), run=self.random.random() < 0.5)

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
                self.control.loads["dishes"].cycles.schedule_cycle(self.control.context(self.now))
                dishes.may_be_started = True

    def check_nothing_is_held(self):
        for name, setting in self.settings.items():
            allowed = (self.normal[name], self.normal.get(f"{name} by hand"))
            assert self.is_lost(name) or setting in allowed, f"{self.now}: {name} is left at {setting}"

    def check_all_is_handed_back(self):
        self.check_nothing_is_held()
        for device in self.cloud.values():
            device.check_is_handed_back()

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
            self.change_in_the_app: 1,
            self.go_away: 1,
            self.freeze_the_sun: 0.5,
            self.take_a_break: 1,
        }
        while self.now < end:
            if self.random.random() < 0.18:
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
        for _ in range(20):
            self.step()
            self.pass_time(2 * MINUTE)

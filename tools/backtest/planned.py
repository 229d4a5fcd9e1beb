"""Lowtide as a policy: the simulated home's readings in, and its commands carried out."""

from datetime import datetime, timedelta

from custom_components.lowtide.control.home import HomeControl
from custom_components.lowtide.control.types.commands import Command, SetBattery, StartCycle
from custom_components.lowtide.control.types.readings import (
    OFFSET_MODE,
    DeviceReading,
    DeviceRef,
    Dial,
    Levels,
    LevelUnit,
    LoadReadings,
    Readings,
    Setting,
)
from custom_components.lowtide.control.types.schedule import FRESH_PLAN_WITHIN
from custom_components.lowtide.engine import Method
from custom_components.lowtide.forecast.outlook import Meters
from custom_components.lowtide.forecast.slots import Slots
from simulator.sensors import OUTDOOR_THERMOMETER, ROOM_THERMOMETER, TANK_THERMOMETER
from tools.offline import OfflineHome

from .homes import HOTTEST_C
from .house import House
from .outlooks import Forecasts

TANK, ROOM, PUMP = DeviceRef("switch.tank"), DeviceRef("climate.room", "cool"), DeviceRef("switch.pump")
BLOCK, RAISE, OFFSET = DeviceRef("switch.block"), DeviceRef("switch.raise"), DeviceRef("number.offset", OFFSET_MODE)
OFFSETS = Levels(least=-10, most=10, step=1, unit=LevelUnit.OWN)
DIAL = Dial(min_c=16, max_c=30, step_k=0.5)
LOOKS_EVERY_MINUTES = 5
NOTICED_KW = 0.1
# Where the physics take long steps, a change within one is shown this long before its end.
SHOWN_EARLY = timedelta(minutes=2)
MOST_ROUNDS = 5


class Planned:
    """Lowtide. It looks at the home every few minutes, and whenever a device's power changes."""

    def __init__(self, house: House, replan_minutes: int, method: Method = Method.JOINT) -> None:
        self.house = house
        self.control = HomeControl(house.setup.spec, {}, house.now)
        self.home = OfflineHome(self.control, Forecasts(house).outlook, method, timedelta(minutes=replan_minutes))
        self._seen_kw: dict[str, float] = {}
        # Behind a sensor, the tank's own thermostat is turned up out of the way. With none, it ends each heating.
        house.tank.target_c = HOTTEST_C if house.setup.tank == "sensor" else house.setup.tank_max_c
        if house.setup.tank == "sensor" and house.setup.tank_max_c >= HOTTEST_C:
            house.tank.hysteresis_k = 1

    @property
    def reported_saving(self) -> float | None:
        """What its saving sensor shows."""
        return self.control.saving

    def act(self) -> None:
        """Set the devices for the coming step."""
        house, control = self.house, self.control
        now, chores, power_kw = house.now, house.load_appliances(), self._power_kw()
        has_changed = any(abs(kw - self._seen_kw.get(name, 0.0)) > NOTICED_KW for name, kw in power_kw.items())
        if not (has_changed or chores or house.now.minute % LOOKS_EVERY_MINUTES == 0):
            return
        if house.setup.step_minutes > LOOKS_EVERY_MINUTES and house.now > house.setup.midnight(0):
            self._settle(now - SHOWN_EARLY)
        self._settle(now)
        for chore in chores:
            cycles = control.loads[chore.name].cycles
            assert cycles is not None
            cycles.schedule_cycle(control.context(now))
        if chores or now == Slots.ahead_of(now).start:
            # With no new plan, the last slot's decisions hold for a moment.
            self._settle(now + FRESH_PLAN_WITHIN)
        self._seen_kw = self._power_kw()

    def _settle(self, now: datetime) -> None:
        """Each change of a device makes the control code run again."""
        for _ in range(MOST_ROUNDS):
            if not (commands := self.home.step(self._readings(now), now)):
                return
            for command in commands:
                self._carry_out(command, now)

    def _carry_out(self, command: Command, now: datetime) -> None:
        house = self.house
        if isinstance(command, StartCycle):
            house.appliances[command.load_id].start()
        elif isinstance(command, SetBattery):
            assert self.control.battery is not None
            house.battery.mode, house.battery.forced_kw = command.mode.value, command.power_kw
            self.control.battery.report(now)
        elif command.device == TANK:
            house.tank.relay_on = command.setting.on
        elif command.device == PUMP:
            house.pump.on = command.setting.on
        elif command.device == BLOCK:
            house.floor.blocked = command.setting.on
        elif command.device == RAISE:
            house.floor.raised = command.setting.on
        elif command.setting.level is not None:
            house.floor.offset = command.setting.level
        elif command.setting.setpoint_c is not None:
            house.room.target_c = command.setting.setpoint_c

    def _power_kw(self) -> dict[str, float]:
        """What each load draws at this instant."""
        house, setup = self.house, self.house.setup
        power_kw = {name: appliance.power_kw for name, appliance in house.appliances.items()}
        power_kw["tank"] = house.tank.power_kw if setup.tank else 0.0
        power_kw["room"] = house.room.power_kw if setup.has_room else 0.0
        power_kw["floor"] = house.floor.power_kw
        power_kw["pump"] = house.pump.rated_kw * house.pump.on
        return power_kw

    def _readings(self, now: datetime) -> Readings:
        house, setup, seed, power_kw = self.house, self.house.setup, self.house.world.seed, self._power_kw()
        loads = {name: LoadReadings(power_kw=round(power_kw[name], 3)) for name in house.appliances}
        devices = {TANK: DeviceReading(Setting(on=house.tank.relay_on)), PUMP: DeviceReading(Setting(on=house.pump.on))}
        if setup.tank == "sensor":
            loads["tank"] = LoadReadings(temperature_c=TANK_THERMOMETER.read(house.tank.sensor_c, house.now, seed))
        elif setup.tank:
            loads["tank"] = LoadReadings(power_kw=power_kw["tank"])
        outdoor_c = None
        if setup.has_room:
            devices[ROOM] = DeviceReading(Setting(setpoint_c=house.room.target_c), DIAL, working=power_kw["room"] > 0)
            loads["room"] = LoadReadings(temperature_c=ROOM_THERMOMETER.read(house.room.air_c, house.now, seed))
        if setup.floor:
            floor = house.floor
            devices |= {BLOCK: DeviceReading(Setting(on=floor.blocked)), RAISE: DeviceReading(Setting(on=floor.raised))}
            devices[OFFSET] = DeviceReading(Setting(level=floor.offset), levels=OFFSETS)
            air_c = ROOM_THERMOMETER.read(floor.air_c, house.now, seed)
            loads["floor"] = LoadReadings(temperature_c=air_c, power_kw=round(floor.power_kw, 3))
        if setup.band_c:
            outdoor_c = OUTDOOR_THERMOMETER.read(house.world.conditions(house.now).outdoor_c, house.now, seed)
        meters = Meters(outdoor_c=outdoor_c)
        if setup.has_household:
            base_kw, solar_kw = house.unsteered_kw(house.now)
            demand_kw = base_kw + sum(power_kw.values()) - solar_kw
            battery_kw = house.battery.power_kw(-demand_kw) if setup.has_battery else None
            meters = Meters(
                grid_kw=round(demand_kw + (battery_kw or 0.0), 3),
                solar_kw=round(solar_kw, 3),
                battery_kw=battery_kw,
                battery_percent=round(house.battery.charge_percent) if setup.has_battery else None,
                outdoor_c=outdoor_c,
            )
        return Readings(meters=meters, grid_reported_at=now, devices=devices, loads=loads)

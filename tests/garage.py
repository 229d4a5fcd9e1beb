"""A car at a charger with no profile, for tests."""

from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util

from .devices import Dial, Relay
from .house import load

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
KW_PER_AMP, CAPACITY_KWH = 0.69, 60


def car(**data):
    usual = {"device": "switch.charger", "power_number": "number.amps", "number_phases": 3, "power_kw": 11}
    usual |= {"min_power_kw": 4.1, "status_sensor": "binary_sensor.plug", "power_sensor": "sensor.car_power"}
    usual |= {"level_sensor": "sensor.level", "capacity_kwh": CAPACITY_KWH, "target_percent": 80, "min_percent": 20}
    usual |= {"energy_kwh": 20, "min_run_minutes": 10, "min_rest_minutes": 5}
    return load("car", "Car", **usual | {f"departure_{day}": "07:00:00" for day in DAYS} | data)


class Session(Relay):
    """Tesla, Zaptec: the switch is on while the car charges, and a start fails with no car."""

    has_car = False

    async def async_turn_on(self, **_):
        if not self.has_car:
            self.history.append((dt_util.utcnow(), True))
            raise HomeAssistantError("disconnected")
        await super().async_turn_on()


class Garage:
    def __init__(self, house, switch, amps):
        self.house, self.switch, self.amps = house, switch, amps
        self.percent, self.limit_percent, self.most_kw, self.kwh = 50.0, 100, 11.04, 0.0
        self.reports_level = True
        self.others_kw = None
        """The rest of the home less its sun, as a function, for a home with a grid meter."""
        self.imported_kwh = 0.0
        house.physics.append(self.move)
        self.move(0)

    @classmethod
    async def build(cls, house):
        amps = Dial(
            "number.amps", native_value=16, native_min_value=6, native_max_value=16, native_unit_of_measurement="A"
        )
        return cls(house, await house.add(Session("switch.charger")), await house.add(amps))

    @property
    def kw(self):
        is_charging = self.switch.is_on and self.switch.has_car and self.percent < self.limit_percent
        return min(KW_PER_AMP * self.amps.native_value, self.most_kw) * is_charging

    def move(self, hours):
        house, kw = self.house, self.kw
        self.kwh += kw * hours
        self.percent += 100 * 0.88 * kw * hours / CAPACITY_KWH
        house.sense("sensor.car_power", self.kw, "kW")
        house.sense("binary_sensor.plug", "on" if self.switch.has_car else "off")
        if self.reports_level:
            house.sense("sensor.level", int(self.percent), "%")
        if self.others_kw:
            self.imported_kwh += max(self.others_kw() + kw, 0) * hours
            house.sense("sensor.grid", round(self.others_kw() + self.kw, 2), "kW")

    def plug_in(self, percent=None):
        """The car begins to charge with nobody asking."""
        self.percent, self.switch.has_car = percent or self.percent, True
        self.switch.by_itself(is_on=True)
        self.move(0)

    def unplug(self):
        self.switch.has_car = False
        self.switch.by_itself(is_on=False)
        self.move(0)

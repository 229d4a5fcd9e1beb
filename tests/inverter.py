"""A 10 kWh battery behind a select and a power number, with the meters around it."""

from homeassistant.util import dt as dt_util

from .devices import Dial
from .integrations.equipment import Choice

OPTIONS = {"self_consumption": "Auto", "hold": "Idle", "no_discharge": "Save", "charge": "Fill", "discharge": "Sell"}
BATTERY = {"level": ["sensor.charge"], "capacity_kwh": 10, "charge_kw": 4, "min_percent": 10}
METERS = {"grid_power": ["sensor.grid"], "battery_power": ["sensor.battery"], "battery_sign": "charging"}
CONTROLS = {"mode": "select.mode", "power": "number.watts"}
FOUND = ("Auto", 3000)


def steered(*modes, **advanced):
    """A home's settings, as a test of these modes leaves them."""
    steering = {
        "select": CONTROLS | {"options": OPTIONS, "advanced": advanced},
        "units": [{"level": "sensor.charge", "controls": CONTROLS, "share": 1}],
        "modes": list(modes or ("hold", "no_discharge", "charge")),
    }
    return {"battery": BATTERY, "meters": METERS, "battery_steering": steering}


class Inverter:
    def __init__(self, house, mode, watts, percent):
        self.house, self.mode, self.watts, self.percent = house, mode, watts, percent
        self.use_kw = lambda: 0.6
        self.obeys = set(OPTIONS.values())
        self.lapses_after, self.has_full_power_only, self.is_stuck = None, False, False
        self.reports, self.given_kwh, self._last = True, 0.0, "Auto"
        house.physics.append(self.move)
        self.move(0)

    @classmethod
    async def build(cls, house, percent):
        mode = Choice("select.mode", options=list(OPTIONS.values()), current_option=FOUND[0])
        watts = Dial("number.watts", native_value=FOUND[1], native_max_value=5000, native_unit_of_measurement="W")
        return cls(house, await house.add(mode), await house.add(watts), percent)

    @property
    def settings(self):
        return self.mode.current_option, self.watts.native_value

    @property
    def kw(self):
        option = self.mode.current_option if self.mode.current_option in self.obeys else "Auto"
        if self.lapses_after and self.mode.history and dt_util.utcnow() > self.mode.history[-1][0] + self.lapses_after:
            option = "Auto"
        self._last = option = self._last if self.is_stuck and self._last != "Auto" else option
        set_kw, spare_kw = 4 if self.has_full_power_only else self.watts.native_value / 1000, -self.use_kw()
        wanted_kw = {"Auto": spare_kw, "Idle": 0, "Save": max(spare_kw, 0), "Fill": set_kw, "Sell": -set_kw}[option]
        return min(max(wanted_kw, -4 * (self.percent > 10)), 4 * (self.percent < 100))

    def move(self, hours):
        kwh = self.kw * hours
        self.given_kwh += max(-kwh, 0)
        self.percent = min(max(self.percent + 10 * (kwh * 0.95 if kwh > 0 else kwh / 0.95), 10), 100)
        if self.reports:
            self.house.sense("sensor.charge", round(self.percent), "%")
            self.house.sense("sensor.battery", self.kw, "kW")
            self.house.sense("sensor.grid", round(self.use_kw() + self.kw, 3), "kW")

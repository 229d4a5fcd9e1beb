"""The homes, as their owners would set them up."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import Any, Literal
from zoneinfo import ZoneInfo

from custom_components.lowtide.control.battery.spec import BatterySpec
from custom_components.lowtide.control.grid.supply import Supply
from custom_components.lowtide.control.home_spec import HomeSpec
from custom_components.lowtide.control.loads.kinds import Kind, LoadSpec
from custom_components.lowtide.control.types.commands import BatteryMode
from simulator.replayed import WEATHER_YEAR, Replay

THERMOSTAT_C, HOTTEST_C = 60.0, 70.0
ROOM_BAND_C, FLOOR_BAND_C = (22.0, 25.0), (20.0, 23.0)
PUMP_HOURS, PUMP_WINDOW = 4, (time(6), time(22))
TANK_DRAWS_FROM = (date(2026, 2, 28), 29)
"""A date, and the day of the recorded draws that plays on it."""
# The California year begins on a Thursday, and so did this one.
CALIFORNIA_DRAWS_FROM = (date(2026, 1, 1), 1)
PRICES_COVER = {"germany": (date(2025, 10, 1), date(2026, 8, 23)), "midwest": (date(2012, 5, 5), date(2012, 9, 4))}


@dataclass(frozen=True, kw_only=True)
class Chore:
    """An appliance that is loaded at the same time on some days."""

    name: str
    loaded_at: time
    finish_by: time
    every_days: int


CHORES = (
    Chore(name="washer", loaded_at=time(7, 30), finish_by=time(18), every_days=2),
    Chore(name="dishwasher", loaded_at=time(20, 30), finish_by=time(7), every_days=1),
)


@dataclass(frozen=True, kw_only=True)
class Setup:
    """A home and a period."""

    name: str
    first_day: date
    days: int
    region: Literal["germany", "midwest"] = "germany"
    draws: Literal["dhwcalc", "california"] = "dhwcalc"
    step_minutes: int = 1
    tank: Literal["sensor", "meter"] | None = None
    mixing_valve: bool = True
    reserve: str = "normal"
    has_household: bool = False
    """A base load, a solar roof, a washer and a dishwasher."""
    has_room: bool = False
    floor: Literal["sg_ready", "curve_offset"] | None = None
    """How the heat pump of a heated floor is steered."""
    household: Literal["california", "uk"] = "california"
    has_pump: bool = False
    has_battery: bool = False

    @property
    def zone(self) -> ZoneInfo:
        """The home's clock."""
        return ZoneInfo("America/Chicago" if self.region == "midwest" else "Europe/Berlin")

    @property
    def currency(self) -> str:
        """Of its prices."""
        return "USD" if self.region == "midwest" else "EUR"

    def midnight(self, day: int) -> datetime:
        """When one of its days begins."""
        return datetime.combine(self.first_day + timedelta(days=day), time(), self.zone).astimezone(UTC)

    @property
    def band_c(self) -> tuple[float, float] | None:
        """The comfort band of its room or its floor's house."""
        return FLOOR_BAND_C if self.floor else ROOM_BAND_C if self.has_room else None

    @property
    def tank_max_c(self) -> float:
        """With no valve to guard against scalding, the maximum stays at its default."""
        return HOTTEST_C if self.mixing_valve else THERMOSTAT_C

    @property
    def replay(self) -> Replay:
        """The days of the recordings that belong to its season."""
        first = self.first_day
        anchor, number = CALIFORNIA_DRAWS_FROM if self.draws == "california" else TANK_DRAWS_FROM
        household = first.replace(year=2016 if first.month >= 8 else 2017)
        # The nearest day that is the same day of the week, within the recording.
        household += timedelta(days=(first.weekday() - household.weekday()) % 7)
        return Replay(
            first_day=first,
            prices_from=first,
            household=self.household,
            household_from=_uk_day(first)
            if self.household == "uk"
            else household - timedelta(days=7 * (household > date(2017, 7, 31))),
            weather_from=first.replace(year=WEATHER_YEAR),
            draws_from_day=(number - 1 + (first - anchor).days) % 365 + 1,
            draws=self.draws,
            region=self.region,
        )

    @property
    def spec(self) -> HomeSpec:
        """What Lowtide is told. All that the forms would propose is left as proposed."""
        loads: dict[str, tuple[Kind, dict[str, Any]]] = {}
        if self.tank:
            tank = {"device": "switch.tank", "power_kw": 3, "volume_l": 200, "people": 4, "reserve": self.reserve}
            if self.tank == "sensor":
                loads["tank"] = (Kind.WATER_HEATER, tank | {"min_c": 45, "max_c": self.tank_max_c})
            else:
                loads["tank"] = (
                    Kind.WATER_HEATER,
                    tank | {"thermostat_c": self.tank_max_c, "power_sensor": "sensor.w"},
                )
        if self.has_room:
            room = {"device": "climate.room", "function": "cool", "heat_pump": True, "power_kw": 1.2}
            room |= {"floor_area_m2": 120, "min_c": ROOM_BAND_C[0], "max_c": ROOM_BAND_C[1]}
            loads["room"] = (Kind.ROOM, room | {"min_run_minutes": 15, "min_rest_minutes": 10})
        if self.floor:
            floor = {
                "variant": self.floor,
                "function": "heat",
                "heat_pump": True,
                "heated_floor": True,
                "power_kw": 2.5,
            }
            floor |= {"floor_area_m2": 140, "min_c": FLOOR_BAND_C[0], "max_c": FLOOR_BAND_C[1]}
            floor |= {"temperature_sensor": "sensor.room", "power_sensor": "sensor.w"}
            floor |= {"block_switch": "switch.block", "raise_switch": "switch.raise", "offset_number": "number.offset"}
            loads["floor"] = (Kind.ROOM, floor | {"min_run_minutes": 15, "min_rest_minutes": 10})
        if self.has_pump:
            window = {"start_after": PUMP_WINDOW[0].isoformat(), "finish_by": PUMP_WINDOW[1].isoformat()}
            pump = {"device": "switch.pump", "power_kw": 0.9, "hours_per_day": PUMP_HOURS}
            loads["pump"] = (Kind.FLEXIBLE, pump | window)
        for chore in CHORES if self.has_household else ():
            cycle = {"device": f"button.{chore.name}", "power_sensor": "sensor.w", "power_kw": 2.2}
            cycle |= {"cycle_minutes": 120, "cycle_kwh": 1, "finish_by": chore.finish_by.isoformat()}
            loads[chore.name] = (Kind.APPLIANCE, cycle)
        battery = BatterySpec(
            capacity_kwh=10,
            charge_kw=5,
            discharge_kw=5,
            min_percent=5,
            round_trip_efficiency=0.9,
            wear_per_kwh=0.0,
            modes=frozenset(BatteryMode),
        )
        return HomeSpec(
            zone=self.zone,
            loads={key: LoadSpec.parse(*load) for key, load in loads.items()},
            supply=Supply(limit_kw=17, metered=True) if self.has_household else Supply(),
            battery=battery if self.has_battery else None,
        )


def _uk_day(day: date) -> date:
    """That recording ends with May 2026. Later days take the same weekday of the year before."""
    return day - timedelta(weeks=52 * (day > date(2026, 5, 31)))


_TANK = Setup(name="tank", first_day=TANK_DRAWS_FROM[0], days=56, step_minutes=15, tank="sensor", mixing_valve=False)
_SOLAR = Setup(name="solar", first_day=date(2026, 4, 13), days=7, tank="sensor", has_household=True)
_FULL = replace(
    _SOLAR, name="full", first_day=date(2026, 7, 6), days=14, has_room=True, has_pump=True, has_battery=True
)
_FLOOR = Setup(name="floor", first_day=date(2026, 1, 12), days=28, floor="sg_ready")
HOMES = {
    setup.name: setup
    for setup in (
        _TANK,
        replace(_TANK, name="tank_no_sensor", tank="meter"),
        _SOLAR,
        _FULL,
        replace(_FULL, name="full_measured", first_day=date(2026, 5, 4), household="uk"),
        _FLOOR,
        replace(_FLOOR, name="floor_offset", floor="curve_offset"),
        Setup(name="cooling", first_day=date(2012, 7, 2), days=28, region="midwest", has_room=True),
    )
}

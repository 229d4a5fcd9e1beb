"""A made-up world, in which every day is a summer's day. It needs no data."""

from collections import defaultdict
from datetime import date, timedelta, tzinfo
from functools import partial
from math import cos, exp, pi
from random import Random

from .world import QUARTERS_PER_DAY, Day, World

HOURS = [(quarter + 0.5) / 4 for quarter in range(QUARTERS_PER_DAY)]
SOLAR_NOON_H = 13.25
DAYLIGHT_H = 15
SOLAR_PEAK_KW = 5.5

# Each phase is (minutes, kW).
PROGRAMMES = {
    "washer": [(4, 0.06), (18, 2.0), (35, 0.12), (15, 0.08), (8, 0.45)],
    "dishwasher": [(8, 0.07), (17, 2.0), (35, 0.08), (15, 2.0), (15, 0.02)],
    "dryer": [(40, 2.2), (15, 1.1), (10, 0.2)],
}


def generated_world(zone: tzinfo, seed: int = 0) -> World:
    """A world whose every day follows from its date and the seed."""
    cycles_kw = {
        appliance: [[kw for minutes, kw in phases for _ in range(minutes)]] for appliance, phases in PROGRAMMES.items()
    }
    return World(label="generated", zone=zone, day=partial(_day, seed), cycles_kw=cycles_kw, seed=seed)


def _day(seed: int, day: date) -> Day:
    rng = Random(f"{seed} {day}")
    weekend = day.weekday() >= 5
    clearness = rng.triangular(0.55, 1, 0.95)
    return Day(
        spot_eur_per_kwh=_spot_eur_per_kwh(rng, clearness, weekend),
        solar_kw=[_solar_kw(rng, hour, clearness) for hour in HOURS],
        base_load_kw=[_base_load_kw(rng, hour, weekend) for hour in HOURS],
        outdoor_c=_outdoor_c(seed, day),
        tap_litres=_tap_litres(rng, weekend),
    )


def _bump(hour: float, centre_h: float, width_h: float) -> float:
    distance_h = (hour - centre_h + 12) % 24 - 12
    return exp(-((distance_h / width_h) ** 2))


def _spot_eur_per_kwh(rng: Random, clearness: float, weekend: bool) -> list[float]:
    """Dear at breakfast and dusk, and cheap under the sun: below zero on a clear weekend."""
    level, evening = rng.uniform(0.085, 0.11), rng.uniform(0.08, 0.18)
    morning, solar_dip = (0.01, 0.135 * clearness) if weekend else (0.05, 0.1 * clearness)
    return [
        level
        - 0.02 * _bump(hour, 3.5, 2)
        + morning * _bump(hour, 7.5, 1.5)
        - solar_dip * _bump(hour, SOLAR_NOON_H, 3.2)
        + evening * _bump(hour, 20.25, 1.8)
        + rng.gauss(0, 0.004)
        for hour in HOURS
    ]


def _solar_kw(rng: Random, hour: float, clearness: float) -> float:
    if abs(hour - SOLAR_NOON_H) >= DAYLIGHT_H / 2:
        return 0
    height = cos(pi * (hour - SOLAR_NOON_H) / DAYLIGHT_H)
    return SOLAR_PEAK_KW * height**2 * (1 - (1 - clearness) * rng.uniform(0.4, 1.6))


def _base_load_kw(rng: Random, hour: float, weekend: bool) -> float:
    breakfast = 0.45 * _bump(hour, 9 if weekend else 7, 1)
    lunch = (0.6 if weekend else 0.15) * _bump(hour, 12.5, 1.5)
    return (0.2 + breakfast + lunch + 0.8 * _bump(hour, 19.25, 2.2)) * rng.lognormvariate(0, 0.2)


def _outdoor_c(seed: int, day: date) -> list[float]:
    """The mean drifts from one midnight to the next, so that days join without a step."""
    first_c, last_c = (Random(f"{seed} warmth {day + timedelta(days=n)}").uniform(25, 28) for n in (0, 1))
    return [first_c + (last_c - first_c) * hour / 24 + 5.5 * cos(2 * pi * (hour - 16) / 24) for hour in HOURS]


def _tap_litres(rng: Random, weekend: bool) -> dict[int, float]:
    """Three showers, the washing-up and a dozen small draws: about 200 litres."""
    morning_h = 9 if weekend else 7
    draws = [(rng.gauss(hour, 0.5), rng.randint(4, 8), 8.0) for hour in (morning_h - 0.3, morning_h + 0.3, 21)]
    draws.append((rng.gauss(19.5, 0.5), 4, 5.0))
    draws += [(rng.uniform(morning_h, 23), 1, rng.uniform(1, 5)) for _ in range(12)]
    litres: dict[int, float] = defaultdict(float)
    for hour, minutes, litres_per_minute in draws:
        for minute in range(minutes):
            litres[(int(hour * 60) + minute) % 1440] += litres_per_minute
    return dict(litres)

"""A world replayed from recordings, each shifted by whole days and keeping its local time of day."""

import csv
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from math import isfinite
from pathlib import Path
from typing import Self
from zoneinfo import ZoneInfo

from .world import QUARTERS_PER_DAY, Day, World

PRICES = "prices_de_lu_2025-10_2026-08_15min.csv"
HOUSEHOLD = "household_california_2016-2017_hourly.csv"
WEATHER = "weather_missouri_whiteman_tmy3_hourly.csv"
DRAWS = "hot_water_dhwcalc_200l_1min.csv"
CYCLES = "appliance_cycles_1min.csv"

# The weather is a typical year, so it has no year of its own. Any that has no leap day will do.
WEATHER_YEAR = 2001

type Row = dict[str, str]


class DataError(Exception):
    """The data folder is missing, or doesn't hold what a replay needs."""


@dataclass(frozen=True, kw_only=True)
class Replay:
    """Which day of each recording plays on `first_day`. A recording that runs out starts over."""

    first_day: date
    prices_from: date = date(2026, 6, 15)
    household_from: date = date(2017, 5, 15)
    weather_from: date = date(WEATHER_YEAR, 7, 10)
    draws_from_day: int = 29
    solar_scale: float = 1.5
    """The recorded roof has 4 kWp."""

    @classmethod
    def summer(cls, first_day: date) -> Self:
        """Early summer whatever the date, with weekends on weekends."""
        monday = cls(first_day=first_day)
        shift = timedelta(days=first_day.weekday())
        return cls(
            first_day=first_day,
            prices_from=monday.prices_from + shift,
            household_from=monday.household_from + shift,
            draws_from_day=monday.draws_from_day + shift.days,
        )


def replayed_world(folder: Path, zone: tzinfo, replay: Replay, seed: int = 0) -> World:
    """Read the recordings in a data folder. The seed picks the cycles and the forecasts' errors."""
    if not folder.is_dir():
        raise DataError(f"There is no data folder at {folder}.")
    if missing := [name for name in (PRICES, HOUSEHOLD, WEATHER, DRAWS, CYCLES) if not (folder / name).is_file()]:
        raise DataError(f"The data folder {folder} lacks {', '.join(missing)}.")

    spot = _timed(folder / PRICES, "price_eur_per_mwh", "Europe/Berlin", replay.prices_from, 1)
    solar = _timed(folder / HOUSEHOLD, "home9_pv_kw", "America/Los_Angeles", replay.household_from, 4)
    load = _timed(folder / HOUSEHOLD, "home9_load_kw", "America/Los_Angeles", replay.household_from, 4)
    outdoor = _days(folder / WEATHER, _weather_reading, replay.weather_from, 4)
    draws = _draws(folder / DRAWS, replay.draws_from_day)

    def day(when: date) -> Day:
        number = (when - replay.first_day).days
        return Day(
            spot_eur_per_kwh=[price / 1000 for price in spot[number % len(spot)]],
            solar_kw=[kw * replay.solar_scale for kw in solar[number % len(solar)]],
            base_load_kw=load[number % len(load)],
            outdoor_c=outdoor[number % len(outdoor)],
            tap_litres=draws[number % len(draws)],
        )

    return World(label="replayed", zone=zone, day=day, cycles_kw=_cycles_kw(folder / CYCLES), seed=seed)


def _read[T](path: Path, parse: Callable[[Row], T]) -> list[T]:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, restval="", skipinitialspace=True)
            rows = [parse(_whole(row)) for row in reader if any(row.values())]
    except KeyError as error:
        raise DataError(f"{path} needs the column {error} in its first line, with commas between columns.") from None
    except (OSError, UnicodeError) as error:
        raise DataError(f"{path} can't be read as UTF-8 text: {error}") from None
    except (ValueError, csv.Error) as error:
        raise DataError(f"{path}, line {reader.line_num}: {error}") from None
    if not rows:
        raise DataError(f"{path} has no rows.")
    return rows


def _whole(row: Row) -> Row:
    # A decimal comma would otherwise drop the fraction in silence.
    if None in row.keys():  # noqa: SIM118
        raise ValueError("there are more values than columns")
    return row


def _number(text: str) -> float:
    if not isfinite(value := float(text)):
        raise ValueError(f"{text!r} is not a finite number")
    return value


def _timed(path: Path, column: str, zone: str, first: date, quarters_per_row: int) -> list[list[float]]:
    def reading(row: Row) -> tuple[date, int, float]:
        start = datetime.fromisoformat(row["start_utc"].strip())
        local = start.replace(tzinfo=start.tzinfo or UTC).astimezone(ZoneInfo(zone))
        return local.date(), local.hour * 4 + local.minute // 15, _number(row[column])

    return _days(path, reading, first, quarters_per_row)


def _weather_reading(row: Row) -> tuple[date, int, float]:
    day = date(WEATHER_YEAR, int(row["month"]), int(row["day"]))
    return day, int(row["hour_start_lst"]) * 4, _number(row["temp_air_c"])


def _days(
    path: Path, reading: Callable[[Row], tuple[date, int, float]], first: date, quarters_per_row: int
) -> list[list[float]]:
    """The recording's days in quarter-hours, turned round so that `first` comes first."""
    days: dict[date, dict[int, float]] = defaultdict(dict)
    for day, quarter, value in _read(path, reading):
        for offset in range(quarters_per_row):
            days[day].setdefault(quarter + offset, value)
    if first not in days:
        raise DataError(f"{path} has nothing for {first}, where the replay starts.")
    start, length = min(days), (max(days) - min(days)).days + 1
    order = [start + timedelta(days=((first - start).days + n) % length) for n in range(length)]
    return [_quarters(path, day, days[day]) for day in order]


def _quarters(path: Path, day: date, values: dict[int, float]) -> list[float]:
    # On the day when the clocks go forward, the hour before stands in for the one that never was.
    filled = [values.get(quarter, values.get(quarter - 4)) for quarter in range(QUARTERS_PER_DAY)]
    known = [value for value in filled if value is not None]
    if len(known) < QUARTERS_PER_DAY or len(values) < QUARTERS_PER_DAY - 4:
        raise DataError(f"{path} has a gap on {day}.")
    return known


def _draws(path: Path, first_day: int) -> list[dict[int, float]]:
    days: dict[int, dict[int, float]] = defaultdict(dict)
    for day, minute, litres_per_hour in _read(
        path, lambda row: (int(row["day_of_year"]), int(row["minute_of_day"]), _number(row["flow_l_per_h"]))
    ):
        days[day][minute] = litres_per_hour / 60
    return [days[(first_day - 1 + n) % 365 + 1] for n in range(365)]


def _cycles_kw(path: Path) -> dict[str, list[Sequence[float]]]:
    cycles: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for appliance, cycle, _, watts in sorted(
        _read(path, lambda row: (row["appliance"], row["cycle_id"], int(row["minute"]), _number(row["power_w"])))
    ):
        cycles[appliance][cycle].append(watts / 1000)
    if "washer" not in cycles:
        raise DataError(f"{path} has no washer's cycle.")
    return {appliance: list(profiles.values()) for appliance, profiles in cycles.items()}

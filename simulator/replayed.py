"""A world replayed from recordings, each shifted by whole days and keeping its local time of day."""

import csv
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import partial
from math import ceil, isfinite
from pathlib import Path
from typing import Literal, Self
from zoneinfo import ZoneInfo

from .world import QUARTERS_PER_DAY, VAT, Day, World

PRICES = "prices_de_lu_2025-10_2026-08_15min.csv"
HOUSEHOLD = "household_california_2016-2017_hourly.csv"
UK_HOUSEHOLD = "load_pv/uk_2025-06_2026-05_15min.csv"
WEATHER = "weather_missouri_whiteman_tmy3_hourly.csv"
DRAWS = "hot_water_dhwcalc_200l_1min.csv"
CALIFORNIA_DRAWS = "hot_water_california_3br_events.csv"
ILLINOIS_PRICES = "prices_ameren_il_2012-05_2012-09_hourly.csv"
CYCLES = "appliance_cycles_1min.csv"

# The weather is a typical year, so it has no year of its own. Any that has no leap day will do.
WEATHER_YEAR = 2001

# The California set gives mixed water at the fixture. These are its own shares of hot water, with showers and baths
# at 40.6 °C counted as water of 45 °C.
HOT_SHARES = {"shower": 0.874, "bath": 0.874, "faucet": 0.5, "clothes_washer": 0.22 * 2.03, "dishwasher": 1.0}
# What a roof of 4 kWp makes of 1 W/m².
ROOF_KW_PER_W_M2 = 0.0036

MINUTES_PER_DAY = 1440

type Row = dict[str, str]
type Draw = tuple[int, float, float, float]
"""The day of the year, the minute at which it starts, its minutes, and its litres a minute."""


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
    household: Literal["california", "uk"] = "california"
    """The British home is measured by the quarter-hour, and its roof is taken as it is."""
    draws: Literal["dhwcalc", "california"] = "dhwcalc"
    region: Literal["germany", "midwest"] = "germany"
    """The Midwest has Illinois prices in dollars with no VAT, and the sun of its own weather."""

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
    is_midwest, is_californian = replay.region == "midwest", replay.draws == "california"
    prices, draws_name = ILLINOIS_PRICES if is_midwest else PRICES, CALIFORNIA_DRAWS if is_californian else DRAWS
    is_british = replay.household == "uk"
    names = (prices, UK_HOUSEHOLD if is_british else HOUSEHOLD, WEATHER, draws_name, CYCLES)
    if missing := [name for name in names if not (folder / name).is_file()]:
        raise DataError(f"The data folder {folder} lacks {', '.join(missing)}.")

    if is_midwest:
        spot = _days(folder / prices, _illinois_reading, replay.prices_from, 4)
        solar = _days(
            folder / WEATHER, partial(_weather_reading, "ghi_w_per_m2", ROOF_KW_PER_W_M2), replay.weather_from, 4
        )
    else:
        spot = _timed(folder / prices, "price_eur_per_mwh", "Europe/Berlin", replay.prices_from, 1)
        solar = _household(folder, replay, "solar")
    load = _household(folder, replay, "house")
    outdoor = _days(folder / WEATHER, partial(_weather_reading, "temp_air_c", 1.0), replay.weather_from, 4)
    draws = _draws(folder / draws_name, _california_draw if is_californian else _dhwcalc_draw, replay.draws_from_day)

    def day(when: date) -> Day:
        number = (when - replay.first_day).days
        return Day(
            spot_eur_per_kwh=[price / 1000 for price in spot[number % len(spot)]],
            solar_kw=[kw * (1 if is_british else replay.solar_scale) for kw in solar[number % len(solar)]],
            base_load_kw=load[number % len(load)],
            outdoor_c=outdoor[number % len(outdoor)],
            tap_litres=draws[number % len(draws)],
        )

    cycles_kw = _cycles_kw(folder / CYCLES)
    return World(label="replayed", zone=zone, day=day, cycles_kw=cycles_kw, seed=seed, vat=0 if is_midwest else VAT)


def _household(folder: Path, replay: Replay, flow: Literal["house", "solar"]) -> list[list[float]]:
    if replay.household == "uk":
        return _timed(
            folder / UK_HOUSEHOLD, "house_kw" if flow == "house" else "pv_kw", "Europe/London", replay.household_from, 1
        )
    column = "home9_load_kw" if flow == "house" else "home9_pv_kw"
    return _timed(folder / HOUSEHOLD, column, "America/Los_Angeles", replay.household_from, 4)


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


def _illinois_reading(row: Row) -> tuple[date, int, float]:
    return (
        date.fromisoformat(row["date"].strip()),
        (int(row["hour_ending"]) - 1) * 4,
        1000 * _number(row["price_usd_per_kwh"]),
    )


def _weather_reading(column: str, scale: float, row: Row) -> tuple[date, int, float]:
    day = date(WEATHER_YEAR, int(row["month"]), int(row["day"]))
    return day, int(row["hour_start_lst"]) * 4, scale * _number(row[column])


def _days(
    path: Path, reading: Callable[[Row], tuple[date, int, float]], first: date, quarters_per_row: int
) -> list[list[float]]:
    """The recording's days in quarter-hours, turned round so that `first` comes first."""
    days: dict[date, dict[int, float]] = defaultdict(dict)
    for day, quarter, value in _read(path, reading):
        for offset in range(quarters_per_row):
            days[day].setdefault(quarter + offset, value)
    if len(days) > 2:
        # A recording that was cut by another zone's clock begins and ends in the middle of a day.
        for end, quarter in ((min(days), 0), (max(days), QUARTERS_PER_DAY - 1)):
            if quarter not in days[end]:
                del days[end]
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


def _dhwcalc_draw(row: Row) -> Draw:
    return int(row["day_of_year"]), int(row["minute_of_day"]), 1, _number(row["flow_l_per_h"]) / 60


def _california_draw(row: Row) -> Draw:
    if (share := HOT_SHARES.get(row["end_use"].strip())) is None:
        raise ValueError(f"{row['end_use']!r} is not one of {', '.join(HOT_SHARES)}")
    start, minutes = _number(row["start_minute_of_day"]), _number(row["duration_min"])
    if not 0 <= minutes <= MINUTES_PER_DAY:
        raise ValueError(f"a draw can't last {minutes:g} minutes")
    return int(row["day_of_year"]), start, minutes, share * _number(row["fixture_flow_l_per_min"])


def _draws(path: Path, parse: Callable[[Row], Draw], first_day: int) -> list[dict[int, float]]:
    days: dict[int, dict[int, float]] = defaultdict(dict)
    for first, start, minutes, litres_per_minute in _read(path, parse):
        for minute in range(int(start), ceil(start + minutes)):
            litres = litres_per_minute * (min(minute + 1, start + minutes) - max(minute, start))
            later, of_day = divmod(minute, MINUTES_PER_DAY)
            day = days[(first - 1 + later) % 365 + 1]
            day[of_day] = day.get(of_day, 0) + litres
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

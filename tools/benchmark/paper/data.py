"""The public data that stands in for the paper's."""

import csv
import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np

from custom_components.lowtide.engine.series import Series

PRICES = "prices_ameren_il_2012-05_2012-09_hourly.csv"
HOT_WATER = "hot_water_hourly_fractions.csv"
WEATHER = "weather_missouri_whiteman_tmy3_hourly.csv"
HOUSEHOLD = "household_california_2016-2017_hourly.csv"
CYCLES = "appliance_cycles_1min.csv"
HOURS = 24


class DataError(ValueError):
    """A file is missing or malformed."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Data:
    """Tables have a row for each day and a column for each hour. The weather's first day is 1 January."""

    dates: list[str]
    """Of the prices."""
    price: Series
    hot_water_share: Series
    outdoor_c: Series
    global_w_per_m2: Series
    direct_w_per_m2: Series
    diffuse_w_per_m2: Series
    house_kw: Series
    washers_kw: list[Series]
    """Each measured cycle's mean power in each hour."""


def read_data(folder: Path) -> Data:
    """Read the five files. Raises DataError."""
    prices, weather = _Table(folder / PRICES), _Table(folder / WEATHER)
    price = prices.days("price_usd_per_kwh", least=0)
    if np.any(prices.days("hour_ending") != np.arange(1, HOURS + 1)):
        raise DataError(f"{prices.path}: hour_ending must run from 1 to {HOURS} on each day")
    return Data(
        dates=prices.dates("date")[::HOURS],
        price=price,
        hot_water_share=_Table(folder / HOT_WATER).days("ashrae_90_2_fraction", least=0)[0],
        outdoor_c=weather.days("temp_air_c"),
        global_w_per_m2=weather.days("ghi_w_per_m2", least=0),
        direct_w_per_m2=weather.days("dni_w_per_m2", least=0),
        diffuse_w_per_m2=weather.days("dhi_w_per_m2", least=0),
        house_kw=_Table(folder / HOUSEHOLD).days("home9_load_kw", least=0),
        washers_kw=_washers(_Table(folder / CYCLES)),
    )


def _washers(table: _Table) -> list[Series]:
    watts = defaultdict(list)
    rows = zip(table.texts("cycle_id"), table.texts("appliance"), table.numbers("power_w", least=0), strict=True)
    for cycle, appliance, power_w in rows:
        if appliance == "washer":
            watts[cycle].append(power_w)
    if not watts:
        raise DataError(f"{table.path}: has no washer")
    return [np.add.reduceat(minutes, np.arange(0, len(minutes), 60)) / 60_000 for minutes in watts.values()]


class _Table:
    """A CSV file whose errors name the file, the line and the column."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            with path.open(encoding="utf-8-sig", newline="") as file:
                reader = csv.reader(file)
                lines = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()]
        except OSError as error:
            raise DataError(f"{path}: can't be read: {error.strerror}") from None
        except (UnicodeDecodeError, csv.Error) as error:
            raise DataError(f"{path}: is not CSV in UTF-8: {error}") from None
        if len(lines) < 2:
            raise DataError(f"{path}: has no rows")
        (_, header), *self._rows = lines
        self._header = [name.lower() for name in header]

    def texts(self, column: str) -> list[str]:
        if column not in self._header:
            raise DataError(f"{self.path}: has no column {column} in its first line; separate columns with commas")
        for line, row in self._rows:
            if len(row) != len(self._header):
                raise DataError(f"{self.path}, line {line}: has {len(row)} values for {len(self._header)} columns")
        index = self._header.index(column)
        return [row[index] for _, row in self._rows]

    def numbers(self, column: str, least: float = -math.inf) -> Series:
        values = []
        for (line, _), text in zip(self._rows, self.texts(column), strict=True):
            try:
                values.append(float(text))
            except ValueError:
                values.append(math.nan)
            if not (math.isfinite(values[-1]) and values[-1] >= least):
                wanted = "a number" if least == -math.inf else f"a number of at least {least}"
                raise DataError(f"{self.path}, line {line}: {column} must be {wanted}, not {text!r}")
        return np.array(values)

    def dates(self, column: str) -> list[str]:
        dates = []
        for (line, _), text in zip(self._rows, self.texts(column), strict=True):
            try:
                dates.append(date.fromisoformat(text).isoformat())
            except ValueError:
                raise DataError(f"{self.path}, line {line}: {column} must be YYYY-MM-DD, not {text!r}") from None
        return dates

    def days(self, column: str, least: float = -math.inf) -> Series:
        values = self.numbers(column, least)
        if len(values) % HOURS:
            raise DataError(f"{self.path}: {len(values)} rows are not whole days of {HOURS} hours")
        return values.reshape(-1, HOURS)

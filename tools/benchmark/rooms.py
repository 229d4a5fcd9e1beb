"""The room model's error six hours ahead in measured homes, beside that of repeating the day before.

The model learns as it does in a home, an hour at a time. Each forecast is made before the hours that it covers are
learned from, and is given the run time and the weather that followed.
"""

import argparse
import csv
import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from statistics import fmean

import numpy as np

from custom_components.lowtide.control.loads.room.config import Function, RoomConfig
from custom_components.lowtide.control.loads.room.model.log import Circumstances
from custom_components.lowtide.control.loads.room.model.room_model import RoomModel, RoomRecord
from custom_components.lowtide.control.loads.thermal.sample_interval import SampleInterval
from custom_components.lowtide.forecast.slots import SLOT, Slots

from .tables import table

BAD_INPUT = 2
AHEAD_SLOTS, DAY_SLOTS, LEARNS_SLOTS = 24, 96, 3 * 96


@dataclass(frozen=True)
class Case:
    """Four weeks of a recording, and what its owner would enter."""

    name: str
    file: str
    first_day: str
    function: Function
    floor_area_m2: float
    power_kw: float


@dataclass(frozen=True)
class Row:
    """A quarter of an hour. The air is that at its end."""

    start: datetime
    air_c: float
    outdoor_c: float
    power_kw: float


_TEXAS = "texas_ecobee_{}_15min.csv"
CASES = (
    Case("Texas, downstairs, heating", _TEXAS.format("downstairs"), "2018-01-02", Function.HEAT, 80, 3),
    Case("Texas, downstairs, cooling", _TEXAS.format("downstairs"), "2018-07-02", Function.COOL, 80, 2),
    Case("Texas, upstairs, cooling", _TEXAS.format("upstairs"), "2018-07-02", Function.COOL, 80, 2),
    Case("Indiana, heating", "indiana_heat_pump_hourly.csv", "2022-12-19", Function.HEAT, 200, 4),
)


def _rows(folder: Path, case: Case) -> Iterator[Row]:
    """Texas has run times, and Indiana has power by the hour."""
    with (folder / case.file).open(encoding="utf-8") as file:
        for line in csv.DictReader(file):
            start, *_ = line.values()
            values = {
                key: float(text or "nan") for key, text in list(line.items())[1:] if key.endswith(("_c", "_on", "_kw"))
            }
            if start >= case.first_day:
                is_hourly, first = "heat_on" not in values, datetime.fromisoformat(start).replace(tzinfo=UTC)
                power_kw = (
                    values["heat_pump_kw"] + values["fan_and_backup_kw"]
                    if is_hourly
                    else case.power_kw * values[f"{case.function}_on"]
                )
                for quarter in range(4 if is_hourly else 1):
                    yield Row(first + quarter * SLOT, values["indoor_c"], values["outdoor_c"], power_kw)


def errors_k(folder: Path, case: Case) -> tuple[float, float, float]:
    """The mean error of the model, of the day before, and of the temperature staying as it is."""
    config = RoomConfig(
        function=case.function,
        heat_pump=True,
        floor_area_m2=case.floor_area_m2,
        power_kw=case.power_kw,
        min_c=0,
        max_c=0,
    )
    rows, model, found = (
        list(_rows(folder, case))[: 28 * DAY_SLOTS],
        RoomModel(RoomRecord(), config.assumed_building),
        [],
    )
    outdoor_c, power_kw = np.array([[row.outdoor_c, row.power_kw] for row in rows]).T
    heat_kw = config.sign * config.moved_kw(power_kw, outdoor_c, is_measured="hourly" in case.file)
    for slot, row in enumerate(rows[:-AHEAD_SLOTS]):
        if not math.isfinite(row.air_c + heat_kw[slot]):
            continue
        end = row.start + SLOT
        interval = SampleInterval(start=row.start, end=end, first_c=row.air_c, last_c=row.air_c, energy_kwh=None)
        model.note(interval, float(heat_kw[slot]), Circumstances(row.outdoor_c))
        model.learn()
        later, ahead = rows[slot + AHEAD_SLOTS], slice(slot + 1, slot + 1 + AHEAD_SLOTS)
        if slot < LEARNS_SLOTS or end.minute or later.start != row.start + AHEAD_SLOTS * SLOT:
            continue
        gains_kw = model.gains_kw(Slots(end, AHEAD_SLOTS), np.zeros(AHEAD_SLOTS))
        (keep, per_kw), state = (
            model.building.step(0.25),
            np.array([row.air_c, model.mass_c(row.air_c, row.outdoor_c, end)]),
        )
        for inflow_kw in model.building.inflows_kw(heat_kw[ahead], outdoor_c[ahead], gains_kw).T:
            state = keep @ state + per_kw @ inflow_kw
        found.append(np.abs(later.air_c - np.array([state[0], rows[slot + AHEAD_SLOTS - DAY_SLOTS].air_c, row.air_c])))
    own, day_before, unchanged = (
        fmean(column) for column in np.array([one for one in found if np.isfinite(one).all()]).T
    )
    return own, day_before, unchanged


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Describe the command line."""
    parser.add_argument("--data", type=Path, required=True, metavar="FOLDER", help="with the recordings in rooms/")


def run(options: argparse.Namespace) -> int:
    """Print the table."""
    try:
        rows = [[case.name, *(f"{error:.2f}" for error in errors_k(options.data / "rooms", case))] for case in CASES]
    except (OSError, KeyError, ValueError) as error:
        print(f"The recordings in {options.data / 'rooms'} can't be read: {error!r}", file=sys.stderr)
        return BAD_INPUT
    print(table(["Room", "Model, K", "The day before, K", "No change, K"], rows))
    return 0

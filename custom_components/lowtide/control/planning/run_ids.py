"""Gives each run of a new plan the id of the run that it continues from the plan before."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count

from ..types.schedule import FRESH_PLAN_WITHIN, Run, Schedule

FURTHEST_MOVE = timedelta(hours=24)


def with_run_ids(new: Schedule, old: Schedule | None) -> Schedule:
    """Runs that overlap are the same, and so are the nearest of those that have moved. The rest are new."""
    numbers = count(old.next_run_number if old else 1)
    lanes = {}
    for load_id, lane in new.lanes.items():
        runs = new.runs(load_id)
        kept = _kept_ids(runs, old.runs(load_id) if old else [], new.made_at)
        run_ids = tuple(kept.get(index) or f"{load_id}-{next(numbers)}" for index in range(len(runs)))
        lanes[load_id] = replace(lane, run_ids=run_ids)
    return replace(new, lanes=lanes, next_run_number=next(numbers))


def _kept_ids(new: Sequence[Run], old: Sequence[Run], now: datetime) -> dict[int, str]:
    pairs = []
    for index, run in enumerate(new):
        for before in old:
            gap = max(run.start, before.start) - min(run.end, before.end)
            # In a slot's first seconds nothing has been started yet, because the loads wait for this plan.
            if before.start > now - FRESH_PLAN_WITHIN:
                if gap <= FURTHEST_MOVE:
                    pairs.append((gap, index, before.id))
            elif run.start <= now and gap <= timedelta(0):
                # A run that has begun can go on, but it can't move.
                pairs.append((timedelta.min, index, before.id))
    kept: dict[int, str] = {}
    for _, index, run_id in sorted(pairs):
        if index not in kept and run_id not in kept.values():
            kept[index] = run_id
    return kept

"""Values over intervals of UTC time, at whatever resolution their source has."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from .slots import Slots


@dataclass(frozen=True, slots=True)
class Interval:
    """A value that holds from `start` until `end`."""

    start: datetime
    end: datetime
    value: float


type Timeline = Sequence[Interval]
"""Intervals in order of time. They may leave gaps, and never overlap."""


def overlay(top: Timeline, below: Timeline) -> Timeline:
    """`top`, with its gaps filled from `below`."""
    ends = [interval.end for interval in top]
    merged = list(top)
    for interval in below:
        start = interval.start
        index = bisect_right(ends, start)
        while start < interval.end:
            if index == len(top) or top[index].start >= interval.end:
                merged.append(interval if start == interval.start else replace(interval, start=start))
                break
            if top[index].start > start:
                merged.append(replace(interval, start=start, end=top[index].start))
            start = top[index].end
            index += 1
    return sorted(merged, key=lambda interval: interval.start)


def between(timeline: Iterable[Interval], start: datetime, end: datetime) -> Timeline:
    """The intervals that reach into a span of time."""
    return [interval for interval in timeline if interval.end > start and interval.start < end]


def scaled(timeline: Timeline, factor: float) -> Timeline:
    """The same timeline in another unit."""
    return [replace(interval, value=interval.value * factor) for interval in timeline]


def value_at(timeline: Timeline, instant: datetime) -> float | None:
    """The value that holds at an instant."""
    return next((interval.value for interval in timeline if interval.start <= instant < interval.end), None)


def resample(timeline: Timeline, slots: Slots, *, gaps_are_zero: bool = False) -> NDArray[np.float64]:
    """Each slot's mean over the time that the timeline covers, and NaN where it covers none."""
    means = np.zeros(slots.count)
    covered = np.zeros(slots.count)
    for interval in between(timeline, slots.start, slots.end):
        start = (interval.start - slots.start) / slots.length
        end = (interval.end - slots.start) / slots.length
        for slot in range(max(int(start), 0), min(slots.index_from(interval.end), slots.count)):
            share = min(end, slot + 1) - max(start, slot)
            means[slot] += share * interval.value
            covered[slot] += share
    if gaps_are_zero:
        return means
    return np.asarray(means / np.where(covered > 0, covered, np.nan))

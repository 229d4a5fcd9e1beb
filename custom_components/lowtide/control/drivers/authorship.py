"""Who changed a device's setting."""

from datetime import datetime, timedelta
from enum import Enum, auto

from ..types.readings import DeviceReading, Setting
from ..types.traits import Traits
from ..types.wall_clock import MINUTE
from .link_state import LinkState
from .programme import Programme

# An integration that shows a command as done before it is takes that back within this time. A relay gets no longer,
# as a tank that was cut by hand may be empty. Others get until their next poll.
TAKEN_BACK_WITHIN = timedelta(seconds=10)
NEXT_POLL_WITHIN = 2 * MINUTE
# How long after a write a cloud may still replay the value from before.
STALE_WITHIN = 10 * MINUTE
# How often Lowtide's own earlier value may come back before that is taken for a person who wants it.
MOST_REPLAYS = 3
# The lengths of hold that thermostats offer, and how early or late a poll shows that one has ended.
USUAL_HOLD_MINUTES = (30, 60, 120, 180, 240)
LAPSE_EARLY_MINUTES, LAPSE_LATE_MINUTES = 1, 4
LAPSES_KEPT = 4


class Author(Enum):
    """Who made a change."""

    LOWTIDE = auto()
    """The echo of a command."""
    DEVICE = auto()
    """A lost command, a stale poll, or a command that has run out."""
    PROGRAMME = auto()
    PERHAPS_PROGRAMME = auto()
    """Nothing tells, but it came on the quarter-hour. It is respected like a person's."""
    PERHAPS_PERSON = auto()
    PERSON = auto()
    """A user or an automation, by the change's context."""


BY_HAND = frozenset({Author.PERSON, Author.PERHAPS_PERSON, Author.PERHAPS_PROGRAMME})


def stale_within(setting: Setting, state: LinkState, traits: Traits) -> timedelta:
    """How long after a command the value from before it may still show."""
    if traits.shows_within is not None:
        return max(traits.shows_within, TAKEN_BACK_WITHIN)
    if setting.setpoint_c is not None or setting.resumes:
        return max(STALE_WITHIN, state.habits.answer_minutes * MINUTE)
    return TAKEN_BACK_WITHIN if setting.is_plain else NEXT_POLL_WITHIN


class Witness:
    """Weighs the evidence on one change that answers no command, and keeps what it learns from it."""

    def __init__(self, state: LinkState, programme: Programme, traits: Traits, now: datetime) -> None:
        self._state = state
        self._programme = programme
        self._traits = traits
        self._now = now

    def author(self, before: DeviceReading, reading: DeviceReading) -> Author:
        """Name the author. The surer evidence comes first."""
        if None not in (before.period, reading.period) and before.period != reading.period:
            # Whoever chose the period, it shows its own stored setpoint, and the last one's is yet to be put back.
            return Author.PROGRAMME
        if reading.by_lowtide or reading.by_person:
            return Author.LOWTIDE if reading.by_lowtide else Author.PERSON
        ends_boost = reading.modes is not None and reading.modes.is_boost and not reading.setting.on
        if ends_boost or self._is_stale(reading.setting):
            return Author.DEVICE
        if reading.on_programme and (before.on_programme is False or self._state.habits.overlays):
            return Author.PROGRAMME
        return Author.DEVICE if self._has_lapsed(reading.setting) else self._by_the_clock(reading)

    def _is_stale(self, setting: Setting) -> bool:
        """Whether a value from just before has come back. Someone who insists on it is a person after all."""
        state, last = self._state, self._state.last_sent
        within = stale_within(setting, state, self._traits)
        recent = [sent for sent in state.recent if self._now - sent.at < within]
        # Resuming the programme brings its setpoint, which may come back like any that was sent.
        values = (
            value for one in recent for value in (one.replaces, state.normal if one.setting.resumes else one.setting)
        )
        if last is None or not any(map(setting.is_near, values)):
            return False
        if self._now - last.at < NEXT_POLL_WITHIN and not state.doubts:
            return True
        state.doubts += not setting.is_near(last.setting)
        return state.doubts <= (1 if setting.is_near(state.normal) else MOST_REPLAYS)

    def _has_lapsed(self, setting: Setting) -> bool:
        """Whether a command has run out: at its known age, at an age seen before, or after a hold's usual length."""
        state, last = self._state, self._state.last_sent
        if last is None or state.normal is None:
            return False
        # A timer switches a relay back. A hold ends at the device's own setpoint, and never at an earlier hold's.
        if not (setting.is_near(state.normal) or (setting.setpoint_c is None and setting.is_near(last.replaces))):
            return False
        minutes, earlier = (self._now - last.at) / MINUTE, state.habits.lapse_minutes
        if self._traits.lasts is not None:
            return minutes >= self._traits.lasts / MINUTE - LAPSE_EARLY_MINUTES
        if minutes * MINUTE < STALE_WITHIN:
            return False
        state.habits.lapse_minutes = [*earlier[1 - LAPSES_KEPT :], minutes]
        if setting.setpoint_c is None:
            return sum(abs(minutes - age) <= LAPSE_EARLY_MINUTES for age in earlier) > 1
        is_usual = any(-LAPSE_EARLY_MINUTES <= minutes - age <= LAPSE_LATE_MINUTES for age in USUAL_HOLD_MINUTES)
        has_lapsed = is_usual or any(abs(minutes - age) <= LAPSE_LATE_MINUTES for age in earlier)
        # If it was a person, they will undo the next command at once.
        state.doubts = max(state.doubts, int(has_lapsed))
        return has_lapsed

    def _by_the_clock(self, reading: DeviceReading) -> Author:
        is_room = self._state.device.mode is not None
        has_programme = bool(self._traits.has_programme or self._traits.follow or (is_room and reading.on_programme))
        # A device that shows when it is off its programme has already told.
        if reading.on_programme is False:
            return Author.PERHAPS_PERSON
        if self._programme.explains(reading.setting, self._now, has_programme=has_programme):
            return Author.PROGRAMME
        is_punctual = is_room and self._programme.could_explain(self._now)
        self._programme.note(reading.setting, self._now, is_programme=False)
        return Author.PERHAPS_PROGRAMME if is_punctual else Author.PERHAPS_PERSON

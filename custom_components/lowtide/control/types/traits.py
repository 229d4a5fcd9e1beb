"""How a device differs from the usual, as its profile or the load's form says."""

from dataclasses import dataclass, fields, replace
from datetime import timedelta
from enum import StrEnum


@dataclass(frozen=True, slots=True, kw_only=True)
class Traits:
    """What control has to allow for. None leaves a trait to the general rules, which learn what they can."""

    shows_within: timedelta | None = None
    """How long a command may take to show, and an older value to come back."""
    lasts: timedelta | None = None
    """How long a command holds before the device drops it."""
    writes_per_day: int | None = None
    least_gap: timedelta | None = None
    """The shortest time between two writes."""
    inverted: bool | None = None
    """The switch is on while the load is off."""
    has_programme: bool | None = None
    """The device is known to change its own setpoint by the clock."""
    overlays: bool | None = None
    """Any setpoint but its programme's shows as a hold, so a change with no hold is the programme's."""
    follow: bool | None = None
    """The device's own setpoint is the comfort limit."""
    off_means_idle: bool | None = None
    """A water heater shows `off` whenever it isn't heating."""
    hides_setpoint: bool | None = None
    """While it is idle, the setpoint that it shows is not the one that was written."""
    steer_in_auto: bool | None = None
    """A setpoint in `auto` only heats or only cools, although the unit can do both."""
    run_mode: str | None = None
    rest_mode: str | None = None
    """The operation modes that a water heater with no setpoint is moved between."""

    def over(self, others: Traits) -> Traits:
        """Fill what is not set here from `others`."""
        given = {field.name: value for field in fields(self) if (value := getattr(self, field.name)) is not None}
        return replace(others, **given) if given else others


NO_TRAITS = Traits()


class Answer(StrEnum):
    """A yes or no that may be left to Lowtide."""

    AUTOMATIC = "automatic"
    YES = "always"
    NO = "never"

    @property
    def given(self) -> bool | None:
        """The answer, if there is one."""
        return None if self is Answer.AUTOMATIC else self is Answer.YES


@dataclass(frozen=True, slots=True, kw_only=True)
class DeviceSettings:
    """The traits that a load's form can set, as its subentry stores them."""

    inverted: bool | None = None
    writes_per_day: int | None = None
    write_gap_minutes: float | None = None
    answers_within_minutes: float | None = None
    command_lasts_minutes: float | None = None
    follow_thermostat: Answer = Answer.AUTOMATIC
    off_means_idle: Answer = Answer.AUTOMATIC
    steer_in_auto: bool | None = None
    run_mode: str | None = None
    rest_mode: str | None = None

    @property
    def traits(self) -> Traits:
        """The same in control's terms. They outrank a profile's."""
        return Traits(
            shows_within=_span(self.answers_within_minutes),
            lasts=_span(self.command_lasts_minutes),
            writes_per_day=self.writes_per_day,
            least_gap=_span(self.write_gap_minutes),
            inverted=self.inverted,
            follow=self.follow_thermostat.given,
            off_means_idle=self.off_means_idle.given,
            steer_in_auto=self.steer_in_auto,
            run_mode=self.run_mode,
            rest_mode=self.rest_mode,
        )


def _span(minutes: float | None) -> timedelta | None:
    return None if minutes is None else timedelta(minutes=minutes)

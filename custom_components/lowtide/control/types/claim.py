"""What a load asks of the guards."""

from dataclasses import dataclass

PRESSING_URGENCY = 0.9
TOTAL = 0
ALL_PHASES = (1, 2, 3)


@dataclass(frozen=True, slots=True, kw_only=True)
class Claim:
    """One of our loads, as the guards see it."""

    id: str
    power_kw: float
    drawing_kw: float
    """What shedding it would save. It is zero for a load that may not be cut."""
    supplying_kw: float = 0.0
    """What a battery gives now, which the grid takes over once it charges."""
    is_on: bool
    wants_on: bool
    urgency: float
    phases: tuple[int, ...] = ()
    """Counted from 1, and empty when unknown."""
    is_single_phase: bool = False
    """It is known to be on one phase, even if not on which."""
    resting: bool = False
    can_stop: bool = True
    """False in a programme or a minimum run, which nothing but the breaker may end."""
    is_pressing: bool = False
    """It runs for comfort, a deadline or a person, and not just because the time is good."""
    is_by_hand: bool = False
    is_programme: bool = False
    """Once it runs, nothing may end it."""
    starts_by_itself: bool = False
    """A thermostat that nobody asks to run now, and that still does when it reaches its setpoint."""
    is_overdue: bool = False
    """It has been told to run and has yet to obey, so its power can come at any moment."""
    spares_battery: bool = False
    """It is drawing power that the home battery should give only if a plan says so, as a car does."""
    least_kw: float | None = None
    """Set for a load that can run on less than it wants."""
    set_kw: float = 0.0
    """What such a load is set to now."""

    def share(self, circuit: int, *, if_unknown: float) -> float:
        """The part of its power that passes through a phase, or through the `TOTAL`."""
        if circuit == TOTAL:
            return 1.0
        if not self.phases:
            return if_unknown
        return 1 / len(self.phases) if circuit in self.phases else 0.0

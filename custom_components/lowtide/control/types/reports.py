"""Where the meters' readings come from, and how old they are."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True, kw_only=True)
class MeterReports:
    """What it takes to check the meters against each other. A time is that of the latest report, changed or not."""

    grid_at: datetime | None = None
    phases_at: tuple[datetime | None, ...] = ()
    phases_repeat: bool = False
    """Some phase has just reported an unchanged value, so a steady current is no reason for silence."""
    inverter_at: datetime | None = None
    """Of any sensor of the panels or the battery."""
    house_is_metered: bool = False
    """False where the house's power is worked out from the other readings, and so can't vouch for them."""
    has_solar: bool = True
    is_dark: bool = False

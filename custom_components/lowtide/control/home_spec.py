"""A home as it is set up, and as it is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo
from typing import Any

from ..forecast.peak_tariff import PeakTariff
from .battery.spec import BatterySpec
from .battery.state import BatteryState
from .drivers.link import LinkState
from .grid.fuse_guard import GuardState
from .grid.peaks import PeakState
from .grid.supply import Supply
from .loads.kinds import LoadSpec
from .planning.solar_log import SolarLogState
from .savings.account import AccountState
from .types.schedule import Schedule


@dataclass(frozen=True, slots=True, kw_only=True)
class HomeSpec:
    """A home as it is set up."""

    zone: tzinfo
    loads: Mapping[str, LoadSpec]
    supply: Supply = field(default_factory=Supply)
    battery: BatterySpec | None = None
    override_for: timedelta = timedelta(hours=2)
    peak_tariff: PeakTariff | None = None
    export_limit_kw: float | None = None
    curtails: bool = False
    curtail_device: str | None = None

    @property
    def is_shared(self) -> bool:
        """Whether what one load should do depends on more than the prices and the sun."""
        is_limited = self.supply.limit_kw is not None or self.export_limit_kw is not None or self.curtails
        return len(self.loads) > 1 or self.battery is not None or self.peak_tariff is not None or is_limited


@dataclass(slots=True, kw_only=True)
class HomeState:
    """All that survives a restart."""

    automatic: bool = True
    away_until: datetime | None = None
    stepped_at: datetime | None = None
    loads: dict[str, Any] = field(default_factory=dict)
    links: list[LinkState] = field(default_factory=list)
    guard: GuardState = field(default_factory=GuardState)
    battery: BatteryState = field(default_factory=BatteryState)
    schedule: Schedule | None = None
    account: AccountState = field(default_factory=AccountState)
    solar: SolarLogState = field(default_factory=SolarLogState)
    peaks: PeakState = field(default_factory=PeakState)

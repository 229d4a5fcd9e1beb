"""The home's connection to the grid, as it is set up."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class Supply:
    """The main fuse, and the loads that the grid operator treats differently."""

    limit_kw: float | None = None
    fuse_amps: float | None = None
    phases: int = 1
    volts: float = 230.0
    metered: bool = False
    own_meter_ids: tuple[str, ...] = ()
    own_meter_is_in_readings: bool = False
    dimmed_ids: tuple[str, ...] = ()
    """Loads, and the battery by its name."""

    def is_in_readings(self, load_id: str) -> bool:
        """Tell whether the home's power sensors measure a load."""
        return self.own_meter_is_in_readings or load_id not in self.own_meter_ids

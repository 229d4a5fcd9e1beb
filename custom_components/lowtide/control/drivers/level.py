"""A device whose power is set through a number, such as a car charger or a diverter, with or without a switch."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import override

from ..types.claim import ALL_PHASES, Claim
from ..types.commands import Command
from ..types.readings import OFF, Levels, LevelUnit, Setting
from .driver import Action, Demand, Driver, due
from .link import Link
from .relay import Relay

# A smaller change, as a share of the highest power, is not worth a write.
REWRITE_SHARE = 0.05


@dataclass(frozen=True, slots=True, kw_only=True)
class PowerRange:
    """The powers that a device can be set to, and its supply."""

    lowest_kw: float
    highest_kw: float
    phases: int
    volts: float

    def kw_per(self, unit: LevelUnit) -> float:
        """The power that one of a number's unit stands for."""
        per_amp = self.volts * self.phases / 1000
        return {LevelUnit.KW: 1.0, LevelUnit.AMPS: per_amp, LevelUnit.PERCENT: self.highest_kw / 100}[unit]


class Level(Driver):
    """Sets the power, and switches the device. With no switch, zero on the number turns it off."""

    can_steer = True

    def __init__(self, number: Link, switch: Relay | None, powers: PowerRange) -> None:
        super().__init__(*(switch.links if switch else ()), number, normally_on=bool(switch and switch.normally_on))
        self._number = number
        self._switch = switch
        self._powers = powers

    @property
    def _levels(self) -> Levels | None:
        return self._number.reading.levels if self._number.reading else None

    def _kw_of(self, setting: Setting | None) -> float | None:
        if setting is None or setting.level is None or (levels := self._levels) is None:
            return None
        return setting.level * self._powers.kw_per(levels.unit)

    @property
    @override
    def set_kw(self) -> float | None:
        return self._kw_of(self._number.reading.setting) if self._number.reading else None

    @property
    @override
    def ignored_kw(self) -> float | None:
        return self._kw_of(self._number.ignored)

    def _is_set_by_hand(self, by_hand: Setting | None) -> bool:
        """Whether the power is a person's for now. Working only the switch leaves the number to Lowtide."""
        return by_hand is not None and not (self._switch and self._number.held)

    @override
    def yield_to_person(self) -> Setting | None:
        """Respect a power that is set by hand while the device runs. It never holds the device off."""
        setting = super().yield_to_person()
        if self._switch and self.reading and self._number.changed_by_hand:
            self._number.let_go()
            return self.reading.setting if self.reading.setting.on else setting
        return setting

    @override
    def adjusted(self, claim: Claim, by_hand: Setting | None) -> Claim:
        """Offer to make do with less, as long as the number is Lowtide's and obeys."""
        powers, set_kw = self._powers, self.set_kw
        if powers.phases == len(ALL_PHASES) and not claim.phases:
            claim = replace(claim, phases=ALL_PHASES)
        elif powers.phases == 1 and self._levels and self._levels.unit is LevelUnit.AMPS:
            claim = replace(claim, is_single_phase=True)
        if set_kw is None:
            return replace(claim, power_kw=powers.highest_kw)
        if self._is_set_by_hand(by_hand):
            return replace(claim, power_kw=min(self._kw_of(by_hand) or set_kw, powers.highest_kw))
        if self._number.ignored:
            return replace(claim, power_kw=max(claim.power_kw, min(set_kw, powers.highest_kw)))
        return replace(claim, least_kw=powers.lowest_kw, set_kw=set_kw)

    @override
    def apply(self, demand: Demand, now: datetime) -> list[Command]:
        """Move one entity in each step. The switch stays off until the power has come down."""
        sets_power = demand.action is Action.RUN and not self._is_set_by_hand(demand.by_hand)
        if not (self._switch and sets_power and (level := self._level_for(demand))):
            return super().apply(demand, now)
        is_too_high = not self._number.is_at(level) and (self.set_kw or 0.0) > (self._kw_of(level) or 0.0)
        waits = is_too_high and not self._number.ignored and self.links[0].is_at(OFF)
        return ([] if waits else super().apply(demand, now)) or due(self._number.drive(level, None, now))

    @override
    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        if self._switch:
            return self._switch.apply(demand, now)
        level = self._level_for(demand) if demand.action is Action.RUN else Setting.at_level(0.0)
        return due(self._number.drive(level, demand.by_hand, now, urgent=demand.is_urgent)) if level else []

    def _level_for(self, demand: Demand) -> Setting | None:
        """Round the power down, to stay within the sun and the breaker. Later plans make up for that."""
        if (levels := self._levels) is None:
            return None
        powers, set_kw = self._powers, self.set_kw
        wanted_kw = powers.highest_kw if demand.power_kw is None else demand.power_kw
        is_near = set_kw and not self._number.ignored and abs(wanted_kw - set_kw) < REWRITE_SHARE * powers.highest_kw
        if set_kw and is_near and wanted_kw < powers.highest_kw:
            wanted_kw = min(set_kw, powers.highest_kw)
        kw_per = powers.kw_per(levels.unit)
        return Setting.at_level(max(levels.at_most(wanted_kw / kw_per), levels.at_least(powers.lowest_kw / kw_per)))

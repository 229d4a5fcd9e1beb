"""A flexible load with a power range, such as a car charger or a diverter, whose power is set through a number."""

from dataclasses import dataclass, replace
from datetime import timedelta

from ....engine import EnergyLoad, Shortfall
from ...drivers.link import Link
from ...types.claim import Claim
from ...types.commands import Command
from ...types.readings import OFF, DeviceRef, Levels, LevelUnit, LoadReadings, Setting
from ...types.reasons import Fault, FaultKind, Reason
from ...types.wall_clock import HOUR
from ..load import PHASE_NUMBERS, ControlContext, Phase
from ..switched import Override
from .flexible import DailyConfig, DailyLoad

# A smaller change of power is not worth a write.
REWRITE_SHARE = 0.05


@dataclass(frozen=True, slots=True, kw_only=True)
class AdjustableConfig(DailyConfig):
    """Its subentry data. `power_kw` is its highest power."""

    power_number: str
    min_power_kw: float
    energy_per_day_kwh: float
    number_phases: int = 1
    volts: float = 230.0

    @property
    def full_power_hours(self) -> float:
        """How long the day's energy takes at the highest power."""
        return self.energy_per_day_kwh / self.power_kw

    @property
    def device_ref(self) -> DeviceRef:
        """With no switch, zero on the number turns it off."""
        return DeviceRef(self.device or self.power_number)

    @property
    def second_device_ref(self) -> DeviceRef | None:
        """The number, beside a switch."""
        return DeviceRef(self.power_number) if self.device else None

    def kw_per(self, unit: LevelUnit) -> float:
        """The power that one of the number's unit stands for."""
        per_amp = self.volts * self.number_phases / 1000
        return {LevelUnit.KW: 1.0, LevelUnit.AMPS: per_amp, LevelUnit.PERCENT: self.power_kw / 100}[unit]


class Adjustable(DailyLoad[AdjustableConfig]):
    """Runs at the planned power, and at its highest when a person asks for it or there is no plan."""

    config_type = AdjustableConfig

    @property
    def _number(self) -> Link | None:
        return self.second_link or self.link

    @property
    def _levels(self) -> Levels | None:
        return self._number.reading.levels if self._number and self._number.reading else None

    def _kw_of(self, setting: Setting | None) -> float | None:
        if setting is None or setting.level is None or (levels := self._levels) is None:
            return None
        return setting.level * self.config.kw_per(levels.unit)

    def _set_kw(self) -> float | None:
        """The power that the number is set to."""
        return self._kw_of(self._number.reading.setting) if self._number and self._number.reading else None

    @property
    def _is_set_by_hand(self) -> bool:
        """Whether the power is a person's for now. One who only works the switch leaves the number to us."""
        override = self.state.override
        return bool(override and override.setting and not (self.second_link and self.second_link.held))

    @property
    def power_kw(self) -> float:
        """What it draws now: measured, or else as it is set."""
        set_kw = self._set_kw()
        if self.readings.power_kw is not None or set_kw is None:
            return super().power_kw
        return min(set_kw, self.config.power_kw) * self.is_drawing

    def share_of_full_power(self, context: ControlContext) -> float:
        """A car that isn't plugged in has had nothing, so what counts is the power that there really is."""
        is_known = self.controls(context) or self.readings.power_kw is not None
        return max(self.power_kw if is_known else self.wanted_kw(context), 0.0) / self.config.power_kw

    def wanted_kw(self, context: ControlContext) -> float:
        """What it would draw if it ran now."""
        config, schedule = self.config, context.schedule
        lane = schedule.lanes.get(self.id) if schedule else None
        slot = schedule.slot_to_follow(context.now) if schedule else None
        if self._number and (ignored_kw := self._kw_of(self._number.ignored)):
            # Only a value that it obeys can show that it works again.
            return ignored_kw
        if self.state.override or lane is None or slot is None:
            return config.power_kw
        return min(max(lane.power_kw[slot], config.min_power_kw), config.power_kw)

    def claim(self, context: ControlContext) -> Claim:
        """It makes do with the power that there is room for, as long as its number is ours and obeys."""
        config, number, set_kw = self.config, self._number, self._set_kw()
        claim = super().claim(context)
        if config.number_phases == 3 and not claim.phases:
            claim = replace(claim, phases=PHASE_NUMBERS[Phase.ALL])
        elif config.number_phases == 1 and self._levels and self._levels.unit is LevelUnit.AMPS:
            claim = replace(claim, is_single_phase=True)
        if number is None or set_kw is None:
            return replace(claim, power_kw=config.power_kw)
        if self._is_set_by_hand:
            by_hand_kw = self._kw_of(self.state.override.setting if self.state.override else None)
            return replace(claim, power_kw=min(by_hand_kw or set_kw, config.power_kw))
        if number.ignored:
            return replace(claim, power_kw=max(claim.power_kw, min(set_kw, config.power_kw)))
        return replace(claim, least_kw=config.min_power_kw, set_kw=set_kw)

    def _level(self, context: ControlContext, levels: Levels) -> Setting:
        """It is rounded down, so that it stays within the sun and the breaker. Later plans make up for that."""
        config, set_kw = self.config, self._set_kw()
        wanted_kw, is_obeyed = (
            min(self.wanted_kw(context), self.granted_kw),
            not (self._number and self._number.ignored),
        )
        is_near = set_kw and is_obeyed and abs(wanted_kw - set_kw) < REWRITE_SHARE * config.power_kw
        if set_kw and is_near and wanted_kw < config.power_kw:
            wanted_kw = min(set_kw, config.power_kw)
        kw_per = config.kw_per(levels.unit)
        return Setting.at_level(max(levels.at_most(wanted_kw / kw_per), levels.at_least(config.min_power_kw / kw_per)))

    def setting_for(self, context: ControlContext, *, run: bool, shed: bool) -> Setting:
        """The switch's position, or the number's value where there is no switch."""
        if self.second_link or (levels := self._levels) is None:
            return super().setting_for(context, run=run, shed=shed)
        return self._level(context, levels) if run else Setting.at_level(0.0)

    def _awaits_number(self, context: ControlContext) -> bool:
        """The switch stays off until the power has come down, unless the number has stopped answering."""
        number, levels = self.second_link, self._levels
        if number is None or levels is None or number.ignored or self._is_set_by_hand:
            return False
        level = self._level(context, levels)
        is_too_high = not number.is_at(level) and (self._set_kw() or 0.0) > (self._kw_of(level) or 0.0)
        return is_too_high and self.link is not None and self.link.is_at(OFF)

    def observe(self, readings: LoadReadings, context: ControlContext) -> None:
        """Take in the sensors. A change of the power by hand is an override while it runs, and never holds it off."""
        super().observe(readings, context)
        number, switch = self.second_link, self.link.reading if self.link else None
        if number and switch and number.changed_by_hand and self.controls(context):
            number.let_go()
            if switch.setting.on:
                self.state.override = Override(True, context.now + context.override_for, switch.setting)
                self.revise()

    def act(self, context: ControlContext, held_back: Reason | None) -> Command | None:
        """If both have to move, one of them does so in the next step."""
        number, levels, wish = self.second_link, self._levels, self._wish
        if wish.run and self._awaits_number(context):
            self._wish = replace(wish, untouched=True)
        command = super().act(context, held_back)
        if command or number is None or levels is None:
            return command
        if not self.controls(context):
            return number.hand_back(context.now)
        if self.state.run and not (self._is_set_by_hand or wish.untouched):
            return number.drive(self._level(context, levels), None, context.now)
        return None

    def is_out_of_order(self, context: ControlContext) -> bool:
        """Whether the switch or the number has stopped answering."""
        return super().is_out_of_order(context) or self._number_is_faulty(context)

    def _number_is_faulty(self, context: ControlContext) -> bool:
        return self.second_link is not None and self.controls(context) and self.second_link.is_faulty(context.now)

    def faults(self, context: ControlContext) -> list[Fault]:
        """What is wrong now."""
        if self._number_is_faulty(context):
            return [Fault(FaultKind.DEVICE_FAULT, self.id, self.config.power_number)]
        return super().faults(context)

    def should_report(self, shortfall: Shortfall) -> bool:
        """A device that is on and takes nothing is full, or not there."""
        return not (self.state.run and self.readings.power_kw is not None and not self.is_drawing)

    def with_need(self, model: EnergyLoad, need: timedelta) -> EnergyLoad:
        """It needs no whole slots, since it can run at less."""
        energy_kwh = min(self.config.power_kw * (need / HOUR), model.energy_kwh)
        return replace(model, energy_kwh=energy_kwh, min_power_kw=self.config.min_power_kw)

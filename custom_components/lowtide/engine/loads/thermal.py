"""A tank or a room: one temperature, kept in a band by something that is on or off."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from ..checks import CELSIUS, FLOW_KW, RATED_KW, ProblemError, Range, check_numbers, check_series
from ..program import Program, Terms, terms
from ..series import TOLERANCE, Flags, Schedule, Series
from ..shortfall import Rank, ShortfallKind, count_of, severity, worst_of
from .protocol import Review
from .switching import FREELY, Switching
from .track import Band, Track

if TYPE_CHECKING:
    from ..market import Market
    from ..problem import Problem


class Physics(NamedTuple):
    """A slot takes the temperature to `keep × before + drift_k + k_per_kw × power`."""

    keep: float
    drift_k: Series
    k_per_kw: Series


@dataclass(frozen=True, kw_only=True, eq=False)
class ThermalLoad:
    """The band holds at each slot's end."""

    kind: ClassVar[str] = "thermal"
    turn: ClassVar[int] = 2

    name: str
    power_kw: float
    capacity_kwh_per_k: float
    loss_kw_per_k: float
    initial_c: float
    heat_per_kw: Series
    """The coefficient of performance. A negative one cools."""
    ambient_c: Series
    gain_kw: Series
    """Heat from elsewhere. Drawing hot water is a negative gain."""
    min_c: Series
    max_c: Series
    final_c: float | None = None
    """To end at least this warm, or this cool if it cools. It yields to the band, and is never a shortfall."""
    switching: Switching = FREELY

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, power_kw=RATED_KW, initial_c=CELSIUS)
        check_numbers(self, capacity_kwh_per_k=Range(1e-4, 1e6), loss_kw_per_k=Range(0, 1e4))
        check_series(self, problem.slots, heat_per_kw=Range(-100, 100), gain_kw=FLOW_KW)
        check_series(self, problem.slots, ambient_c=CELSIUS, min_c=CELSIUS, max_c=CELSIUS)
        if (crossed := np.flatnonzero(self.min_c > self.max_c)).size:
            raise ProblemError(f"min_c[{crossed[0]}]", "must not be above max_c")
        if self.final_c is not None:
            check_numbers(self, final_c=CELSIUS)
        self.switching.check()

    def peak_kw(self) -> float:
        """The most that it draws."""
        return self.power_kw

    def stake(self, problem: Problem) -> float:
        """The cost of starting in every slot, at the highest price."""
        return problem.slots * (self.power_kw * problem.slot_hours * problem.price_scale + self.switching.start_cost)

    @property
    def heats(self) -> bool:
        """Whether it mostly heats rather than cools."""
        return bool(self.heat_per_kw.sum() >= 0)

    def physics(self, slot_hours: float) -> Physics:
        """The exact solution of the first-order model over one slot."""
        decay = self.loss_kw_per_k * slot_hours / self.capacity_kwh_per_k
        k_per_heat_kw = slot_hours / self.capacity_kwh_per_k * (-math.expm1(-decay) / decay if decay else 1.0)
        return Physics(
            keep=math.exp(-decay),
            drift_k=(self.gain_kw + self.loss_kw_per_k * self.ambient_c) * k_per_heat_kw,
            k_per_kw=self.heat_per_kw * k_per_heat_kw,
        )

    def temperatures(self, power_kw: Series, slot_hours: float) -> Series:
        """The temperature at each slot's end."""
        keep, drift_k, k_per_kw = self.physics(slot_hours)
        rises = (drift_k + k_per_kw * power_kw).tolist()
        return np.array(list(accumulate(rises, lambda before, rise: keep * before + rise, initial=self.initial_c))[1:])

    def thermostat_run(self, setpoints_c: Iterable[float], hours: float, *, once: bool = False) -> list[bool]:
        """Whether a plain thermostat has it on in each slot. With `once`, the list ends at the first setpoint met."""
        keep, drift_k, k_per_kw = self.physics(hours)
        run, celsius = [], self.initial_c
        for slot, setpoint_c in enumerate(setpoints_c):
            on = bool((setpoint_c - celsius) * k_per_kw[slot] > 0)
            if once and not on:
                break
            run.append(on)
            celsius = keep * celsius + drift_k[slot] + on * self.power_kw * k_per_kw[slot]
        return run

    def review(self, problem: Problem, schedule: Schedule) -> Review:
        """Judge its temperatures and its switching."""
        power_kw = schedule[self.name]
        on = power_kw > self.power_kw / 2
        celsius = self.temperatures(power_kw, problem.slot_hours)
        breaches = self.switching.breaches(power_kw, self.power_kw, self.power_kw)
        misses = self._discomfort(celsius, on, problem.slot_hours).sum() + self._end_miss(celsius[-1:])[0]
        return Review(
            penalty=self.switching.cost_of_starts(on),
            misses=float(misses + Rank.RULE * breaches.sum()),
            shortfalls=(
                *worst_of(self.name, ShortfallKind.TOO_COLD, self.min_c - celsius, "K"),
                *worst_of(self.name, ShortfallKind.TOO_WARM, celsius - self.max_c, "K"),
                *count_of(self.name, ShortfallKind.BROKEN_RULE, breaches),
            ),
            temperature_c=celsius,
        )

    def relax(self, problem: Problem, program: Program) -> Terms:
        """Let it run for any share of each slot."""
        keep, drift_k, k_per_kw = self.physics(problem.slot_hours)
        pins = self.switching.pins(problem.slots)
        share = program.columns(problem.slots, pins.on, ~pins.off)
        drift_k[0] += keep * self.initial_c
        heat = program.rows(problem.slots, drift_k, drift_k)
        program.add(heat, share, -k_per_kw * self.power_kw)
        celsius = program.columns(problem.slots, self.min_c, self.max_c)
        program.carry(heat, celsius, keep)
        program.carry(heat, program.misses(problem.slots, Rank.COMFORT), keep, sign=-1)
        program.carry(heat, program.misses(problem.slots, Rank.COMFORT), keep)
        if self.final_c is not None:
            sign = 1 if self.heats else -1
            end = program.rows(1, sign * self.final_c, np.inf)
            program.add(end, celsius[-1], sign)
            program.add(end, program.misses(1, Rank.HORIZON_END))
        return terms(np.arange(problem.slots), share, self.power_kw)

    def held_to(self, problem: Problem, power_kw: Series, *, thinned: bool = False) -> None:
        """It has no power to vary."""

    def only_kw(self, problem: Problem) -> Series | None:
        """Its schedule, if every slot is forced or locked."""
        return self.switching.only_kw(problem.slots, self.power_kw)

    def plain_kw(self, problem: Problem, placed: Schedule, room_kw: Series) -> Series:
        """Run as a thermostat that keeps the minimum times."""
        keep, drift_k, k_per_kw = self.physics(problem.slot_hours)
        drifts_k, steps_k = drift_k.tolist(), (k_per_kw * self.power_kw).tolist()
        setpoints_c, celsius = self._setpoints_c().tolist(), self.initial_c

        def wants(slot: int, was_on: bool) -> bool:
            nonlocal celsius
            if slot:
                celsius = keep * celsius + drifts_k[slot - 1] + was_on * steps_k[slot - 1]
            return bool((setpoints_c[slot] - celsius) * steps_k[slot] > 0)

        return np.where(self.switching.follow(room_kw < self.power_kw - TOLERANCE, wants), self.power_kw, 0.0)

    def unplanned_kw(self, problem: Problem) -> Series:
        """Run as a plain thermostat. One whose supply is cut for hours is set high, to last through them."""
        supplied = problem.supplied(self.name)
        off_c = CELSIUS.least if self.heats else CELSIUS.most
        setpoints_c = np.where(supplied, self._setpoints_c(0.25 if supplied.all() else 0.75), off_c)
        return np.where(self.thermostat_run(setpoints_c.tolist(), problem.slot_hours), self.power_kw, 0.0)

    def stored_kwh(self, problem: Problem, power_kw: Series) -> float:
        """Count the heat above 0 °C at the mean coefficient of performance."""
        heat_kwh = float(self.temperatures(power_kw, problem.slot_hours)[-1]) * self.capacity_kwh_per_k
        return heat_kwh / (float(self.heat_per_kw.mean()) or math.inf)

    def pinned(self, promise: tuple[bool, ...]) -> ThermalLoad:
        """Force the promised slots."""
        return replace(self, switching=self.switching.pinned(promise))

    def cut_off(self, slots: Flags) -> ThermalLoad:
        """Force those slots off."""
        return replace(self, switching=self.switching.cut_off(slots))

    def track(self, market: Market) -> Track:
        """Its level is its temperature."""
        problem = market.problem
        keep, drift_k, k_per_kw = self.physics(problem.slot_hours)
        power_kw = np.array([[0.0], [self.power_kw]]).repeat(problem.slots, axis=1)
        rise = drift_k + k_per_kw * power_kw
        step_k = max(float(np.abs(k_per_kw).mean()) * self.power_kw, 1e-3)
        present_c = self.temperatures(market.schedule[self.name], problem.slot_hours)
        pins = self.switching.pins(problem.slots)
        low_c, high_c = self._safe_range(keep, np.where(pins, rise[::-1], rise), step_k)
        return Track(
            name=self.name,
            slots=range(problem.slots),
            switching=self.switching,
            power_kw=power_kw,
            slot_cost=np.where(pins, np.inf, [np.zeros(problem.slots), market.overlap_costs(self.name)]),
            initial=self.initial_c,
            keep=keep,
            rise=rise,
            band=self._band(problem, low_c, high_c),
            end_cost=lambda celsius: problem.stake * self._end_miss(celsius),
            low=low_c - TOLERANCE / 2,
            high=high_c + TOLERANCE / 2,
            present=present_c,
            step=step_k if self.heats else -step_k,
        )

    def _setpoints_c(self, share: float = 0.25) -> Series:
        """A thermostat is set just inside the limit that comfort needs, so that no saving comes from less comfort."""
        floor_c, ceiling_c = (self.min_c, self.max_c) if self.heats else (self.max_c, self.min_c)
        return floor_c + (ceiling_c - floor_c) * share

    def _band(self, problem: Problem, low_c: Series, high_c: Series) -> Band:
        """Its discomfort, and a smaller cost outside the safe range, where it is too late to avoid discomfort."""
        beyond_k = np.array([[0.9 * TOLERANCE], [1.1 * TOLERANCE]])
        below_c = np.vstack([self.min_c - 1e4, self.min_c - beyond_k, low_c - beyond_k])
        above_c = np.vstack([self.max_c + 1e4, self.max_c + beyond_k, high_c + beyond_k])
        celsius = np.sort(np.vstack([below_c, above_c]), axis=0)
        doomed = Rank.RESERVE * severity(np.maximum(low_c - celsius, celsius - high_c))
        off, on = (self._discomfort(celsius, state, problem.slot_hours) + doomed for state in (False, True))
        return Band(celsius, problem.stake * off, problem.stake * on)

    def _safe_range(self, keep: float, rise: Series, step_k: float) -> tuple[Series, Series]:
        """The temperatures at each slot's end from which running flat out, or resting, keeps the band later."""
        lows_c, highs_c = self.min_c.tolist(), self.max_c.tolist()
        if self.final_c is not None:
            (lows_c if self.heats else highs_c)[-1] = min(max(self.final_c, lows_c[-1]), highs_c[-1])
        most_k, least_k = rise.max(axis=0).tolist(), rise.min(axis=0).tolist()
        keep, heats = max(keep, 1e-9), self.heats
        for slot in range(len(lows_c) - 1, 0, -1):
            low_c, high_c = lows_c[slot - 1], highs_c[slot - 1]
            needed_c, allowed_c = (lows_c[slot] - most_k[slot]) / keep, (highs_c[slot] - least_k[slot]) / keep
            # Where the band can't be kept, the side that it can push from comes first.
            if heats:
                low_c = max(low_c, min(needed_c, high_c - step_k))
                high_c = min(high_c, max(allowed_c, low_c + step_k))
            else:
                high_c = min(high_c, max(allowed_c, low_c + step_k))
                low_c = max(low_c, min(needed_c, high_c - step_k))
            lows_c[slot - 1], highs_c[slot - 1] = low_c, high_c
        return np.array(lows_c), np.array(highs_c)

    def _discomfort(self, celsius: Series, on: Flags | bool, slot_hours: float) -> Series:
        """The ranked misses of the band.

        A room that gets too warm with its heater off counts for less, or a sunny afternoon would be
        the reason for a cold morning. The same goes for one that gets too cold with its cooler off.
        """
        cold = severity(self.min_c - celsius, slot_hours)
        warm = severity(celsius - self.max_c, slot_hours)
        lacking, overshot = (cold, warm) if self.heats else (warm, cold)
        overshoot_rank: Series = np.where(on, Rank.COMFORT, Rank.NUISANCE)
        return Rank.COMFORT * lacking + overshoot_rank * overshot

    def _end_miss(self, celsius: Series) -> Series:
        if self.final_c is None:
            return np.zeros_like(celsius)
        return Rank.HORIZON_END * severity(self.final_c - celsius if self.heats else celsius - self.final_c)

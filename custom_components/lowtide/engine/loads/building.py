"""A building whose heating or cooling modulates: air and mass, with the air kept in a band."""

import math
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..checks import CELSIUS, COST, FLOW_KW, PRICE, RATED_KW, ProblemError, Range, check_numbers, check_series
from ..program import Program, Terms, terms
from ..series import TOLERANCE, Flags, Indices, Schedule, Series, padded
from ..shortfall import Rank, ShortfallKind, count_of, severity, worst_of
from .air_and_mass import AirAndMass
from .protocol import Review

if TYPE_CHECKING:
    from ..problem import Problem

CAPACITY = Range(1e-3, 1e5)
CONDUCTANCE = Range(0, 1e4)
WIDEST_BAND_K = 10
"""For the estimate of what straying can cost."""


@dataclass(frozen=True, kw_only=True, eq=False)
class BuildingLoad:
    """A unit that runs at any power up to `power_kw`. The band holds for the air, at each slot's end."""

    kind: ClassVar[str] = "building"
    turn: ClassVar[int] = 3

    name: str
    power_kw: float
    air_kwh_per_k: float
    mass_kwh_per_k: float
    coupling_kw_per_k: float
    """Between the air and the mass."""
    loss_kw_per_k: float
    """From the air to the outdoors."""
    initial_c: float
    initial_mass_c: float
    heat_per_kw: Series
    """The coefficient of performance. A negative one cools."""
    ambient_c: Series
    gain_kw: Series
    """Heat from elsewhere, into the air."""
    min_c: Series
    max_c: Series
    mass_loss_kw_per_k: float = 0.0
    mass_gain_kw: Series | None = None
    mass_share: float = 0.0
    """Of the unit's heat. It is 1 for a heated floor."""
    stored_value_per_kwh: float = 0.0
    """Of the heat, or the cold if it cools, that the air and the mass have gained by the end."""
    max_rise_k_per_hour: float | None = None
    """The air warms, or cools if the unit does, no faster than this or than it would with the unit off."""
    reference_c: Series | None = None
    """Where the owner would have the air, within the band. The default is the edge that takes the least energy."""
    straying_cost_per_k_hour: float = 0.0
    """To either side of the reference, so that it stores only for a gain that the model's error can't undo."""
    discomfort_cost_per_k_hour: float | None = None
    """What leaving the band costs. Without it, the band outranks all money."""
    forced_kw: tuple[float | None, ...] = ()
    """Its power in each slot from 0, where a person has set it."""

    def check(self, problem: Problem) -> None:
        """Raise ProblemError if a field is malformed."""
        check_numbers(self, power_kw=RATED_KW, initial_c=CELSIUS, initial_mass_c=CELSIUS, mass_share=Range(0, 1))
        check_numbers(self, air_kwh_per_k=CAPACITY, mass_kwh_per_k=CAPACITY, forced_kw=Range(0, self.power_kw))
        check_numbers(self, coupling_kw_per_k=CONDUCTANCE, loss_kw_per_k=CONDUCTANCE, mass_loss_kw_per_k=CONDUCTANCE)
        check_numbers(self, stored_value_per_kwh=PRICE, max_rise_k_per_hour=Range(0, 1e3))
        check_numbers(self, straying_cost_per_k_hour=COST, discomfort_cost_per_k_hour=COST)
        check_series(self, problem.slots, heat_per_kw=Range(-100, 100), gain_kw=FLOW_KW, mass_gain_kw=FLOW_KW)
        check_series(self, problem.slots, ambient_c=CELSIUS, min_c=CELSIUS, max_c=CELSIUS, reference_c=CELSIUS)
        if (crossed := np.flatnonzero(self.min_c > self.max_c)).size:
            raise ProblemError(f"min_c[{crossed[0]}]", "must not be above max_c")

    def peak_kw(self) -> float:
        """The most that it draws."""
        return self.power_kw

    def stake(self, problem: Problem) -> float:
        """The cost of running flat out at the highest price, far from the reference."""
        per_kwh = problem.price_scale + abs(self.stored_value_per_kwh) * float(np.abs(self.heat_per_kw).max())
        per_k_hour = self.straying_cost_per_k_hour + (self.discomfort_cost_per_k_hour or 0.0)
        return problem.slots * problem.slot_hours * (self.power_kw * per_kwh + WIDEST_BAND_K * per_k_hour)

    @property
    def direction(self) -> int:
        """1 if it mostly heats, and −1 if it mostly cools."""
        return 1 if self.heat_per_kw.sum() >= 0 else -1

    @property
    def edges_c(self) -> tuple[Series, Series]:
        """The edge of the band that it runs to keep, and the one toward which it stores."""
        return (self.min_c, self.max_c) if self.direction > 0 else (self.max_c, self.min_c)

    @property
    def usual_c(self) -> Series:
        """The reference, within the band."""
        return self.edges_c[0] if self.reference_c is None else np.clip(self.reference_c, self.min_c, self.max_c)

    def power_range(self) -> tuple[Series, Series]:
        """The least and the most that it may draw in each slot."""
        slots = len(self.min_c)
        return padded(self.forced_kw, slots, 0), padded(self.forced_kw, slots, self.power_kw)

    def temperatures(self, power_kw: Series, slot_hours: float) -> tuple[Series, Series]:
        """The air's and the mass's temperature at each slot's end."""
        air_c, mass_c = AirAndMass(self, slot_hours).temperatures(power_kw)
        return air_c, mass_c

    def thermostat_kw(self, setpoints_c: Series, slot_hours: float) -> Series:
        """What it draws under a thermostat that modulates."""
        return AirAndMass(self, slot_hours).thermostat_kw(np.asarray(setpoints_c, dtype=float), *self.power_range())

    def rises_k(self, air_c: Series) -> Series:
        """How far the air moves in each slot, in the unit's direction."""
        rises_k: Series = self.direction * np.diff(air_c, prepend=self.initial_c)
        return rises_k

    def most_rises_k(self, slot_hours: float) -> Series:
        """The limit on `rises_k`. The sun may warm a room faster than the unit may, so staying off always keeps it."""
        if self.max_rise_k_per_hour is None:
            return np.full(len(self.min_c), np.inf)
        idle_c, _ = self.temperatures(self.power_range()[0], slot_hours)
        return np.maximum(self.rises_k(idle_c), self.max_rise_k_per_hour * slot_hours)

    def review(self, problem: Problem, schedule: Schedule) -> Review:
        """Judge its temperatures, and what it leaves stored."""
        power_kw, hours = schedule[self.name], problem.slot_hours
        air_c, mass_c = self.temperatures(power_kw, hours)
        breaches = np.abs(power_kw - power_kw.clip(*self.power_range())) > TOLERANCE
        breaches |= self.rises_k(air_c) > self.most_rises_k(hours) + 10 * TOLERANCE
        lacking_k, beyond_k = self.direction * (self.edges_c[0] - air_c), self.direction * (air_c - self.edges_c[1])
        penalty = self.straying_cost_per_k_hour * hours * float(np.abs(air_c - self.usual_c).sum())
        misses = Rank.RULE * float(breaches.sum())
        if self.discomfort_cost_per_k_hour is None:
            overshot_k = beyond_k - self.drifted_k(hours) if beyond_k.max() > TOLERANCE else beyond_k
            misses += Rank.COMFORT * float((severity(lacking_k, hours) + severity(overshot_k, hours)).sum())
            misses += Rank.NUISANCE * float(severity(beyond_k, hours).sum())
        else:
            penalty += (
                self.discomfort_cost_per_k_hour * hours * float(np.maximum(lacking_k, beyond_k).clip(min=0).sum())
            )
        gained_kwh = self._heat_kwh(air_c[-1], mass_c[-1]) - self._heat_kwh(self.initial_c, self.initial_mass_c)
        return Review(
            penalty=penalty,
            end_value=self.stored_value_per_kwh * self.direction * gained_kwh,
            misses=misses,
            shortfalls=(
                *worst_of(self.name, ShortfallKind.TOO_COLD, self.min_c - air_c, "K"),
                *worst_of(self.name, ShortfallKind.TOO_WARM, air_c - self.max_c, "K"),
                *count_of(self.name, ShortfallKind.BROKEN_RULE, breaches),
            ),
            temperature_c=air_c,
        )

    def relax(self, problem: Problem, program: Program) -> Terms:
        """Add the whole of it, with its penalty and its end value: it is linear as it stands."""
        slots, hours, usual_c = problem.slots, problem.slot_hours, self.usual_c
        physics, (least_kw, most_kw) = AirAndMass(self, hours), self.power_range()
        share = program.columns(slots, least_kw / self.power_kw, most_kw / self.power_kw)
        end_cost = np.zeros(slots)
        end_cost[-1] = -self.stored_value_per_kwh * self.direction
        # The air is measured from the reference, and the mass from where it starts.
        zero_c = np.array([usual_c, np.full(slots, self.initial_mass_c)])
        known_k = physics.drift_k + physics.keep @ np.column_stack([physics.initial_c, zero_c[:, :-1]]) - zero_c
        program.columns(1, 1, 1, end_cost[-1] * self.air_kwh_per_k * (usual_c[-1] - self.initial_c))
        air = self._air_pieces(problem, program, end_cost * self.air_kwh_per_k)
        mass = [(program.columns(slots, -np.inf, np.inf, end_cost * self.mass_kwh_per_k), 1)]
        for state in range(2):
            rows = program.rows(slots, known_k[state], known_k[state])
            program.add(rows, share, -physics.per_heat_kw[state] * self.heat_per_kw * self.power_kw)
            for source, pieces in enumerate((air, mass)):
                for columns, sign in pieces:
                    program.add(rows[1:], columns[:-1], -sign * physics.keep[state, source])
                    if source == state:
                        program.add(rows, columns, sign)
        if self.max_rise_k_per_hour is not None:
            rows = program.rows(slots, -np.inf, self.most_rises_k(hours) - self.rises_k(usual_c) + TOLERANCE)
            for columns, sign in air:
                program.carry(rows, columns, 1, sign * self.direction)
        return terms(np.arange(slots), share, self.power_kw)

    def held_to(self, problem: Problem, power_kw: Series, *, thinned: bool = False) -> BuildingLoad:
        """It has no switching to fix."""
        return self

    def only_kw(self, problem: Problem) -> Series | None:
        """Its schedule, if every slot is forced."""
        least_kw, most_kw = self.power_range()
        return least_kw if np.array_equal(least_kw, most_kw) else None

    def plain_kw(self, problem: Problem, placed: Schedule, room_kw: Series) -> Series:
        """Run as a thermostat, turned down as far as the limit on the air's rise needs."""
        physics, (least_kw, most_kw) = AirAndMass(self, problem.slot_hours), self.power_range()
        power_kw = physics.thermostat_kw(self.usual_c, least_kw, room_kw.clip(least_kw, most_kw))
        idle_k, rises_k = (self.rises_k(physics.temperatures(kw)[0]) for kw in (least_kw, power_kw))
        allowed = (self.most_rises_k(problem.slot_hours) - idle_k + TOLERANCE) / (rises_k - idle_k).clip(min=TOLERANCE)
        return least_kw + (power_kw - least_kw) * float(allowed.min(initial=1))

    def unplanned_kw(self, problem: Problem) -> Series:
        """Run as a thermostat at the reference."""
        return self.cut_off(~problem.supplied(self.name)).thermostat_kw(self.usual_c, problem.slot_hours)

    def stored_kwh(self, problem: Problem, power_kw: Series) -> float:
        """Count the heat above 0 °C at the mean coefficient of performance."""
        air_c, mass_c = self.temperatures(power_kw, problem.slot_hours)
        return self._heat_kwh(air_c[-1], mass_c[-1]) / (float(self.heat_per_kw.mean()) or math.inf)

    def pinned(self, promise: tuple[bool, ...]) -> BuildingLoad:
        """A unit that modulates has no start to keep a promise about."""
        return self

    def cut_off(self, slots: Flags) -> BuildingLoad:
        """Force those slots to no power."""
        powers_kw = zip_longest(self.forced_kw, slots.tolist())
        return replace(self, forced_kw=tuple(0.0 if is_cut else kw for kw, is_cut in powers_kw))

    def _air_pieces(self, problem: Problem, program: Program, end_cost: Series) -> list[tuple[Indices, int]]:
        """The air's distance from the reference, as columns with signs: those in the band, and those beyond it."""
        hours, ahead = problem.slot_hours, self.direction
        (near_c, far_c), usual_c, price = self.edges_c, self.usual_c, self.discomfort_cost_per_k_hour

        def piece(sign: int, most_k: Series | float, rank: float = 0.0) -> tuple[Indices, int]:
            per_k_hour = self.straying_cost_per_k_hour + (price if rank and price else 0.0)
            cost = per_k_hour * hours + sign * end_cost
            return program.columns(problem.slots, 0, most_k, cost, rank=rank if price is None else 0.0), sign

        pieces = [piece(ahead, np.abs(far_c - usual_c)), piece(-ahead, np.abs(usual_c - near_c))]
        pieces += [piece(ahead, np.inf, Rank.COMFORT), piece(-ahead, np.inf, Rank.COMFORT)]
        if price is None and (drifted_k := self.drifted_k(hours)).any():
            pieces.append(piece(ahead, drifted_k, Rank.NUISANCE))
        return pieces

    def drifted_k(self, slot_hours: float) -> Series:
        """How far beyond the band the weather takes the air under a thermostat at the band's near edge.

        That much counts for less, or a sunny afternoon would be the reason for a cold morning.
        """
        air_c, _ = self.temperatures(self.thermostat_kw(self.edges_c[0], slot_hours), slot_hours)
        return (self.direction * (air_c - self.edges_c[1])).clip(min=0)

    def _heat_kwh(self, air_c: float, mass_c: float) -> float:
        return float(air_c * self.air_kwh_per_k + mass_c * self.mass_kwh_per_k)

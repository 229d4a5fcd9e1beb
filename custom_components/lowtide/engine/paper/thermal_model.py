"""The equivalent thermal parameter model, `f` of (8), and the paper's three transitions within a slot."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..series import TOLERANCE, Series

WATER_KWH_PER_L_K = 4.186 / 3600
TOLERANCE_K = 1e-9


@dataclass(frozen=True)
class ThermalModel:
    """One temperature that approaches `idle_c` while the appliance is off, and `running_c` while it is on.

    Each series has one value per slot. The band of (9), `low_c` to `high_c`, holds at each slot's end.
    """

    slot_hours: float
    power_kw: float
    time_constant_hours: Series
    idle_c: Series
    running_c: Series
    low_c: Series
    high_c: Series
    initial_c: float
    ends_as_it_began: bool = True
    """Line 9 of Algorithm 2: it ends with no less heat (for an AC: cold) than it began with."""

    @classmethod
    def water_heater(
        cls,
        *,
        slot_hours: float,
        power_kw: float,
        volume_l: float,
        loss_kw_per_k: float,
        room_c: float,
        inlet_c: float,
        draws_l: Series,
        band_c: tuple[float, float],
        initial_c: float,
    ) -> Self:
        """A stirred tank. Each litre drawn leaves at the tank's temperature, and a cold one takes its place."""
        draw_kw_per_k = draws_l / slot_hours * WATER_KWH_PER_L_K
        total_kw_per_k = loss_kw_per_k + draw_kw_per_k
        idle_c = (loss_kw_per_k * room_c + draw_kw_per_k * inlet_c) / total_kw_per_k
        low_c, high_c = (np.full(len(draws_l), float(limit_c)) for limit_c in band_c)
        time_constant_hours = volume_l * WATER_KWH_PER_L_K / total_kw_per_k
        running_c = idle_c + power_kw / total_kw_per_k
        return cls(slot_hours, power_kw, time_constant_hours, idle_c, running_c, low_c, high_c, initial_c)

    @classmethod
    def room(
        cls,
        *,
        slot_hours: float,
        power_kw: float,
        heat_per_kw: Series | float,
        capacity_kwh_per_k: float,
        loss_kw_per_k: float,
        ambient_c: Series,
        gain_kw: Series | float,
        band_c: tuple[Series | float, Series | float],
        initial_c: float,
    ) -> Self:
        """A house with an AC (`heat_per_kw` below zero) or a heat pump, or a tank whose draws are given as heat."""
        idle_c = ambient_c + gain_kw / loss_kw_per_k
        low_c, high_c = (np.zeros(len(ambient_c)) + limit_c for limit_c in band_c)
        time_constant_hours = np.full(len(ambient_c), capacity_kwh_per_k / loss_kw_per_k)
        running_c = idle_c + power_kw * heat_per_kw / loss_kw_per_k
        return cls(slot_hours, power_kw, time_constant_hours, idle_c, running_c, low_c, high_c, initial_c)

    @property
    def direction(self) -> int:
        """1 for an appliance that heats, −1 for one that cools."""
        return 1 if np.sum(self.running_c - self.idle_c) >= 0 else -1

    def required_band_c(self) -> tuple[Series, Series]:
        """The band, narrowed in the last slot by the condition on the end."""
        low_c, high_c = self.low_c.copy(), self.high_c.copy()
        if self.ends_as_it_began and self.direction > 0:
            low_c[-1] = max(low_c[-1], self.initial_c)
        elif self.ends_as_it_began:
            high_c[-1] = min(high_c[-1], self.initial_c)
        return low_c, high_c

    def after(self, slot: int, celsius: Series | float, on: bool, hours: Series | float | None = None) -> Series:
        """The temperature after staying on or off for some hours of a slot, or for all of it."""
        settles_at_c = (self.running_c if on else self.idle_c)[slot]
        kept = np.exp(-(self.slot_hours if hours is None else hours) / self.time_constant_hours[slot])
        return np.asarray(settles_at_c + (celsius - settles_at_c) * kept)

    def temperatures(self, on: Iterable[bool]) -> Series:
        """The temperature at each slot's end, with the appliance on or off for whole slots."""
        path_c = [self.initial_c]
        for slot, is_on in enumerate(on):
            path_c.append(float(self.after(slot, path_c[-1], is_on)))
        return np.array(path_c[1:])

    def allows(self, on_share: Series, celsius: Series) -> bool:
        """Whether the temperatures stay in the band, and each follows from the last with that share of running.

        Running first and running last bound where a slot can end.
        """
        least_c, most_c = self.required_band_c()
        for slot, from_c in enumerate([self.initial_c, *celsius[:-1]]):
            on_hours = on_share[slot] * self.slot_hours
            off_hours = self.slot_hours - on_hours
            ends_c = (
                float(self.after(slot, self.after(slot, from_c, True, on_hours), False, off_hours)),
                float(self.after(slot, self.after(slot, from_c, False, off_hours), True, on_hours)),
            )
            least_c[slot], most_c[slot] = max(least_c[slot], min(ends_c)), min(most_c[slot], max(ends_c))
        return bool(np.all((celsius >= least_c - TOLERANCE) & (celsius <= most_c + TOLERANCE)))

    def on_share(self, slot: int, from_c: Series, to_c: Series) -> Series:
        """The share of the slot that the appliance is on for each transition; infinite where it can't be made.

        For a heater, and mirrored for an AC:
        1. to the same temperature: hold it, switching on and off;
        2. to a higher one: hold the first, then heat without a break;
        3. to a lower one: let it cool, then hold the second.

        The paper assumes that any temperature can be held. Where it can't (a draw that takes more than the element
        gives, a night that cools the house by itself), the appliance waits, then runs until the slot's end.
        """
        idle_c, running_c = self.idle_c[slot], self.running_c[slot]
        time_constant = self.time_constant_hours[slot] / self.slot_hours
        direction = np.sign(running_c - idle_c) or 1.0
        beyond_idling_k = direction * (to_c - self.after(slot, from_c, on=False))
        short_of_running_k = direction * (self.after(slot, from_c, on=True) - to_c)
        reachable = (beyond_idling_k >= -TOLERANCE_K) & (short_of_running_k >= -TOLERANCE_K)

        rises = direction * (to_c - from_c) > 0
        # Transitions that can't be made divide by zero and take logarithms of negative numbers; they are masked below.
        with np.errstate(divide="ignore", invalid="ignore"):
            duty = (np.where(rises, from_c, to_c) - idle_c) / (running_c - idle_c)
            heating = time_constant * np.log((running_c - from_c) / (running_c - to_c))
            cooling = time_constant * np.log((from_c - idle_c) / (to_c - idle_c))
            holding = np.where(rises, duty * (1 - heating) + heating, duty * (1 - cooling))
            waiting = -time_constant * np.log1p(-beyond_idling_k / abs(running_c - idle_c))
        share = np.where((duty > 0) & (duty < 1), holding, waiting)
        return np.where(reachable, np.clip(np.nan_to_num(share), 0.0, 1.0), np.inf)

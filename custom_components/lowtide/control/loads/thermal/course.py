"""A tank's or room's planned course of temperature: its model for the planner, and whether it keeps to the plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ....engine import Load, Plan, Shortfall, ShortfallKind, ThermalLoad
from ....forecast.outlook import Outlook
from ...types.schedule import Lane
from ...types.series import Series, rounded
from ..load import ControlContext, Description, LoadController, power_lane
from ..switcher import SwitchedState, Switcher
from .config import ThermalConfig

SLOTS_TO_RECOVER = 4
# A tiny tank with a large heater can't have run for most of a slot, or it would have boiled.
MOST_RISEN_K = 100.0
STRAYS_BY_TOLERANCES = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class FirstOrderModel:
    """One store of heat over the horizon."""

    capacity_kwh_per_k: float
    loss_kw_per_k: float
    heat_per_kw: Series
    ambient_c: Series
    gain_kw: Series


@dataclass(frozen=True, slots=True, kw_only=True)
class HeatStore:
    """A tank or room as a new plan finds it."""

    physics: FirstOrderModel
    mean_c: float
    floor_c: Callable[[datetime], float]
    """The limit that comfort needs at a local time."""
    reachable_c: float
    """The ceiling that the plan may count on."""
    planned_floor_c: Callable[[ThermalLoad], Series]
    """What the plan keeps to at each slot's end, given a model with the band as people set it."""
    with_demands: Callable[[ThermalLoad], ThermalLoad] = lambda model: model
    """Adds what must happen beside comfort and a person's override."""


class Course[ConfigT: ThermalConfig, StateT: SwitchedState]:
    """Describes a store of heat to the planner, and watches that it follows the plan."""

    def __init__(self, load: LoadController[ConfigT, StateT], switcher: Switcher[ConfigT, StateT]) -> None:
        self._load = load
        self._switcher = switcher
        self.planned_from_c: float | None = None
        """The mean temperature when the last plan was begun."""

    def watch(self, mean_c: float | None, context: ControlContext) -> None:
        """Ask for a plan when the temperature strays from the last one."""
        load, schedule = self._load, context.schedule
        if schedule is None or (slot := schedule.slot_at(context.now)) is None or mean_c is None:
            return
        if (lane := schedule.lanes.get(load.id)) and (expected := lane.temperature_c):
            ends = (expected[slot - 1] if slot else self.planned_from_c or expected[0], expected[slot])
            beyond_k = max(min(ends) - mean_c, mean_c - max(ends))
            load.has_strayed = beyond_k > STRAYS_BY_TOLERANCES * load.config.tolerance_k

    def describe(self, store: HeatStore, outlook: Outlook, context: ControlContext) -> Description:
        """The store as the planner sees it."""
        sign, tolerance_k = self._load.config.sign, self._load.config.tolerance_k
        model = self._model(store, outlook, context)
        wanted_c = store.planned_floor_c(model)
        margin_k = sign * (wanted_c - (model.min_c if sign > 0 else model.max_c))

        def should_report(shortfall: Shortfall) -> bool:
            """A heater is not to blame for a warm day, nor a cooler for a cold one. A missed margin is no miss."""
            uncomfortable = ShortfallKind.TOO_COLD if sign > 0 else ShortfallKind.TOO_WARM
            spare_k = float(margin_k[shortfall.slot :][:SLOTS_TO_RECOVER].max(initial=0.0))
            return shortfall.kind is uncomfortable and shortfall.amount > tolerance_k + spare_k

        model = self._with_floor(model, wanted_c, outlook)
        model = replace(model, switching=self._switcher.switching(outlook, self._overridden(model, store, outlook)))
        return Description([store.with_demands(model)], should_report, _temperature_lane)

    def _model(self, store: HeatStore, outlook: Outlook, context: ControlContext) -> ThermalLoad:
        load, sign, slots, physics = self._load, self._load.config.sign, outlook.slots, store.physics
        edges = [store.floor_c(slots.start_of(slot).astimezone(context.zone)) for slot in range(slots.count + 1)]
        # The band is checked at each slot's end, which is also the next one's start.
        floor_c = sign * np.maximum(sign * np.array(edges[:-1]), sign * np.array(edges[1:]))
        ceiling_c = np.full(slots.count, store.reachable_c)
        middle_c = float(floor_c[-1] + ceiling_c[-1]) / 2
        model = ThermalLoad(
            name=load.id,
            power_kw=load.config.power_kw,
            capacity_kwh_per_k=physics.capacity_kwh_per_k,
            loss_kw_per_k=physics.loss_kw_per_k,
            heat_per_kw=physics.heat_per_kw,
            ambient_c=physics.ambient_c,
            gain_kw=physics.gain_kw,
            initial_c=store.mean_c,
            min_c=np.minimum(floor_c, ceiling_c),
            max_c=np.maximum(floor_c, ceiling_c),
            final_c=min(store.mean_c, middle_c, key=lambda end: sign * end),
        )
        # The planner counts whole slots, so it starts from where the temperature must have been when this one began.
        slot_end_c = model.temperatures(np.full(slots.count, model.power_kw * load.state.run), slots.hours)[0]
        risen_k = (slot_end_c - store.mean_c) * ((context.now - slots.start) / slots.length)
        return replace(model, initial_c=float(store.mean_c - np.clip(risen_k, -MOST_RISEN_K, MOST_RISEN_K)))

    def _with_floor(self, model: ThermalLoad, wanted_c: Series, outlook: Outlook) -> ThermalLoad:
        """Ask for a margin only as far as running flat out can give it, so that it is never a shortfall."""
        sign, slots, rules = self._load.config.sign, outlook.slots, self._switcher.switching(outlook)
        floor_c, ceiling_c = (model.min_c, model.max_c) if sign > 0 else (model.max_c, model.min_c)
        may_run = np.arange(slots.count) >= (0 if rules.running else rules.locked_slots)
        utmost_c = model.temperatures(np.where(may_run, model.power_kw, 0.0), slots.hours) - sign * 1e-3
        within_reach = np.maximum(np.minimum(sign * utmost_c, sign * ceiling_c), sign * floor_c)
        least_c = sign * np.minimum(sign * wanted_c, within_reach)
        return replace(model, min_c=least_c) if sign > 0 else replace(model, max_c=least_c)

    def _overridden(self, model: ThermalLoad, store: HeatStore, outlook: Outlook) -> tuple[bool, ...]:
        """Whether it runs in each slot that a person's choice covers."""
        if (override := self._load.state.override) is None:
            return ()
        count = self._switcher.overridden_slots(outlook.slots)
        setpoint_c = override.setting.setpoint_c if override.setting else None
        if setpoint_c is None and not override.run:
            return (False,) * count
        return tuple(model.thermostat_run([setpoint_c or store.reachable_c] * count, outlook.slots.hours))


def _temperature_lane(models: Sequence[Load], plan: Plan) -> Lane:
    (model,) = models
    assert isinstance(model, ThermalLoad)
    return replace(
        power_lane(models, plan),
        temperature_c=rounded(plan.temperature_c[model.name], 2),
        min_c=rounded(model.min_c, 2),
        max_c=rounded(model.max_c, 2),
    )

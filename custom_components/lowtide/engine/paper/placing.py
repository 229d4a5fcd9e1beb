"""Each kind of load, placed in a home by the paper's algorithm for its category."""

from collections.abc import Callable

import numpy as np

from ..loads import BuildingLoad, CycleLoad, EnergyLoad, Load, ThermalLoad
from ..problem import Problem
from ..series import TOLERANCE, Schedule, Series
from ..shortfall import Rank, severity
from ..time_limit import spend
from .building import schedule_building
from .home import Home
from .pddp import PORTIONS, STEPS
from .renewable import serve_real_time
from .uninterruptible import spread, start_costs
from .whole_slots import Process, RunStates, schedule_whole_slots

CELLS_PER_STEP = 16
"""Temperature cells in what one slot of running adds, so that a path that ran is told from one that didn't."""
PORTIONS_PER_SLOT = 3
"""Portions in what one slot of running takes. Finer ones cost time and change nothing that matters."""
MOST_PATHS = 3000
"""In one slot. This bounds the time and the memory of a long horizon."""


def place(home: Home, load: Load) -> Home:
    """Schedule a load. A cycle brings along all that wait for it, so those that wait are not placed by themselves."""
    match load:
        case CycleLoad():
            return home if load.leader(home.problem) else _place_line(home, load, 0, _follow_on_costs(home, load))
        case EnergyLoad():
            homes = (_place_energy(home, load.at_power(kw)) for kw in load.steady_powers_kw(home.problem))
            return min(homes, key=lambda placed: _cost_in(home, load, placed.power_kw))
        case ThermalLoad():
            process = _thermal_process(home, load)
            band_k = process.high.max() - process.low.min()
            return _place_interruptible(home, load, process, max(int(CELLS_PER_STEP * band_k / process.step), STEPS))
        case BuildingLoad():
            return home.place(load, schedule_building(home, load))
    raise TypeError(f"The paper has no category for {type(load).__name__}")


def _place_energy(home: Home, load: EnergyLoad) -> Home:
    process = _energy_process(home, load)
    return _place_interruptible(home, load, process, steps=int(process.high[-1]) + 2)


def _cost_in(home: Home, load: Load, schedule: Schedule) -> float:
    """What a load's schedule costs, by which one with a range of power picks the power to keep to."""
    problem, power_kw = home.problem, schedule[load.name]
    energy_cost = serve_real_time(power_kw * problem.slot_hours, home.supply).cost
    return energy_cost + float(home.overload_cost(load, power_kw).sum()) + load.review(problem, schedule).weigh(problem)


def _place_line(home: Home, cycle: CycleLoad, ready: int, follow_on: dict[str, Series]) -> Home:
    """Algorithm 1 for a cycle, and then for each that waits for it."""
    slots = home.problem.slots
    start = ready + int(np.argmin((_cycle_costs(home, cycle) + follow_on[cycle.name])[ready:]))
    home = home.place(cycle, cycle.power_from(start, slots))
    for follower in _followers(home.problem, cycle):
        home = _place_line(home, follower, min(start + len(cycle.profile_kw), slots), follow_on)
    return home


def _follow_on_costs(home: Home, cycle: CycleLoad) -> dict[str, Series]:
    """For a cycle and all after it: the least that each start leaves its followers to pay."""
    slots = home.problem.slots
    ready = np.minimum(np.arange(slots + 1) + len(cycle.profile_kw), slots)
    follow_on = {cycle.name: np.zeros(slots + 1)}
    for follower in _followers(home.problem, cycle):
        follow_on |= _follow_on_costs(home, follower)
        total = _cycle_costs(home, follower) + follow_on[follower.name]
        follow_on[cycle.name] += np.minimum.accumulate(total[::-1])[::-1][ready]
    return follow_on


def _followers(problem: Problem, cycle: CycleLoad) -> list[CycleLoad]:
    return [load for load in problem.loads if isinstance(load, CycleLoad) and load.leader(problem) is cycle]


def _cycle_costs(home: Home, cycle: CycleLoad) -> Series:
    """What each start costs. The last is at the horizon's end, and stands for not running."""
    problem, length = home.problem, len(cycle.profile_kw)
    hours, first = problem.slot_hours, cycle.first_start(problem)
    starts = np.array([first])
    if not cycle.started and cycle.power_from(first, problem.slots).max() > TOLERANCE:
        starts = np.unique([first, *range(first, problem.slots - length + 1), problem.slots])
    spend(len(home.power_kw) / 10 + len(starts) * length / 1000)
    slots, power_kw = spread(cycle.profile_kw, starts, problem.slots)
    slots_late = starts + length - min(cycle.deadline, problem.slots)
    slots_blocked = (np.isin(starts[:, np.newaxis] + np.arange(length), np.flatnonzero(cycle.blocked))).sum(axis=1)
    costs = np.full(problem.slots + 1, np.inf)
    costs[starts] = (
        start_costs(cycle.profile_kw * hours, starts, home.supply)
        + cycle.delay_cost_per_hour * hours * np.maximum(starts - cycle.earliest, 0)
        + problem.stake * (Rank.COMFORT * severity(slots_late, hours) + Rank.NUISANCE * severity(slots_blocked, hours))
        + home.overload_cost(cycle, power_kw, slots).sum(axis=1)
    )
    return costs


def _place_interruptible(home: Home, load: EnergyLoad | ThermalLoad, process: Process, steps: int) -> Home:
    """Algorithm 2. Where the grid would be too large, it gives up portions first, and then steps."""
    slot_kwh = load.power_kw * home.problem.slot_hours
    paths_per_state = MOST_PATHS // RunStates.of(load.switching, home.problem.slots).size
    steps = max(min(steps, paths_per_state), 4)
    useful_portions = int(np.ceil(PORTIONS_PER_SLOT * home.supply.available_kwh[-1] / slot_kwh))
    portions = max(min(PORTIONS, useful_portions, paths_per_state // steps - 1), 0)
    on = schedule_whole_slots(process, load.switching, slot_kwh, home.supply, steps=steps, portions=portions)
    return home.place(load, np.where(on, load.power_kw, 0.0))


def _energy_process(home: Home, load: EnergyLoad) -> Process:
    """A store that never cools: its level is the count of slots run, and its band closes on the count needed."""
    problem = home.problem
    slots, hours, needed = np.arange(problem.slots), problem.slot_hours, load.slots_needed(problem.slot_hours)
    may_run = ((slots >= load.earliest) & (slots < load.deadline)) | load.switching.pins(problem.slots).on
    # Outside its window, it runs only to finish the minimum run that a forced slot began.
    trespass = np.where(may_run, 0.0, np.where(home.power_kw[load.name] > 0, problem.stake * Rank.RULE, np.inf))
    delay_cost = load.delay_cost_per_hour * hours * np.maximum(slots - load.earliest, 0) / max(needed, 1)
    low, high = np.zeros(problem.slots), np.full(problem.slots, float(min(needed, problem.slots)))
    low[-1] = high[-1]

    def end_miss(slots_on: Series) -> Series:
        lacking = severity(needed - slots_on, load.power_kw * hours)
        return problem.stake * (Rank.COMFORT * lacking + Rank.RESERVE * severity(slots_on - needed))

    return Process(
        initial=0.0,
        keep=np.ones(problem.slots),
        rise=_off_and_on(0.0, np.where(slots < load.deadline, 1.0, 0.0)),
        low=low,
        high=high,
        miss_cost=_at_the_end(problem, end_miss),
        slot_cost=_off_and_on(0.0, trespass + delay_cost + home.overload_cost(load, load.power_kw)),
        prohibitive=problem.stake * Rank.RESERVE,
    )


def _thermal_process(home: Home, load: ThermalLoad) -> Process:
    """The band is soft, so that there is always a path. Drifting past it while off is the smaller miss."""
    problem, hours = home.problem, home.problem.slot_hours
    keep, drift_k, k_per_kw = load.physics(hours)
    low_c, high_c = load.min_c.astype(float), load.max_c.astype(float)
    if load.final_c is not None:
        (low_c if load.heats else high_c)[-1] = np.clip(load.final_c, low_c[-1], high_c[-1])
    lacking, overshot = problem.stake * Rank.COMFORT, problem.stake * np.array([[Rank.NUISANCE], [Rank.COMFORT]])
    too_cold, too_warm = (lacking, overshot) if load.heats else (overshot, lacking)

    def end_miss(celsius: Series) -> Series:
        missed_k = np.zeros(1) if load.final_c is None else load.final_c - celsius
        return problem.stake * Rank.HORIZON_END * severity(missed_k if load.heats else -missed_k)

    end_cost = _at_the_end(problem, end_miss)

    def miss_cost(slot: int, celsius: Series) -> Series:
        cold, warm = severity(load.min_c[slot] - celsius, hours), severity(celsius - load.max_c[slot], hours)
        return np.asarray(too_cold * cold + too_warm * warm + end_cost(slot, celsius))

    return Process(
        initial=load.initial_c,
        keep=np.full(problem.slots, keep),
        rise=_off_and_on(drift_k, drift_k + k_per_kw * load.power_kw),
        low=low_c,
        high=high_c,
        miss_cost=miss_cost,
        slot_cost=_off_and_on(0.0, home.overload_cost(load, load.power_kw)),
        prohibitive=problem.stake * Rank.RESERVE,
    )


def _at_the_end(problem: Problem, cost: Callable[[Series], Series]) -> Callable[[int, Series], Series]:
    return lambda slot, level: cost(level) if slot == problem.slots - 1 else np.zeros(1)


def _off_and_on(off: Series | float, on: Series) -> Series:
    return np.stack(np.broadcast_arrays(off, on), axis=1)

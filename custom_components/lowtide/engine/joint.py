"""The joint planner: relax the whole home, make each load runnable in turn, then improve."""

from collections.abc import Iterator
from dataclasses import dataclass

from .assessment import assess
from .dispatch import Dispatch, dispatch
from .loads import Load
from .market import Market
from .plan import Plan
from .problem import Problem
from .relaxation import relax
from .series import Series

SWEEPS = 2


@dataclass(frozen=True, eq=False)
class Draft:
    """A schedule with the battery's best answer to it."""

    problem: Problem
    power_kw: dict[str, Series]
    load_objectives: dict[str, float]
    demand_kw: Series
    battery: Dispatch

    @property
    def objective(self) -> float:
        """As in a plan."""
        return self.battery.objective + sum(self.load_objectives.values())

    def move(self, load: Load) -> Draft:
        """Let a load answer the others."""
        problem, names = self.problem, load.moves_with(self.problem)
        others_kw = self.demand_kw - sum(self.power_kw[name] for name in names)
        loose_kw = sum(
            kw for name, kw in self.power_kw.items() if name not in self.load_objectives and name not in names
        )
        market = Market(
            problem=problem,
            demand_kw=others_kw,
            headroom_kw=problem.import_limit_kw - others_kw + loose_kw,
            reference=self.battery,
        )
        moved = load.respond(market, {name: self.power_kw[name] for name in self.load_objectives})
        power_kw = self.power_kw | moved
        reviews = {name: problem.loads_by_name[name].review(problem, power_kw) for name in names}
        objectives = {name: review.penalty + problem.stake * review.misses for name, review in reviews.items()}
        demand_kw = sum(moved.values(), others_kw)
        return Draft(problem, power_kw, self.load_objectives | objectives, demand_kw, dispatch(problem, demand_kw))


def plan_jointly(problem: Problem) -> Iterator[Plan]:
    """Yield plans, each better than the last. Raises SolverError before the first if HiGHS fails."""
    relaxed = relax(problem)
    movers = sorted(
        (load for load in problem.loads if load.moves_with(problem)), key=lambda load: (load.turn, -load.peak_kw())
    )
    demand_kw = sum(relaxed.power_kw.values(), problem.unsteered_kw)
    draft = Draft(problem, relaxed.power_kw, {}, demand_kw, dispatch(problem, demand_kw))
    for load in movers:
        draft = draft.move(load)
    yield assess(problem, draft.power_kw, draft.battery.power_kw, lower_bound=relaxed.cost)
    for load in movers * SWEEPS:
        draft = min(draft, draft.move(load), key=lambda each: each.objective)
    yield assess(problem, draft.power_kw, draft.battery.power_kw, lower_bound=relaxed.cost)

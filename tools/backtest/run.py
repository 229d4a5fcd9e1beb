"""Lives through a period under one policy."""

from collections.abc import Callable

from custom_components.lowtide.engine import Method
from simulator.world import World

from .foresight import Foresight
from .homes import Setup
from .house import House, Outcome
from .planned import Planned
from .rules import CheapestHours, Thermostats

POLICIES: dict[str, Callable[[House, int], Thermostats | Planned]] = {
    "thermostat": lambda house, _: Thermostats(house),
    "cheapest_hours": lambda house, _: CheapestHours(house),
    "paper": lambda house, replan_minutes: Planned(house, replan_minutes, Method.PAPER),
    "lowtide": Planned,
    "perfect_foresight": Foresight,
}


def live(
    setup: Setup, world: World, policy_name: str, replan_minutes: int, on_day: Callable[[int], object] = lambda _: None
) -> Outcome:
    """Run a policy from a fresh start, with nothing learned. `on_day` is told how many days are done."""
    house = House(setup, world)
    policy = POLICIES[policy_name](house, replan_minutes)
    for day in range(setup.days):
        end = setup.midnight(day + 1)
        while house.now < end:
            policy.act()
            house.step()
        on_day(day + 1)
    return house.outcome(policy.reported_saving)

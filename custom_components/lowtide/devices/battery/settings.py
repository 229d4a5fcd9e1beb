"""How a battery is steered, as the set-up stores it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Final, Self

from ...control.battery.spec import USUAL_RESPONSE, BatterySpec
from ...control.types.commands import BatteryMode
from ...control.types.wall_clock import MINUTE
from ...sources.parts import Part, number
from ..profiles.batteries import PROFILES
from ..profiles.batteries.profile import CHARGE, DISCHARGE, SELF, Amount, Recipe, Set, Step

CONF_STEERING: Final = "battery_steering"


@dataclass(frozen=True, slots=True)
class Unit:
    """One set of controls. Several units share a command's power by their capacities."""

    level: str
    controls: Mapping[str, str]
    share: float = 1.0


@dataclass(frozen=True, slots=True)
class SteeringConfig:
    """A recipe, the entities that it is for, and the modes that the test saw working."""

    recipe: Recipe
    units: tuple[Unit, ...] = ()
    modes: frozenset[BatteryMode] = frozenset()

    @classmethod
    def from_part(cls, part: Part) -> Self:
        """Read the stored settings. With none, or with a later release's profile, nothing is steered."""
        if profile := PROFILES.get(part.get("profile", "")):
            recipe = profile.recipe
        elif "select" in part:
            recipe = _select_recipe(part["select"])
        else:
            return cls(Recipe(modes={SELF: ()}))
        return cls(
            replace(recipe, full_power_only=recipe.full_power_only or part.get("full_power_only", False)),
            tuple(Unit(unit["level"], unit["controls"], unit["share"]) for unit in part["units"]),
            frozenset(mode for mode in recipe.modes if mode is SELF or mode in part.get("modes", ())),
        )

    def describe(self, spec: BatterySpec) -> BatterySpec:
        """Add what steering can do to a battery's description."""
        recipe = self.recipe
        return replace(
            spec,
            modes=self.modes,
            full_power_only=recipe.full_power_only,
            responds_within=recipe.responds_within,
            lease=recipe.lease,
            leased_modes=recipe.leased_modes,
        )


def _select_recipe(form: Part) -> Recipe:
    """Build the recipe of a battery with no profile: a select for its mode, and numbers for its power."""
    advanced = form.get("advanced", {})
    numbers = {CHARGE: "power", DISCHARGE: "discharge_power" if "discharge_power" in form else "power"}

    def steps(mode: BatteryMode) -> tuple[Step, ...]:
        choice = Set("mode", form["options"][mode], always=True)
        if numbers.get(mode) not in form:
            return (choice,)
        power = Set(numbers[mode], Amount.MINUS_POWER if advanced.get("negative") == mode else Amount.POWER)
        return (choice, power) if advanced.get("mode_first") else (power, choice)

    return Recipe(
        modes={mode: steps(mode) for mode in BatteryMode if mode in form["options"]},
        full_power_only="power" not in form,
        lease=timedelta(minutes=number(advanced, "lease_minutes")) or None,
        responds_within=number(advanced, "response_minutes", USUAL_RESPONSE / MINUTE) * MINUTE,
    )

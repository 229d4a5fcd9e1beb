"""Random problems that use every optional field, and can't always be met."""

from dataclasses import replace

import numpy as np

from custom_components.lowtide.engine import Battery, CycleLoad, EnergyLoad, Problem, Switching, ThermalLoad


def chance(random, probability=0.5):
    return bool(random.random() < probability)


def window(random, slots):
    return {
        "earliest": int(random.integers(0, slots // 2 + 1)),
        "deadline": int(random.integers(slots // 2, slots + 3)),
    }


def random_switching(random):
    if chance(random, 0.3):
        return Switching()
    return Switching(
        min_run_slots=int(random.integers(0, 4)),
        min_rest_slots=int(random.integers(0, 4)),
        start_cost=float(random.choice([0, 0.05])),
        running=chance(random),
        locked_slots=int(random.choice([0, 0, 2])),
        forced=tuple(random.choice([None, None, None, True, False], random.choice([0, 5]))),
    )


def random_cycle(random, slots, name="cycle", leaders=()):
    return CycleLoad(
        name=name,
        profile_kw=random.choice([0.0, 0.2, 1.0, 2.0], random.integers(1, 5)),
        **window(random, slots),
        after=str(random.choice(leaders)) if leaders and chance(random) else None,
        delay_cost_per_hour=float(random.choice([0, 0.05])),
        started=chance(random, 0.15),
        blocked=tuple(chance(random, 0.2) for _ in range(random.choice([0, slots]))),
    )


def random_energy(random, slots):
    switching = random_switching(random)
    if switching.forced:
        # No schedule could both finish a forced run and keep to the window.
        switching = replace(switching, min_run_slots=1)
    return EnergyLoad(
        name="energy",
        power_kw=3.0,
        energy_kwh=float(random.uniform(0, 0.3 * slots)),
        **window(random, slots),
        delay_cost_per_hour=float(random.choice([0, 0.05])),
        switching=switching,
    )


def random_thermal(random, slots, name="thermal"):
    sign = random.choice([1, -1])
    return ThermalLoad(
        name=name,
        power_kw=2.0,
        capacity_kwh_per_k=float(random.uniform(2, 5)),
        loss_kw_per_k=float(random.choice([0, 0.1, 0.2])),
        initial_c=float(random.uniform(19.7, 23.3)),
        heat_per_kw=sign * random.uniform(2.5, 3.5, slots),
        ambient_c=21 - sign * random.uniform(2, 15, slots),
        gain_kw=random.uniform(-0.5, 0.5, slots),
        min_c=np.full(slots, 20.0),
        max_c=np.full(slots, 23.0),
        final_c=21.5 if chance(random) else None,
        switching=random_switching(random),
    )


def random_battery(random):
    return Battery(
        min_kwh=1,
        max_kwh=6,
        initial_kwh=float(random.uniform(0.5, 6.5)),
        final_kwh=float(random.uniform(0, 4)),
        charge_kw=3,
        discharge_kw=3,
        charge_efficiency=0.95,
        discharge_efficiency=0.9,
        wear_per_kwh=0.02,
        grid_charging=chance(random),
        grid_export=chance(random),
        steerable=chance(random, 0.7),
    )


def random_home(random, slots, loads, battery=None, import_limit_kw=np.inf):
    import_price = random.uniform(-0.1, 0.4, slots)
    return Problem(
        slot_minutes=15,
        import_price=import_price,
        export_price=import_price - random.uniform(-0.03, 0.2, slots),
        base_kw=random.uniform(0.1, 1.5, slots),
        solar_kw=random.uniform(-4, 5, slots).clip(min=0),
        import_limit_kw=import_limit_kw,
        battery=battery,
        loads=tuple(loads),
    )


def random_full_home(random, slots):
    cycles = []
    for index in range(random.integers(0, 5)):
        cycles.append(random_cycle(random, slots, f"cycle {index}", [cycle.name for cycle in cycles]))
    loads = [*cycles, random_energy(random, slots), *(random_thermal(random, slots, name) for name in ("tank", "room"))]
    battery = random_battery(random) if chance(random, 0.7) else None
    shuffled = [loads[index] for index in random.permutation(len(loads))]
    return random_home(random, slots, shuffled, battery, float(random.choice([np.inf, 7, 4.5, 3])))

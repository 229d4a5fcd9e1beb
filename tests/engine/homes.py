"""Problems as JSON: tiny ones to write by hand or to brute-force, and generated homes of full size."""

import math
import random

from custom_components.lowtide.engine import Method, parse_problem, plan_to_json, solve

from . import rules

FAMILIES = ("tank", "solar", "paper", "full", "breaker", "flat", "product", "passive", "feed_in", "troubled")
FEATURES = ("export_limit", "peak_charge", "power_range", "exclusive")
MODES = ("self_consumption", "hold", "no_discharge", "charge", "discharge")
BILL_FEATURES = ("peak_weights", "peak_steps", "peak_blocks", "import_limits", "group_limit", "own_meter")


def planned(problem, method="joint"):
    """A planner's plan, with every rule checked."""
    plan = plan_to_json(solve(parse_problem(problem), Method(method)))
    assert (plan["method"], plan["fallback_cause"]) == (method, None), plan["fallback_cause"]
    rules.check(problem, plan)
    return plan


def home(prices, *loads, **fields):
    """Slots of an hour. A number given for a series fills it."""
    series = {"export_price", "base_kw", "solar_kw", "heat_per_kw", "ambient_c", "gain_kw", "min_c", "max_c"}

    def filled(item):
        return {key: [v] * len(prices) if key in series and not isinstance(v, list) else v for key, v in item.items()}

    problem = {"version": 1, "slot_minutes": 60, "import_price": prices, "export_price": 0, "base_kw": 0, "solar_kw": 0}
    return filled(problem | {"loads": [filled(load) for load in loads]} | fields)


def cycle(profile_kw, deadline, **fields):
    return {"kind": "cycle", "name": "washer", "profile_kw": profile_kw, "earliest": 0, "deadline": deadline} | fields


def energy(energy_kwh, deadline, **fields):
    load = {"kind": "energy", "name": "pump", "power_kw": 1, "earliest": 0}
    return load | {"energy_kwh": energy_kwh, "deadline": deadline} | fields


def thermal(**fields):
    """Gains about 1 K in an hour that it runs, and loses next to nothing."""
    load = {"kind": "thermal", "name": "room", "power_kw": 1, "capacity_kwh_per_k": 1, "loss_kw_per_k": 1e-4}
    return load | {"initial_c": 20, "heat_per_kw": 1, "ambient_c": 20, "gain_kw": 0, "min_c": 15, "max_c": 30} | fields


def building(rng, count, hours=0.25):
    """A house that is heated through its air or its floor, or cooled, with any of the optional rules."""
    sign, share = rng.choice([(1, 0), (1, 1), (1, 0.3), (-1, 0)])
    outdoor = [(3 if sign > 0 else 27) + 5 * _wave(slot * hours * 4, 15) for slot in range(count)]
    sun = [rng.uniform(0, 2) * max(_wave(slot * hours * 4, 13), 0) for slot in range(count)]
    usual_c = 20 if sign > 0 else 24
    load = {"kind": "building", "name": "room", "power_kw": 3, "mass_share": share, "ambient_c": outdoor}
    load |= {"air_kwh_per_k": rng.uniform(0.5, 2), "mass_kwh_per_k": rng.uniform(5, 15)}
    load |= {"coupling_kw_per_k": rng.uniform(0.8, 2), "loss_kw_per_k": rng.uniform(0.1, 0.2)}
    load |= {"initial_c": usual_c + sign, "initial_mass_c": usual_c + sign * (1 + 2 * share)}
    load |= {"heat_per_kw": [sign * (4.6 - 0.07 * abs(celsius - 20)) for celsius in outdoor], "gain_kw": sun}
    load |= {"min_c": [20] * count, "max_c": [24] * count}
    optional = {
        "mass_loss_kw_per_k": 0.03,
        "mass_gain_kw": sun,
        "stored_value_per_kwh": 0.05,
        "max_rise_k_per_hour": 0.5,
        "reference_c": [usual_c + sign * rng.choice([-1, 0.5])] * count,
        "straying_cost_per_k_hour": rng.choice([0.002, 0.02]),
        "discomfort_cost_per_k_hour": rng.choice([0.05, 1]),
        "forced_kw": [None, rng.choice([0, 0.3])],
    }
    return load | {key: value for key, value in optional.items() if rng.random() < 0.5}


def battery(**fields):
    levels = {"min_kwh": 0, "max_kwh": 2, "initial_kwh": 0, "final_kwh": 0, "charge_kw": 2, "discharge_kw": 2}
    return (
        levels | {"charge_efficiency": 1, "discharge_efficiency": 1, "wear_per_kwh": 0, "grid_charging": True} | fields
    )


def _switching(rng, longest, start_cost):
    return {
        "min_run_slots": rng.randint(1, longest),
        "min_rest_slots": rng.randint(1, longest),
        "start_cost": rng.choice([0, start_cost]),
        "running": rng.random() < 0.3,
        "locked_slots": rng.choice([0, 0, 1, 2]),
        "forced": [rng.choice([True, False, *[None] * 8]) for _ in range(rng.choice([0, 0, 2 * longest]))],
    }


def small_home(seed, loads, with_battery, feature=None):
    """A few slots of whole kilowatts, with any prices and every optional rule."""
    rng = random.Random(seed)
    count = 5 if feature else 9 if loads == 1 and not with_battery else 6

    def series(*choices):
        return [rng.choice(choices) for _ in range(count)]

    def make(name, earlier):
        kw, earliest, deadline = rng.randint(1, 2), rng.randint(0, 1), rng.randint(count - 2, count)
        timing = {"name": name, "earliest": earliest, "delay_cost_per_hour": rng.choice([0, 0, 0.03])}
        switching = rng.choice([{}, _switching(rng, 3, 0.1)])
        kind = rng.choice(["cycle", "energy", "thermal"])
        if feature == "power_range" and not earlier:
            powers = {"power_kw": 3, "min_power_kw": kw}
            return energy(rng.randint(1, 7), deadline, switching=switching, **powers, **timing)
        if kind == "energy":
            return energy(rng.uniform(0.5, 3) * kw, deadline, power_kw=kw, switching=switching, **timing)
        if kind == "cycle":
            after = rng.choice([None, *(load["name"] for load in earlier if load["kind"] == "cycle")])
            profile = [rng.randint(1, 3) for _ in range(rng.randint(1, 3))]
            state = {"started": rng.random() < 0.1, "blocked": series(True, *[False] * 9)}
            return cycle(profile, deadline, after=after, **state, **timing)
        sign = rng.choice([1, -1])
        physics = {"heat_per_kw": sign / kw, "gain_kw": [-sign * rng.uniform(0, 0.9) for _ in range(count)]}
        return thermal(
            name=name, power_kw=kw, loss_kw_per_k=0.05, min_c=18.7, max_c=21.3, switching=switching, **physics
        )

    made = []
    for index in range(loads):
        made.append(make(f"load {index}", made))
    flags = {flag: rng.random() < 0.7 for flag in ("grid_charging", "grid_export", "steerable")}
    store = battery(max_kwh=rng.randint(2, 4), initial_kwh=1, final_kwh=1, wear_per_kwh=rng.choice([0, 0.02]), **flags)
    prices = [round(rng.uniform(-0.05, 0.4), 3) for _ in range(count)]
    window_slots, elapsed_slots = rng.choice([(1, 0), (2, 0), (2, 1)])
    windows = {"window_slots": window_slots, "elapsed_slots": elapsed_slots, "elapsed_kwh": elapsed_slots}
    days = {"top_days": rng.randint(1, 3), "day_starts": [3], "today_kw": rng.randint(0, 2), "past_days_kw": [2, 1]}
    charge = {"price_per_kw": rng.choice([0.1, 3]), "earliest": 0, "deadline": rng.choice([4, count])} | windows | days
    features = {
        "export_limit": {"export_limit_kw": rng.choice([None, 0, 1]), "curtail_solar": rng.random() < 0.5},
        "peak_charge": {"peak_charges": [charge]},
        "exclusive": {"exclusive": [[load["name"] for load in made[:2]]]},
    }
    if feature == "inverter":
        store |= {"inverter_kw": rng.choice([1, 2])}
    if feature == "reserve":
        store |= {"reserve_kwh": series(0, 0, 2)}
    if feature == "modes":
        store |= {"modes": rng.sample(MODES, rng.randint(2, 5)), "mode": rng.choice(MODES)}
        store |= {"mode_change_cost": rng.choice([0, 0.05, 0.2]), "full_power_only": rng.random() < 0.5}
    if feature in BILL_FEATURES:
        names = [load["name"] for load in made]
        unlinked = [name for name in names[:1] if not any(load.get("after") for load in made)]
        amounts = [{"above_kw": kw, "amount": rng.choice([0.1, 0.3, 2])} for kw in (2, 3, 4.5)]
        blocks = [{"above_kw": 2, "price_per_kw": 0.15}, {"above_kw": 3, "price_per_kw": 1}]
        group = {"loads": names[:2], "limits_kw": series(None, None, 1, 2), "battery": rng.random() < 0.5}
        meter = {"loads": unlinked, "import_price": series(0.05, 0.1, 0.2), "supplied": series(False, *[True] * 4)}
        features = {
            "peak_weights": {"peak_charges": [charge | {"weights": series(0, 0, 0.5, 1, 2)}]},
            "peak_steps": {"peak_charges": [charge | {"price_per_kw": rng.choice([0, 0, 0.05]), "steps": amounts}]},
            "peak_blocks": {"peak_charges": [charge | {"price_per_kw": 0.05, "steps": blocks}]},
            "import_limits": {"import_limits_kw": series(None, None, 1, 2, 3)},
            "group_limit": {"group_limits": [group]},
            "own_meter": {"own_meters": [meter]},
        }
    return home(
        prices,
        *made,
        **features.get(feature, {}),
        export_price=rng.choice([0.08, [price - 0.1 for price in prices]]),
        base_kw=series(0, 1),
        solar_kw=series(0, 0, 2, 3),
        import_limit_kw=rng.choice([None, 3, 4]),
        battery=store if with_battery else None,
    )


def _wave(slot, peak_hour, period_hours=24):
    return math.cos((slot / 4 - peak_hour) / period_hours * 2 * math.pi)


def _tank(rng, count):
    draws = [-0.05 - rng.uniform(0, 0.9) * max(_wave(slot, 7.5, 12), 0) for slot in range(count)]
    build = {
        "power_kw": rng.choice([2, 3]),
        "capacity_kwh_per_k": rng.choice([0.18, 0.23, 0.35]),
        "loss_kw_per_k": 0.002,
    }
    start = rng.uniform(54, 60)
    band = {"initial_c": start, "min_c": [48] * (count - 1) + [start], "max_c": 70}
    return thermal(name="tank", ambient_c=18, gain_kw=draws, **build, **band)


def _room(rng, count):
    mean_c, sign = rng.choice([(rng.uniform(0, 10), 1), (rng.uniform(23, 28), -1)])
    outdoor = [mean_c + 5 * _wave(slot, 15) for slot in range(count)]
    band = {"initial_c": 21, "min_c": 20, "max_c": 24} if sign > 0 else {"initial_c": 23, "min_c": 18, "max_c": 24}
    build = {"power_kw": 2, "capacity_kwh_per_k": rng.uniform(4, 8), "loss_kw_per_k": rng.uniform(0.1, 0.2)}
    cop = [sign * (4.6 - 0.07 * abs(celsius - 20)) for celsius in outdoor]
    return thermal(ambient_c=outdoor, heat_per_kw=cop, gain_kw=0.5, **build, **band)


def _jobs(rng, count):
    def window():
        earliest = rng.randint(0, count // 4)
        return {"earliest": earliest, "deadline": earliest + rng.randint(count // 4, count // 2)}

    def profile():
        return [round(rng.uniform(0.05, 2.2), 3) for _ in range(rng.randint(3, 7))]

    washing = window()
    return [
        cycle(profile(), **washing),
        cycle(profile(), name="dishwasher", **window()),
        cycle(profile(), washing["deadline"] + 20, name="dryer", earliest=washing["earliest"], after="washer"),
        energy(rng.uniform(8, 20), name="car", power_kw=3.7, **window()),
    ]


def _add_product_rules(rng, problem):
    for load in problem["loads"]:
        if load["kind"] == "thermal":
            load |= {"final_c": load["initial_c"], "min_c": [load["min_c"][0]] * rules.slots(problem)}
            load["switching"] = _switching(rng, 3, 0.02)
        elif load["kind"] == "energy":
            load |= {"switching": _switching(rng, 6, 0.05), "delay_cost_per_hour": rng.choice([0, 0.01])}
        else:
            load["delay_cost_per_hour"] = rng.choice([0, 0.01])
            load["blocked"] = [_wave(slot, 2) > 0.7 for slot in range(rules.slots(problem))]
    problem["loads"][1]["started"] = rng.random() < 0.3
    problem["battery"]["grid_export"] = rng.random() < 0.5


def _add_trouble(rng, problem):
    tank, washer, *_, car, room = problem["loads"]
    tank["initial_c"] = rng.choice([20, 80])
    room["min_c"] = [high - rng.choice([0, 0.1, 3]) for high in room["max_c"]]
    washer["deadline"] = washer["earliest"] + 1
    car["energy_kwh"] = 150
    problem["battery"] |= {"initial_kwh": rng.choice([0, 12]), "final_kwh": rng.choice([4, 20])}
    problem["base_kw"][rng.randrange(rules.slots(problem))] = 15
    problem["import_limit_kw"] = rng.choice([2, 5])


def with_features(problem, features, seed):
    """A large home with some of the things that bills and houses have."""
    rng, count = random.Random(seed), rules.slots(problem)
    if "export_limit" in features:
        problem |= {"export_limit_kw": rng.choice([0, 2]), "curtail_solar": rng.random() < 0.7}
    if "peak_charge" in features:
        windows = rng.choice([{}, {"window_slots": 4, "elapsed_slots": 1, "elapsed_kwh": 0.4}])
        days = {"top_days": rng.choice([1, 3]), "day_starts": list(range(95, count, 96))}
        so_far = {"today_kw": 1.5, "past_days_kw": [rng.uniform(1, 4) for _ in range(rng.choice([0, 4]))]}
        charge = {"price_per_kw": rng.choice([1, 5]), "earliest": 0, "deadline": count}
        problem["peak_charges"] = [charge | windows | days | so_far]
    hour = [slot // 4 % 24 for slot in range(count)]
    if "peak_weights" in features:
        problem["peak_charges"][0]["weights"] = [0.5 if h < 6 else 0 if h < 12 else 1 for h in hour]
    if "peak_steps" in features:
        steps = [{"above_kw": kw, "amount": amount} for kw, amount in ((2, 8), (5, 13), (10, 13))]
        problem["peak_charges"][0] |= {"price_per_kw": 0, "steps": steps}
    if "import_limits" in features:
        problem["import_limits_kw"] = [None if h < 8 else 4.6 for h in hour]
    if "group_limit" in features:
        limits_kw = [4.2 if h < 4 or 11 <= h < 15 else None for h in hour]
        problem["group_limits"] = [{"loads": ["car", "room"], "limits_kw": limits_kw, "battery": True}]
    if "own_meter" in features:
        supplied = [not 8 <= h < 12 and not 16 <= h < 20 for h in hour]
        problem["own_meters"] = [{"loads": ["tank"], "import_price": [0.1] * count, "supplied": supplied}]
    if "power_range" in features:
        for load in problem["loads"]:
            if load["kind"] == "energy":
                load |= {"power_kw": rng.choice([3.7, 11]), "min_power_kw": 1.4}
    if "exclusive" in features:
        problem["exclusive"] = [
            [load["name"] for load in problem["loads"] if load["name"] in {"tank", "room", "dryer"}]
        ]
    return problem


def large_home(family, seed, count=192):
    """Quarter-hours from midnight, with simulated prices and weather."""
    rng = random.Random(f"{family} {seed}")
    sunny, swing, level = rng.uniform(0.1, 1), rng.uniform(0.02, 0.1), rng.uniform(0.04, 0.12)
    sun = [max(_wave(slot, 12.5) - 0.1, 0) * sunny for slot in range(count)]
    spot = [level + swing * _wave(slot, 7.5, 12) - 0.1 * sun[slot] + rng.gauss(0, 0.01) for slot in range(count)]
    prices, export = [price + 0.13 for price in spot], spot
    store = battery(min_kwh=2, max_kwh=10, initial_kwh=4, final_kwh=4, charge_kw=5, discharge_kw=5)
    lossy = store | {"charge_efficiency": 0.95, "discharge_efficiency": 0.95, "wear_per_kwh": 0.02}
    tank, jobs, room = _tank(rng, count), _jobs(rng, count), _room(rng, count)
    changes = {
        "tank": {"loads": [tank], "solar_kw": 0, "battery": None},
        "solar": {"loads": [tank, *jobs[:2]], "battery": None},
        "paper": {"loads": [tank, jobs[0], room], "export_price": 0, "battery": store | {"grid_charging": False}},
        "breaker": {"import_limit_kw": 4.6},
        "flat": {"prices": [0.3] * count, "export_price": 0.08},
        "passive": {"battery": lossy | {"steerable": False}, "import_limit_kw": 9},
        "feed_in": {"prices": [2 * price for price in spot], "export_price": 0.15},
    }.get(family, {})
    fields = {
        "slot_minutes": 15,
        "export_price": export,
        "base_kw": [0.2 + rng.expovariate(5) + 0.6 * max(_wave(slot, 19), 0) for slot in range(count)],
        "solar_kw": [6 * share * rng.uniform(0.7, 1) for share in sun],
        "import_limit_kw": 17.25,
        "battery": lossy,
    } | changes
    problem = home(fields.pop("prices", prices), *fields.pop("loads", [tank, *jobs, room]), **fields)
    if family in {"product", "passive", "troubled"}:
        _add_product_rules(rng, problem)
    if family == "troubled":
        _add_trouble(rng, problem)
    return problem

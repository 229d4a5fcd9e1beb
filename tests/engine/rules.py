"""The rules of docs/dev/problem-format.md in plain Python, on JSON, sharing no code with the engine."""

import itertools
import math

import numpy as np

SLACK = 1e-5


def hours(problem):
    return problem["slot_minutes"] / 60


def slots(problem):
    return len(problem["import_price"])


def temperatures(problem, load, power):
    if load["kind"] == "building":
        return [air for air, _ in building_course(problem, load, power)]
    keep = math.exp(-load["loss_kw_per_k"] * hours(problem) / load["capacity_kwh_per_k"])
    celsius, series = load["initial_c"], []
    for slot, kw in enumerate(power):
        heat = load["gain_kw"][slot] + kw * load["heat_per_kw"][slot]
        settles_at = load["ambient_c"][slot] + heat / load["loss_kw_per_k"]
        celsius = settles_at + (celsius - settles_at) * keep
        series.append(celsius)
    return series


def building_course(problem, load, power):
    """Air and mass at each slot's end, by a great many small steps."""
    air, mass, coupling = load["air_kwh_per_k"], load["mass_kwh_per_k"], load["coupling_kw_per_k"]
    loss, mass_loss, share = load["loss_kw_per_k"], load.get("mass_loss_kw_per_k", 0), load.get("mass_share", 0)
    rates = np.zeros((4, 4))
    rates[:2] = np.array([[-loss - coupling, coupling, 1, 0], [coupling, -mass_loss - coupling, 0, 1]]) / [
        [air],
        [mass],
    ]
    small = rates * hours(problem) / 2**12
    step = np.linalg.matrix_power(np.eye(4) + small + small @ small / 2 + small @ small @ small / 6, 2**12)[:2].tolist()
    state, course = [load["initial_c"], load["initial_mass_c"]], []
    for slot, kw in enumerate(power):
        heat, outdoor = kw * load["heat_per_kw"][slot], load["ambient_c"][slot]
        into_air = loss * outdoor + load["gain_kw"][slot] + (1 - share) * heat
        into_mass = mass_loss * outdoor + at(load.get("mass_gain_kw"), slot, 0) + share * heat
        state = [sum(a * b for a, b in zip(row, [*state, into_air, into_mass], strict=True)) for row in step]
        course.append(state)
    return course


def direction(load):
    return 1 if sum(load["heat_per_kw"]) >= 0 else -1


def rises(load, airs):
    return [direction(load) * (now - before) for before, now in itertools.pairwise([load["initial_c"], *airs])]


def most_rises(problem, load):
    idle = [at(load.get("forced_kw"), slot, 0) for slot in range(slots(problem))]
    most = load.get("max_rise_k_per_hour", math.inf) * hours(problem)
    return [max(rise, most) for rise in rises(load, temperatures(problem, load, idle))]


def reference(load):
    usual = load.get("reference_c", load["min_c" if direction(load) > 0 else "max_c"])
    return [min(max(*pair), high) for *pair, high in zip(usual, load["min_c"], load["max_c"], strict=True)]


def end_value(load, air, mass):
    kwh = (air - load["initial_c"]) * load["air_kwh_per_k"] + (mass - load["initial_mass_c"]) * load["mass_kwh_per_k"]
    return load.get("stored_value_per_kwh", 0) * direction(load) * kwh


def pinned_states(problem, load):
    switching, count = load.get("switching", {}), slots(problem)
    running, locked = switching.get("running", False), switching.get("locked_slots", 0)
    states = [*switching.get("forced", []), *[None] * count][:count]
    supplied = (own_meter(problem, load["name"]) or {}).get("supplied")
    states = [state if at(supplied, slot, True) else False for slot, state in enumerate(states)]
    for slot in range(min(locked, count)):
        if states[slot] not in (None, running):
            break
        states[slot] = running
    return states


def least_kw(load):
    return load["power_kw"] if load.get("min_power_kw") is None else load["min_power_kw"]


def switches_legally(problem, load, power):
    switching = load.get("switching", {})
    on = [kw > 0 for kw in power]
    pinned = pinned_states(problem, load)
    if any(kw and not least_kw(load) - 1e-9 <= kw <= load["power_kw"] + 1e-9 for kw in power):
        return False
    if any(pin not in (None, state) for pin, state in zip(pinned, on, strict=True)):
        return False
    end = 0
    for state, stretch in itertools.groupby(on):
        begin, end = end, end + len(list(stretch))
        carried_over = begin == 0 and state == switching.get("running", False)
        too_short = end - begin < switching.get("min_run_slots" if state else "min_rest_slots", 1)
        if carried_over or end == len(on):
            continue
        if too_short and (pinned[end] is None or (state and not pinned[begin])):
            return False
        if state and not pinned[begin] and False in pinned[begin : begin + switching.get("min_run_slots", 1)]:
            return False
    return True


def cycle_power(problem, load, start):
    return ([0.0] * start + load["profile_kw"] + [0.0] * slots(problem))[: slots(problem)]


def cycle_start(problem, load, power):
    """The horizon's length if it doesn't run, and None if its profile is broken."""
    return next((start for start in range(slots(problem) + 1) if cycle_power(problem, load, start) == power), None)


def needed_kwh(problem, load):
    fewest_slots = math.ceil(load["energy_kwh"] / (load["power_kw"] * hours(problem)) - 1e-6)
    return max(load["energy_kwh"], fewest_slots * least_kw(load) * hours(problem))


def is_legal(problem, load, power):
    """Whether a load keeps the rules that no plan may break."""
    if load["kind"] == "building":
        limits = zip(rises(load, temperatures(problem, load, power)), most_rises(problem, load), strict=True)
        return all(rise <= most + SLACK for rise, most in limits) and all(
            0 <= kw <= load["power_kw"] + 1e-9 and kw == at(load.get("forced_kw"), slot, kw)
            for slot, kw in enumerate(power)
        )
    if load["kind"] == "cycle":
        start = cycle_start(problem, load, power)
        return start is not None and (start == 0 if load.get("started") else start >= load["earliest"])
    if load["kind"] == "energy":
        pinned, reach = pinned_states(problem, load), load.get("switching", {}).get("min_run_slots", 1)
        for slot, kw in enumerate(power):
            in_window = load["earliest"] <= slot < load["deadline"]
            if kw and not in_window and True not in pinned[max(slot - reach + 1, 0) : slot + 1]:
                return False
    return switches_legally(problem, load, power)


def is_in_order(problem, powers):
    cycles = {load["name"]: load for load in problem["loads"] if load["kind"] == "cycle"}
    starts = {name: cycle_start(problem, load, powers[name]) for name, load in cycles.items()}
    return all(
        starts[name] >= min(starts[first] + len(cycles[first]["profile_kw"]), slots(problem))
        for name, load in cycles.items()
        if (first := load.get("after")) and not load.get("started")
    )


def overlapping(problem, powers):
    """The loads that run together with another of their exclusive group."""
    return {
        name
        for group in problem.get("exclusive", [])
        for name, rival in itertools.permutations(group, 2)
        if any(kw and rival_kw for kw, rival_kw in zip(powers[name], powers[rival], strict=True))
    }


def load_misses(problem, load, power):
    """The kinds of shortfall that a load has."""
    if load["kind"] in {"thermal", "building"}:
        band = list(zip(load["min_c"], temperatures(problem, load, power), load["max_c"], strict=True))
        missed = {
            "too_cold": any(celsius < low - 1e-6 for low, celsius, _ in band),
            "too_warm": any(celsius > high + 1e-6 for _, celsius, high in band),
        }
    elif load["kind"] == "energy":
        missed = {"energy_missing": sum(power[: load["deadline"]]) * hours(problem) < needed_kwh(problem, load) - SLACK}
    else:
        start = cycle_start(problem, load, power)
        end = start + len(load["profile_kw"])
        missed = {
            "energy_missing": start == slots(problem),
            "late": start < slots(problem) and end > min(load["deadline"], slots(problem)),
            "quiet_hours": not load.get("started") and any(load.get("blocked", [])[start:end]),
        }
    return {kind for kind, is_missed in missed.items() if is_missed}


def penalty(problem, load, power):
    if load["kind"] == "building":
        course = zip(temperatures(problem, load, power), reference(load), load["min_c"], load["max_c"], strict=True)
        return hours(problem) * sum(
            load.get("straying_cost_per_k_hour", 0) * abs(air - usual)
            + load.get("discomfort_cost_per_k_hour", 0) * max(low - air, air - high, 0)
            for air, usual, low, high in course
        )
    per_slot = load.get("delay_cost_per_hour", 0) * hours(problem)
    if load["kind"] == "cycle":
        return per_slot * max(cycle_start(problem, load, power) - load["earliest"], 0)
    switching = load.get("switching", {})
    on = [switching.get("running", False), *(kw > 0 for kw in power)]
    total = switching.get("start_cost", 0) * sum(now and not before for before, now in itertools.pairwise(on))
    if load["kind"] == "energy":
        waited = sum(max(slot - load["earliest"], 0) * kw * hours(problem) for slot, kw in enumerate(power))
        total += per_slot * waited / (needed_kwh(problem, load) or load["power_kw"] * hours(problem))
    return total


def at(values, slot, default):
    """An item of a list that may be absent or short, or have gaps."""
    return default if slot >= len(values or []) or values[slot] is None else values[slot]


def own_meter(problem, name):
    return next((meter for meter in problem.get("own_meters", []) if name in meter["loads"]), None)


def own_meters_cost(problem, powers):
    return hours(problem) * sum(
        kw * price
        for name, power in powers.items()
        if (meter := own_meter(problem, name))
        for kw, price in zip(power, meter["import_price"], strict=True)
    )


def runs_without_supply(problem, powers):
    return any(
        kw and not at(meter.get("supplied"), slot, True)
        for name, power in powers.items()
        if (meter := own_meter(problem, name))
        for slot, kw in enumerate(power)
    )


def is_over_limit(problem, powers, slot, demand_kw, battery_kw):
    battery_kw = house_kw(problem, slot, battery_kw)
    import_kw = demand_kw + battery_kw
    over_kw = [import_kw - (problem.get("import_limit_kw") or math.inf)]
    over_kw.append(import_kw - at(problem.get("import_limits_kw"), slot, math.inf))
    for group in problem.get("group_limits", []):
        group_kw = sum(powers[name][slot] for name in group["loads"]) + group.get("battery", 0) * max(battery_kw, 0)
        over_kw.append(min(group_kw, import_kw) - at(group["limits_kw"], slot, math.inf))
    return max(over_kw) > 1e-6


def demand(problem, powers):
    at_home = [power for name, power in powers.items() if not own_meter(problem, name)]
    columns = zip(problem["base_kw"], problem["solar_kw"], *at_home, strict=True)
    return [base - min(solar, inverter_kw(problem)) + sum(loads) for base, solar, *loads in columns]


def inverter_kw(problem):
    return (problem.get("battery") or {}).get("inverter_kw", math.inf)


def clipped_kw(problem, slot):
    return max(problem["solar_kw"][slot] - inverter_kw(problem), 0)


def house_kw(problem, slot, battery_kw):
    """What the house sees of the battery, which takes the sun above the inverter's limit first."""
    return battery_kw - min(max(battery_kw, 0), clipped_kw(problem, slot))


def unasked_kw(problem, slot, demand_kw):
    clipped = clipped_kw(problem, slot)
    return max(-demand_kw, 0) + clipped if clipped else -demand_kw


def mode_range(problem, slot, held, demand_kw, mode):
    """The least and the most power that a battery can have in a mode."""
    least, most = battery_range(problem, slot, held, demand_kw)
    unasked = min(max(unasked_kw(problem, slot, demand_kw), least), most)
    return {
        "self_consumption": (unasked, unasked),
        "no_discharge": (max(unasked, 0), max(unasked, 0)),
        "hold": (0, 0),
        "charge": (most if problem["battery"].get("full_power_only") else 0, most),
        "discharge": (least, 0),
    }[mode]


def changes_cost(battery, modes):
    pairs = itertools.pairwise([battery.get("mode", "self_consumption"), *modes])
    return battery.get("mode_change_cost", 0) * sum(before != after for before, after in pairs)


def most_export_kw(problem, slot):
    if problem.get("curtail_solar") and problem["export_price"][slot] < 0:
        return 0
    return math.inf if problem.get("export_limit_kw") is None else problem["export_limit_kw"]


def peak_cost(problem, grid):
    def charged(charge, days):
        top = charge.get("top_days", 1)
        billed_kw = sum(sorted([*days.values(), *charge.get("past_days_kw", [])])[-top:]) / top
        cost, price, from_kw = 0, charge["price_per_kw"], 0
        for step in charge.get("steps", []):
            if billed_kw > step["above_kw"] + 1e-6:
                cost += price * (step["above_kw"] - from_kw) + step.get("amount", 0)
                price, from_kw = step.get("price_per_kw", price), step["above_kw"]
        return cost + price * (billed_kw - from_kw)

    total = 0
    for charge in problem.get("peak_charges", []):
        days, length = {0: charge.get("today_kw", 0)}, charge.get("window_slots", 1)
        total -= charged(charge, days)
        kwh, end = charge.get("elapsed_kwh", 0), min(charge["deadline"], len(grid))
        for began in range(charge["earliest"] - charge.get("elapsed_slots", 0), end, length):
            first = max(began, charge["earliest"])
            kwh += sum(max(kw, 0) for kw in grid[first : min(began + length, end)]) * hours(problem)
            day = sum(start <= first for start in charge.get("day_starts", []))
            reading_kw = at(charge.get("weights"), first, 1) * kwh / (length * hours(problem))
            days[day], kwh = max(days.get(day, 0), reading_kw), 0
        total += charged(charge, days)
    return total


def battery_range(problem, slot, held, demand_kw):
    """The least and the most power that a battery can have in a slot."""
    battery = problem["battery"]
    room = max(battery["max_kwh"] - held, 0) / battery["charge_efficiency"] / hours(problem)
    reserve = max(held - battery["min_kwh"], 0) * battery["discharge_efficiency"] / hours(problem)
    most = min(battery["charge_kw"], room, math.inf if battery["grid_charging"] else problem["solar_kw"][slot])
    outlet = demand_kw + (most_export_kw(problem, slot) if battery.get("grid_export", True) else 0)
    least = -min(battery["discharge_kw"], reserve, max(outlet, 0))
    least = max(least, min(problem["solar_kw"][slot] - inverter_kw(problem), 0))
    most = min(most, inverter_kw(problem) + problem["solar_kw"][slot])
    if not battery.get("steerable", True):
        least = most = min(max(unasked_kw(problem, slot, demand_kw), least), most)
    return least, most


def held_after(problem, held, kw):
    battery = problem["battery"]
    return held + hours(problem) * (
        kw * battery["charge_efficiency"] if kw > 0 else kw / battery["discharge_efficiency"]
    )


def slot_cost(problem, slot, demand_kw, battery_kw):
    grid = max(demand_kw + house_kw(problem, slot, battery_kw), -most_export_kw(problem, slot))
    wear = -battery_kw * problem["battery"]["wear_per_kwh"] if battery_kw < 0 else 0
    return hours(problem) * (grid * problem["import_price" if grid > 0 else "export_price"][slot] + wear)


def check(problem, plan):
    """Assert that a plan keeps every rule, names just what it misses, and states its true cost."""
    powers, battery = plan["power_kw"], problem.get("battery")
    missed = {(name, "overlap") for name in overlapping(problem, powers)}
    for load in problem["loads"]:
        assert is_legal(problem, load, powers[load["name"]]), load["name"]
        missed |= {(load["name"], kind) for kind in load_misses(problem, load, powers[load["name"]])}
    assert is_in_order(problem, powers)
    if runs_without_supply(problem, powers):
        missed.add(("grid", "over_limit"))
    cost, held = own_meters_cost(problem, powers), battery and battery["initial_kwh"]
    for slot, demand_kw in enumerate(demand(problem, powers)):
        kw = plan["battery_kw"][slot] if battery else 0
        if battery:
            least, most = battery_range(problem, slot, held, demand_kw)
            if battery.get("modes"):
                assert plan["battery_modes"][slot] in {"self_consumption", *battery["modes"]}
                least, most = mode_range(problem, slot, held, demand_kw, plan["battery_modes"][slot])
            assert least - SLACK <= kw <= most + SLACK, f"battery power in slot {slot}"
            held = held_after(problem, held, kw)
            assert abs(held - plan["battery_kwh"][slot]) < SLACK
            wanted = max(battery["min_kwh"], battery["final_kwh"] * (slot == slots(problem) - 1))
            wanted = max(wanted, at(battery.get("reserve_kwh"), slot, 0))
            if battery.get("steerable", True) and held < wanted - 1e-6:
                missed.add(("battery", "battery_low"))
        if is_over_limit(problem, powers, slot, demand_kw, kw):
            missed.add(("grid", "over_limit"))
        cost += slot_cost(problem, slot, demand_kw, kw)
        grid_kw = max(demand_kw + house_kw(problem, slot, kw), -most_export_kw(problem, slot))
        assert abs(plan["grid_kw"][slot] - grid_kw) < SLACK
        assert abs(plan["curtailed_kw"][slot] - (grid_kw - demand_kw - kw + clipped_kw(problem, slot))) < SLACK
    assert abs(plan["peak_cost"] - peak_cost(problem, plan["grid_kw"])) < SLACK
    cost += plan["peak_cost"]
    assert {(shortfall["load"], shortfall["kind"]) for shortfall in plan["shortfalls"]} == missed
    assert abs(plan["cost"] - cost) < SLACK
    penalties = [penalty(problem, load, powers[load["name"]]) for load in problem["loads"]]
    assert abs(plan["penalty"] - sum(penalties) - changes_cost(battery or {}, plan["battery_modes"] or [])) < SLACK
    assert plan["lower_bound"] <= plan["cost"]

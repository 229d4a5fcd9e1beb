"""What a thermal load does when a plain thermostat runs it."""

from collections.abc import Iterable

from ....engine import ThermalLoad


def thermostat_run(load: ThermalLoad, setpoints_c: Iterable[float], hours: float, *, once: bool = False) -> list[bool]:
    """Whether it is on in each slot. With `once`, the list ends when the setpoint is first reached."""
    keep, drift_k, k_per_kw = load.physics(hours)
    run, celsius = [], load.initial_c
    for slot, setpoint_c in enumerate(setpoints_c):
        on = bool((setpoint_c - celsius) * k_per_kw[slot] > 0)
        if once and not on:
            break
        run.append(on)
        celsius = keep * celsius + drift_k[slot] + on * load.power_kw * k_per_kw[slot]
    return run

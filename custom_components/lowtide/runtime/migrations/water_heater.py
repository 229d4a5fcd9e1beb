"""Carries what the first release learned of a tank into the belief and the chances of draws."""

from statistics import median
from typing import Any

import numpy as np

# These describe the two formats, so they stay as they are when the model changes.
_DRAW_KWH = np.array([0.0, 0.07, 0.31, 0.68, 1.28, 2.05, 3.14, 4.55])
_USUAL_SHARES = np.array([0.0, 0.562, 0.216, 0.118, 0.062, 0.027, 0.012, 0.003])
_LAYERS = 16
_BELIEVED_BUILDS = ("stirred 0.5", "{} 0.15625", "{} 0.28", "{} 0.28", "{} 0.5", "{} 0.82")
# The build that was believed starts this far ahead, which a day or two of readings can overturn.
_HEAD_START = 2.0
_MOST_CHANCE = 0.95


def carry_tanks_over(home: dict[str, Any]) -> None:
    """Replace each tank's records of a sensor and a meter with one."""
    for load in home.get("loads", {}).values():
        if "sensed" in load and "metered" in load:
            sensed, metered = load.pop("sensed"), load.pop("metered")
            use = max(sensed["use"], metered["use"], key=lambda record: sum(record["days"]))
            model = _of_sensor(sensed) if "misses" in sensed else _of_meter(metered)
            load["model"] = model | {"use": {"counts": _counts(use), "error_kwh": use["error_kwh"]}}


def _counts(use: dict[str, Any]) -> list[list[float]]:
    """Give each hour its mean heat in draws of the usual sizes, or of larger ones where those can't hold it."""
    counts = []
    for days, kwh in zip(use["days"], use["kwh"], strict=True):
        slots, shares = 4 * days, _USUAL_SHARES
        while kwh > _MOST_CHANCE * slots * (shares @ _DRAW_KWH) and shares[-1] < _MOST_CHANCE:
            shares = shares * _DRAW_KWH / (shares @ _DRAW_KWH)
        drawn = shares * min(kwh / (shares @ _DRAW_KWH), slots)
        counts.append([round(max(slots - float(drawn.sum()), 0.0), 4), *drawn[1:].round(4).tolist()])
    return counts


def _water(layers_c: list[float]) -> list[float]:
    heights = [(np.arange(count) + 0.5) / count for count in (_LAYERS, len(layers_c))]
    return [float(celsius) for celsius in np.interp(heights[0], heights[1], layers_c).round(1).clip(0, 100)]


def _of_sensor(sensed: dict[str, Any]) -> dict[str, Any]:
    heating, loss = (median([*sensed[key], 1.0]) for key in ("heating_samples", "loss_samples"))
    name = _BELIEVED_BUILDS[sensed["believed"]]
    is_judged = any(sensed["misses"])
    belief = {
        "scores": {name.format(heater): _HEAD_START for heater in ("low_element", "coil") if is_judged},
        "traits": [heating, loss, 0.0, 6.0, 0.0],
        "waters": [_water(sensed["waters"][sensed["believed"]])] if sensed["waters"] else [],
    }
    return {"belief": belief, "followed_until": sensed["followed_until"]}


def _of_meter(metered: dict[str, Any]) -> dict[str, Any]:
    waters = [_water(metered[key]) for key in ("least_water", "water") if metered[key]]
    return {"belief": {"waters": waters}} | {key: metered[key] for key in ("followed_until", "full_at", "heated_at")}

"""The figures as JSON values, as a table, and as a page with plots."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from .homes import Setup
from .house import Outcome

type Figures = dict[str, dict[str, float | None]]

COLOURS = {
    "thermostat": "#8a8a8a",
    "cheapest_hours": "#d55e00",
    "paper": "#cc79a7",
    "lowtide": "#0072b2",
    "perfect_foresight": "#009e73",
}
COLUMNS = {
    "cost": ("Cost, {currency}", ".2f"),
    "saving": ("Saving, {currency}", ".2f"),
    "saving_percent": ("Saving, %", ".1f"),
    "reported_saving": ("Its own account, {currency}", ".2f"),
    "cold_litres": ("Cold litres", ".0f"),
    "degree_hours": ("Degree-hours", ".1f"),
    "missed_deadlines": ("Missed deadlines", ".0f"),
    "starts_per_day": ("Starts a day", ".1f"),
    "battery_changes_per_day": ("Battery modes a day", ".1f"),
    "peak_kw": ("Peak kW", ".1f"),
    "import_kwh": ("Import, kWh", ".0f"),
}
SHOWN_QUARTERS = 3 * 96


def figures(outcomes: Mapping[str, Outcome]) -> Figures:
    """Each policy's figures. A home that earns money on its thermostats has no saving in per cent."""
    base_cost, rows = outcomes["thermostat"].cost, {}
    for name, outcome in outcomes.items():
        saving = base_cost - outcome.cost
        derived = {"saving": saving, "saving_percent": 100 * saving / base_cost if base_cost > 0 else None}
        values = {key: derived[key] if key in derived else getattr(outcome, key) for key in COLUMNS}
        rows[name] = {key: None if value is None else round(value, 3) for key, value in values.items()}
    return rows


def title(setup: Setup) -> str:
    """What was simulated."""
    return f"{setup.name}, simulated: {setup.days} days from {setup.first_day}"


def table(setup: Setup, rows: Figures) -> str:
    """The figures in Markdown."""
    lines = [["Policy", *(label.format(currency=setup.currency) for label, _ in COLUMNS.values())]]
    for name, row in rows.items():
        lines.append(
            [name, *("" if row[key] is None else format(row[key], form) for key, (_, form) in COLUMNS.items())]
        )
    first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
    lines.insert(1, ["-" * first, *("-" * (width - 1) + ":" for width in widths)])
    padded = ([name.ljust(first), *map(str.rjust, cells, widths, strict=True)] for name, *cells in lines)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in padded)


def write_report(setup: Setup, outcomes: Mapping[str, Outcome], command: str, folder: Path) -> Path:
    """Write a page and its plots, and return the page's path."""
    plots = {"saving": ("The saving, day by day", _saving), "days": ("The last days", _last_days)}
    parts = [f"# {title(setup)}", f"    {command}", table(setup, figures(outcomes))]
    for key, (caption, draw) in plots.items():
        draw(setup, outcomes).savefig(folder / f"{setup.name}-{key}.png", dpi=110)
        parts.append(f"![{caption}]({setup.name}-{key}.png)")
    page = folder / f"{setup.name}.md"
    page.write_text("\n\n".join(parts) + "\n", encoding="utf-8")
    return page


def _saving(setup: Setup, outcomes: Mapping[str, Outcome]) -> Figure:
    figure = Figure(figsize=(10, 4.5), layout="constrained")
    over_time, against_comfort = figure.subplots(1, 2, width_ratios=(3, 2))
    base = outcomes["thermostat"]
    days = np.arange(1, len(base.trace.cost) + 1) / 96
    for name, outcome in outcomes.items():
        saved = np.cumsum(np.subtract(base.trace.cost, outcome.trace.cost))
        over_time.plot(days, saved, color=COLOURS[name], label=name)
        discomfort = outcome.cold_litres if setup.tank else outcome.degree_hours
        against_comfort.plot(discomfort, base.cost - outcome.cost, "o", color=COLOURS[name], clip_on=False)
    over_time.set(xlabel="Day", ylabel=f"Saved on the bill so far ({setup.currency})")
    comfort = "Cold litres" if setup.tank else "Degree-hours outside the band"
    against_comfort.set(xlabel=comfort, ylabel=f"Saving ({setup.currency})", xlim=(0, None))
    figure.suptitle(title(setup))
    figure.legend(loc="outside lower center", ncols=len(outcomes), frameon=False)
    return figure


def _last_days(setup: Setup, outcomes: Mapping[str, Outcome]) -> Figure:
    panels = {"price": f"Price ({setup.currency}/kWh)", "grid_kw": "From the grid (kW)"}
    panels |= {"tank_top_c": "Top of the tank (°C)"} if setup.tank else {}
    panels |= {"room_c": "Room (°C)"} if setup.band_c else {}
    figure = Figure(figsize=(10, 2 * len(panels) + 1), layout="constrained")
    axes = dict(zip(panels, figure.subplots(len(panels), sharex=True), strict=True))
    for name in (name for name in ("thermostat", "lowtide") if name in outcomes):
        trace = outcomes[name].trace
        for key, panel in axes.items():
            style = {"color": "black"} if key == "price" else {"color": COLOURS[name]}
            label = name if key == "grid_kw" else None
            values = getattr(trace, key)[-SHOWN_QUARTERS:]
            panel.step(trace.starts[-SHOWN_QUARTERS:], values, where="post", linewidth=1, label=label, **style)
            panel.set(ylabel=panels[key])
    if setup.band_c:
        axes["room_c"].axhspan(*setup.band_c, color="#f0f0f0", zorder=0)
    clock = axes["price"].xaxis
    clock.set_major_locator(locator := AutoDateLocator(tz=setup.zone))  # type: ignore[no-untyped-call]
    clock.set_major_formatter(ConciseDateFormatter(locator, tz=setup.zone))  # type: ignore[no-untyped-call]
    figure.suptitle(title(setup))
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure

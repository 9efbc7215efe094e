"""Matplotlib figures of results and sweeps."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from seawall._arguments import brief
from seawall._core import InputError

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure


def _subplots(columns: int, size: tuple[float, float], **layout: Any) -> tuple[Figure, Any]:
    try:
        import matplotlib.pyplot as plt
    except ModuleNotFoundError:
        raise InputError("a plot needs another package; run `pip install matplotlib`") from None
    return plt.subplots(1, columns, sharey=True, figsize=size, layout="constrained", **layout)


def plot_bounds(iterations: list[dict[str, float | None]]) -> Figure:
    figure, (by_iteration, by_time) = _subplots(2, (8, 3))
    for key, label, style in (("objective", "Guarantee", "C1o-"), ("bound", "Bound", "C0o--")):
        values = np.array([step[key] for step in iterations], dtype=float)
        by_iteration.plot(range(1, len(values) + 1), values, style, label=label)
        by_time.plot([step["seconds"] for step in iterations], values, style, drawstyle="steps-post")
    by_iteration.set(xlabel="Iteration", ylabel="Objective")
    by_iteration.locator_params(axis="x", integer=True)
    by_iteration.legend()
    by_time.set(xlabel="Seconds", xlim=(0, None))
    return figure


def plot_scenarios(rows: pandas.DataFrame, guarantee: float | None, quantity: str) -> Figure:
    figure, (by_row, counts) = _subplots(2, (8, 3.2), width_ratios=[3, 1])
    dated = rows.index.dtype.kind == "M"
    places = rows.index.to_numpy() if dated else np.arange(1, len(rows) + 1)
    costs, inside = rows["objective"].to_numpy(), rows["in_set"].to_numpy(dtype=bool, na_value=False)
    kinds = {"In the set": (np.isfinite(costs) & inside, "C0"), "Outside it": (np.isfinite(costs) & ~inside, "C4")}
    for label, (chosen, colour) in kinds.items():
        if chosen.any():
            by_row.plot(places[chosen], costs[chosen], ".", color=colour, label=f"{label} ({chosen.sum()})")
    if (failed := (rows["status"] == "infeasible").to_numpy()).any():
        # These have no cost, so they stand on the upper edge.
        edge = {"transform": by_row.get_xaxis_transform(), "clip_on": False}
        by_row.plot(places[failed], np.ones(failed.sum()), "C3x", label=f"No recourse ({failed.sum()})", **edge)
    if np.isfinite(costs).any():
        # Matplotlib 3.8 takes a tuple of two for a colour and its opacity.
        groups, colours = [costs[chosen] for chosen, _ in kinds.values()], [colour for _, colour in kinds.values()]
        counts.hist(groups, 25, stacked=True, orientation="horizontal", color=colours)
    if guarantee is not None:
        by_row.axhline(guarantee, color="C1", label=f"Guarantee {guarantee:.6g}")
        counts.axhline(guarantee, color="C1")
    if dated:
        from matplotlib.dates import ConciseDateFormatter

        by_row.xaxis.set_major_formatter(ConciseDateFormatter(by_row.xaxis.get_major_locator()))  # type: ignore[no-untyped-call]
    else:
        by_row.locator_params(axis="x", integer=True)
    by_row.set(xlabel="" if dated else "Scenario", ylabel=quantity)
    counts.set(xlabel="Scenarios")
    if by_row.lines:
        figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure


def plot_sweep(table: pandas.DataFrame, against: str | None = None) -> Figure:
    """A Matplotlib figure of the guarantee against one argument of a sweep, such as its budget.

    There is a line for each combination of the other arguments. A bar reaches from each guarantee to its bound, and a
    cross on the upper edge marks a case that has no guarantee.

    Args:
        table: What `sweep` returned.
        against: The argument on the horizontal axis. By default it is the first of the grid.
    """
    columns = list(getattr(table, "columns", ()))
    if "status" not in columns:
        raise InputError(f"the table is {brief(table)}, with no column status; give the table that sweep returns")
    grid = columns[: columns.index("status")]
    against = against or next(iter(grid), None)
    if against not in grid:
        raise InputError(f"the table's grid has the arguments {grid}; give the table of a sweep, and one of those")
    others = [name for name in grid if name != against]
    captions = np.array([", ".join(f"{name}={table[name].iloc[k]}" for name in others) for k in range(len(table))])
    figure, axes = _subplots(1, (6, 3.5))
    for caption in dict.fromkeys(captions):
        cases = table[captions == caption]
        numeric = cases[against].dtype.kind in "iuf"
        cases = cases.sort_values(against) if numeric else cases
        places = np.array([value if numeric else str(value) for value in cases[against]])
        guarantees, bounds = (cases[key].to_numpy(dtype=float, na_value=np.nan) for key in ("objective", "bound"))
        colour = axes.plot(places, guarantees, "o-", label=caption)[0].get_color()
        axes.vlines(places, bounds, guarantees, color=colour, alpha=0.4, linewidth=4)
        if len(lacking := places[np.isnan(guarantees)]):
            edge = {"transform": axes.get_xaxis_transform(), "clip_on": False}
            axes.plot(lacking, np.ones(len(lacking)), "x", color=colour, **edge)
    axes.set(xlabel=against, ylabel="Guarantee")
    if others:
        axes.legend()
    return figure

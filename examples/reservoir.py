"""A reservoir through a year of uncertain rain: python examples/reservoir.py [PICTURE]

Each month the rain is seen, and then water is released or held back. Gas makes up the rest, at a rising price.
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import seawall

MONTHS = np.arange(1, 13)
USUAL = np.array([30, 35, 55, 80, 70, 45, 20, 10, 15, 25, 35, 30])
LOAD = np.array([70, 65, 55, 45, 45, 55, 70, 75, 60, 55, 65, 75])
DRY, WET = 0.6 * USUAL, 1.8 * USUAL


def model(foresight: bool = False) -> seawall.Model:
    period = None if foresight else MONTHS
    m = seawall.Model()
    rain = m.uncertain("rain", 12, lower=DRY, upper=WET, period=period)
    release = m.recourse("release", 12, upper=90, period=period)
    flood = m.recourse("flood", 12, period=period)
    level = m.recourse("level", 12, upper=110, period=period)
    gas = m.recourse("gas", (3, 12), upper=np.array([[15], [15], [np.inf]]), period=period)
    m.require(level[0] == 60 + rain[0] - release[0] - flood[0])
    m.require(level[1:] == level[:-1] + rain[1:] - release[1:] - flood[1:])
    m.require(release + gas.sum(axis=0) >= LOAD, level[-1] >= 40)
    m.minimize((np.array([1, 2, 5]) @ gas).sum() + 40 * flood.sum())
    return m


def main() -> Figure:
    print(
        f"with foresight: {model(foresight=True).solve(quiet=True).objective:.0f} at worst, which no operator can reach"
    )
    best = model().solve(quiet=True)
    print(f"the best policy: {best.objective:.0f} at worst, {best.status}")

    figure = Figure(figsize=(9, 3), layout="constrained")
    axes = figure.subplots(1, 3, sharex=True)
    years = {"dry": DRY, "wet": WET, "wet, then dry": np.where(MONTHS <= 4, WET, DRY)}
    for (name, rain), style in zip(years.items(), ("C1-", "C0-", "C2--"), strict=True):
        year = best.policy(rain)
        for ax, values in zip(axes, (rain, year["release"], year["level"]), strict=True):
            ax.plot(MONTHS, values, style, label=f"{name}: costs {year.objective:.0f}")
    for ax, title in zip(axes, ("Rain", "Release", "Level"), strict=True):
        ax.set(title=title, xlabel="Month", xticks=MONTHS[1::2], ylim=0)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure


if __name__ == "__main__":
    main().savefig(sys.argv[1] if len(sys.argv) > 1 else "reservoir.png", dpi=90)

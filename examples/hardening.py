"""Which lines of a grid to harden before a storm: python examples/hardening.py [PICTURE]

The storm cuts any two lines that are not hardened, so the uncertainty set depends on the decision. Power is then
routed over the lines that are left, as a network flow, and what cannot be delivered is shed.
"""

import sys
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import seawall

PLACES = np.array([(0, 1), (1.4, 2), (1.5, 0), (2.8, 1.1), (4, 2.1), (4.2, 0), (5.4, 1.1), (6.8, 2), (6.9, 0.2)])
SUPPLY = np.array([150, 0, 0, 0, 0, 0, 0, 110, 0])
LOAD = np.array([0, 25, 35, 45, 20, 30, 40, 0, 15])
LINES = np.array(
    [(0, 1), (0, 2), (1, 3), (2, 3), (1, 4), (2, 5), (3, 6), (4, 6), (5, 6), (4, 7), (6, 7), (5, 8), (7, 8)]
)
RATING = 80


def model() -> seawall.Model:
    length = np.linalg.norm(PLACES[LINES[:, 0]] - PLACES[LINES[:, 1]], axis=1)
    buses = np.eye(len(PLACES))
    incidence = buses[:, LINES[:, 1]] - buses[:, LINES[:, 0]]
    m = seawall.Model()
    harden, cut = m.first_stage("harden", len(LINES), binary=True), m.uncertain("cut", len(LINES), binary=True)
    flow = m.recourse("flow", len(LINES), lower=None)
    output, shed = m.recourse("output", len(PLACES), upper=SUPPLY), m.recourse("shed", len(PLACES), upper=LOAD)
    m.uncertainty(cut.sum() <= 2, cut <= 1 - harden)
    m.require(flow <= RATING * (1 - cut), -flow <= RATING * (1 - cut), output + incidence @ flow + shed == LOAD)
    m.minimize(4 * length @ harden + shed.sum())
    return m


def picture(results: dict[str, seawall.Result]) -> Figure:
    figure, panels = plt.subplots(1, 2, figsize=(9, 3), layout="constrained")
    for axes, (title, result) in zip(panels, results.items(), strict=True):
        for line, hard, cut in zip(LINES, result["harden"], result["cut"], strict=True):
            axes.plot(*PLACES[line].T, "C0" if hard else "C3--" if cut else "C7", linewidth=4 if hard else 1.5)
        for place, supply, load in zip(PLACES, SUPPLY, LOAD, strict=True):
            box = {"boxstyle": "square" if supply else "circle", "facecolor": "gold" if supply else "white"}
            axes.annotate(supply or load, tuple(place), ha="center", va="center", bbox=box)
        axes.set_title(f"{title}: {result['shed'].sum():.0f} MW shed")
        axes.margins(0.08, 0.15)
        axes.set_axis_off()
    node: dict[str, Any] = {"linestyle": "none", "markersize": 11, "markeredgecolor": "black"}
    keys = [
        Line2D([], [], marker="s", color="gold", label="Plant, MW", **node),
        Line2D([], [], marker="o", color="white", label="Load, MW", **node),
        Line2D([], [], color="C7", label="Line"),
        Line2D([], [], color="C0", linewidth=4, label="Hardened"),
        Line2D([], [], color="C3", linestyle="--", label="Cut by the worst storm"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
    return figure


def main() -> Figure:
    m = model()
    results = {"As it is": m.evaluate({"harden": 0}, quiet=True, threads=1), "Hardened": m.solve(quiet=True, threads=1)}
    for name, result in results.items():
        print(f"{name}: {result['harden'].sum():.0f} lines hardened, a cost of {result.objective:.1f} at worst")
    return picture(results)


if __name__ == "__main__":
    main().savefig(sys.argv[1] if len(sys.argv) > 1 else "hardening.png", dpi=90)

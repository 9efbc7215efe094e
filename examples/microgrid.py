"""A day's commitment of a diesel generator on an island: python examples/microgrid.py [PICTURE]

The generator's hours are fixed the evening before. Clouds then take part of the sun, and the battery and the
generator's output adapt.
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

import seawall

HOURS = np.arange(24)
LOAD = 55 + 25 * np.exp(-(((HOURS - 8) / 2) ** 2)) + 55 * np.exp(-(((HOURS - 19) / 2.5) ** 2))
FORECAST = 150 * np.sin(np.pi * (HOURS - 6) / 12).clip(0).round(6)


def model() -> seawall.Model:
    m = seawall.Model()
    on, start = m.first_stage("on", 24, binary=True), m.first_stage("start", 24)
    sun = m.uncertain("sun", within=seawall.Budget(FORECAST, 0.7 * FORECAST, budget=3, direction="down"))
    diesel, solar, shed = m.recourse("diesel", 24), m.recourse("solar", 24), m.recourse("shed", 24)
    charge, discharge = m.recourse("charge", 24, upper=50), m.recourse("discharge", 24, upper=50)
    stored = m.recourse("stored", 24, upper=160)
    m.require(start >= on - on.shift(), 40 * on <= diesel, diesel <= 100 * on, solar <= sun)
    m.require(stored == stored.shift(fill_value=80) + 0.9 * charge - discharge, stored[-1] >= 80)
    m.require(diesel + solar + discharge - charge + shed == LOAD)
    m.minimize((8 * on + 15 * start + 0.3 * diesel + 0.02 * discharge + 3 * shed).sum())
    return m


def picture(result: seawall.Result) -> Figure:
    figure, axes = plt.subplots(figsize=(8, 3.2), layout="constrained")
    below = np.zeros(24)
    for name, colour in (("diesel", "C7"), ("solar", "gold"), ("discharge", "C2"), ("shed", "C3")):
        axes.bar(HOURS, result[name], bottom=below, color=colour, label=name.capitalize())
        below = below + result[name]
    axes.bar(HOURS, -result["charge"], color="C9", label="Charge")
    axes.axhline(0, color="black", linewidth=0.8)
    axes.step(HOURS, LOAD, "k", where="mid", label="Load")
    axes.plot(HOURS, FORECAST, "C1:", label="Sun forecast")
    axes.plot(HOURS, result["sun"], "C1.-", label="Worst sun")
    axes.set(xlabel="Hour", ylabel="kW")
    figure.legend(loc="outside right center", frameon=False)
    return figure


def main() -> Figure:
    result = model().compare(gap=1e-3, quiet=True, threads=1)
    for name, plan in (("nominal", result.nominal_plan), ("robust", result.robust_plan)):
        assert plan is not None
        costs = f"{plan.nominal_cost:.0f} as forecast, {plan.worst_cost:.0f} at worst"
        print(f"{name}: {plan['on'].sum():.0f} hours on, {costs}")
    return picture(result)


if __name__ == "__main__":
    main().savefig(sys.argv[1] if len(sys.argv) > 1 else "microgrid.png", dpi=90)

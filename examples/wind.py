"""How much wind power to sell a day ahead, with few days to learn from: python examples/wind.py [PICTURE]

A shortfall is covered by whole gas units or bought at a penalty, and a surplus fetches little. The probabilities of
the observed days are not trusted, so the plan has the best expected profit under the worst of them.
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

import seawall

OBSERVED = np.sort(100 * np.random.default_rng(3).beta(2.5, 2, 20)).round()


def model() -> seawall.Model:
    m = seawall.Model()
    sell, wind = m.first_stage("sell", upper=100), m.uncertain("wind")
    units, buy, spill = m.recourse("units", upper=2, integer=True), m.recourse("buy"), m.recourse("spill")
    m.require(wind + 15 * units + buy - spill == sell)
    m.maximize(50 * sell - 1050 * units - 110 * buy + 10 * spill)
    return m


def picture(result: seawall.Result) -> Figure:
    figure, axes = plt.subplots(figsize=(8, 2.8), layout="constrained")
    days = np.arange(len(OBSERVED))
    axes.bar(days, result["probability"], label="Worst probability")
    axes.axhline(1 / len(OBSERVED), color="C1", label="Observed frequency")
    axes.set_xticks(days, [f"{wind:.0f}" for wind in OBSERVED])
    axes.set(xlabel="Wind on each observed day, MW", ylabel="Probability")
    axes.legend(frameon=False, ncols=2)
    axes.margins(y=0.25)
    return figure


def main() -> Figure:
    for radius in (0, 0.03):
        result = model().expectation(OBSERVED, radius=radius, norm=np.inf).solve(quiet=True, threads=1)
        print(f"radius {radius}: sell {result['sell']:.0f} MW, and expect at least {result.objective:.0f}")
    return picture(result)


if __name__ == "__main__":
    main().savefig(sys.argv[1] if len(sys.argv) > 1 else "wind.png", dpi=90)

"""What each step of caution costs in a network of warehouses: python examples/warehouses.py [PICTURE]

Warehouses are opened and sized. Demand then surges in as many markets as the budget allows.
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import seawall


def model(budget: float, surge: float) -> seawall.Model:
    random = np.random.default_rng(1)
    sites, markets = random.uniform(0, 20, (4, 2)), random.uniform(0, 20, (8, 2))
    distance, usual = np.linalg.norm(sites[:, None] - markets, axis=2), random.uniform(10, 90, len(markets))
    m = seawall.Model()
    build, size = m.first_stage("build", len(sites), binary=True), m.first_stage("size", len(sites))
    demand = m.uncertain("demand", within=seawall.Budget(usual, surge * usual, budget, direction="up"))
    ship = m.recourse("ship", distance.shape)
    m.require(size <= 300 * build, ship.sum(axis=1) <= size, ship.sum(axis=0) >= demand)
    m.minimize((600 * build + 5 * size).sum() + (distance * ship).sum())
    return m


def main() -> Figure:
    table = seawall.sweep(model, {"budget": range(9), "surge": [0.25, 0.5]}, workers=1, quiet=True)
    for surge, cases in table.groupby("surge"):
        print(f"surge {surge}:", *(f"{cost:.0f}" for cost in cases["objective"].iloc[::4]), "at budgets 0, 4 and 8")
    return seawall.plot_sweep(table)


if __name__ == "__main__":
    main().savefig(sys.argv[1] if len(sys.argv) > 1 else "warehouses.png", dpi=90)

"""Water for four towns, planned on one year and tried on the next: python examples/water.py [PICTURE]

Each town contracts a daily capacity. On the day, water is drawn within that, pumped between the towns or trucked in.
"""

import sys

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import seawall

TOWNS = pd.Index(["Ash", "Birch", "Cedar", "Elm"])


def demands(year: int, summer: float) -> pd.DataFrame:
    days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
    season = 1 + summer * np.exp(-(((np.arange(len(days)) - 205) / 35) ** 2))
    usual = np.random.default_rng(year).normal([40, 55, 30, 70], [5, 6, 4, 7], (len(days), len(TOWNS)))
    return pd.DataFrame(season[:, None] * usual, days, TOWNS)


def model(history: pd.DataFrame) -> seawall.Model:
    places = np.arange(len(TOWNS))
    m = seawall.Model()
    contract = m.first_stage("contract", TOWNS)
    demand = m.uncertain("demand", within=seawall.Budget.fit(history, coverage=0.9))
    pump, truck = m.recourse("pump", (TOWNS, TOWNS)), m.recourse("truck", TOWNS, upper=15)
    draw = m.recourse("draw", TOWNS)
    m.require(draw <= contract, draw + pump.sum(axis=0) - pump.sum(axis=1) + truck >= demand)
    m.minimize((4 * contract + 6 * draw).sum() + (3 * abs(places[:, None] - places) * pump).sum() + 45 * truck.sum())
    return m


def main() -> Figure:
    m = model(demands(2030, summer=0.1))
    plans = m.compare(quiet=True, threads=1)
    for name, plan in (("nominal", plans.nominal_plan), ("robust", plans.robust_plan)):
        assert plan is not None
        tried = m.evaluate(plan, scenarios=demands(2031, summer=0.25), quiet=True, threads=1)
        assert tried.summary is not None
        print("{}: {mean:.0f} on average, {worst:.0f} at worst, {infeasible} days short".format(name, **tried.summary))
    return tried.plot()


if __name__ == "__main__":
    main().savefig(sys.argv[1] if len(sys.argv) > 1 else "water.png", dpi=90)

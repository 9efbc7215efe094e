"""The capacities of a PyPSA network that must get through dull days: python examples/network.py [PICTURE]

`network` is plain PyPSA, and `model` is all that makes it robust. On each day, the wind and the sun may fall to half
of their forecast in four of their time steps. The capacities are decided first, and the dispatch adapts.
"""

import sys
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pypsa
from matplotlib.figure import Figure

import seawall


def network() -> pypsa.Network:
    """Two days in steps of three hours. Capital costs are for those two days, in euros per MW."""
    n, hours = pypsa.Network(), np.arange(0, 48, 3)
    n.set_snapshots(pd.date_range("2031-03-20", periods=len(hours), freq="3h").tolist())
    n.snapshot_weightings.loc[:, :] = 3
    wind = 0.45 + 0.3 * np.sin(hours / 7)
    sun = 0.8 * np.sin(np.pi * (hours - 6) / 12).clip(0).round(6)
    n.add("Carrier", "AC")
    n.add("Bus", ["coast", "city"], carrier="AC")
    n.add("Line", "link", bus0="coast", bus1="city", x=0.1, r=0.01, s_nom_extendable=True, capital_cost=40)
    n.add("Load", "city", bus="city", p_set=400 - 100 * np.cos(np.pi * (hours - 3) / 12))
    n.add("Generator", "wind", bus="coast", p_nom_extendable=True, p_max_pu=wind, capital_cost=620)
    n.add("Generator", "solar", bus="city", p_nom_extendable=True, p_max_pu=sun, capital_cost=260)
    n.add("Generator", "gas", bus="city", p_nom_extendable=True, capital_cost=300, marginal_cost=70)
    storage: dict[str, Any] = {"max_hours": 4, "efficiency_store": 0.9, "cyclic_state_of_charge": True}
    n.add("StorageUnit", "battery", bus="city", p_nom_extendable=True, capital_cost=400, **storage)
    return n


def model(n: pypsa.Network, budget: float = 4) -> seawall.Model:
    theirs = n.optimize.create_model(include_objective_constant=False)
    m = seawall.from_linopy(theirs, first_stage="*_nom")
    limits = theirs.constraints["Generator-ext-p-upper"].sel(name=["wind", "solar"])

    def lulls(minus: pd.Series) -> seawall.Budget:  # A row says p - p_max_pu * p_nom <= 0, so a lull moves it up.
        return seawall.Budget(minus, 0.5 * abs(minus), budget, "up", groups=[time.date() for time, _ in minus.index])

    m.vary("weather", coefficients=(limits, "Generator-p_nom"), within=lulls)
    return m


def picture(n: pypsa.Network, result: seawall.Result) -> Figure:
    figure, (sizes, weather) = plt.subplots(1, 2, figsize=(9, 3), width_ratios=[2, 3], layout="constrained")
    plans = {"Nominal plan": result.nominal_plan, "Robust plan": result.robust_plan}
    built = {
        name: pd.concat([plan["Generator-p_nom"], plan["StorageUnit-p_nom"]]) for name, plan in plans.items() if plan
    }
    pd.DataFrame(built).plot.bar(ax=sizes, rot=0, xlabel="", ylabel="Capacity, MW", color=["C7", "C0"])
    worst = -result["weather"].unstack().reindex(n.snapshots).fillna(0)
    hours = 3 * np.arange(len(worst))
    for name, colour in (("wind", "C0"), ("solar", "C1")):
        weather.plot(hours, n.generators_t.p_max_pu[name], f"{colour}:", label=f"Forecast {name}")
        weather.plot(hours, worst[name], f"{colour}.-", label=f"Worst {name}")
    weather.set(xlabel="Hour", ylabel="Share of the capacity", ylim=(0, 1.05))
    weather.legend(frameon=False, ncols=2)
    return figure


def main() -> Figure:
    n = network()
    result = model(n).compare(gap=1e-3, quiet=True, threads=1)
    for name, plan in (("nominal", result.nominal_plan), ("robust", result.robust_plan)):
        assert plan is not None and plan.nominal_cost is not None
        worst = "a blackout" if plan.worst_cost is None else f"{plan.worst_cost / 1000:.0f} thousand"
        print(f"{name}: {plan.nominal_cost / 1000:.0f} thousand as forecast, {worst} at worst")
    return picture(n, result)


if __name__ == "__main__":
    main().savefig(sys.argv[1] if len(sys.argv) > 1 else "network.png", dpi=90)

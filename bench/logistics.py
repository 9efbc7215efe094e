"""Inventory and location-transportation under a continuous budget on demand."""

import math
from random import Random

from lp import Lp, swing, total


def inventory(periods: int, budget: float, seed: int) -> str:
    """All orders are placed ahead, each with a set-up cost. Demand errs both ways, into stock or backlog."""
    draw = Random(seed)
    lp = Lp({"uncertain": "up_* down_*", "recourse": "stock_* backlog_*"})
    lp.two_sided([f"demand_{t}" for t in range(periods)], budget, binary=False)
    for t in range(periods):
        demand = draw.randint(60, 140)
        error = swing(f"demand_{t}", -round(demand * draw.uniform(0.2, 0.45)))
        carried = f" + stock_{t - 1} - backlog_{t - 1}" if t else ""
        lp.binaries.append(f"setup_{t}")
        lp.cost += [f"{draw.uniform(1, 3):.1f} order_{t}", f"{draw.randint(120, 320)} setup_{t}"]
        lp.cost += [f"{draw.uniform(1, 4):.1f} stock_{t}", f"{draw.uniform(4, 10):.1f} backlog_{t}"]
        lp.rows.append(f"order_{t} - 420 setup_{t} <= 0")
        lp.rows.append(f"order_{t}{carried} - stock_{t} + backlog_{t} + {error} = {demand}")
    return lp.text()


def transport(sites: int, budget: float, seed: int) -> str:
    """Plants are opened and sized ahead. There is no shortage variable, so too little capacity is infeasible."""
    draw = Random(seed)
    lp = Lp({"uncertain": "surge_*", "recourse": "ship_*"})
    nodes = range(sites)
    demands = [draw.randint(20, 480) for _ in nodes]
    surges = [round(demand * draw.uniform(0.1, 0.5)) for demand in demands]
    sizes = [draw.uniform(1, 3) for _ in nodes]
    scale = 1.4 * (sum(demands) + sum(surges)) / sum(sizes)
    lp.budgeted([f"surge_{j}" for j in nodes], budget, binary=False)
    for i in nodes:
        lp.binaries.append(f"open_{i}")
        lp.cost += [f"{draw.randint(150, 1100)} open_{i}", f"{draw.randint(15, 95)} capacity_{i}"]
        lp.cost += [f"{draw.randint(5, 950)} ship_{i}_{j}" for j in nodes]
        lp.rows += [
            f"capacity_{i} - {math.ceil(scale * sizes[i])} open_{i} <= 0",
            f"{total(f'ship_{i}_{j}' for j in nodes)} - capacity_{i} <= 0",
            f"{total(f'ship_{j}_{i}' for j in nodes)} - {surges[i]} surge_{i} >= {demands[i]}",
        ]
    return lp.text()

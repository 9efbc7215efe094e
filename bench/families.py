"""Lot-sizing, unit commitment on one bus and shipping in whole units, as LP text."""

import math
import random

from lp import Lp, total


def lot_sizing(stores: int, seed: int, budget: float | None = None, disposal: bool = True) -> str:
    """Stock is placed now and moved along a complete network once a continuous budget of demand has fallen.

    The budget counts stores at full demand, and is the square root of their number unless given. Without disposal the
    model is infeasible, since the total stock would have to equal every total demand.
    """
    draw = random.Random(seed)
    places = [(draw.uniform(0, 10), draw.uniform(0, 10)) for _ in range(stores)]
    nodes = range(stores)
    cost = [f"20 stock_{i}" for i in nodes]
    cost += [f"{math.dist(places[i], places[j]):.4f} move_{i}_{j}" for i in nodes for j in nodes if i != j]
    most = 20 * (math.sqrt(stores) if budget is None else budget)
    rows = [f"budget: {total(f'demand_{i}' for i in nodes)} <= {most:.4f}"]
    for i in nodes:
        inflow = total(f"move_{j}_{i} - move_{i}_{j}" for j in nodes if j != i)
        rows.append(f"balance_{i}: stock_{i} - demand_{i} + {inflow} {'>=' if disposal else '='} 0")
    bounds = [f"{name}_{i} <= 20" for i in nodes for name in ("stock", "demand")]
    return Lp({"uncertain": "demand_*", "recourse": "move_*"}, cost, rows, bounds).text()


def unit_commitment(units: int, hours: int, seed: int, quick_starts: int = 0) -> str:
    """Units are committed a day ahead and dispatched under ramp limits; wind fails in a quarter of the hours."""
    draw = random.Random(seed)
    times = range(hours)
    cost: list[str] = []
    rows = [f"budget: {total(f'lull_{t}' for t in times)} <= {hours / 4}"]
    binaries: list[str] = []
    capacity = 0
    for g in range(units + quick_starts):
        slow = g < units
        most = draw.randint(60, 200) if slow else draw.randint(20, 40)
        price = draw.uniform(15, 35) if slow else draw.uniform(45, 60)
        idle, start = draw.uniform(2, 5) * most, draw.uniform(4, 10) * most
        capacity += most if slow else 0
        for t in times:
            on, power = f"{'on' if slow else 'quick'}_{g}_{t}", f"power_{g}_{t}"
            binaries.append(on)
            cost += [f"{idle:.1f} {on}", f"{price:.2f} {power}"]
            rows += [f"{power} - {most} {on} <= 0", f"{power} - {0.3 * most:.1f} {on} >= 0"]
            if slow and t > 0:
                cost.append(f"{start:.1f} start_{g}_{t}")
                rows.append(f"start_{g}_{t} - {on} + on_{g}_{t - 1} >= 0")
                rows.append(f"{-0.4 * most:.1f} <= {power} - power_{g}_{t - 1} <= {0.4 * most:.1f}")
    for t in times:
        load = capacity * (0.65 - 0.2 * math.cos(2 * math.pi * t / hours))
        wind = capacity * draw.uniform(0.1, 0.3)
        cost.append(f"1000 shed_{t}")
        rows.append(
            f"{total(f'power_{g}_{t}' for g in range(units + quick_starts))} + wind_{t} + shed_{t} = {load:.1f}"
        )
        rows.append(f"wind_{t} + {0.7 * wind:.1f} lull_{t} <= {wind:.1f}")
    stages = {"uncertain": "lull_*", "recourse": "power_* wind_* shed_*" + (" quick_*" if quick_starts else "")}
    return Lp(stages, cost, rows, [f"lull_{t} <= 1" for t in times], binaries).text()


def whole_units(sites: int, seed: int, whole_recourse: bool, hidden: bool) -> str:
    """Shipping with a totally unimodular recourse or set. Half a unit on a side changes nothing, but hides that."""
    draw = random.Random(seed)
    places = [(draw.uniform(0, 10), draw.uniform(0, 10)) for _ in range(sites)]
    nodes = range(sites)
    half = 0.5 if hidden else 0
    cost = [f"15 open_{i} + 3 stock_{i} + 20 lost_{i} + {draw.randint(8, 24)} guard_{i}" for i in nodes]
    cost += [f"{round(math.dist(places[i], places[j]))} ship_{i}_{j}" for i in nodes for j in nodes]
    guards = "" if whole_recourse else " + guard_0 + guard_1 + guard_2"
    rows = [f"budget: {total(f'surge_{i}' for i in nodes)}{guards} <= {sites // 2 + half}"]
    for i in nodes:
        rows += [f"stock_{i} - 30 open_{i} <= 0", f"{total(f'ship_{i}_{j}' for j in nodes)} - stock_{i} <= 0"]
        need = draw.randint(3, 8) - (half if whole_recourse else 0)
        rows.append(f"{total(f'ship_{j}_{i}' for j in nodes)} + lost_{i} - {draw.randint(3, 8)} surge_{i} >= {need}")
    binaries = [f"{name}_{i}" for i in nodes for name in ("open", "guard", "surge")]
    if whole_recourse:
        binaries += [
            "Generals",
            *(f"stock_{i} lost_{i}" for i in nodes),
            *(f"ship_{i}_{j}" for i in nodes for j in nodes),
        ]
    return Lp({"uncertain": "surge_*", "recourse": "ship_* lost_*", "set": "budget"}, cost, rows, [], binaries).text()

"""Families whose sets are no polytopes: ellipsoids, and sets in which a continuous x multiplies a continuous u."""

import math
from random import Random

from lp import Lp, product, total


def add_ball(lp: Lp, names: list[str], radius: float) -> None:
    lp.rows.append(f"[ {total(f'{name} ^ 2' for name in names)} ] <= {radius**2:g}")
    lp.bounds += [f"{name} free" for name in names]


def stores_in_ball(stores: int, seed: int) -> str:
    """Stores are stocked, and pass goods to each other once their demands are known. Those lie in a ball."""
    draw = Random(seed)
    lp = Lp({"uncertain": "shock_*", "recourse": "pass_* rush_*"})
    places = [(draw.random(), draw.random()) for _ in range(stores)]
    add_ball(lp, [f"shock_{i}" for i in range(stores)], 1.5)
    for i, place in enumerate(places):
        others = [j for j in range(stores) if j != i]
        lp.cost += [f"{draw.uniform(9, 11):.2f} stock_{i}", f"40 rush_{i}"]
        lp.cost += [f"{15 * math.dist(place, places[j]):.2f} pass_{i}_{j}" for j in others]
        passed = total(f"pass_{j}_{i} - pass_{i}_{j}" for j in others)
        lp.rows.append(f"stock_{i} + {passed} + rush_{i} - {draw.uniform(4, 10):.1f} shock_{i} >= 15")
    return lp.text()


def plants_under_factors(factors: int, seed: int) -> str:
    """Five plants are opened for twelve markets, whose demands follow a few factors in a ball."""
    draw = Random(seed)
    lp = Lp({"uncertain": "factor_*", "recourse": "ship_* lost_*"})
    plants, markets = range(5), range(12)
    add_ball(lp, [f"factor_{k}" for k in range(factors)], 2)
    for i in plants:
        lp.binaries.append(f"open_{i}")
        lp.cost += [f"{draw.randint(300, 600)} open_{i}", f"{draw.uniform(3, 5):.1f} size_{i}"]
        lp.rows += [f"size_{i} - 300 open_{i} <= 0", f"{total(f'ship_{i}_{j}' for j in markets)} - size_{i} <= 0"]
    for j in markets:
        lp.cost += [*(f"{draw.uniform(2, 20):.1f} ship_{i}_{j}" for i in plants), f"40 lost_{j}"]
        loads = total(f"{draw.gauss(0, 8 / math.sqrt(factors)):.2f} factor_{k}" for k in range(factors))
        lp.rows.append(f"{total(f'ship_{i}_{j}' for i in plants)} + lost_{j} + {loads} >= {draw.randint(30, 60)}")
    return lp.text()


def hardened_sites(decisions: int, seed: int) -> str:
    """Each decision makes damage to two sites take more of the adversary's budget."""
    draw = Random(seed)
    lp = Lp({"uncertain": "damage_*", "recourse": "repair_* ship_*", "set": "budget"})
    sites = range(2 * decisions)
    lp.cost += [*(f"{draw.uniform(1, 3):.2f} harden_{i}" for i in range(decisions)), "1.5 stock"]
    lp.bounds += [*(f"harden_{i} <= 4" for i in range(decisions)), "stock <= 3"]
    weights = (
        f"damage_{j} + {product(round(draw.uniform(0.3, 2), 2), f'harden_{j // 2}', f'damage_{j}')}" for j in sites
    )
    lp.rows.append(f"budget: {total(weights)} <= {1.2 * len(sites):g}")
    for j in sites:
        lp.bounds.append(f"damage_{j} <= 3")
        lp.cost += [f"{draw.uniform(3, 6):.2f} repair_{j}", f"0.5 ship_{j}"]
        lp.rows.append(f"repair_{j} + ship_{j} - {draw.uniform(1, 3):.2f} damage_{j} >= 0")
    lp.rows.append(f"{total(f'ship_{j}' for j in sites)} - stock <= 0")
    return lp.text()


def paid_forecasts(markets: int, seed: int) -> str:
    """Research into a market divides the largest error of its forecast. Two plants then serve all markets."""
    draw = Random(seed)
    lp = Lp({"uncertain": "error_*", "recourse": "ship_* lost_*", "set": "researched_*"})
    lp.budgeted([f"error_{j}" for j in range(markets)], 0.3 * markets, binary=False)
    for i in range(2):
        lp.cost.append(f"{draw.uniform(4, 6):.1f} size_{i}")
        lp.rows.append(f"{total(f'ship_{i}_{j}' for j in range(markets))} - size_{i} <= 0")
    for j in range(markets):
        usual = draw.randint(20, 60)
        lp.bounds.append(f"research_{j} <= 5")
        lp.cost += [f"{draw.uniform(15, 40):.0f} research_{j}", f"30 lost_{j}"]
        lp.cost += [f"{draw.uniform(1, 8):.1f} ship_{i}_{j}" for i in range(2)]
        lp.rows.append(f"researched_{j}: error_{j} + {product(1, f'research_{j}', f'error_{j}')} <= 1")
        lp.rows.append(
            f"ship_0_{j} + ship_1_{j} + lost_{j} - {usual * draw.uniform(0.6, 1.2):.0f} error_{j} >= {usual}"
        )
    return lp.text()

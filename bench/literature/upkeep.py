"""Spare parts and renewals. Items or years are apart, but for one budget over all of them."""

import math
from random import Random

from lp import Lp, total


def spare_parts(items: int, depots: int, seed: int) -> str:
    """Depots with limited room stock spare parts, and lend them to each other once the failures are known."""
    draw = Random(seed)
    lp = Lp({"uncertain": "surge_*", "recourse": "lend_* rush_*"})
    sites = range(depots)
    places = [(draw.random(), draw.random()) for _ in sites]
    lp.budgeted([f"surge_{k}_{i}" for k in range(items) for i in sites], round(0.17 * items * depots, 2), binary=False)
    for k in range(items):
        price = draw.randint(20, 90)
        for i in sites:
            at, usual = f"{k}_{i}", draw.randint(5, 30)
            lp.cost += [f"{price * draw.uniform(0.9, 1.1):.1f} stock_{at}", f"{4 * price} rush_{at}"]
            others = [j for j in sites if j != i]
            lp.cost += [f"{price * 1.5 * math.dist(places[i], places[j]):.1f} lend_{at}_{j}" for j in others]
            lent = total(f"lend_{k}_{j}_{i} - lend_{at}_{j}" for j in others)
            lp.rows.append(
                f"stock_{at} + {lent} + rush_{at} - {usual * draw.uniform(0.5, 1.2):.1f} surge_{at} >= {usual}"
            )
    for i in sites:
        lp.binaries.append(f"open_{i}")
        lp.cost.append(f"{items * draw.randint(100, 250)} open_{i}")
        lp.rows.append(f"{total(f'stock_{k}_{i}' for k in range(items))} - {45 * items} open_{i} <= 0")
    return lp.text()


def pipe_renewal(towns: int, years: int, seed: int) -> str:
    """Two pipes of a water network are renewed each year, and cannot burst from then on. Demand grows meanwhile."""
    draw = Random(seed)
    lp = Lp({"uncertain": "burst_*", "recourse": "flow_* tanker_*", "set": "renewed_*"})
    pipes = [(draw.randrange(max(0, end - 3), end), end) for end in range(1, towns + 1)]
    pipes += [(draw.randrange(end - 1), end) for end in draw.sample(range(2, towns + 1), towns // 2)]
    needs = [draw.randint(10, 40) for _ in range(towns + 1)]
    sizes = [round(sum(needs[end:]) * draw.uniform(0.6, 1)) for _, end in pipes]
    prices = [draw.randint(300, 900) for _ in pipes]
    lp.budgeted([f"burst_{p}_{t}" for p in range(len(pipes)) for t in range(years)], years // 2 + 1, binary=True)
    for t in range(years):
        lp.rows.append(f"{total(f'burst_{p}_{t}' for p in range(len(pipes)))} <= 2")
        lp.rows.append(f"{total(f'renew_{p}_{t}' for p in range(len(pipes)))} <= 2")
        for p, size in enumerate(sizes):
            at = f"{p}_{t}"
            lp.binaries.append(f"renew_{at}")
            lp.cost.append(f"{prices[p] * 0.95**t:.0f} renew_{at}")
            lp.rows.append(f"renewed_{at}: burst_{at} + {total(f'renew_{p}_{year}' for year in range(t + 1))} <= 1")
            lp.rows += [f"{way}flow_{at} + {size} burst_{at} <= {size}" for way in ("", "- ")]
            lp.bounds.append(f"flow_{at} free")
        for town in range(1, towns + 1):
            flows = [
                f"{'' if end == town else '-'}flow_{p}_{t}" for p, (_, end) in enumerate(pipes) if town in pipes[p]
            ]
            lp.cost.append(f"12 tanker_{town}_{t}")
            lp.rows.append(f"{total(flows)} + tanker_{town}_{t} >= {needs[town] * 1.03**t:.1f}")
    lp.rows += [f"{total(f'renew_{p}_{t}' for t in range(years))} <= 1" for p in range(len(pipes))]
    return lp.text()

"""Placing servers near their users."""

import math
from random import Random

from lp import Lp, product, total


def edge_placement(areas: int, sites: int, seed: int) -> str:
    """Edge sites get whole servers and cloud capacity is reserved. A site nearby lets an area's demand surge further.

    Some sites then fail, and requests go to the others, to the cloud or nowhere, at a cost for their delay.
    """
    draw = Random(seed)
    lp = Lp({"uncertain": "surge_* outage_*", "recourse": "serve_* cloud_* drop_*", "set": "induced_*"})
    places = [(draw.random(), draw.random()) for _ in range(areas)]
    nodes = draw.sample(places, sites)
    demands = [draw.randint(20, 90) for _ in places]
    share = sum(demands) / sites
    lp.budgeted([f"surge_{j}" for j in range(areas)], round(0.23 * areas, 2), binary=False)
    lp.budgeted([f"outage_{i}" for i in range(sites)], sites // 7, binary=True)
    for i in range(sites):
        speed = draw.choice((40, 50, 60))
        most = math.ceil(2.5 * share / speed)
        lp.binaries.append(f"open_{i}")
        lp.whole(f"servers_{i}", most)
        lp.cost += [f"{share * draw.uniform(1.5, 3):.0f} open_{i}", f"{speed * draw.uniform(1.6, 2.4):.0f} servers_{i}"]
        lp.rows.append(f"servers_{i} - {most} open_{i} <= 0")
        capacity = f"-{speed} servers_{i} + {product(speed, f'servers_{i}', f'outage_{i}')}"
        lp.rows.append(f"{total(f'serve_{i}_{j}' for j in range(areas))} + {capacity} <= 0")
    for j, (place, demand) in enumerate(zip(places, demands, strict=True)):
        near = sorted((math.dist(place, node), i) for i, node in enumerate(nodes))
        lp.cost += [f"{0.5 + 14 * distance:.2f} serve_{i}_{j}" for distance, i in near]
        lp.cost += [f"{draw.uniform(10, 14):.1f} cloud_{j}", f"{draw.randint(25, 40)} drop_{j}"]
        lp.rows.append(f"induced_{j}: surge_{j} - 0.35 open_{near[0][1]} - 0.2 open_{near[1][1]} <= 0.45")
        served = total(f"serve_{i}_{j}" for i in range(sites))
        surge = round(demand * draw.uniform(0.5, 1))
        lp.rows.append(f"{served} + cloud_{j} + drop_{j} - {surge} surge_{j} >= {demand}")
    lp.cost.append("1.5 reserved")
    lp.bounds.append(f"reserved <= {sum(demands)}")
    lp.rows.append(f"{total(f'cloud_{j}' for j in range(areas))} - reserved <= 0")
    return lp.text()

"""Making products from returns."""

import math
from random import Random

from lp import Lp, product, total


def reverse_logistics(zones: int, plants: int, seed: int) -> str:
    """Collection centres and remanufacturing plants are opened, and returns are contracted from each zone.

    An uncertain share of the returns proves unusable while demand surges, and new products fill the gap.
    """
    draw = Random(seed)
    lp = Lp({"uncertain": "spoilt_* surge_*", "recourse": "cores_* scrap_* supply_* new_*"})
    places = [(draw.random(), draw.random()) for _ in range(zones)]
    centres = [(draw.random(), draw.random()) for _ in range(2 * plants)]
    works = [(draw.random(), draw.random()) for _ in range(plants)]
    demands = [draw.randint(100, 500) for _ in places]
    volume = sum(demands)
    lp.weighted({f"spoilt_{z}": draw.uniform(0.5, 1.5) for z in range(zones)}, 0.25, binary=False)
    lp.weighted({f"surge_{z}": math.sqrt(demand) for z, demand in enumerate(demands)}, 0.2, binary=False)
    collected: list[list[str]] = [[] for _ in centres]
    usable: list[list[str]] = [[] for _ in centres]
    for z, (place, demand) in enumerate(zip(places, demands, strict=True)):
        returns, good, doubt = round(demand * draw.uniform(1, 1.7)), draw.uniform(0.75, 0.9), draw.uniform(0.25, 0.5)
        near = sorted((math.dist(place, centre), c) for c, centre in enumerate(centres))[:4]
        for distance, c in near:
            name = f"collect_{z}_{c}"
            lp.cost.append(f"{8 + 20 * distance:.1f} {name}")
            lp.rows.append(f"{name} - {returns} centre_{c} <= 0")
            collected[c].append(name)
            usable[c] += [f"{-good:.2f} {name}", product(round(doubt, 2), name, f"spoilt_{z}")]
        lp.rows.append(f"{total(f'collect_{z}_{c}' for _, c in near)} <= {returns}")
        lp.cost += [f"{10 + 18 * math.dist(place, site):.1f} supply_{p}_{z}" for p, site in enumerate(works)]
        lp.cost.append(f"{draw.randint(80, 110)} new_{z}")
        supplied = total(f"supply_{p}_{z}" for p in range(plants))
        lp.rows.append(f"{supplied} + new_{z} - {round(demand * draw.uniform(0.2, 0.5))} surge_{z} >= {demand}")
    for c, centre in enumerate(centres):
        lp.binaries.append(f"centre_{c}")
        lp.cost += [f"{volume / plants * draw.uniform(3, 5):.0f} centre_{c}", f"3 scrap_{c}"]
        lp.cost += [f"{12 * math.dist(centre, site):.1f} cores_{c}_{p}" for p, site in enumerate(works)]
        lp.rows.append(f"{total([*collected[c], f'{-1.5 * volume / plants:.0f} centre_{c}'])} <= 0")
        lp.rows.append(f"{total([*(f'cores_{c}_{p}' for p in range(plants)), f'scrap_{c}', *usable[c]])} = 0")
    for p in range(plants):
        lp.binaries.append(f"plant_{p}")
        lp.cost += [f"{volume / plants * draw.uniform(6, 10):.0f} plant_{p}", f"{draw.uniform(4, 7):.1f} size_{p}"]
        arriving = total(f"cores_{c}_{p}" for c in range(len(centres)))
        lp.rows += [f"size_{p} - {2.5 * volume / plants:.0f} plant_{p} <= 0", f"{arriving} - size_{p} <= 0"]
        lp.rows.append(f"{arriving} + {total(f'-supply_{p}_{z}' for z in range(zones))} = 0")
    return lp.text()

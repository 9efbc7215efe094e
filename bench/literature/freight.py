"""Moving goods through warehouses and hubs."""

import itertools
import math
from collections import defaultdict
from random import Random

from lp import Lp, cost_product, swing, total


def echelon_inventory(stores: int, periods: int, seed: int) -> str:
    """A warehouse's orders and its delivery days to each store are fixed ahead, and the loads follow demand.

    Each store's errors have a budget that grows with time, after Bertsimas and Thiele.
    """
    draw = Random(seed)
    lp = Lp({"uncertain": "up_* down_*", "recourse": "ship_* central_* stock_* backlog_*"})
    means = [draw.randint(40, 120) for _ in range(stores)]
    for t in range(periods):
        lp.two_sided([f"{i}_{t}" for i in range(stores)], round(0.9 * math.sqrt(stores), 2), binary=False)
        lp.binaries.append(f"setup_{t}")
        lp.cost += [f"{draw.uniform(2, 2.6):.2f} order_{t}", f"{draw.randint(400, 700)} setup_{t}", f"0.4 central_{t}"]
        lp.rows.append(f"order_{t} - {5 * sum(means)} setup_{t} <= 0")
        carried = f" - central_{t - 1}" if t else ""
        lp.rows.append(f"central_{t}{carried} - order_{t} + {total(f'ship_{i}_{t}' for i in range(stores))} = 0")
    for i, mean in enumerate(means):
        trip, freight, holding = draw.randint(60, 140), draw.uniform(0.3, 0.9), draw.uniform(0.8, 1.4)
        errors: list[str] = []
        for t in range(periods):
            at = f"{i}_{t}"
            demand = round(mean * (1 + 0.3 * math.sin(2 * math.pi * t / 12)) * draw.uniform(0.85, 1.15))
            # What is still owed at the end is lost.
            lateness = holding * (12 if t == periods - 1 else 5)
            errors.append(f"up_{at} + down_{at}")
            lp.rows.append(f"{total(errors)} <= {math.sqrt(t + 1):.2f}")
            lp.binaries.append(f"visit_{at}")
            lp.cost += [f"{trip} visit_{at}", f"{freight:.2f} ship_{at}"]
            lp.cost += [f"{holding:.2f} stock_{at}", f"{lateness:.2f} backlog_{at}"]
            lp.rows.append(f"ship_{at} - {3 * mean} visit_{at} <= 0")
            carried = f" + stock_{i}_{t - 1} - backlog_{i}_{t - 1}" if t else ""
            error = swing(at, -round(demand * draw.uniform(0.25, 0.45)))
            lp.rows.append(f"ship_{at}{carried} - stock_{at} + backlog_{at} + {error} = {demand - (0 if t else mean)}")
    return lp.text()


def hub_location(towns: int, hubs: int, seed: int) -> str:
    """Hubs are opened and sized ahead, with multiple allocation and a discount between hubs.

    A budget of links is then congested, which raises their cost, and the parcels are routed.
    """
    draw = Random(seed)
    lp = Lp({"uncertain": "jam_*", "recourse": "route_* deliver_* load_*"})
    places = [(draw.uniform(0, 10), draw.uniform(0, 10)) for _ in range(towns)]
    sizes = [draw.uniform(1, 5) for _ in places]
    parcels = {(i, j): round(2 * sizes[i] * sizes[j]) for i, j in itertools.permutations(range(towns), 2)}
    volume, sites = sum(parcels.values()), range(hubs)
    carried: defaultdict[tuple[int, int], list[str]] = defaultdict(list)

    def carry(start: int, end: int, rate: float, flow: str) -> None:
        if start != end:
            carried[min(start, end), max(start, end)].append(f"{rate} {flow}")

    for k in sites:
        lp.binaries.append(f"open_{k}")
        lp.cost += [f"{round(volume * draw.uniform(0.35, 0.6))} open_{k}", f"{draw.uniform(0.4, 0.8):.2f} size_{k}"]
        lp.rows.append(f"size_{k} - {math.ceil(0.6 * volume)} open_{k} <= 0")
        lp.rows.append(f"{total(f'route_{i}_{k}_{m}' for i in range(towns) for m in sites)} - size_{k} <= 0")
    for i in range(towns):
        others = [j for j in range(towns) if j != i]
        lp.rows += [f"{total(f'deliver_{i}_{k}_{j}' for k in sites)} = {parcels[i, j]}" for j in others]
        for k in sites:
            sent = sum(parcels[i, j] for j in others)
            lp.rows.append(f"{total(f'route_{i}_{k}_{m}' for m in sites)} - {sent} open_{k} <= 0")
            passing = [*(f"route_{i}_{m}_{k}" for m in sites), *(f"-deliver_{i}_{k}_{j}" for j in others)]
            lp.rows.append(f"{total(passing)} = 0")
            for m in sites:
                carry(i, k, 1, f"route_{i}_{k}_{m}")
                carry(k, m, 0.4, f"route_{i}_{k}_{m}")
            for j in others:
                carry(k, j, 1, f"deliver_{i}_{k}_{j}")
                lp.rows.append(f"deliver_{i}_{k}_{j} - {parcels[i, j]} open_{k} <= 0")
    lp.budgeted([f"jam_{i}_{j}" for i, j in carried], towns // 2, binary=True)
    for (i, j), flows in carried.items():
        length = round(math.dist(places[i], places[j]), 2)
        lp.rows.append(f"{total(flows)} - load_{i}_{j} = 0")
        delay = round(length * draw.uniform(0.5, 1.5), 2)
        lp.cost += [f"{length} load_{i}_{j}", cost_product(delay, f"jam_{i}_{j}", f"load_{i}_{j}")]
    return lp.text()

"""Defender, attacker and operator on a DC grid: guard a few lines, lose a few others, and shed the least load."""

import math
from random import Random

from grids import dot, inflows, random_lines, transfer_factors
from lp import Lp, total


def guarded_grid(buses: int, guards: int, budget: int, seed: int, hardening: bool) -> str:
    """A guarded line cannot be hit under hardening, which shapes the set. Otherwise a product voids the hit."""
    draw = Random(seed)
    stages = {"uncertain": "hit_*", "recourse": "power_* shed_* flow_* angle_*"}
    lp = Lp(stages | ({"set": "hardened_*"} if hardening else {}))
    lines = random_lines(buses, 19 * buses // 12, draw)
    loads = [draw.randint(40, 200) if draw.random() < 0.8 else 0 for _ in range(buses)]
    sizes = {bus: draw.uniform(1, 3) for bus in draw.sample(range(buses), 2 * buses // 5)}
    outputs = [sum(loads) * sizes.get(bus, 0) / sum(sizes.values()) for bus in range(buses)]
    injections = [output - load for output, load in zip(outputs, loads, strict=True)]
    # The limits admit the intact grid's flows.
    flows = [abs(dot(factors, injections)) for factors in transfer_factors(lines, buses, 0)]
    limits = [math.ceil(max(draw.uniform(130, 220), 1.3 * flow)) for flow in flows]
    # Free angles can differ by no more than along the longest path.
    spread = 3 if hardening else sum(limit / line.susceptance for line, limit in zip(lines, limits, strict=True))

    lp.budgeted([f"guard_{k}" for k in range(len(lines))], guards, binary=True)
    lp.budgeted([f"hit_{k}" for k in range(len(lines))], budget, binary=True)
    for k, (line, limit) in enumerate(zip(lines, limits, strict=True)):
        lp.bounds.append(f"-{limit} <= flow_{k} <= {limit}")
        if hardening:
            lp.rows.append(f"hardened_{k}: hit_{k} + guard_{k} <= 1")
        for sign in (1, -1):
            ohm = f"{sign} flow_{k} + {line.flow(sign=-sign)}"
            lp.rows.append(f"{ohm} + {outage(k, -math.ceil(spread * line.susceptance), hardening)} <= 0")
            lp.rows.append(f"{sign} flow_{k} + {outage(k, limit, hardening)} <= {limit}")
    for bus, load in enumerate(loads):
        terms = inflows(lines, bus)
        lp.bounds.append(f"-1.5 <= angle_{bus} <= 1.5" if hardening else f"angle_{bus} free")
        if bus in sizes:
            terms.append(f"power_{bus}")
            lp.bounds.append(f"power_{bus} <= {math.ceil(1.3 * outputs[bus])}")
        if load:
            terms.append(f"shed_{bus}")
            lp.cost.append(f"shed_{bus}")
            lp.bounds.append(f"shed_{bus} <= {load}")
        lp.rows.append(f"{total(terms)} = {load}")
    return lp.text()


def outage(k: int, factor: int, hardening: bool) -> str:
    return f"{factor} hit_{k}" + ("" if hardening else f" + [ {-factor} hit_{k} * guard_{k} ]")

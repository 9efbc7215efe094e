"""Transmission expansion planning."""

from dataclasses import replace
from random import Random

from grids import inflows, random_lines
from lp import Lp, total


def line_expansion(buses: int, periods: int, budget: int, seed: int) -> str:
    """Lines are built once. Load surges and derated units each have one budget for all periods, which ties them."""
    draw = Random(seed)
    lp = Lp({"uncertain": "surge_* derate_*", "recourse": "power_* shed_* flow_* angle_*"})
    lines = [replace(line, susceptance=line.susceptance // 5) for line in random_lines(buses, 3 * buses // 2, draw)]
    limits = [10 * draw.randint(12, 22) for _ in lines]
    prices = {k: 5000 * periods * draw.randint(4, 16) for k in sorted(draw.sample(range(len(lines)), buses))}
    order = draw.sample(range(buses), buses)
    loads = {bus: draw.randint(80, 200) for bus in order[: 2 * buses // 3]}
    surges = {bus: round(load * draw.uniform(0.15, 0.3)) for bus, load in loads.items()}
    # Units at load buses are small and dear, so that lines are worth building.
    units = {
        bus: (round(loads[bus] * draw.uniform(0.3, 0.8)), draw.randint(28, 45))
        if bus in loads
        else (draw.randint(300, 450), draw.randint(12, 22))
        for bus in order[1:]
    }
    derates = {bus: round(most * draw.uniform(0.1, 0.25)) for bus, (most, _) in units.items()}

    lp.binaries += [f"build_{k}" for k in prices]
    lp.cost += [f"{price} build_{k}" for k, price in prices.items()]
    lp.rows.append(f"{total(lp.cost)} <= {sum(prices.values()) // 2}")
    lp.budgeted([f"surge_{bus}_{t}" for bus in loads for t in range(periods)], budget, binary=True)
    lp.budgeted([f"derate_{bus}_{t}" for bus in units for t in range(periods)], budget, binary=True)
    for t in range(periods):
        for k, line in enumerate(lines):
            flow, ohm = f"flow_{k}_{t}", f"flow_{k}_{t} + {line.flow(f'_{t}', -1)}"
            lp.bounds.append(f"-{limits[k]} <= {flow} <= {limits[k]}")
            if k in prices:
                big = 6 * line.susceptance  # the widest difference of angles
                lp.rows += [f"{ohm} + {big} build_{k} <= {big}", f"{ohm} - {big} build_{k} >= -{big}"]
                lp.rows += [f"{flow} - {limits[k]} build_{k} <= 0", f"{flow} + {limits[k]} build_{k} >= 0"]
            else:
                lp.rows.append(f"{ohm} = 0")
        lp.rows.append(f"angle_0_{t} = 0")
        level = draw.uniform(0.9, 1)
        for bus in range(buses):
            at, terms, load = f"{bus}_{t}", inflows(lines, bus, f"_{t}"), round(level * loads.get(bus, 0))
            lp.bounds.append(f"-3 <= angle_{at} <= 3")
            if bus in units:
                most, price = units[bus]
                lp.cost.append(f"{price} power_{at}")
                lp.rows.append(f"power_{at} + {derates[bus]} derate_{at} <= {most}")
                terms.append(f"power_{at}")
            if bus in loads:
                lp.cost.append(f"3500 shed_{at}")
                terms.append(f"shed_{at} - {surges[bus]} surge_{at}")
                lp.rows.append(f"{terms[-1]} <= {load}")
            lp.rows.append(f"{total(terms)} = {load}")
    return lp.text()

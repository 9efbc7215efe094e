"""Day-ahead scheduling of thermal units on a DC grid."""

import math
from dataclasses import dataclass
from random import Random

from grids import dot, laplacian, load_profile, random_lines, transfer_factors
from lp import Lp, swing, total


@dataclass(frozen=True)
class Unit:
    bus: int
    least: int
    most: int
    ramp: int
    price: float


def random_units(buses: int, count: int, capacity: float, draw: Random) -> list[Unit]:
    """The larger a unit, the cheaper."""
    sizes = sorted((draw.uniform(1, 4) for _ in range(count)), reverse=True)
    prices = sorted(round(draw.uniform(14, 42), 2) for _ in range(count))
    units = []
    for bus, size, price in zip(draw.sample(range(buses), count), sizes, prices, strict=True):
        most = round(capacity * size / sum(sizes))
        units.append(Unit(bus, int(most * draw.uniform(0.1, 0.22)), most, round(most * draw.uniform(0.35, 0.5)), price))
    return units


def commit(lp: Lp, g: int, hours: int, stay: int, idle: float, start: float) -> None:
    """A unit's status, with its minimum up and down time. Its status in the first hour is free."""
    for t in range(hours):
        lp.binaries.append(f"on_{g}_{t}")
        lp.cost.append(f"{idle:.1f} on_{g}_{t}")
        if t > 0:
            recent = range(max(1, t - stay + 1), t + 1)
            lp.binaries += [f"start_{g}_{t}", f"stop_{g}_{t}"]
            lp.cost.append(f"{start:.1f} start_{g}_{t}")
            lp.rows += [
                f"on_{g}_{t} - on_{g}_{t - 1} - start_{g}_{t} + stop_{g}_{t} = 0",
                f"{total(f'start_{g}_{s}' for s in recent)} - on_{g}_{t} <= 0",
                f"{total(f'stop_{g}_{s}' for s in recent)} + on_{g}_{t} <= 1",
            ]


def reserves(buses: int, hours: int, budget: float, seed: int) -> str:
    """Energy and reserves are bought ahead. Loads err within a budget for each hour, and none may be shed."""
    draw = Random(seed)
    lp = Lp({"uncertain": "up_* down_*", "recourse": "raise_* lower_*"})
    units = random_units(buses, buses // 5, 16 * buses, draw)
    capacity = sum(unit.most for unit in units)
    factors = transfer_factors(random_lines(buses, 5 * buses // 4, draw), buses, units[0].bus)
    weights = {bus: draw.lognormvariate(0, 0.9) for bus in sorted(draw.sample(range(buses), buses // 2 + 1))}
    peaks = {bus: 0.6 * capacity * weight / sum(weights.values()) for bus, weight in weights.items()}
    errors = {bus: draw.uniform(0.1, 0.2) for bus in peaks}
    day, first = load_profile(24, draw), max(0, 20 - hours)  # a short horizon ends at the evening peak

    # The limits admit all units sharing every load by capacity, so the model is feasible. Merit order congests some.
    needs = []
    for row in factors:
        shared = sum(row[unit.bus] * unit.most for unit in units) / capacity
        flows = [(shared - row[bus]) * peak for bus, peak in peaks.items()]
        needs.append(abs(sum(flows)) + dot([abs(flow) for flow in flows], list(errors.values())))
    limits = [math.ceil(1.15 * max(need, 0.6 * max(needs))) for need in needs]

    for g, unit in enumerate(units):
        commit(lp, g, hours, draw.randint(1, 3), draw.uniform(0, 0.5) * unit.most, draw.uniform(0.1, 1) * unit.most)
        holding, premium = draw.randint(4, 15), draw.uniform(1, 1.3)
        for t in range(hours):
            at, ago = f"{g}_{t}", f"{g}_{t - 1}"
            lp.cost += [f"{unit.price} power_{at} + {holding} headroom_{at} + {holding / 2} footroom_{at}"]
            lp.cost += [f"{premium * unit.price:.2f} raise_{at}"]
            lp.rows += [f"power_{at} + headroom_{at} - {unit.most} on_{at} <= 0"]
            lp.rows += [f"power_{at} - footroom_{at} - {unit.least} on_{at} >= 0"]
            for move, room in (("raise", "headroom"), ("lower", "footroom")):
                lp.rows += [f"{room}_{at} - {unit.ramp} on_{at} <= 0", f"{move}_{at} - {room}_{at} <= 0"]
            if t > 0:
                for high, low, switch in ((at, ago, "start"), (ago, at, "stop")):
                    span = f"power_{high} + headroom_{high} - power_{low} + footroom_{low}"
                    lp.rows.append(f"{span} - {unit.ramp} on_{low} - {unit.most} {switch}_{at} <= 0")

    for t in range(hours):
        loads = {bus: round(peak * day[(first + t) % 24], 2) for bus, peak in peaks.items()}
        lp.two_sided([f"{t}_{bus}" for bus in loads], budget, binary=False)
        # The balance is the row in which every bus has the factor 1 and the limit is 0.
        for row, limit in [([1.0] * buses, 0), *zip(factors, limits, strict=True)]:
            shares = [(row[unit.bus], f"{g}_{t}") for g, unit in enumerate(units) if row[unit.bus]]
            plan = [f"{share:.6f} power_{at}" for share, at in shares]
            moves = [f"{share:.6f} raise_{at} + {-share:.6f} lower_{at}" for share, at in shares]
            misses = [swing(f"{t}_{bus}", -row[bus] * errors[bus] * load) for bus, load in loads.items() if row[bus]]
            drawn = sum(row[bus] * load for bus, load in loads.items())
            sides = [f"<= {drawn + limit:.6f}", f">= {drawn - limit:.6f}"] if limit else [f"= {drawn:.6f}"]
            lp.rows += [f"{total(terms)} {side}" for terms in (plan, plan + moves + misses) for side in sides]
    return lp.text()


def network_commitment(buses: int, hours: int, budget: int, seed: int) -> str:
    """Units are committed ahead and dispatched under ramp and line limits. Wind errs in a budget of hours."""
    draw = Random(seed)
    lp = Lp({"uncertain": "up_* down_*", "recourse": "power_* wind_* shed_* angle_*"})
    peak, farm = 45 * buses, draw.randrange(buses)
    units = random_units(buses, buses // 2, 1.3 * peak, draw)
    lines = random_lines(buses, 7 * buses // 6, draw)
    limits = [draw.randint(90, 160) for _ in lines]
    weights = {bus: draw.uniform(1, 2) for bus in draw.sample(range(buses), buses // 2)}
    day, breeze = load_profile(hours, draw), draw.uniform(0.15, 0.25)

    for g, unit in enumerate(units):
        commit(lp, g, hours, draw.randint(2, 4), draw.uniform(0.8, 2) * unit.most, draw.uniform(0.5, 3) * unit.most)
        for t in range(hours):
            at, ago = f"{g}_{t}", f"{g}_{t - 1}"
            lp.cost.append(f"{unit.price} power_{at}")
            lp.rows += [f"power_{at} - {unit.most} on_{at} <= 0", f"power_{at} - {unit.least} on_{at} >= 0"]
            if t > 0:
                for high, low, switch in ((at, ago, "start"), (ago, at, "stop")):
                    lp.rows.append(
                        f"power_{high} - power_{low} - {unit.ramp} on_{low} - {unit.ramp} {switch}_{at} <= 0"
                    )

    lp.two_sided([f"wind_{t}" for t in range(hours)], budget, binary=True)
    for t in range(hours):
        breeze = min(0.3, max(0.08, breeze + draw.uniform(-0.04, 0.04)))
        wind = round(breeze * peak, 1)
        lp.rows += [f"wind_{t} + {swing(f'wind_{t}', -0.35 * wind)} <= {wind}", f"angle_0_{t} = 0"]
        for line, limit in zip(lines, limits, strict=True):
            lp.rows += [f"{line.flow(f'_{t}')} <= {limit}", f"{line.flow(f'_{t}')} >= -{limit}"]
        for bus, row in enumerate(laplacian(lines, buses)):
            load = round(peak * day[t] * weights.get(bus, 0) / sum(weights.values()), 2)
            terms = [f"{-entry:g} angle_{other}_{t}" for other, entry in enumerate(row) if entry]
            terms += [f"power_{g}_{t}" for g, unit in enumerate(units) if unit.bus == bus]
            if bus == farm:
                terms.append(f"wind_{t}")
            if load:
                terms.append(f"shed_{bus}_{t}")
                lp.cost.append(f"800 shed_{bus}_{t}")
                lp.bounds.append(f"shed_{bus}_{t} <= {load}")
            lp.bounds.append(f"angle_{bus}_{t} free")
            lp.rows.append(f"{total(terms)} = {load}")
    return lp.text()

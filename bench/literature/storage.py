"""Buying energy ahead for caverns and for vehicles."""

import math
from random import Random

from grids import load_profile
from lp import Lp, cost_product, total


def gas_storage(caverns: int, periods: int, seed: int) -> str:
    """A gas utility leases caverns and books a flat supply for each quarter of a year that starts in spring.

    Cold spells raise demand and spikes raise two spot prices, and a cavern delivers less as it empties.
    """
    draw = Random(seed)
    recourse = "spot_* resell_* curtail_* inject_* withdraw_* level_*"
    lp = Lp({"uncertain": "cold_* spike_*", "recourse": recourse})
    year, markets, weeks = range(periods), range(2), 52 / periods
    winters = [(1 - math.sin(2 * math.pi * (t + 0.5) / periods)) / 2 for t in year]
    lp.weighted({f"cold_{t}": 1.5 - 0.7 * winter for t, winter in enumerate(winters)}, 0.15, binary=True)
    lp.budgeted([f"spike_{m}_{t}" for m in markets for t in year], periods // 3, binary=True)
    for k in range(caverns):
        most, fill = draw.randint(1200, 2400) // caverns, draw.uniform(5, 18) / weeks
        lp.binaries.append(f"lease_{k}")
        # Faster caverns cost more.
        lp.cost += [f"{most * draw.uniform(0.6, 1.2):.0f} lease_{k}", f"{2 + 18 / (fill * weeks):.2f} volume_{k}"]
        lp.rows.append(f"volume_{k} - {most} lease_{k} <= 0")
        for t in year:
            at = f"{k}_{t}"
            before = f"level_{k}_{t - 1}" if t else ""
            lp.cost.append(f"0.3 inject_{at} + 0.2 withdraw_{at}")
            lp.rows += [f"level_{at} - volume_{k} <= 0", f"inject_{at} - {1 / fill:.4f} volume_{k} <= 0"]
            lp.rows.append(f"level_{at} - 0.985 inject_{at} + withdraw_{at}{before and f' - {before}'} = 0")
            lp.rows.append(
                f"withdraw_{at} - {0.5 / fill:.4f} volume_{k}{before and f' - {1 / fill:.4f} {before}'} <= 0"
            )
    for t, winter in enumerate(winters):
        price, demand = 22 + 10 * winter, weeks * (45 + 110 * winter) * draw.uniform(0.93, 1.07)
        flat = f"flat_{4 * t // periods}"
        lp.cost += [f"{1.06 * price:.2f} {flat}", f"{-0.6 * price:.2f} resell_{t}", f"150 curtail_{t}"]
        for m in markets:
            spot, jump = f"spot_{m}_{t}", round(price * (0.4 + winter) * draw.uniform(0.7, 1.3), 2)
            lp.cost += [f"{price * draw.uniform(0.92, 1.08):.2f} {spot}", cost_product(jump, f"spike_{m}_{t}", spot)]
            lp.bounds.append(f"{spot} <= {45 * weeks:g}")
        bought = total([flat, *(f"spot_{m}_{t}" for m in markets)])
        lp.rows.append(f"{bought} <= {150 * weeks:g}")
        stored = total(f"withdraw_{k}_{t} - inject_{k}_{t}" for k in range(caverns))
        cold = f"{demand * draw.uniform(0.25, 0.45):.1f} cold_{t}"
        lp.rows.append(f"{bought} + {stored} + curtail_{t} - resell_{t} - {cold} = {demand:.1f}")
    return lp.text()


def fleet_charging(vans: int, periods: int, seed: int) -> str:
    """A depot buys energy, a grid connection and fast chargers ahead, and its vans' trips then overrun their energy.

    A parked van either charges or feeds back, and one that runs low tops up on the road at a high price.
    """
    draw = Random(seed)
    recourse = "charge_* discharge_* charging_* energy_* roadside_* buy_* sell_*"
    lp = Lp({"uncertain": "overrun_*", "recourse": recourse})
    step = 24 / periods
    draws: list[list[str]] = [[] for _ in range(periods)]
    rarities: dict[str, float] = {}
    for v in range(vans):
        size, efficiency = draw.choice((50, 65, 80)), draw.uniform(0.9, 0.95)
        lp.binaries.append(f"fast_{v}")
        lp.cost.append(f"{draw.uniform(1.5, 3):.2f} fast_{v}")
        away: dict[int, tuple[int, float]] = {}
        for trip, hour in enumerate((6, 11, 16)):
            start, length = round((hour + draw.randint(0, 1)) / step), round(draw.randint(2, 3) / step)
            away |= dict.fromkeys(range(start, start + length), (trip, size * draw.uniform(0.25, 0.42) / length))
            rarities[f"overrun_{v}_{trip}"] = draw.uniform(0.7, 1.4)
        lp.rows.append(f"{total(f'overrun_{v}_{trip}' for trip in range(3))} <= 1.8")
        for t in range(periods):
            at = f"{v}_{t}"
            lp.bounds.append(f"{size * (0.6 if t == periods - 1 else 0.15):g} <= energy_{at} <= {size}")
            stored, known = (f"energy_{at} - energy_{v}_{t - 1}", 0.0) if t else (f"energy_{at}", 0.6 * size)
            if t in away:
                trip, use = away[t]
                lp.cost.append(f"0.9 roadside_{at}")
                lp.rows.append(f"{stored} - roadside_{at} + {0.5 * use:.2f} overrun_{v}_{trip} = {known - use:.2f}")
                continue
            lp.binaries.append(f"charging_{at}")
            lp.cost.append(f"{0.03 * step:g} discharge_{at}")
            lp.rows += [f"charge_{at} - 22 charging_{at} <= 0", f"discharge_{at} + 7 charging_{at} <= 7"]
            lp.rows.append(f"charge_{at} - 15 fast_{v} <= 7")
            flows = f"{-step * efficiency:.4f} charge_{at} + {step / efficiency:.4f} discharge_{at}"
            lp.rows.append(f"{stored} + {flows} = {known:g}")
            draws[t].append(f"discharge_{at} - charge_{at}")
    lp.weighted(rarities, 0.25, binary=False)
    lp.cost.append("0.35 connection")
    lp.bounds.append(f"connection <= {22 * vans}")
    for t, use in enumerate(load_profile(periods, draw, base=0.3)):
        price, net = 0.3 * step * use, f"ahead_{t} + buy_{t} - sell_{t}"
        lp.cost += [f"{price:.4f} ahead_{t}", f"{price * draw.uniform(1.4, 1.9):.4f} buy_{t}"]
        lp.cost.append(f"{-price * draw.uniform(0.4, 0.7):.4f} sell_{t}")
        lp.bounds.append(f"ahead_{t} <= {22 * vans}")
        lp.rows += [f"{total([net, *draws[t]])} = 0", f"{net} - connection <= 0", f"{net} + connection >= 0"]
    return lp.text()

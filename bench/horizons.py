"""Families that grow in one direction, to show how time and memory follow."""

import math
from random import Random

from lp import Lp, product, total

REGIONS = range(3)
PRICES = {"mills": 110_000, "panels": 55_000, "plants": 60_000, "cells": 45_000, "lines": 20_000}


def storage_expansion(days: int, seed: int) -> str:
    """Three regions on a ring build plants, batteries and lines. In each week two days are calm, and two cloudy."""
    draw = Random(seed)
    lp = Lp({"uncertain": "calm_* cloud_*", "recourse": "wind_* sun_* gas_* fill_* drain_* level_* flow_* shed_*"})
    hours, per_year = 24 * days, 365 / days
    for r in REGIONS:
        lp.cost += [f"{price} {name}_{r}" for name, price in PRICES.items()]
        for weather in ("calm", "cloud"):
            lp.budgeted([f"{weather}_{r}_{day}" for day in range(days)], math.ceil(2 * days / 7), binary=False)
        breeze, size = 0.4, draw.uniform(800, 1500)
        for t in range(hours):
            at, day, angle = f"{r}_{t}", f"{r}_{t // 24}", 2 * math.pi * t / 24
            breeze = min(0.9, max(0.05, breeze + draw.gauss(0.05 * (0.4 - breeze), 0.07)))
            light = max(0, -0.8 * math.cos(angle))
            for use, plant, weather, share in (("wind", "mills", "calm", breeze), ("sun", "panels", "cloud", light)):
                lost = product(round(share / 2, 3), f"{plant}_{r}", f"{weather}_{day}")
                lp.rows.append(f"{use}_{at} - {share:.3f} {plant}_{r} + {lost} <= 0")
            limits = {"gas": "plants", "fill": "cells", "drain": "cells", "level": "4 cells", "flow": "lines"}
            lp.rows += [f"{use}_{at} - {limit}_{r} <= 0" for use, limit in limits.items()]
            lp.rows.append(f"flow_{at} + lines_{r} >= 0")
            lp.bounds.append(f"flow_{at} free")
            lp.rows.append(f"level_{at} - level_{r}_{(t - 1) % hours} - 0.95 fill_{at} + 1.05 drain_{at} = 0")
            supply = total(f"{name}_{at}" for name in ("wind", "sun", "gas", "drain", "shed"))
            load = size * (1 - 0.25 * math.cos(angle))
            lp.rows.append(f"{supply} - fill_{at} - flow_{at} + flow_{(r + 1) % len(REGIONS)}_{t} = {load:.1f}")
            lp.cost += [f"{90 * per_year:.2f} gas_{at}", f"{3000 * per_year:.2f} shed_{at}"]
    return lp.text()


def sampled_orders(samples: int, seed: int) -> str:
    """One order of five items meets many samples of demand. Each sample has a set and a recourse of its own."""
    draw = Random(seed)
    lp = Lp({"uncertain": "up_* down_*", "recourse": "short_* over_*"})
    items = range(5)
    lp.cost += [f"{draw.uniform(1, 2):.2f} order_{i}" for i in items]
    for s in range(samples):
        lp.two_sided([f"{s}_{i}" for i in items], 2, binary=False)
        for i in items:
            at = f"{s}_{i}"
            lp.rows.append(f"order_{i} + short_{at} - over_{at} - 8 up_{at} + 8 down_{at} = {draw.uniform(20, 80):.1f}")
            lp.cost += [f"{6 / samples:.8f} short_{at}", f"{1 / samples:.8f} over_{at}"]
    return lp.text()


def separate_regions(regions: int, seed: int) -> str:
    """Each region opens depots for its own towns, of which two may surge. Nothing links the regions."""
    draw = Random(seed)
    lp = Lp({"uncertain": "surge_*", "recourse": "ship_* lost_*"})
    for r in range(regions):
        towns = [(draw.random(), draw.random()) for _ in range(8)]
        lp.budgeted([f"surge_{r}_{j}" for j in range(len(towns))], 2, binary=False)
        for i, town in enumerate(towns):
            at, demand = f"{r}_{i}", draw.randint(10, 30)
            lp.binaries.append(f"open_{at}")
            lp.cost += [f"{draw.randint(200, 400)} open_{at}", f"60 lost_{at}"]
            lp.cost += [f"{20 * math.dist(town, other):.1f} ship_{at}_{j}" for j, other in enumerate(towns)]
            sent = total(f"ship_{at}_{j}" for j in range(len(towns)))
            lp.rows.append(f"{sent} - {draw.randint(40, 80)} open_{at} <= 0")
            served = total(f"ship_{r}_{j}_{i}" for j in range(len(towns)))
            lp.rows.append(f"{served} + lost_{at} - {demand / 2} surge_{at} >= {demand}")
    return lp.text()

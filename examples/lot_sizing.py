"""Lot-sizing on a network, exactly and by RSOME's affine rule: python examples/lot_sizing.py [STORES]

Stock is placed at the stores now. Once demand is known, within a budget, stock is moved between them.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from rsome import ro

import seawall

MOST = 20
PRICE = 20


def seawall_model(distance: NDArray[np.float64], budget: float) -> seawall.Model:
    stores = len(distance)
    m = seawall.Model()
    stock = m.first_stage("stock", stores, upper=MOST)
    demand = m.uncertain("demand", stores, upper=MOST)
    move = m.recourse("move", (stores, stores))
    m.uncertainty(demand.sum() <= budget)
    m.require(stock + move.sum(axis=0) - move.sum(axis=1) >= demand)
    m.minimize(PRICE * stock.sum() + (distance * move).sum())
    return m


def exactly(distance: NDArray[np.float64], budget: float) -> float | None:
    return seawall_model(distance, budget).solve(quiet=True).objective


def by_affine_rule(distance: NDArray[np.float64], budget: float) -> float:
    stores = len(distance)
    m = ro.Model()
    stock, demand, move = m.dvar(stores), m.rvar(stores), m.ldr((stores, stores))
    move.adapt(demand)
    m.minmax(PRICE * stock.sum() + (distance * move).sum(), demand >= 0, demand <= MOST, demand.sum() <= budget)
    m.st(stock + move.sum(axis=0) - move.sum(axis=1) >= demand, move >= 0, stock >= 0, stock <= MOST)
    m.solve(display=False)
    return float(m.get())


def main(stores: int) -> None:
    places = np.random.default_rng(1).uniform(0, 10, (stores, 2))
    distance = np.linalg.norm(places[:, None] - places, axis=2)
    for name, solve in (("Seawall", exactly), ("affine rule", by_affine_rule)):
        start = time.perf_counter()
        cost = solve(distance, MOST * stores**0.5)
        print(f"{name:12} {cost:.1f} in {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10)

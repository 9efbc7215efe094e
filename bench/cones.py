"""Times four families with cones, each in three sizes."""

import argparse
import time
from collections.abc import Iterator

import numpy as np
from runner import print_table

import seawall


def feeder(random: np.random.Generator, buses: int) -> seawall.Model:
    """Generators are sized on a radial feeder, under the branch flow model. Any two loads may rise by 60%."""
    parents = [int(random.integers(max(0, bus - 3), bus + 1)) for bus in range(buses)]
    below = np.array([[parent == bus + 1 for parent in parents] for bus in range(buses)], dtype=float)
    resistance, reactance = random.uniform(0.02, 0.2, (2, buses)) / buses
    nominal = random.uniform(1, 5, buses) / buses
    m = seawall.Model()
    ahead, size = m.first_stage("ahead"), m.first_stage("size", buses, upper=0.2)
    load = m.uncertain("load", buses, within=seawall.Budget(nominal, 0.6 * nominal, 2, direction="up"))
    p, q = m.recourse("p", buses, lower=None), m.recourse("q", buses, lower=None)
    current, made, shed = (m.recourse(name, buses) for name in ("current", "made", "shed"))
    voltage, spot = m.recourse("voltage", buses + 1, lower=0.9, upper=1.1), m.recourse("spot")
    m.require(voltage[0] == 1, made <= size, shed <= load, p[np.equal(parents, 0)].sum() <= ahead + spot)
    m.require(p - resistance * current - below @ p == load - shed - made)
    m.require(q - reactance * current - below @ q == 0.5 * (load - shed))
    drop = 2 * (resistance * p + reactance * q) - (resistance**2 + reactance**2) * current
    m.require(voltage[1:] == voltage[parents] - drop, p**2 + q**2 <= current * voltage[parents])
    m.minimize(50 * ahead + 9 * size.sum() + 120 * spot + 55 * made.sum() + 1000 * shed.sum())
    return m


def servers(random: np.random.Generator, count: int) -> seawall.Model:
    """Servers are bought in whole units, and slow down with the square of their work. Any three queues may double."""
    nominal, one = random.uniform(5, 15, count), np.eye(count)
    m = seawall.Model()
    units = m.first_stage("units", count, upper=20, integer=True)
    jobs = m.uncertain("jobs", count, within=seawall.Budget(nominal, nominal, 3, direction="up"))
    work, passed, lost = (m.recourse(name, count) for name in ("work", "passed", "lost"))
    m.require(work + lost + (one - np.roll(one, 1, axis=0)) @ passed >= jobs, work + 0.05 * work**2 <= 5 * units)
    m.minimize(random.uniform(4, 6, count) @ units + 0.5 * passed.sum() + 8 * lost.sum())
    return m


def depots(random: np.random.Generator, clients: int) -> seawall.Model:
    """Three depots are placed in the plane. Any two clients may move, and each is served by a truck from its depot."""
    places = random.uniform(0, 10, (clients, 2))
    m = seawall.Model()
    depot, trip = m.first_stage("depot", (3, 2), upper=10), m.recourse("trip", clients)
    moves = m.uncertain("moves", clients, within=seawall.Budget(np.zeros(clients), 1, 2))
    for client, (place, step) in enumerate(zip(places, random.normal(0, 2, (clients, 2)), strict=True)):
        m.require(seawall.norm(depot[client % 3] - place - step * moves[client]) <= trip[client])
    m.minimize(trip.sum())
    return m


def portfolio(random: np.random.Generator, assets: int) -> seawall.Model:
    """The worst return under a budget, with a limit on the risk of a model of five factors."""
    gains, factors = random.uniform(5, 12, assets), random.normal(0, 1, (5, assets))
    m = seawall.Model()
    hold, exposure = m.first_stage("hold", assets), m.first_stage("exposure", 5, lower=None)
    gain = m.uncertain("gain", assets, within=seawall.Budget(gains, random.uniform(1, 5, assets), 3))
    m.require(hold.sum() <= 1, exposure == factors @ hold, (exposure**2).sum() + ((gains / 4 * hold) ** 2).sum() <= 0.3)
    m.maximize(gain @ hold)
    return m


FAMILIES = {feeder: (15, 30, 60), servers: (8, 16, 32), depots: (10, 30, 100), portfolio: (20, 200, 2000)}


def rows(arguments: argparse.Namespace) -> Iterator[list[object]]:
    for family, sizes in FAMILIES.items():
        cells: list[object] = [family.__name__, ", ".join(map(str, sizes))]
        for size in sizes:
            model, start = family(np.random.default_rng(arguments.seed), size), time.process_time()
            result = model.solve(quiet=True, threads=1, time_limit=arguments.limit, gap=arguments.gap)
            left = "no guarantee" if result.gap is None else f"a gap of {result.gap:.2%}"
            cells.append(f"{time.process_time() - start:.2f}" if result.status == "optimal" else left)
        yield cells


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--gap", type=float, default=1e-3, help="(default: %(default)s)")
    options.add_argument("--limit", type=float, default=60, help="seconds for each solve (default: %(default)s)")
    options.add_argument("--seed", type=int, default=1, help="for all random data (default: %(default)s)")
    headings = ["Family", "Sizes", "Small", "Medium", "Large"]
    print_table("Cones: processor seconds to the gap", headings, rows(options.parse_args()))


if __name__ == "__main__":
    main()

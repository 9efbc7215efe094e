"""Builds and solves static robust models from Python, with Seawall and with RSOME. Each runs in its own process.

RSOME solves the LPs with HiGHS, and the portfolio over a ball with ECOS.
"""

import argparse
import multiprocessing
import os
import resource
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray
from rsome import eco_solver, norm, ro
from runner import print_table

import seawall

MOST_BYTES = 4 << 30


@dataclass(frozen=True)
class Packing:
    """Each weight may swell by a fifth, and each row has a budget of its own."""

    profit: NDArray[np.float64]
    weight: NDArray[np.float64]

    @staticmethod
    def drawn(rows: int, items: int, seed: int) -> "Packing":
        random = np.random.default_rng(seed)
        weight = random.uniform(10, 100, (rows, items))
        return Packing(weight.mean(axis=0) + random.uniform(0, 30, items), weight)

    @property
    def budget(self) -> float:
        return float(np.sqrt(len(self.profit)))

    def by_seawall(self) -> float:
        m = seawall.Model()
        take, swell = m.first_stage("take", len(self.profit), upper=1), m.uncertain("swell", self.weight.shape, upper=1)
        m.uncertainty(swell.sum(axis=1) <= self.budget)
        m.require((self.weight * (1 + 0.2 * swell)) @ take <= self.weight.sum(axis=1) / 2)
        m.maximize(self.profit @ take)
        return m.solve(quiet=True, threads=1).objective or np.nan

    def by_rsome(self) -> float:
        m = ro.Model()
        take, swell = m.dvar(len(self.profit)), m.rvar(len(self.profit))
        m.max(self.profit @ take)
        m.st(take >= 0, take <= 1)
        for row in self.weight:
            fits = (row * (1 + 0.2 * swell)) @ take <= row.sum() / 2
            m.st(fits.forall(swell >= 0, swell <= 1, swell.sum() <= self.budget))
        m.solve(display=False)
        return float(m.get())


@dataclass(frozen=True)
class Portfolio:
    """Bertsimas and Sim's, with returns that may miss their means either way."""

    mean: NDArray[np.float64]
    swing: NDArray[np.float64]

    @staticmethod
    def drawn(stocks: int, seed: int) -> "Portfolio":
        risk = np.random.default_rng(seed).uniform(0, 1, stocks)
        return Portfolio(1.15 + 0.05 * risk, 0.3 * np.sqrt(risk))

    @property
    def budget(self) -> float:
        return float(np.sqrt(len(self.mean)))

    def by_seawall(self) -> float:
        m = seawall.Model()
        share = m.first_stage("share", len(self.mean))
        m.require(share.sum() == 1)
        m.maximize(m.uncertain("gain", within=seawall.Budget(self.mean, self.swing, self.budget)) @ share)
        return m.solve(quiet=True, threads=1).objective or np.nan

    def by_rsome(self) -> float:
        m = ro.Model()
        share, z = m.dvar(len(self.mean)), m.rvar(len(self.mean))
        m.maxmin((self.mean + self.swing * z) @ share, norm(z, np.inf) <= 1, norm(z, 1) <= self.budget)
        m.st(share.sum() == 1, share >= 0)
        m.solve(display=False)
        return float(m.get())


@dataclass(frozen=True)
class BallPortfolio:
    """The same returns, whose misses lie in a ball."""

    stocks: Portfolio
    radius: float

    @staticmethod
    def drawn(stocks: int, radius: float, seed: int) -> "BallPortfolio":
        return BallPortfolio(Portfolio.drawn(stocks, seed), radius)

    def by_seawall(self) -> float:
        m = seawall.Model()
        share = m.first_stage("share", len(self.stocks.mean))
        gain = m.uncertain("gain", within=seawall.Ellipsoid(self.stocks.mean, self.stocks.swing, self.radius))
        m.require(share.sum() == 1)
        m.maximize(gain @ share)
        return m.solve(quiet=True, threads=1, gap=1e-6).objective or np.nan

    def by_rsome(self) -> float:
        m = ro.Model()
        share, z = m.dvar(len(self.stocks.mean)), m.rvar(len(self.stocks.mean))
        m.maxmin((self.stocks.mean + self.stocks.swing * z) @ share, norm(z) <= self.radius)
        m.st(share.sum() == 1, share >= 0)
        # ECOS prints its log whatever it is told. This process is the solve's own.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        m.solve(eco_solver, display=False)
        return float(m.get()) if m.optimal() else np.nan


def measured(solve: Callable[[], float]) -> tuple[float, float, float]:
    """The optimum, the processor seconds, and the megabytes that the process grew by."""
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    memory, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
    value = solve()
    return value, time.process_time() - start, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - memory) / 1024


def apart(solve: Callable[[], float], limit: float) -> tuple[float, float, float]:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(measured, (solve,)).get(limit)
        except (multiprocessing.TimeoutError, MemoryError):
            return np.nan, np.nan, np.nan


def rows(arguments: argparse.Namespace) -> Iterator[list[object]]:
    families: list[tuple[str, int, Callable[[int], Packing | Portfolio | BallPortfolio]]] = [
        *(("packing", r * n, partial(Packing.drawn, r, n)) for r, n in ((5, 20), (10, 100), (20, 500), (100, 1000))),
        *(("portfolio", n, partial(Portfolio.drawn, n)) for n in (100, 1000, 10_000, 100_000)),
        *((f"ball of radius {r}", 1000, partial(BallPortfolio.drawn, 1000, r)) for r in (0.5, 1.5, 3)),
    ]
    for name, size, draw in families:
        if size > arguments.largest or not name.startswith(arguments.only):
            continue
        model = draw(arguments.seed)
        ours, theirs = (apart(solve, arguments.time_limit) for solve in (model.by_seawall, model.by_rsome))
        agree = "-" if np.isnan(theirs[0]) else "yes" if np.isclose(ours[0], theirs[0], rtol=1e-6) else "NO"
        cells = [
            f"{ours[1]:.2f}",
            f"{theirs[1]:.2f}",
            f"{ours[1] / theirs[1]:.2f}",
            f"{ours[2]:.0f}",
            f"{theirs[2]:.0f}",
        ]
        yield [name, f"{size:,}", *(cell.replace("nan", "-") for cell in cells), agree]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--seed", type=int, default=1, help="for all random data (default: %(default)s)")
    options.add_argument("--largest", type=int, default=100_000, help="uncertain coefficients (default: %(default)s)")
    options.add_argument("--only", choices=["packing", "portfolio", "ball"], default="", help="runs one family")
    options.add_argument("--time-limit", type=float, default=300, metavar="S", help="for each (default: %(default)s)")
    headings = ["Model", "Coefficients", "Seawall, s", "RSOME, s", "Ratio", "Seawall, MB", "RSOME, MB", "Agree"]
    print_table(
        "Static models, built and solved from Python; a dash is out of time or over 4 GB, or under Agree no answer",
        headings,
        rows(options.parse_args()),
    )


if __name__ == "__main__":
    main()

"""Models with periods: Ben-Tal's factories against RSOME's rule, and other families with each method left out."""

import argparse
import time
from collections.abc import Iterator
from functools import partial

import numpy as np
from rsome import ro
from runner import print_table
from staged import FAMILIES, Factories
from static import apart

import seawall

METHODS = ("affine_rule", "held_integers", "path_tree", "complete_tree", "dual_dynamic")
REPEATS = 5


def by_seawall(factories: Factories) -> float:
    result = factories.model().solve(quiet=True, threads=1)
    return result.objective if result.objective is not None and result.status == "optimal" else np.nan


def by_rsome(factories: Factories) -> float:
    m, periods = ro.Model(), factories.periods
    demand, make = m.rvar(periods), m.ldr((3, periods))
    for period in range(1, periods):
        make[:, period].adapt(demand[:period])
    m.minmax((factories.prices * make).sum(), demand >= 800 * factories.season, demand <= 1200 * factories.season)
    stock = 500 + np.tri(periods) @ (make.sum(axis=0) - demand)
    m.st(make >= 0, make <= 567, make.sum(axis=1) <= factories.most, stock >= 500, stock <= 2000)
    m.solve(display=False)
    return float(m.get())


def against_rsome(limit: float) -> Iterator[list[object]]:
    for periods in (24, 48):
        ours, theirs = (
            np.median([apart(partial(solve, Factories(periods)), limit) for _ in range(REPEATS)], axis=0)
            for solve in (by_seawall, by_rsome)
        )
        yield [
            periods,
            f"{ours[0]:.1f}",
            f"{theirs[0]:.1f}",
            f"{ours[1]:.2f}",
            f"{theirs[1]:.2f}",
            f"{ours[1] / theirs[1]:.2f}",
        ]


def outcome(model: seawall.Model, limit: float, without: list[str]) -> tuple[seawall.Result, str]:
    start = time.process_time()
    result = model.solve(gap=1e-3, time_limit=limit, quiet=True, threads=1, without=without)
    gap = "" if result.status == "optimal" else "no gap, " if result.gap is None else f"{result.gap:.2%}, "
    return result, f"{gap}{time.process_time() - start:.1f} s"


def families(arguments: argparse.Namespace) -> Iterator[list[object]]:
    for family, sizes in FAMILIES.items():
        for periods in sizes if family.__name__.startswith(arguments.only) else ():
            model = family(periods, arguments.seed)
            result, cell = outcome(model, arguments.time_limit, [])
            others = [
                outcome(model, arguments.time_limit, [name])[1] if f"{name}.turns" in result.statistics else ""
                for name in (METHODS if arguments.ablation else ())
            ]
            yield [family.__name__.replace("_", " "), periods, result.status, cell, result.algorithm, *others]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--seed", type=int, default=1, help="for all random data (default: %(default)s)")
    options.add_argument("--only", default="", metavar="NAME", help="runs the factories, or one other family")
    options.add_argument("--ablation", action="store_true", help="also solves each model without each method that ran")
    options.add_argument("--time-limit", type=float, default=60, metavar="S", help="for each (default: %(default)s)")
    arguments = options.parse_args()
    if "factories".startswith(arguments.only):
        headings = ["Periods", "Proven optimum", "RSOME's rule", "Seawall, s", "RSOME, s", "Ratio"]
        print_table("Ben-Tal's factories, built and solved from Python", headings, against_rsome(arguments.time_limit))
    headings = ["Family", "Periods", "Status", "Gap and processor time", "Policy"]
    headings += [f"Without `{name}`" for name in METHODS if arguments.ablation]
    print_table("Models with periods, to a gap of 0.1%", headings, families(arguments))


if __name__ == "__main__":
    main()

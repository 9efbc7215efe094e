"""Times Wasserstein balls against RSOME's affine rule as the samples grow, and then the other ambiguity sets."""

import argparse
import math
import multiprocessing
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from runner import print_table

import seawall

Numbers = NDArray[np.float64]


@dataclass(frozen=True)
class Problem:
    """min cost x + E min later y, with ahead x + flows y >= demands u, and each of x, y and u in a box."""

    cost: Numbers
    later: Numbers
    ahead: Numbers
    flows: Numbers
    demands: Numbers
    most: Numbers
    top: Numbers
    samples: Numbers

    def model(self) -> seawall.Model:
        m = seawall.Model()
        x, u = m.first_stage("x", len(self.cost), upper=100), m.uncertain("u", len(self.top), upper=self.top)
        y = m.recourse("y", len(self.later), upper=self.most)
        m.require(x.sum() <= 0.6 * self.top.sum(), self.ahead @ x + self.flows @ y >= self.demands @ u)
        m.minimize(self.cost @ x + self.later @ y)
        return m

    def by_rsome(self, radius: float) -> float:
        """With a rule for each sample that is affine in the point and in its distance."""
        from rsome import E, dro, norm

        other = dro.Model(len(self.samples))
        u, distance, ambiguity = other.rvar(len(self.top)), other.rvar(), other.ambiguity()
        for k, sample in enumerate(self.samples):
            ambiguity[k].suppset(u >= 0, u <= self.top, norm(u - sample, 1) <= distance)
        ambiguity.exptset(E(distance) <= radius)
        ambiguity.probset(other.p == 1 / len(self.samples))
        x, y = other.dvar(len(self.cost)), other.dvar(len(self.later))
        for cause in (u, distance, *range(len(self.samples))):
            y.adapt(cause)
        other.minsup(self.cost @ x + E(self.later @ y), ambiguity)
        other.st(x >= 0, x <= 100, x.sum() <= 0.6 * self.top.sum(), y >= 0)
        other.st(self.ahead @ x + self.flows @ y >= self.demands @ u)
        if (limited := np.flatnonzero(self.most < math.inf)).size:
            other.st(y[limited] <= self.most[limited])
        other.solve(display=False)
        return float(other.get())


def _samples(random: np.random.Generator, top: Numbers, count: int) -> Numbers:
    return random.beta(2, 3, (count, len(top))) * top


def newsvendor(random: np.random.Generator, size: int, count: int) -> Problem:
    """Items that share one store pay for what they lack and for what is left."""
    top, both = random.uniform(50, 100, size), np.r_[np.eye(size), -np.eye(size)]
    later, most = np.r_[random.uniform(3, 9, size), random.uniform(1, 4, size)], np.full(2 * size, math.inf)
    return Problem(np.ones(size), later, both, np.eye(2 * size), both, most, top, _samples(random, top, count))


def transshipment(random: np.random.Generator, size: int, count: int) -> Problem:
    """Stores in a ring send stock to the two next on either side."""
    top, one = random.uniform(50, 100, size), np.eye(size)
    moves = np.hstack([np.roll(one, step, axis=0) - one for step in (-2, -1, 1, 2)])
    later = np.r_[random.uniform(0.2, 1, 4 * size), np.full(size, 4)]
    most = np.r_[random.uniform(3, 15, 4 * size), np.full(size, math.inf)]
    return Problem(np.ones(size), later, one, np.c_[moves, one], one, most, top, _samples(random, top, count))


def assembly(random: np.random.Generator, size: int, count: int) -> Problem:
    """Parts are bought ahead, and products are made of them to order. An order that is lost has its price."""
    top, one, none = random.uniform(20, 40, size), np.eye(size), np.zeros((size, size))
    parts = np.maximum(one, random.random((size, size)) < 2 / size)
    later, most = np.r_[np.zeros(size), parts.sum(axis=0) * random.uniform(2, 4, size)], np.full(2 * size, math.inf)
    flows, samples = np.block([[one, one], [-parts, none]]), _samples(random, top, count)
    return Problem(np.ones(size), later, np.r_[none, one], flows, np.r_[one, none], most, top, samples)


def storage(random: np.random.Generator, size: int, count: int) -> Problem:
    """Each period's supply is ordered ahead. Stock carries over, and a shortage is bought at once."""
    top, one = random.uniform(50, 100, size), np.eye(size)
    later = np.r_[np.full(size, 0.1), random.uniform(2, 5, size)]
    flows, most = np.c_[np.eye(size, k=-1) - one, one], np.r_[np.full(size, 40), np.full(size, math.inf)]
    return Problem(random.uniform(0.8, 1.2, size), later, one, flows, one, most, top, _samples(random, top, count))


FAMILIES = {family.__name__: family for family in (newsvendor, transshipment, assembly, storage)}


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def solved(problem: Problem, ambiguity: dict[str, Any], arguments: argparse.Namespace) -> tuple[seawall.Result, float]:
    options: dict[str, Any] = {"quiet": True, "threads": 1, "time_limit": arguments.limit, "without": arguments.without}
    return timed(lambda: problem.model().expectation(**ambiguity).solve(**options))


def outcome(result: seawall.Result) -> str:
    return "optimal" if result.status == "optimal" else "no guarantee" if result.gap is None else f"{result.gap:.2%}"


def rule_beside(problem: Problem, optimum: float | None, arguments: argparse.Namespace) -> list[object]:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            value, seconds = pool.apply_async(timed, (problem.by_rsome, arguments.radius)).get(arguments.limit)
        except multiprocessing.TimeoutError:
            return ["not done", ""]
    return [f"{seconds:.2f}", f"{value / optimum - 1:.1%}" if optimum else ""]


def growth(arguments: argparse.Namespace) -> Iterator[list[object]]:
    for name in arguments.families:
        has_rule = not arguments.no_rsome
        for count in arguments.samples:
            problem = FAMILIES[name](np.random.default_rng(arguments.seed), arguments.size, count)
            result, seconds = solved(
                problem, {"scenarios": problem.samples, "wasserstein": arguments.radius}, arguments
            )
            rule = rule_beside(problem, result.objective, arguments) if has_rule else ["", ""]
            has_rule = has_rule and rule[0] != "not done"
            yield [name, count, outcome(result), f"{seconds:.2f}", f"{1000 * seconds / count:.1f}", *rule]


#: The items, the samples, whether only their moments are used, and further arguments.
OTHERS: dict[str, tuple[int, int, bool, dict[str, float]]] = {
    "CVaR, 10 x 50": (10, 50, False, {"tail": 0.1}),
    "Largest norm, 10 x 50": (10, 50, False, {"norm": math.inf}),
    "2-norm, 3 x 10": (3, 10, False, {"norm": 2}),
    "Moments, 10": (10, 50, True, {}),
    "Moments and CVaR, 10": (10, 50, True, {"tail": 0.1}),
}


def other_sets(arguments: argparse.Namespace) -> Iterator[list[object]]:
    for name in arguments.families:
        cells: list[object] = [name]
        for size, count, by_moments, further in OTHERS.values():
            problem = FAMILIES[name](np.random.default_rng(arguments.seed), size, count)
            mean = problem.samples.mean(axis=0)
            moments = {"mean": mean, "deviation": np.abs(problem.samples - mean).mean(axis=0)}
            ball = {"scenarios": problem.samples, "wasserstein": arguments.radius}
            result, seconds = solved(problem, (moments if by_moments else ball) | further, arguments)
            cells.append(f"{seconds:.2f}" if result.status == "optimal" else outcome(result))
        yield cells


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("tables", nargs="*", default=["growth", "others"], help="(default: %(default)s)")
    options.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    options.add_argument("--samples", type=int, nargs="+", default=[10, 100, 300, 1000], help="(default: %(default)s)")
    options.add_argument("--size", type=int, default=10, help="the number of items (default: %(default)s)")
    options.add_argument("--radius", type=float, default=10, help="(default: %(default)s)")
    options.add_argument("--limit", type=float, default=60, help="seconds for each solve (default: %(default)s)")
    options.add_argument("--without", nargs="+", default=[], help="techniques to turn off")
    options.add_argument("--no-rsome", action="store_true")
    options.add_argument("--seed", type=int, default=1, help="for all random data (default: %(default)s)")
    arguments = options.parse_args()
    # The first table loads pandas, which is no part of any solve.
    newsvendor(np.random.default_rng(0), 2, 2).model().expectation([[1, 1]])
    if "growth" in arguments.tables:
        headings = ["Family", "Samples", "Gap", "Seconds", "ms a sample", "RSOME, seconds", "Its excess"]
        print_table(f"A Wasserstein ball, {arguments.size} items, in processor time", headings, growth(arguments))
    if "others" in arguments.tables:
        print_table("Other sets: seconds, or the gap at the limit", ["Family", *OTHERS], other_sets(arguments))


if __name__ == "__main__":
    main()

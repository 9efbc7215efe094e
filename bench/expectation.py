"""Times the worst expectation of lot-sizing on a network against its ordinary stochastic program, both from Python."""

import argparse
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray
from runner import print_table

import seawall


@dataclass(frozen=True)
class Network:
    """Stock is placed at the stores. Once the demand is known, it is moved between them or bought at a high price."""

    distance: NDArray[np.float64]
    demands: NDArray[np.float64]

    @staticmethod
    def drawn(stores: int, scenarios: int, seed: int) -> "Network":
        random = np.random.default_rng(seed)
        places = random.uniform(0, 10, (stores, 2))
        return Network(np.linalg.norm(places[:, None] - places, axis=2), random.uniform(0, 20, (scenarios, stores)))

    def _cost(self, m: seawall.Model, demand: seawall.Expression | NDArray[np.float64]) -> seawall.Expression:
        """With a copy of the recourse for each row of the demand, if it has rows."""
        stock = m.first_stage("stock", len(self.distance), upper=20)
        move = m.recourse("move", (*demand.shape, len(self.distance)), upper=20)
        buy = m.recourse("buy", demand.shape, upper=20)
        m.require(stock + buy + move.sum(axis=-2) - move.sum(axis=-1) >= demand)
        return 20 * stock.sum() + ((move * self.distance).sum() + 60 * buy.sum()) / (buy.size / stock.size)

    def stochastic(self) -> seawall.Model:
        m = seawall.Model()
        m.minimize(self._cost(m, self.demands))
        return m

    def ambiguous(self, radius: float, norm: float, surveyed: bool = False) -> seawall.Model:
        m = seawall.Model()
        survey = m.first_stage("survey", binary=True) if surveyed else 0
        m.minimize(self._cost(m, m.uncertain("demand", len(self.distance))) + 40 * survey)
        return m.expectation(self.demands, radius=radius * (1 - survey / 2), norm=norm)


def measured(build: Callable[[], seawall.Model]) -> tuple[seawall.Result, float]:
    start = time.process_time()
    return build().solve(quiet=True, threads=1), time.process_time() - start


def rows(arguments: argparse.Namespace) -> Iterator[list[object]]:
    for stores in arguments.stores:
        network = Network.drawn(stores, arguments.scenarios, arguments.seed)
        builds: dict[str, Callable[[], seawall.Model]] = {
            "stochastic program": network.stochastic,
            "1-norm": partial(network.ambiguous, 0.3, 1),
            "largest norm": partial(network.ambiguous, 0.6 / arguments.scenarios, math.inf),
            "1-norm, decision-dependent": partial(network.ambiguous, 0.3, 1, surveyed=True),
        }
        ordinary = None
        for name, build in builds.items():
            result, seconds = measured(build)
            ordinary = ordinary or seconds
            yield [
                stores,
                name,
                result.status,
                f"{result.objective:.2f}",
                f"{seconds:.2f}",
                f"{seconds / ordinary:.1f}",
            ]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--seed", type=int, default=1, help="for all random data (default: %(default)s)")
    options.add_argument("--scenarios", type=int, default=200, help="(default: %(default)s)")
    options.add_argument("--stores", type=int, nargs="+", default=[5, 10, 15], help="(default: %(default)s)")
    arguments = options.parse_args()
    # The first table loads pandas, which is no part of any solve.
    Network.drawn(2, 2, arguments.seed).ambiguous(0, 1)
    headings = ["Stores", "Model", "Status", "Objective", "Seconds", "Ratio"]
    print_table(f"{arguments.scenarios} scenarios, built and solved, in processor time", headings, rows(arguments))


if __name__ == "__main__":
    main()

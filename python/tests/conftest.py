import json
import pathlib

import numpy as np
import pytest

import seawall
from seawall.backends import Backend, Highs

ROOT = pathlib.Path(__file__).resolve().parents[2]


def example(name):
    return ROOT / "examples" / name


def shop(budget=2):
    """Stock costs 3 now and 10 later. The optimum is 3 * 6 + 10 * (budget - 1), for a budget from 1 to 3."""
    m = seawall.Model()
    stock, buy = m.first_stage("stock", upper=6), m.recourse("buy")
    surge = m.uncertain("surge", 3, upper=1)
    m.uncertainty(surge.sum() <= budget)
    m.require(stock + buy >= 5 + surge.sum())
    m.minimize(3 * stock + 10 * buy)
    return m


def stores(count):
    """Stock is placed before the demand is known, and then moved between stores."""
    m = seawall.Model()
    stock, demand = m.first_stage("stock", count, upper=20), m.uncertain("demand", count, upper=20)
    move = m.recourse("move", (count, count))
    m.uncertainty(demand.sum() <= 50)
    m.require(stock + move.sum(axis=0) - move.sum(axis=1) >= demand)
    m.minimize(10 * stock.sum() + (np.random.default_rng(1).integers(1, 10, (count, count)) * move).sum())
    return m


def stopped(solved, proven=False):
    """The result of `shop`, as if stopped with a candidate that stocks 5 and has met a surge of 1."""
    keys = json.loads(solved.to_json()) | {"status": "time_limit", "bound": 15, "gap": 13 / 28}
    if not proven:
        keys |= {"objective": None, "gap": None, "first_stage": {}, "worst_case": {}, "recourse": {}}
    surge = {"surge[0]": 1, "surge[1]": 0, "surge[2]": 0}
    keys["candidate"] = {"value": 25, "first_stage": {"stock": 5}, "worst_case": surge, "recourse": {"buy": 1}}
    return seawall.Result(json.dumps(keys), solved._model)


def endless():
    """A market split, on which branch and bound takes hours."""
    m = seawall.Model()
    weights = np.random.default_rng(1).integers(0, 100, (7, 60))
    pick, over, under = m.first_stage("pick", 60, binary=True), m.first_stage("over", 7), m.first_stage("under", 7)
    m.require(weights @ pick + under - over == weights.sum(axis=1) // 2)
    m.minimize((over + under).sum())
    return m


class Watched(Backend):
    """Keeps the time limit and the solver options of each program."""

    def __init__(self, seen, options=None):
        self.seen, self.options = seen, options

    def with_options(self, options):
        return Watched(self.seen, options)

    def solve(self, program, settings):
        self.seen.append((settings.seconds, self.options))
        return Highs().solve(program, settings)


def assert_optimum(result, value):
    assert result.status == "optimal"
    assert (result.objective, result.bound) == pytest.approx((value, value), rel=1.01e-4, abs=1.01e-4)


def licensed(name):
    if name == "gurobi":
        try:
            seawall.backends.find(name)
        except seawall.InputError as error:
            if "expired" not in str(error).lower():
                raise
            pytest.skip("the licence that comes with gurobipy has expired")
    return name


@pytest.fixture(params=["highs", "gurobi", "scip"])
def backend(request):
    return licensed(request.param)


@pytest.fixture(params=["gurobi", "scip"])
def nonconvex_backend(request):
    return licensed(request.param)

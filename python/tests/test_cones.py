"""Convex quadratic rows and cones, against a conic solver on the extensive form over all vertices."""

import itertools
import math
import os
import pickle

import numpy as np
import pytest
import rsome
from conftest import assert_optimum
from rsome import eco_solver, ro

import seawall

QUIET = {"quiet": True, "threads": 1}
SEEDS = range(*map(int, os.environ.get("SEAWALL_CONE_SEEDS", "0:4").split(":")))
VERTICES = [np.array(z) for z in itertools.product((0, 1), repeat=3) if sum(z) <= 2]


def add_cone(m, kind, axes, first, second):
    """The same cone for Seawall or for RSOME. The two factors are not negative."""
    ours = isinstance(m, seawall.Model)
    if kind == "norm":
        return m.require(seawall.norm(axes) <= first + second) if ours else m.st(rsome.norm(axes) <= first + second)
    if kind == "quadratic":
        return m.require((axes**2).sum() <= first + second) if ours else m.st(rsome.sumsqr(axes) <= first + second)
    return m.require((axes**2).sum() <= first * second) if ours else m.st(rsome.rsocone(axes, first, second))


@pytest.mark.parametrize("unit", [1, 1e3, 1e-2])
@pytest.mark.parametrize("kind", ["norm", "quadratic", "rotated"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_cone_in_each_stage(seed, kind, unit):
    random, sign = np.random.default_rng(seed), (1, -1)[seed % 2]
    mix, own, shift = random.normal(size=(3, 3)), random.normal(size=(2, 2)), random.normal(size=3)
    base, surge, price = random.uniform(1, 3, 3), random.uniform(1, 3, 3), random.uniform(1, 6, 3)

    def first_stage(m, stock, size):
        add_cone(m, kind, own @ stock[:2] + 0.3, size[0], 0.5 * size[1] + 0.1)

    def recourse(m, stock, size, make, effort, demand):
        (m.require if isinstance(m, seawall.Model) else m.st)(stock + make >= base + surge * demand)
        add_cone(m, kind, mix @ make + shift + 0.2 * demand, effort, size[1] + 0.2)
        return (price / 3) @ make + effort

    m = seawall.Model()
    stock, size = m.first_stage("stock", 3, upper=2 * unit) / unit, m.first_stage("size", 2) * unit
    make, effort, demand = m.recourse("make", 3) / unit, m.recourse("effort") * unit, m.uncertain("demand", 3, upper=1)
    m.uncertainty(demand.sum() <= 2)
    first_stage(m, stock, size)
    cost = stock.sum() + 0.3 * size[0] + 0.5 * size[1] + recourse(m, stock, size, make, effort, demand)
    (m.minimize if sign > 0 else m.maximize)(sign * cost)

    def by_conic_solver(decision=None):
        other = ro.Model()
        x, capacity, worst = other.dvar(3), other.dvar(2), other.dvar()
        if decision:
            other.st(x == decision[stock], capacity == decision[size])
        else:
            other.st(x >= 0, x <= 2, capacity >= 0)
            first_stage(other, x, capacity)
        other.min(x.sum() + 0.3 * capacity[0] + 0.5 * capacity[1] + worst)
        for vertex in VERTICES:
            y, work = other.dvar(3), other.dvar()
            other.st(y >= 0, work >= 0, worst >= recourse(other, x, capacity, y, work, vertex))
        other.solve(eco_solver, display=False)
        return sign * other.get()

    result = m.solve(**QUIET)
    assert_optimum(result, by_conic_solver())
    assert sign * by_conic_solver(result) <= sign * result.objective + 1e-6 * abs(result.objective)
    again = pickle.loads(pickle.dumps(m)).evaluate(result, **QUIET)
    assert_optimum(again, by_conic_solver(result))


def queue():
    m = seawall.Model()
    size, work, rush = m.first_stage("size"), m.recourse("work"), m.uncertain("rush", upper=1)
    m.require(work >= 10 + 4 * rush, name="serve")
    m.require(work + 0.1 * work**2 <= size + m.recourse("extra"), name="queue")
    m.minimize(size + 2 * m["extra"])
    return m


def test_every_task_takes_a_quadratic_row():
    m = queue()
    assert_optimum(m.solve(**QUIET), 33.6)
    assert_optimum(m.evaluate({"size": 30}, {"rush": 0.5}, **QUIET), 30)
    rows = m.evaluate({"size": 20}, scenarios=[0, 0.5, 1], **QUIET).scenarios
    assert rows["objective"].tolist() == pytest.approx([20, 32.8, 47.2], rel=2e-4)
    assert m.compare({"rush": 0}, **QUIET).value_of_robustness == pytest.approx(13.6, rel=1e-3)
    why = m.explain({"size": 20}, **QUIET)
    assert why.duals == pytest.approx({"serve": 2 * 3.8, "queue": -2}, rel=1e-3)
    assert why.binding == ["serve", "queue"]
    bounds = m.bounds(**QUIET)
    assert max(filter(None, bounds.lower.values())) <= 33.6 + 1e-6 <= min(filter(None, bounds.upper.values())) + 2e-6
    assert "1 convex quadratic row" in m.check()
    assert m.solve(prove=False, **QUIET).bound == pytest.approx(33.6, rel=1e-3)
    assert_optimum(m.expectation([0, 1], [0.9, 0.1]).solve(**QUIET), 20 + 0.2 * 13.6)
    assert_optimum(m.expectation(mean=0.1).solve(**QUIET), 20 + 0.2 * 13.6)
    for refused in (m.counterpart, lambda: m.solve(certify=True), lambda: m.solve(method="affine")):
        with pytest.raises(seawall.InputError, match=r"cone|quadratic"):
            refused()


def test_whole_responses_in_a_cone():
    m = seawall.Model()
    size, teams = m.first_stage("size"), m.recourse("teams", 2, upper=9, integer=True)
    m.require(teams @ [2, 3] >= m.uncertain("jobs", upper=17), seawall.norm(teams) <= size)
    m.minimize(size)
    assert_optimum(m.solve(**QUIET), 5)


def test_a_cone_beside_an_ellipsoid():
    m = seawall.Model()
    size, flow, load = m.first_stage("size"), m.recourse("flow", 2), m.uncertain("load", 2, lower=None)
    m.uncertainty(seawall.norm(load - [3, 4]) <= 1)
    m.require(flow >= load, seawall.norm(flow) <= size)
    m.minimize(size)
    assert_optimum(m.solve(**QUIET), 6)


@pytest.mark.parametrize("has_recourse", [False, True])
@pytest.mark.parametrize("rotated", [False, True])
def test_a_cone_in_the_set(rotated, has_recourse):
    m = seawall.Model()
    stock, error, size = m.first_stage("stock"), m.uncertain("error", 2, lower=None), m.uncertain("size", 2, upper=2)
    m.uncertainty((error**2).sum() <= size[0] * size[1] if rotated else seawall.norm(error) <= size.sum() / 2)
    buy = m.recourse("buy") if has_recourse else 0
    m.require(stock + buy >= 10 + error @ [3, 4] - size.sum())
    m.minimize(stock + 2 * buy)
    assert_optimum(m.solve(**QUIET), 10 + 10 - 4)


def test_the_largest_norm_is_linear():
    m = seawall.Model()
    x = m.first_stage("x", 2, lower=None)
    m.require(seawall.norm(x - [1, 2], math.inf) <= 3)
    m.minimize(x[0] - x[1])
    assert_optimum(m.solve(**QUIET), -7)
    with pytest.raises(seawall.InputError, match="only the set takes a 1-norm"):
        m.require(seawall.norm(x, 1) <= 3)


@pytest.mark.parametrize("centre", [1e2, 3e5, 1e7])
def test_a_cone_far_from_zero_keeps_its_digits(centre):
    m = seawall.Model()
    x, t = m.first_stage("x", 2), m.first_stage("t")
    m.require(seawall.norm(x - centre) <= 1, seawall.norm([x[0] - centre, 2]) <= t)
    m.minimize(x[1] - centre + t)
    assert_optimum(m.solve(**QUIET), 1)
    assert m.evaluate({x: [centre, centre + 2], t: 3}, **QUIET).status == "infeasible"


def test_a_row_that_is_multiplied_out_keeps_a_small_constant():
    m = seawall.Model()
    x, t = m.first_stage("x"), m.first_stage("t")
    m.require((x - 3e5) ** 2 + 1 <= t**2)
    m.minimize(t)
    assert_optimum(m.solve(**QUIET), 1)


def test_a_gain_without_end_along_a_parabola_gets_no_bound():
    m = seawall.Model()
    x, y = m.first_stage("x"), m.first_stage("y")
    m.require(x**2 <= y)
    m.minimize(-x)
    result = m.solve(**QUIET)
    assert (result.status, result.bound) == ("approximate", None)
    assert "without end" in result.notes[-1]
    m.minimize(1e-6 * y - x)
    assert_optimum(m.solve(**QUIET), -2.5e5)


def test_a_whole_response_on_the_surface_of_a_cone():
    m = seawall.Model()
    teams, jobs = m.recourse("teams", 2, upper=9, integer=True), m.uncertain("jobs", upper=1)
    m.require(seawall.norm(teams) <= 5, teams >= jobs * np.array([3, 4]))
    m.minimize(teams.sum())
    assert_optimum(m.solve(**QUIET), 7)


def test_an_uncertain_factor_of_a_rotated_cone():
    m = seawall.Model()
    current, voltage = m.recourse("current"), m.uncertain("voltage", lower=0.8, upper=1.2)
    m.require(m.first_stage("power", lower=2) ** 2 <= current * voltage)
    m.minimize(current)
    assert_optimum(m.solve(**QUIET), 5)
    assert_optimum(m.evaluate({"power": 4}, **QUIET), 20)

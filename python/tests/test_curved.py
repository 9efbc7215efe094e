"""Ellipsoids, norms, intersections and quadratic costs."""

import math
import pickle

import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest
from conftest import assert_optimum
from pyomo.contrib import pyros
from rsome import eco_solver, ro

import seawall
import seawall.pyomo

QUIET = {"quiet": True, "threads": 1}
TOWNS = ["York", "Bath", "Hull"]
MEAN = pd.Series([10.0, 20, 30], TOWNS)
COVARIANCE = pd.DataFrame([[4.0, 2, 0], [2, 9, -3], [0, -3, 16]], TOWNS, TOWNS)


def covering(within, weights=1, shape=()):
    """The optimum is the most that the weighted sum can be."""
    m = seawall.Model()
    stock, demand = m.first_stage("stock", lower=None), m.uncertain("demand", shape, within=within)
    m.require(stock >= (weights * demand).sum())
    m.minimize(stock)
    return m


@pytest.mark.parametrize("rank", [1, 2, 4])
@pytest.mark.parametrize("seed", range(2))
def test_a_covariance_gives_the_closed_form(seed, rank):
    random = np.random.default_rng(seed)
    factor, centre, weights = random.normal(size=(4, rank)), random.uniform(5, 9, 4), random.normal(size=4)
    m = covering(seawall.Ellipsoid(centre, radius=1.5, covariance=factor @ factor.T), weights)
    result = m.solve(**QUIET)
    assert_optimum(result, weights @ centre + 1.5 * np.linalg.norm(weights @ factor))
    assert weights @ result["demand"] == pytest.approx(result.objective, rel=1e-3)
    z = np.eye(rank)[0]
    table = [centre + factor @ z * 1.4, centre + factor @ z * 1.6, centre + 0.01 * np.linalg.svd(factor)[0][:, -1]]
    assert m.evaluate(result, scenarios=table, **QUIET).scenarios["in_set"].tolist() == [True, False, rank == 4]


@pytest.mark.parametrize("shape", [(), TOWNS[::-1]])
def test_a_covariance_is_aligned_on_labels(shape):
    weights = pd.Series([1, 2, -1], TOWNS)
    shuffled = COVARIANCE.loc[["Bath", "Hull", "York"], ["Hull", "York", "Bath"]]
    m = pickle.loads(pickle.dumps(covering(seawall.Ellipsoid(MEAN, covariance=shuffled), weights, shape)))
    assert_optimum(m.solve(**QUIET), weights @ MEAN + math.sqrt(weights @ COVARIANCE @ weights))


def test_the_values_are_shown_accepted_and_compared():
    m = covering(seawall.Ellipsoid([10, 20, 30], [3, 4, 0], 2), shape=TOWNS)
    result = m.compare(**QUIET)
    assert (result.nominal_plan.nominal_cost, result.objective) == pytest.approx((60, 70), rel=1e-4)
    assert result["demand"].to_dict() == pytest.approx({"York": 13.6, "Bath": 26.4, "Hull": 30}, rel=1e-3)
    assert "demand[York]" in result.report()
    for observed, inside in (([13, 24, 30], True), ([10, 29, 30], False), ([10, 20, 31], False)):
        tried = m.evaluate({"stock": 80}, {"demand": observed}, **QUIET)
        assert tried["demand"].tolist() == pytest.approx(observed)
        assert any("outside the set" in note for note in tried.notes) != inside


@pytest.mark.parametrize("seed", range(3))
def test_an_intersection_agrees_with_rsome(seed):
    random = np.random.default_rng(seed)
    mean, swing = random.uniform(1, 1.2, 8), random.uniform(0.05, 0.4, 8)
    m = seawall.Model()
    share = m.first_stage("share", 8)
    sets = seawall.Ellipsoid(mean, swing, 1.5) & seawall.Budget(mean, swing, 3) & seawall.Box(0.9, 2)
    m.require(share.sum() == 1)
    m.maximize(m.uncertain("gain", within=sets) @ share)
    other = ro.Model()
    x, z = other.dvar(8), other.rvar(8)
    other.maxmin((mean + swing * z) @ x, z.norm(2) <= 1.5, z.norm(1) <= 3, abs(z) <= 1, mean + swing * z >= 0.9)
    other.st(x >= 0, x.sum() == 1)
    other.solve(eco_solver, display=False)
    result = m.solve(**QUIET)
    assert_optimum(result, other.get())
    assert list(result.uncertain_values) == [f"gain[{k}]" for k in range(8)]


def test_a_row_lies_in_an_intersection_if_it_lies_in_each_set():
    m = covering(seawall.Box([0, 0], 8) & seawall.Ellipsoid(5, 4) & seawall.Budget(5, 4, 1.2))
    table = [[7, 7], [8.5, 5], [7.6, 7.6], [2, 3.5]]
    tried = m.evaluate({"stock": 20}, scenarios=table, **QUIET)
    assert tried.scenarios["in_set"].tolist() == [True, False, False, True]
    assert_optimum(tried, 20)
    assert m.evaluate({"stock": 20}, {"demand": [7, 7]}, **QUIET).notes == []
    assert m.compare(**QUIET).nominal_plan.nominal_cost == pytest.approx(8)


def test_an_empty_intersection_is_named():
    with pytest.raises(seawall.InputError, match=r"demand.ball, demand.1.lower\[0\].* the set is empty"):
        covering(seawall.Ellipsoid([0, 0]) & seawall.Box(0.8, 2)).solve(**QUIET)


@pytest.mark.parametrize(("order", "dual"), [(1, math.inf), (2, 2), (math.inf, 1)])
@pytest.mark.parametrize("fee", [1, 100])
def test_a_norm_gives_its_dual_norm(order, dual, fee):
    matrix, centre, weights = np.array([[2, 1, 0], [0, 1, 0], [1, 0, 3]]), np.array([5, 6, 7]), np.array([1, -2, 4])
    m = seawall.Model()
    stock, guard = m.first_stage("stock", lower=None), m.first_stage("guard", binary=True)
    u = m.uncertain("u", 3, lower=None)
    m.uncertainty(seawall.norm(matrix @ (u - centre), order) <= 3 - 2 * guard)
    m.require(stock >= weights @ u)
    m.minimize(stock + fee * guard)
    reach = np.linalg.norm(weights @ np.linalg.inv(matrix), dual)
    assert_optimum(m.solve(**QUIET), weights @ centre + min(3 * reach, fee + reach))
    for guarded in (0, 1):
        notes = m.evaluate({stock: 99, guard: guarded}, {u: centre + [0, 0, 0.5]}, **QUIET).notes
        assert any("outside the set" in note for note in notes) == guarded


def test_a_fixed_norm_of_sums_gives_the_closed_form():
    m = seawall.Model()
    stock, u = m.first_stage("stock", lower=None), m.uncertain("u", 2, lower=None)
    m.uncertainty(seawall.norm([u[0] + u[1] - 1000, u[1]]) <= 2)
    m.require(stock >= 3 * u[0] + 7 * u[1])
    m.minimize(stock - 3000)
    assert_optimum(m.solve(**QUIET), 10)
    assert m.evaluate({stock: 4000}, {u: [1000, 1]}, **QUIET).notes == []


@pytest.mark.parametrize(("fee", "optimum"), [(1, 34), (100, 45)])
def test_a_guard_moves_and_shrinks_an_ellipsoid(fee, optimum):
    m = seawall.Model()
    stock, guard = m.first_stage("stock"), m.first_stage("guard", binary=True)
    m.require(stock >= m.uncertain("need", within=seawall.Ellipsoid([10 - 2 * guard, 20], [3, 4], 3 - 2 * guard)).sum())
    m.minimize(stock + fee * guard)
    result = m.solve(**QUIET)
    assert_optimum(result, optimum)
    assert result["need"].sum() == pytest.approx(result[stock], rel=1e-3)


def test_probabilities_may_lie_in_a_ball():
    m = seawall.Model()
    m.minimize(m.uncertain("cost"))
    model = m.expectation([1, 2, 6], radius=math.inf)
    model.uncertainty(seawall.norm(model["probability"] - 1 / 3) <= 0.1)
    assert_optimum(model.solve(**QUIET), 3 + 0.1 * math.sqrt(14))


def test_a_recourse_over_a_disc():
    m = seawall.Model()
    buy, demand = m.recourse("buy", 2), m.uncertain("demand", within=seawall.Ellipsoid([10, 10], 5))
    m.require(buy >= demand - 10)
    m.minimize([3, 4] @ buy)
    assert_optimum(m.solve(**QUIET), 25)


def test_a_fitted_ellipsoid_follows_the_correlation():
    random = np.random.default_rng(1)
    history = pd.DataFrame(random.multivariate_normal(MEAN, COVARIANCE, 4000), columns=TOWNS).assign(Ely=7.1)
    history["Rye"] = history["York"] + history["Bath"]
    usual = seawall.Ellipsoid.fit(history, coverage=0.9)
    # The 90% quantile of chi-squared with three degrees of freedom.
    assert usual.radius**2 == pytest.approx(6.25, rel=0.05)
    assert usual.coverage.held_out == pytest.approx(0.9, abs=0.03)
    m = covering(usual)
    assert_optimum(m.solve(**QUIET), usual.nominal.sum() + usual.radius * math.sqrt(usual.covariance.sum().sum()))
    whole = seawall.Ellipsoid.fit(history[:200], coverage=0.8, holdout=0)
    rows = covering(whole).evaluate({"stock": 999}, scenarios=history[:200], **QUIET).scenarios
    assert rows["in_set"].mean() == pytest.approx(whole.coverage.fitted)


@pytest.mark.parametrize(
    ("within", "message"),
    [
        (seawall.Ellipsoid(0, covariance=[[1, 2], [2, 1]]), "not positive semidefinite"),
        (seawall.Ellipsoid(0, covariance=[[1e9, 0], [0, -1e-9]]), "not positive semidefinite"),
        (seawall.Ellipsoid(0, covariance=[[1, 1e-7], [1e-7, 0]]), "not positive semidefinite"),
        (seawall.Ellipsoid(0, covariance=[[2, 1], [0, 2]]), "not symmetric"),
        (seawall.Ellipsoid(0, covariance=[1, 2]), "square matrix"),
        (seawall.Ellipsoid([0, 0], covariance=np.eye(3)), "3 rows, for 2 values"),
        (seawall.Ellipsoid([0, 0], 2, covariance=np.eye(2)), "both a deviation and a covariance"),
        (seawall.Ellipsoid([0, 0], radius=-1), "0 or more"),
        (seawall.Box(0, 1) & seawall.Ellipsoid([0, 0]), "give them one shape"),
    ],
)
def test_a_bad_set_is_refused(within, message):
    with pytest.raises(seawall.InputError, match=message):
        covering(within)


def test_a_norm_stands_only_below_a_limit():
    m = seawall.Model()
    u = m.uncertain("u", 2)
    with pytest.raises(TypeError, match="only an upper limit"):
        m.uncertainty(seawall.norm(u) >= 1)
    with pytest.raises(seawall.InputError, match="give 1, 2 or"):
        seawall.norm(u, 3)


def generators(steepness):
    m = seawall.Model()
    base, peak, load = m.first_stage("base"), m.recourse("peak", 2), m.uncertain("load", lower=50, upper=90)
    m.require(base + peak.sum() >= load)
    m.minimize(0.1 * base**2 + steepness * (peak**2).sum())
    return m


def test_quadratic_costs_share_the_load_by_their_slopes():
    m = generators(0.4)
    assert_optimum(m.solve(**QUIET), 90**2 / (1 / 0.1 + 2 / 0.4))
    rows = m.evaluate({"base": 60}, scenarios=[50, 70, 100], **QUIET).scenarios
    assert rows["objective"].tolist() == pytest.approx([360, 380, 680], rel=2e-4)
    with pytest.raises(seawall.InputError, match="must be linear in the recourse"):
        m.expectation([50, 90], radius=0.5)
    with pytest.raises(seawall.InputError, match=r"peak\[0\]"):
        generators(-0.4).solve()


def pyomo_shop():
    shop = pyo.ConcreteModel()
    shop.stock, shop.buy = pyo.Var(bounds=(0, 100)), pyo.Var(bounds=(0, 100))
    shop.need = pyo.Param([0, 1], initialize=5, mutable=True)
    shop.cover = pyo.Constraint(expr=shop.stock + shop.buy >= shop.need[0] + shop.need[1])
    shop.cost = pyo.Objective(expr=shop.stock**2 + shop.buy**2)
    return shop


@pytest.mark.parametrize(
    ("make", "most"),
    [
        (lambda need: pyo.Constraint(expr=(need[0] - 5) ** 2 / 9 + (need[1] - 5) ** 2 / 16 <= 1), 15),
        (lambda _: pyros.AxisAlignedEllipsoidalSet([5, 5], [3, 4]), 15),
        (lambda _: pyros.AxisAlignedEllipsoidalSet([5, 5], [3, 0]), 13),
        (lambda _: pyros.EllipsoidalSet([5, 5], [[4, 1], [1, 3]], scale=4), 16),
    ],
)
def test_pyomo_takes_ellipsoids_and_quadratic_costs(make, most):
    shop = pyomo_shop()
    shop.limits = make(shop.need)
    result = seawall.pyomo.solve(
        shop, second_stage_variables=[shop.buy], uncertain_params=[shop.need], uncertainty_set=shop.limits, **QUIET
    )
    assert_optimum(result, most**2 / 2)
    assert pyo.value(shop.cost) == pytest.approx(most**2 / 2, rel=1e-3)

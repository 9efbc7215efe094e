"""Numbers that `vary` makes uncertain, against the extensive form over all vertices, which SciPy solves."""

import itertools
import json
import pickle
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest
import scipy.linalg
import scipy.optimize
from conftest import assert_optimum, example
from test_model import command

import seawall

SUPPLY, DECISION = example("supply.lp"), "open* stock*"


@dataclass(frozen=True)
class Numbers:
    """min f x + c y, with T x + W y >= h and lower <= y <= upper. The last y of each row is a costly last resort."""

    f: np.ndarray
    c: np.ndarray
    T: np.ndarray
    W: np.ndarray
    h: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    @staticmethod
    def drawn(seed):
        draw = np.random.default_rng(seed).integers
        T, W = draw(1, 4, (3, 2)), np.hstack([draw(1, 4, (3, 2)) * [1, -1 if seed % 2 else 1], np.eye(3)])
        costs, lower, upper = np.r_[draw(2, 6, 2), 9, 9, 9], np.r_[1, 1, 0, 0, 0], np.r_[draw(3, 6, 2), [np.inf] * 3]
        return Numbers(
            *(np.array(part, float) for part in (draw(4, 12, 2), costs, T, W, draw(12, 30, 3), lower, upper))
        )

    def model(self):
        m = seawall.Model()
        x, y = m.first_stage("x", 2, upper=4, integer=True), m.recourse("y", 5, lower=self.lower, upper=self.upper)
        m.require(self.T @ x + self.W @ y >= self.h, name="need")
        m.minimize(self.f @ x + self.c @ y)
        return m


def extensive_optimum(scenarios):
    """The columns are x, the worst cost, and a y for each scenario."""
    first = np.vstack([np.block([[s.T, np.zeros((3, 1))], [-s.f, 1]]) for s in scenarios])
    later = scipy.linalg.block_diag(*(np.vstack([s.W, -s.c]) for s in scenarios))
    rows = scipy.optimize.LinearConstraint(np.hstack([first, later]), np.concatenate([[*s.h, 0] for s in scenarios]))
    lower = np.concatenate([[0, 0, -np.inf], *(s.lower for s in scenarios)])
    upper = np.concatenate([[4, 4, np.inf], *(s.upper for s in scenarios)])
    bounds, column = scipy.optimize.Bounds(lower, upper), np.arange(len(lower))
    return scipy.optimize.milp(column == 2, constraints=rows, bounds=bounds, integrality=column < 2).fun


#: The arguments of vary, and the array and the entries that they pick.
PICKS = {
    "rhs": ({"rhs": "need*"}, "h", np.s_[:]),
    "decision's coefficients": ({"coefficients": ("need", "x[0]")}, "T", np.s_[:, 0]),
    "response's coefficients": ({"coefficients": ("need[*]", "y[1]")}, "W", np.s_[:, 1]),
    "decision's costs": ({"costs": "x"}, "f", np.s_[:]),
    "response's costs": ({"costs": ["y[0]", "y[1]", "y[2]"]}, "c", np.s_[:3]),
    "lower": ({"lower": ["y[0]", "y[1]"]}, "lower", np.s_[:2]),
    "upper": ({"upper": "y"}, "upper", np.s_[:2]),
}


def moved(numbers, kind, z, by):
    _, array, entries = PICKS[kind]
    changed = getattr(numbers, array).copy()
    changed[entries] += by * np.abs(changed[entries]) * z
    return replace(numbers, **{array: changed})


def vertices(count, most, direction="both"):
    steps = {"both": (-1, 0, 1), "up": (0, 1), "down": (-1, 0)}[direction]
    return [np.array(z) for z in itertools.product(steps, repeat=count) if np.abs(z).sum() <= most]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", PICKS)
def test_each_kind_of_number_has_the_optimum_of_its_vertices(kind, seed):
    numbers, direction = Numbers.drawn(seed), ("both", "up", "down")[seed % 3]
    # Where a continuous deviation multiplies the response, the worst case is no vertex.
    limits = [{"count": 1}, {"count": 2}] + ([] if kind.startswith("response") else [{"budget": 1}, {}])
    for limit in limits:
        m = numbers.model()
        values = m.vary("v", **PICKS[kind][0], by=0.4, direction=direction, **limit)
        corners = vertices(len(values), sum(limit.values()) or 9, direction)
        result = m.solve(quiet=True)
        assert_optimum(result, extensive_optimum([moved(numbers, kind, z, 0.4) for z in corners]))
        assert result.violation <= 1e-6
        assert m.compare(quiet=True).nominal_plan.nominal_cost == pytest.approx(extensive_optimum([numbers]), rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_two_kinds_under_one_budget(seed):
    numbers = Numbers.drawn(seed)
    m = numbers.model()
    m.vary("demand", rhs="need", by=0.3, budget=2)
    m.vary("room", upper="y", by=0.5, budget_of="demand")
    corners = [moved(moved(numbers, "rhs", z[:3], 0.3), "upper", z[3:], 0.5) for z in vertices(5, 2)]
    assert_optimum(m.solve(quiet=True), extensive_optimum(corners))


def two_markets(seed, sign):
    """Stock is bought ahead, and the rest from the cheaper of two markets. All four numbers share one budget."""
    draw = np.random.default_rng(seed).uniform
    needs, prices, ahead, budget = draw(4, 9, 2), draw(4, 5, 2), draw(4.5, 6), (1, 1.5, 2.3)[seed % 3]
    m = seawall.Model()
    stock, buy, total = m.first_stage("stock", upper=5, integer=True), m.recourse("buy", 2), m.recourse("total", 2)
    m.require(total >= needs, name="need")
    m.require(stock + buy.sum() >= total.sum())
    (m.minimize if sign > 0 else m.maximize)(sign * (ahead * stock + prices @ buy))
    m.vary("demand", rhs="need", by=0.5, budget=budget)
    m.vary("price", costs=buy, by=0.6, budget_of="demand")
    z = np.array(np.meshgrid(*[np.linspace(0, 1, 41)] * 4)).reshape(4, -1).T
    z = z[z.sum(axis=1) <= budget + 1e-9]
    demand, price = (1 + 0.5 * z[:, :2]) @ needs, (prices * (1 + 0.6 * z[:, 2:])).min(axis=1)
    return m, [ahead * stock + ((demand - stock) * price).max() for stock in range(6)]


@pytest.mark.parametrize("seed", range(8))
def test_demands_and_prices_under_one_budget_have_both_bounds(seed):
    sign = 1 if seed < 6 else -1
    m, on_grid = two_markets(seed, sign)
    result = m.solve(quiet=True, gap=1e-3)
    assert result.status == "optimal"
    # The grid is a part of the set, and misses the worst case by under 1%.
    assert on_grid[round(result["stock"])] <= sign * result.objective + 1e-6
    assert min(on_grid) * (1 - 1e-3) <= sign * result.bound <= min(on_grid) * 1.01
    assert sign * result.worst_found <= sign * result.objective
    assert result.violation <= 1e-6
    given = m.evaluate({"stock": 2}, quiet=True, gap=1e-3)
    assert on_grid[2] - 1e-6 <= sign * given.objective <= 1.01 * on_grid[2]
    assert sign * given.bound <= sign * given.objective


def test_bounds_that_do_not_meet_say_so_and_name_the_cure():
    m, on_grid = two_markets(1, 1)
    assert "share of the budget in steps" in m.check()
    result = m.solve(quiet=True, gap=0)
    assert result.status == "approximate"
    assert min(on_grid) <= result.objective
    assert 0 < result.gap < 1e-3
    assert "a count" in result.notes[-1]
    assert m.solve(quiet=True, gap=0, iteration_limit=1).status == "iteration_limit"
    assert m.solve(quiet=True, time_limit=0).status == "time_limit"
    unproven = m.solve(quiet=True, prove=False)
    assert (unproven.status, unproven.objective) == ("unproven", None)
    assert unproven.candidate.value == pytest.approx(unproven.bound, rel=1e-4)
    assert m.explain(result, quiet=True).drivers
    m.require(m["buy"].sum() <= 1)
    assert m.solve(quiet=True).status == "infeasible"


def test_with_integer_recourse_the_refusal_names_the_cure():
    def built(**limit):
        m = Numbers.drawn(0).model()
        m.require(m.recourse("trucks", integer=True) >= m["y[0]"] / 2)
        m.vary("demand", rhs="need", by=0.1, **limit)
        m.vary("price", costs="y", by=0.1, budget_of="demand")
        return m

    with pytest.raises(seawall.InputError, match="give a count in place of a budget"):
        built(budget=2).solve(quiet=True)
    assert built(count=2).solve(quiet=True).status == "optimal"


SETS = {
    "budget": lambda h: seawall.Budget(h, 3, 1.5),
    "cardinality": lambda h: seawall.Cardinality(h, 0.2 * h, 1, "up"),
    "box": lambda h: seawall.Box(h - 1, h + 2),
    "ellipsoid": lambda h: seawall.Ellipsoid(h, 2),
    "scenarios": lambda h: seawall.Scenarios([h, h + [4, 0, 0], h + [0, 1, 5]]),
    "intersection": lambda h: seawall.Budget(h, 3, 2) & seawall.Box(0, h + 2),
}


@pytest.mark.parametrize("kind", SETS)
def test_any_ready_made_set_means_what_it_does_in_a_model_of_our_own(kind):
    numbers = Numbers.drawn(2)
    m, own = numbers.model(), seawall.Model()
    demand = m.vary("demand", rhs="need", within=SETS[kind])
    x, y = (
        own.first_stage("x", 2, upper=4, integer=True),
        own.recourse("y", 5, lower=numbers.lower, upper=numbers.upper),
    )
    own.require(numbers.T @ x + numbers.W @ y >= own.uncertain("demand", within=SETS[kind](numbers.h)))
    own.minimize(numbers.f @ x + numbers.c @ y)
    result = m.solve(quiet=True, gap=1e-5)
    assert_optimum(result, own.solve(quiet=True, gap=1e-5).objective)
    assert list(result.uncertain_values) == ["demand[0]", "demand[1]", "demand[2]"]
    tried = m.evaluate(result, scenarios=[numbers.h, numbers.h + 20], quiet=True)
    assert tried.scenarios.in_set.tolist() == [True, False]
    assert m.evaluate(result, {demand: numbers.h + 20}, quiet=True).objective == tried.scenarios.objective[1]
    assert m.explain(result, quiet=True).nominal_scenario["demand[1]"] == numbers.h[1]
    assert "demand, 3 right-hand sides" in pickle.loads(pickle.dumps(m)).check()


def test_a_budget_may_follow_the_decision():
    m = seawall.Model()
    guard, stock = m.first_stage("guard", binary=True), m.first_stage("stock", 3)
    m.require(stock >= [10, 20, 30], name="need")
    m.minimize(5 * guard + stock.sum())
    m.vary("need", rhs="need", by=0.5, budget=1 - guard)
    assert_optimum(m.solve(quiet=True), 65)


def test_a_varied_cost_outlasts_a_scenario_that_another_set_cannot_express():
    m = seawall.Model()
    need, buy = m.uncertain("need", within=seawall.Cardinality(10, 5, 1)), m.recourse("buy")
    m.require(buy >= need)
    m.minimize(2 * buy + need)
    price = m.vary("price", costs=buy, by=0.5)
    assert m.evaluate({}, {need: 12, price: 3}, quiet=True).objective == 3 * 12 + 12


def test_a_checkpoint_of_a_varied_model(tmp_path):
    m = seawall.read(SUPPLY, first_stage=DECISION, vary="rhs meet* by 20% budget 2")
    first = m.solve(quiet=True, threads=1, iteration_limit=1, checkpoint=tmp_path / "saved")
    assert first.status == "iteration_limit"
    assert_optimum(result := m.solve(quiet=True, checkpoint=tmp_path / "saved"), 11540 / 7)
    assert "resumed" in result.notes[0]
    assert min(result.uncertain_values.values()) >= 16
    assert m.bounds(quiet=True).upper["affine_policy"] >= result.bound


def test_python_the_file_and_the_flag_agree(tmp_path):
    m = seawall.read(SUPPLY, first_stage=DECISION)
    assert "plain MIP" in m.solve(quiet=True).notes[0]
    demand = m.vary("demand", rhs="meet*", by=0.2, budget=2)
    result = m.solve(quiet=True)
    assert_optimum(result, 11540 / 7)
    assert (result.notes, result[demand].index[0]) == ([], "meet_ash")
    text = "rhs meet* by 20% budget 2 as demand"
    printed = json.loads(command("solve", SUPPLY, "--first-stage", DECISION, "--vary", text, "--json", "-").stdout)
    assert printed["objective"] == pytest.approx(result.objective)
    assert printed["worst_case"].keys() == result.worst_case.keys()
    assert_optimum(seawall.read(SUPPLY, first_stage=DECISION, vary=text).solve(quiet=True), result.objective)
    m.write(tmp_path / "robust.mps")
    for again in (seawall.read(tmp_path / "robust.mps"), pickle.loads(pickle.dumps(m))):
        plans = again.compare(quiet=True)
        assert (plans.nominal_plan.nominal_cost, plans.objective) == pytest.approx((1470, result.objective))
        assert ".up" not in repr(plans) + plans.report()


def test_the_names_of_a_file_become_labels():
    m = seawall.Model()
    m.require(m.recourse("ship", (["Hull", "York"], range(2))) >= 5, name="meet")
    seen = []
    m.vary("demand", rhs="meet", within=lambda nominal: seen.append(nominal) or seawall.Box(0, nominal))
    assert seen[0].to_dict() == {("Hull", 0): 5, ("Hull", 1): 5, ("York", 0): 5, ("York", 1): 5}
    assert "demand[York,1]" in m


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"rhs": "meat*", "by": 0.1}, "meat. matches no row, though there is meet_ash"),
        ({"costs": "Ship*", "by": 0.1}, "though there is ship_east_ash"),
        ({"rhs": "meet*", "costs": "ship*", "by": 0.1}, "exactly one"),
        ({"by": 0.1}, "exactly one"),
        ({"rhs": "meet*"}, "give a share"),
        ({"rhs": "meet*", "by": -0.1}, "0 or more"),
        ({"rhs": "meet*", "by": 0.1, "budget": 1, "count": 1}, "only one of"),
        ({"rhs": "meet*", "by": 0.1, "count": 1.5}, "whole number"),
        ({"rhs": "meet*", "by": 0.1, "direction": "left"}, "both down up"),
        ({"rhs": "meet*", "by": 0.1, "budget_of": "other"}, "no earlier variation"),
        ({"rhs": "meet*", "by": 0.1, "within": seawall.Box(0, 1)}, "leave out by"),
        ({"rhs": "meet*", "within": lambda nominal: nominal}, "give a ready-made set"),
        ({"rhs": "send*", "by": 0.1}, "all these numbers are 0"),
        ({"upper": "ship*", "by": 0.1}, "no such number that is finite"),
        ({"coefficients": ("ship*", "meet*"), "by": 0.1}, "matches no row"),
        ({"coefficients": ("room*", "short*"), "by": 0.1}, "none of these rows holds"),
        ({"coefficients": "room*", "by": 0.1}, "give a pair"),
        ({"rhs": 3, "by": 0.1}, "give a pattern"),
    ],
)
def test_a_mistake_is_named_and_leaves_the_model_as_it_was(arguments, words):
    m = seawall.read(SUPPLY, first_stage=DECISION)
    before = m._core.to_mps()
    with pytest.raises((seawall.InputError, TypeError), match=words):
        m.vary("v", **arguments)
    assert m._core.to_mps() == before
    assert "v" not in m


def test_a_number_is_varied_once():
    m = seawall.read(SUPPLY, first_stage=DECISION, vary=["rhs meet_a* by 10%", "costs short* by 10%"])
    for arguments in ({"rhs": "meet*"}, {"costs": "s*"}):
        with pytest.raises(seawall.InputError, match="uncertain already"):
            m.vary("again", by=0.1, **arguments)


def total_of(within, shape=()):
    m = seawall.Model()
    stock, demand = m.first_stage("stock"), m.uncertain("demand", shape, within=within)
    m.require(stock >= demand.sum())
    m.minimize(stock)
    return m


def test_each_group_has_its_own_budget():
    days, sizes = ["Mon", "Mon", "Mon", "Tue", "Tue"], [1, 2, 4, 8, 16]
    assert_optimum(total_of(seawall.Budget(0, sizes, 1.5, groups=days)).solve(quiet=True), 5 + 20)
    assert_optimum(total_of(seawall.Cardinality(0, sizes, 1, "up", groups=days)).solve(quiet=True), 4 + 16)
    for limits in ({"Tue": 0.5, "Mon": 2}, pd.Series({"Tue": 0.5, "Mon": 2}), [2, 0.5]):
        m = total_of(seawall.Budget(0, sizes, limits, groups=days))
        assert_optimum(result := m.solve(quiet=True), 6 + 8)
        assert "<span>-8</span>" in result.report()
    rows = [[1, 2, 0, 0, 8], [0, 0, 0, 8, 0]]
    assert m.evaluate(result, scenarios=rows, quiet=True).scenarios.in_set.tolist() == [True, False]


def test_groups_follow_the_labels():
    index = pd.MultiIndex.from_product([["north", "south"], ["a", "b"]], names=["region", "town"])
    sizes = pd.Series([1, 2, 4, 8], index)
    shuffled = pd.Series(["x", "y", "x", "y"], index).iloc[[0, 2, 1, 3]]
    for groups, total in (("region", 10), ("town", 12), (shuffled, 12)):
        assert_optimum(total_of(seawall.Budget(0, sizes, 1, groups=groups), index).solve(quiet=True), total)
    table = sizes.unstack()
    assert_optimum(total_of(seawall.Budget(0, table, 1, groups="town"), (*table.axes,)).solve(quiet=True), 12)
    for groups, limit, words in (("day", 1, "no axis"), ([1, 2], 1, "shape"), ([1, 1, None, 2], 1, "no group")):
        with pytest.raises(seawall.InputError, match=words):
            total_of(seawall.Budget(0, sizes, limit, groups=groups), index)
    with pytest.raises(seawall.InputError, match="one for each group"):
        total_of(seawall.Budget(0, sizes, [1, 2, 3], groups="town"), index)

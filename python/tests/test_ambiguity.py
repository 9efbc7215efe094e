"""Wasserstein balls, moments and CVaR, against an LP over all the points that a worst distribution can use."""

import itertools
import math
import os
import pickle
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from conftest import assert_optimum
from scipy import sparse
from scipy.optimize import linprog

import seawall

QUIET = {"quiet": True, "threads": 1}
SEEDS = range(*map(int, os.environ.get("SEAWALL_AMBIGUITY_SEEDS", "0:4").split(":")))
DAYS = pd.Series({"calm": 4.0, "busy": 7.0, "storm": 12.0})


@dataclass
class Stores:
    """Stock is bought ahead, and then moved, topped up or thrown away. A second store's stock may spoil."""

    cost: np.ndarray
    later: np.ndarray
    flows: np.ndarray
    most: np.ndarray

    @staticmethod
    def drawn(random, count):
        pairs = list(itertools.permutations(range(count), 2))
        moves = np.array([[(k == b) - (k == a) for a, b in pairs] for k in range(count)]).reshape(count, -1)
        later = np.r_[random.uniform(1, 4, len(pairs)), random.uniform(6, 12, count), random.uniform(0, 5, count)]
        most = np.r_[random.uniform(1, 4, len(pairs)), np.full(2 * count, np.inf)]
        return Stores(random.uniform(2, 4, count), later, np.c_[moves, np.eye(count), -np.eye(count)], most)

    def model(self, sign=1, **set_of_demand):
        m, count = seawall.Model(), len(self.cost)
        stock, demand = m.first_stage("stock", count, upper=12), m.uncertain("demand", count, **set_of_demand)
        act = m.recourse("act", len(self.later), upper=self.most)
        m.require(stock + self.flows @ act == demand)
        (m.minimize if sign > 0 else m.maximize)(sign * (self.cost @ stock + self.later @ act + 3))
        return m

    def total(self, stock, point):
        bounds = [(0, most) for most in self.most]
        return self.cost @ stock + 3 + linprog(self.later, A_eq=self.flows, b_eq=point - stock, bounds=bounds).fun

    def optimum(self, atoms, weights, limits, signed=0, tail=1, stock=None):
        """Each atom is a centre's number, a point, and what moving there uses of each limit."""
        centres, points, uses = map(np.array, zip(*atoms, strict=True))
        count, size = len(points), len(self.cost)
        one, each = np.ones((count, 1)), sparse.eye(count)
        covered = sparse.hstack([sparse.csr_matrix(uses), sparse.eye(len(weights)).tocsr()[centres]])
        nothing = sparse.csr_matrix((count, size))
        rows = [[nothing, -covered, -one / tail, sparse.kron(each, self.later[None] / tail)]]
        rows += [[None, -covered, None, None]] * (tail < 1)
        balance = [sparse.kron(one, np.eye(size)), sparse.csr_matrix((count * size, covered.shape[1] + 1))]
        bounds = [(0, 12)] * size if stock is None else list(zip(stock, stock, strict=True))
        bounds += [(None, None)] * signed + [(0, None)] * (len(limits) - signed) + [(None, None)] * (len(weights) + 1)
        matrix = sparse.bmat(rows)
        best = linprog(
            np.r_[self.cost, limits, weights, 1, np.zeros(count * len(self.later))],
            matrix,
            np.zeros(matrix.shape[0]),
            sparse.hstack([*balance, sparse.kron(each, self.flows)]),
            points.ravel(),
            bounds + [(0, most) for most in self.most] * count,
        )
        return best.fun + 3


def moved_to(points_for, samples, norm):
    return [
        (k, point, [np.linalg.norm(np.array(point) - sample, norm)])
        for k, sample in enumerate(samples)
        for point in points_for(sample)
    ]


def around(mean, points):
    return [(0, point, np.r_[point - mean, abs(point - mean)]) for point in map(np.array, points)]


def tail_mean(costs, weights, tail):
    return min(threshold + weights @ np.maximum(costs - threshold, 0) / tail for threshold in costs)


def checked_distribution(result, stores, sign, tail):
    """Its weights and points, once their costs are seen to reach the guarantee."""
    found = result.distribution
    weights, points = found["weight"].to_numpy(), found.iloc[:, 2:].to_numpy()
    costs = np.array([stores.total(result["stock"], point) for point in points])
    assert weights.sum() == pytest.approx(1)
    assert found["objective"].to_numpy() == pytest.approx(sign * costs, rel=1e-6)
    assert result.worst_found == pytest.approx(sign * tail_mean(costs, weights, tail), rel=1e-6)
    assert result.worst_found == pytest.approx(result.objective, rel=3e-4)
    return weights, points


def corners(sample, top, norm):
    if norm == 1:
        return itertools.product(*zip(0 * top, sample, top, strict=True))
    if norm == math.inf:
        signs = itertools.product((-1, 1), repeat=len(top))
        return [np.clip(sample + step * np.array(s), 0, top) for s in signs for step in (0, *sample, *top - sample)]
    # The cost is convex along each ray, so a point that moves goes to the edge.
    edge = np.linspace(0, 1, 161)
    spread = [top * point for share in edge for end in (0, 1) for point in ((share, end), (end, share))]
    rays = np.c_[np.cos(2 * np.pi * (edge + 1e-9)), np.sin(2 * np.pi * (edge + 1e-9))]
    return [sample, *spread, *(sample + ray * ((top * (ray > 0) - sample) / ray).min() for ray in rays)]


@pytest.mark.parametrize("tail", [1, 0.3])
@pytest.mark.parametrize("norm", [1, 2, math.inf])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_wasserstein_ball_on_a_box(seed, norm, tail):
    random, sign = np.random.default_rng(seed), (1, -1)[seed % 2]
    size, count = (2, 2) if norm == 2 else (3, 4)
    stores, top, radius = Stores.drawn(random, size), random.uniform(8, 15, size), random.uniform(0.1, 2) * tail
    samples, weights = random.uniform(0, 1, (count, size)) * top, random.dirichlet(np.ones(count))
    model = stores.model(sign, upper=top).expectation(samples, weights, wasserstein=radius, norm=norm, tail=tail)
    atoms = moved_to(lambda sample: corners(sample, top, norm), samples, norm)
    result = model.solve(**QUIET)
    assert_optimum(result, sign * stores.optimum(atoms, weights, [radius], tail=tail))
    moved, points = checked_distribution(result, stores, sign, tail)
    origins = result.distribution.index.astype(int)
    assert np.bincount(origins, moved) == pytest.approx(weights)
    assert moved @ np.linalg.norm(points - samples[origins], norm, axis=1) <= radius + 1e-6
    assert (abs(points - top / 2) <= top / 2 + 1e-6).all()
    given = model.evaluate({"stock": top / 3}, **QUIET)
    assert_optimum(given, sign * stores.optimum(atoms, weights, [radius], tail=tail, stock=top / 3))
    checked_distribution(given, stores, sign, tail)


@pytest.mark.parametrize("norm", [1, 2, math.inf])
@pytest.mark.parametrize("seed", SEEDS)
def test_values_that_do_harm_in_one_direction(seed, norm):
    random = np.random.default_rng(seed)
    stores, top, radius = Stores.drawn(random, 2), random.uniform(8, 15, 2), random.uniform(0.5, 6)
    stores.later[-2:] = 0
    samples = random.uniform(0, 1, (3, 2)) * top
    m = seawall.Model()
    stock, act = m.first_stage("stock", 2, upper=12), m.recourse("act", 6, upper=stores.most)
    demand, relief = m.uncertain("demand", upper=top[0]), m.uncertain("relief", lower=-top[1], upper=0)
    m.require(stock + stores.flows @ act >= [demand, -relief])
    m.minimize(stores.cost @ stock + stores.later @ act + 3)
    result = m.expectation(samples * [1, -1], wasserstein=radius, norm=norm).solve(**QUIET)
    atoms = moved_to(lambda sample: corners(sample, top, norm), samples, norm)
    assert_optimum(result, stores.optimum(atoms, [1 / 3] * 3, [radius]))
    assert result.worst_found == pytest.approx(result.objective, rel=3e-4)


def grid(kind):
    """A set of demands, and points among which lie all vertices once a point of them is taken as the origin."""
    steps = [np.array(z) for z in itertools.product(np.linspace(-1, 1, 5), repeat=3) if np.abs(z).sum() <= 1.5]
    if kind == "budget":
        return {"within": seawall.Budget(6, 4, 1.5)}, [6 + 4 * z for z in steps]
    if kind == "cardinality":
        return {"within": seawall.Cardinality(6, 4, 1)}, [6 + 4 * z for z in steps if set(z) <= {-1, 0, 1}]
    return {"upper": 3, "integer": True}, list(map(np.array, itertools.product(range(4), repeat=3)))


@pytest.mark.parametrize("tail", [1, 0.4])
@pytest.mark.parametrize("kind", ["budget", "cardinality", "integer"])
@pytest.mark.parametrize("seed", SEEDS)
def test_other_supports(seed, kind, tail):
    random, (given, points) = np.random.default_rng(seed), grid(kind)
    stores, radius = Stores.drawn(random, 3), random.uniform(0.1, 1.5) * tail
    samples, norm = random.choice(points, 3), 1 if kind == "budget" else (1, math.inf)[seed % 2]
    result = stores.model(**given).expectation(samples, wasserstein=radius, norm=norm, tail=tail).solve(**QUIET)
    atoms = moved_to(lambda _: points, samples, norm)
    assert_optimum(result, stores.optimum(atoms, [1 / 3] * 3, [radius], tail=tail))
    checked_distribution(result, stores, 1, tail)
    assert list(result.distribution) == ["weight", "objective", "demand[0]", "demand[1]", "demand[2]"]


@pytest.mark.parametrize("tail", [1, 0.3])
@pytest.mark.parametrize("kind", ["box", "budget", "integer"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_mean_and_its_deviation(seed, kind, tail):
    random, sign = np.random.default_rng(seed), (1, -1)[seed % 2]
    stores, deviation = Stores.drawn(random, 3), random.uniform(0.5, 2, 3)
    mean = random.uniform(1, 3, 3) if kind != "budget" else np.array([6, 8, 6])
    given, points = ({"upper": 9}, list(corners(mean, np.full(3, 9), 1))) if kind == "box" else grid(kind)
    result = stores.model(sign, **given).expectation(mean=mean, deviation=deviation, tail=tail).solve(**QUIET)
    assert_optimum(result, sign * stores.optimum(around(mean, points), [1], np.r_[0, 0, 0, deviation], 3, tail))
    weights, points = checked_distribution(result, stores, sign, tail)
    assert weights @ points == pytest.approx(mean)
    assert (weights @ abs(points - mean) <= deviation + 1e-6).all()


def shop(**set_of_demand):
    m = seawall.Model()
    stock, buy, demand = m.first_stage("stock"), m.recourse("buy"), m.uncertain("demand", **set_of_demand)
    m.require(stock + buy >= demand, name="cover")
    m.minimize(3 * stock + 8 * buy)
    return m


def test_a_mean_alone_puts_the_weight_at_the_ends():
    result = shop(upper=20).expectation(mean=5).evaluate({"stock": 10}, **QUIET)
    assert_optimum(result, 30 + 80 / 4)
    assert dict(result.distribution[["demand", "weight"]].to_numpy()) == pytest.approx({0: 0.75, 20: 0.25})


@pytest.mark.parametrize("tail", [1, 0.5])
@pytest.mark.parametrize("norm", [1, 2, math.inf])
@pytest.mark.parametrize("seed", SEEDS)
def test_without_ends_the_radius_is_paid_at_the_steepest_slope(seed, norm, tail):
    random = np.random.default_rng(seed)
    stores, samples = Stores.drawn(random, 2), random.uniform(0, 10, (4, 2))
    result = stores.model(lower=None).expectation(samples, wasserstein=0.5, norm=norm, tail=tail).solve(**QUIET)
    # Far out nothing can be moved between the stores, so each lacks at its own price.
    steepest = np.linalg.norm(stores.later[2:4], {1: math.inf, 2: 2, math.inf: 1}[norm])
    plain = stores.optimum(moved_to(lambda sample: [sample], samples, 1), [0.25] * 4, [0], tail=tail)
    assert_optimum(result, plain + 0.5 * steepest / tail)
    assert result.worst_found == pytest.approx(result.objective, rel=1e-3)


@pytest.mark.parametrize("set_of_demand", [{}, {"within": seawall.Box(0, math.inf)}])
def test_a_support_that_only_starts_at_zero(set_of_demand):
    m = shop(**set_of_demand)
    for norm in (1, 2, math.inf):
        assert_optimum(m.expectation(DAYS, wasserstein=2, norm=norm).solve(**QUIET), 21 + 40 / 3 + 16)
    # Half of the deviation lies above the mean.
    assert_optimum(m.expectation(mean=7, deviation=2).solve(**QUIET), 21 + 8)


def test_whole_trucks_against_a_continuous_demand():
    m = seawall.Model()
    owned, hired = m.first_stage("owned", upper=4, integer=True), m.recourse("hired", upper=4, integer=True)
    m.require(5 * (owned + hired) >= m.uncertain("demand", upper=20))
    m.minimize(6 * owned + 14 * hired)
    # One more truck is needed just beyond each multiple of 5.
    points = np.r_[DAYS, np.arange(0, 20, 5) + 1e-9]

    def worst(own):
        costs = np.tile(14 * np.maximum(np.ceil(points / 5) - own, 0), 3)
        distances = abs(points - DAYS.to_numpy()[:, None]).reshape(1, -1)
        return 6 * own - linprog(-costs, distances, [0.4], np.kron(np.eye(3), np.ones(len(points))), [1 / 3] * 3).fun

    model = m.expectation(DAYS, wasserstein=0.4)
    assert_optimum(model.solve(**QUIET), min(map(worst, range(5))))
    assert_optimum(model.evaluate({owned: 1}, **QUIET), worst(1))


@pytest.mark.parametrize("moves", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_tail_over_a_list(seed, moves):
    random, sign = np.random.default_rng(seed), (1, -1)[seed % 2]
    demands, nominal, tail = random.integers(0, 30, 8), random.dirichlet(np.ones(8)), random.uniform(0.2, 0.8)
    m = seawall.Model()
    owned, survey = m.first_stage("owned", upper=6, integer=True), m.first_stage("survey", binary=True)
    hired = m.recourse("hired", upper=6, integer=True)
    m.require(5 * (owned + hired) >= m.uncertain("demand"))
    (m.minimize if sign > 0 else m.maximize)(sign * (6 * owned + survey + 7 * hired))

    def worst(own, surveyed):
        # The adversary moves half of the radius from the cheapest scenarios to the costliest.
        costs, weights = 7 * np.maximum(np.ceil(demands / 5) - own, 0), nominal.copy()
        left = (0.3 - 0.25 * moves * surveyed) / 2
        for k in np.argsort(costs):
            weights[k], left = max(0, weights[k] - left), max(0, left - weights[k])
        weights[np.argmax(costs)] += 1 - weights.sum()
        return 6 * own + surveyed + tail_mean(costs, weights, tail)

    model = m.expectation(demands, nominal, radius=0.3 - 0.25 * survey if moves else 0.3, tail=tail)
    result = model.solve(**QUIET)
    assert_optimum(result, sign * min(itertools.starmap(worst, itertools.product(range(7), range(2)))))
    found = result.distribution
    assert sign * tail_mean(sign * found["objective"], found["weight"], tail) == pytest.approx(result.objective)
    assert_optimum(model.evaluate({owned: 2, survey: 1}, **QUIET), sign * worst(2, 1))


@pytest.mark.parametrize("ambiguity", [{"radius": 0.2}, {"wasserstein": 1}, {"tail": 0.5}, {"mean": 23 / 3}])
@pytest.mark.parametrize("set_of_demand", [{"upper": 15}, {"within": seawall.Budget(7.5, 7.5, 1)}])
def test_plans_are_compared_tried_reported_and_pickled(ambiguity, set_of_demand, tmp_path):
    m = shop(**set_of_demand)
    model = m.expectation(**ambiguity) if "mean" in ambiguity else m.expectation(DAYS, **ambiguity)
    best = model.solve(**QUIET)
    both = pickle.loads(pickle.dumps(model)).compare(scenarios=[1, 9, 14], **QUIET)
    assert both.nominal_plan["stock"] == pytest.approx(23 / 3)
    assert both.nominal_plan.worst_cost == pytest.approx(model.evaluate({"stock": 23 / 3}, **QUIET).objective)
    assert both.robust_plan.worst_cost == pytest.approx(best.objective)
    assert both.nominal_plan.scenarios["objective"].tolist() == pytest.approx([23, 23 + 32 / 3, 23 + 152 / 3])
    tried = model.evaluate({"stock": 9}, scenarios=[1, 9, 17], **QUIET)
    assert tried.scenarios["objective"].tolist() == pytest.approx([27, 27, 91])
    assert tried.objective == pytest.approx(model.evaluate({"stock": 9}, **QUIET).objective)
    assert model.evaluate({"stock": 9}, {m["demand"]: 10}, **QUIET).objective == pytest.approx(35)
    for result in (best, both, tried):
        again = pickle.loads(pickle.dumps(result))
        assert list(again.distribution) == ["weight", "objective", "demand"]
        assert "orst distribution" in repr(again)
        assert "worst distribution" in again.report()
        assert "in every scenario" not in again.report()
    model.write(tmp_path / "dual.lp")
    assert_optimum(seawall.read(tmp_path / "dual.lp").solve(**QUIET), best.objective)
    assert_optimum(model.solve(initial={"stock": 2}, checkpoint=tmp_path / "saved", **QUIET), best.objective)


def test_a_sweep_tells_radii_apart(tmp_path):
    def build(radius):
        return shop(upper=15).expectation(DAYS, wasserstein=radius)

    for _ in range(2):
        rows = seawall.sweep(build, {"radius": [0, 0.5]}, folder=tmp_path, workers=1, quiet=True)
        assert rows["objective"].tolist() == pytest.approx([21 + 40 / 3, 21 + 40 / 3 + 4])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"scenarios": DAYS, "wasserstein": -1}, "radius is -1; give a finite number that is 0 or more"),
        (
            {"scenarios": DAYS + 4, "wasserstein": 1},
            r"sample \(storm\) lies outside .* demand is 16.*changes the answer",
        ),
        ({"scenarios": DAYS, "wasserstein": 1, "radius": 1}, "give one"),
        ({"scenarios": DAYS, "wasserstein": 1, "norm": 3}, "the norm is 3"),
        ({"scenarios": DAYS, "tail": 0}, "the tail is 0"),
        ({"scenarios": DAYS, "wasserstein": 1, "tail": 95}, "the tail is 95"),
        ({"scenarios": DAYS, "mean": 3}, "either samples or a mean"),
        ({"mean": 16}, "no distribution on the uncertainty set has this mean: its demand is 16"),
        ({"mean": 3, "deviation": -1}, "the deviation of demand is -1"),
        ({"mean": math.inf}, "not finite"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(seawall.InputError, match=message):
        shop(upper=15).expectation(**arguments)


def test_points_and_moments_that_the_rows_of_the_set_rule_out():
    stores = Stores.drawn(np.random.default_rng(0), 2)
    budget = stores.model(within=seawall.Budget(6, 4, 1))
    with pytest.raises(seawall.InputError, match=r"sample \(1\) lies outside"):
        budget.expectation([[6, 7], [9, 9]], wasserstein=1)
    with pytest.raises(seawall.InputError, match="no distribution"):
        budget.expectation(mean=[9, 9])
    # A binary with the mean 0.3 deviates from it by 0.42.
    with pytest.raises(seawall.InputError, match="so small a deviation"):
        shop(binary=True).expectation(mean=0.3, deviation=0.41)
    assert_optimum(shop(binary=True).expectation(mean=0.3, deviation=0.43).solve(**QUIET), 2.4)


def test_an_endless_support_that_cannot_be_proven_is_refused():
    whole, tied = shop(), shop()
    whole.require(whole.recourse("trucks", integer=True) >= whole["buy"] / 5)
    tied.uncertainty(tied.uncertain("price", upper=3) <= tied["demand"])
    stores = Stores.drawn(np.random.default_rng(0), 2).model()
    for m, samples, norm, why in [
        (whole, DAYS, 1, "the integer trucks"),
        (tied, DAYS, 1, "ties several values"),
        (stores, [[1, 2]], 2, "toward a bound"),
    ]:
        with pytest.raises(seawall.InputError, match=f"no upper bound.*{why}.*changes the answer"):
            m.expectation(samples, wasserstein=1, norm=norm)


def test_every_point_of_the_support_needs_a_recourse():
    m = shop(upper=15)
    m.require(m["buy"] <= 2, m["stock"] <= 12)
    model = m.expectation(DAYS, wasserstein=0.1)
    assert model.solve(**QUIET).defeats[0]["scenario"] == {"demand": 15}
    assert model.evaluate({"stock": 11}, **QUIET).worst_case == {"demand": 15}
    assert_optimum(m.expectation(DAYS, wasserstein=0).solve(**QUIET), 30 + 16 / 3)


@pytest.mark.parametrize("unit", [1e-3, 1, 1e5])
def test_the_multipliers_take_the_units_of_the_cost(unit):
    m = seawall.Model()
    stock, buy = m.first_stage("stock", upper=20), m.recourse("buy")
    m.require(m.uncertain("yield", lower=0.5, upper=1) * stock + buy >= 10)
    m.minimize(unit * (3 * stock + 8 * buy))
    ball = m.expectation([0.6, 0.8, 1], wasserstein=0.01)
    assert_optimum(ball.evaluate({stock: 5}, **QUIET), unit * (15 + 8 * (10 - 5 * 0.79)))
    assert_optimum(m.expectation(mean=0.8, deviation=0.1).evaluate({stock: 5}, **QUIET), unit * (15 + 8 * 6))


def test_a_tail_of_a_squared_deviation():
    m = seawall.Model()
    m.minimize((m.first_stage("aim") - m.uncertain("level", upper=10)) ** 2)
    # A tenth of the weight moves to an end, which is half of the tail.
    assert_optimum(m.expectation([5], wasserstein=0.5, tail=0.2).solve(**QUIET), 25 / 2)


def test_an_infinite_worst_expectation_is_called_so():
    result = shop(lower=None).expectation(mean=7).solve(**QUIET)
    assert result.status == "infeasible"
    assert "the worst expectation is infinite" in result.notes[-1]


def test_a_price_that_cannot_be_solved_is_refused_by_its_own_name():
    m = shop(upper=15)
    m.minimize(3 * m["stock"] + m["demand"] * m["buy"])
    with pytest.raises(seawall.InputError, match=r"buy \* demand, and over a support such a price may stand in no row"):
        m.expectation(DAYS, wasserstein=1)

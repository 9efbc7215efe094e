"""The worst expectation over scenarios with uncertain probabilities."""

import itertools
import math
import pickle
import signal
import time

import numpy as np
import pandas as pd
import pytest
from conftest import Watched, assert_optimum
from rsome import ro
from scipy.optimize import linprog

import seawall
from seawall.backends import Backend, Highs

QUIET = {"quiet": True, "threads": 1}
#: Any solve may take a second more to show its last response.
OVERTIME = 1
DAYS = pd.Series({"calm": 4.0, "busy": 7.0, "storm": 12.0})


def newsvendor(sign=1, most=20):
    m = seawall.Model()
    stock, buy, demand = m.first_stage("stock", upper=20), m.recourse("buy", upper=most), m.uncertain("demand")
    m.require(stock + buy >= demand, name="cover")
    (m.minimize if sign > 0 else m.maximize)(sign * (3 * stock + 8 * buy + 1))
    return m


def worst_mean(costs, nominal, radius, norm):
    """By an LP in the probabilities and the sizes of their changes."""
    count = len(costs)
    one, none = np.eye(count), np.zeros(count)
    limit = np.ones((1, count)) if norm == 1 else one
    rows = np.block([[one, -one], [-one, -one], [0 * limit, limit]])
    sides = np.r_[nominal, -nominal, np.full(len(limit), radius)]
    return -linprog(np.r_[-costs, none], rows, sides, [np.r_[none + 1, none]], [1]).fun


@pytest.mark.parametrize("sign", [1, -1])
def test_a_newsvendor(sign):
    m = newsvendor(sign)
    result = m.expectation(DAYS, pd.Series({"storm": 0.1, "calm": 0.6, "busy": 0.3}), radius=0.2).solve(**QUIET)
    assert_optimum(result, sign * (21 + 8 * 0.2 * 5 + 1))
    assert "on the expectation" in result.notes[0]
    assert result.first_stage == {"stock": pytest.approx(7)}
    assert result["probability"].sum() == pytest.approx(1)
    assert result["probability"]["storm"] == pytest.approx(0.2)
    for again in (result, pickle.loads(pickle.dumps(result))):
        assert again[m["buy"]].to_dict() == pytest.approx({"calm": 0, "busy": 0, "storm": 5})
        assert again[m["demand"] - m["stock"]].tolist() == pytest.approx([-3, 0, 5])
        assert again["scenario_cost"]["storm"] == pytest.approx(sign * 40)
        assert "probability[storm]" in repr(again)
        assert "buy[storm]" in again.report()
    assert m.evaluate(result, scenarios=DAYS, **QUIET).summary["worst"] == pytest.approx(sign * 62)


@pytest.mark.parametrize("seed", range(6))
def test_a_network_agrees_with_rsome(seed):
    random = np.random.default_rng(seed)
    count, norm, radius = 8, (1, math.inf)[seed % 2], random.uniform(0.05, 0.4)
    demands, prices = random.uniform(0, 10, (count, 3)), random.uniform(8, 20, count)
    distance, nominal = random.uniform(1, 4, (3, 3)), random.dirichlet(np.ones(count))
    m = seawall.Model()
    stock, move, buy = m.first_stage("stock", 3), m.recourse("move", (3, 3)), m.recourse("buy", 3)
    demand, price = m.uncertain("demand", 3), m.uncertain("price")
    m.require(stock + buy + move.sum(axis=0) - move.sum(axis=1) >= demand)
    m.minimize(5 * stock.sum() + (distance * move).sum() + price * buy.sum())
    model = m.expectation({demand: demands, price: prices}, nominal, radius=radius, norm=norm)

    other = ro.Model()
    x, costs, p = other.dvar(3), other.dvar(count), other.rvar(count)
    rows = [p >= 0, p.sum() == 1, (p - nominal).norm(norm) <= radius]
    if seed >= 3:
        rows.append(p[:4].sum() == nominal[:4].sum())
        model.uncertainty(model["probability"][:4].sum() == nominal[:4].sum())
    other.minmax(5 * x.sum() + p @ costs, *rows)
    for k in range(count):
        y, z = other.dvar((3, 3)), other.dvar(3)
        other.st(x >= 0, y >= 0, z >= 0, x + z + y.sum(axis=0) - y.sum(axis=1) >= demands[k])
        other.st(costs[k] >= (distance * y).sum() + prices[k] * z.sum())
    other.solve(display=False)
    result = model.solve(**QUIET)
    assert_optimum(result, other.get())
    assert result[move].shape == (count, 3, 3)
    assert 5 * result[stock].sum() + result["probability"] @ result["scenario_cost"] == pytest.approx(other.get())


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("norm", [1, math.inf])
@pytest.mark.parametrize(("seed", "count", "moves"), [(0, 6, False), (1, 6, True), (2, 12, True), (3, 25, True)])
def test_whole_trucks_and_a_radius_that_surveys_shrink(seed, count, moves, norm, sign):
    random = np.random.default_rng(seed)
    demands, nominal = random.integers(0, 30, count), random.dirichlet(np.ones(count))
    fee, unit = random.uniform(0.2, 3), 0.5 if norm == 1 else 0.6 / count

    def radius(surveys):
        return unit * (2.5 - moves * surveys)

    m = seawall.Model()
    owned, surveys = m.first_stage("owned", upper=6, integer=True), m.first_stage("surveys", upper=2, integer=True)
    hired, demand = m.recourse("hired", upper=6, integer=True), m.uncertain("demand")
    m.require(5 * (owned + hired) >= demand)
    (m.minimize if sign > 0 else m.maximize)(sign * (6 * owned + fee * surveys + 8 * hired))
    model = m.expectation(demands, nominal, radius=radius(surveys), norm=norm)

    def needed(own):
        return np.maximum(np.ceil(demands / 5) - own, 0)

    plans = itertools.product(range(7), range(3))
    values = {(a, b): 6 * a + fee * b + worst_mean(8 * needed(a), nominal, radius(b), norm) for a, b in plans}
    result = model.solve(**QUIET)
    assert_optimum(result, sign * min(values.values()))
    assert result[hired] == pytest.approx(needed(result[owned]))
    assert result["probability"].sum() == pytest.approx(1)
    assert np.linalg.norm(result["probability"] - nominal, norm) <= radius(result[surveys]) + 1e-7
    assert_optimum(model.evaluate({owned: 2, surveys: 1}, **QUIET), sign * values[2, 1])


def test_a_scenario_of_probability_zero_gets_its_best_response():
    m = newsvendor()
    m.require(m["stock"] <= 2)
    result = m.expectation(DAYS, [0, 0.5, 0.5], radius=math.inf).solve(**QUIET)
    assert result["probability"].tolist() == pytest.approx([0, 0, 1])
    assert result["buy"].tolist() == pytest.approx([2, 5, 10])


def test_the_model_is_written_swept_started_and_evaluated(tmp_path):
    model = newsvendor(most=6).expectation(DAYS, radius=0)
    assert_optimum(model.solve(initial={"stock": 9}, **QUIET), 22 + 40 / 3)
    assert "initial decision was left out" in model.solve(initial={"stock": 1}, **QUIET).notes[-1]
    model.write(tmp_path / "mean.lp")
    assert_optimum(seawall.read(tmp_path / "mean.lp").solve(**QUIET), 22 + 40 / 3)
    (tmp_path / "plan.csv").write_text("stock,9\n")
    assert_optimum(model.evaluate(tmp_path / "plan.csv", **QUIET), 36)
    defeated = model.evaluate({"stock": 5}, **QUIET)
    assert (defeated.status, defeated.notes[-1]) == ("infeasible", "the evaluation ended at scenario storm")
    assert "not admissible" in defeated.report()
    assert model.evaluate({"stock": 9}, time_limit=0, **QUIET).status == "time_limit"
    assert_optimum(pickle.loads(pickle.dumps(model)).evaluate({"stock": 9}, **QUIET), 36)


def test_the_scenarios_may_be_values_of_a_ready_made_set():
    m = seawall.Model()
    stock, buy = m.first_stage("stock"), m.recourse("buy")
    demand = m.uncertain("demand", within=seawall.Cardinality(7, 1, 1))
    m.require(stock + buy >= demand)
    m.minimize(3 * stock + 8 * buy)
    result = m.expectation([4, 7.5, 12], radius=0).solve(**QUIET)
    assert_optimum(result, 22.5 + 12)
    assert result[demand] == pytest.approx([4, 7.5, 12])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"probabilities": [0.5, 0.3, 0.1]}, "sum to 0.9"),
        ({"probabilities": [0.5, 0.7, -0.2]}, "none below 0"),
        ({"probabilities": [0.5, 0.5]}, "has the shape"),
        ({"probabilities": pd.Series({"calm": 0.5, "busy": 0.25, "flood": 0.25})}, "do not match"),
        ({"radius": -0.1}, "0 or more"),
        ({"radius": [0.1, 0.2]}, "one number"),
        ({"norm": 2}, "give 1, or"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(seawall.InputError, match=message):
        newsvendor().expectation(DAYS, **{"radius": 0.1} | arguments)


def test_what_cannot_be_proven_is_refused():
    m = newsvendor(most=None)
    survey = m.first_stage("survey", binary=True)
    with pytest.raises(seawall.InputError, match="only integer decisions"):
        m.expectation(DAYS, radius=m["stock"])
    with pytest.raises(seawall.InputError, match=r"buy\[calm\] has none"):
        m.expectation(DAYS, radius=1 - survey)
    m.require(m["buy"] <= 20)
    model = m.expectation(DAYS, radius=1 - survey)
    with pytest.raises(seawall.InputError, match="a radius that is a number"):
        model.uncertainty(model["probability"][0] <= 0.5)
    with pytest.raises(seawall.InputError, match="from which it was made"):
        model.require(model["buy"].sum() <= 1)


def test_probabilities_that_cannot_be_leave_no_decision():
    model = newsvendor().expectation(DAYS, radius=0.1)
    model.uncertainty(model["probability"].loc["storm"] >= 0.9)
    result = model.solve(**QUIET)
    assert result.status == "infeasible"
    assert "empty" in " ".join(result.notes)


@pytest.mark.parametrize("task", ["solve", "evaluate"])
def test_every_step_has_the_limit_the_back_end_and_its_options(task):
    seen, model = [], newsvendor().expectation(DAYS, [0.6, 0.3, 0.1], radius=0.2)
    options = {"backend": Watched(seen), "solver_options": {"seed": 1}, "time_limit": 600}
    given = {"initial" if task == "solve" else "decision": {"stock": 7}}
    assert_optimum(getattr(model, task)(**given, **options, **QUIET), 30)
    assert all(seconds <= 600 + OVERTIME and passed == {"seed": "1"} for seconds, passed in seen)
    assert len(seen) > len(DAYS)


def test_every_step_writes_its_subproblems(tmp_path):
    seen = []
    newsvendor().expectation(DAYS, radius=0.2).solve(backend=Watched(seen), subproblems=tmp_path, **QUIET)
    assert len(list(tmp_path.iterdir())) == len(seen) > len(DAYS)


class Pressing(Backend):
    """Presses Ctrl-C in one call."""

    def __init__(self, call):
        self.calls_left = call

    def solve(self, program, settings):
        self.calls_left -= 1
        if self.calls_left == 0:
            signal.raise_signal(signal.SIGINT)
        return Highs().solve(program, settings)


def test_ctrl_c_while_the_initial_decision_is_tried_ends_the_whole_solve():
    result = newsvendor().expectation(DAYS, radius=0.2).solve(initial={"stock": 7}, backend=Pressing(1), **QUIET)
    assert (result.status, result.objective) == ("interrupted", None)


def test_after_a_stop_the_best_responses_get_one_second_whatever_the_limit():
    seen, at_the_stop = [], []

    def stop_at_the_guarantee(now):
        if now.objective is not None:
            at_the_stop.append(len(seen))
        return not at_the_stop

    model = newsvendor().expectation(DAYS, [0.6, 0.3, 0.1], radius=0.2)
    result = model.solve(backend=Watched(seen), time_limit=600, progress=stop_at_the_guarantee, **QUIET)
    assert result.objective == pytest.approx(30)
    assert 0 < max(seconds for seconds, _ in seen[at_the_stop[0] :]) <= 1 + OVERTIME


def surveyed(sign=1):
    """The best decision pays for the survey, and so has the radius 0.05."""
    m = newsvendor(sign)
    survey = m.first_stage("survey", binary=True)
    (m.minimize if sign > 0 else m.maximize)(sign * (3 * m["stock"] + 8 * m["buy"] + survey))
    return m.expectation(DAYS, [0.6, 0.3, 0.1], radius=0.2 - 0.15 * survey)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_worst_found_is_the_true_expectation(sign):
    model = surveyed(sign)
    for result in (model.solve(**QUIET), model.evaluate({"stock": 7, "survey": 1}, **QUIET)):
        assert_optimum(result, sign * 27)
        assert result.worst_found == pytest.approx(sign * 22 + result["probability"] @ result["scenario_cost"])
        assert result.worst_found == pytest.approx(sign * 27)
        assert result.violation < 1e-9


@pytest.mark.parametrize("sign", [1, -1])
def test_the_audit_catches_a_static_model_with_too_small_a_radius(sign):
    model = surveyed(sign)
    model._radius += 0.1
    result = model.solve(**QUIET)
    assert (result.status, result.objective) == ("stalled", None)
    assert result.candidate.value == pytest.approx(sign * 27)
    assert "failed the audit: the objective is 2 worse than the guarantee" in result.notes[-1]


def test_the_audit_catches_a_static_model_of_another_scenario():
    model, milder = (newsvendor().expectation(days, [0.6, 0.3, 0.1], radius=0.2) for days in (DAYS, DAYS - [0, 0, 1]))
    model._core = milder._core
    result = model.solve(**QUIET)
    assert (result.status, result.objective, result.violation) == ("stalled", None, pytest.approx(1))
    assert "failed the audit: row cover[storm] is missed by 1" in result.notes[-1]


def test_without_the_last_step_the_probabilities_still_lie_within_the_radius():
    class Late(Backend):
        """Uses up the second that follows a stop."""

        is_due = False

        def solve(self, program, settings):
            time.sleep(OVERTIME * self.is_due)
            return Highs().solve(program, settings)

    def stop_at_the_guarantee(now):
        backend.is_due = now.iteration_ended and now.objective is not None
        return not backend.is_due

    backend = Late()
    result = surveyed().solve(backend=backend, progress=stop_at_the_guarantee, **QUIET)
    assert (result.objective, result.violation) == pytest.approx((27, 0), abs=1e-6)
    assert "may not be the best" in result.notes[-1]
    assert abs(result["probability"] - [0.6, 0.3, 0.1]).sum() <= 0.05 + 1e-9

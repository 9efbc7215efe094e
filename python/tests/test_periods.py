"""Models with periods, and the policies that their results hand over."""

import io
import itertools
import json
import os
import pathlib
import pickle
import subprocess

import distributed
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, assert_optimum, example, shop

import seawall

MEAN = np.array([10.0, 14, 8, 12])
SETS = {
    "box": seawall.Box(MEAN - 3, MEAN + 3),
    "budget": seawall.Budget(MEAN, 3, 2),
    "rising": seawall.Budget(MEAN, 3, 2, "up"),
    "count": seawall.Cardinality(MEAN, 3, 1),
    "ball": seawall.Ellipsoid(MEAN, 3),
    "correlated": seawall.Ellipsoid(MEAN, covariance=4 + 5 * np.eye(4)),
    "listed": seawall.Scenarios([MEAN, MEAN + [0, 0, 3, 3], MEAN + [3, 0, 0, -3]]),
    "both": seawall.Box(MEAN - 2, MEAN + 3) & seawall.Budget(MEAN, 3, 2),
}


def inventory(within=SETS["box"], months=4):
    m = seawall.Model()
    demand = m.uncertain("demand", months, within=within, period=range(1, 5))
    order = m.recourse("order", months, upper=14, period=range(4))
    held, short = (m.recourse(name, months, period=range(1, 5)) for name in ("held", "short"))
    m.require(held - short == np.tri(4) @ (order - demand))
    m.minimize((order + held + 4 * short).sum())
    return m


def command(*words):
    program = pathlib.Path(seawall.__file__).parents[1] / "bin/seawall"
    return subprocess.run([program, *map(str, words)], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("kind", SETS)
def test_a_policy_keeps_its_guarantee_and_sees_only_the_past(kind):
    m = inventory(SETS[kind])
    result = m.solve(quiet=True)
    assert result.status in ("optimal", "approximate")
    worst = result["demand"]
    assert result.policy(worst).objective == pytest.approx(result.worst_found, abs=1e-5)
    whole = result.policy(MEAN)
    assert whole.notes == []
    assert whole.objective <= result.objective + 1e-6
    for months in range(4):
        so_far = result.policy(MEAN[:months])
        assert (so_far.objective, so_far.notes) == (None, [])
        assert so_far["order"][: months + 1] == pytest.approx(whole["order"][: months + 1])
        assert np.isnan(so_far["order"][months + 1 :]).all()


def test_listed_scenarios_are_told_apart_only_as_their_values_differ():
    m = inventory(SETS["listed"])
    result = m.solve(quiet=True, without=["affine_rule"])
    assert_optimum(result, m.extensive(SETS["listed"].values).solve(quiet=True).objective)
    first, second = (result.policy(row)["order"] for row in (MEAN, MEAN + [0, 0, 3, 3]))
    assert first[:3] == pytest.approx(second[:3])


def test_the_optimum_is_that_of_the_tree_of_all_vertices(backend):
    m = inventory()
    vertices = MEAN + 3 * np.array(list(itertools.product([-1, 1], repeat=4)))
    tree = m.extensive(vertices).solve(quiet=True).objective
    for without in ([], ["affine_rule"]):
        result = m.solve(quiet=True, backend=backend, without=without)
        assert_optimum(result, tree)
        tried = m.evaluate(result, scenarios=vertices, quiet=True, backend=backend)
        assert tried.summary["worst"] == pytest.approx(tried.objective, rel=1e-4)


def test_the_rule_gives_the_policys_responses():
    m = inventory()
    result = m.solve(method="affine", quiet=True)
    rule = result.rule(m["order"])
    assert list(rule.index) == [f"order[{k}]" for k in range(4)]
    gains = rule.reindex(columns=[f"demand[{k}]" for k in range(4)], fill_value=0).to_numpy()
    assert not np.triu(gains).any()
    assert rule["intercept"].to_numpy() + gains @ (MEAN + 1) == pytest.approx(result.policy(MEAN + 1)["order"])
    assert len(result.rule()) == 12
    with pytest.raises(seawall.InputError, match=r"demand\[0\] is not a recourse variable"):
        result.rule("demand")


def test_a_two_stage_result_has_a_rule_only_if_one_earns_its_guarantee():
    m = seawall.read(example("depots.lp"))
    exact = m.solve(quiet=True)
    assert exact.policy(exact.worst_case).objective == pytest.approx(exact.objective, rel=1e-4)
    with pytest.raises(seawall.InputError, match="solve with the method affine"):
        exact.rule()
    assert list(m.solve(method="affine", quiet=True).rule()) == ["intercept", "surge_north", "surge_south"]
    assert not seawall.read(example("induced-demand.lp")).solve(quiet=True).rule().empty


@pytest.mark.parametrize("without", [[], ["affine_rule"]])
def test_a_policy_survives_in_a_pickle_and_a_file(without, tmp_path):
    m = inventory()
    result = m.solve(quiet=True, without=without)
    cost, path = result.policy(MEAN).objective, tmp_path / "result.json"
    assert pickle.loads(pickle.dumps(result)).policy(MEAN).objective == pytest.approx(cost)
    path.write_text(result.to_json())
    again = pickle.loads(pickle.dumps(m))
    assert again.evaluate(path, {"demand": MEAN}, quiet=True).objective == pytest.approx(cost)
    assert again.evaluate(path, scenarios=[MEAN], quiet=True).objective == result.objective
    assert "With this policy" in result.report()


def test_a_short_history_is_never_spread_over_two_stages():
    result = shop().solve(quiet=True)
    assert result.policy([1, 1, 0]).objective == pytest.approx(28)
    with pytest.raises(seawall.InputError, match=r"no value for surge\[1\]"):
        result.policy([1])


def test_periods_follow_labels():
    months = pd.Index(["Jan", "Feb", "Mar"])
    number = pd.Series([3, 1, 2], ["Mar", "Jan", "Feb"])
    m = seawall.Model()
    demand = m.uncertain("demand", months, lower=1, upper=3, period=number)
    order = m.recourse("order", (["tea", "rice"], months), period=number - 1)
    m.require(order.sum(axis=0) >= demand)
    m.minimize(order.sum())
    so_far = m.solve(quiet=True).policy({demand: {"Jan": 2}})["order"]
    assert so_far.isna().all().to_dict() == {"Jan": False, "Feb": False, "Mar": True}


def test_a_model_that_is_there_gets_periods_for_its_varied_numbers():
    m = seawall.Model()
    order, left = m.recourse("order", 2), m.recourse("left", 2)
    m.require(np.tri(2) @ order - left == [2, 4], name="sold")
    m.minimize((order + left).sum())
    sold = m.vary("sales", rhs="sold*", by=0.25, budget=1)
    m.period([0, 1], order)
    with pytest.raises(seawall.InputError, match=r"left\[0\] has no period"):
        m.solve()
    m.period([1, 2], sold, "left")
    result = m.solve(quiet=True)
    assert_optimum(result, 7.5)
    assert result.policy({sold: [1.5]})["left"][0] == pytest.approx(1)


@pytest.mark.parametrize(
    "period, words",
    [(0, "nothing uncertain is seen"), (1.5, "cannot be of period 1.5"), ([1, 2], "has the shape"), (np.nan, "NaN")],
)
def test_a_period_that_makes_no_sense_leaves_the_model_as_it_was(period, words):
    m = seawall.Model()
    for keywords in ({"upper": 1}, {"within": seawall.Budget(1, 1, 1)}):
        with pytest.raises(seawall.InputError, match=words):
            m.uncertain("demand", 3, period=period, **keywords)
    assert "demand" not in m


def test_a_back_test_counts_rows_that_the_sets_variables_cannot_express():
    m = inventory(SETS["count"])
    result = m.solve(quiet=True)
    tried = m.evaluate(result, scenarios=[MEAN, MEAN + 0.5], quiet=True)
    assert tried.objective == result.objective
    assert tried.scenarios["in_set"].tolist() == [True, False]


def test_a_cluster_runs_the_policy_too():
    m = inventory()
    result, rows = m.solve(quiet=True), [MEAN, MEAN + 3, MEAN - 1]
    with distributed.Client(processes=False, dashboard_address=None, n_workers=1) as client:
        spread = m.evaluate(result, scenarios=rows, client=client, quiet=True)
    assert spread.objective == result.objective
    assert spread.scenarios.equals(m.evaluate(result, scenarios=rows, quiet=True).scenarios)


def test_a_decision_without_a_policy_gets_the_best_one():
    m = inventory()
    start = m.first_stage("start", upper=20)
    m.require(m["order"][0] == start)
    best = m.solve(quiet=True)
    assert_optimum(m.evaluate(best.first_stage, quiet=True), best.objective)
    assert m.evaluate({start: 5}, quiet=True).objective > best.objective + 1
    assert "about the decision alone" in m.evaluate(best, quiet=True).notes[0]
    assert m.evaluate({start: 21}, quiet=True).status == "infeasible"
    assert m.evaluate({start: 5}, {"demand": MEAN[:1]}, quiet=True)["order"][0] == pytest.approx(5)
    plans = m.compare(scenarios=[MEAN, MEAN + 3], quiet=True)
    assert plans.robust_plan.summary["worst"] <= best.objective + 1e-3 < plans.nominal_plan.worst_cost


def test_tasks_that_would_see_the_future_are_refused():
    m = inventory()
    for task in (
        m.bounds,
        lambda: m.explain({}),
        lambda: m.compare(explain=True),
        lambda: m.expectation([MEAN], radius=0),
    ):
        with pytest.raises(seawall.InputError, match="only for two stages"):
            task()


def test_the_command_hands_over_the_policy(tmp_path):
    result, rule = tmp_path / "result.json", tmp_path / "rule.csv"
    command("solve", example("inventory.lp"), "--json", result, "--rule", rule)
    gains = pd.read_csv(io.StringIO(rule.read_text()), index_col=0).loc["order_2"]
    run = json.loads(
        command("evaluate", example("inventory.lp"), "--decision", result, "--scenario", "demand_1=25", "--json", "-")
    )
    assert run["recourse"]["order_2"] == pytest.approx(gains["intercept"] + 25 * gains["demand_1"])
    assert "order_3" not in run["recourse"]
    assert "was not written" in command("solve", example("depots.lp"), "--rule", tmp_path / "none.csv")
    assert not (tmp_path / "none.csv").exists()


def test_a_decision_may_come_through_a_named_pipe(tmp_path):
    def piped(name, result):
        os.mkfifo(tmp_path / name)
        (tmp_path / "result.json").write_text(result.to_json())
        writers.append(subprocess.Popen(["cp", tmp_path / "result.json", tmp_path / name]))
        return tmp_path / name

    model, writers = example("inventory.lp"), []
    result = seawall.read(model).solve(quiet=True)
    run = command("evaluate", model, "--decision", piped("a", result), "--scenario", "demand_1=25", "--json", "-")
    assert "order_2" in json.loads(run)["recourse"]

    m = seawall.read(example("depots.lp"))
    result = m.solve(quiet=True)
    assert m.evaluate(piped("b", result), quiet=True).objective == pytest.approx(result.objective)
    assert [writer.wait() for writer in writers] == [0, 0]


@pytest.mark.parametrize("kind", ["rules", "cost_to_go", "tree"])
def test_a_stored_policy_still_runs(kind):
    stored = ROOT / "tests/data/stored"
    m = seawall.read(stored / "periods.lp")
    tried = m.evaluate(stored / f"policy-1-{kind}.json", scenarios=[[1, 1], [3, 3]], quiet=True)
    assert (tried.objective, *tried.scenarios["objective"]) == pytest.approx((8, 8, 6), abs=1e-6)

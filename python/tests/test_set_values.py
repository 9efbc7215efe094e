"""Ready-made sets show and accept their values, such as `demand[1]`."""

import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from conftest import assert_optimum

import seawall
from seawall._modelling.set_values import nominal, underlying, values_at

# Each has (12, 20) in it while unguarded.
SETS = {
    "box": lambda guard: seawall.Box([8, 18], [12 - guard, 22]),
    "budget": lambda guard: seawall.Budget([10, 20], 2, 1),
    "up": lambda guard: seawall.Budget([10, 20], [2, 0], 1, direction="up"),
    "down": lambda guard: seawall.Budget([14, 20], 2, 1, direction="down"),
    "guarded deviation": lambda guard: seawall.Budget([10, 20], 2 - 2 * guard, 1),
    "guarded nominal": lambda guard: seawall.Budget([10 - 3 * guard, 20], 2, 1 - guard),
    "cardinality": lambda guard: seawall.Cardinality([10, 20], 2 - guard, 1),
    "scenarios": lambda guard: seawall.Scenarios([[12, 20], [6, 10]], possible=[1 - guard, 1]),
    "guarded scenarios": lambda guard: seawall.Scenarios([[12 - guard, 20], [6, 10]]),
}


def shop(kind):
    m = seawall.Model()
    guard, stock, buy = m.first_stage("guard", binary=True), m.first_stage("stock", 2, upper=30), m.recourse("buy", 2)
    demand = m.uncertain("demand", within=SETS[kind](guard))
    m.require(buy <= np.inf, stock + buy >= demand)
    m.minimize(100 * guard + 3 * stock.sum() + 10 * buy.sum() + demand[0])
    return m


@pytest.mark.parametrize("kind", SETS)
@pytest.mark.parametrize("guard", [0, 1])
@pytest.mark.parametrize("observed", [(12, 20), (13.5, 25), (3, 20.5)])
def test_evaluate_takes_what_was_observed(kind, guard, observed):
    m = pickle.loads(pickle.dumps(shop(kind)))
    plan = {"guard": guard, "stock": [9, 19]}
    result = m.evaluate(plan, {"demand": observed}, quiet=True)
    cost = 100 * guard + 3 * 28 + 10 * np.maximum(np.subtract(observed, [9, 19]), 0).sum() + observed[0]
    assert_optimum(result, cost)
    inside = observed == (12, 20) and (not guard or kind in ("budget", "up", "down"))
    assert any("outside the set" in note for note in result.notes) != inside
    for again in (result, pickle.loads(pickle.dumps(result))):
        assert again["demand"] == pytest.approx(observed)
        assert re.search(rf"demand\[1\] +{observed[1]}\n", repr(again))
    assert_optimum(m.evaluate(plan, result, quiet=True), cost)


def test_every_way_to_name_the_values(tmp_path):
    m = shop("cardinality")
    demand, plan = m["demand"], {"guard": 0, "stock": [9, 19]}
    (tmp_path / "day.csv").write_text("demand[1],19\ndemand[0],11\n")
    for scenario in (
        {demand: [11, 19]},
        {pickle.loads(pickle.dumps(demand)): [11, 19]},
        {demand[1]: 19, demand[:1]: 11},
        {"demand[0]": 11, "demand[1]": 19},
        pd.Series({"demand[1]": 19, "demand[0]": 11}),
        tmp_path / "day.csv",
    ):
        assert_optimum(m.evaluate(plan, scenario, quiet=True), 84 + 20 + 11)
    assert_optimum(m.evaluate(plan, {"demand.up": [1, 0], "demand.down": 0}, quiet=True), 84 + 40 + 12)
    with pytest.raises(seawall.InputError, match=r"no value for demand\[1\]"):
        m.evaluate(plan, {"demand[0]": 11})
    with pytest.raises(seawall.InputError, match="depends on guard, which has no value"):
        m.evaluate({"stock": 9}, {"demand": 11})


def test_values_outside_the_set_may_multiply_the_recourse():
    m = seawall.Model()
    flow = m.recourse("flow", 2, upper=10)
    failed = m.uncertain("failed", 2, within=seawall.Cardinality(0, 1, 1, direction="up"))
    m.maximize(((1 - failed) * flow).sum())
    assert_optimum(m.solve(quiet=True, split=failed[0], mappings=[failed == [0, 1]]), 10)
    assert_optimum(m.evaluate({}, {failed: [0.25, 0]}, quiet=True), 17.5)


def test_a_set_may_stand_on_the_values_of_another():
    m = seawall.Model()
    level = m.uncertain("level", within=seawall.Scenarios([10, 20]))
    demand = m.uncertain("demand", 2, within=seawall.Budget(level, 2, 1))
    m.minimize(demand.sum() + level)
    result = m.evaluate({}, {demand: [16, 14], level: 15}, quiet=True)
    assert_optimum(result, 45)
    assert (result.worst_case["demand.up[0]"], result.worst_case["demand.down[1]"]) == (0.5, 0.5)


def test_the_result_shows_the_values_and_keeps_its_names(tmp_path):
    m = shop("up")
    result = m.solve(quiet=True)
    assert (
        list(result.worst_case) == ["demand.up[0]", "demand.up[1]"] == list(json.loads(result.to_json())["worst_case"])
    )
    assert result.uncertain_values == {"demand[0]": 12, "demand[1]": 20}
    assert result["demand[0]"] == 12
    assert "demand[0]" in m
    assert repr(m["demand[0]"]) == "2 * demand.up[0] + 10"
    assert re.search(r"Worst case\n  demand\[0\] +12\n  demand\[1\] +20\n\nResponse", repr(result))
    assert "<th>demand[0]</th>" in result._repr_html_()
    assert_optimum(m.evaluate(result, result.uncertain_values, quiet=True), result.objective)
    m.write(tmp_path / "shop.lp")
    assert "offset" not in (tmp_path / "shop.lp").read_text()


@pytest.mark.parametrize(("kind", "shown"), [("up", "12 10 12"), ("scenarios", "12 6 12"), ("cardinality", "12 8 12")])
def test_the_report_shows_each_value_within_its_range(kind, shown):
    row = re.search(r"demand\[0\](.*?)</tr>", shop(kind).solve(quiet=True).report())[1]
    assert re.sub("<.*?>", " ", row).split() == shown.split()


def test_a_candidate_and_a_defeat_show_the_values():
    m = shop("up")
    keys = json.loads(m.solve(quiet=True).to_json())
    stages = {stage: keys[stage] for stage in ("first_stage", "worst_case", "recourse")}
    keys |= {"status": "time_limit", "objective": None, "candidate": {"value": 108} | stages} | dict.fromkeys(
        stages, {}
    )
    stopped = seawall.Result(json.dumps(keys), m)
    assert (stopped.uncertain_values, stopped.candidate.uncertain_values["demand[0]"]) == ({}, 12)
    m.require(m["demand"][0] <= 11 + 0.5 * m["guard"])
    for result in (stopped, m.solve(quiet=True)):
        assert re.search(r"demand\[0\] +12\n", repr(result))
        assert "demand[0]" in result.report()
        assert "demand[0]" in result._repr_html_()


@pytest.mark.parametrize("kind", SETS)
def test_a_table_of_observations_becomes_variables(kind):
    table = pd.DataFrame(np.random.default_rng(0).uniform(0, 30, (20, 2)), columns=["demand[0]", "demand[1]"])
    model, columns = underlying(shop(kind), table, {"guard": 1})
    assert sorted(columns) == sorted(name for name in model._core.names() if name.startswith("demand"))
    for k, row in table.iterrows():
        point = {name: column[k] for name, column in columns.items()}
        assert values_at(model, point | {"guard": 1}) == pytest.approx(row.to_dict())


def test_each_set_has_a_nominal_scenario():
    m = seawall.Model()
    guard = m.first_stage("guard", binary=True)
    m.uncertain("a", within=seawall.Budget(10, 2 - guard, 1))
    m.uncertain("b", within=seawall.Scenarios([0, 4, 11], possible=[1, 1, guard]))
    m.uncertain("c", within=seawall.Box(2, 6))
    assert values_at(m, nominal(m, {}) | {"guard": 0}) == {"a": 10, "b": 4, "c": 4}
    m.uncertain("d", within=seawall.Box(0, 6 - 2 * guard))
    assert nominal(m, {"guard": 1})["d"] == 2
    with pytest.raises(seawall.InputError, match="depends on guard"):
        nominal(m, {})


@pytest.mark.parametrize("upper", [1, None])
def test_a_budget_in_require_is_named(upper):
    m = seawall.Model()
    stock, surge = m.first_stage("stock"), m.uncertain("surge", 2, upper=upper)
    m.require(surge.sum() <= 1, name="budget")
    m.require(stock >= 5 * surge.sum())
    m.minimize(stock)
    hint = r"row budget holds only uncertain variables.*give it to uncertainty\(\)"
    if upper:
        result = m.solve(quiet=True)
        assert result.status == "infeasible"
        assert re.search(hint, result.notes[-1])
        assert re.search(hint, m.evaluate({stock: 5}, quiet=True).report())
        m.uncertainty(surge.sum() <= 1)
        assert m.solve(quiet=True).notes == []
    else:
        for task in (m.solve, m.check):
            with pytest.raises(seawall.InputError, match=hint):
                task()

"""Explaining a plan, confirming its bound, and trying it on data."""

import itertools
import json
import pickle

import numpy as np
import pandas as pd
import pyscipopt
import pytest
from conftest import assert_optimum, example, shop, stores
from test_model import command
from test_vary import DECISION, SUPPLY, Numbers, two_markets

import seawall


def supply():
    return seawall.read(SUPPLY, first_stage=DECISION, vary="rhs meet* by 20% budget 2 as demand")


def outages(seed, sign=1):
    """Any two of five plants may fail. The others are used from the cheapest on, and the rest of the load is shed."""
    draw = np.random.default_rng(seed).uniform
    size, price = draw(20, 60, 5), np.sort(draw(1, 9, 5))
    m = seawall.Model()
    out = m.uncertain("out", 5, binary=True)
    power, shed = m.recourse("power", 5), m.recourse("shed")
    m.uncertainty(out.sum() <= 2)
    m.require(power <= size * (1 - out), name="size")
    m.require(power.sum() + shed == size.sum() - 10, name="load")
    (m.minimize if sign > 0 else m.maximize)(sign * (price @ power + 50 * shed))

    def cost(failed):
        served = np.minimum(np.cumsum([0 if k in failed else size[k] for k in range(5)]), size.sum() - 10)
        return price @ np.diff(served, prepend=0) + 50 * (size.sum() - 10 - served[-1])

    return m, cost, price


@pytest.mark.parametrize("seed", range(6))
def test_the_critical_scenarios_are_the_worst_outages_in_order(seed):
    sign = -1 if seed % 2 else 1
    m, cost, price = outages(seed, sign)
    ranked = sorted((c for count in (1, 2) for c in itertools.combinations(range(5), count)), key=cost, reverse=True)
    result = m.explain({}, quiet=True)
    assert [tuple(np.flatnonzero(list(one["worst_case"].values()))) for one in result.critical] == ranked[:5]
    assert [sign * one["objective"] for one in result.critical] == pytest.approx(list(map(cost, ranked[:5])))
    harm = {f"out[{k}]": cost(ranked[0]) - cost(set(ranked[0]) - {k}) for k in ranked[0]}
    assert result.drivers == pytest.approx(harm)
    assert list(result.drivers) == sorted(harm, key=harm.get, reverse=True)
    working = [k for k in range(5) if k not in ranked[0]]
    assert sign * result.duals["load"] == pytest.approx(50)
    assert [sign * result.duals[f"size[{k}]"] for k in working] == pytest.approx(price[working] - 50)
    assert set(result.binding) == {"load", *(f"size[{k}]" for k in range(5))}
    assert "count from 0" in result.notes[0]


@pytest.mark.parametrize("seed", range(6))
def test_a_shadow_price_lies_between_the_slopes_on_both_sides(seed):
    m = Numbers.drawn(seed).model()
    demand = m.vary("demand", rhs="need", by=0.37, budget=1.3)
    result = m.explain({"x": [1, 0]}, quiet=True)
    for k, step in enumerate(1e-3 * np.eye(3)):
        below, above = m.evaluate(result, scenarios=result[demand] + [-step, step], quiet=True).scenarios.objective
        price = result.duals[f"need[{k}]"]
        assert (result.worst_found - below) * 1e3 - 1e-4 <= price <= (above - result.worst_found) * 1e3 + 1e-4
        assert price == 0 or f"need[{k}]" in result.binding


def test_with_integer_recourse_the_prices_say_what_is_held():
    m = seawall.Model()
    need, trucks, rest = m.uncertain("need", lower=20, upper=23), m.recourse("trucks", integer=True), m.recourse("rest")
    m.require(10 * trucks + rest >= need, name="carry")
    m.minimize(12 * trucks + 2 * rest)
    result = m.explain({}, {need: 21}, quiet=True)
    assert (result.objective, result.duals, result.drivers) == (pytest.approx(30), {"carry": 2}, {"need": 4})
    assert result.notes == [
        "the shadow prices are those with the integer recourse held at its values in the worst case"
    ]


def test_a_supply_does_not_count_from_its_harmful_end():
    m = seawall.Model()
    wind, works, buy = m.uncertain("wind", upper=40), m.uncertain("works", binary=True), m.recourse("buy")
    m.require(wind + 30 * works + buy >= 100)
    m.minimize(buy)
    assert m.explain({}, quiet=True).drivers == {"works": 30, "wind": 20}


def test_a_curved_cost_has_its_marginal_cost_as_the_price():
    m = seawall.Model()
    load, power = m.uncertain("load", lower=50, upper=90), m.recourse("power", 2)
    m.require(power.sum() >= load, name="meet")
    m.minimize([0.1, 0.2] @ power**2)
    result = m.explain({}, quiet=True, gap=1e-6)
    assert result.duals["meet"] == pytest.approx(12, rel=1e-2)
    assert "tangent" in result.notes[-1]


@pytest.mark.parametrize(
    ("within", "names"),
    [
        (seawall.Budget([10, 20, 30], [2, 4, 8], 2), {"need[2]": 8, "need[1]": 4}),
        (seawall.Cardinality([10, 20, 30], [2, 4, 8], 1), {"need[2]": 8}),
        (seawall.Box([9, 20, 28], [11, 20, 32]), {"need[2]": 2, "need[0]": 1}),
        (seawall.Ellipsoid([10, 20, 30], [3, 0, 4]), {"need[2]": 3.2, "need[0]": 1.8}),
        (seawall.Scenarios([[10, 20, 30], [9, 20, 29], [15, 20, 30], [7, 20, 30]]), {"need": 5}),
    ],
)
def test_a_ready_made_set_is_explained_by_its_values(within, names):
    m = seawall.Model()
    buy = m.recourse("buy")
    m.require(buy >= m.uncertain("need", within=within).sum())
    m.minimize(buy)
    result = pickle.loads(pickle.dumps(m.explain({}, quiet=True, gap=1e-7)))
    assert result.drivers == pytest.approx(names, abs=1e-2)
    assert list(result.critical[1]["uncertain_values"]) == ["need[0]", "need[1]", "need[2]"]
    assert result.critical[1]["objective"] < result.critical[0]["objective"]
    assert not any(word in repr(result) + result.report() for word in (".up", ".z", ".pick"))


def test_a_plan_that_fails_or_runs_out_of_time_is_explained_as_far_as_it_goes():
    m = shop()
    m.require(m["buy"] <= 0.5)
    result = m.explain({"stock": 6}, quiet=True)
    assert (result.status, result.critical[0]["objective"], result.drivers) == ("infeasible", None, {})
    assert "not admissible" in result.report()
    assert shop().explain({"stock": 6}, quiet=True, time_limit=0).status == "time_limit"


def test_a_poor_plan_is_never_called_optimal():
    apart = supply()
    apart.vary("price", costs="ship*", by=0.1, budget=1)
    for m, plan in ((apart, {"open*": 1, "stock*": 1}), (two_markets(0, 1)[0], {"stock": 0})):
        result = m.evaluate(plan, quiet=True, gap=1e-2)
        assert repr(result).startswith("Evaluated")
        assert "No decision can" not in result.report()


def test_a_set_that_follows_the_decision():
    m = seawall.read(example("induced-demand.lp"))
    result = m.explain(m.solve(quiet=True), quiet=True)
    assert_optimum(result, 845)
    assert all(one["objective"] <= 845 + 1e-6 for one in result.critical)
    with pytest.raises(seawall.InputError, match="depend on the decision"):
        m.solve(certify=True)


def by_scip(path):
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(path))
    solver.optimize()
    return solver.getObjVal() if solver.getStatus() == "optimal" else solver.getStatus()


def with_set(within):
    m = Numbers.drawn(3).model()
    m.vary("demand", rhs="need", within=within)
    return m


def with_prices():
    m = Numbers.drawn(1).model()
    m.vary("price", costs="y", by=0.5, budget=1.5)
    return m


def with_own_set():
    m = seawall.Model()
    stock, buy = m.first_stage("stock", ["Hull", "New York"]), m.recourse("buy")
    demand = m.uncertain("demand", ["Hull", "New York"], within=seawall.Cardinality([5, 8], [3, 2], 1))
    m.require(stock + buy >= demand)
    m.maximize(-stock.sum() - 3 * buy)
    return m


def static():
    m = seawall.Model()
    take = m.first_stage("take", 6, binary=True)
    m.require(np.array([[4, 6, 3, 7, 5, 2], [5, 2, 6, 3, 4, 7]]) @ take <= 15, name="room")
    m.maximize([5, 6, 4, 7, 5, 4] @ take)
    m.vary("weight", coefficients=("room", take), by=0.4, budget=1.5)
    return m


def test_a_static_plan_that_breaks_a_row_has_no_objective():
    result = static().explain({"take": [1, 1, 1, 0, 0, 0]}, quiet=True)
    assert (result.status, result.critical[0]["objective"], result.duals) == ("infeasible", None, {})


MODELS = {
    "static": static,
    "varied": supply,
    "stores": lambda: stores(5),
    "integer recourse": lambda: seawall.read(example("unit-commitment.lp")),
    "outages": lambda: outages(0, -1)[0],
    "ellipsoid": lambda: with_set(lambda h: seawall.Ellipsoid(h, 3)),
    "prices": with_prices,
    "shared budget": lambda: two_markets(0, 1)[0],
    "ready-made": with_own_set,
}


@pytest.mark.parametrize("kind", MODELS)
def test_another_solver_confirms_the_bound_from_the_certificate(kind, tmp_path):
    m = MODELS[kind]()
    result = pickle.loads(pickle.dumps(m.solve(quiet=True, certify=True)))
    assert not [note for note in result.notes if "certificate" in note]
    m.extensive(result.certificate).write(tmp_path / "check.mps")
    assert by_scip(tmp_path / "check.mps") == pytest.approx(result.bound, rel=2e-4)
    assert result.certificate.attrs["bound"] == pytest.approx(result.bound, rel=2e-4)
    assert m.evaluate(result, scenarios=result.certificate, quiet=True, prove=False).scenarios.in_set.all()


def test_a_certificate_of_infeasibility(tmp_path):
    m = shop()
    m.require(m["buy"] <= 0.5)
    m.extensive(m.solve(quiet=True, certify=True).certificate).write(tmp_path / "check.mps")
    assert by_scip(tmp_path / "check.mps") == "infeasible"
    assert shop().solve(quiet=True).certificate is None


def test_the_command_writes_what_scip_reads(tmp_path):
    table, plain = tmp_path / "scenarios.csv", tmp_path / "plain.lp"
    model = [SUPPLY, "--first-stage", DECISION, "--vary", "rhs meet* by 20% budget 2"]
    assert "Certified  1648.57" in command("solve", *model, "--certificate", table).stdout
    assert command("write", *model, "--scenarios", table, "-o", plain).returncode == 0
    assert by_scip(plain) == pytest.approx(11540 / 7)


def test_an_extensive_form_settles_indicators_on_the_scenario(tmp_path):
    text = "min 3 x + y\nst\n big: storm = 1 -> x + y >= 9\n y <= 4\nbounds\n x <= 9\nbinaries\n storm\nend\n"
    (tmp_path / "model.lp").write_text(text)
    m = seawall.read(tmp_path / "model.lp", first_stage="x", uncertain="storm")
    assert [m.extensive(rows).solve(quiet=True).objective for rows in ([[0]], [[0], [1]])] == [0, 19]
    with pytest.raises(seawall.InputError, match="quadratic"):
        seawall.read(example("fuel-curves.lp")).solve(certify=True)


DAYS = pd.DataFrame(
    {"meet_ash": [50, 70, 55], "meet_bay": [40, 48, np.nan]}, pd.Index(["Mon", "Tue", "Wed"], name="day")
)


def test_a_back_test_keeps_what_is_asked_for():
    m = supply()
    plan = {"open*": 1, "stock_east": 90, "stock_west": 55}
    rows = m.evaluate(plan, scenarios=DAYS, rest="nominal", keep={"short": m["short*"].sum()}, quiet=True).scenarios
    assert rows.short.to_dict() == {"Mon": 0, "Tue": 23, "Wed": 0}
    rows = m.evaluate(plan, scenarios=DAYS, rest=0, keep=["short_a*", m["demand"], 2 * m["stock_east"]], quiet=True)
    assert rows.scenarios.loc["Wed"].tolist()[3:] == [0, 55, 0, 0, 0, 180]
    for keep, words in (([m["short*"] * 2], "needs a name"), ({"status": "short_ash"}, "another name"), ("x", "keep")):
        with pytest.raises(seawall.InputError, match=words):
            m.evaluate(plan, scenarios=DAYS, rest=0, keep=keep)
    with pytest.raises(seawall.InputError, match="keep is for a table"):
        m.evaluate(plan, keep="short*")


def test_one_outage_is_given_by_name(tmp_path):
    m, cost, _ = outages(0)
    assert m.evaluate({}, {"out[3]": 1}, rest=0, quiet=True).objective == pytest.approx(cost([3]))
    (tmp_path / "one.csv").write_text("out[1],1\n")
    assert m.evaluate({}, tmp_path / "one.csv", rest=0, quiet=True).objective == pytest.approx(cost([1]))
    (tmp_path / "two.csv").write_text("case,out[0],out[4]\nfirst,1,\nboth,1,1\n")
    rows = m.evaluate({}, scenarios=tmp_path / "two.csv", rest=0, quiet=True).scenarios
    assert rows.objective.tolist() == pytest.approx([cost([0]), cost([0, 4])])
    with pytest.raises(seawall.InputError, match="no value for out.0."):
        m.evaluate({}, {"out[3]": 1})
    with pytest.raises(seawall.InputError, match="power.3. is not uncertain"):
        m.evaluate({}, {"power[3]": 0}, rest=0)
    with pytest.raises(seawall.InputError, match="no nominal values"):
        m.evaluate({}, {"out[3]": 1}, rest="nominal")
    own = with_own_set()
    one = own.evaluate({"stock": 8}, {"demand[Hull]": 10}, rest="nominal", quiet=True)
    assert one.uncertain_values == {"demand[Hull]": 10, "demand[New York]": 8}


def test_both_plans_meet_one_table(tmp_path):
    m = supply()
    plans = m.compare(scenarios=DAYS, rest="nominal", keep=["short_dale"], explain=True, quiet=True)
    plans = pickle.loads(pickle.dumps(plans))
    assert (plans.status, plans.scenarios, plans.drivers is None) == ("optimal", None, False)
    for plan in (plans.nominal_plan, plans.robust_plan):
        alone = m.evaluate(plan, scenarios=DAYS, rest="nominal", keep=["short_dale"], quiet=True)
        pd.testing.assert_frame_equal(plan.scenarios, alone.scenarios)
        assert plan.summary == alone.summary
    assert plans.nominal_plan.scenarios.short_dale["Tue"] > 0
    assert "rows with short_dale not 0" in repr(plans)

    m.write(tmp_path / "model.lp")
    DAYS.add_prefix("demand[").add_suffix("]").to_csv(tmp_path / "days.csv")
    flags = "--scenarios", tmp_path / "days.csv", "--rest", "nominal", "--keep", "short_dale", "--explain"
    printed = json.loads(command("compare", tmp_path / "model.lp", *flags, "--json", "-").stdout)
    assert printed.keys() == json.loads(plans.to_json()).keys()
    assert printed["nominal_plan"]["scenarios"] == json.loads(plans.to_json())["nominal_plan"]["scenarios"]


def test_with_no_forecast_the_nominal_scenario_is_the_tables_mean():
    plans = shop().compare(scenarios=[[1, 0, 0], [0, 0, 0]], quiet=True)
    assert plans.nominal_plan["stock"] == 5.5
    assert plans.nominal_plan.scenarios.objective.tolist() == [21.5, 16.5]
    assert "mean of the table" in plans.notes[0]
    assert shop().compare(scenarios=[[1, 0, 0]], quiet=True, time_limit=0).status == "time_limit"

"""What comes after a solve: comparing plans, trying one on data, and their pictures."""

import json
import pickle
import re
import signal

import distributed
import matplotlib
import numpy as np
import pandas as pd
import pytest
from conftest import assert_optimum, licensed, shop
from test_set_values import SETS
from test_set_values import shop as guarded_shop

import seawall

matplotlib.use("agg")
QUIET = {"quiet": True, "threads": 1}
PLAN = {"stock": [12, 20]}
DAYS = pd.DataFrame({"Bath": [20, 22, 30, 50], "York": [10, 10, 12, 10]}, pd.date_range("2031-05-01", periods=4))
COSTS = [96, 116, 196, np.nan]


def towns(most=15):
    m = seawall.Model()
    names = ["York", "Bath"]
    stock, buy = m.first_stage("stock", names), m.recourse("buy", names, upper=most)
    m.require(stock + buy >= m.uncertain("demand", names, within=seawall.Budget([10, 20], 2, 1)))
    m.minimize(3 * stock.sum() + 10 * buy.sum())
    return m


def test_a_ready_made_set_knows_its_nominal_scenario():
    m = towns()
    result = pickle.loads(pickle.dumps(m.compare(**QUIET)))
    nominal, robust = result.nominal_plan, result.robust_plan
    assert (nominal.nominal_cost, nominal.worst_cost, robust.nominal_cost) == pytest.approx((90, 110, 102))
    assert (result.price_of_robustness, result.value_of_robustness) == pytest.approx((12, 8))
    assert nominal["stock"].to_dict() == {"York": 10, "Bath": 20}
    assert nominal["demand"].sum() == 32
    assert_optimum(m.evaluate(nominal, **QUIET), 110)
    assert re.search(r"for the nominal plan, at 110\n  demand\[York\]", repr(result))
    assert (nominal.worst_found, robust.worst_found) == pytest.approx((110, 102))
    assert "The two plans" in result._repr_html_()
    assert towns(most=1).compare(**QUIET).nominal_plan.defeated


def test_a_forecast_is_given_as_values(tmp_path):
    (tmp_path / "forecast.csv").write_text("demand[York],11\ndemand[Bath],25\n")
    for forecast in ({"demand": [11, 25]}, tmp_path / "forecast.csv"):
        assert towns().compare(forecast, **QUIET).nominal_plan.nominal_cost == pytest.approx(108)
    assert shop().compare({"surge": 0}, **QUIET).nominal_plan.nominal_cost == pytest.approx(15)
    with pytest.raises(seawall.InputError, match=r"no value for surge\[0\]"):
        shop().compare()


def test_every_form_of_a_table(tmp_path):
    m = towns()
    named = DAYS.add_prefix("demand[").add_suffix("]")
    DAYS.to_csv(tmp_path / "labels.csv")
    named.to_csv(tmp_path / "names.csv", sep=";")
    array = DAYS[["York", "Bath"]].to_numpy()
    tables = [DAYS, named, DAYS.assign(weather="dry"), pd.concat({"demand": DAYS}, axis=1), {m["demand"]: DAYS}]
    for table in (*tables, array, {"demand": array}, tmp_path / "labels.csv", str(tmp_path / "names.csv")):
        result = m.evaluate(PLAN, scenarios=table, **QUIET)
        assert_optimum(result, 116)
        np.testing.assert_allclose(result.scenarios["objective"], COSTS)
        assert result.scenarios["in_set"].tolist() == [True, True, False, False]
        assert (result.summary["infeasible"], result.summary["mean"]) == (1, pytest.approx(136))
    assert result.scenarios.index[3] == "2031-05-04"
    result = pickle.loads(pickle.dumps(m.evaluate(PLAN, scenarios=DAYS, **QUIET)))
    assert result.scenarios.index.equals(DAYS.index)
    assert "in row 4 (2031-05-04)" in repr(result)


@pytest.mark.parametrize("kind", SETS)
def test_a_table_agrees_with_its_rows_one_by_one(kind):
    m, plan = guarded_shop(kind), {"guard": 0, "stock": [9, 19]}
    observed = np.array([(12, 20), (13.5, 25), (3, 20.5)])
    rows = m.evaluate(plan, scenarios=observed, **QUIET).scenarios
    assert rows["objective"].tolist() == pytest.approx([m.evaluate(plan, {"demand": o}).objective for o in observed])
    assert rows["in_set"].tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (DAYS[["York"]], r"no columns for \['demand\[Bath\]'\]"),
        (DAYS.replace(22, np.nan), r"row 2031-05-02.* no finite value for demand\[Bath\]"),
        (DAYS.assign(York="ten"), "column York must hold numbers"),
        (DAYS.assign(**{"demand[York]": 1}), "several columns"),
        (DAYS[:0], "no rows"),
        (np.ones((4, 3)), r"shape \(4, 3\)"),
        ({"demand[York]": DAYS["York"], "demand[Bath]": DAYS["Bath"][::-1]}, "different rows"),
    ],
)
def test_a_bad_table_is_refused(table, message):
    with pytest.raises(seawall.InputError, match=message):
        towns().evaluate(PLAN, scenarios=table)


def test_a_label_that_two_arrays_have_names_no_column():
    m = towns()
    m.require(m["stock"] >= m.uncertain("floor", ["York", "Bath"], upper=1))
    with pytest.raises(seawall.InputError, match="no other uncertain variable has that label"):
        m.evaluate(PLAN, scenarios=DAYS)
    assert m.evaluate(PLAN, scenarios={"demand": DAYS, "floor": 0 * DAYS}, **QUIET).summary["best"] == 96


def before_any_row(now):
    return now.activity.startswith("scenario 0 ")


def test_a_cluster_gives_the_same_answer(capsys):
    m, table = towns(), np.random.default_rng(1).normal([10, 24], [1, 6], (300, 2))
    here = json.loads(m.evaluate(PLAN, scenarios=table, keep="stock", **QUIET).to_json())
    with distributed.Client(processes=False, n_workers=1, threads_per_worker=1, dashboard_address=None) as client:
        there = json.loads(m.evaluate(PLAN, scenarios=table, keep="stock", client=client).to_json())
        assert "[4/4] scenario 300 of 300" in capsys.readouterr().out
        stopped = m.evaluate(PLAN, scenarios=table, client=client, progress=before_any_row, **QUIET)
        late = m.evaluate(PLAN, scenarios=table, client=client, time_limit=0, **QUIET)
        assert m.evaluate({"stock": -1}, scenarios=table, client=client, **QUIET).status == "infeasible"
    for key in ("status", "objective", "notes"):
        assert there[key] == here[key]
    assert (list(there), list(there["statistics"])) == (list(here), list(here["statistics"]))
    assert there["summary"].pop("quantiles") == pytest.approx(here["summary"].pop("quantiles"))
    assert there["summary"] == pytest.approx(here["summary"])
    pd.testing.assert_frame_equal(pd.DataFrame(there["scenarios"]), pd.DataFrame(here["scenarios"]))
    assert (stopped.status, stopped.summary["unsolved"], stopped.scenarios["in_set"].count()) == (
        "interrupted",
        225,
        75,
    )
    assert (late.status, late.summary["unsolved"]) == ("time_limit", 300)


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"time_limit": 0.2}, "time_limit"),
        ({"progress": lambda _: False}, "interrupted"),
        ({"progress": lambda _: signal.raise_signal(signal.SIGINT)}, "interrupted"),
    ],
)
def test_a_stop_is_heard_though_the_cluster_never_answers(options, status):
    with distributed.Client(processes=False, n_workers=0, dashboard_address=None) as client:
        result = towns().evaluate(PLAN, scenarios=DAYS, client=client, **options, **QUIET)
    assert (result.status, result.summary["unsolved"], set(result.scenarios["status"])) == (status, 4, {status})


def test_progress_can_stop_a_table():
    seen = []
    result = towns().evaluate(PLAN, scenarios=DAYS, progress=lambda now: bool(seen.append(now.activity)), **QUIET)
    assert (result.status, seen) == ("interrupted", ["scenario 1 of 4"])
    assert result.plot().axes[0].get_ylabel() == "Cost"


def test_the_plot_marks_the_guarantee():
    by_row, _ = towns().evaluate(PLAN, scenarios=DAYS, **QUIET).plot().axes
    lines = {line.get_label(): list(line.get_ydata()) for line in by_row.lines}
    assert lines == {
        "In the set (2)": [96, 116],
        "Outside it (1)": [196],
        "No recourse (1)": [1],
        "Guarantee 116": [116, 116],
    }


def test_the_plot_of_a_sweep_has_a_line_for_each_other_case():
    cases = {"budget": [2, 1, 2, 1], "size": ["a", "a", "b", "b"], "status": "optimal"}
    table = pd.DataFrame(cases | {"objective": [28, 18, None, 20], "bound": [28, 18, 25, 20]})
    first, second, lacking = seawall.plot_sweep(table).axes[0].lines
    assert (first.get_label(), first.get_xydata().tolist()) == ("size=a", [[1, 18], [2, 28]])
    assert (second.get_ydata()[0], list(lacking.get_xdata())) == (20, [2])
    assert seawall.plot_sweep(table, "size").axes[0].lines[0].get_label() == "budget=2"
    with pytest.raises(seawall.InputError, match="has the arguments"):
        seawall.plot_sweep(table, "gap")


def test_the_counterpart_has_the_same_optimum():
    m = seawall.Model()
    take = m.first_stage("take", 3, binary=True)
    m.require(m.uncertain("weight", within=seawall.Budget([3, 4, 5], 2, 1.5)) @ take <= 11)
    m.maximize([4, 5, 7] @ take)
    result = m.counterpart().solve(**QUIET)
    assert_optimum(result, 11)
    assert (result.algorithm, result["take"].tolist()) == ("plain MIP", [1, 0, 1])
    assert_optimum(m.solve(**QUIET), 11)
    with pytest.raises(seawall.InputError, match="no deterministic counterpart"):
        shop().counterpart()


def test_a_solve_starts_from_a_known_decision():
    m = seawall.Model()
    m.minimize(m.first_stage("stock", integer=True) + m.uncertain("fee", upper=1))
    assert m.solve(initial={"stock": 5}, iteration_limit=0, **QUIET).objective == 6
    assert "initial decision was left out" in shop().solve(initial={"stock": 7}, **QUIET).notes[0]
    with pytest.raises(seawall.InputError, match="has no values"):
        shop().solve(initial={})


@pytest.mark.parametrize(
    ("name", "seed", "gap"),
    [
        ("highs", "random_seed", "mip_rel_gap"),
        ("gurobi", "seed", "MIPGap"),
        ("scip", "randomization/randomseedshift", "limits/gap"),
    ],
)
def test_solver_options_may_only_steer_the_search(name, seed, gap):
    backend = licensed(name)
    assert_optimum(guarded_shop("cardinality").solve(backend=backend, solver_options={seed: 7}, **QUIET), 113.4)
    for options, message in (({gap: 0.5}, "could break a bound"), ({seed: -1}, "value -1"), ({seed: "x"}, "value x")):
        with pytest.raises(seawall.InputError, match=message):
            shop().solve(backend=backend, solver_options=options)


def test_a_back_end_of_ones_own_gets_the_options():
    class Plain(seawall.backends.Backend):
        def solve(self, program, settings):
            return seawall.backends.Highs().solve(program, settings)

    class Tuned(Plain):
        def with_options(self, options):
            self.options = options
            return Plain()

    with pytest.raises(seawall.InputError, match="takes no solver options"):
        shop().solve(backend=Plain(), solver_options={"seed": 1})
    tuned = Tuned()
    assert_optimum(shop().solve(backend=tuned, solver_options={"seed": 1, "cuts": False}, **QUIET), 28)
    assert tuned.options == {"seed": "1", "cuts": "false"}


def test_a_sweep_solves_again_for_another_start_or_solver_option(tmp_path):
    def reused(**options):
        table = seawall.sweep(shop, {"budget": [2]}, folder=tmp_path, client=client, quiet=True, **options)
        assert table.objective[0] == 28
        return table.reused[0]

    changes = [{}, {"initial": {"stock": 5}}, {"initial": {"stock": 4}}, {"solver_options": {"random_seed": 2}}]
    with distributed.Client(processes=False, n_workers=1, threads_per_worker=1, dashboard_address=None) as client:
        assert [reused(**options) for options in 2 * changes] == 4 * [False] + 4 * [True]

import copy
import json
import os
import pickle
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from conftest import assert_optimum, endless, example, shop

import seawall


def command(*words):
    return subprocess.run([sys.executable, "-m", "seawall", *map(str, words)], capture_output=True, text=True)


def test_it_matches_the_command(tmp_path, capsys):
    path = example("induced-demand.lp")
    m = seawall.read(path)
    result = m.solve()
    assert "Guarantee" in capsys.readouterr().out
    printed = json.loads(command("solve", path, "--json", "-").stdout)
    for key, value in printed.items():
        assert key in ("seconds", "statistics", "iterations") or getattr(result, key) == value
    assert m.check() == command("check", path).stdout
    m.write(tmp_path / "copy.lp")
    assert (tmp_path / "copy.lp").read_text() == command("write", path).stdout
    np.testing.assert_array_equal(result["stock_*"], [105, 95])
    assert command("solve", "absent.lp").returncode == 2
    with pytest.raises(seawall.InputError, match="absent.lp: cannot be read"):
        seawall.read("absent.lp")


def test_flags_name_the_stages():
    path = example("../tests/data/writers/gurobi.mps.gz")
    result = seawall.read(path, uncertain="surge*", recourse=["ship*", "buy trucks"], set="pull").solve()
    assert_optimum(result, 766 + 20 / 9)
    assert result["surge"].shape == (2,)


def test_evaluate_takes_a_result_a_file_or_a_dict(tmp_path):
    m = shop()
    result = m.solve()
    (tmp_path / "result.json").write_text(result.to_json())
    for decision in (result, tmp_path / "result.json", {"stock": 6}, {m["stock"]: 6}):
        assert_optimum(m.evaluate(decision), 28)
    assert_optimum(m.evaluate({"stock": 5}, {m["surge"]: [1, 1, 1]}), 45)


def test_results_index_and_print():
    m = shop()
    m.first_stage("<b>", upper=0)
    result = m.solve(quiet=True)
    assert result[m["stock"]] == result["stock"] == 6
    assert result[m["surge"]].sum() == 2
    assert result[3 * m["stock"] + 10 * m["buy"]] == 28
    assert "Guarantee  28" in repr(result)
    assert "&lt;b&gt;" in result._repr_html_()
    with pytest.raises(seawall.InputError, match="another model"):
        result[shop()["stock"]]
    m.require(m["stock"] >= 7)
    with pytest.raises(KeyError, match="infeasible"):
        m.solve()["stock"]


def test_models_and_results_pickle_and_copies_stay_apart():
    m = shop()
    stock = m["stock"]
    again, result = pickle.loads(pickle.dumps((m, m.solve())))
    assert result[stock] == 6
    for twin in (again, copy.deepcopy(m), m.copy()):
        twin.require(stock <= 5)
        assert_optimum(twin.solve(), 35)
        own = twin.first_stage("own")
        with pytest.raises(seawall.InputError, match="another model"):
            own + m.first_stage(f"other{id(twin)}")
    assert_optimum(m.solve(), 28)


def worst_total(within, guard_cost=1000):
    """The most that the values can sum to, with weights 1 and -2, and what a guard costs."""
    m = seawall.Model()
    guard = m.first_stage("guard", binary=True)
    values = m.uncertain("values", 2, within=within(guard))
    m.minimize(guard_cost * guard + values @ [1, -2])
    result = m.solve()
    assert result[values] @ [1, -2] + guard_cost * result[guard] == pytest.approx(result.objective, rel=1e-4)
    return result


@pytest.mark.parametrize(
    ("within", "unguarded", "guarded"),
    [
        (lambda guard: seawall.Box(-1, [5 - 4 * guard, 3]), 7, 3),
        (lambda guard: seawall.Budget(10, [3, 2], 1.5 - guard), -10 + 4 + 1.5, -10 + 2),
        (lambda guard: seawall.Budget(10, [3 - 2 * guard, 2], 1.5, direction="up"), -7, -9),
        (lambda guard: seawall.Cardinality([1, 0], [3, 2], 2.5 - guard), 8, 5),
        (lambda guard: seawall.Cardinality([-3 * guard, 0], 2, 1, direction="down"), 4, 1),
        (lambda guard: seawall.Scenarios([[9, 0], [4, 1], [0, -2]], possible=[1 - guard, 1, 1]), 9, 4),
        (lambda guard: seawall.Scenarios([[9 - 8 * guard, 0], [4, 1]]), 9, 2),
    ],
)
def test_ready_made_sets_follow_the_decision(within, unguarded, guarded):
    assert_optimum(worst_total(within), unguarded)
    assert_optimum(worst_total(within, 0.5), guarded + 0.5)


def test_a_callback_can_stop_the_solve_or_raise():
    seen = []
    result = seawall.read(example("induced-demand.lp")).solve(
        progress=lambda news: seen.append(news) or not news.iteration_ended
    )
    assert (result.status, result.bound, seen[-1].bound) == ("interrupted", 660, 660)
    with pytest.raises(ZeroDivisionError):
        endless().solve(progress=lambda news: 1 / 0)


def test_other_threads_run_and_ctrl_c_gives_the_best_result(backend):
    calls = threading.Semaphore(0)

    def press():
        for _ in range(5):
            calls.acquire()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press, daemon=True).start()
    result = endless().solve(backend=backend, progress=lambda news: calls.release(), time_limit=60)
    assert result.status == "interrupted"
    assert result.objective > result.bound
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


# HiGHS spends minutes on such equations without asking whether to stop.
LEAVES_THE_SOLVER_AT_WORK = """
import atexit, itertools, sys
import numpy as np, scipy.sparse, seawall

rng = np.random.default_rng(7)
places = np.repeat(np.arange(5000), 24), rng.integers(0, 9000, 5000 * 24)
matrix = scipy.sparse.csr_array((rng.normal(size=5000 * 24), places), shape=(5000, 9000))
m = seawall.Model()
flow, lots = m.first_stage("flow", 9000, upper=5), m.first_stage("lots", integer=True)
m.require(matrix @ flow == matrix.sum(axis=1), flow[:9].sum() <= 4 * lots)
m.minimize(flow.sum() + lots)
calls = itertools.count()
print(m.solve(threads=1, quiet=True, progress=lambda news: next(calls) < 12).status)
atexit.register(print, "tidied up")
sys.exit(7)
"""


def test_python_exits_as_usual_while_a_stopped_solver_is_still_at_work():
    done = subprocess.run([sys.executable, "-c", LEAVES_THE_SOLVER_AT_WORK], capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout, done.stderr) == (7, "interrupted\ntidied up\n", "")


def test_a_checkpoint_resumes(tmp_path):
    m = seawall.read(example("induced-demand.lp"))
    assert m.solve(checkpoint=tmp_path / "saved", iteration_limit=2).status == "iteration_limit"
    assert_optimum(m.solve(checkpoint=tmp_path / "saved", iteration_limit=1), 845)


OTHERS = {
    "highspy": "import highspy; h = highspy.Highs(); h.minimize(h.addIntegral(lb=1.5))\n"
    "assert h.getObjectiveValue() == 2",
    "ortools": "from ortools.linear_solver import pywraplp; s = pywraplp.Solver.CreateSolver('HIGHS')\n"
    "s.Minimize(s.IntVar(2, 5, 'x')); assert s.Solve() == 0",
    "scipy": "from scipy.optimize import milp; assert milp([1], integrality=1, bounds=(1.5, 5)).fun == 2",
}


@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("order", [1, -1])
def test_it_lives_beside_other_copies_of_highs(other, order):
    ours = f"import seawall; assert seawall.read({str(example('induced-demand.lp'))!r}).solve().objective == 845"
    steps = [ours, OTHERS[other]][::order]
    subprocess.run([sys.executable, "-c", "\n".join(steps * 2)], check=True)

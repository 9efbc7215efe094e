"""What every back end must do, and the case that gives them nonconvex programs."""

import dataclasses
import json
import math
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse as sp
from conftest import Watched, assert_optimum, endless, example, shop, stores

import seawall
from seawall.backends import Backend, Highs, Program, Settings, Solution, find

INF = math.inf


def program(cost, rows, sides, lower=0, upper=INF, integer=False, equation=False, offset=0, products=()):
    matrix = sp.csr_array(np.reshape(rows, (len(sides), len(cost))), dtype=float)
    return Program(
        np.array(cost, float), offset, np.full(len(cost), lower, float), np.full(len(cost), upper, float),
        np.full(len(cost), integer), matrix.indptr, matrix.indices, matrix.data, np.array(sides, float),
        np.full(len(sides), equation, bool), np.array(products, int).reshape(-1, 3),
    )  # fmt: skip


@pytest.fixture(params=[True, False], ids=["presolve", "plain"])
def solve(backend, request):
    solver = find(backend) or Highs()
    return lambda given, **settings: solver.solve(given, Settings(presolve=request.param, **settings))


KNAPSACK = program([-5, -4, -3], [[-4, -3, -2]], [-6], upper=1, integer=True, offset=100)


def test_an_lp_has_values_and_duals(solve):
    rows = [[1, 1, 0], [1, 0, 0], [0, 0, 0], [0, 1, -1], [-1, 0, 0]]
    found = solve(
        program([3, 1, -0.5], rows, [5, 2, -1, 1, -9], lower=[0, 0, -INF], equation=[0, 0, 0, 1, 0], offset=7)
    )
    assert (found.outcome, found.objective, found.bound) == ("solved", pytest.approx(15), pytest.approx(15))
    np.testing.assert_allclose(found.values, [2, 3, 2], atol=1e-8)
    np.testing.assert_allclose(found.duals, [0.5, 2.5, 0, 0.5, 0], atol=1e-8)


@pytest.mark.parametrize("integer", [False, True])
def test_a_program_may_have_no_rows(solve, integer):
    found = solve(program([1, -1], [], [], lower=-2, upper=3, integer=integer))
    assert (found.outcome, found.objective, list(found.values)) == ("solved", -5, [-2, 3])


def test_a_mip_has_a_bound(solve):
    found = solve(KNAPSACK)
    assert (found.outcome, found.objective, found.bound) == ("solved", pytest.approx(92), pytest.approx(92))
    rough = solve(KNAPSACK, absolute_gap=5)
    assert rough.bound - 1e-9 <= 92 <= rough.objective + 1e-9 <= rough.bound + 5.1


def test_a_cutoff_hides_nothing_better(solve):
    assert solve(KNAPSACK, cutoff=92.5).objective == pytest.approx(92)
    beyond = solve(KNAPSACK, cutoff=91.5)
    assert 91.5 <= beyond.bound <= 92 + 1e-9
    assert beyond.outcome == "infeasible" or beyond.objective >= 92 - 1e-9


@pytest.mark.parametrize("integer", [False, True])
def test_infeasible_and_unbounded(solve, integer):
    empty = solve(program([1, 1], [[1, 1]], [5], upper=2, integer=integer))
    assert (empty.outcome, empty.bound, len(empty.values)) == ("infeasible", INF, 0)
    assert solve(program([0], [[0]], [1], upper=2, integer=integer)).outcome == "infeasible"
    assert solve(program([-1, 0], [[1, -1]], [0], integer=integer)).outcome == "unbounded"


def test_it_stops_when_told_with_a_valid_bound(solve):
    weights = np.random.default_rng(1).integers(0, 100, (7, 60))
    hard = program(np.zeros(60), weights, weights[:, ::2].sum(axis=1), upper=1, integer=True, equation=True)
    for stopped in (solve(hard, seconds=0.1), solve(hard, keep_going=lambda: False, seconds=60)):
        assert stopped.outcome == "stopped"
        assert stopped.bound <= 0


def test_a_product_is_solved_globally(nonconvex_backend):
    hill = program([0, 0, -1], [[-1, -2, 0]], [-4], upper=9, products=[2, 0, 1])
    found = find(nonconvex_backend).solve(hill, Settings())
    assert (found.objective, found.bound) == pytest.approx((-2, -2), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [("depots", 3775 / 7), ("induced-demand", 845), ("maintenance", 265), ("unit-commitment", 6265)],
)
def test_the_examples_solve(backend, name, optimum):
    assert_optimum(seawall.read(example(f"{name}.lp")).solve(backend=backend), optimum)


def test_the_time_limit_holds(backend):
    assert endless().solve(backend=backend, time_limit=0.3).status == "time_limit"


def test_the_command_takes_a_backend(backend):
    words = [
        sys.executable,
        "-m",
        "seawall",
        "solve",
        example("induced-demand.lp"),
        "--backend",
        backend,
        "--json",
        "-",
    ]
    assert json.loads(subprocess.run(words, capture_output=True, check=True).stdout)["objective"] == pytest.approx(
        845, rel=1e-4
    )


def markets():
    """Uncertain prices beside an uncertain demand. At the worst prices, 3 units cost 3 * 1.5."""
    m = seawall.Model()
    price, buy = m.uncertain("price", 2), m.recourse("buy", 2)
    m.uncertainty(price.sum() <= 1)
    m.require(buy.sum() >= m.uncertain("demand", upper=3))
    m.minimize((1 + price) @ buy)
    return m


def test_the_search_for_the_worst_prices_keeps_the_callers_options(tmp_path):
    seen, activities = [], []
    result = markets().solve(
        backend=Watched(seen),
        solver_options={"seed": 1},
        subproblems=tmp_path,
        progress=lambda now: activities.append(now.activity),
    )
    assert_optimum(result, 4.5)
    assert "prices dualised" in result.algorithm
    assert all(passed == {"seed": "1"} for _, passed in seen)
    assert len(list(tmp_path.iterdir())) == len(seen)
    assert activities[-1] == "finding the worst prices"


def test_a_stop_ends_the_search_for_the_worst_prices():
    result = markets().solve(progress=lambda now: now.activity != "finding the worst prices")
    assert_optimum(result, 4.5)
    assert result.notes == ["the prices shown are in the set, but may not be the worst"]


CHATTY_COMMAND = """
import ctypes, os, seawall.backends, seawall.__main__

def chatter():
    print("from Python", flush=True)
    ctypes.CDLL(None).printf(b"from C, in a buffer\\n")
    os.write(1, b"unbuffered\\n")

class Chatty(seawall.backends.Highs):
    def solve(self, program, settings):
        chatter()
        return super().solve(program, settings)

seawall.backends.find = lambda name: chatter() or Chatty()
seawall.__main__.main()
"""


@pytest.mark.parametrize(
    ("line", "first", "last"),
    [
        ("solve --json -", "{", "}"),
        ("solve --json /dev/stdout --report /dev/stdout", "{", "}"),
        ("evaluate --decision plan.csv --json -", "{", "}"),
        ("evaluate --decision plan.csv --scenarios days.csv --json -", "{", "}"),
        ("compare --scenario calm.csv --json -", "{", "}"),
        ("bounds --json -", "{", "}"),
        ("solve --report /dev/stdout", "<!DOCTYPE", "</html>"),
        ("check", "Objective", "C&CG"),
    ],
)
def test_standard_output_holds_the_result_alone_whatever_a_back_end_prints(line, first, last, tmp_path):
    shop().write(tmp_path / "shop.lp")
    (tmp_path / "plan.csv").write_text("stock,6\n")
    (tmp_path / "calm.csv").write_text("surge[0],0\nsurge[1],0\nsurge[2],0\n")
    (tmp_path / "days.csv").write_text("surge[0],surge[1],surge[2]\n1,0,1\n")
    words = [sys.executable, "-c", CHATTY_COMMAND, *line.split(), "shop.lp"]
    run = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout.startswith(first) and run.stdout.rstrip().endswith(last)
    for text in ("from Python", "from C", "unbuffered"):
        assert text in run.stderr and text not in run.stdout


class Wrapped(Backend):
    def __init__(self, fault, call):
        self.fault, self.calls_left = fault, call

    def solve(self, program, settings):
        self.calls_left -= 1
        answer = Highs().solve(program, settings)
        return self.fault(answer) if self.calls_left == 0 else answer


@pytest.mark.parametrize(
    "fault",
    [
        lambda answer: 1 / 0,
        lambda answer: None,
        lambda answer: Solution("stopped"),
        lambda answer: Solution("infeasible", bound=INF),
        lambda answer: dataclasses.replace(answer, values=[]),
        lambda answer: dataclasses.replace(answer, objective=-99, bound=-99),
    ],
)
def test_one_fault_in_a_back_end_of_ones_own_changes_nothing(fault):
    for call in range(1, 25):
        assert_optimum(shop().solve(backend=Wrapped(fault, call), quiet=True), 28)


def test_a_back_end_with_solve_alone_serves_the_search_and_the_provers():
    class Plain(Backend):
        def solve(self, program, settings):
            return Highs().solve(program, settings)

    assert_optimum(stores(8).solve(backend=Plain()), stores(8).solve().objective)


def test_a_back_end_that_keeps_raising_is_quoted():
    class Broken(Backend):
        def solve(self, program, settings):
            raise OSError("no licence")

    with pytest.raises(seawall.SolverError, match="no licence"):
        shop().solve(backend=Broken())


def hardening(seed, tents):
    """Hardening makes damage dearer for the adversary. Returns the model, and a formula for its worst case."""
    draw = np.random.default_rng(seed)
    price, loss, effect = draw.uniform(2, 6), draw.uniform(2, 9, 2), draw.uniform(0.3, 2, 2)
    budget, most, tent_cost = draw.uniform(4, 7), draw.uniform(3, 5, 2), draw.uniform(4, 12)
    m = seawall.Model()
    harden, damage, repair = (
        m.first_stage("harden", upper=4),
        m.uncertain("damage", 2, upper=most),
        m.recourse("repair"),
    )
    tent = m.recourse("tent", upper=tents, integer=True)
    m.uncertainty((1 + effect * harden) @ damage <= budget)
    m.require(repair + 15 * tent >= loss @ damage)
    m.minimize(price * harden + repair + tent_cost * tent)

    def worst_case(x):
        left, harm = budget, 0
        for k in np.argsort((1 + effect * x) / loss):
            taken = min(most[k], left / (1 + effect[k] * x))
            left, harm = left - taken * (1 + effect[k] * x), harm + loss[k] * taken
        return price * x + min(max(0, harm - 15 * count) + tent_cost * count for count in range(tents + 1))

    return m, worst_case


@pytest.mark.parametrize("tents", [0, 1])
@pytest.mark.parametrize("seed", range(5))
def test_a_continuous_decision_may_multiply_a_continuous_scenario(nonconvex_backend, seed, tents):
    m, worst_case = hardening(seed, tents)
    result = m.solve(backend=nonconvex_backend)
    on_grid = min(map(worst_case, np.linspace(0, 4, 4001)))
    assert result.status == "optimal"
    assert result.bound <= on_grid + 1e-5
    assert worst_case(result["harden"]) - 1e-5 <= result.objective <= on_grid * 1.000101


@pytest.mark.parametrize("tents", [0, 1])
@pytest.mark.parametrize("seed", range(5))
def test_highs_solves_that_case_by_spatial_branching(seed, tents):
    test_a_continuous_decision_may_multiply_a_continuous_scenario("highs", seed, tents)

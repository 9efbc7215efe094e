import gzip
import importlib
import pathlib
import subprocess
import sys
from random import Random

import numpy as np
import pytest
from conftest import ROOT

import seawall

BENCH = ROOT / "bench"
COMMAND = pathlib.Path(seawall.__file__).parents[1] / "bin" / "seawall"
SHOP = """\\ @uncertain surge
\\ @recourse buy
Minimize
 3 stock + 10 buy
Subject To
 stock + buy - surge >= 5
Bounds
 stock <= 6
 surge <= 3
End
"""


@pytest.fixture
def bench(monkeypatch):
    monkeypatch.syspath_prepend(BENCH)
    return importlib.import_module


def speed(tmp_path, *flags):
    words = [sys.executable, BENCH / "speed.py", "--seawall", COMMAND, "--out", tmp_path / "out", *flags]
    return subprocess.run(words, capture_output=True, text=True)


def table(done):
    assert done.returncode == 0, done.stderr
    headings, _, *rows = (line[2:-2].split(" | ") for line in done.stdout.splitlines() if line.startswith("|"))
    return {row[0]: dict(zip(headings, row, strict=True)) for row in rows}


def test_the_seed_fixes_each_application(bench):
    for application in bench("applications").APPLICATIONS:
        assert application.generate(1) == application.generate(1) != application.generate(2)


def test_each_family_from_the_literature_is_read_as_a_robust_model(bench, tmp_path):
    literature, horizons, curved = bench("literature"), bench("horizons"), bench("curved")
    texts = [smaller.text(1) for smaller in (*literature.TUNING, *literature.HELD_OUT)[::2]]
    for text in (
        *texts,
        horizons.storage_expansion(1, 1),
        horizons.sampled_orders(3, 1),
        horizons.separate_regions(2, 1),
        curved.stores_in_ball(2, 1),
        curved.plants_under_factors(2, 1),
        curved.hardened_sites(2, 1),
        curved.paid_forecasts(2, 1),
    ):
        (tmp_path / "model.lp").write_text(text)
        done = subprocess.run([COMMAND, "check", tmp_path / "model.lp"], capture_output=True, text=True, check=True)
        assert "C&CG" in done.stdout or "branch and price" in done.stdout


@pytest.mark.parametrize(
    ("family", "sizes", "options"),
    [
        ("line_expansion", (6, 1), {}),
        ("reserves", (10, 1), {}),
        ("network_commitment", (6, 2), {}),
        ("island", (6,), {}),
        ("connected", (4,), {}),
        ("guarded_grid", (6, 0), {"hardening": False}),
        ("guarded_grid", (6, 0), {"hardening": True}),
        ("inventory", (4,), {}),
        ("transport", (4,), {}),
        ("lot_sizing", (4,), {}),
    ],
)
def test_a_family_is_feasible_and_its_uncertainty_costs(bench, tmp_path, family, sizes, options):
    generate = getattr(bench("applications"), family)
    for budget in (0, 2):
        (tmp_path / f"{budget}.lp").write_text(generate(*sizes, budget=budget, seed=1, **options))
    nominal, robust = table(speed(tmp_path, "--cases", tmp_path)).values()
    assert nominal["Status"] == robust["Status"] == "optimal"
    assert float(robust["Bound"]) > float(nominal["Guarantee"])


def test_the_benchmark_of_expectations_sets_like_against_like(bench):
    network = bench("expectation").Network.drawn(3, 12, seed=1)
    models = network.stochastic(), network.ambiguous(0, 1), network.ambiguous(0.3, 1)
    ordinary, same, cautious = (model.solve(quiet=True).objective for model in models)
    assert cautious > ordinary == pytest.approx(same)


@pytest.mark.parametrize("family", ["newsvendor", "transshipment", "assembly", "storage"])
def test_rsomes_rule_bounds_the_wasserstein_ball_of_the_benchmark(bench, family):
    problem = bench("ambiguity").FAMILIES[family](np.random.default_rng(1), 3, 4)
    average, ball = (problem.model().expectation(problem.samples, wasserstein=r).solve(quiet=True) for r in (0, 10))
    assert problem.by_rsome(0) == pytest.approx(average.objective, rel=2e-4)
    assert average.objective < ball.bound <= problem.by_rsome(10) + 1e-6


def test_the_families_with_cones_are_solved(bench):
    for family in bench("cones").FAMILIES:
        assert family(np.random.default_rng(1), 4).solve(quiet=True, gap=1e-3).status == "optimal"


def test_transfer_factors_conserve_flow(bench):
    grids = bench("grids")
    lines = grids.random_lines(8, 12, Random(1))
    incidence = np.array([[(line.start == bus) - (line.end == bus) for line in lines] for bus in range(8)])
    injections = np.eye(8)
    injections[3] -= 1
    assert incidence @ grids.transfer_factors(lines, 8, slack=3) == pytest.approx(injections, abs=1e-5)


def test_applications_are_chosen_by_name(tmp_path):
    rows = table(speed(tmp_path, "--part", "applications", "--only", "stores-*-n10"))
    assert [row["Status"] for row in rows.values()] == ["infeasible"]


def test_cases_are_judged_against_their_listing(tmp_path):
    for name in ("right.lp", "wrong.lp", "unlisted.lp"):
        (tmp_path / name).write_text(SHOP)
    (tmp_path / "packed.lp.gz").write_bytes(gzip.compress(SHOP.encode()))
    (tmp_path / "empty.lp").write_text("")
    (tmp_path / "expected.csv").write_text(
        "file,status,low,high,options\n"
        "right.lp,optimal,38,38,--threads 1 --time-limit 50\n"
        "wrong.lp,optimal,39,40,\n"
        "packed.lp.gz,optimal-or-refused,37,39,\n"
        "empty.lp,refused,,,\n"
    )
    verdicts = {name: row["Agrees"] for name, row in table(speed(tmp_path, "--cases", tmp_path)).items()}
    assert verdicts == {"right.lp": "yes", "wrong.lp": "NO", "packed.lp.gz": "yes", "empty.lp": "yes"}


def test_the_ablation_solves_again_without_each_technique_that_ran(tmp_path):
    (tmp_path / "shop.lp").write_text(SHOP)
    rows = table(speed(tmp_path, "--part", "ablation", "--cases", tmp_path))
    assert rows["`set_presolve`"]["Ran in"] == "1"
    assert rows["`set_presolve`"]["Time"].endswith("(1)")
    assert not rows.keys() & {"`master`", "`benders`"}


def test_a_folder_without_models_is_refused(tmp_path):
    assert "not a folder with model files" in speed(tmp_path, "--cases", tmp_path / "missing").stderr


def test_a_stopped_solve_is_open_unless_its_bounds_contradict(bench):
    case = bench("cases").Case("a.lp", status="optimal", low=10, high=11)
    assert case.verdict("time_limit", 9, 12) == case.verdict("time_limit", 9, None) == "open"
    assert case.verdict("time_limit", 11.5, 12) == case.verdict("infeasible", None, None) == "NO"


def test_a_row_shows_the_prover_or_the_candidate(bench):
    run = bench("runner").Run
    proven = run({"objective": 3, "candidate": None, "statistics": {"proved_by_sparse_policy": 1}}, 0, 0)
    unproven = run({"objective": None, "candidate": {"value": 4}, "statistics": {}}, 0, 0)
    assert (proven.guarantee, proven.prover) == ("3", "sparse_policy")
    assert (unproven.guarantee, unproven.prover) == ("candidate 4", "-")


def test_each_family_with_periods_has_a_policy_and_a_bound(bench):
    for family in bench("staged").FAMILIES:
        result = family(4, 1).solve(method="affine", quiet=True)
        assert result.algorithm == "multistage affine rule"
        assert result.bound <= result.objective


def test_ben_tals_factories_have_the_published_optimum_which_rsomes_rule_reaches(bench):
    periods = bench("periods")
    factories = periods.Factories(24)
    assert periods.by_seawall(factories) == pytest.approx(44272.83, abs=0.05)
    assert periods.by_rsome(factories) == pytest.approx(44272.83, abs=0.05)

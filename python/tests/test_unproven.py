"""Solves that prove nothing, or that leave techniques out."""

import pickle

import distributed
import numpy as np
import pytest
from conftest import assert_optimum, shop, stores

import seawall

QUIET = {"quiet": True, "threads": 1}
PLAN = {"stock": 15}


@pytest.fixture(scope="module")
def client():
    with distributed.Client(processes=False, n_workers=1, threads_per_worker=1, dashboard_address=None) as running:
        yield running


def test_a_solve_without_proofs_ends_with_a_candidate():
    proven, result = stores(4).solve(**QUIET), stores(4).solve(prove=False, **QUIET)
    assert (result.status, result.objective) == ("unproven", None)
    assert result.candidate.value == pytest.approx(result.bound, rel=1.01e-4)
    assert result.bound <= proven.objective + 1e-6
    for text in (repr(result), result._repr_html_(), repr(pickle.loads(pickle.dumps(result)))):
        assert "not proven" in text.lower()


def test_an_evaluation_without_proofs_only_searches():
    result = stores(4).evaluate(PLAN, prove=False, **QUIET)
    assert (result.status, result.objective) == ("unproven", None)
    assert result.bound <= stores(4).evaluate(PLAN, **QUIET).objective + 1e-6


@pytest.mark.parametrize("is_spread", [False, True])
def test_without_proofs_only_the_rows_of_a_table_are_solved(client, is_spread):
    where = {"client": client} if is_spread else {}
    result = shop().evaluate({"stock": 6}, scenarios=np.tri(3), prove=False, **where, **QUIET)
    assert (result.status, result.algorithm, result.objective) == ("optimal", "best responses", None)
    assert result.scenarios["objective"].tolist() == pytest.approx([18, 28, 38])


def test_a_comparison_needs_its_proofs():
    with pytest.raises(seawall.InputError, match="needs their proofs"):
        shop().compare({"surge": 0}, prove=False, **QUIET)


def test_the_worst_found_is_the_objective_at_the_values_shown():
    result = shop().solve(**QUIET)
    assert result.worst_found == pytest.approx(3 * result["stock"] + 10 * result["buy"])


def test_a_technique_is_turned_off_by_its_name_in_the_statistics():
    usual = stores(4).solve(**QUIET)
    prover = next(key.removeprefix("proved_by_") for key in usual.statistics if key.startswith("proved_by_"))
    assert usual.statistics[f"{prover}.turns"] > 0
    result = stores(4).solve(without=prover, **QUIET)
    assert_optimum(result, usual.objective)
    assert (result.statistics.get(f"{prover}.turns", 0), result.notes) == (0, [])


@pytest.mark.parametrize("names", ["magic", ["polish", "magic"], {"magic"}])
def test_an_unknown_technique_gets_a_note(names):
    result = shop().solve(without=names, **QUIET)
    assert_optimum(result, 28)
    assert [note.partition(";")[0] for note in result.notes] == ["no technique is called magic"]


@pytest.mark.parametrize("options", [{"prove": "no"}, {"without": None}, {"without": [1]}, {"without": b"polish"}])
def test_options_of_the_wrong_kind_are_refused(options):
    with pytest.raises(TypeError, match=f"the option {next(iter(options))} cannot be"):
        shop().solve(**options)


def test_a_sweep_keeps_unproven_results_apart(client, tmp_path):
    def row(**options):
        table = seawall.sweep(stores, {"count": [4]}, folder=tmp_path, client=client, quiet=True, **options)
        return table.status[0], table.reused[0]

    assert [row(prove=False), row(), row(without="polish")] == [("unproven", False), *2 * [("optimal", False)]]
    assert [row(prove=False), row(prove=True, without=[]), row(without=["polish"])] == [
        ("unproven", True),
        *2 * [("optimal", True)],
    ]

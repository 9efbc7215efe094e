"""A decision that is not proven is at hand, and never passes for a proven one."""

import pickle

import pytest
from conftest import assert_optimum, shop, stopped, stores

import seawall


def test_it_is_indexed_as_a_result_is_and_only_by_its_name():
    m = shop()
    solved = m.solve()
    assert solved.candidate is None
    result = stopped(solved)
    assert isinstance(result.candidate, seawall.Candidate)
    assert (result.objective, result.first_stage, result.candidate.first_stage) == (None, {}, {"stock": 5})
    assert result.candidate[3 * m["stock"] + 10 * m["buy"]] == result.candidate.value == 25
    assert list(result.candidate["surge"]) == [1, 0, 0]
    with pytest.raises(KeyError, match=r"no proven value for 'stock'.*time_limit.*result\.candidate\["):
        result["stock"]
    both = stopped(solved, proven=True)
    assert (both["stock"], both.candidate["stock"]) == (6, 5)


@pytest.mark.parametrize("proven", [False, True])
def test_it_is_shown_as_not_proven(proven):
    result = stopped(shop().solve(), proven)
    for shown in (repr(result), result._repr_html_(), result.candidate._repr_html_()):
        assert "25: NOT proven" in shown
        assert "Candidate decision" in shown
    assert ("<summary>Decision" in result._repr_html_()) == proven
    assert "NOT proven: 25" in repr(result.candidate)


def test_it_pickles_alone_and_in_its_result():
    m = shop()
    result = stopped(m.solve())
    for candidate in (pickle.loads(pickle.dumps(result)).candidate, pickle.loads(pickle.dumps(result.candidate))):
        assert (candidate.value, candidate[m["stock"]]) == (25, 5)


def test_evaluate_falls_back_on_it_with_a_note(tmp_path):
    m = shop()
    result = stopped(m.solve())
    (tmp_path / "result.json").write_text(result.to_json())
    for given in (result, tmp_path / "result.json"):
        assert_optimum(m.evaluate(given), 35)
        response = m.evaluate(given, given)
        assert_optimum(response, 25)
        assert [note.split(", so ")[1] for note in response.notes] == [
            "the decision is that of its candidate",
            "the scenario is that of its candidate",
        ]


def test_evaluate_prefers_the_proven_decision_unless_given_the_candidate():
    m = shop()
    both = stopped(m.solve(), proven=True)
    for given, cost in ((both, 28), (both.candidate, 35)):
        evaluated = m.evaluate(given)
        assert_optimum(evaluated, cost)
        assert evaluated.notes == []


def test_progress_has_it_last_and_by_default_none():
    news = (1, True, "proving", 15, None, 0.5)
    assert (seawall.Progress(*news).candidate, seawall.Progress(*news, 25).candidate) == (None, 25)


def test_a_solve_that_is_told_to_stop_gives_the_candidate_that_progress_showed():
    shown = []

    def until_a_candidate(progress):
        shown.append(progress.candidate)
        return progress.candidate is None or not progress.iteration_ended

    m = stores(12)
    result = m.solve(progress=until_a_candidate)
    assert (result.status, result.candidate.value) == ("interrupted", shown[-1])
    assert m.evaluate(result.candidate, gap=1e-3).objective >= result.candidate.value * (1 - 1e-6)

"""What version 0.1.0 stored still opens. The files must stay as they are: they stand for those of users."""

import io
import pickle
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from conftest import ROOT, assert_optimum

import seawall

STORED = ROOT / "tests/data/stored"
#: A dict with one of each thing that pickles. Its models stock two towns, each within another kind of set.
EVERYTHING = STORED / "everything-1.pickle"
OPTIMA = dict(box=28, budget=25, cardinality=25, scenarios=25, ellipsoid=25, intersection=28, fitted=26.9876, norm=25)


def assert_whole(result):
    assert_optimum(result, 845)
    assert (result.candidate, result.defeats, result["stock_east"]) == (None, [], 105)
    assert result.worst_found is None
    assert "Guarantee  845" in repr(result)
    assert "stock_east" in result._repr_html_()
    assert "at most 845" in result.report()
    assert_optimum(seawall.read(STORED / "model.lp").evaluate(result), 845)


def test_a_result_file():
    assert_whole(seawall.Result((STORED / "result-1.json").read_text(), seawall.read(STORED / "model.lp")))


def test_a_pickle():
    result, progress = pickle.loads((STORED / "result-1.pickle").read_bytes())
    assert_whole(result)
    assert (progress.bound, progress.candidate) == (845, None)


@pytest.fixture
def things():
    return pickle.loads(EVERYTHING.read_bytes())


@pytest.mark.parametrize("path", [STORED / "result-1.pickle", EVERYTHING])
def test_a_pickle_loads_before_seawall_is_imported(path):
    program = "import pickle, sys; pickle.loads(sys.stdin.buffer.read())"
    subprocess.run([sys.executable, "-c", program], input=path.read_bytes(), check=True)


@pytest.mark.parametrize("kind", OPTIMA)
def test_pickled_models_and_results_of_each_set(things, kind):
    model, result = things["models"][kind], things["results"][kind]
    assert_optimum(result, OPTIMA[kind])
    assert_optimum(model.solve(quiet=True), OPTIMA[kind])
    assert list(result["stock"].index) == ["Hull", "York"]
    assert "demand[York]" in result.uncertain_values
    assert "demand[York]" in result.report()
    assert_optimum(model.evaluate({"stock": 10}, {"demand": [13, 10]}, quiet=True), 29)


def test_pickled_answers(things):
    assert things["progress"].objective == things["candidate"].value == things["bounds"].upper["affine_policy"] == 25
    assert things["candidate"]["stock"].sum() == 22
    assert things["plan"].worst_cost == things["comparison"].nominal_plan.worst_cost == 26
    assert things["plan"].worst_found is None
    assert things["backtest"].scenarios.objective.to_dict() == {"Mon": 22, "Tue": 28}
    assert things["coverage"] == things["sets"]["fitted"].coverage == seawall.Coverage(0.9, 28 / 30, 0.8, 30, 10)
    assert "<iframe" in things["report"]._repr_html_()
    assert [result.objective for result in things["sweep"].result] == [28, 25]
    assert_optimum(things["expected"], 24.6)
    assert things["expected"]["buy"].loc["Tue", "Hull"] == 2


def test_pickled_parts_of_models(things):
    assert_optimum(things["expectation"].solve(quiet=True), 24.6)
    model, result = things["models"]["cardinality"], things["results"]["cardinality"]
    assert (result[things["expression"]].sum(), result[things["locator"]["York"]]) == (46, 11)
    model.require(things["constraint"])
    model.uncertainty(things["limit"], things["norm"] <= 30)
    assert_optimum(model.solve(quiet=True), 20)
    for name, within in things["sets"].items():
        assert model.uncertain(name, 2, within=within).shape == (2,)
    with pytest.raises(seawall.InputError, match="in another order"):
        things["paired"]["x"] @ pd.Series([1, 2], ["York", "Hull"])
    assert things["functions"] == [seawall.norm, seawall.plot_sweep, seawall.read, seawall.sweep]
    highs, solution, settings, program = things["backend"]
    assert (highs.solve(program, settings).objective, solution.outcome) == (2, "solved")


def test_a_function_that_had_two_homes():
    assert pickle.loads(b"cseawall._model\nread\n.") is pickle.loads(b"cseawall._files\nread\n.") is seawall.read


def test_new_pickles_name_no_file_that_may_move(things):
    named = set()

    class Watching(pickle.Unpickler):
        def find_class(self, module, name):
            named.add((module, name))
            return super().find_class(module, name)

    bridges = [seawall.from_gurobi, seawall.from_linopy, seawall.from_pulp]
    Watching(io.BytesIO(pickle.dumps([things, bridges]))).load()
    unnamed = {"Expression", "__version__"}
    assert {module for module, _ in named if "seawall" in module} == {"seawall", "seawall.backends", "seawall._pickles"}
    assert {name for module, name in named if module == "seawall"} == {*seawall.__all__} - unnamed


def test_a_sweep_folder(tmp_path, monkeypatch):
    shutil.copytree(STORED / "sweep-1", tmp_path / "sweep")
    shutil.copy(STORED / "model.lp", tmp_path)
    monkeypatch.chdir(tmp_path)
    table = seawall.sweep(seawall.read, {"path": ["model.lp"]}, folder="sweep", workers=1)
    assert table.reused[0]
    assert table.candidate.isna()[0]
    assert_whole(table.result[0])

"""What version 0.1.0 stored still opens. The files must stay as they are: they stand for those of users."""

import pickle
import shutil

from conftest import ROOT, assert_optimum

import seawall

STORED = ROOT / "tests/data/stored"


def assert_whole(result):
    assert_optimum(result, 845)
    assert (result.candidate, result.defeats, result["stock_east"]) == (None, [], 105)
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


def test_a_sweep_folder(tmp_path, monkeypatch):
    shutil.copytree(STORED / "sweep-1", tmp_path / "sweep")
    shutil.copy(STORED / "model.lp", tmp_path)
    monkeypatch.chdir(tmp_path)
    table = seawall.sweep(seawall.read, {"path": ["model.lp"]}, folder="sweep", workers=1)
    assert table.reused[0]
    assert table.candidate.isna()[0]
    assert_whole(table.result[0])

import os
import signal
import subprocess
import sys
import threading
import time

import cloudpickle
import conftest
import dask
import distributed
import pytest
from conftest import shop, stopped

import seawall

# The workers cannot import the tests.
cloudpickle.register_pickle_by_value(conftest)
cloudpickle.register_pickle_by_value(sys.modules[__name__])


def cluster_of(workers, threads):
    return distributed.LocalCluster(
        n_workers=workers, threads_per_worker=threads, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )


def test_a_failed_case_costs_only_its_own_row(capsys):
    def build(budget, trouble):
        if trouble == "crash" and budget == 2:
            os.kill(os.getpid(), signal.SIGKILL)
        if trouble == "error" and budget == 3:
            raise KeyError("no data")
        return shop(budget)

    table = seawall.sweep(build, {"budget": [1, 2, 3], "trouble": ["crash", "error"]}, workers=2)
    assert list(table.status) == ["optimal", "optimal", "failed", "optimal", "optimal", "failed"]
    assert list(table.objective.dropna()) == [18, 18, 28, 38]
    assert "no data" in table.error[5]
    assert table.result[0]["stock"] == 6
    assert "[6/6]" in capsys.readouterr().out


def test_a_second_run_skips_what_is_finished_and_unchanged(tmp_path):
    seawall.sweep(shop, {"budget": [1, 2]}, folder=tmp_path, workers=1)
    again = seawall.sweep(
        lambda budget: shop(2.5 if budget == 2 else budget), {"budget": [1, 2, 3]}, folder=tmp_path, workers=1
    )
    assert list(again.reused) == [True, False, False]
    assert list(again.objective) == [18, 33, 38]
    assert again.result[0]["stock"] == 6
    assert not seawall.sweep(shop, {"budget": [1]}, folder=tmp_path, gap=0.01).reused[0]


def test_a_candidate_has_a_column_of_its_own_and_is_kept(tmp_path, capsys):
    def build(proven):
        m = shop()
        m.solve = lambda **options: stopped(shop().solve(**options), proven)
        return m

    for reused in (False, True):
        table = seawall.sweep(build, {"proven": [False, True]}, folder=tmp_path, workers=1)
        assert list(table.reused) == [reused] * 2
        assert list(table.objective.fillna(0)) == [0, 28]
        assert list(table.candidate) == [25, 25]
        assert table.result[0].candidate["stock"] == 5
        assert "proven=True: time_limit 28, candidate 25 not proven" in capsys.readouterr().out


def test_the_grid_may_have_a_candidate_of_its_own():
    table = seawall.sweep(lambda candidate: shop(candidate), {"candidate": [2]}, workers=1)
    assert (list(table.candidate), list(table.objective)) == ([2], [28])


def test_a_mistake_is_found_before_any_work():
    with pytest.raises(seawall.InputError, match="list of values"):
        seawall.sweep(shop, {"budget": 2})
    with pytest.raises(TypeError, match="no option gapp"):
        seawall.sweep(shop, {"budget": [2]}, gapp=1)


ENDLESS_SWEEP = """
import os, seawall
from conftest import endless

def build(model=endless()):
    print(os.getpid(), flush=True)
    return model

seawall.sweep(build, {}, workers=1, time_limit=120)
"""


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_the_workers_end_with_the_sweep(number):
    words = [sys.executable, "-c", ENDLESS_SWEEP]
    with subprocess.Popen(words, cwd=os.path.dirname(__file__), stdout=subprocess.PIPE) as sweep:
        worker = int(sweep.stdout.readline())
        sweep.send_signal(number)
        try:
            # The pipe stays open for as long as the worker lives.
            assert sweep.communicate(timeout=60)[0] == b""
        except subprocess.TimeoutExpired:
            os.kill(worker, signal.SIGKILL)
            raise


def test_a_dask_cluster_survives_the_death_of_a_worker(tmp_path):
    def build(budget):
        if budget == 2 and not (tmp_path / "killed").exists():
            (tmp_path / "killed").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return shop(budget) if budget else None

    grid = {"budget": [0, 1, 1.5, 2, 2.5, 3]}
    with cluster_of(workers=2, threads=1) as cluster, distributed.Client(cluster) as client:
        table = seawall.sweep(build, grid, client=client, folder=tmp_path / "kept")
        again = seawall.sweep(build, grid, client=client, folder=tmp_path / "kept")
    assert (tmp_path / "killed").exists()
    assert "must return a Model" in table.error[0]
    assert list(table.objective[1:]) == [18, 23, 28, 33, 38]
    assert list(again.reused) == [False] + [True] * 5


class Unreadable:
    def __init__(self, fail):
        self.fail = fail

    def __reduce__(self):
        return self.fail, ("no data",)


class Unwritable:
    def __reduce__(self):
        sys.exit("no data")


class Speechless(Exception):
    def __str__(self):
        raise ValueError


def throw(trouble):
    if trouble is not None:
        raise trouble
    return shop()


def assert_each_fails_alone(**where):
    raised = [SystemExit("no data"), KeyboardInterrupt(), GeneratorExit(), Speechless(), ValueError("\udc80")]
    unpicklable = [threading.Lock(), Unwritable(), Unreadable(int), Unreadable(sys.exit)]
    table = seawall.sweep(throw, {"trouble": [None, *raised, *unpicklable, None]}, **where)
    assert list(table.status) == ["optimal"] + ["failed"] * 9 + ["optimal"]
    assert table.error[1].startswith("SystemExit: no data")
    assert "pickle" in table.error[6]


def test_a_case_that_exits_or_cannot_be_pickled_fails_alone(tmp_path):
    assert_each_fails_alone(workers=1, folder=tmp_path)


def test_on_dask_a_case_fails_alone_even_if_it_crashes_beside_another(tmp_path):
    started, crashed = tmp_path / "started", tmp_path / "crashed"

    def build(role):
        if role == "crash":
            while not started.exists():
                time.sleep(0.01)
            crashed.touch()
            os._exit(1)
        if not crashed.exists():
            started.touch()
            threading.Event().wait()
        return shop()

    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        cluster_of(workers=1, threads=2) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert_each_fails_alone(client=client)
        table = seawall.sweep(build, {"role": ["crash", "neighbour"]}, client=client)
    assert list(table.status) == ["failed", "optimal"]
    assert "KilledWorker" in table.error[0]


def test_a_result_is_reused_only_for_the_same_split_mappings_and_start(tmp_path):
    def reused(options):
        m = shop()
        table = seawall.sweep(m.copy, {}, folder=tmp_path, workers=1, **options(m["surge"]))
        assert table.objective[0] == 28
        return table.reused[0]

    assert not reused(lambda surge: {})
    assert not reused(lambda surge: {"split": "surge[0]"})
    assert not reused(lambda surge: {"split": surge[1]})
    assert not reused(lambda surge: {"mappings": [surge == [1, 1, 0]]})
    assert not reused(lambda surge: {"mappings": [surge == [1, 1 - 1e-9, 0]]})
    assert not reused(lambda surge: {"start": "empty"})
    assert reused(lambda surge: {"split": [surge[0]]})
    assert reused(lambda surge: {"mappings": [(surge[k] == value for k, value in enumerate([1, 1, 0]))]})
    assert reused(lambda surge: {"split": [], "mappings": [], "start": "joint"})

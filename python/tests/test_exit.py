"""Python may exit while a daemon thread, such as a web server's, is solving."""

import os
import subprocess
import sys

import pytest
from conftest import licensed

# The exit lingers, so that the thread asks for the GIL after Python has begun to refuse it.
SCRIPT = """
import io, sys, threading, time, types
from conftest import Highs, endless, shop

class Lingering:
    def __del__(self, sleep=time.sleep):
        sleep(0.5)

class Slow(io.RawIOBase):
    def writable(self):
        return True

    def write(self, text):
        begun.set()
        time.sleep(0.2)
        return len(text)

def note(now):
    begun.set()

def dawdle(now):
    begun.set()
    while True:
        time.sleep(0.01)

def work():
    while True:
        {call}

begun, slow = threading.Event(), io.TextIOWrapper(io.BufferedWriter(Slow()))
threading.Thread(target=work, daemon=True).start()
begun.wait()
sys.modules["lingering"] = types.ModuleType("lingering")
sys.modules["lingering"].part = Lingering()
"""


def assert_clean_exit(call):
    words = [sys.executable, "-c", SCRIPT.format(call=call)]
    run = subprocess.run(words, cwd=os.path.dirname(__file__), capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stderr) == (0, "")


@pytest.mark.parametrize(
    "call",
    [
        "endless().solve(progress=note, threads=1)",
        "endless().solve(progress=note, threads=2)",
        "endless().solve(progress=dawdle)",
        "endless().solve(progress=note, backend=Highs())",
        "shop().solve(progress=note)",
        "shop().bounds(progress=note)",
        "shop().evaluate({'stock': 6}, scenarios=[[0, 1, 0]] * 1000, progress=note)",
        "note(shop().check())",
    ],
)
def test_in_any_task(call):
    assert_clean_exit(call)


@pytest.mark.parametrize("name", ["gurobi", "scip"])
def test_in_another_solver(name):
    assert_clean_exit(
        f"endless().solve(progress=lambda now: now.seconds < 0.2 or note(now), backend='{licensed(name)}', threads=2)"
    )


def test_while_it_prints_its_progress():
    assert_clean_exit("sys.stdout = slow; shop().solve()")

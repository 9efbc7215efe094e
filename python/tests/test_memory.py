"""When memory runs out, a solve raises MemoryError."""

import subprocess
import sys

import pytest
from conftest import example

import seawall
from seawall.backends import Backend

# The cap leaves room to begin a solve, and too little for a master.
UNDER_A_CAP = """
import resource, numpy as np, seawall
m = seawall.Model()
x, y, u = m.first_stage("x", 100), m.recourse("y", (100, 100)), m.uncertain("u", 100, upper=1)
m.uncertainty(u.sum() <= 10)
m.require(y.sum(axis=1) <= x, y.sum(axis=0) >= 1 + u)
m.minimize(x.sum() + (np.random.default_rng(1).uniform(1, 9, (100, 100)) * y).sum())
with open("/proc/self/statm") as sizes:
    taken = int(sizes.read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (taken + 8_000_000, resource.getrlimit(resource.RLIMIT_AS)[1]))
try:
    m.solve(quiet=True)
except MemoryError as error:
    print(error)
"""


def test_a_back_end_without_memory_is_no_solver_error():
    class Starved(Backend):
        def solve(self, program, settings):
            raise MemoryError

    with pytest.raises(MemoryError, match="out of memory"):
        seawall.read(example("depots.lp")).solve(backend=Starved())


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
def test_a_real_cap_raises_memory_error():
    ended = subprocess.run([sys.executable, "-c", UNDER_A_CAP], capture_output=True, text=True, check=True)
    assert ended.stdout == "out of memory\n"

"""MIP solvers. A back end solves one program and reports; Seawall checks the answer, and retries."""

import abc
import importlib
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from seawall import _core

__all__ = ["Backend", "Highs", "Program", "Settings", "Solution"]

#: Spatial branching never closes a gap entirely.
LEAST_NONCONVEX_GAP = 1e-7


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise `cost @ x + offset`, with `A @ x >= sides`, or `==` where `equation` says so."""

    cost: NDArray[np.float64]
    offset: float
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    integer: NDArray[np.bool_]
    #: A by rows, as SciPy's `csr_array((coefficients, columns, starts))` takes it.
    starts: NDArray[np.int64]
    columns: NDArray[np.int64]
    coefficients: NDArray[np.float64]
    sides: NDArray[np.float64]
    equation: NDArray[np.bool_]
    #: Each row (p, a, b) means `x[p] == x[a] * x[b]`. Empty unless the back end is `nonconvex`.
    products: NDArray[np.int64]

    @property
    def is_lp(self) -> bool:
        return not self.integer.any() and not len(self.products)

    def rows(self) -> Iterator[tuple[list[int], list[float], float, bool]]:
        """The columns and coefficients of each row, its side, and whether it is an equation."""
        starts, columns, coefficients = self.starts.tolist(), self.columns.tolist(), self.coefficients.tolist()
        for start, end, side, equation in zip(
            starts[:-1], starts[1:], self.sides.tolist(), self.equation.tolist(), strict=True
        ):
            yield columns[start:end], coefficients[start:end], side, equation


@dataclass(frozen=True)
class Settings:
    #: Either gap is enough to end a MIP.
    absolute_gap: float = 0
    relative_gap: float = 0
    #: Points with this objective or more are of no interest. A back end may ignore it.
    cutoff: float = math.inf
    presolve: bool = True
    #: For rows, bounds and integrality.
    tolerance: float = 1e-8
    seconds: float = math.inf
    threads: int = 1
    #: To be called often, on the thread that called `solve`. Once it returns False, end as `stopped`.
    keep_going: Callable[[], bool] = lambda: True


@dataclass(frozen=True, eq=False)
class Solution:
    #: `infeasible`: no point beats the cutoff. `unbounded` may also mean infeasible. To raise is to fail.
    outcome: Literal["solved", "infeasible", "unbounded", "stopped", "failed"]
    objective: float = math.inf
    #: No point has a lower objective. For `infeasible`: the cutoff if it was used, and otherwise infinity.
    bound: float = -math.inf
    values: Sequence[float] | NDArray[np.float64] = ()
    #: For a solved LP, the objective's rise for each unit that a row's side rises.
    duals: Sequence[float] | NDArray[np.float64] = ()
    #: In simplex iterations. A claim that took few is checked by a second solve.
    effort: int = 0


class Backend(abc.ABC):
    #: Whether it solves programs with `products` to global optimality.
    nonconvex = False

    @abc.abstractmethod
    def solve(self, program: Program, settings: Settings) -> Solution: ...


class Highs(Backend):
    """The built-in solver, for a back end to wrap. `backend="highs"` is faster, since it starts its LPs warm."""

    def solve(self, program: Program, settings: Settings) -> Solution:
        return _core.solve_with_highs(program, settings)


def find(name: str) -> Backend | None:
    """None stands for the built-in solver."""
    if name == "highs":
        return None
    if name not in ("gurobi", "scip"):
        raise _core.InputError(f"there is no back end {name}; choose highs, gurobi or scip")
    try:
        module = importlib.import_module(f"seawall.backends.{name}")
    except ModuleNotFoundError as error:
        raise _core.InputError(f"the back end {name} needs another package; run `pip install {error.name}`") from None
    backend: Backend = getattr(module, name.capitalize())()
    return backend

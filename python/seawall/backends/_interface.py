"""What a back end is given and what it returns, and the built-in one."""

import abc
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from seawall import _core

#: Spatial branching never closes a gap entirely.
LEAST_NONCONVEX_GAP = 1e-7


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise `cost @ x + offset`, with `A @ x >= sides`, or `==` where `equation` says so.

    Attributes:
        cost: The objective's coefficients.
        offset: The objective's constant.
        lower: The lower bound of each variable.
        upper: The upper bound of each variable.
        integer: Whether each variable is an integer.
        starts: Where each row of A begins, as SciPy's `csr_array((coefficients, columns, starts))` takes it.
        columns: The column of each nonzero of A.
        coefficients: The value of each nonzero of A.
        sides: The right-hand side of each row.
        equation: Whether each row is an equation.
        products: Each row (p, a, b) means `x[p] == x[a] * x[b]`. It is empty unless the back end is `nonconvex`.
    """

    cost: NDArray[np.float64]
    offset: float
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    integer: NDArray[np.bool_]
    starts: NDArray[np.int64]
    columns: NDArray[np.int64]
    coefficients: NDArray[np.float64]
    sides: NDArray[np.float64]
    equation: NDArray[np.bool_]
    products: NDArray[np.int64]

    @property
    def is_lp(self) -> bool:
        """Whether it has neither integers nor products."""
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
    """How a program is to be solved.

    Attributes:
        absolute_gap: A MIP may end once its bounds are this close.
        relative_gap: The same as a share of the objective. Either gap is enough.
        cutoff: Points with this objective or more are of no interest. A back end may ignore it.
        presolve: Whether the solver may presolve.
        tolerance: For rows, bounds and integrality.
        seconds: The time limit.
        threads: How many threads the solver may use.
        keep_going: To be called often, on the thread that called `solve`. Once it returns False, end as `stopped`.
    """

    absolute_gap: float = 0
    relative_gap: float = 0
    cutoff: float = math.inf
    presolve: bool = True
    tolerance: float = 1e-8
    seconds: float = math.inf
    threads: int = 1
    keep_going: Callable[[], bool] = lambda: True


@dataclass(frozen=True, eq=False)
class Solution:
    """A back end's answer.

    Attributes:
        outcome: "solved"; "infeasible", if no point beats the cutoff; "unbounded", which may also mean infeasible;
            "stopped"; or "failed". To raise is to fail.
        objective: The objective at `values`.
        bound: No point has a lower objective. For "infeasible" it is the cutoff if that was used, and else infinity.
        values: The best point that was found.
        duals: For a solved LP, the objective's rise for each unit that a row's side rises.
        effort: In simplex iterations. A claim that took few is checked by a second solve.
    """

    outcome: Literal["solved", "infeasible", "unbounded", "stopped", "failed"]
    objective: float = math.inf
    bound: float = -math.inf
    values: Sequence[float] | NDArray[np.float64] = ()
    duals: Sequence[float] | NDArray[np.float64] = ()
    effort: int = 0


class Backend(abc.ABC):
    """A MIP solver. Give an instance of your own subclass as the option `backend`.

    Attributes:
        nonconvex: Whether it solves programs with `products` to global optimality.
    """

    nonconvex = False

    @abc.abstractmethod
    def solve(self, program: Program, settings: Settings) -> Solution:
        """Solves one program, and reports how that went."""

    def with_options(self, options: Mapping[str, str]) -> "Backend":
        """The same back end with the user's `solver_options`, whose values come as text. By default it takes none.

        Raise an `InputError` for any option that could break a bound, such as a tolerance, a gap or a limit.
        """
        raise _core.InputError("this back end takes no solver options; leave them out")


class Highs(Backend):
    """The built-in solver, for a back end to wrap. `backend="highs"` is faster, since it starts its LPs warm."""

    def solve(self, program: Program, settings: Settings) -> Solution:
        """Solves one program afresh."""
        return _core.solve_with_highs(program, settings)

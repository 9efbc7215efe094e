"""MIP solvers. A back end solves one program and reports; Seawall checks the answer, and retries."""

import importlib

from seawall import _core
from seawall.backends._interface import LEAST_NONCONVEX_GAP as LEAST_NONCONVEX_GAP
from seawall.backends._interface import Backend, Highs, Program, Settings, Solution

__all__ = ["Backend", "Highs", "Program", "Settings", "Solution"]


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

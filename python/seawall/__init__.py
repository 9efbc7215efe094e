"""Two-stage robust optimization, solved exactly and with proven bounds."""

from seawall import _pickles
from seawall._core import InputError, SolverError
from seawall._core import version as __version__
from seawall._expressions.expression import Constraint, Expression
from seawall._model import Model
from seawall._read import from_gurobi, from_linopy, from_pulp, read
from seawall._results.bounds import Bounds
from seawall._results.plots import plot_sweep
from seawall._results.result import Candidate, Plan, Result
from seawall._sets.ellipsoid import Ellipsoid
from seawall._sets.fitting import Coverage
from seawall._sets.linear import Box, Budget, Cardinality, Scenarios
from seawall._sets.norms import norm
from seawall._solving.options import Progress
from seawall._sweep import sweep

__all__ = [
    "Bounds",
    "Box",
    "Budget",
    "Candidate",
    "Cardinality",
    "Constraint",
    "Coverage",
    "Ellipsoid",
    "Expression",
    "InputError",
    "Model",
    "Plan",
    "Progress",
    "Result",
    "Scenarios",
    "SolverError",
    "__version__",
    "from_gurobi",
    "from_linopy",
    "from_pulp",
    "norm",
    "plot_sweep",
    "read",
    "sweep",
]

_pickles.register(__all__)

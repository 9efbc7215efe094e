"""Two-stage robust optimization, solved exactly and with proven bounds."""

from seawall import _pickles
from seawall._bounds import Bounds
from seawall._core import InputError, SolverError
from seawall._core import version as __version__
from seawall._ellipsoid import Ellipsoid
from seawall._expression import Constraint, Expression
from seawall._files import read
from seawall._fitting import Coverage
from seawall._model import Model
from seawall._norms import norm
from seawall._options import Progress
from seawall._plots import plot_sweep
from seawall._result import Candidate, Plan, Result
from seawall._sets import Box, Budget, Cardinality, Scenarios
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
    "norm",
    "plot_sweep",
    "read",
    "sweep",
]

_pickles.register(__all__)

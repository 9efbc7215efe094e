"""The names by which pickles know the package's classes and functions, whichever files those are in."""

import sys
import types
from typing import Any

from seawall._expectation.ambiguity import Near
from seawall._expectation.extensive_form import Copies
from seawall._expectation.support import OnSupport
from seawall._expressions.by_label import Locator
from seawall._expressions.expression import Constraint, Expression, _Whole, from_terms
from seawall._expressions.offsets import Offsets
from seawall._expressions.origin import Block, Origin
from seawall._labels.axes import Labels
from seawall._labels.pairing import Pairing
from seawall._model import Ambiguous, Expectation, Model, OverList, _restored
from seawall._read import from_gurobi, from_linopy, from_pulp, read
from seawall._results.bounds import Bounds
from seawall._results.plots import plot_sweep
from seawall._results.result import Candidate, Plan, Report, Result
from seawall._sets.ellipsoid import Ellipsoid, _Placed
from seawall._sets.fitting import Coverage
from seawall._sets.linear import Box, Budget, Cardinality, Scenarios
from seawall._sets.norms import Norm, NormLimit, _Diamond, norm
from seawall._sets.placed import SetValues, Tie
from seawall._sets.uncertainty_set import Intersection
from seawall._solving.options import Progress
from seawall._sweep import sweep
from seawall.backends import Backend, Highs, Program, Settings, Solution


def _unpickled(text: str, origin: Origin, arrays: dict[str, Expression]) -> Model:
    """A model from the oldest pickles."""
    model = _restored(Model, text)
    model._origin, model._arrays = origin, dict(arrays)
    return model


#: All that a pickle can name, by the module that released versions wrote for it.
_RELEASED: dict[str, list[Any]] = {
    "_ambiguity": [Near],
    "_bounds": [Bounds],
    "_by_label": [Locator],
    "_copies": [Copies],
    "_ellipsoid": [Ellipsoid, _Placed],
    "_expectation": [Ambiguous, Expectation, OnSupport, OverList],
    "_expression": [Constraint, Expression, _Whole, from_terms],
    "_files": [read, from_gurobi, from_linopy, from_pulp],
    "_fitting": [Coverage],
    "_labels": [Labels],
    "_model": [Model, _restored, _unpickled, read],
    "_norms": [Norm, NormLimit, _Diamond, norm],
    "_offsets": [Offsets],
    "_options": [Progress],
    "_orders": [Pairing],
    "_origin": [Block, Origin],
    "_plots": [plot_sweep],
    "_result": [Candidate, Plan, Report, Result],
    "_set_values": [SetValues],
    "_sets": [Box, Budget, Cardinality, Intersection, Scenarios],
    "_sweep": [sweep],
    "_ties": [Tie],
    "backends": [Backend, Highs, Program, Settings, Solution],
}


def register(public: list[str]) -> None:
    """Lets stored pickles find each thing. New ones name it by its public name, or else by way of this module."""
    for stem, things in _RELEASED.items():
        name = f"seawall.{stem}"
        module = sys.modules.setdefault(name, types.ModuleType(name))
        for thing in things:
            setattr(module, thing.__name__, thing)
            thing.__module__ = name if stem == "backends" else "seawall" if thing.__name__ in public else __name__

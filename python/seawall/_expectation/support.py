"""A Wasserstein ball or a known mean, whose support is the model's uncertainty set."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from seawall import _core
from seawall._core import InputError
from seawall._expectation.ambiguity import distribution
from seawall._expressions.expression import Expression, filled, zeros
from seawall._expressions.numeric import Numbers, flat
from seawall._expressions.origin import UNCERTAIN
from seawall._labels.alignment import is_default
from seawall._labels.axes import labels_from, shown, spelt
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import observable_names
from seawall._solving.given_values import stage_values
from seawall._solving.scenario_table import ScenarioTable

Moments: TypeAlias = "ArrayLike | Mapping[Any, ArrayLike]"


@dataclass(frozen=True, eq=False)
class OnSupport:
    #: Of uncertain variables, or of the values of ready-made sets.
    names: list[str]
    #: A row for each sample, or one for the mean.
    centres: Numbers
    labels: list[str]
    #: The probabilities of the samples, or the deviations from the mean.
    numbers: Numbers
    #: None for a mean.
    radius: float | None
    norm: float
    tail: float

    @staticmethod
    def around(table: ScenarioTable, given: ArrayLike | None, radius: float, norm: float, tail: float) -> OnSupport:
        index = table.index if table.index.is_unique and not is_default(table.index) else None
        weights = distribution(given, zeros((len(table.index),), labels_from([index], True)))
        centres = np.column_stack(list(table.columns.values()))
        return OnSupport(list(table.columns), centres, spelt(table.index), weights, radius, norm, tail)

    @staticmethod
    def with_mean(model: Formulation, mean: Moments, deviation: Moments | None, tail: float) -> OnSupport:
        means = _by_name(model, mean, "mean")
        limits = _by_name(model, math.inf if deviation is None else deviation, "deviation")
        if lacking := [name for name in [*observable_names(model)[1], *limits] if name not in means]:
            raise InputError(f"there is no mean for {shown(lacking)}; give one for each uncertain value")
        if not np.isfinite(list(means.values())).all():
            raise InputError("the mean holds a number that is not finite; give one for each uncertain value")
        deviations = np.array([limits.get(name, math.inf) for name in means])
        return OnSupport(list(means), np.array([list(means.values())]), [""], deviations, None, 1, tail)

    def attached_to(self, model: Formulation) -> _core.Model:
        """The model's core, which then answers for the worst expectation."""
        derived = [name for name in self.names if model._core.column(name) is None]
        sums = model._offsets.for_core(Expression.of([model[name] for name in derived]))
        table = self.names, self.centres.ravel(), self.labels, self.numbers
        numbers = self.radius, self.norm, self.tail
        return _core.expectation_on_support(model._core, *table, *numbers, derived, sums._cells, flat(sums._places))

    def mean(self) -> dict[str, float]:
        weights = np.ones(1) if self.radius is None else self.numbers
        return dict(zip(self.names, (weights @ self.centres).tolist(), strict=True))


def _by_name(model: Formulation, given: Moments, what: str) -> dict[str, float]:
    """From a dict as for a scenario, or from numbers for all uncertain values, or all that the planner sees."""
    if isinstance(given, Mapping):
        return stage_values(model, given, UNCERTAIN)[0]
    everything, needed = observable_names(model)
    names = everything if np.size(given) == len(everything) else needed
    # An array of just those values lends its shape and its labels.
    for array in model._arrays.values():
        if array.size == len(names) and _names_or_none(model, array) == names:
            return stage_values(model, {array: given}, UNCERTAIN)[0]
    return dict(zip(names, filled(given, (len(names),), None, f"the {what}")[0].tolist(), strict=True))


def _names_or_none(model: Formulation, array: Expression) -> list[str] | None:
    try:
        return model._names_of(array)
    except InputError:
        return None

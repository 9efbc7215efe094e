"""A model's expressions in its extensive form, which has the decision once and the recourse once for each scenario."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from seawall._expressions.expression import Expression, from_terms
from seawall._expressions.numeric import Numbers, Places, flat
from seawall._expressions.origin import FIRST_STAGE, RECOURSE, UNCERTAIN, Origin
from seawall._expressions.term_array import NO_COLUMN
from seawall._labels.alignment import is_default
from seawall._labels.axes import Axis, declared, labels_from, spelt
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import observable_names, uncertain_values, underlying
from seawall._solving.scenario_table import ScenarioTable


@dataclass(frozen=True, eq=False)
class Copies:
    source: Formulation
    #: The labels of the scenarios, if they have any, and the words that stand for those in names.
    index: Axis
    words: list[str]
    #: These have an entry for each column of the source, and a last one for the factor that a term lacks.
    stages: Places
    #: For each scenario, the column in the extensive form, and the number that the factor has become.
    columns: Places
    factors: Numbers

    @staticmethod
    def of(model: Formulation, table: ScenarioTable) -> Copies:
        source, known = underlying(model.copy(), table.columns, {})
        count, stages = len(table.index), flat([*source._core.stages(), -1])
        first, recourse = stages == FIRST_STAGE, stages == RECOURSE
        columns, factors = np.full((count, len(stages)), NO_COLUMN), np.ones((count, len(stages)))
        columns[:, first] = np.arange(first.sum())
        columns[:, recourse] = first.sum() + np.arange(count * recourse.sum()).reshape(count, -1)
        for column in np.flatnonzero(stages == UNCERTAIN).tolist():
            factors[:, column] = known.get(source._core.name(column), 0)
        index = table.index if table.index.is_unique and not is_default(table.index) else None
        words = list(map(str, range(count))) if index is None else spelt(index)
        return Copies(source, index, words, stages, columns, factors)

    def mean(self, weights: Numbers) -> dict[str, float]:
        """Of the scenarios, by the names that a user gives."""
        uncertain = np.flatnonzero(self.stages == UNCERTAIN).tolist()
        means = {self.source._core.name(column): float(weights @ self.factors[:, column]) for column in uncertain}
        values = uncertain_values(self.source, {}, means)
        return {name: values[name] for name in observable_names(self.source)[1] if name in values}

    def copied(self, expression: Expression, origin: Origin) -> Expression:
        """An expression of the source, with a first axis for the scenarios if it depends on them."""
        self.source._origin.demand(expression._origin)
        cell, left, right, value = self.source._offsets.for_core(expression)._terms()
        each = (np.maximum(self.stages[left], self.stages[right]) > FIRST_STAGE).any()
        some = slice(None if each else 1)
        ones, others = self.columns[some, left], self.columns[some, right]
        cells = cell + expression.size * np.arange(len(ones))[:, None]
        values = value * self.factors[some, left] * self.factors[some, right]
        terms = flat(cells), flat(np.maximum(ones, others)), flat(np.minimum(ones, others)), values.ravel()
        if not each:
            return from_terms(expression.shape, terms, origin, expression._labels)
        axes = expression.labels if declared(expression._labels) else (None,) * expression.ndim
        return from_terms((len(ones), *expression.shape), terms, origin, labels_from([self.index, *axes], True))

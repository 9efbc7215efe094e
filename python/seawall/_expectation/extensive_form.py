"""The extensive form of a model: its decision once, and its recourse once for each scenario of a table."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from seawall._expressions.expression import Expression, from_terms
from seawall._expressions.numeric import Numbers, Places, flat
from seawall._expressions.origin import FIRST_STAGE, RECOURSE, UNCERTAIN, Origin
from seawall._expressions.term_array import NO_COLUMN
from seawall._labels.alignment import is_default
from seawall._labels.axes import Axis, declared, labels_from, spelt
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import underlying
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

    def names(self, stage: int) -> list[str]:
        """In the source."""
        return list(map(self.source._core.name, np.flatnonzero(self.stages == stage).tolist()))

    def scenario(self, k: int) -> dict[str, float]:
        return dict(zip(self.names(UNCERTAIN), self.factors[k, self.stages == UNCERTAIN].tolist(), strict=True))

    def varies(self, left: Places, right: Places) -> Places:
        """Which of these terms of the source depend on the scenario."""
        return flat(np.maximum(self.stages[left], self.stages[right]) > FIRST_STAGE)

    def copied(self, expression: Expression, origin: Origin, always: bool = False) -> Expression:
        """An expression of the source, with a first axis for the scenarios if it depends on them."""
        self.source._origin.demand(expression._origin)
        cell, left, right, value = self.source._offsets.for_core(expression)._terms()
        each = always or self.varies(left, right).any()
        some = slice(None if each else 1)
        ones, others = self.columns[some, left], self.columns[some, right]
        cells = cell + expression.size * np.arange(len(ones))[:, None]
        values = value * self.factors[some, left] * self.factors[some, right]
        terms = flat(cells), flat(np.maximum(ones, others)), flat(np.minimum(ones, others)), values.ravel()
        if not each:
            return from_terms(expression.shape, terms, origin, expression._labels)
        axes = expression.labels if declared(expression._labels) else (None,) * expression.ndim
        return from_terms((len(ones), *expression.shape), terms, origin, labels_from([self.index, *axes], True))

    def add_to(self, model: Formulation) -> tuple[Expression, Expression]:
        """Gives an empty model the variables and rows. Returns the objective's fixed part, and its part by scenario."""
        self._add_variables(model)
        cells, names, lower, upper = self.source._core.planners_rows()
        bodies = Expression(cells, np.arange(len(names)), self.source._origin)
        cell, left, right, _ = bodies[:-1]._terms()
        varies = np.bincount(cell, self.varies(left, right), len(names) - 1) > 0
        equal = (lower == upper)[:-1]
        sides = ((equal, lower, 0, 0), (~equal, lower, 0, math.inf), (~equal, upper, -math.inf, 0))
        for each in (False, True):
            for chosen, side, least, most in sides:
                rows = np.flatnonzero(chosen & (varies == each) & np.isfinite(side[:-1]))
                body = self.copied(bodies[rows] - side[rows], model._origin)
                own = [names[row] for row in rows]
                titles = [indexed_by(name, word) for word in self.words for name in own] if each else own
                model._core.add_rows(body._cells, flat(body._places), least, most, False, titles)
        cell, left, right, value = bodies[-1]._terms()
        later = self.varies(left, right)
        fixed, rest = (from_terms((), (cell, left, right, value * part), bodies._origin) for part in (1 - later, later))
        return self.copied(fixed, model._origin), self.copied(rest, model._origin, always=True)

    def _add_variables(self, model: Formulation) -> None:
        lower, upper, integer = self.source._core.domains(False)
        originals = self.source._core.names()
        names = []
        for stage, words in ((FIRST_STAGE, [None]), (RECOURSE, self.words)):
            columns = np.flatnonzero(self.stages == stage)
            # The core takes one kind of variable at a time.
            runs = np.split(columns, np.flatnonzero(np.diff(np.take(integer, columns))) + 1) if len(columns) else []
            for word in words:
                for run in runs:
                    own = [originals[k] if word is None else indexed_by(originals[k], word) for k in run.tolist()]
                    model._core.add_variables(own, stage, lower[run], upper[run], integer[run[0]])
                    names += own
        model._origin = model._origin.extended("", 0, (len(names),), tuple(names))


def indexed_by(name: str, word: str) -> str:
    """`ship[Mon,York]` for `ship[York]`, and `buy[Mon]` for `buy`."""
    return name.replace("[", f"[{word},", 1) if "[" in name else f"{name}[{word}]"

"""Room for observed values that a ready-made set's variables cannot express.

No z gives a demand of 12 if it is `10 + 0 * z`, no whole z if it is `10 + 5 * z`, and no pick from a list that lacks
it. So the values of such a set hold a further term, the offset. Its column is from FIRST_OFFSET on and stays out of
the core, so solves and files are as without it. To evaluate such a scenario, a copy of the core gets the offsets as
variables.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from seawall import _core
from seawall._expressions.expression import Expression, from_columns, from_terms
from seawall._expressions.numeric import flat
from seawall._expressions.origin import UNCERTAIN, Origin
from seawall._expressions.term_array import FIRST_OFFSET


@dataclass
class Offsets:
    names: list[str] = field(default_factory=list)
    #: Each array of rows that holds offsets, with its first row in the core.
    rows: list[tuple[int, Expression]] = field(default_factory=list)
    #: The whole objective, and whether it is maximised.
    objective: tuple[Expression, bool] | None = None
    #: The column of the first offset, in a core that has them.
    first: int | None = None

    def copy(self) -> Offsets:
        return replace(self, names=list(self.names), rows=list(self.rows))

    def add(self, names: list[str], origin: Origin) -> Expression:
        self.names += names
        return from_columns(FIRST_OFFSET + np.arange(len(self.names) - len(names), len(self.names)), origin)

    def for_core(self, expression: Expression) -> Expression:
        """Without the offsets, or with their columns if the core has them."""
        if not self.names:
            return expression
        if self.first is None:
            return _part(expression, offsets=False)
        cell, left, right, value = expression._terms()
        left, right = (np.where(side < FIRST_OFFSET, side, side - FIRST_OFFSET + self.first) for side in (left, right))
        return from_terms(expression.shape, (cell, left, right, value), expression._origin, expression._labels)

    def enter(self, core: _core.Model) -> None:
        """Adds them to the core. In the set they are 0."""
        self.first, zeros = core.size()[0], np.zeros(len(self.names))
        core.add_variables(self.names, UNCERTAIN, zeros, zeros, False)
        for first, bodies in self.rows:
            terms = self.for_core(_part(bodies, offsets=True))
            core.add_terms(first, terms._cells, flat(terms._places))
        if self.objective:
            terms = self.for_core(_part(self.objective[0], offsets=True))
            core.add_to_objective(terms._cells, terms._places.item())


def _part(expression: Expression, offsets: bool) -> Expression:
    """The terms that hold an offset, or the others."""
    cell, left, right, value = expression._terms()
    kept = (np.maximum(left, right) >= FIRST_OFFSET) == offsets
    terms = cell[kept], left[kept], right[kept], value[kept]
    return from_terms(expression.shape, terms, expression._origin, expression._labels)

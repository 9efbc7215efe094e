"""The probabilities that lie near some nominal ones."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from seawall._core import InputError
from seawall._expressions.expression import Expression, filled
from seawall._expressions.numeric import Numbers
from seawall._sets.placed import At, PlacedSet


def distribution(given: ArrayLike | None, like: Expression) -> Numbers:
    values = filled(1 / like.size if given is None else given, like.shape, like._labels, "the list of probabilities")[0]
    if (values < 0).any():
        raise InputError(f"a probability is {values.min():g}; give none below 0")
    if abs(values.sum() - 1) > 1e-6:
        raise InputError(f"the probabilities sum to {values.sum():.8g}; divide them by that, so that they sum to 1")
    return values / float(values.sum())


@dataclass(frozen=True, eq=False)
class Near(PlacedSet):
    """Each probability moves up or down, and stays between 0 and 1."""

    nominal: Numbers
    radius: Expression
    norm: float
    tail: float = 1

    def _variables_at(self, observed: Numbers, at: At) -> Numbers:
        return np.maximum(np.hstack([observed - self.nominal, self.nominal - observed]), 0)

    def _nominal_variables(self, at: At) -> Numbers:
        return np.zeros((1, 2 * len(self.nominal)))

    def _reach(self, at: At) -> tuple[Numbers, Numbers]:
        step = at(self.radius) / (1 if self.norm == math.inf else 2)
        return np.maximum(self.nominal - step, 0), np.minimum(self.nominal + step, 1)

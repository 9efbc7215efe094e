"""Norms of uncertain values, for the rows of a set."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NoReturn

from seawall._core import InputError
from seawall._expressions.expression import Expression, Operand
from seawall._sets.ellipsoid import Ellipsoid
from seawall._sets.linear import Box, Budget
from seawall._sets.uncertainty_set import UncertaintySet


class _Diamond(Budget):
    """The ball of the 1-norm."""

    _most_each = None


@dataclass(frozen=True, eq=False)
class NormLimit:
    values: Expression
    order: float
    radius: Expression

    def ball(self) -> UncertaintySet:
        if self.order == math.inf:
            return Box(-self.radius, self.radius)
        return (_Diamond if self.order == 1 else Ellipsoid)(0, 1, self.radius)

    def __repr__(self) -> str:
        return "a limit on a norm, which only uncertainty() takes"


@dataclass(frozen=True, eq=False)
class Norm:
    values: Expression
    order: float

    def __le__(self, given: Operand) -> NormLimit:
        radius = Expression.of(given)
        if radius.shape:
            raise InputError("a norm is one number; limit it by one number or expression")
        return NormLimit(self.values, self.order, radius)

    def __ge__(self, other: object) -> NoReturn:
        raise TypeError("only an upper limit on a norm gives a convex set; write norm(u) <= radius")

    __eq__ = __lt__ = __gt__ = __ge__


def norm(values: Operand, order: float = 2) -> Norm:
    """The norm of all entries of an expression. `norm(u - centre) <= radius` is a row for `Model.uncertainty`.

    Args:
        values: Linear expressions in the uncertain variables.
        order: 1 for the sum of their sizes, 2 for their Euclidean length, or `math.inf` for the largest size.
    """
    if order not in (1, 2, math.inf):
        raise InputError(f"the order of the norm is {order!r}; give 1, 2 or math.inf")
    return Norm(Expression.of(values), order)

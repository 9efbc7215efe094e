"""Limits on norms, as rows of the set or of the planner."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NoReturn

from seawall._core import InputError
from seawall._expressions.expression import Constraint, Expression, Operand
from seawall._expressions.term_array import NO_COLUMN
from seawall._sets.ellipsoid import Ellipsoid, checked_radius, holds_variables
from seawall._sets.linear import Box, Budget
from seawall._sets.uncertainty_set import UncertaintySet

#: The square of a larger constant would round away differences of 1e-5.
FAR = 1e3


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

    def is_far_from_zero(self) -> bool:
        """Whether an entry, or a radius that holds variables, has a large constant."""
        parts = [self.values, self.radius] if holds_variables(checked_radius(self.radius)) else [self.values]
        return any((abs(value[left == NO_COLUMN]) > FAR).any() for _, left, _, value in (one._terms() for one in parts))

    def rows(self) -> dict[str, Constraint]:
        """For the planner, by the endings of their names."""
        radius = checked_radius(self.radius)
        if self.order == 1:
            raise InputError("only the set takes a 1-norm; limit each size by a variable of its own, and sum those")
        if self.order == math.inf:
            return {".upper": self.values <= radius, ".lower": self.values >= -radius}
        # The square has lost its sign.
        sign = {".radius": radius >= 0} if holds_variables(radius) else {}
        return {"": (self.values**2).sum() <= radius**2} | sign

    def __repr__(self) -> str:
        return "a limit on a norm, which only require() and uncertainty() take"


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
    """The norm of all entries of an expression. `norm(e) <= t` is a row for `Model.require` or `Model.uncertainty`.

    Args:
        values: Linear expressions.
        order: 1 for the sum of their sizes, 2 for their Euclidean length, or `math.inf` for the largest size.
            Only the set takes the order 1.
    """
    if order not in (1, 2, math.inf):
        raise InputError(f"the order of the norm is {order!r}; give 1, 2 or math.inf")
    return Norm(Expression.of(values), order)

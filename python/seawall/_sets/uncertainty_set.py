"""What all ready-made sets share. Any of their parameters may be an expression in the decision."""

from __future__ import annotations

import abc
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from seawall._core import InputError
from seawall._expressions.expression import Constraint, Expression, Operand, zeros
from seawall._expressions.term_array import NO_COLUMN, broadcast
from seawall._labels.axes import Labels
from seawall._sets.fitting import Coverage
from seawall._sets.placed import Added, PlacedSet


class Host(Protocol):
    """The model to which a set adds itself."""

    def _add_uncertain(
        self, name: str, like: Expression, lower: Any = 0, upper: Any = None, integer: bool = False
    ) -> Expression: ...

    def _holds(self, expression: Expression, stage: int) -> bool: ...

    def uncertainty(self, *constraints: Constraint, name: str = "") -> None: ...

    def require(self, *constraints: Constraint, name: str = "") -> None: ...


class UncertaintySet(abc.ABC):
    #: Only a fitted set has one.
    coverage: Coverage | None = None

    @abc.abstractmethod
    def _add_to(self, model: Host, name: str, frame: Expression) -> Added:
        """Adds the set's variables and rows. `frame` has the shape and labels asked for, which may be broadcast."""

    def _hold(self, model: Host, name: str, values: Expression) -> PlacedSet:
        """Keeps values that the model has already within this set too, as an intersection or a norm does."""
        placed, own = self._add_to(model, name, zeros(values.shape, values._labels))
        model.uncertainty(in_order_of(values, own) == values, name=name)
        return placed

    def __and__(self, other: UncertaintySet | Intersection) -> Intersection:
        return Intersection((self,)) & other

    def _framed(self, frame: Expression, *parameters: Operand) -> list[Expression]:
        """The parameters in one shape and order."""
        if self.coverage and not frame.shape and (labels := Expression.of(parameters[0])._labels):
            # The columns of the samples name the values.
            frame = zeros(np.shape(parameters[0]), Labels(labels.axes, declared=True))
        return broadcast([frame, *map(Expression.of, parameters)])[1:]


@dataclass(frozen=True, eq=False)
class Intersection:
    """What `&` makes of sets. The first gives the values their shape, their variables and their nominal scenario."""

    members: tuple[UncertaintySet, ...]

    def __and__(self, other: UncertaintySet | Intersection) -> Intersection:
        if not isinstance(other, UncertaintySet | Intersection):
            raise TypeError(f"& joins ready-made sets, and {other!r} is none; give other rows to uncertainty()")
        return Intersection(self.members + members_of(other))


def members_of(within: UncertaintySet | Intersection) -> tuple[UncertaintySet, ...]:
    return within.members if isinstance(within, Intersection) else (within,)


def is_constant_and_nonzero(parameter: Operand) -> bool:
    cell, left, _, _ = Expression.of(parameter)._terms()
    return len(cell) == np.size(parameter) and bool((left == NO_COLUMN).all())


def in_order_of(values: Expression, other: Expression) -> Expression:
    if other.shape != values.shape:
        raise InputError(f"the values have the shape {values.shape}, and their set {other.shape}; give them one shape")
    return broadcast([values, other])[1]

"""Ready-made sets. Any of their parameters may be an expression in the decision."""

from __future__ import annotations

import abc
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from seawall._core import InputError
from seawall._expression import Expression, Operand, broadcast_shape

if TYPE_CHECKING:
    from seawall._model import Model

Direction: TypeAlias = Literal["both", "up", "down"]


class UncertaintySet(abc.ABC):
    @abc.abstractmethod
    def _add_to(self, model: Model, name: str, shape: tuple[int, ...]) -> Expression:
        """Adds the set's variables and rows, and returns the uncertain values. `shape` may be broadcast further."""


def _shape(shape: tuple[int, ...], *parameters: Operand) -> tuple[int, ...]:
    return broadcast_shape(shape, *(Expression.of(parameter).shape for parameter in parameters))


@dataclass(frozen=True, eq=False)
class Box(UncertaintySet):
    """Each value lies between its own limits."""

    lower: Operand
    upper: Operand

    def _add_to(self, model: Model, name: str, shape: tuple[int, ...]) -> Expression:
        shape = _shape(shape, self.lower, self.upper)
        values = model.uncertain(name, shape, lower=None)
        model.uncertainty(values >= self.lower, name=f"{name}.lower")
        model.uncertainty(values <= self.upper, name=f"{name}.upper")
        return values


@dataclass(frozen=True, eq=False)
class _Deviations(UncertaintySet):
    nominal: Operand
    deviation: Operand

    def _limited(
        self, model: Model, name: str, shape: tuple[int, ...], most: Operand, direction: Direction, whole: bool
    ) -> Expression:
        signs = {"both": {"up": 1, "down": -1}, "up": {"up": 1}, "down": {"down": -1}}.get(direction)
        if signs is None:
            raise InputError(f"the direction is {direction!r}; give 'both', 'up' or 'down'")
        if Expression.of(most).shape:
            raise InputError("the limit on all deviations together must be one number or expression; sum it")
        shape = _shape(shape, self.nominal, self.deviation)
        moves = [model.uncertain(f"{name}.{way}", shape, upper=1, integer=whole) for way in signs]
        model.uncertainty(Expression.of(moves).sum() <= most, name=f"{name}.budget")
        return (
            sum(sign * move for sign, move in zip(signs.values(), moves, strict=True)) * Expression.of(self.deviation)
            + self.nominal
        )


@dataclass(frozen=True, eq=False)
class Budget(_Deviations):
    """Each value is `nominal + deviation * z`, where each |z| is at most 1 and their sum at most `budget`."""

    budget: Operand
    direction: Direction = "both"

    def _add_to(self, model: Model, name: str, shape: tuple[int, ...]) -> Expression:
        return self._limited(model, name, shape, self.budget, self.direction, whole=False)


@dataclass(frozen=True, eq=False)
class Cardinality(_Deviations):
    """At most `count` values leave `nominal`, each by its whole `deviation`."""

    count: Operand
    direction: Direction = "both"

    def _add_to(self, model: Model, name: str, shape: tuple[int, ...]) -> Expression:
        return self._limited(model, name, shape, self.count, self.direction, whole=True)


@dataclass(frozen=True, eq=False)
class Scenarios(UncertaintySet):
    """One of `values[0]`, `values[1]` and so on. Each can happen only where its entry of `possible` is 1."""

    values: Operand
    possible: Operand | None = None

    def _add_to(self, model: Model, name: str, shape: tuple[int, ...]) -> Expression:
        values = Expression.of(self.values)
        if not values.shape or not len(values) or _shape(shape, values[0]) != values.shape[1:]:
            raise InputError(
                f"the scenarios have the shape {values.shape}; give a list of one or more, each of shape {shape}"
            )
        pick = model.uncertain(f"{name}.pick", len(values), binary=True)
        model.uncertainty(pick.sum() == 1, name=f"{name}.one")
        if self.possible is not None:
            model.uncertainty(pick <= self.possible, name=f"{name}.possible")
        return (values.T * pick).T.sum(axis=0)

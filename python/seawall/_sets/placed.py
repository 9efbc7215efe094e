"""What a model keeps of a ready-made set that was added to it."""

import abc
import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from seawall._expressions.expression import Expression
from seawall._expressions.numeric import Numbers, flat

#: The value of a parameter: a column for each of its entries, and one row, or a row for each scenario.
At: TypeAlias = Callable[[Any], Numbers]


class PlacedSet(abc.ABC):
    """A set in a model. Its variables are in the order in which they were added."""

    @abc.abstractmethod
    def _variables_at(self, observed: Numbers, at: At) -> Numbers:
        """For each row of values, the variables that give it or come nearest. They may lie outside the set."""

    @abc.abstractmethod
    def _nominal_variables(self, at: At) -> Numbers:
        """One row."""

    @abc.abstractmethod
    def _reach(self, at: At) -> tuple[Numbers, Numbers]:
        """The least and the most that each value can be."""

    def _reaches_everything(self) -> bool:
        """Whether `_variables_at` gives any values exactly, whatever the decision."""
        return True

    def _is_separable(self) -> bool:
        """Whether each value has variables of its own, with one place in each of the set's arrays."""
        return True


class Added(NamedTuple):
    """What a set has added to a model."""

    #: The set with its parameters as expressions, in the shape and the order of the values.
    set: PlacedSet
    values: Expression


@dataclass(frozen=True, eq=False)
class SetValues:
    """A ready-made set in a model."""

    name: str
    set: PlacedSet
    values: Expression
    #: Of the values, of the variables behind them, and of any offsets.
    names: list[str]
    variables: list[str]
    offsets: list[str]

    @functools.cached_property
    def places(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self.names)}

    def behind(self, name: str) -> list[str]:
        """The variables that make up one value of a separable set."""
        return self.variables[self.places[name] :: len(self.names)]

    def names_in(self, expression: Expression) -> list[str] | None:
        """Of its entries, if they are among these values."""
        if expression._cells is self.values._cells:
            return [self.names[k] for k in flat(expression._places)]
        # After a pickle, the cells are equal and no longer the same.
        same = expression.size == self.values.size and all(
            map(np.array_equal, expression._terms(), self.values._terms())
        )
        return self.names if same else None


@dataclass(frozen=True, eq=False)
class Tie:
    """The set's own values equal these. Nobody observes its variables, which follow from the values."""

    name: str
    set: PlacedSet
    values: Expression
    variables: list[str]

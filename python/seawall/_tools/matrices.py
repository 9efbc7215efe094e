"""What is read from another tool, in the same form for all of them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seawall._core import InputError
from seawall._expressions.numeric import Numbers, flat
from seawall._expressions.term_array import NO_COLUMN, Terms
from seawall._labels.axes import Index, Labels

#: The row of the objective's terms.
OBJECTIVE = -1


@dataclass
class Matrices:
    variables: list[str]
    lower: Numbers
    upper: Numbers
    integer: NDArray[np.bool_]
    maximizes: bool
    rows: list[str] = field(default_factory=list)
    #: The row, the column of its binary, and the value at which it holds.
    indicators: list[tuple[int, int, bool]] = field(default_factory=list)
    #: For a tool with labelled arrays: its variables, and by its name the labels of each array of rows.
    arrays: dict[str, Entries] = field(default_factory=dict)
    row_labels: dict[str, Index] = field(default_factory=dict)
    _sides: list[tuple[Numbers, Numbers]] = field(default_factory=lambda: [(np.zeros(0), np.zeros(0))])
    _terms: list[Terms] = field(default_factory=list)

    def add_rows(self, names: Sequence[str], senses: ArrayLike, sides: ArrayLike) -> int:
        """A sense begins with <, > or =. Returns the number of the first row."""
        sense, side = np.asarray(senses).astype("U1"), np.asarray(sides, dtype=float)
        self._sides.append((np.where(sense == "<", -math.inf, side), np.where(sense == ">", math.inf, side)))
        self.rows += names
        return len(self.rows) - len(names)

    def add_terms(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike, others: ArrayLike = NO_COLUMN) -> None:
        """A term with no column is a constant, and one with another column too is a product."""
        row, left, right, value = np.broadcast_arrays(rows, columns, others, np.asarray(values, dtype=float))
        self._terms.append((flat(row), flat(np.maximum(left, right)), flat(np.minimum(left, right)), value.ravel()))

    @property
    def least(self) -> Numbers:
        return np.concatenate([least for least, _ in self._sides])

    @property
    def most(self) -> Numbers:
        return np.concatenate([most for _, most in self._sides])

    def terms(self) -> Terms:
        """With the objective as one more row."""
        self.add_terms(OBJECTIVE, NO_COLUMN, 0)
        row, left, right, value = map(np.concatenate, zip(*self._terms, strict=True))
        return np.where(row == OBJECTIVE, len(self.rows), row), left, right, value


@dataclass(frozen=True)
class Sums:
    #: For each term, the entry that holds it, and its coefficient.
    entries: ArrayLike
    coefficients: ArrayLike
    #: One for each entry.
    constants: ArrayLike


@dataclass(frozen=True)
class Entries:
    """An array of another tool's variables, or of its constraints."""

    names: list[str]
    shape: tuple[int, ...] = ()
    labels: Labels | None = None
    are_rows: bool = False
    #: Where the tool lets names repeat, its own number for each.
    numbers: list[int] | None = None
    #: For linear expressions, whose terms the names then belong to.
    sums: Sums | None = None


def refuse(what: str, cure: str) -> NoReturn:
    raise InputError(f"{what}, which Seawall cannot represent; {cure}")

"""Expressions as a user meets them, and the constraints that comparing them makes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NoReturn, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seawall._core import Cells, InputError
from seawall._expressions.by_label import Locator, grouped, masks_aligned, shifted
from seawall._expressions.matmul import matmul
from seawall._expressions.numeric import Numbers, flat
from seawall._expressions.numpy_functions import call
from seawall._expressions.origin import NOWHERE, Origin
from seawall._expressions.term_array import FIRST_OFFSET, NO_COLUMN, TermArray, Terms
from seawall._labels.alignment import Table, aligned
from seawall._labels.axes import Labels, declared, shown

Operand: TypeAlias = "Expression | ArrayLike"


@dataclass(frozen=True, eq=False)
class _Whole:
    """An array of expressions that NumPy takes for one object. Sums with it would be wrong without a word."""

    expression: Expression

    def __mul__(self, other: object) -> NoReturn:
        raise TypeError("NumPy cannot work on an array of expressions in this way; write a @ x, or numpy.dot(a, x)")

    __rmul__ = __add__ = __radd__ = __mul__


class Expression(TermArray):
    """An array of sums of variables and of their products, with NumPy's shapes, slices and broadcasting.

    It takes `+`, `-`, `*`, `/` and `@` with numbers, arrays, sparse matrices, pandas data and other expressions, and
    `** 2`. `<=`, `>=` and `==` make a `Constraint`. `[...]` selects by position. Where the variables have labels,
    operands are aligned on them, and labels that do not match are refused.
    """

    # NumPy and pandas then leave `array * expression` to us.
    __array_ufunc__ = None
    __pandas_priority__ = 10_000

    @classmethod
    def of(cls, value: Any) -> Self:
        """The expression for numbers, pandas data, or nested lists that may hold expressions."""
        if isinstance(value, cls):
            return value
        if isinstance(value, Constraint):
            raise TypeError("a constraint is no expression; write `a <= x, x <= b` as two constraints")
        return super().of(value.expression if isinstance(value, _Whole) else value)

    @property
    def loc(self) -> Any:
        """Selects by label, as in pandas: `ship.loc["Hull", ["York", "Bath"]]`."""
        return Locator(self)

    def shift(self, periods: int = 1, axis: int | str = 0, fill_value: Operand = 0) -> Expression:
        """Each entry moves on along an axis while the labels stay, so `level.shift()` is the level a period before.

        Args:
            periods: How far the entries move. A negative number moves them back.
            axis: The number of the axis, or the name of its index.
            fill_value: What the places that are left empty hold, such as the level at the start.
        """
        return shifted(self, periods, self._axis_number(axis), fill_value)

    def __getitem__(self, key: Any) -> Expression:
        if self._labels is None and not hasattr(key, "axes"):
            return Expression(self._cells, self._places[key], self._origin)
        return super().__getitem__(masks_aligned(self, key))

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        # As one object. SciPy's matrices then leave `matrix @ expression` to us, and build no array of its entries.
        holder = np.empty((), dtype=object)
        holder[()] = self if self.ndim == 0 else _Whole(self)
        return holder

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        return call(Expression, function, *arguments, **keywords)

    def sum(self, axis: Any = None, *, keepdims: bool = False, level: Any = None) -> Expression:
        """The sum of all entries, or along some axes. The other axes keep their labels.

        Args:
            axis: The number of an axis or the name of its index, or a tuple of those.
            keepdims: Whether the summed axes stay, with the length 1.
            level: A level of a MultiIndex, or a list of levels. There is then one sum for each of its labels, as with
                `groupby(level=level).sum()` in pandas, along `axis` or else the first axis.
        """
        if level is None:
            return super().sum(axis, keepdims=keepdims)
        return grouped(self, self._axis_number(axis) or 0, level)

    def __matmul__(self, other: Any) -> Expression:
        return matmul(Expression, self, other)

    def __rmatmul__(self, other: Any) -> Expression:
        return matmul(Expression, other, self)

    def __le__(self, other: Operand) -> Constraint:
        return Constraint(self - other, -math.inf, 0)

    def __ge__(self, other: Operand) -> Constraint:
        return Constraint(self - other, 0, math.inf)

    def __eq__(self, other: Operand) -> Constraint:  # type: ignore[override]
        return Constraint(self - other, 0, 0)

    def __lt__(self, other: object) -> NoReturn:
        raise TypeError("a constraint cannot be strict; write <=, >= or ==")

    __gt__ = __ne__ = __lt__

    def __hash__(self) -> int:
        return id(self)

    def __bool__(self) -> NoReturn:
        raise TypeError("an expression has no value before the solve; ask the result, as in result[x]")

    def __repr__(self) -> str:
        if self.ndim == 0:
            return self._spelt()
        entries = [entry._spelt() for entry in self.ravel()[:3]] + ["..."] * (self.size > 3)
        axes = " by ".join("positions" if index is None else shown(index) for index in self.labels)
        over = f" over {axes}" if declared(self._labels) else ""
        return f"<Expression of shape {self.shape}{over}: {', '.join(entries)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return from_terms, (self.shape, self._terms(), self._origin, self._labels)

    def _spelt(self) -> str:
        most = 8
        _, lefts, rights, values = self._terms()
        real = np.maximum(lefts, rights) < FIRST_OFFSET
        lefts, rights, values = lefts[real], rights[real], values[real]
        words = []
        for left, right, value in zip(lefts[:most], rights[:most], values[:most], strict=True):
            names = [self._origin.name_of(column) for column in (left, right) if column != NO_COLUMN]
            factor = [] if names and abs(value) == 1 else [f"{abs(value):g}"]
            words += ["-" if value < 0 else "+", " * ".join(factor + names)]
        return " ".join(words + ["+ ..."] * (len(values) > most)).removeprefix("+ ") or "0"


@dataclass(frozen=True, eq=False, repr=False)
class Constraint:
    """An array of rows, made by comparing expressions with `<=`, `>=` or `==`.

    It has no effect until it is given to `Model.require` or `Model.uncertainty`.
    """

    _body: Expression
    _lower: float
    _upper: float

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis."""
        return self._body.shape

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a constraint is neither true nor false, so `a <= x <= b`, `and` and `if` cannot work on it; "
            "give two constraints, as in require(a <= x, x <= b)"
        )

    def __repr__(self) -> str:
        return f"{self._body!r} {'==' if self._lower == self._upper else '>=' if self._lower == 0 else '<='} 0"


def flattened(given: Iterable[Any]) -> Iterator[Any]:
    for item in given:
        if isinstance(item, Iterable) and not isinstance(item, str | Expression):
            yield from flattened(item)
        else:
            yield item


def constraints_in(given: Iterable[Any]) -> Iterator[Constraint]:
    for item in flattened(given):
        if not isinstance(item, Constraint):
            raise TypeError(f"expected a constraint, not {item!r}; compare an expression with <=, >= or ==")
        yield item


def from_terms(shape: tuple[int, ...], terms: Terms, origin: Origin, labels: Labels | None = None) -> Expression:
    return Expression._from_terms(shape, terms, origin, labels)


def zeros(shape: tuple[int, ...], labels: Labels | None) -> Expression:
    return Expression(Cells.constants(np.zeros(1)), np.broadcast_to(0, shape), NOWHERE, labels)


def from_columns(columns: ArrayLike, origin: Origin) -> Expression:
    count = np.size(columns)
    terms = np.arange(count), flat(columns), np.full(count, NO_COLUMN), np.ones(count)
    return from_terms(np.shape(columns), terms, origin)


def filled(value: Any, shape: tuple[int, ...], labels: Labels | None, what: str) -> tuple[Numbers, Labels | None]:
    """A number for each entry of such an array, and its labels with any that the value lends it."""
    if isinstance(value, Expression):
        raise InputError(f"{what} holds variables; give numbers, and say the rest with a constraint")
    given, own = Expression._labelled_numbers(value)
    array = given
    if not array.ndim:
        return np.full(math.prod(shape), array), labels
    if own:
        try:
            _, array, labels = aligned(Table(np.broadcast_to(0, shape), labels), Table(array, own))
        except InputError as error:
            raise InputError(f"in {what}, {error}") from None
    try:
        return np.ascontiguousarray(np.broadcast_to(array, shape)).ravel(), labels
    except ValueError:
        raise InputError(f"{what} has the shape {given.shape}; give one number, or the shape {shape}") from None

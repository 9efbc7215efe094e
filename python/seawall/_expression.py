"""Arrays of expressions. NumPy keeps the shape, as an array of places among cells that the C++ core holds."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seawall._core import Cells, InputError
from seawall._origin import NOWHERE, Origin

Places: TypeAlias = NDArray[np.int64]
Numbers: TypeAlias = NDArray[np.float64]
Operand: TypeAlias = "Expression | ArrayLike"
Terms: TypeAlias = tuple[Places, Places, Places, Numbers]
NO_COLUMN = -1


def flat(places: ArrayLike) -> Places:
    return np.ascontiguousarray(places, dtype=np.int64).ravel()


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def numbers(value: Any) -> Numbers:
    try:
        array = np.asarray(value.toarray() if is_sparse(value) else value, dtype=float)
    except (TypeError, ValueError) as error:
        raise TypeError(f"expected numbers or expressions, not {type(value).__name__}: {error}") from None
    if np.isnan(array).any():
        raise InputError("this holds a value that is missing or not a number (NaN); mend the data that gave it")
    return array


def broadcast_shape(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(
            f"the shapes {' and '.join(map(str, shapes))} do not match; lengths are compared from the last axis on, so "
            "add an axis with [:, None], or transpose with .T"
        ) from None


@dataclass(frozen=True, eq=False)
class _Whole:
    """An array of expressions that NumPy takes for one object. Sums with it would be wrong without a word."""

    expression: Expression

    def __mul__(self, other: object) -> NoReturn:
        raise TypeError("NumPy cannot work on an array of expressions in this way; write a @ x, or numpy.dot(a, x)")

    __rmul__ = __add__ = __radd__ = __mul__


class Expression:
    """An array of sums of variables and of their products, with NumPy's shapes, slices and broadcasting."""

    # NumPy and pandas then leave `array * expression` to us.
    __array_ufunc__ = None
    __pandas_priority__ = 10_000

    def __init__(self, cells: Cells, places: ArrayLike, origin: Origin) -> None:
        self._cells = cells
        self._places: Places = np.asarray(places)
        self._origin = origin

    @staticmethod
    def of(value: Any) -> Expression:
        """From numbers, or from nested lists that may hold expressions."""
        if isinstance(value, Expression):
            return value
        if isinstance(value, _Whole):
            return value.expression
        if isinstance(value, Constraint):
            raise TypeError("a constraint is no expression; write `a <= x, x <= b` as two constraints")
        if isinstance(value, np.ndarray) and value.dtype == object:
            return Expression.of(value.tolist())
        if isinstance(value, list | tuple) and not all(isinstance(part, int | float) for part in value):
            return _stacked([Expression.of(part) for part in value])
        array = numbers(value)
        return _fresh(Cells.constants(array.ravel()), array.shape, NOWHERE)

    @property
    def shape(self) -> tuple[int, ...]:
        return self._places.shape

    @property
    def ndim(self) -> int:
        return self._places.ndim

    @property
    def size(self) -> int:
        return self._places.size

    @property
    def T(self) -> Expression:
        return self._view(self._places.T)

    def transpose(self, *axes: Any) -> Expression:
        return self._view(self._places.transpose(*axes))

    def reshape(self, *shape: Any) -> Expression:
        return self._view(self._places.reshape(*shape))

    def ravel(self) -> Expression:
        return self.reshape(-1)

    def __getitem__(self, key: Any) -> Expression:
        return self._view(self._places[key])

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[Expression]:
        return map(self._view, self._places)

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        # As one object. SciPy's matrices then leave `matrix @ expression` to us, and build no array of its entries.
        holder = np.empty((), dtype=object)
        holder[()] = self if self.ndim == 0 else _Whole(self)
        return holder

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        from seawall import _numpy

        return _numpy.call(function, *arguments, **keywords)

    def sum(self, axis: Any = None, *, keepdims: bool = False) -> Expression:
        kept = np.zeros(self.shape, dtype=bool).any(axis=axis, keepdims=True).shape
        target = np.broadcast_to(np.arange(math.prod(kept)).reshape(kept), self.shape)
        total = self._combined(kept, target, self._places, np.ones(self.size))
        return total if keepdims else total._view(total._places.squeeze(axis))

    def __add__(self, other: Operand) -> Expression:
        return self._paired(other, 1)

    def __sub__(self, other: Operand) -> Expression:
        return self._paired(other, -1)

    def __rsub__(self, other: Operand) -> Expression:
        return Expression.of(other) - self

    def __mul__(self, other: Operand) -> Expression:
        return self._paired(other, None)

    def __rmul__(self, other: Operand) -> Expression:
        return self._paired(other, None)

    __radd__ = __add__

    def __truediv__(self, other: ArrayLike) -> Expression:
        if isinstance(other, Expression) or not (divisor := numbers(other)).all():
            raise InputError("an expression can be divided only by numbers other than 0; multiply both sides instead")
        return self * (1 / divisor)

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> NoReturn:
        raise TypeError("abs(e) is not linear; take a variable t, with t >= e and t >= -e")

    def __pow__(self, power: float) -> NoReturn:
        raise TypeError("a power is not linear; a product needs one uncertain factor and one of another stage")

    def __matmul__(self, other: Any) -> Expression:
        return _matmul(self, other)

    def __rmatmul__(self, other: Any) -> Expression:
        return _matmul(other, self)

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
        return f"<Expression of shape {self.shape}: {', '.join(entries)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return from_terms, (self.shape, self._terms(), self._origin)

    def _terms(self) -> Terms:
        """For each term: its entry, its two columns or NO_COLUMN, and its coefficient."""
        return self._cells.terms(flat(self._places))

    def _spelt(self) -> str:
        most = 8
        _, lefts, rights, values = self._terms()
        words = []
        for left, right, value in zip(lefts[:most], rights[:most], values[:most], strict=True):
            names = [self._origin.name_of(column) for column in (left, right) if column != NO_COLUMN]
            factor = [] if names and abs(value) == 1 else [f"{abs(value):g}"]
            words += ["-" if value < 0 else "+", " * ".join(factor + names)]
        return " ".join(words + ["+ ..."] * (len(values) > most)).removeprefix("+ ") or "0"

    def _view(self, places: ArrayLike) -> Expression:
        return Expression(self._cells, places, self._origin)

    def _combined(self, shape: tuple[int, ...], target: ArrayLike, source: ArrayLike, weight: ArrayLike) -> Expression:
        cells = self._cells.combine(math.prod(shape), flat(target), flat(source), numbers(weight).ravel())
        return _fresh(cells, shape, self._origin)

    def _paired(self, operand: Operand, factor: float | None) -> Expression:
        """`self + factor * operand`, or with no factor their product."""
        other = Expression.of(operand)
        shape = self.shape if self.shape == other.shape else broadcast_shape(self.shape, other.shape)
        mine, theirs = (
            flat(e._places if e.shape == shape else np.broadcast_to(e._places, shape)) for e in (self, other)
        )
        origin = self._origin.joined(other._origin)
        if factor is None:
            return _fresh(self._cells.times(mine, other._cells, theirs), shape, origin)
        return _fresh(self._cells.plus(mine, other._cells, theirs, factor), shape, origin)


@dataclass(frozen=True, eq=False, repr=False)
class Constraint:
    """An array of rows, made by `<=`, `>=` or `==`."""

    _body: Expression
    _lower: float
    _upper: float

    @property
    def shape(self) -> tuple[int, ...]:
        return self._body.shape

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a constraint is neither true nor false, so `a <= x <= b`, `and` and `if` cannot work on it; "
            "give two constraints, as in require(a <= x, x <= b)"
        )

    def __repr__(self) -> str:
        return f"{self._body!r} {'==' if self._lower == self._upper else '>=' if self._lower == 0 else '<='} 0"


def _fresh(cells: Cells, shape: tuple[int, ...], origin: Origin) -> Expression:
    return Expression(cells, np.arange(math.prod(shape)).reshape(shape), origin)


def from_terms(shape: tuple[int, ...], terms: Terms, origin: Origin) -> Expression:
    return _fresh(Cells.from_terms(math.prod(shape), *terms), shape, origin)


def from_columns(columns: ArrayLike, origin: Origin) -> Expression:
    count = np.size(columns)
    terms = np.arange(count), flat(columns), np.full(count, NO_COLUMN), np.ones(count)
    return from_terms(np.shape(columns), terms, origin)


def joined(parts: list[Expression]) -> Expression:
    """All their entries in one row."""
    origin = NOWHERE
    for part in parts:
        origin = origin.joined(part._origin)
    cell, left, right, value = zip(*(part._terms() for part in parts), strict=True)
    starts = np.cumsum([0] + [part.size for part in parts])
    entries = np.concatenate([places + start for places, start in zip(cell, starts, strict=False)])
    terms = entries, np.concatenate(left), np.concatenate(right), np.concatenate(value)
    return from_terms((int(starts[-1]),), terms, origin)


def _stacked(parts: list[Expression]) -> Expression:
    if len({part.shape for part in parts}) > 1:
        raise InputError("the entries of this list differ in shape; give them all the same one")
    return joined(parts).reshape(len(parts), *parts[0].shape)


def _matmul(left: Any, right: Any) -> Expression:
    def operand(value: Any) -> Any:
        if isinstance(value, list | tuple):
            return Expression.of(value)
        return value if isinstance(value, Expression) or is_sparse(value) else numbers(value)

    left, right = operand(left), operand(right)
    if not left.shape or not right.shape or left.shape[-1] != right.shape[max(-2, -right.ndim)]:
        raise InputError(
            f"@ cannot join the shapes {left.shape} and {right.shape}; the last length of the first must be the rows "
            "of the second. Transpose with .T, or use * for an entrywise product"
        )
    if max(left.ndim, right.ndim) <= 2 and not isinstance(left, Expression):
        return _mapped(left, right)
    if max(left.ndim, right.ndim) <= 2 and not isinstance(right, Expression):
        return _mapped(right.T, left.T).T
    first, second = Expression.of(left), Expression.of(right)
    if second.ndim == 1:
        return (first * second).sum(-1)
    return (first[..., None] * (second if first.ndim == 1 else second[..., None, :, :])).sum(-2)


def _mapped(matrix: Any, expression: Expression) -> Expression:
    """`matrix @ expression`, at the cost of the matrix's nonzeros."""
    shape = (*matrix.shape[:-1], *expression.shape[1:])
    matrix = matrix.reshape(math.prod(matrix.shape[:-1]), matrix.shape[-1])
    if is_sparse(matrix):
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    width = math.prod(expression.shape[1:])
    target = flat(rows)[:, None] * width + np.arange(width)
    return expression._combined(shape, target, expression._places[columns], np.repeat(values, width))

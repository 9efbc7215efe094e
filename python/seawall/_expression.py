"""Arrays of expressions. NumPy keeps the shape, as an array of places among cells that the C++ core holds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seawall._alignment import Table, aligned
from seawall._core import Cells, InputError
from seawall._floats import floats
from seawall._labels import Axis, Labels, declared, labels_of, shown
from seawall._orders import remember_all
from seawall._origin import NOWHERE, Origin
from seawall._pandas import is_pandas, leave_matmul_to

Places: TypeAlias = NDArray[np.int64]
Numbers: TypeAlias = NDArray[np.float64]
Operand: TypeAlias = "Expression | ArrayLike"
Terms: TypeAlias = tuple[Places, Places, Places, Numbers]
NO_COLUMN = -1
#: Columns from here on are no variables; see _offsets.py.
FIRST_OFFSET = 2**30


def flat(places: ArrayLike) -> Places:
    return np.asarray(places, np.int64).ravel()


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def numbers(value: Any) -> Numbers:
    if isinstance(value, (int, float)) and not math.isnan(value):
        return np.array(value, dtype=float)
    try:
        array = floats(value.toarray() if is_sparse(value) else value)
    except (TypeError, ValueError) as error:
        raise TypeError(f"expected numbers or expressions, not {type(value).__name__}: {error}") from None
    if np.isnan(array).any():
        raise InputError("this holds a value that is missing or not a number (NaN); mend the data that gave it")
    return array


def labelled_numbers(value: Any) -> tuple[Numbers, Labels | None]:
    """With the labels of pandas data. The Series in a list are put in one order."""
    if isinstance(value, (list, tuple)) and any(map(is_pandas, value)):
        stacked = Expression.of(value)
        return stacked._constants(), stacked._labels
    return numbers(value), labels_of(value)


def broadcast_shape(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(
            f"the shapes {' and '.join(map(str, shapes))} do not match; lengths are compared from the last axis on, so "
            "add an axis with [:, None], or transpose with .T"
        ) from None


def _spread(places: Places, shape: tuple[int, ...]) -> Places:
    """Broadcast and flat. In a loop over small arrays, `np.broadcast_to` would take most of the time."""
    return flat(places if places.shape == shape else np.full(shape, places))


@dataclass(frozen=True, eq=False)
class _Whole:
    """An array of expressions that NumPy takes for one object. Sums with it would be wrong without a word."""

    expression: Expression

    def __mul__(self, other: object) -> NoReturn:
        raise TypeError("NumPy cannot work on an array of expressions in this way; write a @ x, or numpy.dot(a, x)")

    __rmul__ = __add__ = __radd__ = __mul__


class Expression:
    """An array of sums of variables and of their products, with NumPy's shapes, slices and broadcasting.

    It takes `+`, `-`, `*`, `/` and `@` with numbers, arrays, sparse matrices, pandas data and other expressions, and
    `** 2`. `<=`, `>=` and `==` make a `Constraint`. `[...]` selects by position. Where the variables have labels,
    operands are aligned on them, and labels that do not match are refused.
    """

    # NumPy and pandas then leave `array * expression` to us.
    __array_ufunc__ = None
    __pandas_priority__ = 10_000

    def __init__(self, cells: Cells, places: ArrayLike, origin: Origin, labels: Labels | None = None) -> None:
        self._cells = cells
        self._places: Places = np.asarray(places)
        self._origin = origin
        self._labels = labels
        leave_matmul_to(Expression)

    @staticmethod
    def of(value: Any) -> Expression:
        """The expression for numbers, pandas data, or nested lists that may hold expressions."""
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
        return _fresh(Cells.constants(array.ravel()), array.shape, NOWHERE, labels_of(value) if array.ndim else None)

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis."""
        return self._places.shape

    @property
    def ndim(self) -> int:
        """The number of axes."""
        return self._places.ndim

    @property
    def size(self) -> int:
        """The number of entries."""
        return self._places.size

    @property
    def labels(self) -> tuple[Axis, ...]:
        """For each axis, its pandas Index, or None if it has no labels."""
        return self._labels.axes if self._labels else (None,) * self.ndim

    @property
    def loc(self) -> Any:
        """Selects by label, as in pandas: `ship.loc["Hull", ["York", "Bath"]]`."""
        from seawall._by_label import Locator

        return Locator(self)

    @property
    def T(self) -> Expression:
        """The transpose."""
        return self._view(self._places.T, self._labels and self._labels.over(self._labels.axes[::-1]))

    def transpose(self, *axes: Any) -> Expression:
        """With the axes in the given order, or reversed."""
        places = self._places.transpose(*axes)
        return self._view(
            places, self._labels and self._labels.picked(np.empty(range(self.ndim)).transpose(*axes).shape)
        )

    def reshape(self, *shape: Any) -> Expression:
        """The same entries in another shape, which has no labels."""
        places = self._places.reshape(*shape)
        return self._view(places, self._labels if places.shape == self.shape else None)

    def ravel(self) -> Expression:
        """All entries along one axis."""
        return self.reshape(-1)

    def unlabelled(self) -> Expression:
        """The same entries without labels, to be paired by position."""
        return self._view(self._places)

    def shift(self, periods: int = 1, axis: int | str = 0, fill_value: Operand = 0) -> Expression:
        """Each entry moves on along an axis while the labels stay, so `level.shift()` is the level a period before.

        Args:
            periods: How far the entries move. A negative number moves them back.
            axis: The number of the axis, or the name of its index.
            fill_value: What the places that are left empty hold, such as the level at the start.
        """
        from seawall._by_label import shifted

        return shifted(self, periods, self._axis_number(axis), fill_value)

    def __getitem__(self, key: Any) -> Expression:
        if self._labels is None and not hasattr(key, "axes"):
            return Expression(self._cells, self._places[key], self._origin)
        from seawall._by_label import masks_aligned

        key = masks_aligned(self, key)
        labels = self._labels and self._labels.sliced(key)
        return self._view(self._places[key], labels)

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[Expression]:
        labels = self._labels and self._labels.over(self._labels.axes[1:])
        return (self._view(places, labels) for places in self._places)

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        # As one object. SciPy's matrices then leave `matrix @ expression` to us, and build no array of its entries.
        holder = np.empty((), dtype=object)
        holder[()] = self if self.ndim == 0 else _Whole(self)
        return holder

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        from seawall import _numpy

        return _numpy.call(function, *arguments, **keywords)

    def sum(self, axis: Any = None, *, keepdims: bool = False, level: Any = None) -> Expression:
        """The sum of all entries, or along some axes. The other axes keep their labels.

        Args:
            axis: The number of an axis or the name of its index, or a tuple of those.
            keepdims: Whether the summed axes stay, with the length 1.
            level: A level of a MultiIndex, or a list of levels. There is then one sum for each of its labels, as with
                `groupby(level=level).sum()` in pandas, along `axis` or else the first axis.
        """
        axis = self._axis_number(axis)
        if level is not None:
            from seawall._by_label import grouped

            return grouped(self, axis or 0, level)
        kept = np.zeros(self.shape, dtype=bool).any(axis=axis, keepdims=True).shape
        target = _spread(np.arange(math.prod(kept)).reshape(kept), self.shape)
        total = self._combined(kept, target, self._places, np.ones(self.size))
        labels = None
        if self._labels and axis is not None:
            summed = np.atleast_1d(axis) % self.ndim
            axes = [None if k in summed else k for k in range(self.ndim)]
            labels = self._labels.picked(k for k in axes if keepdims or k is not None)
        return total._view(total._places if keepdims else total._places.squeeze(axis), labels)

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
        if isinstance(other, Expression) or not (divisor := labelled_numbers(other))[0].all():
            raise InputError("an expression can be divided only by numbers other than 0; multiply both sides instead")
        return self * Expression.of(1 / divisor[0])._labelled(divisor[1])

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> NoReturn:
        raise TypeError("abs(e) is not linear; take a variable t, with t >= e and t >= -e")

    def __pow__(self, power: float) -> Expression:
        if not isinstance(power, int | float | np.number) or power not in (1, 2):
            raise TypeError(f"a power of {power!r} is not linear or quadratic; only the powers 1 and 2 can be solved")
        return self if power == 1 else self * self

    def __matmul__(self, other: Any) -> Expression:
        from seawall._matmul import matmul

        return matmul(self, other)

    def __rmatmul__(self, other: Any) -> Expression:
        from seawall._matmul import matmul

        return matmul(other, self)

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

    def _terms(self) -> Terms:
        """For each term: its entry, its two columns or NO_COLUMN, and its coefficient."""
        return self._cells.terms(flat(self._places))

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

    def _constants(self) -> Numbers:
        cell, left, _, value = self._terms()
        if (left != NO_COLUMN).any():
            raise TypeError("expected numbers, not expressions")
        return np.bincount(cell, value, self.size).astype(float).reshape(self.shape)

    def _is_variables(self) -> bool:
        """Whether each entry is a plain variable."""
        cell, left, right, value = self._terms()
        plain = (left != NO_COLUMN) & (left < FIRST_OFFSET) & (right == NO_COLUMN) & (value == 1)
        return np.array_equal(cell, np.arange(self.size)) and bool(plain.all())

    @property
    def _table(self) -> Table:
        return Table(self._places, self._labels)

    def _axis_number(self, axis: Any) -> Any:
        return self._labels.axis_number(axis) if self._labels else axis

    def _view(self, places: ArrayLike, labels: Labels | None = None) -> Expression:
        return Expression(self._cells, places, self._origin, labels)

    def _labelled(self, labels: Labels | None) -> Expression:
        return self._view(self._places, labels)

    def _combined(self, shape: tuple[int, ...], target: ArrayLike, source: ArrayLike, weight: ArrayLike) -> Expression:
        cells = self._cells.combine(math.prod(shape), flat(target), flat(source), numbers(weight).ravel())
        return _fresh(cells, shape, self._origin)

    def _paired(self, operand: Operand, factor: float | None) -> Expression:
        """`self + factor * operand`, or with no factor their product."""
        other = Expression.of(operand)
        if self._labels or other._labels:
            first, second = broadcast([self, other])
            return first.unlabelled()._paired(second.unlabelled(), factor)._labelled(first._labels)
        shape = self.shape if self.shape == other.shape else broadcast_shape(self.shape, other.shape)
        mine, theirs = _spread(self._places, shape), _spread(other._places, shape)
        origin = self._origin.joined(other._origin)
        if factor is None:
            return _fresh(self._cells.times(mine, other._cells, theirs), shape, origin)
        return _fresh(self._cells.plus(mine, other._cells, theirs, factor), shape, origin)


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


def _fresh(cells: Cells, shape: tuple[int, ...], origin: Origin, labels: Labels | None = None) -> Expression:
    return Expression(cells, np.arange(math.prod(shape)).reshape(shape), origin, labels)


def from_terms(shape: tuple[int, ...], terms: Terms, origin: Origin, labels: Labels | None = None) -> Expression:
    return _fresh(Cells.from_terms(math.prod(shape), *terms), shape, origin, labels)


def zeros(shape: tuple[int, ...], labels: Labels | None) -> Expression:
    return Expression(Cells.constants(np.zeros(1)), np.broadcast_to(0, shape), NOWHERE, labels)


def _precedence(expression: Expression) -> tuple[bool, bool]:
    """Labels that variables were given set the order, and failing those, the labels that variables have met."""
    return not declared(expression._labels), not expression._origin.depth


def broadcast(parts: Sequence[Expression]) -> list[Expression]:
    """All in one shape, with the same labels in the same order."""
    whole = Table(np.zeros(()), None)
    for part in sorted(parts, key=_precedence):
        mine, theirs, labels = aligned(whole, part._table)
        whole = Table(np.broadcast_to(0, broadcast_shape(mine.shape, theirs.shape)), labels)
    for part in parts:
        remember_all(part, whole.labels)
    return [
        part._view(np.broadcast_to(aligned(whole, part._table)[1], whole.entries.shape), whole.labels) for part in parts
    ]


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
    labels = None
    if any(part._labels for part in parts):
        parts = broadcast(parts)
        labels = parts[0]._labels and parts[0]._labels.picked([None, *range(parts[0].ndim)])
    return joined(parts).reshape(len(parts), *parts[0].shape)._labelled(labels)

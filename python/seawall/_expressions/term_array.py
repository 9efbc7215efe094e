"""Arrays of sums of terms. NumPy keeps the shape, as an array of places among cells that the C++ core holds."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NoReturn, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from seawall._core import Cells, InputError
from seawall._expressions.label_orders import remember_all
from seawall._expressions.numeric import Numbers, Places, broadcast_shape, flat, numbers
from seawall._expressions.origin import NOWHERE, Origin
from seawall._labels.alignment import Table, aligned
from seawall._labels.axes import Axis, Labels, declared, labels_of
from seawall._labels.pandas_types import has_labels, leave_matmul_to

Terms: TypeAlias = tuple[Places, Places, Places, Numbers]
Array = TypeVar("Array", bound="TermArray")
NO_COLUMN = -1
#: Columns from here on are no variables; see `Offsets`.
FIRST_OFFSET = 2**30


class TermArray:
    """What the operations of this package need of an `Expression`, which is built on them."""

    def __init__(self, cells: Cells, places: ArrayLike, origin: Origin, labels: Labels | None = None) -> None:
        self._cells = cells
        self._places: Places = np.asarray(places)
        self._origin = origin
        self._labels = labels
        leave_matmul_to(type(self))  # type: ignore[arg-type]

    @classmethod
    def of(cls, value: Any) -> Self:
        if isinstance(value, cls):
            return value
        if isinstance(value, np.ndarray) and value.dtype == object:
            return cls.of(value.tolist())
        if isinstance(value, list | tuple) and not all(isinstance(part, int | float) for part in value):
            return _stacked([cls.of(part) for part in value])
        array = numbers(value)
        return cls._fresh(
            Cells.constants(array.ravel()), array.shape, NOWHERE, labels_of(value) if array.ndim else None
        )

    @classmethod
    def _fresh(cls, cells: Cells, shape: tuple[int, ...], origin: Origin, labels: Labels | None = None) -> Self:
        return cls(cells, np.arange(math.prod(shape)).reshape(shape), origin, labels)

    @classmethod
    def _from_terms(cls, shape: tuple[int, ...], terms: Terms, origin: Origin, labels: Labels | None = None) -> Self:
        return cls._fresh(Cells.from_terms(math.prod(shape), *terms), shape, origin, labels)

    @classmethod
    def _labelled_numbers(cls, value: Any) -> tuple[Numbers, Labels | None]:
        """With the labels of pandas data. The Series in a list are put in one order."""
        if isinstance(value, (list, tuple)) and any(map(has_labels, value)):
            stacked = cls.of(value)
            return stacked._constants(), stacked._labels
        return numbers(value), labels_of(value)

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
    def T(self) -> Self:
        """The transpose."""
        return self._view(self._places.T, self._labels and self._labels.over(self._labels.axes[::-1]))

    def transpose(self, *axes: Any) -> Self:
        """With the axes in the given order, or reversed."""
        places = self._places.transpose(*axes)
        return self._view(
            places, self._labels and self._labels.picked(np.empty(range(self.ndim)).transpose(*axes).shape)
        )

    def reshape(self, *shape: Any) -> Self:
        """The same entries in another shape, which has no labels."""
        places = self._places.reshape(*shape)
        return self._view(places, self._labels if places.shape == self.shape else None)

    def ravel(self) -> Self:
        """All entries along one axis."""
        return self.reshape(-1)

    def unlabelled(self) -> Self:
        """The same entries without labels, to be paired by position."""
        return self._view(self._places)

    def __getitem__(self, key: Any) -> Self:
        labels = self._labels and self._labels.sliced(key)
        return self._view(self._places[key], labels)

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[Self]:
        labels = self._labels and self._labels.over(self._labels.axes[1:])
        return (self._view(places, labels) for places in self._places)

    def sum(self, axis: Any = None, *, keepdims: bool = False) -> Self:
        axis = self._axis_number(axis)
        kept = np.zeros(self.shape, dtype=bool).any(axis=axis, keepdims=True).shape
        target = _spread(np.arange(math.prod(kept)).reshape(kept), self.shape)
        total = self._combined(kept, target, self._places, np.ones(self.size))
        labels = None
        if self._labels and axis is not None:
            summed = np.atleast_1d(axis) % self.ndim
            axes = [None if k in summed else k for k in range(self.ndim)]
            labels = self._labels.picked(k for k in axes if keepdims or k is not None)
        return total._view(total._places if keepdims else total._places.squeeze(axis), labels)

    def __add__(self, other: Self | ArrayLike) -> Self:
        return self._paired(other, 1)

    def __sub__(self, other: Self | ArrayLike) -> Self:
        return self._paired(other, -1)

    def __rsub__(self, other: Self | ArrayLike) -> Self:
        return self.of(other) - self

    def __mul__(self, other: Self | ArrayLike) -> Self:
        return self._paired(other, None)

    def __rmul__(self, other: Self | ArrayLike) -> Self:
        return self._paired(other, None)

    __radd__ = __add__

    def __truediv__(self, other: ArrayLike) -> Self:
        if isinstance(other, TermArray) or not (divisor := self._labelled_numbers(other))[0].all():
            raise InputError("an expression can be divided only by numbers other than 0; multiply both sides instead")
        return self * self.of(1 / divisor[0])._labelled(divisor[1])

    def __neg__(self) -> Self:
        return self * -1

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> NoReturn:
        raise TypeError("abs(e) is not linear; take a variable t, with t >= e and t >= -e")

    def __pow__(self, power: float) -> Self:
        if not isinstance(power, int | float | np.number) or power not in (1, 2):
            raise TypeError(f"a power of {power!r} is not linear or quadratic; only the powers 1 and 2 can be solved")
        return self if power == 1 else self * self

    def _terms(self) -> Terms:
        """For each term: its entry, its two columns or NO_COLUMN, and its coefficient."""
        return self._cells.terms(flat(self._places))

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

    def _view(self, places: ArrayLike, labels: Labels | None = None) -> Self:
        return type(self)(self._cells, places, self._origin, labels)

    def _labelled(self, labels: Labels | None) -> Self:
        return self._view(self._places, labels)

    def _combined(self, shape: tuple[int, ...], target: ArrayLike, source: ArrayLike, weight: ArrayLike) -> Self:
        cells = self._cells.combine(math.prod(shape), flat(target), flat(source), numbers(weight).ravel())
        return self._fresh(cells, shape, self._origin)

    def _paired(self, operand: Self | ArrayLike, factor: float | None) -> Self:
        """`self + factor * operand`, or with no factor their product."""
        other = self.of(operand)
        if self._labels or other._labels:
            first, second = broadcast([self, other])
            return first.unlabelled()._paired(second.unlabelled(), factor)._labelled(first._labels)
        shape = self.shape if self.shape == other.shape else broadcast_shape(self.shape, other.shape)
        mine, theirs = _spread(self._places, shape), _spread(other._places, shape)
        origin = self._origin.joined(other._origin)
        if factor is None:
            return self._fresh(self._cells.times(mine, other._cells, theirs), shape, origin)
        return self._fresh(self._cells.plus(mine, other._cells, theirs, factor), shape, origin)


def _spread(places: Places, shape: tuple[int, ...]) -> Places:
    """Broadcast and flat. In a loop over small arrays, `np.broadcast_to` would take most of the time."""
    return flat(places if places.shape == shape else np.full(shape, places))


def _precedence(expression: TermArray) -> tuple[bool, bool]:
    """Labels that variables were given set the order, and failing those, the labels that variables have met."""
    return not declared(expression._labels), not expression._origin.depth


def broadcast(parts: Sequence[Array]) -> list[Array]:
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


def joined(parts: list[Array]) -> Array:
    """All their entries in one row."""
    origin = NOWHERE
    for part in parts:
        origin = origin.joined(part._origin)
    cell, left, right, value = zip(*(part._terms() for part in parts), strict=True)
    starts = np.cumsum([0] + [part.size for part in parts])
    entries = np.concatenate([places + start for places, start in zip(cell, starts, strict=False)])
    terms = entries, np.concatenate(left), np.concatenate(right), np.concatenate(value)
    return parts[0]._from_terms((int(starts[-1]),), terms, origin)


def _stacked(parts: list[Array]) -> Array:
    if len({part.shape for part in parts}) > 1:
        raise InputError("the entries of this list differ in shape; give them all the same one")
    labels = None
    if any(part._labels for part in parts):
        parts = broadcast(parts)
        labels = parts[0]._labels and parts[0]._labels.picked([None, *range(parts[0].ndim)])
    return joined(parts).reshape(len(parts), *parts[0].shape)._labelled(labels)

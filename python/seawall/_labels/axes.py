"""The labels on an array's axes: how they are given, and how they follow a slice, enter names and head a result."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, KeysView, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from seawall._core import InputError
from seawall._labels.pandas_types import is_pandas, is_xarray

if TYPE_CHECKING:
    import pandas

Index: TypeAlias = "pandas.Index[Any]"
Axis: TypeAlias = "Index | None"
Shape: TypeAlias = int | Iterable[Any]


@dataclass(frozen=True, eq=False)
class Labels:
    """An index, or None, for each axis. An array with no index at all has None for its `Labels`."""

    axes: tuple[Axis, ...]
    #: Whether some variables were given these labels. If not, they are borrowed from data that met variables without
    #: labels. Those stay NumPy's kind of array, and their labels serve only to keep data in one order.
    declared: bool

    def over(self, axes: Iterable[Axis]) -> Labels | None:
        return labels_from(axes, self.declared)

    def picked(self, numbers: Iterable[int | None]) -> Labels | None:
        """These of the axes. None stands for a new one."""
        return self.over(None if k is None else self.axes[k] for k in numbers)

    def sliced(self, key: Any) -> Labels | None:
        """Those of `array[key]`."""
        parts = list(key) if isinstance(key, tuple) else [key]
        if any(isinstance(part, str) for part in parts):
            raise IndexError(f"[...] takes positions; for labels write .loc[{key!r}]")
        lists = [part for part in parts if np.ndim(part) or isinstance(part, bool)]
        # NumPy moves the axis of a list that stands apart from an integer, and pairs the entries of several lists.
        picks = [k for k, part in enumerate(parts) if not (part is None or part is ... or isinstance(part, slice))]
        if lists and (len(lists) > 1 or np.ndim(lists[0]) != 1 or picks[-1] - picks[0] >= len(picks)):
            return None
        rest = [slice(None)] * (len(self.axes) - sum(part is not None and part is not ... for part in parts))
        at = next((k for k, part in enumerate(parts) if part is ...), len(parts))
        parts[at : at + 1] = rest
        own, axes = iter(self.axes), list[Axis]()
        for part in parts:
            index = None if part is None else next(own, None)
            if isinstance(part, slice) and part == slice(None):
                axes.append(index)
            elif part is None or isinstance(part, slice) or np.ndim(part):
                # With borrowed labels, `x[1:] - x[:-1]` must still go by position.
                axes.append(None if index is None or not self.declared else index[_positions(part)])
        return self.over(axes)

    def axis_number(self, axis: Any) -> Any:
        """An axis may be given by the name of its index."""
        if isinstance(axis, tuple):
            return tuple(map(self.axis_number, axis))
        if not isinstance(axis, str):
            return axis
        names = [None if index is None else index.name for index in self.axes]
        if names.count(axis) != 1:
            raise InputError(f"the axes are named {names}, so {axis!r} does not pick one; give the axis by its number")
        return names.index(axis)

    def table(self, values: NDArray[np.float64]) -> Any:
        """A Series, a DataFrame, or for more axes a Series with a level for each."""
        import pandas

        axes = [
            pandas.RangeIndex(n) if index is None else index for index, n in zip(self.axes, values.shape, strict=True)
        ]
        if values.ndim == 2:
            return pandas.DataFrame(values, index=axes[0], columns=axes[1])
        return pandas.Series(values.ravel(), index=product(axes))


def _positions(part: Any) -> Any:
    return part if isinstance(part, slice) else np.asarray(part, dtype=None if len(part) else int)


def labels_from(axes: Iterable[Axis], declared: bool) -> Labels | None:
    axes = tuple(axes)
    return Labels(axes, declared) if any(index is not None for index in axes) else None


def labels_of(data: Any, declared: bool = False) -> Labels | None:
    """Those of a Series, a DataFrame or a DataArray."""
    if is_xarray(data):
        return labels_from(map(data.indexes.get, data.dims), declared)
    return Labels(tuple(data.axes), declared) if is_pandas(data) else None


def product(axes: Sequence[Index]) -> Index:
    """One label for each entry of an array with these axes."""
    import pandas

    if len(axes) == 1:
        return axes[0]
    places = np.indices([len(index) for index in axes]).reshape(len(axes), -1)
    return pandas.MultiIndex.from_arrays(
        [index.get_level_values(k)[at] for index, at in zip(axes, places, strict=True) for k in range(index.nlevels)]
    )


def spelt(index: Index) -> list[str]:
    """As labels stand in names. A date at midnight has no time, and the levels of a MultiIndex have commas between."""
    levels = [map(str, index.get_level_values(k).astype(str)) for k in range(index.nlevels)]
    return list(map(",".join, zip(*levels, strict=True)))


def shown(index: Iterable[Any]) -> str:
    """For a message."""
    most = 5
    first = [repr(label) if isinstance(label, str) else str(label) for label in itertools.islice(index, most + 1)]
    return f"[{', '.join(first[:most] + ['...'] * (len(first) > most))}]"


def indexed(name: str, shape: tuple[int, ...], labels: Labels | None = None) -> list[str]:
    """`name[0,0]`, `name[0,1]` and so on, with labels for the numbers where there are any."""
    names = [name]
    for axis, length in enumerate(shape):
        index = labels.axes[axis] if labels else None
        words = range(length) if index is None else spelt(index)
        endings = [f"{',' if axis else '['}{word}{']' if axis == len(shape) - 1 else ''}" for word in words]
        names = [start + ending for start in names for ending in endings]
    return names


def declared(labels: Labels | None) -> Labels | None:
    return labels if labels and labels.declared else None


def labels_in(names: Sequence[str], stem: str) -> Labels | None:
    """What the names `stem[label]` of a model from a file still tell."""
    words = [name[len(stem) + 1 : -1] for name in names]
    if any("," in word for word in words) or words == [str(k) for k in range(len(words))]:
        return None
    import pandas

    return Labels((pandas.Index([int(w) for w in words] if all(map(str.isdecimal, words)) else words),), False)


def shape_and_labels(given: Shape) -> tuple[tuple[int, ...], Labels | None]:
    """From a count or labels for one axis, or from a tuple of those."""
    parts = _axes(given)
    if all(map(_is_count, parts)):
        return tuple(map(int, parts)), None
    if not all(_is_count(part) or _is_list(part) for part in parts):
        raise InputError(f"the shape is {given!r}; give a count, a list or an index of labels, or a tuple of those")
    axes = [None if _is_count(part) else _index(part) for part in parts]
    shape = tuple(int(part) if index is None else len(index) for part, index in zip(parts, axes, strict=True))
    return shape, Labels(tuple(axes), declared=True)


def _is_count(value: Any) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool | np.timedelta64) and bool(value >= 0)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range | KeysView) or np.ndim(value) == 1


def _axes(given: Any) -> list[Any]:
    if isinstance(given, np.ndarray) and given.ndim == 0:
        return [given.item()]
    if not _is_list(given) or isinstance(given, range | KeysView) or hasattr(given, "nlevels"):
        return [given]
    parts = list(given)
    # Numbers are lengths. Tuples in a list are the labels of a MultiIndex.
    lengths = all(isinstance(part, int | float | np.number) and not isinstance(part, np.timedelta64) for part in parts)
    nested = any(_is_list(part) and (isinstance(given, tuple) or not isinstance(part, tuple)) for part in parts)
    return parts if lengths or nested else [given]


def _index(given: Any) -> Index:
    import pandas

    if isinstance(given, tuple | KeysView):
        given = list(given)
    index: Index = given if isinstance(given, pandas.Index) else pandas.Index(given)
    if not index.is_unique:
        raise InputError(f"the labels {shown(index[index.duplicated()].unique())} repeat; give each label once")
    return index

"""Selections, shifts and grouped sums of labelled expressions."""

from typing import Any

import numpy as np

from seawall._core import InputError
from seawall._expressions.label_orders import remember
from seawall._expressions.numpy_functions import rearranged
from seawall._expressions.term_array import Array, TermArray, broadcast, joined
from seawall._labels.alignment import order_of
from seawall._labels.axes import Axis, Index, declared, labels_from, shown
from seawall._labels.pandas_types import is_pandas


class Locator:
    """What `expression.loc` gives. Each axis takes a label, a list, a slice or a mask."""

    def __init__(self, expression: TermArray) -> None:
        if expression._labels is None:
            raise InputError("this expression has no labels; select by position with [...]")
        self._expression = expression

    def __getitem__(self, key: Any) -> TermArray:
        expression = self._expression
        # On one axis, a tuple is a label of a MultiIndex.
        keys = key if isinstance(key, tuple) and expression.ndim > 1 else (key,)
        if len(keys) > expression.ndim:
            raise IndexError(f"{key!r} has {len(keys)} parts, and the expression has {expression.ndim} axes")
        places, axes = expression._places, list(expression.labels)
        for axis in reversed(range(len(keys))):
            positions, index = _located(axes[axis], places.shape[axis], keys[axis])
            places = np.asarray(places.take(positions, axis=axis))
            axes[axis : axis + 1] = [index] * np.ndim(positions)
        return expression._view(places, labels_from(axes, bool(declared(expression._labels))))


def _located(index: Axis, length: int, key: Any) -> tuple[Any, Axis]:
    if index is None:
        return np.arange(length)[key], None
    import pandas

    try:
        found = pandas.Series(np.arange(length), index=index).loc[key]
    except KeyError as error:
        raise KeyError(f"there is no label {error.args[0]} among {shown(index)}") from None
    return (found.to_numpy(), found.index) if is_pandas(found) else (found, None)


def masks_aligned(expression: TermArray, key: Any) -> Any:
    """The key, with each Series or DataFrame of booleans in the expression's order."""
    parts = list(key) if isinstance(key, tuple) else [key]
    spans = [0 if part is None or part is ... else np.ndim(part) if _is_mask(part) else 1 for part in parts]
    axis = 0
    for k, part in enumerate(parts):
        if is_pandas(part) and _is_mask(part):
            parts[k] = part.to_numpy()
            for own, index in enumerate(part.axes):
                if (wanted := expression.labels[axis + own]) is None:
                    remember(expression, axis + own, index)
                elif (order := order_of(index, wanted, bool(declared(expression._labels)))) is not None:
                    parts[k] = parts[k].take(order, axis=own)
        axis += expression.ndim - sum(spans) if part is ... else spans[k]
    return tuple(parts) if isinstance(key, tuple) else parts[0]


def _is_mask(part: Any) -> bool:
    return np.ndim(part) > 0 and np.asarray(part).dtype == bool


def shifted(expression: Array, periods: int, axis: int, fill_value: Any) -> Array:
    moved = rearranged(np.moveaxis, expression, axis, 0)
    if not len(moved):
        return expression
    edge, fill = broadcast([moved[0], expression.of(fill_value)])
    if edge.shape != moved.shape[1:]:
        raise InputError(f"the fill value has the shape {np.shape(fill_value)}; give one value, or {moved.shape[1:]}")
    pool = joined([moved, fill])
    sources = np.arange(len(moved)) - periods
    places = pool._places.reshape(len(moved) + 1, *fill.shape)[
        np.where((sources >= 0) & (sources < len(moved)), sources, -1)
    ]
    return pool._view(np.moveaxis(places, 0, axis), expression._labels)


def grouped(expression: Array, axis: int, level: Any) -> Array:
    index = expression.labels[axis]
    if index is None or expression._labels is None:
        raise InputError("this axis has no labels, and so no levels; sum over it with axis= alone")
    import pandas

    groups = pandas.Series(0, index=index).groupby(level=level, sort=False, dropna=False, observed=True)
    kept: Index = groups.size().index
    places = np.moveaxis(expression._places, axis, 0)
    width = places[:1].size
    targets = groups.ngroup().to_numpy()[:, None] * width + np.arange(width)
    sums = expression._combined((len(kept), *places.shape[1:]), targets, places, np.ones(places.size))
    axes = list(expression.labels)
    axes[axis] = kept
    return sums._view(np.moveaxis(sums._places, 0, axis), expression._labels.over(axes))

"""NumPy's functions on expressions. One that is not here is refused, since NumPy would make nonsense of it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from seawall._expressions.matmul import matmul
from seawall._expressions.term_array import Array, TermArray, joined

DESCRIBING = {"shape", "ndim", "size"}
JOINING = {"concatenate", "stack", "hstack", "vstack", "column_stack"}
MOVING = {"transpose", "reshape", "ravel", "squeeze", "expand_dims", "swapaxes", "moveaxis", "broadcast_to"}
TURNING = {"transpose", "swapaxes", "moveaxis", "expand_dims"}
PICKING = {"roll", "flip", "tile", "repeat", "take", "delete", "diagonal"}


def _sum(a: Array, axis: Any = None, keepdims: bool = False) -> Array:
    return a.sum(axis, keepdims=keepdims)


def _mean(a: Array, axis: Any = None) -> Array:
    total = a.sum(axis)
    return total / (a.size / total.size)


def _cumsum(a: Array, axis: int | None = None) -> Array:
    along = a.ravel() if axis is None else a._view(a._places.swapaxes(axis, -1))
    sums = matmul(type(a), along, np.tri(along.shape[-1]).T)
    if axis is None:
        return sums._labelled(along._labels)
    return sums._view(sums._places.swapaxes(axis, -1), a._labels)


def _diff(a: Array, *, axis: int = -1) -> Array:
    later = a[(slice(None),) * range(a.ndim)[axis] + (slice(1, None),)]
    return later - a._view(np.delete(a._places, -1, axis))


def _dot(kind: type[Array], a: Any, b: Any) -> Array:
    left, right = kind.of(a), kind.of(b)
    if max(left.ndim, right.ndim) > 2:
        raise TypeError("dot takes expressions of two dimensions at most; use @")
    return matmul(kind, a, b) if left.ndim and right.ndim else left * right


LINEAR: dict[str, Callable[..., Any]] = {"sum": _sum, "mean": _mean, "cumsum": _cumsum, "diff": _diff}


def rearranged(function: Any, a: Array, *more: Any, **keywords: Any) -> Array:
    """Labels follow their axes, and stay in place under `roll`. The other functions go by position, and drop them."""
    places, labels = function(a._places, *more, **keywords), None
    if a._labels and function.__name__ in TURNING:
        # In an array whose axis k has the length k + 2, each axis can be told wherever it goes.
        lengths = function(np.broadcast_to(0, range(2, a.ndim + 2)), *more, **keywords).shape
        labels = a._labels.picked(length - 2 if length > 1 else None for length in lengths)
    elif function.__name__ == "roll":
        labels = a._labels
    return a._view(places, labels)


def _concatenated(name: str, parts: list[Array], axis: int | None = 0) -> Array:
    """Aligns all axes but the one along which the parts are joined. That has no labels, so that it can make a lag."""
    if axis is None:
        return joined(parts)
    if name == "stack":
        return rearranged(np.moveaxis, parts[0].of(parts), 0, axis)
    if name != "concatenate":
        least = 1 if name == "hstack" else 2
        parts = [p[:, None] if name == "column_stack" and p.ndim == 1 else p[(None,) * (least - p.ndim)] for p in parts]
        axis = 0 if name == "vstack" else min(1, parts[0].ndim - 1)
    moved = [rearranged(np.moveaxis, part, axis, 0) for part in parts]
    whole = parts[0].of([entry for part in moved for entry in part])
    return rearranged(np.moveaxis, whole, 0, axis)


def call(kind: type[TermArray], function: Any, first: Any, *more: Any, **keywords: Any) -> Any:
    name = function.__name__
    if name == "dot":
        return _dot(kind, first, *more, **keywords)
    if name in LINEAR:
        return LINEAR[name](first, *more, **keywords)
    if name in DESCRIBING:
        return function(first._places, *more, **keywords)
    if name in MOVING | PICKING:
        return rearranged(function, first, *more, **keywords)
    if name in JOINING:
        parts = [kind.of(part) for part in first]
        if any(part._labels for part in parts):
            return _concatenated(name, parts, *more, **keywords)
        pool = joined(parts)
        places = np.split(pool._places, np.cumsum([part.size for part in parts[:-1]], dtype=int))
        shaped = [own.reshape(part.shape) for own, part in zip(places, parts, strict=True)]
        return pool._view(function(shaped, *more, **keywords))
    raise TypeError(f"numpy.{name} does not work on expressions; use slices, sums, * and @")

"""NumPy's functions on expressions. One that is not here is refused, since NumPy would make nonsense of it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from seawall._expression import Expression, joined

DESCRIBING = {"shape", "ndim", "size"}
JOINING = {"concatenate", "stack", "hstack", "vstack", "column_stack"}
MOVING = {"transpose", "reshape", "ravel", "squeeze", "expand_dims", "swapaxes", "moveaxis", "broadcast_to"}
PICKING = {"roll", "flip", "tile", "repeat", "take", "delete", "diagonal"}


def _sum(a: Expression, axis: Any = None, keepdims: bool = False) -> Expression:
    return a.sum(axis, keepdims=keepdims)


def _mean(a: Expression, axis: Any = None) -> Expression:
    total = a.sum(axis)
    return total / (a.size / total.size)


def _cumsum(a: Expression, axis: int | None = None) -> Expression:
    along = a.ravel() if axis is None else a._view(a._places.swapaxes(axis, -1))
    sums = along @ np.tri(along.shape[-1]).T
    return sums if axis is None else sums._view(sums._places.swapaxes(axis, -1))


def _diff(a: Expression, *, axis: int = -1) -> Expression:
    return a._view(np.delete(a._places, 0, axis)) - a._view(np.delete(a._places, -1, axis))


def _dot(a: Any, b: Any) -> Expression:
    left, right = Expression.of(a), Expression.of(b)
    if max(left.ndim, right.ndim) > 2:
        raise TypeError("dot takes expressions of two dimensions at most; use @")
    product: Expression = a @ b if left.ndim and right.ndim else left * right
    return product


LINEAR: dict[str, Callable[..., Expression]] = {
    "sum": _sum,
    "mean": _mean,
    "cumsum": _cumsum,
    "diff": _diff,
    "dot": _dot,
}


def call(function: Any, first: Any, *more: Any, **keywords: Any) -> Any:
    name = function.__name__
    if name in LINEAR:
        return LINEAR[name](first, *more, **keywords)
    if name in DESCRIBING:
        return function(first._places, *more, **keywords)
    if name in MOVING | PICKING:
        return first._view(function(first._places, *more, **keywords))
    if name in JOINING:
        parts = [Expression.of(part) for part in first]
        pool = joined(parts)
        places = np.split(pool._places, np.cumsum([part.size for part in parts[:-1]], dtype=int))
        shaped = [own.reshape(part.shape) for own, part in zip(places, parts, strict=True)]
        return pool._view(function(shaped, *more, **keywords))
    raise TypeError(f"numpy.{name} does not work on expressions; use slices, sums, * and @")

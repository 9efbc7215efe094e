"""The matrix product, with numbers or expressions on either side."""

import math
from typing import Any

import numpy as np

from seawall._core import InputError
from seawall._expressions.label_orders import remember
from seawall._expressions.numeric import flat, is_sparse, numbers
from seawall._expressions.term_array import Array
from seawall._labels.alignment import order_of
from seawall._labels.axes import declared, labels_from
from seawall._labels.pandas_types import has_labels


def matmul(kind: type[Array], left: Any, right: Any) -> Array:
    def operand(value: Any) -> Any:
        if isinstance(value, list | tuple) or has_labels(value):
            return kind.of(value)
        return value if isinstance(value, kind) or is_sparse(value) else numbers(value)

    left, right = operand(left), operand(right)
    labelled = any(isinstance(side, kind) and side._labels for side in (left, right))
    return _labelled_matmul(kind, left, right) if labelled else _plain_matmul(kind, left, right)


def _labelled_matmul(kind: type[Array], left: Any, right: Any) -> Array:
    """Aligns the axes that are summed over. The others keep their labels."""
    first, second = (side if is_sparse(side) else kind.of(side) for side in (left, right))
    if min(first.ndim, second.ndim) == 0:
        return _plain_matmul(kind, first, second)
    inner = -min(2, second.ndim)
    own, other = ([None] * side.ndim if is_sparse(side) else list(side.labels) for side in (first, second))
    strict = any(declared(getattr(side, "_labels", None)) for side in (first, second))
    if strict and min(first.ndim, second.ndim) > 2:
        raise InputError("@ takes at most one labelled array of more than two axes; use * and .sum(axis)")
    mine, theirs = own.pop(), other.pop(inner)
    if mine is not None and theirs is not None:
        if (order := order_of(theirs, mine, strict)) is not None:
            second = second._view(second._places.take(order, axis=inner))
    elif mine is not None and not is_sparse(second):
        remember(second, inner, mine)
    elif theirs is not None and not is_sparse(first):
        remember(first, -1, theirs)
    product = _plain_matmul(kind, _bare(first), _bare(second))
    axes = other[:-1] + own + other[-1:] if second.ndim > 2 else own + other
    return product._labelled(labels_from(axes, strict) if len(axes) == product.ndim else None)


def _bare(operand: Any) -> Any:
    """Without labels, and as numbers if it holds no variables, since a product then costs only their nonzeros."""
    if is_sparse(operand):
        return operand
    return operand.unlabelled() if operand._origin.depth else operand._constants()


def _plain_matmul(kind: type[Array], left: Any, right: Any) -> Array:
    if not left.shape or not right.shape or left.shape[-1] != right.shape[max(-2, -right.ndim)]:
        raise InputError(
            f"@ cannot join the shapes {left.shape} and {right.shape}; the last length of the first must be the rows "
            "of the second. Transpose with .T, or use * for an entrywise product"
        )
    if max(left.ndim, right.ndim) <= 2 and not isinstance(left, kind):
        return _mapped(left, kind.of(right))
    if max(left.ndim, right.ndim) <= 2 and not isinstance(right, kind):
        return _mapped(right.T, kind.of(left).T).T
    first, second = kind.of(left), kind.of(right)
    if second.ndim == 1:
        return (first * second).sum(-1)
    return (first[..., None] * (second if first.ndim == 1 else second[..., None, :, :])).sum(-2)


def _mapped(matrix: Any, expression: Array) -> Array:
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

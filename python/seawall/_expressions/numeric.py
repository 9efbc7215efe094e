"""Arrays of plain numbers, and the one place where a user's data become those."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seawall._core import InputError
from seawall._labels.pandas_types import is_pandas

Places: TypeAlias = NDArray[np.int64]
Numbers: TypeAlias = NDArray[np.float64]
#: By the kind of a dtype, what NumPy would turn into a float that means something else.
_REFUSALS = {
    "m": "a duration has no unit as a number; divide it by one, such as numpy.timedelta64(1, 'h')",
    "M": "a date is no number; subtract a start from it, and divide by a unit such as numpy.timedelta64(1, 'D')",
    "c": "a complex number has two parts; give .real, .imag or its abs",
    "V": "a record is no number; give one of its fields",
}


def floats(value: Any) -> Numbers:
    """An entry that is masked or missing becomes NaN. Raises TypeError or ValueError for what is no number."""
    if isinstance(value, list | tuple):
        is_plain = all(issubclass(kind, int | float) for kind in set(map(type, value)))
        return np.array(value if is_plain else [floats(part) for part in value], dtype=float)
    array = np.asarray(value)
    if refusal := _REFUSALS.get(array.dtype.kind):
        raise TypeError(refusal)
    if isinstance(value, np.ma.MaskedArray) and (mask := np.ma.getmaskarray(value)).any():
        return np.where(mask, np.nan, floats(value.filled(0)))
    if array.dtype != object:
        return array.astype(float, copy=False)
    if is_pandas(value):
        array = np.where(value.isna(), np.nan, array)
    # Any entry may be one of NumPy's durations or dates.
    is_nested = array.ndim > 0 or isinstance(array.item(), np.generic | np.ndarray)
    return floats(array.tolist()).reshape(array.shape) if is_nested else array.astype(float)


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


def broadcast_shape(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(
            f"the shapes {' and '.join(map(str, shapes))} do not match; lengths are compared from the last axis on, so "
            "add an axis with [:, None], or transpose with .T"
        ) from None

"""pandas, which is imported only once it is needed: that takes longer than many a run of the command."""

import functools
from collections.abc import Callable
from typing import Any


def is_pandas(value: object) -> bool:
    """Whether it is a Series or a DataFrame."""
    import pandas

    return isinstance(value, (pandas.Series, pandas.DataFrame))


def is_xarray(value: object) -> bool:
    """Whether it is a DataArray, whose coordinates count as labels."""
    return type(value).__name__ == "DataArray" and type(value).__module__.startswith("xarray")


def has_labels(value: object) -> bool:
    return is_pandas(value) or is_xarray(value)


@functools.cache
def leave_matmul_to(kind: type) -> None:
    """Makes `series @ x` and `frame @ x` call `x.__rmatmul__` for an x of this kind.

    pandas leaves every other operator to an operand with a higher `__pandas_priority__`. Its `@` calls `dot`, which
    hands NumPy two bare arrays, so no protocol lets x see the labels.
    """
    import pandas

    def deferring(dot: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
        @functools.wraps(dot)
        def method(self: Any, other: Any) -> Any:
            return other.__rmatmul__(self) if isinstance(other, kind) else dot(self, other)  # type: ignore[attr-defined]

        return method

    for table in (pandas.Series, pandas.DataFrame):
        table.dot = deferring(table.dot)  # type: ignore[method-assign, assignment]

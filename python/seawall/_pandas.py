"""pandas, without importing it: that takes longer than many a solve."""

import functools
import importlib.machinery
import sys
from collections.abc import Callable
from typing import Any


def is_pandas(value: object) -> bool:
    """Whether it is a Series or a DataFrame."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, (pandas.Series, pandas.DataFrame))


def leave_matmul_to(kind: type) -> None:
    """Makes `series @ x` and `frame @ x` call `x.__rmatmul__` for an x of this kind, once pandas is imported.

    pandas leaves every other operator to an operand with a higher `__pandas_priority__`, but has no such rule for `@`.
    """

    def deferring(dot: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
        @functools.wraps(dot)
        def method(self: Any, other: Any) -> Any:
            return other.__rmatmul__(self) if isinstance(other, kind) else dot(self, other)  # type: ignore[attr-defined]

        return method

    def amend(pandas: Any) -> None:
        for table in (pandas.Series, pandas.DataFrame):
            table.dot = deferring(table.dot)

    if sys.modules.get("pandas"):
        amend(sys.modules["pandas"])
    else:
        # Behind the finders of other packages, which may be waiting for pandas too.
        usual = importlib.machinery.PathFinder
        sys.meta_path.insert(sys.meta_path.index(usual) if usual in sys.meta_path else 0, _AfterImport(amend))


class _AfterImport:
    """Finds pandas as Python would, and has `action` follow its import."""

    def __init__(self, action: Callable[[Any], None]) -> None:
        self._action = action

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        spec: Any = importlib.machinery.PathFinder.find_spec(name) if name == "pandas" else None
        if spec and isinstance(spec.loader, importlib.machinery.SourceFileLoader):
            execute = spec.loader.exec_module

            def execute_and_act(module: Any) -> None:
                execute(module)
                self._action(module)

            spec.loader.exec_module = execute_and_act  # type: ignore[method-assign]
            return spec
        return None

"""Finds another tool's variables and constraints by their names, so that a model need not keep that tool's own."""

from collections import Counter
from collections.abc import Iterator, Mapping, ValuesView
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from seawall._core import InputError
from seawall._labels.axes import Labels
from seawall._labels.pandas_types import is_pandas
from seawall._tools import gurobi, linopy, pulp
from seawall._tools.matrices import Entries

#: Our name for each that the tool repeats, by whether it is a row's, and by the tool's number for it.
Renamed: TypeAlias = Mapping[tuple[bool, int], tuple[str, str]]
_FINDERS = {"gurobipy": gurobi.entries_of, "linopy": linopy.entries_of, "pulp": pulp.entries_of}


def make_distinct(names: list[str], are_rows: bool) -> Renamed:
    """A name that repeats becomes an array."""
    counts, seen, renamed = Counter(names), Counter[str](), {}
    for number, name in enumerate(names if len(counts) < len(names) else ()):
        if name and counts[name] > 1:
            while (own := f"{name}[{seen[name]}]") in counts:
                seen[name] += 1
            seen[name] += 1
            names[number], renamed[are_rows, number] = own, (name, own)
    return renamed


def entries_of(thing: Any, renamed: Renamed) -> Entries | None:
    """Of one object, or of a list, a dict or a Series of single ones. None for anything else."""
    finder = _FINDERS.get(type(thing).__module__.partition(".")[0])
    if found := finder(thing) if finder else None:
        if found.numbers is None or not renamed:
            return found
        pairs = zip(found.names, (renamed.get((found.are_rows, number)) for number in found.numbers), strict=True)
        return replace(found, names=[pair[1] if pair and pair[0] == name else name for name, pair in pairs])
    leaves = list(_leaves(thing, renamed)) if _is_container(thing) else []
    parts = [part for _, part in leaves if part and part.sums is None]
    if not parts or len(parts) < len(leaves):
        return None
    if len({part.are_rows for part in parts}) > 1:
        raise InputError("this holds both variables and constraints; give them apart")
    names = [name for part in parts for name in part.names]
    if any(part.shape for part in parts):
        return Entries(names, (len(names),), are_rows=parts[0].are_rows)
    return Entries(names, *_arranged(thing, [key for key, _ in leaves]), parts[0].are_rows)


def _is_container(thing: Any) -> bool:
    if isinstance(thing, np.ndarray):
        return bool(thing.ndim and thing.dtype == object)
    # PuLP's expressions are dicts too.
    is_own = type(thing).__module__.startswith("pulp")
    return not is_own and (
        isinstance(thing, list | tuple | Mapping | ValuesView) or (is_pandas(thing) and thing.ndim == 1)
    )


def _leaves(thing: Any, renamed: Renamed, path: tuple[Any, ...] = ()) -> Iterator[tuple[Any, Entries | None]]:
    for key, part in thing.items() if hasattr(thing, "items") else enumerate(thing):
        own = (*path, *key) if isinstance(key, tuple) else (*path, key)
        yield from _leaves(part, renamed, own) if _is_container(part) else [(own, entries_of(part, renamed))]


def _arranged(thing: Any, keys: list[tuple[Any, ...]]) -> tuple[tuple[int, ...], Labels | None]:
    """Nested lists keep their shape, and keys become labels."""
    import pandas

    if is_pandas(thing):
        return (len(keys),), Labels((thing.index,), declared=True)
    if len(set(map(len, keys))) > 1:
        return (len(keys),), None
    if isinstance(thing, Mapping):
        return (len(keys),), Labels((pandas.Index([key if len(key) > 1 else key[0] for key in keys]),), declared=True)
    shape = tuple(len(set(axis)) for axis in zip(*keys, strict=True))
    return shape if np.prod(shape) == len(keys) else (len(keys),), None

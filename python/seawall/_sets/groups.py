"""The groups of a set's values, where each group has a budget of its own."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from seawall._core import InputError
from seawall._expressions.expression import Expression, filled
from seawall._expressions.numeric import Places, flat
from seawall._expressions.term_array import broadcast
from seawall._labels.axes import Index, Labels, shown
from seawall._labels.pandas_types import is_pandas, is_xarray


def limits_by_group(sizes: Expression, groups: Any, limit: Any) -> tuple[Expression, Expression, Expression]:
    """The sum of the sizes in each group, the limit of each group, and for each entry that of its group."""
    import pandas

    codes, names = _codes(_level(groups, sizes) if isinstance(groups, str) else groups, sizes)
    totals = sizes._combined(names.shape, codes, sizes._places, np.ones(sizes.size))._labelled(Labels((names,), True))
    most = Expression.of(pandas.Series(limit) if isinstance(limit, Mapping) else limit)
    if most.shape not in ((), totals.shape):
        raise InputError(f"the limits have the shape {most.shape}; give one, or one for each group of {shown(names)}")
    totals, most = broadcast([totals, most])
    return totals, most, most.unlabelled()[codes]


def _level(name: str, like: Expression) -> Any:
    import pandas

    for index in like.labels:
        if index is not None and name in index.names:
            return pandas.Series(index.get_level_values(name), index)
    raise InputError(f"no axis or level of the values is named {name!r}; give a group's label for each value")


def _codes(groups: Any, like: Expression) -> tuple[Places, Index]:
    """For each entry, the place of its group among the groups, which are in the order in which they first occur."""
    import pandas

    if isinstance(groups, Mapping):
        groups = pandas.Series(groups)
    if isinstance(groups, list) and all(isinstance(label, tuple) for label in groups):
        groups = pandas.Index(groups)
    labels = np.asarray(groups, dtype=object)
    places, names = pandas.factorize(labels.ravel())
    if (places < 0).any():
        raise InputError("a value has no group; give each a label")
    given: Any = places.reshape(labels.shape)
    if is_pandas(groups):
        given = type(groups)(given, *groups.axes)
    elif is_xarray(groups):
        given = groups.copy(data=given)
    return flat(filled(given, like.shape, like._labels, "groups")[0].astype(int)), pandas.Index(list(names))

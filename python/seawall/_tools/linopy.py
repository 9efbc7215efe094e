"""linopy's models and objects. It numbers the entries of its arrays, and gives -1 to those that are masked."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from seawall._arguments import wrong_kind
from seawall._expressions.numeric import Places
from seawall._labels.axes import Labels, indexed, labels_from, product
from seawall._tools.matrices import OBJECTIVE, Entries, Matrices, Sums, refuse

_MASKED = -1
_LINEAR = "state it with linear constraints and binary variables"


def matrices_of(model: Any) -> Matrices:
    import linopy

    if not isinstance(model, linopy.Model):
        raise wrong_kind("the model", model, "give a linopy.Model, such as PyPSA's network.optimize.create_model()")
    found, columns = _with_variables(model)
    for name, constraint in model.constraints.items():
        _add_rows(found, name, constraint, columns)
    cost = model.objective.expression
    if "_factor" in cost.vars.dims:
        left, right = (columns[cost.vars.isel(_factor=k).values.ravel()] for k in (0, 1))
    else:
        left = columns[cost.vars.values.ravel()]
        right = np.full_like(left, _MASKED)
    held = np.maximum(left, right) != _MASKED
    found.add_terms(OBJECTIVE, left[held], cost.coeffs.values.ravel()[held], right[held])
    return found


def _with_variables(model: Any) -> tuple[Matrices, Places]:
    """Also the column for each of linopy's numbers."""
    arrays: dict[str, Entries] = {}
    parts: list[tuple[Any, ...]] = [(np.zeros(0, dtype=int), np.zeros(0), np.zeros(0), np.zeros(0, dtype=bool))]
    for name, variable in model.variables.items():
        if variable.attrs.get("semi_continuous"):
            refuse(f"{name} is semi-continuous", _LINEAR)
        if variable.attrs.get("sos_type"):
            refuse(f"{name} is in an SOS constraint", "call the model's apply_sos_reformulation() first")
        numbers = variable.labels
        exists = numbers.values != _MASKED
        arrays[name] = _entries(name, numbers, exists)
        lower, upper = (_spread(bound, numbers)[exists].astype(float) for bound in (variable.lower, variable.upper))
        if variable.attrs["binary"]:
            lower, upper = np.maximum(lower, 0), np.minimum(upper, 1)
        is_integer = variable.attrs["binary"] or variable.attrs["integer"]
        parts.append((numbers.values[exists], lower, upper, np.full(len(lower), bool(is_integer))))
    known, lower, upper, integer = map(np.concatenate, zip(*parts, strict=True))
    # One more, for -1.
    columns = np.full(known.max(initial=0) + 2, _MASKED)
    columns[known] = np.arange(len(known))
    names = [name for array in arrays.values() for name in array.names]
    return Matrices(names, lower, upper, integer, model.objective.sense == "max", arrays=arrays), columns


def _add_rows(found: Matrices, name: str, constraint: Any, columns: Places) -> None:
    numbers = constraint.labels
    held, values = (_spread(part, numbers, constraint.term_dim) for part in (constraint.vars, constraint.coeffs))
    exists = _rows_in(numbers, held)
    rows = _entries(name, numbers, exists)
    first = found.add_rows(rows.names, *(_spread(part, numbers)[exists] for part in (constraint.sign, constraint.rhs)))
    if rows.labels:
        found.row_labels[name] = product([index for index in rows.labels.axes if index is not None])
    held, values = columns[held[exists]], values[exists]
    found.add_terms(first + np.nonzero(held != _MASKED)[0], held[held != _MASKED], values[held != _MASKED])
    if getattr(constraint, "is_indicator", False):
        switches = columns[_spread(constraint.binary_var, numbers)[exists]].tolist()
        when = np.broadcast_to(constraint.binary_val, numbers.shape)[exists].astype(bool).tolist()
        found.indicators += zip(range(first, len(found.rows)), switches, when, strict=True)


def _rows_in(numbers: Any, held: Any) -> NDArray[np.bool_]:
    """To linopy, a constraint with no variable is masked too."""
    return np.asarray((numbers.values != _MASKED) & (held != _MASKED).any(axis=-1))


def _spread(part: Any, numbers: Any, *last: str) -> Any:
    return part.broadcast_like(numbers).transpose(*numbers.dims, *last).values


def _entries(name: str, numbers: Any, exists: NDArray[np.bool_], names: list[str] | None = None) -> Entries:
    """An array with masked entries is a vector of the others."""
    axes = [numbers.get_index(dimension) for dimension in numbers.dims]
    labels = labels_from(axes, declared=True)
    if names is None:
        names = np.array(indexed(name, numbers.shape, labels), dtype=object)[exists.ravel()].tolist()
    if exists.all():
        return Entries(names, numbers.shape, labels)
    return Entries(names, (len(names),), Labels((product(axes)[exists.ravel()],), declared=True) if axes else None)


def entries_of(thing: Any) -> Entries | None:
    import linopy

    if isinstance(thing, linopy.variables.ScalarVariable):
        return Entries(_names_of(thing.model, np.array([thing.label]), are_rows=False))
    if isinstance(thing, linopy.LinearExpression):
        return _sums(thing)
    if not hasattr(thing, "labels") or not hasattr(thing, "name"):
        return None
    numbers, are_rows = thing.labels, hasattr(thing, "sign")
    exists = _rows_in(numbers, _spread(thing.vars, numbers, thing.term_dim)) if are_rows else numbers.values != _MASKED
    own = _entries(thing.name, numbers, np.asarray(exists), _names_of(thing.model, numbers.values[exists], are_rows))
    return Entries(own.names, own.shape, own.labels, are_rows)


def _sums(thing: Any) -> Entries:
    frame = thing.const
    variables, values = (_spread(part, frame, "_term").reshape(frame.size, -1) for part in (thing.vars, thing.coeffs))
    held = variables != _MASKED
    sums = Sums(np.nonzero(held)[0], values[held], np.nan_to_num(frame.values))
    labels = labels_from(map(frame.get_index, frame.dims), declared=True)
    return Entries(_names_of(thing.model, variables[held], are_rows=False), frame.shape, labels, sums=sums)


def _names_of(model: Any, wanted: Places, are_rows: bool) -> list[str]:
    """By way of the whole arrays, since a selection may have lost axes."""
    names = np.full(len(wanted), "", dtype=object)
    for name, array in (model.constraints if are_rows else model.variables).items():
        own = (wanted >= array.range[0]) & (wanted < array.range[1])
        if own.any():
            whole = _entries(name, array.labels, np.ones(array.labels.shape, dtype=bool))
            names[own] = np.array(whole.names, dtype=object)[wanted[own] - array.range[0]]
    return list(names)

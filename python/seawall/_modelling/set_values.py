"""Between the values of a model's ready-made sets, such as `demand[3]`, and the variables behind them."""

import itertools
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

from seawall._core import InputError
from seawall._expressions.expression import Expression
from seawall._expressions.numeric import Numbers
from seawall._expressions.origin import UNCERTAIN
from seawall._expressions.term_array import FIRST_OFFSET, NO_COLUMN
from seawall._modelling.formulation import Formulation
from seawall._sets.placed import At, SetValues

Stated = TypeVar("Stated", bound=Formulation)


def evaluator(model: Formulation, known: Mapping[str, Any]) -> At:
    """From a number or a column of numbers for each variable. One that is not known is NaN, or as an offset 0."""

    def value_of(column: int) -> Any:
        if column >= FIRST_OFFSET:
            return known.get(model._offsets.names[column - FIRST_OFFSET], 0)
        return 1 if column == NO_COLUMN else known.get(model._core.name(column), np.nan)

    def at(parameter: Any) -> Numbers:
        expression = Expression.of(parameter)
        cell, left, right, coefficient = expression._terms()
        used, factors = np.unique(np.stack([left, right]), return_inverse=True)
        # The last row only gives the table a width.
        table = np.array(np.broadcast_arrays(*map(value_of, used.tolist()), np.ones(1)), dtype=float)
        first, second = factors.reshape(2, -1)
        values = np.zeros((expression.size, table.shape[1]))
        # In batches, since a long list of scenarios has many terms, and a table many rows.
        batch = max(1, 2**18 // max(1, table.shape[1]))
        for start in range(0, len(cell), batch):
            some = slice(start, start + batch)
            terms = coefficient[some, None] * table[first[some]] * table[second[some]]
            entries, starts = np.unique(cell[some], return_index=True)
            values[entries] += np.add.reduceat(terms, starts)
        return values.T

    return at


def values_at(model: Formulation, known: Mapping[str, float]) -> dict[str, float]:
    """The values of all sets, as far as the known variables settle them."""
    at = evaluator(model, known)
    pairs = (pair for one in model._sets for pair in zip(one.names, at(one.values)[0].tolist(), strict=True))
    return {name: value for name, value in pairs if not np.isnan(value)}


def observable_names(model: Formulation) -> tuple[list[str], list[str]]:
    """What a column may stand for, in the model's order, and those that the recourse or the objective holds."""
    held = set(model._core.observed_names())
    sets = {name: one for one in model._sets for name in one.variables}
    needed = {one: not held.isdisjoint(one.variables) for one in model._sets}
    tied = {name for tie in model._ties for name in tie.variables}.union(model._core.deviations())
    found: dict[str, bool] = {}
    for name, stage in zip(model._core.names(), model._core.stages(), strict=True):
        if stage != UNCERTAIN or name in tied:
            continue
        if name not in sets:
            found[name] = name in held
        elif name == sets[name].variables[0]:
            found |= dict.fromkeys(sets[name].names, needed[sets[name]])
    return list(found), [name for name in found if found[name]]


def behind_values(model: Formulation) -> set[str]:
    """The variables that only make up the values of a set, which are shown in their place."""
    behind = {name for one in model._sets if one.names != one.variables for name in one.variables + one.offsets}
    return behind.union(*(tie.variables for tie in model._ties), model._core.deviations())


def uncertain_values(
    model: Formulation, decision: Mapping[str, float], scenario: Mapping[str, float]
) -> dict[str, float]:
    """The scenario, with the sets' values in place of the variables behind them."""
    behind = behind_values(model)
    own = {name: value for name, value in scenario.items() if name not in behind}
    return values_at(model, {**decision, **scenario}) | own if scenario else {}


def underlying(
    model: Stated, table: Mapping[str, Any], decision: Mapping[str, float]
) -> tuple[Stated, dict[str, Numbers]]:
    """Puts the variables behind the sets' values in their place. `table` has a column of numbers for each name.

    Other names pass through. The columns belong to the model that is returned, which is a copy with offsets if some
    row needs them. A set whose parameters hold the decision needs that.
    """
    columns = {name: np.asarray(column, dtype=float) for name, column in table.items()}
    for one in model._sets:
        if one.names != one.variables and any(name in columns for name in one.names):
            columns |= _behind(model, one, columns, decision)
    for tie in (tie for tie in model._ties if tie.variables):
        at = evaluator(model, {**decision, **columns})
        found = tie.set._variables_at(at(tie.values), at)
        if not np.isnan(found).any():
            columns = dict(zip(tie.variables, found.T, strict=True)) | columns
    offsets = {name: columns.pop(name, None) for name in model._offsets.names}
    needed = [column for column in offsets.values() if column is not None and column.any()]
    if not needed:
        return model, columns
    opened = model.copy()
    opened._offsets.enter(opened._core)
    for one in (one for one in model._sets if one.offsets):
        periods = zip(one.offsets, (model._core.period(name) for name in itertools.cycle(one.variables)), strict=False)
        opened._core.set_periods([(name, period) for name, period in periods if period is not None])
    return opened, columns | {name: 0 * needed[0] if column is None else column for name, column in offsets.items()}


def in_variables(
    model: Stated, scenario: Mapping[str, float], decision: Mapping[str, float]
) -> tuple[Stated, dict[str, float]]:
    """`underlying` for one scenario."""
    model, columns = underlying(model, {name: [value] for name, value in scenario.items()}, decision)
    return model, {name: column.item() for name, column in columns.items()}


def _behind(
    model: Formulation, one: SetValues, columns: dict[str, Numbers], decision: Mapping[str, float]
) -> dict[str, Numbers]:
    """Takes the set's values out of the columns."""
    for name in one.names:
        if name not in columns or not np.isfinite(columns[name]).all():
            raise InputError(f"the scenario has no value for {name}; give one for each entry of {one.name}")
    observed = np.column_stack([columns.pop(name) for name in one.names])
    known = {**decision, **columns, **dict.fromkeys(one.offsets, 0)}
    found = dict(zip(one.variables, one.set._variables_at(observed, _settled(model, one, known)).T, strict=True))
    if one.offsets:
        missed = observed - _settled(model, one, known | found)(one.values)
        missed[np.abs(missed) <= 1e-9 * np.maximum(1, np.abs(observed))] = 0
        found |= zip(one.offsets, missed.T, strict=True)
    return found


def nominal(model: Formulation, known: Mapping[str, float]) -> dict[str, float]:
    """The variables behind the sets' values in the nominal scenario.

    That is no deviation, the middle of a box, or the listed scenario nearest to the mean. The last two need the
    decision if their parameters hold it. A set whose variables are known already is left out.
    """
    found: dict[str, float] = {}
    for one in model._sets:
        if any(name in known for name in one.variables):
            continue
        row = one.set._nominal_variables(_settled(model, one, {**known, **found}))[0]
        if not np.isfinite(row).all():
            raise InputError(f"{one.name} has an infinite limit, and so no nominal value; give the scenario")
        found |= zip(one.variables, row.tolist(), strict=True)
    return found


def with_nominal(model: Formulation, scenario: Mapping[str, float]) -> dict[str, float]:
    """The scenario, and the nominal one for each set that it leaves out."""
    given = [name for one in model._sets if not scenario.keys().isdisjoint(one.names) for name in one.variables]
    return nominal(model, {**dict.fromkeys(given, np.nan), **scenario}) | dict(scenario)


def _settled(model: Formulation, one: SetValues, known: Mapping[str, Any]) -> At:
    def at(parameter: Any) -> Numbers:
        values = evaluator(model, known)(parameter)
        if np.isnan(values).any():
            _, left, right, _ = model._offsets.for_core(Expression.of(parameter))._terms()
            names = [model._core.name(column) for column in np.union1d(left, right) if column != NO_COLUMN]
            lacking = next(name for name in names if np.isnan(known.get(name, np.nan)).any())
            raise InputError(f"the set of {one.name} depends on {lacking}, which has no value; give it one")
        return values

    return at

"""Numbers that a user gives for variables: bounds, a decision, a scenario."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from seawall import _core
from seawall._alignment import Table, aligned
from seawall._core import InputError
from seawall._expression import Expression, Numbers, labelled_numbers
from seawall._labels import Labels
from seawall._options import Path
from seawall._orders import remember_all
from seawall._origin import FIRST_STAGE, UNCERTAIN
from seawall._result import Candidate, Result

if TYPE_CHECKING:
    from seawall._model import Model

Given: TypeAlias = "Result | Candidate | Path | Mapping[Any, ArrayLike]"


def filled(value: Any, shape: tuple[int, ...], labels: Labels | None, what: str) -> tuple[Numbers, Labels | None]:
    """A number for each entry of such an array, and its labels with any that the value lends it."""
    if isinstance(value, Expression):
        raise InputError(f"{what} holds variables; give numbers, and say the rest with a constraint")
    given, own = labelled_numbers(value)
    array = given
    if not array.ndim:
        return np.full(math.prod(shape), array), labels
    if own:
        try:
            _, array, labels = aligned(Table(np.broadcast_to(0, shape), labels), Table(array, own))
        except InputError as error:
            raise InputError(f"in {what}, {error}") from None
    try:
        return np.ascontiguousarray(np.broadcast_to(array, shape)).ravel(), labels
    except ValueError:
        raise InputError(f"{what} has the shape {given.shape}; give one number, or the shape {shape}") from None


def stage_values(model: Model, given: Given, stage: int) -> tuple[dict[str, float], list[str]]:
    """The values of one stage by name, and any note on where they come from. A set's values keep their own names."""
    if isinstance(given, Result) and given.objective is None and given.candidate:
        what = "decision" if stage == FIRST_STAGE else "scenario"
        note = f"the given result has no proven decision, so the {what} is that of its candidate"
        return stage_values(model, given.candidate, stage)[0], [note]
    if isinstance(given, Result | Candidate):
        return given.first_stage if stage == FIRST_STAGE else given.worst_case, []
    if isinstance(given, str | os.PathLike):
        return _from_file(model, given, stage)
    values: dict[str, float] = {}
    for key, value in given.items():
        array = model[key] if isinstance(key, str) else key
        names = _names(model, array)
        entries, labels = filled(value, array.shape, array._labels, f"the value of {key!r}")
        remember_all(array, labels)
        values |= zip(names, entries.tolist(), strict=True)
    return values, []


def _names(model: Model, array: Expression) -> list[str]:
    model._origin.demand(array._origin)
    if not array._is_variables():
        for one in model._sets:
            if names := one.names_in(array):
                return names
    return list(map(model._core.name, model._columns(array)))


def _from_file(model: Model, path: Path, stage: int) -> tuple[dict[str, float], list[str]]:
    try:
        pairs, notes = model._core.read_values(path, stage)
    except InputError:
        if stage != UNCERTAIN or not model._sets:
            raise
        pairs, notes = _observable(model).read_values(path, stage)
    return dict(pairs), notes


def _observable(model: Model) -> _core.Model:
    """Only names, where the sets' values are uncertain and the variables behind them are passed over."""
    stages = dict(zip(model._core.names(), model._core.stages(), strict=True))
    for one in model._sets:
        stages |= dict.fromkeys(one.variables, FIRST_STAGE) | dict.fromkeys(one.names, UNCERTAIN)
    core = _core.Model()
    for name, stage in stages.items():
        core.add_variables([name], stage, np.zeros(1), np.zeros(1), False)
    return core

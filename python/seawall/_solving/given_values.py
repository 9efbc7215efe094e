"""Numbers that a user gives for variables: bounds, a decision, a scenario."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from seawall import _core
from seawall._arguments import Path
from seawall._core import InputError
from seawall._expressions.expression import Expression, filled, from_columns
from seawall._expressions.label_orders import remember_all
from seawall._expressions.origin import FIRST_STAGE, NOWHERE, UNCERTAIN
from seawall._modelling.formulation import Formulation
from seawall._results.result import Candidate, Plan, Result

Given: TypeAlias = Result | Candidate | Plan | Path | Mapping[Any, ArrayLike]


def stage_values(
    model: Formulation, given: Given, stage: int, optional: Sequence[str] = ()
) -> tuple[dict[str, float], list[str]]:
    """The values of one stage by name, and any note on where they come from. A set's values keep their own names.

    A file of a scenario may leave out the `optional` names.
    """
    if isinstance(given, Result) and given.objective is None and given.candidate:
        what = "decision" if stage == FIRST_STAGE else "scenario"
        note = f"the given result has no proven decision, so the {what} is that of its candidate"
        return stage_values(model, given.candidate, stage)[0], [note]
    if isinstance(given, Result | Candidate | Plan):
        return given.first_stage if stage == FIRST_STAGE else given.worst_case, []
    if isinstance(given, str | os.PathLike):
        return _from_file(model._original(), given, stage, optional)
    values: dict[str, float] = {}
    for key, value in given.items():
        array = key if isinstance(key, Expression) else model[key]
        names = model._names_of(array)
        entries, labels = filled(value, array.shape, array._labels, f"the value of {key!r}")
        remember_all(array, labels)
        values |= zip(names, entries.tolist(), strict=True)
    return values, []


def _from_file(
    model: Formulation, path: Path, stage: int, optional: Sequence[str]
) -> tuple[dict[str, float], list[str]]:
    try:
        pairs, notes = model._core.read_values(path, stage, optional)
    except InputError:
        if stage != UNCERTAIN or not (model._sets or model._ties):
            raise
        # The sets' values are uncertain here, and the variables behind them are passed over.
        stages = dict(zip(model._core.names(), model._core.stages(), strict=True))
        for one in model._sets:
            stages |= dict.fromkeys(one.variables, FIRST_STAGE) | dict.fromkeys(one.names, UNCERTAIN)
        needed = [name for name in model._core.observed_names() if stages[name] == UNCERTAIN]
        pairs, notes = observable(stages, needed).read_values(path, stage, optional)
    return dict(pairs), notes


def observable(stages: Mapping[str, int], needed: Sequence[str]) -> _core.Model:
    """A model of mere names, for the readers of files. They demand the names that its objective holds."""
    core = _core.Model()
    for name, stage in stages.items():
        core.add_variables([name], stage, np.zeros(1), np.zeros(1), False)
    columns = {name: column for column, name in enumerate(stages)}
    total = from_columns([columns[name] for name in needed], NOWHERE).sum()
    core.set_objective(total._cells, total._places.item(), False)
    return core

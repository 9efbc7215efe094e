"""The summary and the report of a result, with the values of ready-made sets ahead of the variables behind them."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import numpy as np

from seawall import _core
from seawall._origin import UNCERTAIN
from seawall._set_values import evaluator, values_at

if TYPE_CHECKING:
    from seawall._model import Model


def summary(text: str, model: Model) -> str:
    return _core.summary(*_with_values(text, model))


def report(text: str, model: Model) -> str:
    text, core, names = _with_values(text, model)
    return core.report(text, names)


def _with_values(text: str, model: Model) -> tuple[str, _core.Model, list[str]]:
    """The result and the core as if the values were uncertain variables, and their names."""
    sets = [one for one in model._sets if one.names and all(model._core.column(name) is None for name in one.names)]
    if not sets:
        return text, model._core, []
    keys = json.loads(text)
    answers: list[dict[str, Any]] = [part for part in (keys, keys.get("candidate")) if part and part["worst_case"]]
    points = [answer["first_stage"] | answer["worst_case"] for answer in answers]
    core = model._core.copy()
    for one in sets:
        # The report draws each value within its variable's bounds.
        ends = np.array([one.set._reach(evaluator(model, point)) for point in points]).reshape(-1, len(one.names))
        known = len(ends) and not np.isnan(ends).any() and (ends[0::2] <= ends[1::2]).all()
        ends = ends if known else np.outer([-np.inf, np.inf], np.ones(len(one.names)))
        core.add_variables(one.names, UNCERTAIN, ends.min(axis=0), ends.max(axis=0), False)
    for answer, point in zip(answers, points, strict=True):
        answer["worst_case"] |= values_at(model, point)
    for defeat in keys.get("defeats", []):
        defeat["scenario"] |= values_at(model, defeat["decision"] | defeat["scenario"])
    return json.dumps(keys), core, [name for one in sets for name in one.names]

"""Runs the policy of a result on a history, and shows an affine one as a table."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from seawall._core import InputError
from seawall._expressions.expression import Expression
from seawall._expressions.origin import RECOURSE, UNCERTAIN
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import evaluator, in_variables, observable_names
from seawall._results.result import Candidate, Plan, Result
from seawall._solving.answer import answer
from seawall._solving.given_values import Given, stage_values
from seawall._solving.options import Options
from seawall._solving.settings import settings_for

if TYPE_CHECKING:
    import pandas

#: As a result file has it.
Policy: TypeAlias = dict[str, Any]

PASSED_OVER = "this is about the decision alone; the policy that came with it is run only on a scenario or a table"


def policy_of(model: Formulation, given: Given) -> Policy | None:
    if isinstance(given, Result | Plan):
        return given._policy
    # A pipe has been read for the decision, and would block if it were opened again.
    if not isinstance(given, str | os.PathLike) or not os.path.isfile(given):
        return None
    text = model._core.read_policy(given)
    return None if text is None else dict(json.loads(text))


def policy_for(variant: Formulation, model: Formulation, policy: Policy) -> str:
    """Its text for the model with offsets. Those are 0 in the set, so the guarantee holds there too."""
    if variant._offsets.first is not None and policy["fingerprint"] == model._core.policy_fingerprint():
        policy = policy | {"fingerprint": variant._core.policy_fingerprint()}
    return json.dumps(policy)


def history_values(model: Formulation, history: Any) -> tuple[dict[str, float], list[str]]:
    """As `stage_values`, but an array may end early."""
    if not isinstance(history, Mapping | Result | Candidate | Plan | str | os.PathLike):
        history = {_only_uncertain_array(model): history}
    if not isinstance(history, Mapping):
        return stage_values(model, history, UNCERTAIN, observable_names(model)[0])
    values: dict[str, float] = {}
    for key, given in history.items():
        value = _series(given) if isinstance(given, Mapping) else given
        array, shape = model._expression(key), np.shape(value)
        if len(shape) == array.ndim and shape != array.shape:
            array = array[tuple(slice(length) for length in shape)]
        values |= stage_values(model, {array: value}, UNCERTAIN)[0] if array.size else {}
    return values, []


def _series(by_label: Mapping[Any, float]) -> Any:
    import pandas

    return pandas.Series(by_label)


def _only_uncertain_array(model: Formulation) -> Expression:
    stages = model._core.stages()
    behind = {name for one in model._sets for name in one.variables}.union(*(tie.variables for tie in model._ties))
    arrays = [one.values for one in model._sets] + [
        array
        for array in model._arrays.values()
        if array.size and array._is_variables() and stages[column := model._columns(array)[0]] == UNCERTAIN
        if model._core.name(column) not in behind
    ]
    if len(arrays) != 1:
        raise InputError("say which values these are; give the history as a dict, such as {demand: [12, 9]}")
    return arrays[0]


def history_in_variables(
    model: Formulation, history: Mapping[str, float], decision: Mapping[str, float]
) -> tuple[Formulation, dict[str, float]]:
    """As `in_variables`, but it leaves out what lies behind the values that are still to come."""
    filled, unknown = dict(history), {name for tie in model._ties for name in tie.variables} - history.keys()
    for one in model._sets:
        later = [name for name in one.names if name not in history]
        if one.names == one.variables or not one.set._is_separable() or one.variables[0] in history:
            continue
        unmoved = evaluator(model, {**decision, **filled, **dict.fromkeys(one.variables, 0)})(one.values)[0]
        filled |= {name: float(np.nan_to_num(unmoved[one.places[name]])) for name in later}
        unknown |= {own for name in later for own in one.behind(name) + one.offsets[one.places[name] :][:1]}
    variant, values = in_variables(model, filled, decision)
    return variant, {name: value for name, value in values.items() if name not in unknown}


def respond_in_periods(
    given: Formulation,
    decision: Mapping[str, float],
    policy: Policy | None,
    history: Mapping[str, float],
    options: Options,
    notes: list[str],
) -> Result:
    """By the policy, or else by the best one for the decision."""
    model, values = history_in_variables(given.copy(), history, decision)
    if policy is None:
        return answer(model, options, decision, values, notes)
    with settings_for(model, options) as settings:
        return Result(model._core.simulate(settings, json.dumps(policy), list(values.items()), notes), model)


def rule_table(model: Formulation, result: Result, keys: Sequence[Any], options: Options) -> pandas.DataFrame:
    import pandas

    stages, names = model._core.stages(), model._core.names()
    columns = [column for key in keys for column in model._columns(key)]
    for column in (column for column in columns if stages[column] != RECOURSE):
        raise InputError(f"{names[column]} is not a recourse variable, so it follows no rule; give one that is")
    with settings_for(model, options) as settings:
        rules = json.loads(model._core.affine_policy(settings, result._text))["rules"]
    rows = [names[column] for column in columns] if keys else list(rules)
    seen = {name for rule in rules.values() for name in rule["gains"]}
    causes = [name for name in names if name in seen]
    gains = [[rules[row]["intercept"], *(rules[row]["gains"].get(cause, 0.0) for cause in causes)] for row in rows]
    return pandas.DataFrame(gains, rows, ["intercept", *causes], dtype=float)

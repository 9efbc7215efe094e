"""What PyROS means by its sets, its uncertain variables and its states."""

import math
import re
from collections import defaultdict
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentSet

from seawall._bridges.pyomo_components import demand_understood
from seawall._bridges.pyomo_translator import Translator
from seawall._core import InputError
from seawall._expressions.expression import Expression
from seawall._expressions.origin import UNCERTAIN
from seawall._sets.linear import Scenarios


def is_set(given: Any) -> bool:
    # Asked of the class, since a slice claims to have any attribute.
    return hasattr(type(given), "set_as_constraint")


def is_pinned(translator: Translator, variable: Any) -> bool:
    """Whether the variable is fixed, or has equal bounds. To PyROS that is a parameter at its nominal value."""
    if variable.fixed or (variable.lower is not None and variable.lower is variable.upper):
        return True
    return not translator.has_uncertain_bound(variable) and variable.has_lb() and variable.lb == variable.ub


def add_set(translator: Translator, given: Any, values: Expression) -> None:
    if given.dim != len(values):
        raise InputError(
            f"the set has {given.dim} dimensions, and there are {len(values)} uncertain_params; match them"
        )
    kind = getattr(given, "type", None)
    if (scenarios := _scenarios(given)) is not None:
        if not len(scenarios):
            raise InputError("the set is empty, since no scenario lies in all its members; widen them")
        picked = translator.model.uncertain(unused_name(translator, "scenario"), within=Scenarios(np.array(scenarios)))
        translator.model.uncertainty(picked == values)
    elif kind == "intersection":
        for member in given.all_sets:
            add_set(translator, member, values)
    elif kind == "cartesian_product":
        start = 0
        for member in given._all_sets:
            add_set(translator, member, values[start : start + member.dim])
            start += member.dim
    elif given.geometry.name == "DISCRETE_SCENARIOS":
        raise InputError(f"{type(given).__name__} is discrete, and lists no scenarios; give it the attribute scenarios")
    else:
        _add_rows(translator, given, values)


def undetermined(states: list[int], equations: list[list[int]]) -> int | None:
    """A state that is left over when each is matched to an equation of its own, if there is one."""
    holders = defaultdict(list)
    for equation, columns in enumerate(equations):
        for column in columns:
            holders[column].append(equation)
    owners: dict[int, int] = {}
    return next((state for state in states if not _match(state, holders, owners)), None)


def _match(state: int, holders: dict[int, list[int]], owners: dict[int, int]) -> bool:
    """Gives the state an equation. A state that must give up its own gets another."""
    claims: dict[int, tuple[int, int] | None] = {state: None}
    waiting = [state]
    for seeker in waiting:
        for equation in holders[seeker]:
            if equation not in owners:
                claim: tuple[int, int] | None = (seeker, equation)
                while claim:
                    owners[claim[1]] = claim[0]
                    claim = claims[claim[0]]
                return True
            if owners[equation] not in claims:
                claims[owners[equation]] = (seeker, equation)
                waiting.append(owners[equation])
    return False


def _scenarios(given: Any) -> Any:
    """None unless the set can list them. A product with a discrete member calls itself discrete, and cannot."""
    try:
        return given.scenarios if given.geometry.name == "DISCRETE_SCENARIOS" else None
    except (NotImplementedError, AttributeError):
        return None


def _add_rows(translator: Translator, given: Any, values: Expression) -> None:
    """The set writes itself on a block. All that it puts there counts, whether it reports it or not."""
    block = pyo.ConcreteModel()
    block.point = pyo.Var(range(given.dim))
    written = given.set_as_constraint(uncertain_params=block.point, block=block)
    blocks = ComponentSet([block, block if written.block is None else written.block])
    point, rows, others = list(written.uncertain_param_vars), list(written.uncertainty_cons), written.auxiliary_vars
    for one in blocks:
        demand_understood(one)
        rows += one.component_data_objects(pyo.Constraint, active=True)
        others = [*others, *one.component_data_objects(pyo.Var)]
    translator.homes.update(one.model() for one in [*blocks, *others])

    for variable, value, column in zip(point, values, translator.model._columns(values), strict=True):
        translator.columns[variable] = column
        _limit(translator, value, (variable.value,) * 2 if variable.fixed else variable.bounds)
        if not variable.is_continuous():
            whole = unused_name(translator, "whole")
            translator.add_column(whole, UNCERTAIN, variable)
            translator.model.uncertainty(translator.model[whole] == value)
    for variable in others:
        if variable not in translator.columns and not variable.fixed and variable.parent_component() is not block.point:
            translator.columns[variable] = translator.add_column(
                unused_name(translator, variable.name), UNCERTAIN, variable
            )
    for row in ComponentSet(row for row in rows if row.active):
        translator.add_constraint(row, in_set=True)
    # PyROS imposes these too. In its own sets the rows imply them.
    if not type(given).__module__.startswith("pyomo."):
        for value, bounds in zip(values, given.parameter_bounds, strict=False):
            _limit(translator, value, bounds)


def _limit(translator: Translator, value: Expression, bounds: Any) -> None:
    for sign, bound in zip((1, -1), bounds, strict=True):
        if bound is not None and sign * bound != -math.inf:
            translator.model.uncertainty(sign * (value - bound) >= 0)


def unused_name(translator: Translator, name: str) -> str:
    """Values are loaded by name, so a set's own variable must not have that of a component of the user."""
    user_model = next(iter(translator.homes))
    while name in translator.model or user_model.component(re.split(r"[.\[]", name)[0]) is not None:
        name = f"set_{name}"
    return name

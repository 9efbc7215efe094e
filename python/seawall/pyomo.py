"""Solves a linear Pyomo model as a two-stage robust problem. The arguments have the names that PyROS gives them."""

from collections.abc import Iterable, Iterator
from typing import Any, Unpack

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.core.expr import NPV_MaxExpression, NPV_MinExpression, identify_mutable_parameters, replace_expressions
from pyomo.repn import generate_standard_repn

from seawall._core import InputError
from seawall._expression import NO_COLUMN, Expression, from_terms
from seawall._model import FIRST_STAGE, RECOURSE, UNCERTAIN, Model
from seawall._options import Options
from seawall._result import Candidate, Result
from seawall._sets import Scenarios

__all__ = ["load_candidate", "solve"]

_UNDERSTOOD = (
    pyo.Block,
    pyo.Constraint,
    pyo.Objective,
    pyo.Var,
    pyo.Param,
    pyo.Set,
    pyo.RangeSet,
    pyo.SetOf,
    pyo.Expression,
    pyo.Suffix,
    pyo.BuildAction,
    pyo.BuildCheck,
)


def _members(given: Any, kinds: tuple[type, ...], what: str) -> Iterator[Any]:
    """The single components among components, indexed ones, blocks of constraints, and lists of those."""
    kind = getattr(given, "ctype", None)
    if kind is None and isinstance(given, Iterable) and not isinstance(given, str):
        for item in given:
            yield from _members(item, kinds, what)
    elif kind is pyo.Block and pyo.Constraint in kinds:
        yield from given.component_data_objects(pyo.Constraint)
    elif kind not in kinds or (kind is pyo.Param and not given.parent_component().mutable):
        wanted = " or ".join("Param(mutable=True)" if one is pyo.Param else one.__name__ for one in kinds)
        raise InputError(f"{what} holds {given!s}; give components of the type {wanted}")
    else:
        yield from given.values() if given.is_indexed() else [given]


def _limits(bound: Any, joined: Any) -> list[Any]:
    """Pyomo joins a variable's own bound and its domain's in one expression."""
    return [] if bound is None else list(bound.args) if isinstance(bound, joined) else [bound]


class _Translator:
    def __init__(self, uncertain: list[Any], recourse: list[Any]) -> None:
        self.model = Model()
        self.columns: Any = ComponentMap()
        # Pyomo takes a parameter or a fixed variable for a number, so a free variable stands in for each.
        self.stand_ins = {id(original): pyo.Var() for original in uncertain}
        for original in uncertain:
            self.stand_ins[id(original)].construct()
            self.columns[self.stand_ins[id(original)]] = self.add_variable(original, UNCERTAIN)
        self.recourse = ComponentSet(recourse)

    def add_variable(self, variable: Any, stage: int) -> int:
        column = self.model._core.size()[0]
        if variable.ctype is pyo.Param:
            self.model._add(stage, variable.name, (), None, None, False, False)
            return column
        if not variable.is_integer() and not variable.is_continuous():
            raise InputError(f"the domain of {variable.name} is no range of numbers or of integers; make it one")
        lowers, uppers = _limits(variable.lower, NPV_MaxExpression), _limits(variable.upper, NPV_MinExpression)
        lower = max((pyo.value(limit) for limit in lowers if not self.is_uncertain(limit)), default=None)
        upper = min((pyo.value(limit) for limit in uppers if not self.is_uncertain(limit)), default=None)
        added = self.model._add(stage, variable.name, (), lower, upper, variable.is_integer(), False)
        # A bound that is itself uncertain is a row.
        for sign, limits in ((1, lowers), (-1, uppers)):
            for limit in filter(self.is_uncertain, limits):
                row = sign * (added - self.expression(limit, variable.name)) >= 0
                self.model._add_rows([row], f"{variable.name}.bound", in_set=stage == UNCERTAIN)
        return column

    def is_uncertain(self, limit: Any) -> bool:
        return any(id(parameter) in self.stand_ins for parameter in identify_mutable_parameters(limit))

    def column(self, variable: Any) -> int:
        if variable not in self.columns:
            self.columns[variable] = self.add_variable(variable, RECOURSE if variable in self.recourse else FIRST_STAGE)
        return int(self.columns[variable])

    def expression(self, given: Any, name: str) -> Expression:
        form = generate_standard_repn(replace_expressions(given, self.stand_ins), quadratic=True)
        if form.nonlinear_expr is not None:
            raise InputError(f"{name} is not linear; only a product of two variables, one of them uncertain, may stand")
        pairs = [(self.column(variable), NO_COLUMN) for variable in form.linear_vars]
        pairs += [(self.column(left), self.column(right)) for left, right in form.quadratic_vars]
        left, right = np.array([*pairs, (NO_COLUMN, NO_COLUMN)], dtype=np.int64).T.copy()
        values = np.array([*form.linear_coefs, *form.quadratic_coefs, form.constant], dtype=float)
        return from_terms((), (np.zeros_like(left), left, right, values), self.model._origin)

    def add_constraint(self, constraint: Any, in_set: bool) -> None:
        lower, body, upper = (
            None if part is None else self.expression(part, constraint.name)
            for part in constraint.to_bounded_expression()
        )
        assert body is not None
        if constraint.equality and upper is not None:
            rows = [body == upper]
        else:
            rows = [sign * (body - side) >= 0 for sign, side in ((1, lower), (-1, upper)) if side is not None]
        self.model._add_rows(rows, constraint.name, in_set)

    def add_pyros_set(self, given: Any) -> None:
        variables = list(self.stand_ins.values())
        if given.dim != len(variables):
            raise InputError(
                f"the set has {given.dim} dimensions, and there are {len(variables)} uncertain_params; match them"
            )
        if given.type == "discrete":
            picked = self.model.uncertain("scenario", within=Scenarios(np.array(given.scenarios)))
            self.model.uncertainty(picked == [self.expression(variable, "") for variable in variables])
            return
        written = given.set_as_constraint(uncertain_params=variables)
        for variable in written.auxiliary_vars:
            self.columns[variable] = self.add_variable(variable, UNCERTAIN)
        for constraint in written.uncertainty_cons:
            self.add_constraint(constraint, in_set=True)


def solve(
    model: Any,
    *,
    second_stage_variables: Any,
    uncertain_params: Any,
    uncertainty_set: Any = (),
    first_stage_variables: Any = None,
    load_solution: bool = True,
    **options: Unpack[Options],
) -> Result:
    """Solves the model, and loads the proven decision into its variables, with the worst case and the response to it.

    `uncertain_params` are variables, whose bounds and domains count, or mutable parameters. `uncertainty_set` is
    constraints or a block of them, active or not, which may hold first-stage variables; or a linear set of PyROS.
    All other variables are first-stage; if `first_stage_variables` is given, it must name them all.
    """
    for component in model.component_objects(active=True):
        if component.ctype not in _UNDERSTOOD:
            raise InputError(
                f"{component.name} ({component.ctype.__name__}) cannot be honoured; make it linear constraints"
            )
    objectives = list(model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) != 1:
        raise InputError(f"the model has {len(objectives)} active objectives; give it one")
    uncertain = list(_members(uncertain_params, (pyo.Var, pyo.Param), "uncertain_params"))
    recourse = list(_members(second_stage_variables, (pyo.Var,), "second_stage_variables"))
    first = ComponentSet(_members(first_stage_variables or (), (pyo.Var,), "first_stage_variables"))
    named = [*uncertain, *recourse, *first]
    if len(ComponentSet(named)) < len(named):
        raise InputError("a variable is named twice among the stages; name each once")

    translator = _Translator(uncertain, recourse)
    from_pyros = hasattr(uncertainty_set, "set_as_constraint")
    in_set = ComponentSet(() if from_pyros else _members(uncertainty_set, (pyo.Constraint,), "uncertainty_set"))
    if from_pyros:
        translator.add_pyros_set(uncertainty_set)
    for constraint in ComponentSet([*in_set, *model.component_data_objects(pyo.Constraint, active=True)]):
        translator.add_constraint(constraint, constraint in in_set)
    objective = translator.expression(objectives[0].expr, objectives[0].name)
    translator.model._set_objective(objective, maximize=not objectives[0].is_minimizing())
    stages = translator.model._core.stages()
    for variable, column in translator.columns.items():
        if first_stage_variables is not None and stages[column] == FIRST_STAGE and variable not in first:
            raise InputError(
                f"{variable.name} is in no stage; if it adapts, as a state does, add it to second_stage_variables"
            )

    result = translator.model.solve(**options)
    if load_solution and result.objective is not None:
        _load(model, result)
    return result


def load_candidate(model: Any, result: Result) -> None:
    """Loads the result's candidate, which is not proven, into the model's variables. `solve` never does."""
    if result.candidate is None:
        raise InputError(f"the result has no candidate, and its status is {result.status}; test result.candidate first")
    _load(model, result.candidate)


def _load(model: Any, stages: Result | Candidate) -> None:
    values = stages.first_stage | stages.worst_case | stages.recourse
    for variable in model.component_data_objects(pyo.Var):
        if not variable.fixed and variable.name in values:
            variable.set_value(values[variable.name], skip_validation=True)

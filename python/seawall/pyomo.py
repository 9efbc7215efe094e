"""Solves a Pyomo model as a two-stage robust problem. The arguments have the names that PyROS gives them."""

from typing import Any, Unpack

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.core.base.block import BlockData, SubclassOf

from seawall._arguments import wrong_kind
from seawall._bridges import pyros
from seawall._bridges.pyomo_arguments import members, set_rows
from seawall._bridges.pyomo_components import demand_understood
from seawall._bridges.pyomo_sets import add_ready_made
from seawall._bridges.pyomo_translator import Translator
from seawall._core import InputError
from seawall._expressions.origin import FIRST_STAGE, RECOURSE, UNCERTAIN
from seawall._results.result import Candidate, Result
from seawall._sets.uncertainty_set import Intersection, UncertaintySet
from seawall._solving.options import Options

__all__ = ["load_candidate", "solve"]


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
    """Solves the model, and loads the proven decision into it, with the worst case and the response to that.

    `uncertain_params` are mutable parameters, or variables, whose bounds and domains count. `uncertainty_set` is
    constraints or blocks of them, which may hold first-stage variables; or a ready-made set such as
    `seawall.Budget`, over the `uncertain_params` in their order; or a linear, ellipsoidal or discrete set of PyROS.
    All other variables are first-stage; if `first_stage_variables` is given, it must name them all.

    With a set of PyROS, as there, an uncertain variable that is fixed or has equal bounds is a mere parameter, and a
    variable that `first_stage_variables` leaves out is a state, if the equations determine it.
    """
    _demand_model(model)
    demand_understood(model)
    objectives = list(model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) != 1:
        raise InputError(f"the model has {len(objectives)} active objectives; give it one")
    stages = _stages(first_stage_variables, second_stage_variables, uncertain_params)
    uncertain = [component for component, stage in stages.items() if stage == UNCERTAIN]
    from_pyros = pyros.is_set(uncertainty_set)
    is_ready_made = isinstance(uncertainty_set, UncertaintySet | Intersection)
    in_set = ComponentSet(() if from_pyros or is_ready_made else set_rows(uncertainty_set))

    unnamed = RECOURSE if from_pyros and first_stage_variables is not None else FIRST_STAGE
    # The set may stand on a block that is part of no model.
    homes = [_outermost(model), *(row.model() for row in in_set if not isinstance(row.model(), pyo.Model))]
    translator = Translator(homes, uncertain, lambda variable: stages.get(variable, unnamed))
    for component in stages:
        translator.demand_own(component)
    values = translator.add_uncertain(
        uncertain, lambda one: one.ctype is pyo.Param or (from_pyros and pyros.is_pinned(translator, one))
    )
    if from_pyros:
        pyros.add_set(translator, uncertainty_set, values)
    elif is_ready_made:
        add_ready_made(translator, uncertainty_set, uncertain, values)
    for constraint in ComponentSet([*in_set, *model.component_data_objects(pyo.Constraint, active=True)]):
        translator.add_constraint(constraint, constraint in in_set)
    objective = translator.expression(objectives[0].expr, objectives[0].name)
    translator.model._set_objective(objective, maximize=not objectives[0].is_minimizing())
    if first_stage_variables is not None:
        _demand_stages(translator, stages, allow_states=from_pyros)

    result = translator.model.solve(**options)
    if load_solution and result.objective is not None:
        _load(model, result)
    return result


def load_candidate(model: Any, result: Result) -> None:
    """Loads the result's candidate, which is not proven, into the model. `solve` never does."""
    _demand_model(model)
    if not isinstance(result, Result):
        raise wrong_kind("the result", result, "give what solve returned")
    if result.candidate is None:
        raise InputError(f"the result has no candidate, and its status is {result.status}; test result.candidate first")
    _load(model, result.candidate)


def _demand_model(model: Any) -> None:
    if not isinstance(model, BlockData):
        raise wrong_kind("the model", model, "give a ConcreteModel of pyomo.environ, or one block of it")
    if not model.parent_component().is_constructed():
        raise InputError("the model is abstract; give what its create_instance() returns")


def _stages(first: Any, second: Any, uncertain: Any) -> Any:
    """The stage of each component that the call names."""
    named = {
        UNCERTAIN: members(uncertain, (pyo.Var, pyo.Param), "uncertain_params"),
        RECOURSE: members(second, (pyo.Var,), "second_stage_variables"),
        FIRST_STAGE: members(() if first is None else first, (pyo.Var,), "first_stage_variables"),
    }
    stages = ComponentMap()
    for stage, components in named.items():
        for component in components:
            if component in stages:
                raise InputError(f"{component.name} is named twice among the stages; name each once")
            stages[component] = stage
    return stages


def _demand_stages(translator: Translator, named: Any, allow_states: bool) -> None:
    """A variable that was forgotten must not adapt by accident."""
    stages = translator.model._core.stages()
    unnamed = [
        column
        for variable, column in translator.columns.items()
        if stages[column] != UNCERTAIN
        and variable not in named
        and not (allow_states and pyros.is_pinned(translator, variable))
    ]
    stray = pyros.undetermined(unnamed, translator.equations if allow_states else [])
    if stray is not None:
        raise InputError(
            f"{translator.model._core.name(stray)} is in no stage; "
            "add it to first_stage_variables, or if it adapts, to second_stage_variables"
        )


def _outermost(block: Any) -> Any:
    return block if block.parent_block() is None else block.parent_block().model()


def _load(model: Any, stages: Result | Candidate) -> None:
    whole = _outermost(model)
    values = stages.first_stage | stages.worst_case | stages.recourse
    # A transformed disjunct is no Block, and keeps its variables.
    any_block = SubclassOf(pyo.Block)
    for variable in whole.component_data_objects(pyo.Var, descend_into=any_block):
        if variable.name in (stages.worst_case if variable.fixed else values):
            variable.set_value(values[variable.name], skip_validation=True)
    for component in whole.component_objects(pyo.Param, descend_into=any_block):
        if component.is_reference() or not component.mutable:
            continue
        for parameter in component.sparse_values() if component.is_indexed() else [component]:
            if parameter.name in stages.worst_case:
                # The set alone says which values are possible, and set_value would hold them to the Param's domain.
                parameter._value = values[parameter.name]

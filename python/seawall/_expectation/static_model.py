"""The worst expectation over a list of scenarios whose probabilities are uncertain.

Probabilities are not negative, so the best response to a scenario does not depend on them. The responses may then be
chosen with the decision, which makes the model static even if they are integers. Each scenario's cost is a first-stage
variable, and its probability is an uncertain price on that. A result shows those costs with the recourse.
"""

import math

from numpy.typing import ArrayLike

from seawall._arguments import brief
from seawall._core import InputError
from seawall._expectation.ambiguity import Near, distribution
from seawall._expectation.extensive_form import Copies
from seawall._expectation.moving_radius import priced
from seawall._expressions.expression import Expression, zeros
from seawall._expressions.origin import FIRST_STAGE
from seawall._expressions.term_array import NO_COLUMN
from seawall._modelling.formulation import Formulation
from seawall._solving.scenario_table import ScenarioTable

COST, PROBABILITY = "scenario_cost", "probability"


def over_scenarios(
    source: Formulation, table: ScenarioTable, nominal: ArrayLike | None, radius: Expression, norm: float
) -> tuple[Formulation, Copies, Expression, Expression]:
    """The static model, how it copies the source, and in its variables each scenario's cost and the radius."""
    if norm not in (1, math.inf):
        raise InputError(f"the norm is {brief(norm)}; give 1, or math.inf for the largest change")
    _demand_radius(source, radius)
    copies, model = Copies.of(source, table), Formulation()
    fixed, parts = copies.add_to(model)
    if (parts._terms()[2] != NO_COLUMN).any():
        raise InputError(
            "for an expectation the objective must be linear in the recourse; replace its squares by linear pieces"
        )
    radius = copies.copied(radius, model._origin)
    moves = (radius._terms()[1] != NO_COLUMN).any()
    taken, payment = priced(model, radius, parts, norm) if moves else (radius, Expression.of(0))
    cost = model._add_array(FIRST_STAGE, COST, parts.shape, parts._labels, None, None, False, False)
    model.require(cost == parts, name=COST)
    near = Near(distribution(nominal, cost), taken, norm)
    chance = model._arrays[PROBABILITY] = model._add_set(PROBABILITY, near, zeros(cost.shape, cost._labels))
    maximizes = source._core.maximizes()
    model._set_objective(fixed + (chance * cost).sum() + (payment if maximizes else -payment), maximizes)
    return model, copies, parts, radius


def _demand_radius(source: Formulation, radius: Expression) -> None:
    source._origin.demand(radius._origin)
    _, left, right, value = source._offsets.for_core(radius)._terms()
    held = left[left != NO_COLUMN].tolist()
    if radius.shape or (not held and value.sum() < 0):
        raise InputError(f"the radius is {radius!r}; give one number that is 0 or more, or one expression")
    stages, integer = source._core.stages(), source._core.domains(False)[2]
    if (right != NO_COLUMN).any() or not all(stages[column] == FIRST_STAGE and integer[column] for column in held):
        raise InputError(f"the radius is {radius!r}; it must be linear, and may hold only integer decisions")

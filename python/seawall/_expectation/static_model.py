"""The static model that the core makes of an expectation, with arrays and labels for its variables."""

import math

import numpy as np
from numpy.typing import ArrayLike

from seawall import _core
from seawall._arguments import brief
from seawall._core import InputError
from seawall._expectation.ambiguity import Near, distribution
from seawall._expectation.extensive_form import Copies
from seawall._expressions.expression import Expression, from_columns, zeros
from seawall._expressions.label_orders import remember_all
from seawall._expressions.origin import FIRST_STAGE, NOWHERE, UNCERTAIN
from seawall._expressions.term_array import NO_COLUMN
from seawall._labels.axes import indexed, labels_from
from seawall._modelling.formulation import Formulation
from seawall._sets.placed import SetValues
from seawall._solving.scenario_table import ScenarioTable

PROBABILITY, TAKEN, PRICE = "probability", "probability.radius", "probability.price"
#: The last variables of the static model. Each has an entry for each scenario.
ARRAYS = "scenario_cost", "probability.up", "probability.down"


def over_scenarios(
    source: Formulation, table: ScenarioTable, nominal: ArrayLike | None, radius: Expression, norm: float, tail: float
) -> tuple[Formulation, Copies, Expression]:
    """The static model, how it copies the source, and the radius in its variables."""
    if norm not in (1, math.inf):
        raise InputError(f"the norm is {brief(norm)}; give 1, or math.inf for the largest change")
    if not 0 < tail <= 1:
        raise InputError(f"the tail is {tail}; give a share above 0 and at most 1, such as 0.1 for the worst tenth")
    _demand_radius(source, radius)
    copies, model = Copies.of(source, table), Formulation()
    frame = zeros((len(copies.words),), labels_from([copies.index], True))
    radius, chances = copies.copied(radius, NOWHERE), distribution(nominal, frame)
    model._core = in_core(copies, Near(chances, radius, norm, tail), radius).static_variant()
    _, up, down = _arrays(model, frame)
    near = Near(chances, model[TAKEN] if PRICE in model else radius, norm, tail)
    values = model._arrays[PROBABILITY] = up - down + chances
    names, variables = indexed(PROBABILITY, frame.shape, frame._labels), model._core.names()[-2 * frame.size :]
    model._sets.append(SetValues(PROBABILITY, near, values, names, variables, []))
    return model, copies, radius


def in_core(copies: Copies, near: Near, radius: Expression) -> _core.Expectation:
    source, uncertain = copies.source._core, np.flatnonzero(copies.stages == UNCERTAIN)
    table = list(map(source.name, uncertain.tolist())), copies.factors[:, uncertain].ravel(), copies.words
    place, norm = radius._places.item(), float(near.norm)
    return _core.Expectation.of(source, *table, near.nominal, radius._cells, place, norm, near.tail)


def _arrays(model: Formulation, frame: Expression) -> list[Expression]:
    names = tuple(model._core.names())
    firsts = range(len(names) - len(ARRAYS) * frame.size, len(names), frame.size)
    model._origin = model._origin.extended("", 0, (firsts[0],), names[: firsts[0]])
    for name, first in zip(ARRAYS, firsts, strict=True):
        model._origin = model._origin.extended(name, first, frame.shape, names[first : first + frame.size])
        array = from_columns(first + np.arange(frame.size), model._origin)
        remember_all(array, frame._labels)
        model._arrays[name] = array._labelled(frame._labels)
    return [model._arrays[name] for name in ARRAYS]


def _demand_radius(source: Formulation, radius: Expression) -> None:
    source._origin.demand(radius._origin)
    _, left, right, value = source._offsets.for_core(radius)._terms()
    held = left[left != NO_COLUMN].tolist()
    if radius.shape or (not held and value.sum() < 0):
        raise InputError(f"the radius is {radius!r}; give one number that is 0 or more, or one expression")
    stages, integer = source._core.stages(), source._core.integers()
    if (right != NO_COLUMN).any() or not all(stages[column] == FIRST_STAGE and integer[column] for column in held):
        raise InputError(f"the radius is {radius!r}; it must be linear, and may hold only integer decisions")

"""The options that name variables of a model, as the core takes them."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence

from seawall import _core
from seawall._arguments import listed
from seawall._core import InputError
from seawall._expressions.expression import Constraint, Expression, constraints_in
from seawall._expressions.numeric import flat
from seawall._expressions.origin import FIRST_STAGE
from seawall._modelling.formulation import Formulation
from seawall._modelling.linked_orders import demand_one_order
from seawall._modelling.misplaced_rows import hinting
from seawall._solving.given_values import stage_values
from seawall._solving.options import Options
from seawall._solving.watching import watched


@contextlib.contextmanager
def settings_for(model: Formulation, options: Options) -> Iterator[_core.Options]:
    demand_one_order(model)
    with watched(options) as settings, hinting(model._core):
        settings.split = [model._core.name(column) for column in split_columns(model, options.get("split", ()))]
        for bodies in mapping_bodies(model, options.get("mappings", ())):
            settings.add_mapping(model._core, bodies._cells, flat(bodies._places))
        settings.start_from(list(initial_decision(model, options).items()))
        yield settings


def initial_decision(model: Formulation, options: Options) -> dict[str, float]:
    given = options.get("initial")
    if given is None:
        return {}
    if not (decision := stage_values(model, given, FIRST_STAGE)[0]) and FIRST_STAGE in model._core.stages():
        raise InputError("the initial decision has no values; give one for each first-stage variable")
    return decision


def split_columns(model: Formulation, split: str | Expression | Sequence[str | Expression]) -> list[int]:
    return [column for array in listed(split, Expression) for column in model._columns(array)]


def mapping_bodies(model: Formulation, mappings: Sequence[Constraint | Iterable[Constraint]]) -> Iterator[Expression]:
    """For each mapping, the expressions that it sets to zero."""
    for mapping in listed(mappings, Constraint):
        equations = list(constraints_in([mapping]))
        if any(equation._lower != equation._upper for equation in equations):
            raise InputError("a mapping is made of equations; write each with ==")
        bodies = Expression.of([entry for equation in equations for entry in equation._body.unlabelled().ravel()])
        model._origin.demand(bodies._origin)
        yield model._offsets.for_core(bodies)

"""PuLP's problems and objects. It has no matrices, so its terms are gathered in one pass."""

import itertools
import math
from typing import Any

import numpy as np

from seawall._arguments import wrong_kind
from seawall._core import InputError
from seawall._expressions.term_array import NO_COLUMN
from seawall._tools.matrices import OBJECTIVE, Entries, Matrices, Sums, refuse

_SENSES = {-1: "<", 0: "=", 1: ">"}


def matrices_of(problem: Any) -> Matrices:
    import pulp

    if not isinstance(problem, pulp.LpProblem):
        raise wrong_kind("the model", problem, "give a pulp.LpProblem")
    # PuLP 4 has a method where PuLP 3 has two dicts.
    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        refuse("the problem has an SOS constraint", "state it with linear constraints and binary variables")
    variables = problem.variables()
    columns = {variable.name: column for column, variable in enumerate(variables)}
    for variable in (one for column, one in enumerate(variables) if columns[one.name] != column):
        raise InputError(f"several variables are named {variable.name}; give each its own name")
    found = Matrices(
        list(columns),
        np.array([-math.inf if one.lowBound is None else one.lowBound for one in variables], dtype=float),
        np.array([math.inf if one.upBound is None else one.upBound for one in variables], dtype=float),
        np.array([one.cat != pulp.LpContinuous for one in variables], dtype=bool),
        problem.sense == pulp.LpMaximize,
    )
    rows = problem.constraints() if callable(problem.constraints) else list(problem.constraints.values())
    found.add_rows([row.name or "" for row in rows], [_SENSES[row.sense] for row in rows], [-r.constant for r in rows])
    bodies = [list(row.items()) for row in rows] + [
        [] if problem.objective is None else list(problem.objective.items())
    ]
    terms = list(itertools.chain.from_iterable(bodies))
    found.add_terms(
        np.repeat([*range(len(rows)), OBJECTIVE], list(map(len, bodies))),
        [columns[variable.name] for variable, _ in terms],
        [value for _, value in terms],
    )
    found.add_terms(OBJECTIVE, NO_COLUMN, getattr(problem.objective, "constant", 0))
    return found


def entries_of(thing: Any) -> Entries | None:
    import pulp

    if isinstance(thing, pulp.LpVariable):
        return Entries([thing.name])
    # In PuLP 4, a comparison is an expression with a sense.
    if isinstance(thing, pulp.LpConstraint) or getattr(thing, "sense", None) is not None:
        if not thing.name:
            raise InputError("this constraint has no name to find it by; add it as `problem += constraint, name`")
        return Entries([thing.name], are_rows=True)
    if isinstance(thing, pulp.LpAffineExpression):
        terms = list(thing.items())
        sums = Sums([0] * len(terms), [value for _, value in terms], thing.constant)
        return Entries([variable.name for variable, _ in terms], sums=sums)
    return None

"""Turns Pyomo's variables and expressions into those of a model."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.core.expr import (
    NPV_MaxExpression,
    NPV_MinExpression,
    identify_mutable_parameters,
    identify_variables,
    replace_expressions,
)
from pyomo.repn import generate_standard_repn

from seawall._core import InputError
from seawall._expressions.expression import Expression, from_columns, from_terms
from seawall._expressions.origin import UNCERTAIN
from seawall._expressions.term_array import NO_COLUMN
from seawall._model import Model


def _limits(variable: Any) -> list[tuple[int, Any]]:
    """The lower bounds with the sign 1, and the upper ones with -1. Pyomo joins a Var's own and its domain's."""
    sides = ((1, variable.lower, NPV_MaxExpression), (-1, variable.upper, NPV_MinExpression))
    return [
        (sign, limit)
        for sign, bound, joined in sides
        for limit in (bound.args if isinstance(bound, joined) else [bound])
        if limit is not None
    ]


class Translator:
    def __init__(self, homes: list[Any], uncertain: list[Any], stage_of: Callable[[Any], int]) -> None:
        """`homes` are the outermost blocks whose components may be used."""
        self.model = Model()
        self.homes = ComponentSet(homes)
        self.columns: Any = ComponentMap()
        #: The columns that each of the planner's equations holds.
        self.equations: list[list[int]] = []
        self._stage_of = stage_of
        self._seen = ComponentSet(uncertain)
        # Pyomo takes a parameter or a fixed variable for a number, so a free variable stands in for each.
        self._stand_ins = {id(original): pyo.Var() for original in uncertain}
        for stand_in in self._stand_ins.values():
            stand_in.construct()

    def demand_own(self, component: Any) -> None:
        if component.model() not in self.homes:
            raise InputError(
                f"{component.name} belongs to another model; give this model's own (a clone has copies of them all)"
            )

    def add_uncertain(self, originals: list[Any], is_parameter: Callable[[Any], bool]) -> Expression:
        """The bounds and domain of a parameter do not count."""
        columns = [self.add_column(one.name, UNCERTAIN, None if is_parameter(one) else one) for one in originals]
        self.columns.update(zip(self._stand_ins.values(), columns, strict=True))
        for original in originals:
            if not is_parameter(original):
                self._add_uncertain_bounds(original, in_set=True)
        return from_columns(np.array(columns, dtype=np.int64), self.model._origin)

    def add_column(self, name: str, stage: int, variable: Any) -> int:
        """With the domain of the variable, if there is one, and those of its bounds that are certain."""
        column = self.model._core.size()[0]
        if variable is None:
            self.model._add(stage, name, (), None, None, False, False)
            return column
        if not variable.is_integer() and not variable.is_continuous():
            raise InputError(f"the domain of {variable.name} is no range of numbers or of integers; make it one")
        limits = [(sign, pyo.value(limit)) for sign, limit in _limits(variable) if not self._is_uncertain(limit)]
        lower = max((limit for sign, limit in limits if sign > 0), default=None)
        upper = min((limit for sign, limit in limits if sign < 0), default=None)
        self.model._add(stage, name, (), lower, upper, variable.is_integer(), False)
        return column

    def add_constraint(self, constraint: Any, in_set: bool) -> None:
        if in_set:
            # Another model's parameter would pass for a number, and the row would limit nothing.
            for parameter in identify_mutable_parameters(constraint.expr):
                self.demand_own(parameter)
        lower, body, upper = (
            None if self._is_absent(part, sign) else self.expression(part, constraint.name)
            for sign, part in zip((-1, 0, 1), constraint.to_bounded_expression(), strict=True)
        )
        assert body is not None
        if constraint.equality and lower is not None and upper is not None:
            rows = [body == upper]
            if not in_set:
                _, left, right, value = (body - upper)._terms()
                self.equations.append([*left[value != 0].tolist(), *right[value != 0].tolist()])
        else:
            rows = [sign * (body - side) >= 0 for sign, side in ((1, lower), (-1, upper)) if side is not None]
        self.model._add_rows(rows, constraint.name, in_set)

    def expression(self, given: Any, name: str) -> Expression:
        form = generate_standard_repn(replace_expressions(given, self._stand_ins), quadratic=True)
        if form.nonlinear_expr is not None:
            raise InputError(f"{name} is not linear or quadratic; only a product of two variables may stand")
        pairs = [(self._column(variable), NO_COLUMN) for variable in form.linear_vars]
        pairs += [(self._column(left), self._column(right)) for left, right in form.quadratic_vars]
        # A variable that is fixed or cancels is not in the form, and its bounds must still hold in every scenario.
        for variable in identify_variables(given):
            if variable not in self._seen:
                self._seen.add(variable)
                self.demand_own(variable)
                self._add_uncertain_bounds(variable, in_set=False)
        left, right = np.array([*pairs, (NO_COLUMN, NO_COLUMN)], dtype=np.int64).T.copy()
        values = np.array([*form.linear_coefs, *form.quadratic_coefs, form.constant], dtype=float)
        return from_terms((), (np.zeros_like(left), left, right, values), self.model._origin)

    def has_uncertain_bound(self, variable: Any) -> bool:
        return any(self._is_uncertain(limit) for _, limit in _limits(variable))

    def _column(self, variable: Any) -> int:
        if variable not in self.columns:
            self.demand_own(variable)
            self.columns[variable] = self.add_column(variable.name, self._stage_of(variable), variable)
        return int(self.columns[variable])

    def _add_uncertain_bounds(self, variable: Any, in_set: bool) -> None:
        for sign, limit in _limits(variable):
            if self._is_uncertain(limit):
                row = sign * self.expression(variable - limit, variable.name) >= 0
                self.model._add_rows([row], f"{variable.name}.bound", in_set)

    def _is_uncertain(self, limit: Any) -> bool:
        return any(id(parameter) in self._stand_ins for parameter in identify_mutable_parameters(limit))

    def _is_absent(self, side: Any, sign: int) -> bool:
        if side is None:
            return True
        is_number = sign != 0 and not pyo.is_potentially_variable(side) and not self._is_uncertain(side)
        return is_number and bool(pyo.value(side) == sign * math.inf)

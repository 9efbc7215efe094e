"""The half of a model that states the problem. All that solves or shows one needs no more than this."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from seawall import _core
from seawall._arguments import brief, text_of, wrong_kind
from seawall._core import InputError
from seawall._expressions.expression import (
    Constraint,
    Expression,
    Operand,
    constraints_in,
    filled,
    flattened,
    from_columns,
    zeros,
)
from seawall._expressions.label_orders import remember_all
from seawall._expressions.numeric import flat
from seawall._expressions.offsets import Offsets
from seawall._expressions.origin import FIRST_STAGE, RECOURSE, UNCERTAIN, Origin
from seawall._expressions.term_array import NO_COLUMN, joined
from seawall._labels.axes import Index, Labels, Shape, declared, indexed, labels_in, labels_of, shape_and_labels
from seawall._modelling.periods import checked_periods, put_in_periods
from seawall._sets.ellipsoid import add_ball, checked_radius
from seawall._sets.norms import NormLimit
from seawall._sets.placed import SetValues, Tie
from seawall._sets.uncertainty_set import Intersection, UncertaintySet, members_of
from seawall._tools.matrices import Entries
from seawall._tools.objects import Renamed, entries_of

Row: TypeAlias = Constraint | NormLimit


class Formulation:
    """The variables, rows, sets and objective of a `Model`."""

    #: For a model from another tool: the names that had to change, and the labels of its arrays of rows.
    _renamed: Renamed = {}
    _row_labels: Mapping[str, Index] = {}

    def __init__(self) -> None:
        self._core = _core.Model()
        self._origin = Origin([], 0)
        self._arrays: dict[str, Expression] = {}
        self._sets: list[SetValues] = []
        self._ties: list[Tie] = []
        self._offsets = Offsets()

    def first_stage(
        self,
        name: str,
        shape: Shape = (),
        *,
        lower: ArrayLike | None = 0,
        upper: ArrayLike | None = None,
        integer: bool = False,
        binary: bool = False,
    ) -> Expression:
        """Adds variables of the decision, which is made before the scenario is known, and returns them.

        Args:
            name: The name of the array. Its entries are named as `name[0,1]`, or with their labels.
            shape: A count, or labels: a range, a list of strings, or a pandas Index or MultiIndex. A tuple of those
                gives several axes, and so does a list of counts. If it is left out, there is one variable, or one for
                each label of a bound that is a Series or a DataFrame.
            lower: The lower bound, as a number, an array or pandas data. None is no bound.
            upper: The upper bound, likewise.
            integer: Whether the variables take whole values.
            binary: Whether they take only 0 and 1.
        """
        return self._add(FIRST_STAGE, name, shape, lower, upper, integer, binary)

    def uncertain(
        self,
        name: str,
        shape: Shape = (),
        *,
        lower: ArrayLike | None = 0,
        upper: ArrayLike | None = None,
        integer: bool = False,
        binary: bool = False,
        within: UncertaintySet | Intersection | None = None,
        period: ArrayLike | None = None,
    ) -> Expression:
        """Adds uncertain variables, whose values make the scenario, and returns them.

        The other arguments are those of `first_stage`.

        Args:
            within: A ready-made uncertainty set, such as a `Budget`, in place of bounds. What is returned is then the
                set's values, as an expression. Its parameters are aligned with any labels that are given as the shape.
                `first & second` is the intersection of two such sets.
            period: When each value is seen, from 1 on, as a number, an array or pandas data.
        """
        if within is None:
            return self._add(UNCERTAIN, name, shape, lower, upper, integer, binary, period)
        if not isinstance(within, UncertaintySet | Intersection):
            raise wrong_kind("within", within, "give a ready-made set, such as seawall.Box(0, 1)")
        if not np.array_equal(np.asarray(lower), 0) or upper is not None or integer or binary:
            raise InputError("a ready-made set has its own bounds; leave these out, or add rows with uncertainty()")
        self._demand_new(name)
        frame, members = zeros(*shape_and_labels(shape)), list(members_of(within))
        periods, is_separable = [], True
        if period is not None:
            placed, trial = members[0]._add_to(self.copy(), name, frame)
            periods = checked_periods(period, trial.shape, trial._labels, name, 1)
            is_separable = placed._is_separable()
        if is_separable:
            values = self._arrays[name] = self._add_set(name, members.pop(0), frame)
        else:
            # The set's own variables would give away later values, so the planner sees only the values.
            values = self._add_uncertain(name, trial, lower=None)
        for member in members:
            self._add_tie(name, member, values)
        if periods:
            put_in_periods(self._core, self._sets, self._names_of(values), periods)
        return values

    def recourse(
        self,
        name: str,
        shape: Shape = (),
        *,
        lower: ArrayLike | None = 0,
        upper: ArrayLike | None = None,
        integer: bool = False,
        binary: bool = False,
        period: ArrayLike | None = None,
    ) -> Expression:
        """Adds adjustable variables, which are chosen once the scenario is known, and returns them.

        The other arguments are those of `first_stage`.

        Args:
            period: When each is chosen, as a number, an array or pandas data. It sees only the uncertain variables of
                periods up to its own, so one of period 0 sees nothing. With no periods, each sees the whole scenario.
        """
        return self._add(RECOURSE, name, shape, lower, upper, integer, binary, period)

    def period(self, period: ArrayLike, *variables: Any) -> None:
        """Gives periods to uncertain and recourse variables that the model has already, such as those of `vary`.

        Args:
            period: As in `uncertain` and `recourse`. An array has an entry for each variable of each argument.
            variables: Arrays of variables, or anything that `model[...]` takes.
        """
        names: list[str] = []
        periods: list[int] = []
        for array in map(self._expression, variables):
            own = self._names_of(array)
            names += own
            periods += checked_periods(period, array.shape, array._labels, own[0] if own else "an empty array", 0)
        put_in_periods(self._core, self._sets, names, periods)

    def uncertainty(self, *constraints: Row | Iterable[Row], name: str = "") -> None:
        """Adds rows to the uncertainty set, so that only scenarios which meet them can happen.

        A row that holds first-stage variables makes the set decision-dependent. A row may be a convex quadratic in the
        uncertain variables, or a limit on their `norm`. The rows are named as in `require`.
        """
        rows = list(flattened(constraints))
        self._add_rows([row for row in rows if not isinstance(row, NormLimit)], name, in_set=True)
        for row in rows:
            if isinstance(row, NormLimit):
                self._add_limit(row, name)

    def require(self, *constraints: Row | Iterable[Row], name: str = "") -> None:
        """Adds rows that the planner must meet in every scenario.

        A row may be a convex quadratic, a limit on a `norm`, or a rotated cone such as `p**2 + q**2 <= a * b`.

        Args:
            constraints: Comparisons of expressions, or lists of them.
            name: Names the rows in files and messages, with their positions or labels, as in `cover[York]`.
        """
        rows = list(flattened(constraints))
        self._add_rows([row for row in rows if not isinstance(row, NormLimit)], name, in_set=False)
        for k, row in enumerate(rows):
            if isinstance(row, NormLimit):
                self._require_limit(row, name and (name if len(rows) == 1 else f"{name}_{k}"))

    def determined(self, *variables: Expression) -> None:
        """Says that the decision determines these uncertain variables. A false claim costs only time."""
        for column in [column for array in variables for column in self._columns(array)]:
            self._core.determined(column)

    def minimize(self, objective: Operand) -> None:
        """Sets the objective to a cost, whose worst case is to be least.

        It may hold variables of every stage, and convex quadratics in the decision or in the recourse.
        """
        self._set_objective(objective, maximize=False)

    def maximize(self, objective: Operand) -> None:
        """Sets the objective to a gain, whose worst case is to be greatest."""
        self._set_objective(objective, maximize=True)

    def __getitem__(self, name: Any) -> Expression:
        """An array or a variable by its name, or the variables that a pattern such as `ship_*` matches.

        The key may also be a variable of Gurobi, linopy or PuLP, an array, list or dict of those, or a linear
        expression of that tool.
        """
        if not isinstance(name, str):
            if (entries := entries_of(name, self._renamed)) and not entries.are_rows:
                return self._of_entries(entries)
            raise TypeError(f"a variable is asked for by its name or as an expression, not as {brief(name)}")
        if text_of(name, "a name") in self._arrays:
            return self._arrays[name]
        if (column := self._core.column(name)) is not None:
            return from_columns(column, self._origin)
        for one in self._sets:
            if name in one.places:
                return one.values.ravel()[one.places[name]]
        pattern = name if "*" in name or "?" in name else f"{name}[*]"
        columns = [k for k, other in enumerate(self._core.names()) if _core.matches(pattern, other)]
        if not columns:
            raise KeyError(f"the model has no variable {name}; check the spelling (* and ? are wildcards)")
        labels = None if pattern == name else labels_in(list(map(self._core.name, columns)), name)
        return from_columns(columns, self._origin)._labelled(labels)

    def __contains__(self, name: str) -> bool:
        return (
            text_of(name, "a name") in self._arrays
            or self._core.column(name) is not None
            or any(name in one.places for one in self._sets)
        )

    def copy(self) -> Self:
        """A model that can be changed apart from this one. It accepts the variables that this one has so far."""
        other = object.__new__(type(self))
        vars(other).update(vars(self), _core=self._core.copy(), _offsets=self._offsets.copy())
        other._arrays, other._sets, other._ties = dict(self._arrays), list(self._sets), list(self._ties)
        return other

    __copy__ = copy

    def _of_entries(self, entries: Entries) -> Expression:
        columns = list(map(self._core.column, entries.names))
        if None in columns:
            raise KeyError(f"the model has no variable {entries.names[columns.index(None)]}; give one of its own")
        variables = from_columns(np.array(columns, dtype=np.int64), self._origin)
        if sums := entries.sums:
            totals = variables._combined(entries.shape, sums.entries, variables._places, sums.coefficients)
            variables = totals + np.reshape(sums.constants, entries.shape)
        return variables.reshape(entries.shape)._labelled(entries.labels)

    def _asked_core(self) -> _core.Model:
        """The core that answers for this model. For an expectation it has the ambiguity set too."""
        return self._core

    def _original(self) -> Formulation:
        """The model as the user wrote it, whose variables a file of values names."""
        return self

    def _own(self, expression: Expression) -> Expression:
        """The expression in this model's variables."""
        self._origin.demand(expression._origin)
        return expression

    def _expression(self, key: Any) -> Expression:
        """For an expression, or for what `[...]` takes."""
        return self._own(key) if isinstance(key, Expression) else self[key]

    def _demand_new(self, name: str) -> None:
        if not isinstance(name, str):
            raise TypeError(f"the name comes first, and is a string, as in first_stage('x', 3); {brief(name)} is none")
        if text_of(name, "a name") in self._arrays:
            raise InputError(f"there is already a variable named {name}; give each its own name")

    def _add(
        self,
        stage: int,
        name: str,
        shape: Shape,
        lower: Any,
        upper: Any,
        integer: bool,
        binary: bool,
        period: Any = None,
    ) -> Expression:
        self._demand_new(name)
        lengths, labels = shape_and_labels(shape)
        for bound in () if lengths else (upper, lower):
            if own := labels_of(bound, declared=True):
                lengths, labels = shape_and_labels(own.axes)
        periods = [] if period is None else checked_periods(period, lengths, labels, name, int(stage == UNCERTAIN))
        first = self._core.size()[0]
        array = self._add_array(stage, name, lengths, labels, lower, upper, integer, binary)
        if periods:
            put_in_periods(self._core, (), self._names_from(first), periods)
        return array

    def _add_uncertain(
        self, name: str, like: Expression, lower: Any = 0, upper: Any = None, integer: bool = False
    ) -> Expression:
        self._demand_new(name)
        return self._add_array(UNCERTAIN, name, like.shape, like._labels, lower, upper, integer, False)

    def _add_array(
        self,
        stage: int,
        name: str,
        shape: tuple[int, ...],
        labels: Labels | None,
        lower: Any,
        upper: Any,
        integer: bool,
        binary: bool,
    ) -> Expression:
        own = declared(labels)
        least, labels = filled(-math.inf if lower is None else lower, shape, labels, f"the lower bound of {name}")
        most, labels = filled(math.inf if upper is None else upper, shape, labels, f"the upper bound of {name}")
        if binary:
            least, most = np.maximum(least, 0), np.minimum(most, 1)
        first, names = self._core.size()[0], indexed(name, shape, own)
        self._core.add_variables(names, stage, least, most, bool(integer or binary))
        self._origin = self._origin.extended(name, first, shape, tuple(names) if own else ())
        array = from_columns(np.arange(first, first + least.size).reshape(shape), self._origin)
        if labels:
            remember_all(array, labels)
            array = array._labelled(labels)
        self._arrays[name] = array
        return array

    def _add_set(self, name: str, within: UncertaintySet, frame: Expression) -> Expression:
        first = self._core.size()[0]
        placed, values = within._add_to(self, name, frame)
        variables = self._names_from(first)
        names = indexed(name, values.shape, values._labels)
        if names != variables and (len(set(names)) < len(names) or not set(names).isdisjoint(variables)):
            # Borrowed labels may repeat, or be the positions in another order.
            names = indexed(name, values.shape)
        offsets = [] if placed._reaches_everything() else [f"{name}.offset{own[len(name) :]}" for own in names]
        if offsets:
            values = (values.unlabelled() + self._offsets.add(offsets, self._origin).reshape(values.shape))._labelled(
                values._labels
            )
        self._sets.append(SetValues(name, placed, values, names, variables, offsets))
        return values

    def _add_tie(self, stem: str, within: UncertaintySet, values: Expression) -> None:
        self._origin.demand(values._origin)
        taken, first = {tie.name for tie in self._ties}, self._core.size()[0]
        name = next(name for k in itertools.count(1) if (name := f"{stem}.{k}") not in taken)
        self._ties.append(Tie(name, within._hold(self, name, values), values, self._names_from(first)))

    def _names_from(self, first: int) -> list[str]:
        return list(map(self._core.name, range(first, self._core.size()[0])))

    def _add_limit(self, limit: NormLimit, name: str) -> None:
        if limit.order == 2 and (
            limit.values._is_variables() or self._holds(joined([limit.values, limit.radius]), FIRST_STAGE)
        ):
            # The core can move a ball with the decision only if no equation ties it down.
            add_ball(self, name, limit.values, checked_radius(limit.radius))
        else:
            # Squares of long sums have many terms, and lose digits far from 0.
            self._add_tie(name or "norm", limit.ball(), limit.values)

    def _require_limit(self, limit: NormLimit, name: str) -> None:
        if limit.order == 2 and limit.is_far_from_zero():
            # Its squares would lose digits. Recourse variables stand in, since a decision needs no value for those.
            stem = next(stem for k in itertools.count(1) if (stem := f"{name or 'norm'}.{k}") not in self)
            values = self.recourse(stem, limit.values.size + 1, lower=None)
            self._add_rows([values == joined([limit.values, limit.radius]).unlabelled()], stem, in_set=False)
            limit = NormLimit(values[:-1], 2, values[-1])
        for ending, row in limit.rows().items():
            self._add_rows([row], name and name + ending, in_set=False)

    def _holds(self, expression: Expression, stage: int) -> bool:
        self._origin.demand(expression._origin)
        stages, columns = self._core.stages(), self._offsets.for_core(expression)._terms()[1].tolist()
        return any(stages[column] == stage for column in columns if column != NO_COLUMN)

    def _add_rows(self, given: Iterable[Any], name: str, in_set: bool) -> None:
        constraints, name = list(constraints_in(given)), text_of(name or "", "the name of the rows")
        for constraint in constraints:
            self._origin.demand(constraint._body._origin)
        for k, constraint in enumerate(constraints):
            body = constraint._body
            stem = name if len(constraints) == 1 else f"{name}_{k}"
            names = indexed(stem, body.shape, declared(body._labels)) if name else []
            if self._core.add_rows(
                body._cells, flat(body._places), constraint._lower, constraint._upper, in_set, names
            ):
                self._offsets.rows.append((self._core.size()[1] - body.size, body))

    def _set_objective(self, given: Operand, maximize: bool) -> None:
        objective = Expression.of(given)
        self._origin.demand(objective._origin)
        if objective.size != 1:
            raise InputError(f"the objective has the shape {objective.shape}; make it one number, with .sum() or @")
        body = self._offsets.for_core(objective)
        self._core.set_objective(body._cells, body._places.item(), maximize)
        self._offsets.objective = (objective, maximize) if self._offsets.names else None

    def _names_of(self, array: Expression) -> list[str]:
        """Of its entries, which are variables or the values of a set."""
        array = self._own(array)
        if not array._is_variables():
            for one in self._sets:
                if names := one.names_in(array):
                    return names
        return list(map(self._core.name, self._columns(array)))

    def _columns(self, key: Any) -> list[int]:
        """Of an array whose entries are plain variables."""
        variables = self._offsets.for_core(self._expression(key))
        if not variables._is_variables():
            raise InputError(
                f"{key!r} is not made of plain variables; name those that it holds, such as model['demand.up']"
            )
        return list(map(int, variables._terms()[1]))

from __future__ import annotations

import contextlib
import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from seawall import _core
from seawall._bounds import Bounds
from seawall._core import InputError
from seawall._expression import NO_COLUMN, Constraint, Expression, Numbers, Operand, flat, from_columns, numbers
from seawall._options import Options, Path, watched
from seawall._origin import Origin, indexed
from seawall._result import Candidate, Result
from seawall._sets import UncertaintySet

Shape: TypeAlias = int | Sequence[int]
Patterns: TypeAlias = str | Sequence[str]
Given: TypeAlias = "Result | Candidate | Path | Mapping[Any, ArrayLike]"
Pairs: TypeAlias = Sequence[tuple[str, float]]
FIRST_STAGE, UNCERTAIN, RECOURSE = range(3)


def _shape(shape: Shape) -> tuple[int, ...]:
    lengths = np.atleast_1d(shape).tolist()
    if not all(type(length) is int and length >= 0 for length in lengths):
        raise InputError(f"the shape is {shape!r}; give a count, or a tuple of counts")
    return tuple(lengths)


def _filled(value: Any, shape: tuple[int, ...], what: str) -> Numbers:
    if isinstance(value, Expression):
        raise InputError(f"{what} holds variables; give numbers, and say the rest with a constraint")
    array = numbers(value)
    try:
        return np.ascontiguousarray(np.broadcast_to(array, shape)).ravel()
    except ValueError:
        raise InputError(f"{what} has the shape {array.shape}; give one number, or the shape {shape}") from None


def _constraints(given: Iterable[Any]) -> Iterator[Constraint]:
    for item in given:
        if isinstance(item, Constraint):
            yield item
        elif isinstance(item, Iterable) and not isinstance(item, str | Expression):
            yield from _constraints(item)
        else:
            raise TypeError(f"expected a constraint, not {item!r}; compare an expression with <=, >= or ==")


class Model:
    """min over x of max over u in U(x) of min over y of the objective."""

    def __init__(self) -> None:
        self._core = _core.Model()
        self._origin = Origin([], 0)
        self._arrays: dict[str, Expression] = {}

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
        """Variables of the decision. A bound of None is no bound."""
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
        within: UncertaintySet | None = None,
    ) -> Expression:
        """Variables of the scenario, or the values of a ready-made set."""
        if within is None:
            return self._add(UNCERTAIN, name, shape, lower, upper, integer, binary)
        if not np.array_equal(np.asarray(lower), 0) or upper is not None or integer or binary:
            raise InputError("a ready-made set has its own bounds; leave these out, or add rows with uncertainty()")
        self._demand_new(name)
        self._arrays[name] = within._add_to(self, name, _shape(shape))
        return self._arrays[name]

    def recourse(
        self,
        name: str,
        shape: Shape = (),
        *,
        lower: ArrayLike | None = 0,
        upper: ArrayLike | None = None,
        integer: bool = False,
        binary: bool = False,
    ) -> Expression:
        """Variables of the response."""
        return self._add(RECOURSE, name, shape, lower, upper, integer, binary)

    def uncertainty(self, *constraints: Constraint | Iterable[Constraint], name: str = "") -> None:
        """Rows that shape U(x): the adversary must respect them."""
        self._add_rows(constraints, name, in_set=True)

    def require(self, *constraints: Constraint | Iterable[Constraint], name: str = "") -> None:
        """Rows that the planner must respect, in every scenario."""
        self._add_rows(constraints, name, in_set=False)

    def determined(self, *variables: Expression) -> None:
        """Says that the decision determines these uncertain variables. A false claim costs only time."""
        for column in [column for array in variables for column in self._columns(array)]:
            self._core.determined(column)

    def minimize(self, objective: Operand) -> None:
        self._set_objective(objective, maximize=False)

    def maximize(self, objective: Operand) -> None:
        """Turns all three optimisations around."""
        self._set_objective(objective, maximize=True)

    def __getitem__(self, name: str) -> Expression:
        """An array or a variable by its name, or the variables that a pattern such as `ship_*` matches."""
        if not isinstance(name, str):
            raise TypeError(f"a variable is asked for by its name or as an expression, not as {name!r}")
        if name in self._arrays:
            return self._arrays[name]
        if (column := self._core.column(name)) is not None:
            return from_columns(column, self._origin)
        pattern = name if "*" in name or "?" in name else f"{name}[*]"
        columns = [k for k, other in enumerate(self._core.names()) if _core.matches(pattern, other)]
        if not columns:
            raise KeyError(f"the model has no variable {name}; check the spelling (* and ? are wildcards)")
        return from_columns(columns, self._origin)

    def __contains__(self, name: str) -> bool:
        return name in self._arrays or self._core.column(name) is not None

    def check(self, *, backend: Any = "highs") -> str:
        """Says how the model is understood: stages, sizes, class, assumptions A1 to A3, and the algorithm."""
        with watched({"backend": backend}) as options:
            return self._core.copy().check(options)

    def solve(self, **options: Unpack[Options]) -> Result:
        """Finds the best decision and proves it. Ctrl-C ends it with what is proven so far, and any candidate."""
        return self._answer(options, None, None, [])

    def bounds(self, **options: Unpack[Options]) -> Bounds:
        """The cheap bounds of the paper's section 2. They share the time limit."""
        with self._watched(options) as settings:
            return Bounds(self._core.copy().bounds(settings))

    def evaluate(self, decision: Given, scenario: Given | None = None, **options: Unpack[Options]) -> Result:
        """The proven worst case of a decision; with a scenario, the best response to that.

        Each is a result, a candidate, a file, or a dict from variables or their names to values. A result that has no
        proven decision stands for its candidate, and a note says so.
        """
        chosen, notes = self._pairs(decision, FIRST_STAGE)
        happened, more_notes = (None, []) if scenario is None else self._pairs(scenario, UNCERTAIN)
        return self._answer(options, chosen, happened, notes + more_notes)

    def write(self, path: Path) -> None:
        """As LP or MPS, by the ending of the name, with the declarations of the stages."""
        self._core.write(path)

    def copy(self) -> Model:
        """It accepts this model's variables so far."""
        return _assembled(self._core.copy(), self._origin, self._arrays)

    __copy__ = copy

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._core.to_mps(), self._origin, self._arrays)

    def __repr__(self) -> str:
        first, uncertain, recourse = map(self._core.stages().count, (FIRST_STAGE, UNCERTAIN, RECOURSE))
        rows = self._core.size()[1]
        return f"<Model: {first} first-stage, {uncertain} uncertain and {recourse} recourse variables, {rows} rows>"

    def _demand_new(self, name: str) -> None:
        if not isinstance(name, str):
            raise TypeError(f"the name comes first, and is a string, as in first_stage('x', 3); {name!r} is none")
        if name in self._arrays:
            raise InputError(f"there is already a variable named {name}; give each its own name")

    def _add(
        self, stage: int, name: str, shape: Shape, lower: Any, upper: Any, integer: bool, binary: bool
    ) -> Expression:
        self._demand_new(name)
        shape = _shape(shape)
        least = _filled(-math.inf if lower is None else lower, shape, f"the lower bound of {name}")
        most = _filled(math.inf if upper is None else upper, shape, f"the upper bound of {name}")
        if binary:
            least, most = np.maximum(least, 0), np.minimum(most, 1)
        first = self._core.size()[0]
        self._core.add_variables(indexed(name, shape), stage, least, most, bool(integer or binary))
        self._origin = self._origin.extended(name, first, shape)
        self._arrays[name] = from_columns(np.arange(first, first + least.size).reshape(shape), self._origin)
        return self._arrays[name]

    def _add_rows(self, given: Iterable[Any], name: str, in_set: bool) -> None:
        constraints = list(_constraints(given))
        for constraint in constraints:
            self._origin.demand(constraint._body._origin)
        for k, constraint in enumerate(constraints):
            body = constraint._body
            names = indexed(name if len(constraints) == 1 else f"{name}_{k}", body.shape) if name else []
            self._core.add_rows(body._cells, flat(body._places), constraint._lower, constraint._upper, in_set, names)

    def _set_objective(self, given: Operand, maximize: bool) -> None:
        objective = Expression.of(given)
        self._origin.demand(objective._origin)
        if objective.size != 1:
            raise InputError(f"the objective has the shape {objective.shape}; make it one number, with .sum() or @")
        self._core.set_objective(objective._cells, objective._places.item(), maximize)

    def _columns(self, key: str | Expression) -> list[int]:
        """Of an array whose entries are plain variables."""
        variables = self[key] if isinstance(key, str) else key
        self._origin.demand(variables._origin)
        cell, left, right, value = variables._terms()
        if (
            not np.array_equal(cell, np.arange(variables.size))
            or (left == NO_COLUMN).any()
            or (right != NO_COLUMN).any()
            or (value != 1).any()
        ):
            raise InputError(
                f"{key!r} is not made of plain variables; name those that it holds, such as model['demand.up']"
            )
        return list(map(int, left))

    def _pairs(self, given: Given, stage: int) -> tuple[Pairs, list[str]]:
        """The values of one stage, and any note on where they come from."""
        if isinstance(given, Result) and given.objective is None and given.candidate:
            what = "decision" if stage == FIRST_STAGE else "scenario"
            note = f"the given result has no proven decision, so the {what} is that of its candidate"
            return self._pairs(given.candidate, stage)[0], [note]
        if isinstance(given, Result | Candidate):
            return list((given.first_stage if stage == FIRST_STAGE else given.worst_case).items()), []
        if isinstance(given, str | os.PathLike):
            return self._core.read_values(given, stage)
        pairs: list[tuple[str, float]] = []
        for key, values in given.items():
            shape = (self[key] if isinstance(key, str) else key).shape
            names = map(self._core.name, self._columns(key))
            pairs += zip(names, _filled(values, shape, f"the value of {key!r}").tolist(), strict=True)
        return pairs, []

    @contextlib.contextmanager
    def _watched(self, options: Options) -> Iterator[_core.Options]:
        with watched(options) as settings:
            settings.split = [self._core.name(column) for column in self._split_columns(options.get("split", ()))]
            for bodies in self._mapping_bodies(options.get("mappings", ())):
                settings.add_mapping(self._core, bodies._cells, flat(bodies._places))
            yield settings

    def _split_columns(self, split: str | Expression | Sequence[str | Expression]) -> list[int]:
        arrays = [split] if isinstance(split, str | Expression) else split
        return [column for array in arrays for column in self._columns(array)]

    def _mapping_bodies(self, mappings: Sequence[Constraint | Iterable[Constraint]]) -> Iterator[Expression]:
        """For each mapping, the expressions that it sets to zero."""
        for mapping in [mappings] if isinstance(mappings, Constraint) else mappings:
            equations = list(_constraints([mapping]))
            if any(equation._lower != equation._upper for equation in equations):
                raise InputError("a mapping is made of equations; write each with ==")
            bodies = Expression.of([entry for equation in equations for entry in equation._body.ravel()])
            self._origin.demand(bodies._origin)
            yield bodies

    def _answer(self, options: Options, decision: Pairs | None, scenario: Pairs | None, notes: list[str]) -> Result:
        # The result keeps the copy, and other threads may go on changing this model meanwhile.
        model = self.copy()
        with model._watched(options) as settings:
            return Result(model._core.answer(settings, decision, scenario, notes), model)


def _assembled(core: _core.Model, origin: Origin, arrays: dict[str, Expression]) -> Model:
    model = Model()
    model._core, model._origin, model._arrays = core, origin, dict(arrays)
    return model


def _unpickled(text: str, origin: Origin, arrays: dict[str, Expression]) -> Model:
    return _assembled(_core.from_text(text), origin, arrays)


def read(
    path: Path,
    *,
    uncertain: Patterns = (),
    recourse: Patterns = (),
    set: Patterns = (),
    robust: Patterns = (),
    determined: Patterns = (),
    unc: Path | None = None,
    par: Path | None = None,
    aux: Path | None = None,
) -> Model:
    """Reads an LP or MPS file. The patterns add to its own declarations; `unc`, `par` and `aux` are idol's files."""
    if (unc is None) != (par is None) or (aux is not None and unc is None):
        raise InputError("idol's files need both unc and par; give both")
    patterns = [
        [given] if isinstance(given, str) else given for given in (uncertain, recourse, set, robust, determined)
    ]
    core = _core.read([file for file in (path, unc, par, aux) if file is not None], patterns)
    names = tuple(core.names())
    return _assembled(core, Origin([], 0).extended("", 0, (len(names),), names), {})

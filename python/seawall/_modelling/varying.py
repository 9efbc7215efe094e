"""Puts uncertain variables in the place of a model's numbers."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from seawall import _core
from seawall._arguments import text_of, wrong_kind
from seawall._core import InputError
from seawall._expressions.expression import Expression, Operand
from seawall._expressions.origin import UNCERTAIN
from seawall._labels.axes import Index, Labels, product, spelt
from seawall._modelling.formulation import Formulation
from seawall._sets.linear import Budget, Cardinality, Direction
from seawall._sets.uncertainty_set import Intersection, UncertaintySet, members_of
from seawall._tools.matrices import Entries
from seawall._tools.objects import Renamed, entries_of

AnySet: TypeAlias = UncertaintySet | Intersection
Within: TypeAlias = AnySet | Callable[[Any], AnySet]
#: In the core's order.
KINDS = "rhs", "coefficients", "costs", "lower", "upper"


@dataclass(frozen=True)
class Shares:
    """The arguments of `vary` that describe a set of its own."""

    by: float | None = None
    budget: Operand | None = None
    count: Operand | None = None
    budget_of: str | None = None
    direction: Direction = "both"

    def are_left_out(self) -> bool:
        given = self.by, self.budget, self.count, self.budget_of
        return self.direction == "both" and all(one is None for one in given)

    def ready_made(self, nominal: Any) -> AnySet | None:
        """Where a limit holds the decision. The core takes only numbers."""
        if not isinstance(self.by, numbers.Real):
            raise wrong_kind("by", self.by, "give a share such as 0.1, or give a ready-made set as within")
        limits = [(kind, most) for kind, most in ((Budget, self.budget), (Cardinality, self.count)) if most is not None]
        if len(limits) != 1 or self.budget_of or isinstance(limits[0][1], numbers.Real):
            return None
        return limits[0][0](nominal, self.by * abs(nominal), limits[0][1], self.direction)


def vary(model: Formulation, name: str, picks: Mapping[str, Any], shares: Shares, within: Within | None) -> Expression:
    """An error may leave the model half changed."""
    model._demand_new(name)
    if within is not None and not shares.are_left_out():
        raise InputError("within gives the whole set; leave out by, budget, count, budget_of and direction")
    picked = _picked(model, picks)
    nominal, words = picked.values(), picked.in_words(model._core)
    labels = _keys_of(model, picks, picked) or _labels(model, picked)
    first = model._core.size()[0]
    values = model._add_array(UNCERTAIN, name, nominal.shape, labels, None, None, False, False)
    picked.replace(model._core, first)
    given = labels.table(nominal) if labels else nominal
    if within is None and (within := shares.ready_made(given)) is None:
        _add_deviations(model, name, picked, first, shares)
        return values
    chosen = within(given) if callable(within) else within
    if not isinstance(chosen, UncertaintySet | Intersection):
        raise wrong_kind("within", chosen, "give a ready-made set, or a function that makes one of the nominal values")
    members = members_of(chosen)
    for member in members:
        model._add_tie(name, member, values)
    kinds = " & ".join(type(member).__name__ for member in members)
    model._core.add_variation(f"{name}, {words}: within the set {kinds}")
    return values


def _add_deviations(model: Formulation, name: str, picked: _core.PickedNumbers, first: int, shares: Shares) -> None:
    if shares.budget is not None and shares.count is not None:
        raise InputError("give only one of budget, count and budget_of")
    end, other = model._core.size()[0], text_of(shares.budget_of or "", "budget_of")
    by, budget, count = (None if x is None else float(np.asarray(x)) for x in (shares.by, shares.budget, shares.count))
    direction = text_of(shares.direction, "the direction")
    picked.add_deviations(model._core, name, first, by or 0, budget, count, other, direction)
    if added := tuple(model._names_from(end)):
        model._origin = model._origin.extended("", end, (len(added),), added)


def _picked(model: Formulation, picks: Mapping[str, Any]) -> _core.PickedNumbers:
    kinds = [kind for kind in KINDS if picks[kind] is not None]
    if len(kinds) != 1:
        raise InputError("give exactly one of rhs, coefficients, costs, lower and upper")
    (kind,), given = kinds, picks[kinds[0]]
    if kind == "coefficients" and not (isinstance(given, tuple | list) and len(given) == 2):
        raise wrong_kind("coefficients", given, "give a pair: the rows, and then the variables")
    rows, columns = given if kind == "coefficients" else (given, ()) if kind == "rhs" else ((), given)
    if isinstance(columns, Expression):
        columns = [columns]
    if isinstance(columns, list | tuple):
        columns = [
            Entries(list(map(model._core.name, model._columns(one)))) if isinstance(one, Expression) else one
            for one in columns
        ]
    return _core.PickedNumbers.of(
        model._core, KINDS.index(kind), picks_in(rows, True, model._renamed), picks_in(columns, False, model._renamed)
    )


def picks_in(given: Any, are_rows: bool, renamed: Renamed) -> list[tuple[str, bool]]:
    """Patterns and whole names, each with whether it is the latter."""
    noun = "constraints" if are_rows else "variables"
    if isinstance(given, str):
        return [(text_of(given, "a pattern"), False)]
    if found := given if isinstance(given, Entries) else entries_of(given, renamed):
        if found.are_rows != are_rows or found.sums:
            raise InputError(f"{found.names[0] if found.names else 'this'} stands where {noun} are wanted; give those")
        return [(name, True) for name in found.names]
    if not isinstance(given, list | tuple):
        raise wrong_kind(f"the {noun}", given, f"give a pattern, or the {noun} of the tool that made the model")
    return [pick for one in given for pick in picks_in(one, are_rows, renamed)]


def _keys_of(model: Formulation, picks: Mapping[str, Any], picked: _core.PickedNumbers) -> Labels | None:
    """Those of a dict of rows or variables, if each has given one number."""
    given = next(one for one in picks.values() if one is not None)
    if picks["coefficients"] is not None:
        given = given[0] if picked.go_by_row() else None
    found = entries_of(given, model._renamed) if isinstance(given, Mapping) else None
    return found.labels if found and found.shape == picked.values().shape else None


def _labels(model: Formulation, picked: _core.PickedNumbers) -> Labels | None:
    """Those of the rows or the variables, or else what their names tell. None for 0, 1, 2 and so on."""
    import pandas

    array, words = picked.labels(model._core)
    if (known := _index_of(model, array, picked.go_by_row())) is not None:
        places = pandas.Index(spelt(known)).get_indexer(pandas.Index(words))
        if (places >= 0).all():
            return Labels((known[places],), declared=True)
    if words == list(map(str, range(len(words)))):
        return None
    parts = [word.split(",") for word in words]
    levels = [_numbered(level) for level in zip(*parts, strict=True)] if len(set(map(len, parts))) == 1 else [words]
    return Labels((pandas.MultiIndex.from_arrays(levels) if len(levels) > 1 else pandas.Index(levels[0]),), True)


def _index_of(model: Formulation, array: str, of_rows: bool) -> Index | None:
    if of_rows:
        return model._row_labels.get(array)
    axes = model._arrays[array].labels if array in model._arrays else ()
    known = [index for index in axes if index is not None]
    return product(known) if known and len(known) == len(axes) else None


def _numbered(words: tuple[str, ...]) -> list[Any]:
    are_numbers = all(word.isdecimal() and word.isascii() and word == str(int(word)) for word in words)
    return [int(word) if are_numbers else word for word in words]

"""Holds values that a model has already within a further set, as an intersection or a norm does."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import TYPE_CHECKING

from seawall._core import InputError
from seawall._expression import Expression, zeros
from seawall._sets import Box, PlacedSet, UncertaintySet
from seawall._term_array import broadcast

if TYPE_CHECKING:
    from seawall._model import Model


@dataclass(frozen=True, eq=False)
class Tie:
    """The set's own values equal these. Nobody observes its variables, which follow from the values."""

    name: str
    set: PlacedSet
    values: Expression
    variables: list[str]


def tie(model: Model, stem: str, within: UncertaintySet, values: Expression) -> None:
    model._origin.demand(values._origin)
    taken = {other.name for other in model._ties}
    name = next(name for k in itertools.count(1) if (name := f"{stem}.{k}") not in taken)
    frame, first = zeros(values.shape, values._labels), model._core.size()[0]
    if isinstance(within, Box):
        lower, upper = (_like(values, side) for side in within._framed(frame, within.lower, within.upper))
        model.uncertainty(values >= lower, name=f"{name}.lower")
        model.uncertainty(values <= upper, name=f"{name}.upper")
        model._ties.append(Tie(name, Box(lower, upper), values, []))
        return
    placed, own = within._add_to(model, name, frame)
    model.uncertainty(_like(values, own) == values, name=name)
    model._ties.append(Tie(name, placed, values, list(map(model._core.name, range(first, model._core.size()[0])))))


def _like(values: Expression, other: Expression) -> Expression:
    if other.shape != values.shape:
        raise InputError(f"the sets have the shapes {values.shape} and {other.shape}; give the shape with the name")
    return broadcast([values, other])[1]

"""Arranges two arrays so that NumPy, which pairs entries by position, pairs those with the same labels."""

import itertools
import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seawall._core import InputError
from seawall._labels.axes import Axis, Index, Labels, declared, labels_from, product, shown

GIVE_LABELS = "give the variables labels in place of a shape, as in first_stage('x', data.index)"


class Table(NamedTuple):
    entries: NDArray[Any]
    labels: Labels | None

    def axis(self, number: int) -> Axis:
        """Counted from the end, as broadcasting does."""
        return self.labels.axes[number] if self.labels and -number <= self.entries.ndim else None

    def length(self, number: int) -> int:
        return self.entries.shape[number] if -number <= self.entries.ndim else 1


def aligned(lead: Table, other: Table) -> tuple[NDArray[Any], NDArray[Any], Labels | None]:
    """The entries of both, ready to be broadcast, and the labels of the outcome. `lead` sets their order."""
    strict = bool(declared(lead.labels) or declared(other.labels))
    other = _stacked(other, lead) if strict else other
    if strict and other.entries.ndim <= lead.entries.ndim:
        other = _turned(_unstacked(other, lead), lead)
    elif strict:
        lead = _turned(lead, other)
    entries, axes = other.entries, []
    for k in range(-max(lead.entries.ndim, entries.ndim), 0):
        mine, theirs = lead.axis(k), other.axis(k)
        if mine is not None and theirs is not None and (order := order_of(theirs, mine, strict)) is not None:
            entries = entries.take(order, axis=k)
        length = other.length(k) if lead.length(k) == 1 else lead.length(k)
        fitting = [index for index in (mine, theirs) if index is not None and len(index) == length]
        axes.append(min(fitting, key=is_default, default=None) if not strict else next(iter(fitting), None))
    return lead.entries, entries, labels_from(axes, strict)


def order_of(given: Index, wanted: Index, strict: bool) -> NDArray[np.intp] | None:
    """Where each wanted label is among the given ones. None if they are to be paired as they stand."""
    if given.equals(wanted):
        return None
    counting = is_default(given) or is_default(wanted)
    if _same_labels(given, wanted) and (strict or not counting):
        return given.get_indexer(wanted)
    if strict:
        raise InputError(_mismatch(given, wanted))
    if len(given) != len(wanted):
        return None
    if in_other_order(given, wanted):
        raise InputError(
            f"the labels {shown(wanted)} and {shown(given)} are in different orders; put them in one, or {GIVE_LABELS}"
        )
    if not counting:
        # Variables without labels have always taken any data by position.
        warnings.warn(
            f"the labels {shown(wanted)} and {shown(given)} differ, and are paired by position; if that is meant, pass "
            f"the data with .to_numpy(), and otherwise {GIVE_LABELS}",
            stacklevel=1,
        )
    return None


def is_default(index: Index) -> bool:
    """Whether it is the 0, 1, 2 and so on that pandas gives to data without labels."""
    return index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index)))


def in_other_order(first: Index, second: Index) -> bool:
    """Whether the labels that both have come in different orders."""
    ours, theirs = set(first), set(second)
    if ours != theirs and (is_default(first) or is_default(second)):
        return False
    return [label for label in first if label in theirs] != [label for label in second if label in ours]


def _same_labels(first: Index, second: Index) -> bool:
    if first.equals(second):
        return True
    comparable = len(first) == len(second) and first.nlevels == second.nlevels and first.is_unique and second.is_unique
    return comparable and bool((first.get_indexer(second) >= 0).all())


def _mismatch(given: Index, wanted: Index) -> str:
    ours, theirs = set(wanted), set(given)
    lacking, extra = [a for a in wanted if a not in theirs], [b for b in given if b not in ours]
    sides = [f"only the {side} has {shown(only)}" for side, only in (("first", lacking), ("second", extra)) if only]
    return (
        f"the labels {shown(wanted)} and {shown(given)} do not match: {', and '.join(sides) or 'some repeat'}. Select "
        "or fill in with .loc or .reindex, write a lag with .shift, or add an axis with [:, None]. To pair by "
        "position, call .to_numpy() on the data or .unlabelled() on the expression"
    )


def _full_axes(table: Table) -> list[Index]:
    """Empty unless every axis has labels."""
    axes = [index for index in table.labels.axes if index is not None] if table.labels else []
    return axes if len(axes) == table.entries.ndim else []


def _unstacked(table: Table, goal: Table) -> Table:
    """A Series with a level for each of the goal's axes, as such an array."""
    own, axes = _full_axes(table), _full_axes(goal)
    if len(own) != 1 or len(axes) < 2 or own[0].nlevels != sum(index.nlevels for index in axes):
        return table
    order = order_of(own[0], product(axes), strict=True)
    return Table((table.entries if order is None else table.entries[order]).reshape(goal.entries.shape), goal.labels)


def _stacked(table: Table, goal: Table) -> Table:
    """An array with an axis for each level of the goal's one index, as such a vector."""
    own, axes = _full_axes(table), _full_axes(goal)
    if len(axes) != 1 or not axes[0].nlevels == len(own) == sum(index.nlevels for index in own) > 1:
        return table
    for way in itertools.permutations(range(len(own))):
        if _same_labels(index := product([own[k] for k in way]), axes[0]):
            return Table(table.entries.transpose(way).ravel(), Labels((index,), declared=True))
    return table


def _turned(table: Table, goal: Table) -> Table:
    """With each axis moved to the goal's axis of the same labels, if the last ones do not fit and just one way does."""
    own, count = _full_axes(table), goal.entries.ndim

    def fits(places: tuple[int, ...], unlabelled: bool) -> bool:
        pairs = zip(own, map(goal.axis, places), strict=True)
        return all(unlabelled if theirs is None else _same_labels(mine, theirs) for mine, theirs in pairs)

    if not table.labels or not own or fits(tuple(range(-len(own), 0)), unlabelled=True):
        return table
    ways = [way for way in itertools.permutations(range(-count, 0), len(own)) if fits(way, unlabelled=False)]
    if len(ways) != 1:
        return table
    sources = [ways[0].index(k) if k in ways[0] else None for k in range(-count, 0)]
    entries = table.entries.reshape(table.entries.shape + (1,) * (count - len(own)))
    return Table(np.moveaxis(entries, range(len(own)), ways[0]), table.labels.picked(sources))

"""Catches two orders of the same labels that meet only by way of variables without labels.

`x >= need` and `cost @ x` are each sound. If the two Series are in different orders, the model is not. So variables
remember the labels with which they were first paired.
"""

import bisect
from typing import Protocol

import numpy as np

from seawall._core import InputError
from seawall._expressions.numeric import Numbers, Places
from seawall._expressions.origin import Block, Origin
from seawall._labels.alignment import GIVE_LABELS, Table
from seawall._labels.axes import Index, Labels, shown
from seawall._labels.pairing import Pairing


class Entries(Protocol):
    """What is read of an array of expressions, whose arithmetic calls on this module."""

    _origin: Origin

    @property
    def _table(self) -> Table: ...

    def _terms(self) -> tuple[Places, Places, Places, Numbers]: ...


def remember_all(expression: Entries, labels: Labels | None) -> None:
    """For each axis on which the expression has no labels, and is paired with these."""
    for axis in range(-expression._table.entries.ndim, 0):
        if labels and expression._table.axis(axis) is None and (index := labels.axes[axis]) is not None:
            remember(expression, axis, index)


def remember(expression: Entries, axis: int, index: Index) -> None:
    shape = expression._table.entries.shape
    if not expression._origin.depth or len(index) < 2 or shape[axis] != len(index):
        return
    cell, left, right, _ = expression._terms()
    columns = np.concatenate([left, right])
    positions = np.tile(np.unravel_index(cell, shape)[axis], 2)
    ascending = np.argsort(columns)
    columns, positions = columns[ascending], positions[ascending]
    origin, start = expression._origin, np.searchsorted(columns, 0)
    while start < len(columns):
        number = bisect.bisect(origin.blocks, columns[start], hi=origin.depth, key=lambda block: block.first) - 1
        block = origin.blocks[number]
        end = np.searchsorted(columns, block.first + np.prod(block.shape, dtype=int))
        if end <= start:
            return
        if block.shape:
            for k, along in enumerate(np.unravel_index(columns[start:end] - block.first, block.shape)):
                places = np.full(len(index), -1)
                np.maximum.at(places, positions[start:end], along)
                # Otherwise the labels run along another axis of the block.
                if 2 * len(np.unique(places[places >= 0])) > len(index):
                    _note(block, k, Pairing(index, places))
        start = end


def _note(block: Block, axis: int, pairing: Pairing) -> None:
    for earlier in {block.pairings.get((axis, label)) for label in pairing.index}:
        if earlier and earlier.contradicts(pairing):
            raise InputError(
                f"{block.name or 'an array of variables'} stands for the labels {shown(earlier.index)}, and would now "
                f"be paired by position with {shown(pairing.index)}, which are in another order; put the data in one "
                f"order, or {GIVE_LABELS}"
            )
    for label in pairing.index:
        block.pairings.setdefault((axis, label), pairing)

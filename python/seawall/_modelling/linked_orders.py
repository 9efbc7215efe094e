"""Follows labels from one array of variables to another, through the rows that pair the two by position.

In `fixed @ build + unit @ size` each array meets just one order. It is `size <= 800 * build` that makes two orders
wrong, and the three statements may come in any sequence. So this check waits until the model is used.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seawall._core import InputError
from seawall._expressions.numeric import Places
from seawall._expressions.origin import Block
from seawall._labels.alignment import GIVE_LABELS
from seawall._labels.axes import shown
from seawall._modelling.formulation import Formulation


@dataclass(frozen=True, eq=False)
class _Axis:
    block: Block
    number: int
    #: The rows whose variables of this block all have one place along the axis, and those places.
    rows: Places
    places: Places

    def is_linked_to(self, other: _Axis) -> bool:
        """Whether rows pair each place with the same one, and not just along the diagonal of a table."""
        _, mine, theirs = np.intersect1d(self.rows, other.rows, assume_unique=True, return_indices=True)
        same = self.places[mine][self.places[mine] == other.places[theirs]]
        return 2 * len(same) > len(mine) and len(np.unique(same)) == self.block.shape[self.number]


def demand_one_order(model: Formulation) -> None:
    blocks = [block for block in model._origin.blocks[: model._origin.depth] if block.shape]
    # An order with all of an axis is enough to know it by.
    orders = {
        (block.token, number): pairing
        for block in blocks
        for (number, _), pairing in block.pairings.items()
        if len(pairing.index) == block.shape[number]
    }
    for length in {len(pairing.index) for pairing in orders.values()}:
        distinct = {
            (*pairing.index, *pairing.places): pairing for pairing in orders.values() if len(pairing.index) == length
        }
        if not any(a.contradicts(b) for a, b in itertools.combinations(distinct.values(), 2)):
            continue
        for group in _linked(list(_axes(model, blocks, length))):
            known = [(axis.block, orders[key]) for axis in group if (key := (axis.block.token, axis.number)) in orders]
            for (one, first), (other, second) in itertools.combinations(known, 2):
                # Between two arrays with labels of their own, a row pairs just the labels that it names.
                if not (one.listed and other.listed) and first.contradicts(second):
                    raise InputError(
                        f"{one.name} stands for the labels {shown(first.index)} and {other.name} for "
                        f"{shown(second.index)}, which are in another order, yet rows pair the two by position; put "
                        f"the data in one order, or {GIVE_LABELS}"
                    )


def _axes(model: Formulation, blocks: list[Block], length: int) -> Iterator[_Axis]:
    rows, columns = model._core.nonzeros()
    for block in blocks:
        if length not in block.shape:
            continue
        own = (columns >= block.first) & (columns < block.first + math.prod(block.shape))
        holding, starts = np.unique(rows[own], return_index=True)
        for number, places in enumerate(np.unravel_index(columns[own] - block.first, block.shape)):
            if block.shape[number] == length:
                single = np.minimum.reduceat(places, starts) == np.maximum.reduceat(places, starts)
                yield _Axis(block, number, holding[single], places[starts][single])


def _linked(axes: list[_Axis]) -> Iterator[list[_Axis]]:
    while axes:
        group = [axes.pop(0)]
        for member in group:
            found = [axis for axis in axes if axis.block is not member.block and member.is_linked_to(axis)]
            group += found
            axes = [axis for axis in axes if axis not in found]
        yield group

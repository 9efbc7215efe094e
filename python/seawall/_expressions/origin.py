"""Which model a variable belongs to, in a way that survives pickling and copying."""

import functools
import uuid
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from seawall._core import InputError
from seawall._labels.pairing import Pairing

FIRST_STAGE, UNCERTAIN, RECOURSE = range(3)
FOREIGN = "this holds a variable of another model; use this model's own, which model[name] gives"


@dataclass(frozen=True)
class Block:
    """Variables that were made together."""

    name: str
    first: int
    shape: tuple[int, ...]
    #: Names of their own, from labels or from a file.
    listed: tuple[str, ...] = ()
    token: str = ""

    @functools.cached_property
    def pairings(self) -> dict[tuple[int, Hashable], Pairing]:
        """By axis and label, the first data with that label that was paired with these variables by position."""
        return {}

    def name_of(self, column: int) -> str:
        if self.listed:
            return self.listed[column - self.first]
        index = ",".join(map(str, np.unravel_index(column - self.first, self.shape)))
        return f"{self.name}[{index}]" if self.shape else self.name


@dataclass(frozen=True)
class Origin:
    """The first `depth` blocks of a model. Two copies of a model share the blocks made before they parted."""

    blocks: list[Block]
    depth: int

    def extended(self, name: str, first: int, shape: tuple[int, ...], listed: tuple[str, ...] = ()) -> "Origin":
        blocks = self.blocks if len(self.blocks) == self.depth else self.blocks[: self.depth]
        blocks.append(Block(name, first, shape, listed, uuid.uuid4().hex))
        return Origin(blocks, self.depth + 1)

    def holds(self, other: "Origin") -> bool:
        last = other.depth - 1
        return last < 0 or (last < self.depth and self.blocks[last].token == other.blocks[last].token)

    def demand(self, other: "Origin") -> None:
        if not self.holds(other):
            raise InputError(FOREIGN)

    def joined(self, other: "Origin") -> "Origin":
        deeper, shallower = (self, other) if self.depth >= other.depth else (other, self)
        deeper.demand(shallower)
        return deeper

    def name_of(self, column: int) -> str:
        return next(block for block in self.blocks[self.depth - 1 :: -1] if block.first <= column).name_of(column)


NOWHERE = Origin([], 0)

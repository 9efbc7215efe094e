"""Which model a variable belongs to, in a way that survives pickling and copying."""

import uuid
from dataclasses import dataclass

import numpy as np

from seawall._core import InputError

FOREIGN = "this holds a variable of another model; use this model's own, which model[name] gives"


@dataclass(frozen=True)
class Block:
    """Variables that were made together."""

    name: str
    first: int
    shape: tuple[int, ...]
    #: Of a model from a file, whose variables have names of their own.
    listed: tuple[str, ...] = ()
    token: str = ""

    def names(self) -> list[str]:
        if self.listed:
            return list(self.listed)
        return indexed(self.name, self.shape)

    def name_of(self, column: int) -> str:
        if self.listed:
            return self.listed[column - self.first]
        index = ",".join(map(str, np.unravel_index(column - self.first, self.shape)))
        return f"{self.name}[{index}]" if self.shape else self.name


def indexed(name: str, shape: tuple[int, ...]) -> list[str]:
    """`name[0,0]`, `name[0,1]` and so on."""
    names = [name]
    for axis, length in enumerate(shape):
        endings = [f"{',' if axis else '['}{k}{']' if axis == len(shape) - 1 else ''}" for k in range(length)]
        names = [start + ending for start in names for ending in endings]
    return names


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

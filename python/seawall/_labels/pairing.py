"""The labels that variables without any have met by position."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall._labels.alignment import in_other_order
from seawall._labels.axes import Index


@dataclass(frozen=True, eq=False)
class Pairing:
    index: Index
    #: For each label, its place along one axis of a block of variables, or -1.
    places: NDArray[np.int64]

    def contradicts(self, other: Pairing) -> bool:
        # In one order they may differ by a lag, and data that is sorted along with the variables agrees.
        if self.index.equals(other.index) or not in_other_order(self.index, other.index):
            return False
        own = {place: label for label, place in zip(self.index, self.places.tolist(), strict=True) if place >= 0}
        pairs = zip(other.index, other.places.tolist(), strict=True)
        return any(own.get(place, label) != label for label, place in pairs)

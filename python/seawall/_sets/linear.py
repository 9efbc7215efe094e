"""The ready-made sets whose rows are linear."""

from __future__ import annotations

import abc
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from seawall._core import InputError
from seawall._expressions.expression import Expression, Operand, zeros
from seawall._expressions.numeric import Numbers
from seawall._expressions.term_array import broadcast
from seawall._labels.axes import declared, labels_from
from seawall._sets.fitting import Norms, Samples, fitted
from seawall._sets.groups import limits_by_group
from seawall._sets.placed import Added, At, PlacedSet
from seawall._sets.summary_rows import without_summaries
from seawall._sets.uncertainty_set import Host, UncertaintySet, in_order_of, is_constant_and_nonzero

Direction: TypeAlias = Literal["both", "up", "down"]
_SIGNS = {"both": {"up": 1, "down": -1}, "up": {"up": 1}, "down": {"down": -1}}


@dataclass(frozen=True, eq=False)
class Box(UncertaintySet, PlacedSet):
    """The uncertainty set in which each value lies between its own limits.

    Attributes:
        lower: The least that each value can be.
        upper: The most that each value can be.
        coverage: For a set from `fit`, its `Coverage`, and otherwise None.
    """

    lower: Operand
    upper: Operand

    @classmethod
    def fit(cls, samples: ArrayLike, coverage: float = 0.9, *, holdout: float = 0.25, seed: int = 0) -> Self:
        """The box around the mean that holds the given share of the samples.

        Each limit lies the same number of its column's standard deviations from the mean.

        Args:
            samples: An array or a DataFrame with a row for each observation. The columns label the values.
            coverage: The share of the rows that must lie in the set with all their values.
            holdout: The share of the rows that is held out of the fit, to measure the coverage on new data.
            seed: Picks the rows that are held out.
        """

        def shape(data: Samples) -> tuple[Norms, Callable[..., Self]]:
            return (
                lambda rows: data.distances(rows).max(axis=1, keepdims=True),
                lambda radius: cls(*(data.shaped(data.centre + side * radius * data.spread) for side in (-1, 1))),
            )

        return fitted(shape, samples, coverage, holdout, seed)

    def _add_to(self, model: Host, name: str, frame: Expression) -> Added:
        lower, upper = self._framed(frame, self.lower, self.upper)
        values = model._add_uncertain(name, lower, lower=None)
        return Added(_bounding(model, name, values, lower, upper), values)

    def _hold(self, model: Host, name: str, values: Expression) -> PlacedSet:
        sides = self._framed(zeros(values.shape, values._labels), self.lower, self.upper)
        return _bounding(model, name, values, *(in_order_of(values, side) for side in sides))

    def _variables_at(self, observed: Numbers, at: At) -> Numbers:
        return observed

    def _nominal_variables(self, at: At) -> Numbers:
        return at(self.lower) / 2 + at(self.upper) / 2

    def _reach(self, at: At) -> tuple[Numbers, Numbers]:
        return at(self.lower), at(self.upper)


def _bounding(model: Host, name: str, values: Expression, lower: Expression, upper: Expression) -> Box:
    model.uncertainty(values >= lower, name=f"{name}.lower")
    model.uncertainty(values <= upper, name=f"{name}.upper")
    return Box(lower, upper)


@dataclass(frozen=True, eq=False)
class _Deviations(UncertaintySet, PlacedSet):
    nominal: Operand
    deviation: Operand
    groups: Any = field(default=None, kw_only=True)
    _most_each: ClassVar[float | None] = 1
    #: The field that has the limit on all deviations together.
    _limit: ClassVar[str]

    @abc.abstractmethod
    def _limits(self) -> tuple[Operand, Direction, bool]:
        """The limit on all deviations together, their direction, and whether each is whole."""

    def _add_to(self, model: Host, name: str, frame: Expression) -> Added:
        most, direction, whole = self._limits()
        signs = _SIGNS.get(direction)
        if signs is None:
            raise InputError(f"the direction is {direction!r}; give 'both', 'up' or 'down'")
        if self.groups is None and (isinstance(most, Mapping) or Expression.of(most).shape):
            raise InputError(
                "the limit on all deviations together must be one number or expression; sum it, or give groups"
            )
        nominal, deviation = self._framed(frame, self.nominal, self.deviation)
        moves = [model._add_uncertain(f"{name}.{way}", nominal, 0, self._most_each, whole) for way in signs]
        sizes = Expression.of(moves).sum(axis=0)
        totals, limits, own = (
            (sizes.sum(), most, most) if self.groups is None else limits_by_group(sizes, self.groups, most)
        )
        model.uncertainty(totals <= limits, name=f"{name}.budget")
        values = sum(sign * move for sign, move in zip(signs.values(), moves, strict=True)) * deviation + nominal
        return Added(replace(self, nominal=nominal, deviation=deviation, groups=None, **{self._limit: own}), values)

    def _variables_at(self, observed: Numbers, at: At) -> Numbers:
        change, deviation = np.broadcast_arrays(observed - at(self.nominal), at(self.deviation))
        z = np.divide(change, deviation, out=np.zeros(change.shape), where=deviation != 0)
        _, direction, whole = self._limits()
        moves: Numbers = np.hstack([sign * (z.round() if whole else z) for sign in _SIGNS[direction].values()])
        if direction == "both":
            moves[moves < 0] = 0
        return moves

    def _nominal_variables(self, at: At) -> Numbers:
        return np.zeros((1, np.size(self.nominal) * len(_SIGNS[self._limits()[1]])))

    def _reach(self, at: At) -> tuple[Numbers, Numbers]:
        most, direction, whole = self._limits()
        z = np.clip(at(most), 0, 1)
        step = (np.floor(z + 1e-9) if whole else z) * at(self.deviation)
        ends = [at(self.nominal) + sign * step for sign in (0, *_SIGNS[direction].values())]
        return np.min(ends, axis=0), np.max(ends, axis=0)

    def _reaches_everything(self) -> bool:
        return not self._limits()[2] and is_constant_and_nonzero(self.deviation)


@dataclass(frozen=True, eq=False)
class Budget(_Deviations):
    """The budgeted uncertainty set of Bertsimas and Sim.

    Each value is `nominal + deviation * z`, where each |z| is at most 1 and their sum is at most `budget`.

    Attributes:
        nominal: The values when nothing deviates.
        deviation: How far each value can move.
        budget: The limit on the sum of all |z|.
        direction: "both", or "up" for no negative z, or "down" for no positive z.
        groups: A label for each value, such as its day or its region, or the name of a level of the values' index. The
            budget then holds for each group, and may be a Series or a dict with one for each.
        coverage: For a set from `fit`, its `Coverage`, and otherwise None.
    """

    budget: Operand
    direction: Direction = "both"
    _limit = "budget"

    @classmethod
    def fit(cls, samples: ArrayLike, coverage: float = 0.9, *, holdout: float = 0.25, seed: int = 0) -> Self:
        """The budgeted set around the mean that holds the given share of the samples.

        Each deviation is the same multiple of its column's standard deviation. The deviations and the budget are
        chosen so that each alone would leave out equally many rows.

        Args:
            samples: An array or a DataFrame with a row for each observation. The columns label the values.
            coverage: The share of the rows that must lie in the set with all their values.
            holdout: The share of the rows that is held out of the fit, to measure the coverage on new data.
            seed: Picks the rows that are held out.
        """

        def shape(data: Samples) -> tuple[Norms, Callable[..., Self]]:
            return (
                lambda rows: np.column_stack([norm(data.distances(rows), axis=1) for norm in (np.max, np.sum)]),
                lambda most, total: cls(data.shaped(data.centre), data.shaped(most * data.spread), total / (most or 1)),
            )

        return fitted(shape, samples, coverage, holdout, seed)

    def _limits(self) -> tuple[Operand, Direction, bool]:
        return self.budget, self.direction, False


@dataclass(frozen=True, eq=False)
class Cardinality(_Deviations):
    """The uncertainty set in which at most `count` values leave `nominal`, each by its whole `deviation`.

    Attributes:
        nominal: The values when nothing deviates.
        deviation: How far each value moves, if it does.
        count: The most values that move at once.
        direction: "both", or "up" or "down" if the values move only that way.
        groups: As in `Budget`. The count then holds for each group.
    """

    count: Operand
    direction: Direction = "both"
    _limit = "count"

    def _limits(self) -> tuple[Operand, Direction, bool]:
        return self.count, self.direction, True


@dataclass(frozen=True, eq=False)
class Scenarios(UncertaintySet, PlacedSet):
    """The finite uncertainty set that holds `values[0]`, `values[1]` and so on.

    Attributes:
        values: A list, an array or a DataFrame with a row for each scenario.
        possible: For each scenario, 1 if it can happen and 0 if it cannot. By default all can.
    """

    values: Operand
    possible: Operand | None = None

    def _add_to(self, model: Host, name: str, frame: Expression) -> Added:
        given = Expression.of(without_summaries(self.values))
        values = self._framed(frame, given)[0] if given.shape else given
        # Alignment would also let the values' labels run down the rows.
        turned = any(
            own is not None and own is not values._table.axis(k) for k, own in enumerate(frame.labels, -frame.ndim)
        )
        if not given.shape or not len(given) or values.size != given.size or values.ndim <= frame.ndim or turned:
            raise InputError(
                f"the scenarios have the shape {given.shape}; give a list of one or more, each of shape {frame.shape}"
            )
        index = values._table.axis(-values.ndim)
        labels = labels_from([index], index is not None and index.is_unique and bool(declared(values._labels)))
        pick = model._add_uncertain(f"{name}.pick", zeros((len(values),), labels), upper=1, integer=True)
        model.uncertainty(pick.sum() == 1, name=f"{name}.one")
        possible = broadcast([pick, Expression.of(1 if self.possible is None else self.possible)])[1]
        if self.possible is not None:
            model.uncertainty(pick <= possible, name=f"{name}.possible")
        return Added(Scenarios(values, possible), (values.T * pick).T.sum(axis=0))

    def _listed(self, at: At) -> tuple[Numbers, Numbers]:
        """The values by row, scenario and entry, and whether each scenario is possible."""
        values, possible = at(self.values), at(self.possible)
        return values.reshape(len(values), possible.shape[1], -1), possible

    def _variables_at(self, observed: Numbers, at: At) -> Numbers:
        values, possible = self._listed(at)
        distances = np.column_stack([np.abs(observed - one).sum(axis=1) for one in values.swapaxes(0, 1)])
        # Of two equal scenarios, one may be possible.
        nearest = np.argmin(distances + 1e-9 * (possible < 0.5), axis=1)
        picks: Numbers = (nearest[:, None] == np.arange(possible.shape[1])).astype(float)
        return picks

    def _nominal_variables(self, at: At) -> Numbers:
        values = at(self.values).reshape(np.shape(self.values)[0], -1)
        nearest = np.linalg.norm(values - values.mean(axis=0), axis=1).argmin()
        return np.eye(1, len(values), int(nearest))

    def _reach(self, at: At) -> tuple[Numbers, Numbers]:
        values, possible = self._listed(at)
        counted = possible[..., None] > 0.5
        return values.min(axis=1, where=counted, initial=np.inf), values.max(axis=1, where=counted, initial=-np.inf)

    def _reaches_everything(self) -> bool:
        return False

    def _is_separable(self) -> bool:
        return False

"""Sizes a set so that it holds a given share of some samples.

A kind of set brings its shape: one or more norms of a row's distance from the centre, and the set in which each norm
is at most some radius. All else is the same for every kind.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

import numpy as np

from seawall._core import InputError
from seawall._expressions.expression import Expression
from seawall._expressions.numeric import Numbers
from seawall._labels.axes import shown
from seawall._labels.pandas_types import is_pandas
from seawall._sets.summary_rows import without_summaries

Set = TypeVar("Set")
#: From rows to a table with a column for each norm.
Norms: TypeAlias = Callable[[Numbers], Numbers]


@dataclass(frozen=True)
class Coverage:
    """The shares of the samples that a fitted set holds.

    Attributes:
        target: The share that was asked for.
        fitted: The share among the rows to which the set was fitted.
        held_out: The share among the rows that were held out, which estimates how often new data will lie in the set.
            It is None if no row was held out.
        fitted_rows: The number of rows to which the set was fitted.
        held_out_rows: The number of rows that were held out.
    """

    target: float
    fitted: float
    held_out: float | None
    fitted_rows: int
    held_out_rows: int

    def __str__(self) -> str:
        tested = "" if self.held_out is None else f" and {self.held_out:.1%} of {self.held_out_rows} held-out rows"
        return f"{self.fitted:.1%} of {self.fitted_rows} fitted rows{tested} (target {self.target:.1%})"


@dataclass(frozen=True, eq=False)
class Samples:
    """The rows to which a set is fitted, each as a vector."""

    rows: Numbers
    #: Gives a vector the shape and the labels of a sample.
    shaped: Callable[[Numbers], Any]

    @property
    def spread(self) -> Numbers:
        """The standard deviation. Rounding does not lend one to a constant column."""
        spread: Numbers = np.where(np.ptp(self.rows, axis=0) > 0, self.rows.std(axis=0, ddof=1), 0)
        return spread

    @property
    def centre(self) -> Numbers:
        centre: Numbers = np.where(self.spread > 0, self.rows.mean(axis=0), self.rows[0])
        return centre

    def distances(self, rows: Numbers) -> Numbers:
        """Of each entry from the centre, in standard deviations."""
        distance, spread = np.abs(rows - self.centre), self.spread
        scaled: Numbers = np.divide(distance, spread, out=np.where(distance > 0, math.inf, 0), where=spread > 0)
        return scaled


def fitted(
    shape: Callable[[Samples], tuple[Norms, Callable[..., Set]]], data: Any, coverage: float, holdout: float, seed: int
) -> Set:
    """`shape` gives the norms, and a function from their radii to the set."""
    if not 0 < coverage <= 1:
        raise InputError(f"the coverage is {coverage}; give a share above 0 and at most 1, such as 0.9")
    if not 0 <= holdout < 1:
        raise InputError(f"the share to hold out is {holdout}; give one from 0 to below 1, such as 0.25")
    rows, shaped = _rows(data)
    held, kept = np.split(np.random.default_rng(seed).permutation(rows), [_rounded_up(holdout * len(rows))])
    if len(kept) < 2:
        raise InputError(f"too few rows are left to fit a set to ({len(kept)}); give more samples, or hold out fewer")
    norms, sized = shape(Samples(kept, shaped))
    radii = _radii(norms(kept), coverage)

    def share(some: Numbers) -> float:
        return float((norms(some) <= radii).all(axis=1).mean())

    found = sized(*radii.tolist())
    report = Coverage(coverage, share(kept), share(held) if len(held) else None, len(kept), len(held))
    object.__setattr__(found, "coverage", report)
    return found


def _rounded_up(count: float) -> int:
    return math.ceil(round(count, 9))


def _radii(norms: Numbers, coverage: float) -> Numbers:
    """The same quantile of each norm: the lowest at which enough rows meet them all."""
    ordered = np.sort(norms, axis=0)
    ranks = np.max([np.searchsorted(*columns) for columns in zip(ordered.T, norms.T, strict=True)], axis=0)
    # A new row falls below the k-th of n others with the probability k / (n + 1).
    needed = min(len(norms), _rounded_up(coverage * (len(norms) + 1)))
    radii: Numbers = norms[ranks <= np.sort(ranks)[needed - 1]].max(axis=0)
    return radii


def _rows(data: Any) -> tuple[Numbers, Callable[[Numbers], Any]]:
    if is_pandas(data) and data.ndim == 2 and len(others := data.select_dtypes(exclude=["number", "bool"]).columns):
        raise InputError(f"the columns {shown(others)} do not hold numbers; drop them, or make them the index")
    array, labels = Expression._labelled_numbers(without_summaries(data))
    columns = labels.axes[1] if labels and array.ndim == 2 else None
    if columns is not None and not columns.is_unique:
        raise InputError(f"the columns {shown(columns[columns.duplicated()])} repeat; name each once")
    if not array.ndim or not array.size or not np.isfinite(array).all():
        raise InputError("the samples must be finite numbers, with a row for each observation")

    def shaped(vector: Numbers) -> Any:
        if columns is None:
            return vector.reshape(array.shape[1:])[()]
        import pandas

        return pandas.Series(vector, index=columns)

    return array.reshape(len(array), -1), shaped

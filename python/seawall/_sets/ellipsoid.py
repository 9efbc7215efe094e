"""The ellipsoidal uncertainty set, as the image of a ball."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from seawall._core import InputError
from seawall._expressions.expression import Expression, Operand, zeros
from seawall._expressions.numeric import Numbers
from seawall._expressions.origin import UNCERTAIN
from seawall._expressions.term_array import NO_COLUMN
from seawall._labels.alignment import order_of
from seawall._labels.axes import Labels, declared
from seawall._labels.pandas_types import is_pandas
from seawall._sets.fitting import Norms, Samples, fitted
from seawall._sets.placed import Added, At, PlacedSet
from seawall._sets.uncertainty_set import Host, UncertaintySet, is_constant_and_nonzero

#: An eigenvalue of a correlation matrix that is smaller than this share of the largest is rounding.
ROUNDING = 1e-10


@dataclass(frozen=True, eq=False)
class Ellipsoid(UncertaintySet):
    """The ellipsoidal uncertainty set of Ben-Tal and Nemirovski.

    Each value is `nominal + deviation * z`, where the Euclidean length of z is at most `radius`. With a covariance
    matrix C the values are instead those v with `(v - nominal) @ inv(C) @ (v - nominal) <= radius ** 2`.

    Attributes:
        nominal: The centre.
        deviation: The length of each half axis at the radius 1. One number gives a ball.
        radius: The limit on the length of z.
        covariance: A positive semidefinite matrix, in place of `deviation`. If it is singular, the ellipsoid is flat.
        coverage: For a set from `fit`, its `Coverage`, and otherwise None.
    """

    nominal: Operand
    deviation: Operand = 1
    radius: Operand = 1
    _: KW_ONLY
    covariance: ArrayLike | None = None

    @classmethod
    def fit(cls, samples: ArrayLike, coverage: float = 0.9, *, holdout: float = 0.25, seed: int = 0) -> Self:
        """The ellipsoid of the samples' mean and covariance that holds the given share of them.

        Args:
            samples: An array or a DataFrame with a row for each observation. The columns label the values.
            coverage: The share of the rows that must lie in the set.
            holdout: The share of the rows that is held out of the fit, to measure the coverage on new data.
            seed: Picks the rows that are held out.
        """

        def shape(data: Samples) -> tuple[Norms, Callable[..., Self]]:
            changes, centre = data.rows - data.centre, data.shaped(data.centre)
            matrix: Any = changes.T @ changes / (len(changes) - 1)
            spread, root = _factors(matrix)
            if is_pandas(centre):
                import pandas

                matrix = pandas.DataFrame(matrix, centre.index, centre.index)

            def lengths(rows: Numbers) -> Numbers:
                z = _preimage(rows - data.centre, spread, root)
                is_off = np.abs(z @ root.T * spread + data.centre - rows) > 1e-4 * spread
                return np.where(is_off.any(axis=1), math.inf, np.linalg.norm(z, axis=1))[:, None]

            return lengths, lambda radius: cls(centre, radius=radius, covariance=matrix)

        return fitted(shape, samples, coverage, holdout, seed)

    def _add_to(self, model: Host, name: str, frame: Expression) -> Added:
        radius = checked_radius(self.radius)
        nominal, deviation, root = self._parameters(frame)
        z = model._add_uncertain(f"{name}.z", nominal, lower=None)
        add_ball(model, name, z, radius)
        turned = z if root is None else (root @ z.unlabelled().ravel()).reshape(z.shape)._labelled(z._labels)
        return Added(_Placed(nominal, deviation, radius, root), turned * deviation + nominal)

    def _parameters(self, frame: Expression) -> tuple[Expression, Expression, Numbers | None]:
        """The centre, the deviations, and the square root of any correlation matrix, all in the order of the values."""
        if self.covariance is None:
            nominal, deviation = self._framed(frame, self.nominal, self.deviation)
            return nominal, deviation, None
        if not isinstance(self.deviation, int) or self.deviation != 1:
            raise InputError("the ellipsoid has both a deviation and a covariance; give one, and size it with radius=")
        matrix, labels = Expression._labelled_numbers(self.covariance)
        if matrix.ndim != 2 or len(matrix) != len(matrix.T) or not matrix.size or not np.isfinite(matrix).all():
            raise InputError(f"the covariance has the shape {matrix.shape}; give a square matrix of finite numbers")
        (nominal,) = self._framed(frame, self.nominal)
        if nominal.size not in (1, len(matrix)) or (nominal.shape and nominal.size != len(matrix)):
            raise InputError(f"the covariance has {len(matrix)} rows, for {nominal.size} values; give one for each")
        if nominal.ndim < 2 and (labels or len(matrix) > 1):
            like = zeros((len(matrix),), labels and Labels(labels.axes[:1], declared=False))
            nominal = self._framed(frame, nominal, like)[0]
        index = nominal.labels[0] if nominal.ndim == 1 else None
        for axis, own in enumerate(labels.axes if labels and index is not None else ()):
            if index is not None and own is not None:
                order = order_of(own, index, strict=bool(declared(nominal._labels)))
                matrix = matrix if order is None else matrix.take(order, axis=axis)
        spread, root = _factors(matrix)
        return nominal, Expression.of(spread.reshape(nominal.shape)), root


@dataclass(frozen=True, eq=False)
class _Placed(PlacedSet):
    nominal: Expression
    deviation: Expression
    radius: Expression
    root: Numbers | None

    def _variables_at(self, observed: Numbers, at: At) -> Numbers:
        return _preimage(observed - at(self.nominal), at(self.deviation), self.root)

    def _nominal_variables(self, at: At) -> Numbers:
        return np.zeros((1, self.nominal.size))

    def _reach(self, at: At) -> tuple[Numbers, Numbers]:
        step = np.abs(at(self.radius) * at(self.deviation))
        return at(self.nominal) - step, at(self.nominal) + step

    def _reaches_everything(self) -> bool:
        is_flat = self.root is not None and np.linalg.matrix_rank(self.root, ROUNDING) < len(self.root)
        return is_constant_and_nonzero(self.deviation) and not is_flat

    def _is_separable(self) -> bool:
        return self.root is None


def checked_radius(given: Operand) -> Expression:
    radius = Expression.of(given)
    if radius.shape or not (holds_variables(radius) or 0 <= radius._constants() < math.inf):
        raise InputError(f"the radius is {radius!r}; give one finite number that is 0 or more, or one expression")
    return radius


def add_ball(model: Host, name: str, axes: Expression, radius: Expression) -> None:
    model.uncertainty((axes**2).sum() <= radius**2, name=name and f"{name}.ball")
    if holds_variables(radius):
        # The square has lost its sign.
        add = model.uncertainty if model._holds(radius, UNCERTAIN) else model.require
        add(radius >= 0, name=name and f"{name}.radius")


def holds_variables(expression: Expression) -> bool:
    return bool((expression._terms()[1] != NO_COLUMN).any())


def _factors(covariance: Numbers) -> tuple[Numbers, Numbers]:
    """The standard deviations, and a square root of the correlation matrix. So no tolerance depends on the units."""
    spread = np.sqrt(np.abs(covariance.diagonal()))
    unit = np.where(spread > 0, spread, 1)
    correlation = covariance / unit / unit[:, None] + np.diag(spread == 0)
    if not np.allclose(correlation, correlation.T, rtol=0, atol=1e-6):
        raise InputError("the covariance is not symmetric; give the whole matrix, with its columns in the rows' order")
    sizes, axes = np.linalg.eigh(correlation)
    if sizes[0] < -ROUNDING * sizes[-1] or covariance[spread == 0].any():
        raise InputError(
            "the covariance is not positive semidefinite, so it describes no ellipsoid; mend it, or estimate it from "
            "whole rows of data with Ellipsoid.fit"
        )
    kept = sizes > ROUNDING * sizes[-1]
    if kept.all():
        # It has half the nonzeros of the symmetric root.
        return spread, np.linalg.cholesky(correlation).astype(float)
    root = axes[:, kept] * np.sqrt(sizes[kept]) @ axes[:, kept].T
    return spread, np.where(np.abs(root) > 1e-13, root, 0)


def _preimage(change: Numbers, deviation: Numbers, root: Numbers | None) -> Numbers:
    """For each row of changes, the shortest z that gives it or comes nearest."""
    change, deviation = np.broadcast_arrays(change, deviation)
    scaled: Numbers = np.divide(change, deviation, out=np.zeros(change.shape), where=deviation != 0)
    return scaled if root is None else scaled @ np.linalg.pinv(root, ROUNDING).T

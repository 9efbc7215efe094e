"""A radius that depends on the decision.

The adversary may take any radius, and pays a price for each unit beyond that of the decision. The planner sets that
price, which is the Lagrange multiplier of the limit. So the set does not move, and only the product of the price and
the integer decisions needs a big-M.
"""

import math

import numpy as np

from seawall._core import InputError
from seawall._expressions.expression import Expression, from_columns
from seawall._expressions.numeric import Numbers
from seawall._expressions.term_array import NO_COLUMN
from seawall._modelling.formulation import Formulation

TAKEN, PRICE = "probability.radius", "probability.price"


def priced(model: Formulation, radius: Expression, costs: Expression, norm: float) -> tuple[Expression, Expression]:
    """The radius that the adversary takes, and what it pays for that."""
    lower, upper = (np.append(side, 1) for side in model._core.domains(True)[:2])
    least, most = _range(model, costs, lower, upper)
    smallest, largest = (max(0, end.item()) for end in _range(model, radius, lower, upper))
    # A unit of radius moves this much probability at most, and by concavity no more than 1 / smallest.
    moved = min(costs.size / 2 if norm == math.inf else 1 / 2, 1 / smallest if smallest else math.inf)
    steepest = moved * (most.max() - least.min())
    taken, price = model.uncertain(TAKEN, upper=largest), model.first_stage(PRICE, upper=steepest)
    model.require(radius >= 0, name=TAKEN)
    payment = price * taken
    _, columns, _, coefficients = radius._terms()
    for column, coefficient in zip(columns.tolist(), coefficients.tolist(), strict=True):
        start = math.ceil(lower[column])
        payment -= coefficient * start * price
        if column != NO_COLUMN:
            payment -= coefficient * _excess_times(model, column, start, int(upper[column] - start), price, steepest)
    return taken, payment


def _excess_times(
    model: Formulation, column: int, start: int, width: int, price: Expression, most: float
) -> Expression:
    """The price times the excess of an integer decision over `start`, through its binary digits."""
    name, weights = f"{PRICE}.{model._core.name(column)}", 2.0 ** np.arange(width.bit_length())
    digits, products = model.recourse(f"{name}.digit", len(weights), binary=True), model.recourse(name, len(weights))
    model.require(from_columns(column, model._origin) == start + weights @ digits)
    model.require(products <= most * digits, products <= price, products >= price - most * (1 - digits))
    return products @ weights


def _range(model: Formulation, sums: Expression, lower: Numbers, upper: Numbers) -> tuple[Numbers, Numbers]:
    """From the bounds that single rows imply, since an LP for each scenario would cost more than the solve."""
    cell, left, right, value = sums._terms()
    ends = np.sort([value * lower[left], value * upper[left]], axis=0)
    for column in left[(right != NO_COLUMN) | np.isinf(ends).any(axis=0)].tolist():
        raise InputError(
            f"a radius that depends on the decision needs linear costs with bounds, and {model._core.name(column)} "
            "has none or is in a product; give it a lower and an upper bound"
        )
    least, most = (np.bincount(cell, end, sums.size).astype(float) for end in ends)
    return least, most

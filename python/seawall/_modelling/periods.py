"""The periods of variables, and of the values of ready-made sets."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from seawall import _core
from seawall._core import InputError
from seawall._expressions.expression import filled
from seawall._labels.axes import Labels
from seawall._sets.placed import SetValues

_MOST = 2**31 - 2


def checked_periods(period: Any, shape: tuple[int, ...], labels: Labels | None, name: str, least: int) -> list[int]:
    """One for each entry of such an array."""
    given = list(period) if isinstance(period, range) else period
    numbers = filled(given, shape, labels, f"the period of {name}")[0]
    for wrong in numbers[~((numbers >= least) & (numbers <= _MOST) & (numbers == np.round(numbers)))]:
        why = ", since nothing uncertain is seen before the first decision" if least and wrong == 0 else ""
        raise InputError(f"{name} cannot be of period {wrong:g}{why}; give whole numbers from {least} on")
    return list(map(int, numbers))


def put_in_periods(core: _core.Model, sets: Sequence[SetValues], names: Sequence[str], periods: Sequence[int]) -> None:
    """A name may be that of a set's value, whose period then goes to the variables behind it."""
    pairs: list[tuple[str, int]] = []
    for name, period in zip(names, periods, strict=True):
        one = next((one for one in sets if name in one.places), None)
        if one and not one.set._is_separable():
            raise InputError(
                f"the values of {one.name} share their variables, so they cannot get periods afterwards; give them "
                "period= in uncertain()"
            )
        pairs += [(own, period) for own in (one.behind(name) if one else [name])]
    core.set_periods(pairs)

"""Seawall's ready-made sets, over Pyomo's parameters."""

from typing import Any

from seawall._bridges.pyomo_translator import Translator
from seawall._bridges.pyros import unused_name
from seawall._expressions.expression import Expression
from seawall._labels.axes import Labels
from seawall._sets.uncertainty_set import Intersection, UncertaintySet, members_of


def add_ready_made(
    translator: Translator, within: UncertaintySet | Intersection, uncertain: list[Any], values: Expression
) -> None:
    """Pandas data is aligned with the index of the parameters, or with their names if they are not of one component."""
    import pandas

    is_one = len({id(one.parent_component()) for one in uncertain}) == 1 and uncertain[0].index() is not None
    labelled = values._labelled(
        Labels((pandas.Index([one.index() if is_one else one.name for one in uncertain]),), True)
    )
    model, stem = translator.model, unused_name(translator, "set")
    for member in members_of(within):
        model._add_tie(stem, member, labelled)
    # As in `vary`, the solver then works with the deviations.
    for column, one in zip(model._columns(values), uncertain, strict=True):
        model._core.set_nominal(column, one(exception=False) or 0)

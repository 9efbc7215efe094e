"""Finds the single Pyomo components that the arguments of a call stand for."""

from collections.abc import Iterable, Iterator
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import ComponentSet
from pyomo.core.base.indexed_component_slice import IndexedComponent_slice

from seawall._arguments import brief
from seawall._bridges.pyomo_components import demand_understood, is_active
from seawall._core import InputError


def members(given: Any, kinds: tuple[type, ...], what: str) -> list[Any]:
    """The single variables or parameters in components, slices and lists of those."""
    found = []
    for component in _components(given, kinds, what):
        for member in component.values() if component.is_indexed() else [component]:
            # An indexed Param that is not mutable holds plain numbers.
            if component.ctype is pyo.Param and not (hasattr(member, "ctype") and member.parent_component().mutable):
                raise _wrong_kind(component, kinds, what)
            found.append(member)
    return found


def set_rows(given: Any) -> Iterator[Any]:
    """The rows of a set. What is named counts even if it is deactivated, but not a deactivated part of it."""
    named = list(_components(given, (pyo.Constraint, pyo.Block), "uncertainty_set"))
    partly_active = ComponentSet(part.parent_component() for part in named if part.active)
    for part in named:
        if part.is_indexed():
            yield from set_rows([member for member in part.values() if member.active or not part.active])
        elif part.active or part.parent_component() not in partly_active:
            yield from _rows_in(part) if part.ctype is pyo.Block else [part]


def _components(given: Any, kinds: tuple[type, ...], what: str) -> Iterator[Any]:
    # A slice comes first, since it claims to have any attribute.
    if isinstance(given, IndexedComponent_slice):
        found = list(_components(list(given), kinds, what))
        active = [component for component in found if is_active(component)]
        yield from active if active and pyo.Constraint in kinds else found
    elif not hasattr(given, "ctype") and isinstance(given, Iterable) and not isinstance(given, str):
        for item in given:
            yield from _components(item, kinds, what)
    elif getattr(given, "ctype", None) in kinds:
        yield given
    else:
        raise _wrong_kind(given, kinds, what)


def _wrong_kind(given: Any, kinds: tuple[type, ...], what: str) -> InputError:
    wanted = " or ".join("Param(mutable=True)" if kind is pyo.Param else kind.__name__ for kind in kinds)
    name = given.name if hasattr(given, "ctype") else brief(given)
    return InputError(f"{what} holds {name}; give components of the type {wanted}")


def _rows_in(block: Any) -> list[Any]:
    demand_understood(block)
    rows = list(block.component_data_objects(pyo.Constraint))
    active = [row for row in rows if is_active(row, within=block)]
    return active if active or block.active else rows

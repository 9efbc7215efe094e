"""Tells the Pyomo components that constrain nothing from those that do so in a way that cannot be translated."""

from typing import Any

import pyomo.environ as pyo
from pyomo.dae import ContinuousSet, DerivativeVar, Integral
from pyomo.gdp import Disjunct, Disjunction
from pyomo.mpec import Complementarity
from pyomo.network import Arc, Port

from seawall._core import InputError

_TRANSLATED = (pyo.Block, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression)
#: These say nothing until another component uses them.
_INERT = (pyo.Set, pyo.RangeSet, pyo.SetOf, pyo.BuildAction, pyo.BuildCheck, pyo.ExternalFunction, pyo.Connector, Port)
_TRANSFORMATIONS = {
    Arc: "network.expand_arcs",
    pyo.LogicalConstraint: "contrib.logical_to_disjunctive",
    Complementarity: "mpec.simple_disjunction",
    **dict.fromkeys((Disjunct, Disjunction), "gdp.bigm"),
    **dict.fromkeys((ContinuousSet, DerivativeVar, Integral), "dae.finite_difference"),
}


def demand_understood(block: Any) -> None:
    for component in block.component_objects():
        if component.ctype in _TRANSLATED + _INERT or not is_active(component, within=block):
            continue
        # A transformation may deactivate each member, and leave the whole active.
        has_members = component.ctype not in (ContinuousSet, pyo.Suffix) and component.is_indexed()
        for member in component.values() if has_members else [component]:
            if getattr(member, "active", True) and (cure := _cure(member)):
                raise InputError(f"{member.name} ({component.ctype.__name__}) cannot be honoured; {cure}")


def is_active(component: Any, within: Any = None) -> bool:
    """Whether it is active, and so are the blocks between it and `within`."""
    while component is not within and component is not None:
        if not component.active:
            return False
        component = component.parent_block()
    return True


def _cure(member: Any) -> str | None:
    """None if it is translated, or constrains nothing."""
    kind = member.ctype
    if kind is pyo.Constraint:
        # The forms for AMPL's solvers keep only this mark of the complementarity.
        is_marked = hasattr(member, "_complementarity") or hasattr(member, "_complementarity_type")
        return "it is a complementarity, so transform that with mpec.simple_disjunction instead" if is_marked else None
    if kind is pyo.Suffix:
        is_sos = member.local_name == "sosno" and len(member) > 0
        return "it declares special ordered sets, so make those linear constraints" if is_sos else None
    if kind is pyo.BooleanVar:
        binary = member.get_associated_binary()
        is_lost = member.fixed and binary is not None and not (binary.fixed and binary.value == member.value)
        return f"it was fixed after the transformation, so fix {binary.name} too" if is_lost else None
    if kind is ContinuousSet and "scheme" in member.get_discretization_info():
        return None
    how = f", as the transformation {_TRANSFORMATIONS[kind]} does" if kind in _TRANSFORMATIONS else ""
    return f"make it linear constraints{how}"

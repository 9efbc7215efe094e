"""Values for the uncertain variables that a scenario leaves out."""

import math
import numbers
from collections.abc import Mapping
from typing import Literal, TypeAlias

from seawall._arguments import wrong_kind
from seawall._core import InputError
from seawall._expressions.origin import UNCERTAIN
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import nominal, observable_names, values_at

Rest: TypeAlias = float | Literal["nominal"] | None


def rest_values(model: Formulation, rest: Rest, decision: Mapping[str, float]) -> dict[str, float]:
    """By the names that a user gives values for."""
    if rest is None:
        return {}
    if isinstance(rest, str) and rest == "nominal":
        values = dict(model._core.nominal()) | values_at(model, {**decision, **nominal(model, decision)})
        if not values:
            raise InputError("the model has no nominal values; give rest a number")
        return values
    if not isinstance(rest, numbers.Real) or not math.isfinite(rest):
        raise wrong_kind("rest", rest, 'give a number, or "nominal"')
    return dict.fromkeys(observable_names(model)[1], float(rest))


def with_rest(model: Formulation, scenario: Mapping[str, float], rest: Mapping[str, float]) -> dict[str, float]:
    """A set that the scenario gives by the variables behind its values is complete already."""
    stages = dict(zip(model._core.names(), model._core.stages(), strict=True)) if rest else {}
    for name in (name for name in scenario if stages.get(name, UNCERTAIN) != UNCERTAIN):
        raise InputError(f"{name} is not uncertain; a scenario gives values only to what is, such as a varied bound")
    given = {
        name for one in model._sets if one.names != one.variables and one.variables[0] in scenario for name in one.names
    }
    return {name: value for name, value in rest.items() if name not in given} | dict(scenario)

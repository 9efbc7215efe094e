"""The summary and the report of a result, with the values of ready-made sets in place of the variables behind them."""

import json
from typing import Any

import numpy as np

from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import behind_values, evaluator, uncertain_values, values_at


def summary_of(text: str, model: Formulation) -> str:
    return model._core.summary(_with_values(text, model), list(behind_values(model)))


def page_of(text: str, model: Formulation, title: str, unit: str) -> str:
    ranges = _ranges(json.loads(text), model)
    return model._core.report(_with_values(text, model), list(behind_values(model)), ranges, title, unit)


def with_set_values(distribution: dict[str, Any], model: Formulation) -> dict[str, Any]:
    """The samples of a list come as the variables behind the sets' values."""
    source = model._original()
    if not distribution["rows"] or behind_values(source).isdisjoint(distribution["names"]):
        return distribution
    points = [dict(zip(distribution["names"], row, strict=True)) for row in distribution["rows"]]
    points = [uncertain_values(source, {}, point) for point in points]
    return distribution | {"names": list(points[0]), "rows": [list(point.values()) for point in points]}


def _with_values(text: str, model: Formulation) -> str:
    if not model._sets:
        return text
    keys = json.loads(text)
    if "distribution" in keys:
        keys["distribution"] = with_set_values(keys["distribution"], model)
    for part in (keys, *map(keys.get, ("candidate", "nominal_plan", "robust_plan"))):
        if part and part["worst_case"]:
            part["worst_case"] |= values_at(model, part["first_stage"] | part["worst_case"])
    for scenario in (keys.get("nominal_scenario"), *(one["worst_case"] for one in keys.get("critical", []))):
        if scenario:
            scenario |= values_at(model, keys["first_stage"] | scenario)
    for defeat in keys.get("defeats", []):
        defeat["scenario"] |= values_at(model, defeat["decision"] | defeat["scenario"])
    return json.dumps(keys)


def _ranges(keys: dict[str, Any], model: Formulation) -> dict[str, tuple[float, float]]:
    """Of the sets' values, given the result's decision."""
    at = evaluator(model, keys["first_stage"] | keys["worst_case"])
    ranges: dict[str, tuple[float, float]] = {}
    for one in model._sets:
        least, most = (np.broadcast_to(end, (1, len(one.names)))[0].tolist() for end in one.set._reach(at))
        ranges |= {name: (low, high) for name, low, high in zip(one.names, least, most, strict=True) if low <= high}
    return ranges

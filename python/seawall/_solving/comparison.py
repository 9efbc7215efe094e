"""Tries both plans of a comparison on one table of scenarios."""

import json
from collections.abc import Mapping

from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import observable_names
from seawall._results.result import Result
from seawall._solving.backtest import backtest
from seawall._solving.kept import Kept
from seawall._solving.scenario_table import ScenarioTable
from seawall._solving.steps import Steps

#: Of a time limit. The rest is for the table.
SHARE_OF_PLANS = 0.8


def table_means(model: Formulation, table: ScenarioTable, given: Mapping[str, float]) -> dict[str, float]:
    """For the uncertain variables that have no other nominal value."""
    known = {*given, *dict(model._core.nominal()), *(name for one in model._sets for name in one.names)}
    is_integer = dict(zip(model._core.names(), model._core.integers(), strict=True))
    means = {name: float(table.columns[name].mean()) for name in observable_names(model)[1] if name not in known}
    return {name: round(mean) if is_integer[name] else mean for name, mean in means.items()}


def with_backtests(model: Formulation, result: Result, table: ScenarioTable, kept: Kept | None, steps: Steps) -> Result:
    keys = json.loads(result._text)
    steps.activity = "trying the plans on the table"
    for plan, share in ((keys["robust_plan"], 0.5), (keys["nominal_plan"], 1)):
        if plan["nominal_cost"] is None and plan["worst_cost"] is None:
            continue
        if "policy" not in plan and model._core.is_multistage():
            continue
        options = steps.side_step(share)
        options["prove"] = False
        tried = backtest(model, plan["first_stage"], plan.get("policy"), table, kept, None, options, [])
        plan |= {"summary": tried.summary, "scenarios": tried._rows}
        for remarks in ("notes", "assumptions"):
            keys[remarks] = list(dict.fromkeys(keys[remarks] + getattr(tried, remarks)))
        if keys["status"] == "optimal" and tried.status not in ("optimal", "infeasible"):
            keys["status"] = steps.true_reason(tried.status)
    return result._with(keys | {"seconds": steps.seconds}, table.index)

"""Adds to a result why its decision has the worst case that it has."""

import json
from collections.abc import Mapping

from seawall._modelling.formulation import Formulation
from seawall._results.result import Result
from seawall._solving.settings import settings_for
from seawall._solving.steps import Steps

#: Of a time limit. The rest is for the explanation.
SHARE_OF_PROOF = 0.75
_KEYS = "notes", "critical", "duals", "binding", "drivers", "nominal_scenario"


def explained(result: Result, nominal: Mapping[str, float], steps: Steps) -> Result:
    """`nominal` has the variables behind the sets' values."""
    model = result._model
    steps.activity = "explaining the worst case"
    with settings_for(model, steps.side_step()) as settings:
        found = json.loads(model._core.explained(result._text, settings, list(nominal.items()), _deviations(model)))
    keys = json.loads(result._text) | {key: found[key] for key in _KEYS if key in found}
    return result._with(keys | {"status": steps.true_reason(found["status"]), "seconds": steps.seconds})


def _deviations(model: Formulation) -> list[tuple[str, list[str]]]:
    """The variables behind each value, or behind a whole set where they cannot be told apart."""
    found: list[tuple[str, list[str]]] = []
    for one in model._sets:
        behind = one.variables + one.offsets
        if one.set._is_separable():
            found += [(name, behind[k :: len(one.names)]) for k, name in enumerate(one.names)]
        else:
            found.append((one.name, behind))
    return found

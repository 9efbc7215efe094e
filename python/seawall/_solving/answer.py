"""One call of the core, from a model and its options to a result."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

from seawall._modelling.formulation import Formulation
from seawall._results.result import Result
from seawall._solving.options import Options
from seawall._solving.settings import settings_for

Values: TypeAlias = Mapping[str, float]


def answer(
    given: Formulation, options: Options, decision: Values | None, scenario: Values | None, notes: list[str]
) -> Result:
    # The result keeps the copy, and other threads may go on changing the given model meanwhile.
    model = given.copy()
    with settings_for(model, options) as settings:
        chosen, happened = (None if values is None else list(values.items()) for values in (decision, scenario))
        return Result(model._asked_core().answer(settings, chosen, happened, notes), model)

"""The worst expectation over a list of scenarios whose probabilities are uncertain.

Probabilities are not negative, so the best response to a scenario does not depend on them. The responses may then be
chosen with the decision, which makes the model static even if they are integers. Each scenario's cost is a first-stage
variable, and its probability is an uncertain price on that. A result shows those costs with the recourse.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator
from typing import Any, NoReturn, Unpack

from numpy.typing import ArrayLike

from seawall._ambiguity import Near, distribution
from seawall._arguments import brief
from seawall._copies import Copies, indexed_by
from seawall._core import InputError
from seawall._expression import Expression, zeros
from seawall._given import Given
from seawall._labels import indexed
from seawall._model import Model, Values
from seawall._moving_radius import PRICE, TAKEN, priced
from seawall._numeric import Numbers
from seawall._options import Options
from seawall._origin import FIRST_STAGE
from seawall._result import Result
from seawall._set_values import evaluator
from seawall._settings import initial_decision, settings_for
from seawall._steps import Steps, steps_of
from seawall._table import ScenarioTable
from seawall._term_array import NO_COLUMN

COST, PROBABILITY = "scenario_cost", "probability"
#: Of the time limit, what the evaluation of an initial decision may take.
INITIAL_SHARE = 1 / 4


def expectation(
    source: Model, table: ScenarioTable, nominal: ArrayLike | None, radius: Expression, norm: float
) -> Model:
    if norm not in (1, math.inf):
        raise InputError(f"the norm is {brief(norm)}; give 1, or math.inf for the largest change")
    _demand_radius(source, radius)
    copies, model = Copies.of(source, table), Model()
    fixed, parts = copies.add_to(model)
    if (parts._terms()[2] != NO_COLUMN).any():
        raise InputError(
            "for an expectation the objective must be linear in the recourse; replace its squares by linear pieces"
        )
    radius = copies.copied(radius, model._origin)
    moves = (radius._terms()[1] != NO_COLUMN).any()
    taken, payment = priced(model, radius, parts, norm) if moves else (radius, Expression.of(0))
    cost = model._add_array(FIRST_STAGE, COST, parts.shape, parts._labels, None, None, False, False)
    model.require(cost == parts, name=COST)
    near = Near(distribution(nominal, cost), taken, norm)
    chance = model._arrays[PROBABILITY] = model._add_set(PROBABILITY, near, zeros(cost.shape, cost._labels))
    maximizes = source._core.maximizes()
    model._set_objective(fixed + (chance * cost).sum() + (payment if maximizes else -payment), maximizes)
    return Expectation(model, copies, parts, radius, table.notes)


def _demand_radius(source: Model, radius: Expression) -> None:
    source._origin.demand(radius._origin)
    _, left, right, value = source._offsets.for_core(radius)._terms()
    held = left[left != NO_COLUMN].tolist()
    if radius.shape or (not held and value.sum() < 0):
        raise InputError(f"the radius is {radius!r}; give one number that is 0 or more, or one expression")
    stages, integer = source._core.stages(), source._core.domains(False)[2]
    if (right != NO_COLUMN).any() or not all(stages[column] == FIRST_STAGE and integer[column] for column in held):
        raise InputError(f"the radius is {radius!r}; it must be linear, and may hold only integer decisions")


class Expectation(Model):
    """What `Model.expectation` returns."""

    def __init__(self, built: Model, copies: Copies, parts: Expression, radius: Expression, notes: list[str]) -> None:
        vars(self).update(vars(built))
        self._copies, self._parts, self._radius, self._notes = copies, parts, radius, notes
        self._cost_names = indexed(COST, parts.shape, parts._labels)

    def _closed(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise InputError(
            "a model of an expectation can only be given rows on its probabilities, be solved, or evaluate a decision; "
            "do anything else with the model from which it was made"
        )

    first_stage = recourse = require = minimize = maximize = compare = expectation = _closed

    def uncertainty(self, *constraints: Any | Iterable[Any], name: str = "") -> None:
        if PRICE in self:
            raise InputError("further rows on the probabilities need a radius that is a number; give one")
        super().uncertainty(*constraints, name=name)

    def evaluate(
        self,
        decision: Given,
        scenario: Given | None = None,
        *,
        scenarios: Any = None,
        client: Any = None,
        **options: Unpack[Options],
    ) -> Result:
        if scenario is not None or scenarios is not None:
            self._closed()
        return super().evaluate(decision, client=client, **options)

    def __getitem__(self, name: str) -> Expression:
        try:
            return super().__getitem__(name) if name in self else self._own(self._copies.source[name])
        except KeyError:
            return super().__getitem__(name)

    def _original(self) -> Model:
        return self._copies.source

    def _own(self, expression: Expression) -> Expression:
        return expression if self._origin.holds(expression._origin) else self._copies.copied(expression, self._origin)

    def _answer(self, options: Options, decision: Values | None, scenario: Values | None, notes: list[str]) -> Result:
        model, notes = self.copy(), notes + self._notes
        with steps_of(options) as steps:
            keys = model._solved(steps) if decision is None else model._evaluated(decision, steps)
        for part in filter(None, (keys, keys["candidate"])):
            part["first_stage"].pop(PRICE, None)
            costs = {name: part["first_stage"].pop(name) for name in self._cost_names if name in part["first_stage"]}
            part["recourse"] = costs | part["recourse"]
        if keys["objective"] is not None:
            notes.append("the guarantee is on the expectation under each distribution; a listed scenario may do worse")
        keys["seconds"] = steps.seconds
        return model._result(json.dumps(keys, indent=2, ensure_ascii=False) + "\n", notes)

    def _solved(self, steps: Steps) -> dict[str, Any]:
        initial = None
        if given := initial_decision(self, steps.options):
            with steps.sharing(INITIAL_SHARE):
                tried = self._evaluated(given, steps)
            initial = tried["first_stage"] if tried["objective"] is not None else None
        options = steps.main_step() | {"initial": initial}
        keys: dict[str, Any] = json.loads(super()._answer(options, None, None, []).to_json())
        keys["status"] = steps.true_reason(keys["status"])
        if given and not initial:
            keys["notes"].append("the initial decision was left out, since no guarantee was found for it")
        if keys["objective"] is None:
            return keys
        # A scenario with no weight in the worst case may have been given any response.
        steps.close()
        best = self._evaluated(keys["first_stage"], steps, keys["recourse"])
        if best["objective"] is None:
            keys["notes"].append("the responses to scenarios of probability 0 may not be the best")
            return keys
        low, high = sorted([keys["objective"], self._sign * -math.inf if keys["bound"] is None else keys["bound"]])
        objective = min(max(best["objective"], low), high)
        gap = None if keys["bound"] is None else abs(objective - keys["bound"]) / max(1, abs(objective))
        shown = {key: best[key] for key in ("first_stage", "worst_case", "recourse")}
        violation = max(keys["violation"] or 0, best["violation"])
        return keys | shown | {"objective": objective, "gap": gap, "violation": violation}

    @property
    def _sign(self) -> int:
        return -1 if self._core.maximizes() else 1

    def _evaluated(self, given: Values, steps: Steps, known: Values | None = None) -> dict[str, Any]:
        """Responds to each scenario by itself, and then finds the worst probabilities. Better responses stay."""
        decision = {name: value for name, value in given.items() if name != PRICE and not name.startswith(f"{COST}[")}
        if (radius := evaluator(self, decision)(self._radius).item()) < -1e-9:
            raise InputError(f"with this decision the radius is {radius:g}; give one that makes it 0 or more")
        responses = list(self._responses(decision, steps))
        if (last := responses[-1])["status"] != "optimal":
            note = f"the evaluation ended at scenario {self._copies.words[len(responses) - 1]}"
            unknown: dict[str, Any] = {"objective": None, "bound": None, "gap": None, "worst_case": {}, "recourse": {}}
            return last | unknown | {"algorithm": "worst case", "notes": [*_remarks(last), note]}
        copies = [
            {indexed_by(name, word): value for name, value in response["recourse"].items()}
            for word, response in zip(self._copies.words, responses, strict=True)
        ]
        recourse = {name: value for copy in copies for name, value in copy.items()}
        costs = evaluator(self, decision | recourse)(self._parts)[0]
        # A MIP is solved only to the gap.
        for k, name in enumerate(self._cost_names if known else ()):
            if known and self._sign * (given[name] - costs[k]) < -1e-9 * max(1, abs(costs[k])):
                costs[k] = given[name]
                recourse |= {name: known[name] for name in copies[k]}
        keys = self._worst(decision, costs, steps)
        slack = max(abs(response["objective"] - response["bound"]) for response in responses)
        if keys["bound"] is not None:
            keys["bound"] -= self._sign * slack
        if keys["gap"] is not None:
            keys["gap"] = abs(keys["objective"] - keys["bound"]) / max(1, abs(keys["objective"]))
        keys["assumptions"] = list(dict.fromkeys(text for part in [keys, *responses] for text in part["assumptions"]))
        violation = max(part["violation"] or 0 for part in [keys, *responses])
        return keys | {"status": steps.true_reason(keys["status"]), "recourse": recourse, "violation": violation}

    def _responses(self, decision: Values, steps: Steps) -> Iterator[dict[str, Any]]:
        """Up to the first scenario that has no best response."""
        source, count = self._copies.source, len(self._copies.words)
        with settings_for(source, steps.side_step()) as settings:
            for k in range(count):
                steps.activity = f"scenario {k + 1} of {count}"
                settings.time_limit = steps.time_limit()
                scenario = list(self._copies.scenario(k).items())
                keys = json.loads(source._core.answer(settings, list(decision.items()), scenario))
                if not steps.may_go_on():
                    keys["status"] = steps.stop_reason
                yield keys
                if keys["status"] != "optimal":
                    return

    def _worst(self, decision: Values, costs: Numbers, steps: Steps) -> dict[str, Any]:
        model = Model()
        model._core, model._origin = self._core.without_planner(), self._origin
        fixed = dict(decision) | dict(zip(self._cost_names, costs.tolist(), strict=True))
        if PRICE in self:
            model.uncertainty(self[TAKEN] == max(0, evaluator(self, decision)(self._radius).item()))
            fixed[PRICE] = 0
        steps.activity = "finding the worst probabilities"
        keys: dict[str, Any] = json.loads(model._answer(steps.side_step(), fixed, None, []).to_json())
        return keys


def _remarks(response: dict[str, Any]) -> list[str]:
    """The scenarios have taken the place of the set."""
    return [note for note in response["notes"] if "outside the set" not in note]

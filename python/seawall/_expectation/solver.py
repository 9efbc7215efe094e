"""Solves the static model of an expectation, or evaluates a decision, with the best response to each scenario."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from seawall._core import InputError
from seawall._expectation.extensive_form import Copies, indexed_by
from seawall._expectation.moving_radius import PRICE, TAKEN
from seawall._expectation.static_model import COST
from seawall._expressions.expression import Expression
from seawall._expressions.numeric import Numbers
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import evaluator
from seawall._results.result import Result
from seawall._solving.answer import Values, answer
from seawall._solving.options import Options
from seawall._solving.settings import initial_decision, settings_for
from seawall._solving.steps import Steps, steps_of

#: Of the time limit, what the evaluation of an initial decision may take.
INITIAL_SHARE = 1 / 4


@dataclass(frozen=True, eq=False)
class ExpectationSolver:
    model: Formulation
    copies: Copies
    #: The objective's part in each scenario.
    parts: Expression
    radius: Expression
    cost_names: list[str]

    def answer(self, options: Options, decision: Values | None, notes: list[str]) -> Result:
        with steps_of(options) as steps:
            keys = self._solved(steps) if decision is None else self._evaluated(decision, steps)
        for part in filter(None, (keys, keys["candidate"])):
            part["first_stage"].pop(PRICE, None)
            costs = {name: part["first_stage"].pop(name) for name in self.cost_names if name in part["first_stage"]}
            part["recourse"] = costs | part["recourse"]
        if keys["objective"] is not None:
            notes.append("the guarantee is on the expectation under each distribution; a listed scenario may do worse")
        keys["seconds"] = steps.seconds
        keys["notes"] = notes + keys["notes"]
        return Result(json.dumps(keys, indent=2, ensure_ascii=False) + "\n", self.model)

    def _solved(self, steps: Steps) -> dict[str, Any]:
        initial = None
        if given := initial_decision(self.model, steps.options):
            with steps.sharing(INITIAL_SHARE):
                tried = self._evaluated(given, steps)
            initial = tried["first_stage"] if tried["objective"] is not None else None
        options = steps.main_step() | {"initial": initial}
        keys: dict[str, Any] = json.loads(answer(self.model, options, None, None, []).to_json())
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
        return -1 if self.model._core.maximizes() else 1

    def _evaluated(self, given: Values, steps: Steps, known: Values | None = None) -> dict[str, Any]:
        """Responds to each scenario by itself, and then finds the worst probabilities. Better responses stay."""
        decision = {name: value for name, value in given.items() if name != PRICE and not name.startswith(f"{COST}[")}
        if (radius := evaluator(self.model, decision)(self.radius).item()) < -1e-9:
            raise InputError(f"with this decision the radius is {radius:g}; give one that makes it 0 or more")
        responses = list(self._responses(decision, steps))
        if (last := responses[-1])["status"] != "optimal":
            note = f"the evaluation ended at scenario {self.copies.words[len(responses) - 1]}"
            unknown: dict[str, Any] = {"objective": None, "bound": None, "gap": None, "worst_case": {}, "recourse": {}}
            return last | unknown | {"algorithm": "worst case", "notes": [*_remarks(last), note]}
        copies = [
            {indexed_by(name, word): value for name, value in response["recourse"].items()}
            for word, response in zip(self.copies.words, responses, strict=True)
        ]
        recourse = {name: value for copy in copies for name, value in copy.items()}
        costs = evaluator(self.model, decision | recourse)(self.parts)[0]
        # A MIP is solved only to the gap.
        for k, name in enumerate(self.cost_names if known else ()):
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
        source, count = self.copies.source, len(self.copies.words)
        with settings_for(source, steps.side_step()) as settings:
            for k in range(count):
                steps.activity = f"scenario {k + 1} of {count}"
                settings.time_limit = steps.time_limit()
                scenario = list(self.copies.scenario(k).items())
                keys = json.loads(source._core.answer(settings, list(decision.items()), scenario, []))
                if not steps.may_go_on():
                    keys["status"] = steps.stop_reason
                yield keys
                if keys["status"] != "optimal":
                    return

    def _worst(self, decision: Values, costs: Numbers, steps: Steps) -> dict[str, Any]:
        model = Formulation()
        model._core, model._origin = self.model._core.without_planner(), self.model._origin
        fixed = dict(decision) | dict(zip(self.cost_names, costs.tolist(), strict=True))
        if PRICE in self.model:
            model.uncertainty(self.model[TAKEN] == max(0, evaluator(self.model, decision)(self.radius).item()))
            fixed[PRICE] = 0
        steps.activity = "finding the worst probabilities"
        keys: dict[str, Any] = json.loads(answer(model, steps.side_step(), fixed, None, []).to_json())
        return keys


def _remarks(response: dict[str, Any]) -> list[str]:
    """The scenarios have taken the place of the set."""
    return [note for note in response["notes"] if "outside the set" not in note]

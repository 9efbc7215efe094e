from __future__ import annotations

import functools
import html
import json
from typing import TYPE_CHECKING, Any

import numpy as np

from seawall import _core, _display
from seawall._expression import Expression, Numbers
from seawall._labels import declared
from seawall._notebook import listing, table
from seawall._set_values import values_at

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from seawall._model import Model
    from seawall._options import Path


class Report(str):
    """The text of a page."""

    def _repr_html_(self) -> str:
        # In a frame, so that its style and the notebook's leave each other alone.
        return f'<iframe sandbox style="width:100%;height:40rem;border:0" srcdoc="{html.escape(self)}"></iframe>'


class _Stages:
    """The values of a decision, of the worst scenario found for it, and of the response."""

    first_stage: dict[str, float]
    worst_case: dict[str, float]
    recourse: dict[str, float]
    _model: Model

    def __getitem__(self, key: str | Expression) -> Any:
        """The value of an expression, or of what `model[key]` names.

        It is a float or an array of the same shape. If the variables have labels, it is a Series for one axis, a
        DataFrame for two, and a Series with a MultiIndex for more.
        """
        expression = key if isinstance(key, Expression) else self._model[key]
        self._model._origin.demand(expression._origin)
        cell, left, right, coefficient = self._model._offsets.for_core(expression)._terms()
        terms = coefficient * self._point[left] * self._point[right]
        if np.isnan(terms).any():
            raise KeyError(self._lack(key))
        values = np.bincount(cell, terms, expression.size).astype(float).reshape(expression.shape)
        if labels := declared(expression._labels):
            return labels.table(values)
        return values if values.ndim else float(values)

    @functools.cached_property
    def uncertain_values(self) -> dict[str, float]:
        """`worst_case`, with a ready-made set's values, such as `demand[3]`, in place of the variables behind them."""
        behind = {name for one in self._model._sets for name in one.variables + one.offsets}
        own = {name: value for name, value in self.worst_case.items() if name not in behind}
        return values_at(self._model, self.first_stage | self.worst_case) | own if self.worst_case else {}

    def _lack(self, key: str | Expression) -> str:
        return f"there is no value for {key!r}"

    @functools.cached_property
    def _point(self) -> Numbers:
        """By column, and last a 1 for the factor that a term lacks."""
        values = self.first_stage | self.worst_case | self.recourse
        return np.array([*(values.get(name, np.nan) for name in self._model._core.names()), 1])


class Candidate(_Stages):
    """A decision that is not proven. Some scenario that was not found may do worse, or leave it with no recourse.

    Attributes:
        value: The objective in the worst scenario that was found.
        first_stage: The decision, by the names of the variables.
        worst_case: That scenario.
        recourse: The response to it.
    """

    value: float

    def __init__(self, keys: dict[str, Any], model: Model) -> None:
        self._model = model
        vars(self).update(keys)

    def __repr__(self) -> str:
        return f"<Candidate, NOT proven: {self.value:.10g} in the worst scenario found>"

    def _repr_html_(self) -> str:
        caveat = f"{self.value:.10g}: NOT proven; a scenario not yet found may do worse, or leave no recourse"
        return (
            table([("Candidate", caveat)])
            + listing("Candidate decision, NOT proven", self.first_stage, unfolded=True)
            + listing("Worst case found for the candidate", self.uncertain_values | self.worst_case)
            + listing("Response of the candidate", self.recourse)
        )


class Result(_Stages):
    """What `Model.solve` and `Model.evaluate` return. Both bounds are in the model's own sense, and always hold.

    Attributes:
        status: "optimal", "infeasible", "unbounded", "approximate", "time_limit", "iteration_limit", "interrupted" or
            "stalled".
        algorithm: The name of the method that was used.
        objective: The guarantee: with `first_stage`, no scenario does worse. It is None until a decision is proven.
        bound: No decision does better. From `evaluate`: the given decision does no better in `worst_case`.
        gap: abs(objective - bound) / max(1, abs(objective)).
        violation: The largest miss of any row or bound by the values shown, in the model's own units.
        assumptions: Anything that a bound rests on beyond the tolerance, in words.
        notes: Warnings, and the reason for the status "infeasible" or "unbounded".
        first_stage: The decision, by the names of the variables.
        worst_case: The worst scenario that was found for it.
        recourse: The response to that scenario.
        candidate: A `Candidate`, if the solve ends with a decision that is not proven and that looks better than any
            proven one. Otherwise None.
        defeats: For an infeasible model, the few scenarios that together defeat every decision.
        iterations: The `bound`, the `objective` and the `seconds` after each iteration.
        statistics: Where the time went. Its keys may change between releases.
        seconds: The time of the solve.
    """

    format: int
    status: str
    algorithm: str
    objective: float | None
    bound: float | None
    gap: float | None
    violation: float | None
    assumptions: list[str]
    notes: list[str]
    candidate: Candidate | None
    defeats: list[dict[str, dict[str, float]]]
    iterations: list[dict[str, float | None]]
    statistics: dict[str, float]
    seconds: float

    def __init__(self, text: str, model: Model) -> None:
        self._text = text
        self._model = model
        # Stored results may lack these three keys.
        keys = {"candidate": None, "defeats": [], "violation": None} | json.loads(text)
        vars(self).update(keys)
        self.candidate = Candidate(keys["candidate"], model) if keys["candidate"] else None

    def to_json(self) -> str:
        """The text of a result file."""
        return self._text

    def report(self, path: Path | None = None) -> Report:
        """The page that `--report` writes. It is saved if a path is given, and a notebook shows it."""
        page = Report(_display.report(self._text, self._model))
        if path is not None:
            _core.write_file(path, page)
        return page

    def plot(self) -> Figure:
        """A Matplotlib figure of both bounds, over the iterations and over time."""
        try:
            import matplotlib.pyplot as plt
        except ModuleNotFoundError:
            raise _core.InputError("a plot needs another package; run `pip install matplotlib`") from None

        figure, (by_iteration, by_time) = plt.subplots(1, 2, sharey=True, figsize=(8, 3), layout="constrained")
        for key, label, style in (("objective", "Guarantee", "C1o-"), ("bound", "Bound", "C0o--")):
            values = np.array([step[key] for step in self.iterations], dtype=float)
            by_iteration.plot(range(1, len(values) + 1), values, style, label=label)
            by_time.plot([step["seconds"] for step in self.iterations], values, style, drawstyle="steps-post")
        by_iteration.set(xlabel="Iteration", ylabel="Objective")
        by_iteration.locator_params(axis="x", integer=True)
        by_iteration.legend()
        by_time.set(xlabel="Seconds", xlim=(0, None))
        return figure

    def __repr__(self) -> str:
        return _display.summary(self._text, self._model).strip()

    def _repr_html_(self) -> str:
        facts = [("Status", f"{self.status} ({self.algorithm}, {self.seconds:.2f} s)")]
        for label, value, style in (
            ("Guarantee", self.objective, ".10g"),
            ("Bound", self.bound, ".10g"),
            ("Gap", self.gap, ".3%"),
        ):
            facts += [] if value is None else [(label, format(value, style))]
        facts += [("Assumes", text) for text in self.assumptions] + [("Note", text) for text in self.notes]
        stages = {"Worst case": self.uncertain_values | self.worst_case, "Response": self.recourse}
        for k, defeat in enumerate(self.defeats, 1):
            stages[f"Scenario {k}"] = (
                values_at(self._model, defeat["decision"] | defeat["scenario"]) | defeat["scenario"]
            )
        parts = [table(facts), listing("Decision", self.first_stage, unfolded=True)]
        parts += [listing(title, values) for title, values in stages.items()]
        return "".join(parts) + (self.candidate._repr_html_() if self.candidate else "")

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._text, self._model)

    def _lack(self, key: str | Expression) -> str:
        if self.objective is None and self.candidate:
            return (
                f"the result has no proven value for {key!r}, since its status is {self.status}; "
                "result.candidate[...] gives that of the best decision found, which is not proven"
            )
        return f"the result has no value for {key!r}, since its status is {self.status}; see its notes"

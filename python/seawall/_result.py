from __future__ import annotations

import functools
import html
import json
from typing import TYPE_CHECKING, Any

import numpy as np

from seawall import _core
from seawall._expression import Expression, Numbers
from seawall._notebook import listing, table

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
        """The value of an expression, or of what `model[key]` names: an array of its shape, or a float."""
        expression = key if isinstance(key, Expression) else self._model[key]
        self._model._origin.demand(expression._origin)
        cell, left, right, coefficient = expression._terms()
        terms = coefficient * self._point[left] * self._point[right]
        if np.isnan(terms).any():
            raise KeyError(self._lack(key))
        values = np.bincount(cell, terms, expression.size).astype(float).reshape(expression.shape)
        return values if values.ndim else float(values)

    def _lack(self, key: str | Expression) -> str:
        return f"there is no value for {key!r}"

    @functools.cached_property
    def _point(self) -> Numbers:
        """By column, and last a 1 for the factor that a term lacks."""
        values = self.first_stage | self.worst_case | self.recourse
        return np.array([*(values.get(name, np.nan) for name in self._model._core.names()), 1])


class Candidate(_Stages):
    """A decision that is not proven. Some scenario that was not found may do worse, or leave it with no recourse."""

    #: The objective in `worst_case`, the worst scenario that was found.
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
            + listing("Worst case found for the candidate", self.worst_case)
            + listing("Response of the candidate", self.recourse)
        )


class Result(_Stages):
    """The keys of the result file, as attributes. Both bounds are in the model's own sense, and always hold."""

    format: int
    status: str
    algorithm: str
    #: The guarantee: with `first_stage`, no scenario does worse. None until a decision is proven.
    objective: float | None
    #: No decision does better.
    bound: float | None
    gap: float | None
    #: The largest miss of any row or bound by the values shown, in the model's own units.
    violation: float | None
    assumptions: list[str]
    notes: list[str]
    #: Only if the solve ends with a decision that is not proven, and that looks better than any proven one.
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
        page = Report(self._model._core.report(self._text))
        if path is not None:
            _core.write_file(path, page)
        return page

    def plot(self) -> Figure:
        """Both bounds, over the iterations and over time."""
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
        return _core.summary(self._text, self._model._core).strip()

    def _repr_html_(self) -> str:
        facts = [("Status", f"{self.status} ({self.algorithm}, {self.seconds:.2f} s)")]
        for label, value, style in (
            ("Guarantee", self.objective, ".10g"),
            ("Bound", self.bound, ".10g"),
            ("Gap", self.gap, ".3%"),
        ):
            facts += [] if value is None else [(label, format(value, style))]
        facts += [("Assumes", text) for text in self.assumptions] + [("Note", text) for text in self.notes]
        stages = {"Worst case": self.worst_case, "Response": self.recourse}
        stages |= {f"Scenario {k}": defeat["scenario"] for k, defeat in enumerate(self.defeats, 1)}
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

from __future__ import annotations

import functools
import html
import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np

from seawall import _core
from seawall._arguments import Path, path_of, text_of
from seawall._expressions.numeric import Numbers
from seawall._labels.axes import Index, declared
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import uncertain_values
from seawall._results.notebook import listing, table
from seawall._results.plots import plot_bounds, plot_scenarios
from seawall._results.summary_and_report import page_of, summary_of, with_set_values

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure


class _Asked(Protocol):
    """What a result asks of its `Model`."""

    def _follow(self, result: Result, history: Any) -> Result: ...

    def _rule(self, result: Result, keys: Sequence[Any]) -> pandas.DataFrame: ...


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
    _model: Formulation

    def __getitem__(self, key: Any) -> Any:
        """The value of an expression, or of what `model[key]` gives, such as a name or another tool's variable.

        It is a float or an array of the same shape. If the variables have labels, it is a Series for one axis, a
        DataFrame for two, and a Series with a MultiIndex for more.
        """
        expression = self._model._expression(key)
        cell, left, right, coefficient = self._model._offsets.for_core(expression)._terms()
        terms = coefficient * self._point[left] * self._point[right]
        if np.isnan(terms).any() and not self._is_under_way():
            raise KeyError(self._lack(key))
        values = np.bincount(cell, terms, expression.size).astype(float).reshape(expression.shape)
        if labels := declared(expression._labels):
            return labels.table(values)
        return values if values.ndim else float(values)

    @functools.cached_property
    def uncertain_values(self) -> dict[str, float]:
        """`worst_case`, with a ready-made set's values, such as `demand[3]`, in place of the variables behind them."""
        return uncertain_values(self._model, self.first_stage, self.worst_case)

    def _is_under_way(self) -> bool:
        """Whether the values that are missing are only still to come."""
        return False

    def _lack(self, key: Any) -> str:
        return f"there is no value for {key!r}"

    @functools.cached_property
    def _point(self) -> Numbers:
        """By column, and last a 1 for the factor that a term lacks."""
        values = self.first_stage | self.worst_case | self.recourse
        return np.array([*(values.get(name, np.nan) for name in self._model._core.names()), 1])


class _Tried:
    """What a decision did on a table of scenarios."""

    summary: dict[str, Any] | None = None
    _rows: list[dict[str, Any]] | None = None
    #: Of the table, whose labels the rows hold only as words.
    _index: Index | None = None
    #: As a result file has it.
    _policy: dict[str, Any] | None = None

    @functools.cached_property
    def scenarios(self) -> pandas.DataFrame | None:
        """For a table of scenarios, a DataFrame with each row's `status`, `objective` and `in_set`. Otherwise None.

        It has a further column for each entry of `keep`.
        """
        if self._rows is None:
            return None
        import pandas

        rows = pandas.DataFrame(self._rows).astype({"objective": float})
        labels = rows.pop("label")
        if rows["in_set"].isna().any():
            rows["in_set"] = rows["in_set"].astype("boolean")
        if "kept" in rows:
            rows = rows.drop(columns="kept").join(pandas.DataFrame([row.get("kept", {}) for row in self._rows]))
        if self._index is not None:
            return rows.set_axis(self._index)
        return rows.set_axis(labels.tolist()) if any(labels) else rows


class Candidate(_Stages):
    """A decision that is not proven. Some scenario that was not found may do worse, or leave it with no recourse.

    Attributes:
        value: The objective in the worst scenario that was found.
        first_stage: The decision, by the names of the variables.
        worst_case: That scenario.
        recourse: The response to it.
    """

    value: float

    def __init__(self, keys: dict[str, Any], model: Formulation) -> None:
        self._model = model
        vars(self).update(keys)

    def __repr__(self) -> str:
        return f"<Candidate, NOT proven: {self.value:.10g} in the worst scenario found>"

    def _repr_html_(self) -> str:
        caveat = f"{self.value:.10g}: NOT proven; a scenario not yet found may do worse, or leave no recourse"
        return (
            table([("Candidate", caveat)])
            + listing("Candidate decision, NOT proven", self.first_stage, unfolded=True)
            + listing("Worst case found for the candidate", self.uncertain_values)
            + listing("Response of the candidate", self.recourse)
        )


class Plan(_Stages, _Tried):
    """One of the two plans that `Model.compare` sets side by side. Its costs are values of the objective.

    Attributes:
        status: "optimal" if the plan is the best of its kind and all below is proven.
        first_stage: The decision, by the names of the variables.
        nominal_cost: The objective in the nominal scenario, or None if the plan has no recourse there.
        worst_cost: No scenario of the set does worse. It is None if the plan is defeated, or if that is not proven.
        defeated: Whether the plan has no recourse in `worst_case`, or leaves the set empty.
        worst_case: The worst scenario that was found for it.
        worst_found: The objective there, or None. It may be far better than a loose `worst_cost`.
        summary: If the plans were tried on a table of scenarios, as in a result. Otherwise None.
    """

    status: str
    nominal_cost: float | None
    worst_cost: float | None
    defeated: bool
    worst_found: float | None = None

    def __init__(self, keys: dict[str, Any], model: Formulation, index: Index | None = None) -> None:
        self._model, self._index, self._rows = model, index, keys.pop("scenarios", None)
        self._policy = keys.pop("policy", None)
        vars(self).update(keys, recourse={})

    def __repr__(self) -> str:
        nominal, worst = (
            "not known" if cost is None else f"{cost:.10g}" for cost in (self.nominal_cost, self.worst_cost)
        )
        return f"<Plan: {nominal} in the nominal scenario, {'defeated' if self.defeated else worst} in the worst case>"


class Result(_Stages, _Tried):
    """What `Model.solve`, `evaluate`, `explain` and `compare` return. Both bounds are in the model's sense, and hold.

    Attributes:
        status: "optimal", "infeasible", "unbounded", "approximate", "time_limit", "iteration_limit", "interrupted",
            "stalled", or with `prove=False` "unproven".
        algorithm: The name of the method that was used.
        objective: The guarantee: with `first_stage` and its `policy`, no scenario does worse. It is None until a
            decision is proven.
        bound: No decision does better. From `evaluate`: the given decision does no better in `worst_case`.
        gap: abs(objective - bound) / max(1, abs(objective)).
        worst_found: The objective in `worst_case`, with `recourse`. It may be far better than a loose guarantee.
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
        statistics: Where the time went, and what each technique took and gave: `NAME.turns`, `.effort`, `.seconds`,
            `.bounds`, `.guarantees` and `.decisions`. Its keys may change between releases.
        seconds: The time of the solve.
        summary: For a table of scenarios, a dict with the `mean`, `best`, `worst` and `quantiles` of the objective over
            the rows that have one, and the `count` of rows and of those that are `infeasible`, `unbounded`, `unsolved`
            and `outside_set`. Otherwise None.
        nominal_plan: From `compare`, the `Plan` that is best for the nominal scenario. Otherwise None, as are the next.
        robust_plan: The robust `Plan`, which the attributes above describe too.
        nominal_scenario: The uncertain variables in the nominal scenario.
        price_of_robustness: How much worse the robust plan does than the nominal plan in the nominal scenario.
        value_of_robustness: How much better its worst case is than that of the nominal plan.
        critical: From `explain`, the worst case and then a few others, each of which lacks a deviation of every worse
            one. Each is a dict with `worst_case`, `uncertain_values` and `objective`. Otherwise None, as are the next.
        duals: For each row of the recourse, the objective's change in the worst case per unit of its right-hand side.
        binding: The names of the rows that have no slack there.
        drivers: For each value that deviates, how much milder the worst case would be with that one alone as in
            `nominal_scenario`. The largest come first.
    """

    format: int
    status: str
    algorithm: str
    objective: float | None
    bound: float | None
    gap: float | None
    worst_found: float | None
    violation: float | None
    assumptions: list[str]
    notes: list[str]
    candidate: Candidate | None
    defeats: list[dict[str, dict[str, float]]]
    iterations: list[dict[str, float | None]]
    statistics: dict[str, float]
    seconds: float
    nominal_plan: Plan | None = None
    robust_plan: Plan | None = None
    nominal_scenario: dict[str, float] | None = None
    price_of_robustness: float | None = None
    value_of_robustness: float | None = None
    critical: list[dict[str, Any]] | None = None
    duals: dict[str, float] | None = None
    binding: list[str] | None = None
    drivers: dict[str, float] | None = None

    def __init__(self, text: str, model: Formulation, index: Index | None = None) -> None:
        self._text, self._model, self._index = text, model, index
        # Stored results may lack these four keys.
        keys = {"candidate": None, "defeats": [], "violation": None, "worst_found": None} | json.loads(text)
        self._rows, self._certificate = keys.pop("scenarios", None), keys.pop("certificate", None)
        self._policy, self._distribution = keys.pop("policy", None), keys.pop("distribution", None)
        vars(self).update(keys)
        self.candidate = Candidate(keys["candidate"], model) if keys["candidate"] else None
        for key in ("nominal_plan", "robust_plan"):
            setattr(self, key, Plan(keys[key], model, index) if keys.get(key) else None)
        for one in self.critical or ():
            one["uncertain_values"] = uncertain_values(model, self.first_stage, one["worst_case"])

    def _with(self, keys: dict[str, Any], index: Index | None = None) -> Result:
        """Another result of the same model."""
        return Result(json.dumps(keys, indent=2, ensure_ascii=False) + "\n", self._model, index)

    @functools.cached_property
    def certificate(self) -> pandas.DataFrame | None:
        """With `certify=True`, the scenarios behind the bound, as a DataFrame for `Model.extensive`. Otherwise None.

        Its `attrs["bound"]` is what was proven of their extensive form.
        """
        if self._certificate is None:
            return None
        import pandas

        scenarios = [dict(zip(self._certificate["names"], row, strict=True)) for row in self._certificate["rows"]]
        labels = [f"scenario {k + 1}" for k in range(len(scenarios))]
        rows = pandas.DataFrame([uncertain_values(self._model, {}, one) for one in scenarios], labels)
        rows.attrs["bound"] = self._certificate["bound"]
        return rows

    @functools.cached_property
    def distribution(self) -> pandas.DataFrame | None:
        """For a model from `expectation`, the worst distribution that was found, as a DataFrame. Otherwise None.

        Each row is a point, with its `weight`, the `objective` there, and its uncertain values. The index says from
        which sample the weight comes. `worst_found` is the expectation under it.
        """
        if not self._distribution or not self._distribution["weights"]:
            return None
        import pandas

        found = with_set_values(self._distribution, self._model)
        figures = pandas.DataFrame({"weight": found["weights"], "objective": found["objectives"]})
        rows = pandas.concat([figures, pandas.DataFrame(found["rows"], columns=found["names"])], axis=1)
        return rows.set_axis(found["labels"]) if found["labels"] else rows

    def policy(self, history: Any) -> Result:
        """The responses that earn the guarantee, for the periods that the history covers. None of them looks ahead.

        In what is returned, a response of a later period is NaN. The objective is None until the history is complete.
        With two stages and the exact method, the policy is the best response to a whole scenario.

        Args:
            history: What has been seen so far, as `Model.evaluate` takes a scenario. An array may end early, as in
                `{demand: [12, 9]}`. If the model has only one array of uncertain variables, its values will do.
        """
        return self._asked()._follow(self, history)

    def rule(self, *variables: Any) -> pandas.DataFrame:
        """The affine rule that earns the guarantee: a row for each response, with its `intercept` and its gains.

        Each gain is headed by the uncertain variable that it multiplies. If the policy is not affine, the best rule for
        this decision is sought. It is an `InputError` if that falls short of the guarantee.

        Args:
            variables: Arrays of recourse variables, or anything that `model[...]` takes. By default all of them.
        """
        return self._asked()._rule(self, variables)

    def _asked(self) -> _Asked:
        return cast(_Asked, self._model)

    def to_json(self) -> str:
        """The text of a result file."""
        return self._text

    def report(self, path: Path | None = None, *, title: str = "", unit: str = "") -> Report:
        """The page that `--report` writes. It is saved if a path is given, and a notebook shows it.

        Args:
            path: The file to save it in.
            title: Its heading.
            unit: That of the objective, such as "EUR" or "$".
        """
        page = Report(page_of(self._text, self._model, text_of(title, "the title"), text_of(unit, "the unit")))
        if path is not None:
            _core.write_file(path_of(path), page)
        return page

    def plot(self) -> Figure:
        """A Matplotlib figure of both bounds, over the iterations and over time.

        For a table of scenarios it shows the objective in each row and its histogram, with the guarantee marked.
        """
        if self.scenarios is None:
            return plot_bounds(self.iterations)
        quantity = "Objective" if self._model._core.maximizes() else "Cost"
        return plot_scenarios(self.scenarios, self.objective, quantity)

    def __repr__(self) -> str:
        return summary_of(self._text, self._model).strip()

    def _repr_html_(self) -> str:
        if self.summary or self.nominal_plan or self.critical or self._distribution:
            return self.report()._repr_html_()
        facts = [("Status", f"{self.status} ({self.algorithm}, {self.seconds:.2f} s)")]
        for label, value, style in (
            ("Guarantee", self.objective, ".10g"),
            ("Bound", self.bound, ".10g"),
            ("Gap", self.gap, ".3%"),
        ):
            facts += [] if value is None else [(label, format(value, style))]
        facts += [("Assumes", text) for text in self.assumptions] + [("Note", text) for text in self.notes]
        stages = {"Worst case": self.uncertain_values, "Response": self.recourse}
        for k, defeat in enumerate(self.defeats, 1):
            stages[f"Scenario {k}"] = uncertain_values(self._model, defeat["decision"], defeat["scenario"])
        parts = [table(facts), listing("Decision", self.first_stage, unfolded=True)]
        parts += [listing(title, values) for title, values in stages.items()]
        return "".join(parts) + (self.candidate._repr_html_() if self.candidate else "")

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._text, self._model, self._index)

    def _is_under_way(self) -> bool:
        return self.algorithm == "best response, by the policy"

    def _lack(self, key: Any) -> str:
        if self.objective is None and self.candidate:
            return (
                f"the result has no proven value for {key!r}, since its status is {self.status}; "
                "result.candidate[...] gives that of the best decision found, which is not proven"
            )
        return f"the result has no value for {key!r}, since its status is {self.status}; see its notes"

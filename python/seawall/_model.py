"""What a user can ask of a model."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn, Protocol, Unpack, cast

import numpy as np
from numpy.typing import ArrayLike

from seawall import _core
from seawall._arguments import Path, number_of, path_of
from seawall._core import InputError
from seawall._expectation.ambiguity import Near
from seawall._expectation.extensive_form import Copies
from seawall._expectation.static_model import PRICE, in_core, over_scenarios
from seawall._expectation.support import Moments, OnSupport
from seawall._expressions.expression import Expression, Operand
from seawall._expressions.origin import FIRST_STAGE, RECOURSE, UNCERTAIN
from seawall._modelling.formulation import Formulation
from seawall._modelling.linked_orders import demand_one_order
from seawall._modelling.misplaced_rows import hinting
from seawall._modelling.set_values import in_variables, underlying, with_nominal
from seawall._modelling.varying import Shares, Within, vary
from seawall._results.bounds import Bounds
from seawall._results.result import Result
from seawall._sets.linear import Direction
from seawall._solving.answer import Values, answer
from seawall._solving.backtest import backtest
from seawall._solving.comparison import SHARE_OF_PLANS, table_means, with_backtests
from seawall._solving.explanation import SHARE_OF_PROOF, explained
from seawall._solving.given_values import Given, stage_values
from seawall._solving.kept import Kept, kept_in
from seawall._solving.options import Options, with_options
from seawall._solving.policy import PASSED_OVER, history_values, policy_of, respond_in_periods, rule_table
from seawall._solving.rest import Rest, rest_values, with_rest
from seawall._solving.scenario_table import Rows, table_of
from seawall._solving.settings import settings_for
from seawall._solving.steps import steps_of
from seawall._solving.watching import watched

if TYPE_CHECKING:
    import pandas

_ONLY_SOLVE = ("iteration_limit", "method", "big_m", "checkpoint", "initial", "certify")


class Model(Formulation):
    """A two-stage robust problem: min over x of max over u in U(x) of min over y of the objective.

    The planner makes the first-stage decision x. The worst scenario u of the uncertainty set then happens, and the
    planner responds with the recourse y. The set may depend on the decision. With periods, the scenario is
    revealed step by step, and each response sees only the past.
    """

    def vary(
        self,
        name: str,
        *,
        rhs: Any = None,
        coefficients: tuple[Any, Any] | None = None,
        costs: Any = None,
        lower: Any = None,
        upper: Any = None,
        by: float | None = None,
        budget: Operand | None = None,
        count: Operand | None = None,
        budget_of: str | None = None,
        direction: Direction = "both",
        within: Within | None = None,
    ) -> Expression:
        """Makes numbers of the model uncertain, and returns them as a vector. Their values so far are the nominal ones.

        Exactly one of the five arguments after the name picks the numbers. It takes a pattern, the constraints or the
        variables of the tool that made the model, this model's own variables, or a list of those.

        Args:
            name: The name of the vector. Its entries have the labels of their rows or variables.
            rhs: The rows whose right-hand sides vary.
            coefficients: The rows, and then the variables whose coefficients in them vary.
            costs: The variables whose coefficients in the objective vary.
            lower: The variables whose lower bounds vary.
            upper: The variables whose upper bounds vary.
            by: How far each number may move, as a share of its size. With no budget or count, the set is a box.
            budget: As in `Budget`: the limit on the sum of all moves, each as a share of the most that it could be.
            count: As in `Cardinality`: the most numbers that move at once, each all the way.
            budget_of: The name of an earlier `vary`, whose budget or count covers these numbers too.
            direction: "both", or "up" if the numbers only rise, or "down" if they only fall.
            within: In place of the last five, a function that takes the nominal values and returns a ready-made set,
                or such a set. The values are a Series, or an array if their labels are just 0, 1, 2 and so on.
        """
        picks = {"rhs": rhs, "coefficients": coefficients, "costs": costs, "lower": lower, "upper": upper}
        changed = self.copy()
        values = vary(changed, name, picks, Shares(by, budget, count, budget_of, direction), within)
        vars(self).update(vars(changed))
        return values

    def check(self, *, backend: Any = "highs") -> str:
        """Says how the model is understood: its stages and sizes, its class, what it assumes, and the algorithm."""
        demand_one_order(self)
        with watched({"backend": backend}) as options, hinting(self._core):
            return self._asked_core().copy().check(options)

    @with_options()
    def solve(self, **options: Unpack[Options]) -> Result:
        """Finds the decision with the best worst case, and proves it.

        Ctrl-C ends the solve with what is proven so far, and with any candidate.
        """
        return self._answer(options, None, None, [])

    @with_options(without=_ONLY_SOLVE)
    def bounds(self, **options: Unpack[Options]) -> Bounds:
        """Bounds the optimum from both sides with easier models, such as an affine decision rule.

        The bounds share the time limit.
        """
        with settings_for(self, options) as settings:
            return Bounds(self._asked_core().copy().bounds(settings))

    @with_options(without=(*_ONLY_SOLVE, "split", "mappings"))
    def evaluate(
        self,
        decision: Given,
        scenario: Given | None = None,
        *,
        scenarios: Rows | None = None,
        keep: Any = (),
        rest: Rest = None,
        client: Any = None,
        **options: Unpack[Options],
    ) -> Result:
        """Proves the worst case of a decision, or finds its best response to a scenario or to each row of a table.

        Args:
            decision: A result, a candidate, a plan, a file, or a dict from variables or their names to values. A
                result that has no proven decision stands for its candidate, and a note says so. A result or a plan
                that has a policy responds by it. In a model with periods, any other decision first gets the best one.
            scenario: The same for the uncertain variables. For a ready-made set, give the values that were observed.
                They may lie outside the set, and a note then says so. For a policy they may end after any period.
            scenarios: A table with a row for each scenario. The columns of a DataFrame or a CSV file are headed by
                names such as `demand[York]`, or by labels such as `York` that only one name has. Those of an array
                are in the model's order. A dict gives such a table for each array of uncertain variables. The result
                then has `scenarios` and `summary`, beside the guarantee.
            keep: What to record for each row, as further columns of `scenarios`: a list of variables, patterns or
                expressions, or a dict of those by the names that their columns should have.
            rest: The value of each uncertain variable that the scenario or the table leaves out, or "nominal".
            client: The client of a Dask cluster, over which the rows of the table are spread.
        """
        if (scenarios is not None and scenario is not None) or (scenarios is None and client is not None):
            raise InputError("give either one scenario, or a table as scenarios=; only a table can go to a client")
        kept = self._kept(keep, scenarios)
        if rest is not None and scenario is None and scenarios is None:
            raise InputError("rest completes a scenario; give one, or a table as scenarios=")
        chosen, notes = stage_values(self, decision, FIRST_STAGE)
        others = rest_values(self, rest, chosen)
        policy = policy_of(self, decision)
        if scenario is None and scenarios is None:
            return self._answer(options, chosen, None, notes + [PASSED_OVER] * bool(policy))
        if scenarios is not None:
            if policy is None and client is not None and self._core.is_multistage():
                raise InputError("a cluster can only try a policy; evaluate the decision first, and give that result")
            return backtest(self, chosen, policy, table_of(self, scenarios, others), kept, client, options, notes)
        if policy or self._core.is_multistage():
            history, more_notes = history_values(self, scenario)
            return respond_in_periods(
                self, chosen, policy, with_rest(self, history, others), options, notes + more_notes
            )
        assert scenario is not None
        observed, more_notes = stage_values(self, scenario, UNCERTAIN, list(others))
        model, happened = in_variables(self, with_rest(self, observed, others), chosen)
        return model._answer(options, chosen, happened, notes + more_notes)

    @with_options(without=(*_ONLY_SOLVE, "split", "mappings"))
    def explain(self, decision: Given, scenario: Given | None = None, **options: Unpack[Options]) -> Result:
        """Proves the worst case of a decision, and says what makes it so.

        The result has `critical`, `duals`, `binding` and `drivers`. With integer recourse, the duals are those with
        the integers held at their values in the worst case.

        Args:
            decision: As `evaluate` takes one.
            scenario: The nominal scenario, from which deviations count, as `compare` takes one. For a variable that
                has no nominal value, they count from 0 or from the middle of its range, and a note says so.
        """
        self._demand_explainable()
        chosen, notes = stage_values(self, decision, FIRST_STAGE)
        given, more_notes = self._nominal_scenario(scenario)
        model, nominal = in_variables(self, with_nominal(self, chosen | given), chosen)
        with steps_of(options) as steps:
            worst = model._answer(steps.main_step(SHARE_OF_PROOF), chosen, None, notes + more_notes)
            return explained(worst, nominal, steps)

    @with_options()
    def compare(
        self,
        scenario: Given | None = None,
        *,
        scenarios: Rows | None = None,
        keep: Any = (),
        rest: Rest = None,
        explain: bool = False,
        **options: Unpack[Options],
    ) -> Result:
        """Sets the plan that is best for a nominal scenario beside the robust plan. All steps share the time limit.

        The result has `nominal_plan`, `robust_plan`, `price_of_robustness` and `value_of_robustness`.

        Args:
            scenario: The nominal scenario, as `evaluate` takes one. It may leave out the values of `vary`. A
                ready-made set that it leaves out supplies its own: its nominal values, the middle of a box, or the
                listed scenario that is nearest to their mean.
            scenarios: A table on which both plans are tried, so that each has `scenarios` and `summary`. A variable
                with no nominal value takes its mean over the table.
            keep: As in `evaluate`.
            rest: As in `evaluate`.
            explain: Whether the result also explains the robust plan's worst case, as that of `explain` does.
        """
        if explain:
            self._demand_explainable()
        kept, others = self._kept(keep, scenarios), rest_values(self, rest, {})
        given, notes = self._nominal_scenario(scenario, others)
        table = None if scenarios is None else table_of(self, scenarios, others)
        if means := table_means(self, table, given) if table else {}:
            notes.append("where no nominal value was given, it is the mean of the table")
        model, nominal = in_variables(self, with_nominal(self, given | means), {})
        if table is None and not explain:
            return model._answer(options, None, nominal, notes)
        with steps_of(options) as steps:
            result = model._answer(steps.main_step(SHARE_OF_PROOF if explain else SHARE_OF_PLANS), None, nominal, notes)
            if explain and result.objective is not None:
                result = explained(result, nominal, steps)
            return with_backtests(self, result, table, kept, steps) if table else result

    def extensive(self, scenarios: Rows, *, rest: Rest = None) -> Model:
        """The extensive form: a plain LP or MIP with the decision once, and the recourse once for each scenario.

        It optimises the worst objective over the table. If all rows lie in a set that does not depend on the decision,
        its optimum is a bound on this model's. The copy of `ship` for the third row is named `ship@3`.

        Args:
            scenarios: A table, as `evaluate` takes one, or the `certificate` of a result.
            rest: As in `evaluate`.
        """
        demand_one_order(self)
        table = table_of(self, scenarios, rest_values(self, rest, {}))
        model, columns = underlying(self, table.columns, {})
        values = np.array(list(columns.values())).T.ravel()
        return by_names(model._core.extensive(list(columns), values, [""] * len(table.index)))

    def expectation(
        self,
        scenarios: Rows | None = None,
        probabilities: ArrayLike | None = None,
        *,
        radius: Operand | None = None,
        wasserstein: float | None = None,
        norm: float = 1,
        mean: Moments | None = None,
        deviation: Moments | None = None,
        tail: float = 1,
    ) -> Model:
        """The distributionally robust model that optimises the worst expectation of this model's objective.

        Give samples, with a `radius` or a `wasserstein` radius or neither, or else give a `mean`. The new model can be
        solved, written and asked to `evaluate` or `compare`, and its result has the worst `distribution`.

        Without a Wasserstein radius, the samples take the place of the uncertainty set. In the new model,
        `"probability"` then names their probabilities, and its `uncertainty` adds linear rows on those. Its result
        gives an expression that depends on the scenario with a first axis for the samples.

        Args:
            scenarios: The samples: a table with a row for each, as `evaluate` takes one.
            probabilities: The nominal probability of each row. By default all are equal.
            radius: How far the probabilities may lie from the nominal ones. It may be an expression in bounded integer
                decisions. 0 gives the ordinary stochastic program, and infinity allows any distribution.
            wasserstein: How far the samples may move on average. The uncertainty set is the support.
            norm: In which either distance is measured: 1, `math.inf`, or for a Wasserstein ball also 2.
            mean: The known mean, as numbers or as a dict like that of a scenario. The uncertainty set is the support.
            deviation: The most mean absolute deviation of each value, likewise. By default there is no limit.
            tail: Below 1, the mean of this worst share of the outcomes (CVaR) takes the place of the mean of all.
        """
        if (scenarios is None) == (mean is None):
            raise InputError("an expectation needs either samples or a mean; give one of the two")
        tail = number_of(tail, "the tail")
        if mean is not None:
            if norm != 1 or any(given is not None for given in (probabilities, radius, wasserstein)):
                raise InputError("a radius, a norm and probabilities belong to samples; with a mean, give a deviation")
            return Ambiguous(self, OnSupport.with_mean(self, mean, deviation, tail), [])
        if deviation is not None:
            raise InputError("a deviation belongs to a mean; give that in place of the samples")
        table = table_of(self, cast(Rows, scenarios))
        if wasserstein is None:
            limit = Expression.of(0 if radius is None else radius)
            return Expectation(*over_scenarios(self, table, probabilities, limit, norm, tail), table.notes)
        if radius is not None:
            raise InputError("the radius moves the probabilities, and a Wasserstein ball moves the samples; give one")
        numbers = number_of(wasserstein, "the Wasserstein radius"), number_of(norm, "the norm"), tail
        return Ambiguous(self, OnSupport.around(table, probabilities, *numbers), table.notes)

    def write(self, path: Path) -> None:
        """Saves the model as an LP or MPS file, by the ending of the name, with the declarations of the stages."""
        demand_one_order(self)
        self._asked_core().write(path_of(path))

    def counterpart(self) -> Model:
        """The robust counterpart of a static model: a plain LP or MIP with the same optimum, for another solver."""
        demand_one_order(self)
        return by_names(self._asked_core().counterpart())

    def __reduce__(self) -> tuple[Any, ...]:
        state = {name: part for name, part in vars(self).items() if name != "_core"}
        return _restored, (type(self), self._core.to_mps(), self._core.variations()), state

    def __repr__(self) -> str:
        first, uncertain, recourse = map(self._core.stages().count, (FIRST_STAGE, UNCERTAIN, RECOURSE))
        rows = self._core.size()[1]
        return f"<Model: {first} first-stage, {uncertain} uncertain and {recourse} recourse variables, {rows} rows>"

    def _follow(self, result: Result, history: Any) -> Result:
        is_in_periods = result._policy or self._core.is_multistage()
        return self.evaluate(result, history if is_in_periods else history_values(self, history)[0], quiet=True)

    def _rule(self, result: Result, keys: Sequence[Any]) -> pandas.DataFrame:
        return rule_table(self, result, keys, {"quiet": True})

    def _demand_explainable(self) -> None:
        self._core.demand_explainable()

    def _kept(self, keep: Any, scenarios: Rows | None) -> Kept | None:
        if (kept := kept_in(self, keep)) and scenarios is None:
            raise InputError("keep is for a table; give one as scenarios=")
        return kept

    def _nominal_scenario(
        self, scenario: Given | None, rest: Values | None = None
    ) -> tuple[dict[str, float], list[str]]:
        if scenario is None:
            return {}, []
        given, notes = stage_values(self, scenario, UNCERTAIN, [*dict(self._core.nominal()), *(rest or ())])
        return with_rest(self, given, rest or {}), notes

    def _answer(self, options: Options, decision: Values | None, scenario: Values | None, notes: list[str]) -> Result:
        return answer(self, options, decision, scenario, notes)


class _Closed(Model):
    def _closed(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise InputError(
            "a model of an expectation can only be solved, evaluate a decision or compare plans, and over a list be "
            "given rows on its probabilities; do anything else with the model from which it was made"
        )

    first_stage = recourse = require = minimize = maximize = vary = period = _closed
    explain = extensive = expectation = _closed


class _Ambiguity(Protocol):
    def attached_to(self, model: Formulation) -> _core.Model: ...

    def mean(self) -> dict[str, float]: ...


class Ambiguous(_Closed):
    """A model with its own variables, whose tasks are about the worst expectation."""

    uncertain = uncertainty = determined = _Closed._closed

    def __init__(self, source: Formulation, ambiguity: _Ambiguity, notes: list[str]) -> None:
        vars(self).update(vars(source.copy()))
        self._ambiguity, self._notes = ambiguity, notes
        # So that a mistake in the ambiguity set is refused at once.
        self._asked_core()

    def _asked_core(self) -> _core.Model:
        return self._ambiguity.attached_to(self)

    def _nominal_scenario(
        self, scenario: Given | None, rest: Values | None = None
    ) -> tuple[dict[str, float], list[str]]:
        is_integer = dict(zip(self._core.names(), self._core.integers(), strict=True))
        means = {name: round(mean) if is_integer.get(name) else mean for name, mean in self._ambiguity.mean().items()}
        return (means, []) if scenario is None else super()._nominal_scenario(scenario, rest)

    def _demand_explainable(self) -> None:
        self._closed()

    def _answer(self, options: Options, decision: Values | None, scenario: Values | None, notes: list[str]) -> Result:
        return super()._answer(options, decision, scenario, notes + self._notes)


@dataclass(frozen=True, eq=False)
class OverList:
    """The ambiguity set of an `Expectation`, with any rows that it has been given."""

    model: Expectation

    def attached_to(self, model: Formulation) -> _core.Model:
        return self.model._in_core().attached_to(model._core, self.model._core)

    def mean(self) -> dict[str, float]:
        return self.model._copies.mean(self.model._near.nominal)


class Expectation(_Closed):
    """The static model of an expectation over a list of scenarios."""

    def __init__(self, built: Formulation, copies: Copies, radius: Expression, notes: list[str]) -> None:
        vars(self).update(vars(built))
        self._copies, self._radius, self._notes = copies, radius, notes

    @property
    def _near(self) -> Near:
        return cast(Near, self._sets[0].set)

    def _in_core(self) -> _core.Expectation:
        return in_core(self._copies, self._near, self._radius)

    def _in_own_variables(self) -> Ambiguous:
        return Ambiguous(self._copies.source, OverList(self.copy()), self._notes)

    def compare(self, *arguments: Any, **keywords: Any) -> Result:
        return self._in_own_variables().compare(*arguments, **keywords)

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
        keep: Any = (),
        rest: Rest = None,
        client: Any = None,
        **options: Unpack[Options],
    ) -> Result:
        if scenario is not None or scenarios is not None:
            table = {"scenarios": scenarios, "keep": keep, "rest": rest, "client": client}
            return self._in_own_variables().evaluate(decision, scenario, **table, **options)
        return super().evaluate(decision, keep=keep, rest=rest, client=client, **options)

    def __getitem__(self, name: Any) -> Expression:
        if not isinstance(name, str):
            return self._own(self._copies.source[name])
        try:
            return super().__getitem__(name) if name in self else self._own(self._copies.source[name])
        except KeyError:
            return super().__getitem__(name)

    def _original(self) -> Formulation:
        return self._copies.source

    def _own(self, expression: Expression) -> Expression:
        return expression if self._origin.holds(expression._origin) else self._copies.copied(expression, self._origin)

    def _answer(self, options: Options, decision: Values | None, scenario: Values | None, notes: list[str]) -> Result:
        if options.get("certify"):
            self._closed()
        demand_one_order(self._copies.source)
        model, chosen = self.copy(), None if decision is None else list(decision.items())
        with settings_for(model, options) as settings:
            return Result(self._in_core().answer(model._core, settings, chosen, notes + self._notes), model)


def _restored(kind: type[Model], text: str, variations: Iterable[str] = ()) -> Model:
    model = object.__new__(kind)
    Model.__init__(model)
    model._core = _core.from_text(text)
    for words in variations:
        model._core.add_variation(words)
    return model


def by_names(core: _core.Model) -> Model:
    model, names = Model(), tuple(core.names())
    model._core, model._origin = core, model._origin.extended("", 0, (len(names),), names)
    return model

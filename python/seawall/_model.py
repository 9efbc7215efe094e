"""What a user can ask of a model."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NoReturn, Unpack, cast

from numpy.typing import ArrayLike

from seawall import _core
from seawall._arguments import Path, path_of
from seawall._core import InputError
from seawall._expectation.ambiguity import Near
from seawall._expectation.extensive_form import Copies
from seawall._expectation.static_model import PRICE, in_core, over_scenarios
from seawall._expressions.expression import Expression, Operand
from seawall._expressions.origin import FIRST_STAGE, RECOURSE, UNCERTAIN
from seawall._modelling.formulation import Formulation
from seawall._modelling.linked_orders import demand_one_order
from seawall._modelling.misplaced_rows import hinting
from seawall._modelling.set_values import in_variables, with_nominal
from seawall._results.bounds import Bounds
from seawall._results.result import Result
from seawall._solving.answer import Values, answer
from seawall._solving.backtest import backtest
from seawall._solving.given_values import Given, stage_values
from seawall._solving.options import Options, with_options
from seawall._solving.scenario_table import Rows, table_of
from seawall._solving.settings import settings_for
from seawall._solving.watching import watched

_ONLY_SOLVE = ("iteration_limit", "method", "big_m", "checkpoint", "initial")


class Model(Formulation):
    """A two-stage robust problem: min over x of max over u in U(x) of min over y of the objective.

    The planner makes the first-stage decision x. The worst scenario u of the uncertainty set then happens, and the
    planner responds with the recourse y. The set may depend on the decision.
    """

    def check(self, *, backend: Any = "highs") -> str:
        """Says how the model is understood: its stages and sizes, its class, what it assumes, and the algorithm."""
        demand_one_order(self)
        with watched({"backend": backend}) as options, hinting(self._core):
            return self._core.copy().check(options)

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
            return Bounds(self._core.copy().bounds(settings))

    @with_options(without=(*_ONLY_SOLVE, "split", "mappings"))
    def evaluate(
        self,
        decision: Given,
        scenario: Given | None = None,
        *,
        scenarios: Rows | None = None,
        client: Any = None,
        **options: Unpack[Options],
    ) -> Result:
        """Proves the worst case of a decision, or finds its best response to a scenario or to each row of a table.

        Args:
            decision: A result, a candidate, a plan, a file, or a dict from variables or their names to values. A
                result that has no proven decision stands for its candidate, and a note says so.
            scenario: The same for the uncertain variables. For a ready-made set, give the values that were observed.
                They may lie outside the set, and a note then says so.
            scenarios: A table with a row for each scenario. The columns of a DataFrame or a CSV file are headed by
                names such as `demand[York]`, or by labels such as `York` that only one name has. Those of an array
                are in the model's order. A dict gives such a table for each array of uncertain variables. The result
                then has `scenarios` and `summary`, beside the guarantee.
            client: The client of a Dask cluster, over which the rows of the table are spread.
        """
        if (scenarios is not None and scenario is not None) or (scenarios is None and client is not None):
            raise InputError("give either one scenario, or a table as scenarios=; only a table can go to a client")
        chosen, notes = stage_values(self, decision, FIRST_STAGE)
        if scenarios is not None:
            return backtest(self, chosen, table_of(self, scenarios), client, options, notes)
        if scenario is None:
            return self._answer(options, chosen, None, notes)
        observed, more_notes = stage_values(self, scenario, UNCERTAIN)
        model, happened = in_variables(self, observed, chosen)
        return model._answer(options, chosen, happened, notes + more_notes)

    @with_options()
    def compare(self, scenario: Given | None = None, **options: Unpack[Options]) -> Result:
        """Sets the plan that is best for a nominal scenario beside the robust plan. All steps share the time limit.

        The result has `nominal_plan`, `robust_plan`, `price_of_robustness` and `value_of_robustness`.

        Args:
            scenario: The nominal scenario, as `evaluate` takes one. A ready-made set that it leaves out supplies its
                own: its nominal values, the middle of a box, or the listed scenario that is nearest to their mean.
        """
        given, notes = stage_values(self, {} if scenario is None else scenario, UNCERTAIN, is_nominal=True)
        model, known = in_variables(self, with_nominal(self, given), {})
        return model._answer(options, None, known, notes)

    def expectation(
        self, scenarios: Rows, probabilities: ArrayLike | None = None, *, radius: Operand, norm: float = 1
    ) -> Model:
        """The distributionally robust model that optimises the worst expectation of this model's objective.

        The scenarios take the place of the uncertainty set, and their probabilities are uncertain. In the new model,
        `"probability"` names those, and its `uncertainty` adds linear rows on them. Its result accepts this model's
        expressions, and gives one that depends on the scenario with a first axis for the scenarios.

        Args:
            scenarios: A table with a row for each scenario, as `evaluate` takes one.
            probabilities: The nominal probability of each row. By default all are equal.
            radius: How far the probabilities may lie from the nominal ones. It may be an expression in bounded integer
                decisions. 0 gives the ordinary stochastic program, and infinity allows any distribution.
            norm: 1 if the radius limits the sum of all changes, or infinity if it limits each change.
        """
        table = table_of(self, scenarios)
        return Expectation(*over_scenarios(self, table, probabilities, Expression.of(radius), norm), table.notes)

    def write(self, path: Path) -> None:
        """Saves the model as an LP or MPS file, by the ending of the name, with the declarations of the stages."""
        demand_one_order(self)
        self._core.write(path_of(path))

    def counterpart(self) -> Model:
        """The robust counterpart of a static model: a plain LP or MIP with the same optimum, for another solver."""
        demand_one_order(self)
        return by_names(self._core.counterpart())

    def __reduce__(self) -> tuple[Any, ...]:
        state = {name: part for name, part in vars(self).items() if name != "_core"}
        return _restored, (type(self), self._core.to_mps()), state

    def __repr__(self) -> str:
        first, uncertain, recourse = map(self._core.stages().count, (FIRST_STAGE, UNCERTAIN, RECOURSE))
        rows = self._core.size()[1]
        return f"<Model: {first} first-stage, {uncertain} uncertain and {recourse} recourse variables, {rows} rows>"

    def _answer(self, options: Options, decision: Values | None, scenario: Values | None, notes: list[str]) -> Result:
        return answer(self, options, decision, scenario, notes)


class Expectation(Model):
    """What `Model.expectation` returns."""

    def __init__(self, built: Formulation, copies: Copies, radius: Expression, notes: list[str]) -> None:
        vars(self).update(vars(built))
        self._copies, self._radius, self._notes = copies, radius, notes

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

    def _original(self) -> Formulation:
        return self._copies.source

    def _own(self, expression: Expression) -> Expression:
        return expression if self._origin.holds(expression._origin) else self._copies.copied(expression, self._origin)

    def _answer(self, options: Options, decision: Values | None, scenario: Values | None, notes: list[str]) -> Result:
        demand_one_order(self._copies.source)
        model, chosen = self.copy(), None if decision is None else list(decision.items())
        expectation = in_core(self._copies, cast(Near, self._sets[0].set), self._radius)
        with settings_for(model, options) as settings:
            return Result(expectation.answer(model._core, settings, chosen, notes + self._notes), model)


def _restored(kind: type[Model], text: str) -> Model:
    model = object.__new__(kind)
    Model.__init__(model)
    model._core = _core.from_text(text)
    return model


def by_names(core: _core.Model) -> Model:
    model, names = Model(), tuple(core.names())
    model._core, model._origin = core, model._origin.extended("", 0, (len(names),), names)
    return model

import pyomo.environ as pyo
import pytest
from conftest import assert_optimum, stopped
from pyomo.contrib import pyros

import seawall
import seawall.pyomo


def shop(surge):
    m = pyo.ConcreteModel()
    m.stock, m.buy, m.surge = pyo.Var(bounds=(0, 6)), pyo.Var(within=pyo.NonNegativeReals), surge
    m.cover = pyo.Constraint(expr=m.stock + m.buy >= 5 + sum(m.surge.values()))
    m.cost = pyo.Objective(expr=3 * m.stock + 10 * m.buy)
    return m


def parameters():
    return pyo.Param(range(3), initialize=0, mutable=True)


def solve(m, **more):
    return seawall.pyomo.solve(m, second_stage_variables=[m.buy], uncertain_params=m.surge, **more)


def test_the_set_may_hold_the_decision_which_is_loaded_back():
    m = shop(pyo.Var(range(3), within=pyo.Binary))
    m.guard = pyo.Var(within=pyo.Binary)
    m.cost.set_value(-m.cost.expr - 4 * m.guard)
    m.cost.sense = pyo.maximize
    m.limits = pyo.Block()
    m.limits.budget = pyo.Constraint(expr=(0, sum(m.surge.values()) + m.guard * m.surge[0] + m.guard, 2.5))
    assert_optimum(solve(m, uncertainty_set=m.limits, first_stage_variables=[m.stock, m.guard]), -22)
    assert (m.stock.value, m.guard.value, m.buy.value, pyo.value(m.cost)) == (6, 1, 0, -22)


def test_parameters_may_stand_anywhere_and_are_left_alone():
    m = shop(parameters())
    m.box = pyo.Constraint(range(3), rule=lambda m, k: (0, m.surge[k], 0.5))
    m.box.deactivate()
    m.buy.setlb(4 * m.surge[0])
    assert_optimum(solve(m, uncertainty_set=[m.box]), 3 * 4.5 + 20)
    assert m.surge[0].value == 0


@pytest.mark.parametrize(
    ("given", "most"),
    [
        (pyros.BoxSet([(0, 1)] * 3), 3),
        (pyros.BudgetSet([[1, 1, 1]], [2.5]), 2.5),
        (pyros.CardinalitySet(origin=[0, 0, 0], positive_deviation=[1, 1, 1], gamma=2), 2),
        (pyros.DiscreteScenarioSet([(0, 0, 0), (1, 0.5, 0), (0, 0, 1)]), 1.5),
    ],
)
def test_the_linear_sets_of_pyros(given, most):
    m = shop(pyo.Var(range(3)))
    m.surge.fix(0)
    assert_optimum(solve(m, uncertainty_set=given), 8 + 10 * most)


def test_a_candidate_is_loaded_only_on_request(monkeypatch):
    m, box = shop(parameters()), pyros.BoxSet([(0, 1)] * 3)
    solved = solve(m, uncertainty_set=box, load_solution=False)
    with pytest.raises(seawall.InputError, match="no candidate"):
        seawall.pyomo.load_candidate(m, solved)
    monkeypatch.setattr(seawall.Model, "solve", lambda self: stopped(solved))
    result = solve(m, uncertainty_set=box)
    assert m.stock.value is None
    seawall.pyomo.load_candidate(m, result)
    assert (m.stock.value, m.buy.value, pyo.value(m.cost)) == (5, 1, 25)


def test_what_cannot_be_honoured_is_refused():
    box = pyros.BoxSet([(0, 1)] * 3)
    m = shop(parameters())
    with pytest.raises(seawall.InputError, match="stock is in no stage"):
        solve(m, uncertainty_set=box, first_stage_variables=[])
    with pytest.raises(seawall.InputError, match="named twice"):
        solve(m, uncertainty_set=box, first_stage_variables=[m.buy])
    m.curve = pyo.Constraint(expr=pyo.exp(m.stock) <= 4)
    with pytest.raises(seawall.InputError, match="curve is not linear"):
        solve(m, uncertainty_set=box)
    m.pair = pyo.Var(range(2), bounds=(0, 1))
    m.either = pyo.SOSConstraint(var=m.pair, sos=1)
    with pytest.raises(seawall.InputError, match="SOSConstraint"):
        solve(m, uncertainty_set=box)
    with pytest.raises(seawall.InputError, match="mutable=True"):
        solve(shop(pyo.Param(range(3), initialize=0)))

"""A call that PyROS takes has the value that PyROS finds."""

import numpy as np
import pyomo.environ as pyo
import pytest
from conftest import assert_optimum
from pyomo.contrib import pyros
from pyomo.contrib.pyros.uncertainty_sets import Geometry, UncertaintyQuantification

import seawall
import seawall.pyomo

BOX = pyros.BoxSet([(0, 2), (0.5, 3)])
LISTED = pyros.DiscreteScenarioSet([(1, 1), (2, 0.5), (0, 2.5), (4, 4)])
BUDGET = pyros.BudgetSet([[1, 1]], [2.5])
CARDINALITY = pyros.CardinalitySet(origin=[1, 1], positive_deviation=[1, 2], gamma=1.5)


class Wedge(pyros.UncertaintySet):
    """It reports only one of its rows, and leaves its upper bounds to `parameter_bounds`."""

    dim, geometry, parameter_bounds = 2, Geometry.LINEAR, [(0, 1.5), (0, 2)]

    def set_as_constraint(self, uncertain_params=None, block=None):
        block = pyo.ConcreteModel() if block is None else block
        if uncertain_params is None:
            block.q = uncertain_params = pyo.Var(range(2))
        point = [uncertain_params[0], uncertain_params[1]]
        for variable in point:
            variable.setlb(0)
        block.told = pyo.Constraint(expr=point[0] <= 2 * point[1])
        block.untold = pyo.Constraint(expr=point[0] + point[1] <= 3)
        return UncertaintyQuantification(block, [block.told], point, [])

    def point_in_set(self, point):
        return 0 <= point[0] <= min(1.5, 2 * point[1]) and point[1] <= min(2, 3 - point[0])

    def validate(self, config):
        pass


class Pairs(pyros.UncertaintySet):
    dim, geometry, parameter_bounds = 2, Geometry.DISCRETE_SCENARIOS, [(0, 2), (0, 2)]
    scenarios = [(1, 1), (2, 0), (0, 2)]
    _PARAMETER_BOUNDS_EXACT = True

    def set_as_constraint(self, uncertain_params=None, block=None):
        return LISTED.set_as_constraint(uncertain_params, block)

    def point_in_set(self, point):
        return tuple(point) in self.scenarios

    def validate(self, config):
        pass


SETS = {
    "box": BOX,
    "budget": BUDGET,
    "cardinality": CARDINALITY,
    "polyhedron": pyros.PolyhedralSet([[-1, 0], [0, -1], [1, 2], [3, 1]], [0, 0, 5, 6]),
    "factors": pyros.FactorModelSet(origin=[1, 1], number_of_factors=2, psi_mat=[[0.5, 0.25], [-0.25, 1]], beta=0.5),
    "scenarios": LISTED,
    "intersection": pyros.IntersectionSet(CARDINALITY, BUDGET),
    "discrete intersection": pyros.IntersectionSet(BOX, LISTED),
    "scenarios in a ball": pyros.IntersectionSet(LISTED, pyros.AxisAlignedEllipsoidalSet([1, 1], [1.5, 1.5])),
    "product": pyros.CartesianProductSet(
        *(pyros.CardinalitySet(origin=[1], positive_deviation=[2], gamma=gamma) for gamma in (0.5, 0.25))
    ),
    "own": Wedge(),
    "own discrete": Pairs(),
}


def mill(kind="Param"):
    """One row binds the response, so that PyROS's static rule loses nothing. `need` and `spare` are states."""
    m = pyo.ConcreteModel()
    if kind == "Param":
        m.q = pyo.Param(range(2), initialize=1, mutable=True)
    elif kind == "equal bounds":
        m.q = pyo.Var(range(2), bounds=(1, 1))
    else:
        m.q = pyo.Var(range(2), within=pyo.Binary)
        m.q.fix(1)
    m.order, m.buy, m.need, m.spare = pyo.Var(bounds=(0, 6)), pyo.Var(bounds=(0, 50)), pyo.Var(), pyo.Var()
    m.balance = pyo.Constraint(expr=m.need + m.spare == m.order * (1 - m.q[0] / 8) + m.buy)
    m.demand = pyo.Constraint(expr=m.need == 5 + m.q[0] + 2 * m.q[1])
    m.cover = pyo.Constraint(expr=m.spare >= 0)
    m.cost = pyo.Objective(expr=3 * m.order + 10 * m.buy)
    return m


def arguments(m, given):
    stages = {"first_stage_variables": m.order, "second_stage_variables": m.buy}
    return stages | {"uncertain_params": m.q, "uncertainty_set": given}


def solve(m, given):
    return seawall.pyomo.solve(m, **arguments(m, given), quiet=True)


def cost(first, second):
    return 18 + 10 * (1.75 * first + 2 * second - 1)


@pytest.mark.parametrize(
    ("name", "kind"), [*((name, "Param") for name in SETS), ("box", "equal bounds"), ("scenarios", "fixed")]
)
def test_it_agrees_with_pyros(name, kind):
    m, highs = mill(kind), pyo.SolverFactory("highs")
    theirs = pyo.SolverFactory("pyros").solve(
        m,
        **arguments(m, SETS[name]),
        local_solver=highs,
        global_solver=highs,
        objective_focus="worst_case",
        solve_master_globally=True,
    )
    assert theirs.pyros_termination_condition.name == "robust_optimal"
    m = mill(kind)
    assert_optimum(solve(m, SETS[name]), theirs.final_objective_value)
    assert cost(*map(pyo.value, m.q.values())) == pytest.approx(theirs.final_objective_value)


def test_a_product_may_have_discrete_members():
    one, other = pyros.DiscreteScenarioSet([(1,), (2,), (5,)]), pyros.BoxSet([(0, 3)])
    assert_optimum(solve(mill(), pyros.CartesianProductSet(one, other)), cost(5, 3))
    assert_optimum(solve(mill(), pyros.CartesianProductSet(one, one)), cost(5, 5))
    assert_optimum(solve(mill(), pyros.CartesianProductSet(other, pyros.IntersectionSet(one, other))), cost(3, 2))
    assert_optimum(solve(mill(), pyros.IntersectionSet(pyros.CartesianProductSet(other, one), BUDGET)), cost(0.5, 2))


def test_a_set_keeps_its_own_variables_and_domains_apart_from_the_models():
    class Lots(Wedge):
        def set_as_constraint(self, uncertain_params=None, block=None):
            block.order = pyo.Var(bounds=(0, 1.75))
            block.link = pyo.Constraint(expr=uncertain_params[1] == block.order)
            uncertain_params[0].domain = pyo.Integers
            return super().set_as_constraint(uncertain_params, block)

    m = mill()
    m.scenario = pyo.Var(initialize=9)
    assert_optimum(solve(m, Lots()), cost(1, 1.75))
    assert_optimum(solve(m, LISTED), cost(4, 4))
    assert (m.order.value, m.scenario.value) == (6, 9)


def test_the_bounds_of_a_variable_that_is_not_pinned_count():
    m = mill("fixed")
    m.q.unfix()
    assert_optimum(solve(m, BOX), cost(1, 1))


def test_what_has_no_meaning_is_refused():
    m = mill()
    with pytest.raises(seawall.InputError, match="is in no stage"):
        seawall.pyomo.solve(m, **arguments(m, BOX) | {"first_stage_variables": []})
    with pytest.raises(seawall.InputError, match="the set is empty"):
        solve(m, pyros.IntersectionSet(LISTED, pyros.BoxSet([(7, 8)] * 2)))
    with pytest.raises(seawall.InputError, match="1 dimensions"):
        solve(m, pyros.BoxSet([(0, 1)]))


def test_an_ellipsoid_costs_as_much_as_the_worst_point_of_its_rim():
    angles = np.linspace(0, 2 * np.pi, 2000)
    assert_optimum(
        solve(mill(), pyros.AxisAlignedEllipsoidalSet([1, 1], [1, 1])),
        max(map(cost, 1 + np.cos(angles), 1 + np.sin(angles))),
    )

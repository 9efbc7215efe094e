import pandas as pd
import pyomo.environ as pyo
import pytest
from conftest import assert_optimum, stopped
from pyomo import dae, gdp, mpec, network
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


@pytest.mark.parametrize(
    ("within", "total"),
    [
        (seawall.Budget(1, [1, 2, 4], 1.5), 8),
        (seawall.Budget(0, [1, 2, 4], 1, groups=["a", "a", "b"]), 6),
        (seawall.Cardinality(1, pd.Series({2: 4, 0: 1, 1: 2}), 2), 9),
        (seawall.Box(0, 1), 3),
        (seawall.Ellipsoid(0, [3, 0, 4]), 5),
        (seawall.Scenarios([[1, 0, 0], [0, 2, 2]]), 4),
        (seawall.Budget(0, 4, 1) & seawall.Box(0, 1), 3),
    ],
)
def test_a_ready_made_set(within, total):
    m = shop(parameters())
    assert_optimum(solve(m, uncertainty_set=within), 18 + 10 * (total - 1))
    assert sum(pyo.value(one) for one in m.surge.values()) == pytest.approx(total, rel=1e-3)


def test_a_ready_made_set_follows_the_parameters_index():
    m = shop(pyo.Param(["Hull", "York"], initialize=0, mutable=True))
    solve(m, uncertainty_set=seawall.Budget(0, pd.Series({"York": 4, "Hull": 2}), 1))
    assert m.surge.extract_values() == {"Hull": 0, "York": 4}
    with pytest.raises(seawall.InputError, match="shape"):
        solve(m, uncertainty_set=seawall.Box(0, [1, 2, 3]))


def test_the_set_may_hold_the_decision_which_is_loaded_back():
    m = shop(pyo.Var(range(3), within=pyo.Binary))
    m.guard = pyo.Var(within=pyo.Binary)
    m.cost.set_value(-m.cost.expr - 4 * m.guard)
    m.cost.sense = pyo.maximize
    m.limits = pyo.Block()
    m.limits.budget = pyo.Constraint(expr=(0, sum(m.surge.values()) + m.guard * m.surge[0] + m.guard, 2.5))
    assert_optimum(solve(m, uncertainty_set=m.limits, first_stage_variables=[m.stock, m.guard]), -22)
    assert (m.stock.value, m.guard.value, m.buy.value, pyo.value(m.cost)) == (6, 1, 0, -22)


def test_parameters_may_stand_anywhere_and_get_the_worst_case():
    m = shop(parameters())
    m.box = pyo.Constraint(range(3), rule=lambda m, k: (0, m.surge[k], 0.5))
    m.box.deactivate()
    m.buy.setlb(4 * m.surge[0])
    assert_optimum(solve(m, uncertainty_set=[m.box]), 3 * 4.5 + 20)
    assert (m.surge[0].value, pyo.value(m.cost)) == (0.5, 3 * 4.5 + 20)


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
    assert [one.value for one in m.surge.values()] == [1, 0, 0]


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


def test_the_worst_case_is_loaded_into_whatever_stands_for_it():
    fixed = shop(pyo.Var(range(3)))
    fixed.surge.fix(0)
    whole = shop(pyo.Param(range(3), default=0, mutable=True, within=pyo.Binary))
    bare = shop(pyo.Param(mutable=True, initialize=0))
    for m in (fixed, whole, bare):
        count = len(m.surge)
        box = pyros.BoxSet([(0, 1.5 / count)] * count)
        solve(m, uncertainty_set=box, load_solution=False)
        assert pyo.value(sum(m.surge.values())) == 0
        assert_optimum(solve(m, uncertainty_set=box), 23)
        assert pyo.value(sum(m.surge.values())) == pytest.approx(1.5)
    assert fixed.surge[0].fixed


def test_a_parameter_needs_no_nominal_value():
    m = shop(parameters())
    m.toll = pyo.Param(mutable=True)
    m.cost.expr += m.toll
    given = {"uncertain_params": [m.surge, m.toll], "uncertainty_set": pyros.BoxSet([(0, 1)] * 4)}
    assert_optimum(seawall.pyomo.solve(m, second_stage_variables=m.buy, **given), 39)
    assert (pyo.value(m.toll), pyo.value(m.cost)) == (1, 39)


def test_bare_components_slices_references_and_indexed_blocks():
    m = pyo.ConcreteModel()
    m.stock, m.day, m.limits = pyo.Var(bounds=(0, 6)), pyo.Block([1, 2]), pyo.Block([1, 2])
    for k, day in m.day.items():
        day.buy, day.surge = pyo.Var(bounds=(0, float("inf"))), pyo.Param(initialize=0, mutable=True)
        day.cover = pyo.Constraint(expr=(5 + day.surge, m.stock + day.buy, float("inf")))
        m.limits[k].box = pyo.Constraint(expr=(0, day.surge, 1 + k))
    m.cost = pyo.Objective(expr=3 * m.stock + 10 * sum(m.day[:].buy))
    m.surges = pyo.Reference(m.day[:].surge)
    for surges, limits in ((m.day[:].surge, m.limits), (m.surges, m.limits[:].box), ([m.surges], [m.limits[:]])):
        result = seawall.pyomo.solve(
            m,
            first_stage_variables=m.stock,
            second_stage_variables=m.day[:].buy,
            uncertain_params=surges,
            uncertainty_set=limits,
        )
        assert_optimum(result, 18 + 10 * (1 + 2))
        assert [day.surge.value for day in m.day.values()] == [2, 3]


@pytest.mark.parametrize(
    ("named", "deactivated", "most"),
    [
        (lambda m: m.rows, lambda m: [m.rows[2]], 3),
        (lambda m: m.rows, lambda m: [m.rows], 2),
        (lambda m: list(m.rows.values()), lambda m: [m.rows[2]], 3),
        (lambda m: m.rows[:], lambda m: [m.rows[2]], 3),
        (lambda m: [m.rows[1], m.parts[2].row], lambda m: [m.parts[2].row], 2),
        (lambda m: m.parts, lambda m: [m.parts[2]], 3),
        (lambda m: m.parts, lambda m: [m.parts], 2),
        (lambda m: m.parts, lambda m: [m.parts, m.parts[2].row], 2),
        (lambda m: m.parts[:].row, lambda m: [m.parts[2]], 3),
        (lambda m: m, lambda m: [m.parts[2], m.rows[2]], 3),
        (lambda m: m, lambda m: [m.parts[2].row, m.rows[2], m], 3),
    ],
)
def test_a_deactivated_part_of_the_set_is_left_out(named, deactivated, most):
    m, limits = shop(pyo.Var(bounds=(0, 4))), pyo.Block(concrete=True)
    limits.rows, limits.parts = pyo.ConstraintList(), pyo.Block([1, 2])
    for k in (1, 2):
        limits.rows.add(m.surge <= 4 - k)
        limits.parts[k].row = pyo.Constraint(expr=m.surge <= 4 - k)
    for component in deactivated(limits):
        component.deactivate()
    assert_optimum(solve(m, uncertainty_set=named(limits)), 8 + 10 * most)


@pytest.mark.parametrize("fixed", ["stock", "buy"])
def test_a_fixed_variable_must_meet_an_uncertain_bound(fixed):
    m = shop(parameters())
    m.component(fixed).fix(4)
    m.component(fixed).setub(5 - m.surge[0])
    assert solve(m, uncertainty_set=pyros.BoxSet([(0, 1.5), (0, 0), (0, 0)])).status == "infeasible"
    m.component(fixed).setlb(m.surge[1])
    assert_optimum(solve(m, uncertainty_set=pyros.BoxSet([(0, 1)] * 3)), 3 * 4 + 10 * 4)


def test_an_uncertain_variable_may_be_bounded_by_a_later_parameter():
    m = shop(pyo.Var(bounds=(0, 9)))
    m.peak = pyo.Param(initialize=0, mutable=True)
    m.surge.setub(m.peak)
    m.limit = pyo.Constraint(expr=m.peak <= 3)
    given = {"uncertain_params": [m.surge, m.peak], "uncertainty_set": m.limit}
    assert_optimum(seawall.pyomo.solve(m, second_stage_variables=m.buy, **given), 38)


@pytest.mark.parametrize("surge", [parameters, lambda: pyo.Var(range(3), bounds=(0, 1))])
@pytest.mark.parametrize(
    ("argument", "name"),
    [
        ("uncertain_params", "surge"),
        ("second_stage_variables", "buy"),
        ("first_stage_variables", "stock"),
        ("uncertainty_set", "limits"),
    ],
)
def test_a_component_of_another_model_is_refused(surge, argument, name):
    original = shop(surge())
    original.limits = pyo.Constraint(range(3), rule=lambda m, k: (0, m.surge[k], 1))
    m = original.clone()
    given = {"uncertain_params": m.surge, "second_stage_variables": m.buy, "uncertainty_set": m.limits}
    assert_optimum(seawall.pyomo.solve(m, **given), 38)
    with pytest.raises(seawall.InputError, match="belongs to another model"):
        seawall.pyomo.solve(m, **given | {argument: original.component(name)})


# Each of these keeps the stock at 4 or less, in a component that only a transformation makes linear.
def arc(m):
    m.shelf = pyo.Var(bounds=(0, 4))
    m.outlet, m.inlet = network.Port(initialize={"flow": m.stock}), network.Port(initialize={"flow": m.shelf})
    m.rule = network.Arc(source=m.outlet, destination=m.inlet)


def derivative(m):
    m.rule = dae.ContinuousSet(bounds=(0, 2))
    m.level = pyo.Var(m.rule)
    m.rate = dae.DerivativeVar(m.level, bounds=(0, 2))
    m.ends = pyo.Constraint(expr=m.stock == m.level[2] - m.level[0])


def logic(m):
    m.large = pyo.BooleanVar()
    m.open = pyo.Var(within=pyo.Binary)
    m.large.associate_binary_var(m.open)
    m.room = pyo.Constraint(expr=m.stock <= 4 + 2 * m.open)
    m.rule = pyo.LogicalConstraint([1], rule=lambda m, _: ~m.large)


def disjunction(m):
    m.rule = gdp.Disjunction([1], rule=lambda m, _: [[m.stock <= 2], [m.stock == 4]])


def complementarity(m):
    m.slack = pyo.Var(bounds=(1, 2))
    m.rule = mpec.Complementarity(expr=mpec.complements(m.stock <= 4, m.slack >= 0))


@pytest.mark.parametrize(
    ("add", "transformations"),
    [
        (arc, ["network.expand_arcs"]),
        (derivative, ["dae.finite_difference"]),
        (logic, ["contrib.logical_to_disjunctive"]),
        (disjunction, ["gdp.bigm"]),
        (disjunction, ["gdp.hull"]),
        (complementarity, ["mpec.simple_disjunction", "gdp.bigm"]),
    ],
)
def test_a_component_is_refused_by_name_until_it_is_transformed(add, transformations):
    m = shop(pyo.Var(bounds=(0, 3)))
    add(m)
    for name in transformations:
        with pytest.raises(seawall.InputError, match=r"^rule.* cannot be honoured; .* as the transformation"):
            solve(m)
        pyo.TransformationFactory(name).apply_to(m)
    assert_optimum(solve(m), 3 * 4 + 10 * 4)


def test_the_variables_of_a_transformed_disjunct_are_loaded():
    m = shop(pyo.Var(bounds=(0, 3)))
    disjunction(m)
    pyo.TransformationFactory("gdp.bigm").apply_to(m)
    solve(m)
    assert [part.indicator_var.value for part in m.rule[1].disjuncts] == [False, True]


def test_a_component_with_no_active_member_constrains_nothing():
    m = shop(pyo.Var(bounds=(0, 3)))
    logic(m)
    m.rule[1].deactivate()
    m.none, m.dual = pyo.LogicalConstraintList(), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert_optimum(solve(m), 38)


@pytest.mark.parametrize("name", ["mpec.nl", "mpec.standard_form"])
def test_a_complementarity_that_is_only_marked_is_refused(name):
    m = shop(pyo.Var(bounds=(0, 3)))
    complementarity(m)
    pyo.TransformationFactory(name).apply_to(m)
    with pytest.raises(seawall.InputError, match=r"rule\.c .* is a complementarity"):
        solve(m)


def test_what_looks_inert_and_still_constrains_is_refused():
    m = shop(pyo.Var(bounds=(0, 3)))
    logic(m)
    pyo.TransformationFactory("contrib.logical_to_disjunctive").apply_to(m)
    m.large.fix(False)
    with pytest.raises(seawall.InputError, match=r"large .* fix open too"):
        solve(m)
    m.open.fix(0)
    assert_optimum(solve(m), 52)
    m.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    m.sosno[m.stock] = m.sosno[m.buy] = 1
    with pytest.raises(seawall.InputError, match="special ordered sets"):
        solve(m)

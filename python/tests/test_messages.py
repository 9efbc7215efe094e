"""An argument of the wrong kind is named with its cure, in a line or two, and never in the core's terms."""

import numpy as np
import pyomo.environ as pyo
import pytest
from conftest import example, shop

import seawall
import seawall.pyomo
from seawall._solving.options import DEFAULTS

LARGE = seawall.Budget(np.ones(200), 0.1, 3)


def in_pyomo(**arguments):
    m = pyo.ConcreteModel()
    m.stock, m.surge = pyo.Var(bounds=(0, 6)), pyo.Var(bounds=(0, 1))
    m.cost = pyo.Objective(expr=m.stock + m.surge)
    return seawall.pyomo.solve(**{"model": m, "second_stage_variables": [], "uncertain_params": m.surge} | arguments)


def assert_refused(call, cure):
    with pytest.raises((TypeError, seawall.InputError), match=cure) as refusal:
        call()
    assert len(str(refusal.value)) < 240 and "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("call", "cure"),
    [
        (lambda: seawall.read(LARGE), "the path cannot be .* type Budget; give a string or a pathlib.Path"),
        (lambda: seawall.read("a\0.lp"), "leave out the null character"),
        (lambda: seawall.read("a.lp", unc=1, par=2), "unc cannot be 1; give a string"),
        (lambda: seawall.read(example("depots.lp"), recourse=[3]), "pattern of recourse cannot be 3; give a string"),
        (lambda: shop().write(None), "give a string or"),
        (lambda: shop().solve().report(5), "give a string or"),
        (lambda: 5 in shop(), "a name cannot be 5"),
        (lambda: shop()[LARGE], "by its name"),
        (lambda: shop().first_stage(LARGE), "the name comes first"),
        (lambda: shop().first_stage("a\udc80"), "not Unicode"),
        (lambda: shop().require([], name=5), "name of the rows cannot be 5"),
        (lambda: shop().determined(5), "by its name or as an expression"),
        (lambda: shop().uncertain("more", within=(0, 1)), "give a ready-made set"),
        (lambda: shop().solve(split=5), "by its name or as an expression"),
        (lambda: shop().solve(mappings=5), "expected a constraint"),
        (lambda: shop().solve(threads=-(10**30)), "1 or more"),
        (lambda: shop().evaluate({"stock": 6}, scenarios=np.ones((1, 3)), client="local"), "distributed.Client"),
        (lambda: seawall.sweep(shop(), {}), "give a function"),
        (lambda: seawall.sweep(shop, [1, 2]), "give a dict"),
        (lambda: seawall.sweep(shop, {}, folder=5), "the folder cannot be 5"),
        (lambda: seawall.sweep(shop, {}, workers="all"), "give a whole number"),
        (lambda: seawall.sweep(shop, {}, client="local"), "distributed.Client"),
        (lambda: seawall.plot_sweep(LARGE), "the table that sweep returns"),
        (lambda: in_pyomo(uncertainty_set=LARGE), "give them one shape"),
        (lambda: in_pyomo(uncertain_params=LARGE), "give components of the type Var"),
        (lambda: in_pyomo(model=shop()), "give a ConcreteModel"),
        (lambda: in_pyomo(model=pyo.AbstractModel()), "create_instance"),
        (lambda: seawall.pyomo.load_candidate(pyo.ConcreteModel(), None), "give what solve returned"),
    ],
)
def test_an_argument(call, cure):
    assert_refused(call, cure)


@pytest.mark.parametrize("name", sorted(DEFAULTS.keys() - {"quiet", "split", "mappings", "initial"}))
def test_an_option(name):
    assert_refused(
        lambda: shop().solve(**{name: LARGE}), f"the option {name} cannot be .* Budget; (its type is|give a function) "
    )


def test_a_count_beyond_32_bits_is_no_mistake():
    assert shop().solve(iteration_limit=10**30, threads=10**30).objective == 28


def test_a_product_of_a_decision_and_a_response_has_a_cure():
    m = shop()
    m.maximize(m["stock"] * m["buy"])
    assert_refused(m.solve, r"^the objective holds the product stock \* buy, .*; make .* an integer decision")

"""Writes one small model with each tool that PyPI has. Run it in this folder, with the tools of README.md installed.

A plant may open and chooses a size; two surges follow, more of them if it is open; it then ships or buys.
The model has a maximised objective with a constant, a range in the set, and every kind of bound.
The files named *-products add a product to the objective and to a row, and *-indicator has an indicator row.
"""

import cplex
import gurobipy as gp
import highspy
import pulp
import pyomo.environ as pyo
import pyscipopt


def parts(opened, size, shift, surge, ship, buy, trucks, products=False, indicator=False):
    """The objective, the plain rows, and the body of the range."""
    profit = 1000 - 40 * opened - 2 * size - 0.5 * shift - ship[0] - 3 * ship[1] - 9 * buy - 4 * trucks
    pull = surge[1] + opened * surge[0] if products else surge[1] + surge[0] - 0.25 * opened
    rows = {
        "pull": pull <= 1.25,
        "supply": ship[0] + ship[1] - size - buy <= 0,
        "north": ship[0] - 10 * surge[0] + shift >= 20,
        "south": ship[1] - 16 * surge[1] - shift == 12,
        "haul": buy - 5 * trucks <= 0,
    }
    if not indicator:
        rows["room"] = size - 60 * opened <= 0
    return profit - 3 * surge[0] * trucks if products else profit, rows, surge[0] + 2 * surge[1]


def with_gurobi(name, **kind):
    m = gp.Model()
    opened, size = m.addVar(vtype="B", name="open"), m.addVar(ub=60, name="size")
    surge, ship = m.addVars(2, ub=1, name="surge"), m.addVars(2, [1], name="ship")
    shift, trucks = m.addVar(lb=-4, ub=6, name="shift"), m.addVar(vtype="I", ub=20, name="trucks")
    buy = m.addVar(name="buy")
    profit, rows, budget = parts(opened, size, shift, surge, [ship[0, 1], ship[1, 1]], buy, trucks, **kind)
    m.setObjective(profit, gp.GRB.MAXIMIZE)
    for label, row in rows.items():
        m.addConstr(row, name=label)
    m.addRange(budget, 0.5, 2, name="budget")
    if kind.get("indicator"):
        m.addConstr((opened == 0) >> (size <= 0), name="room")
    for ending in ("lp", "mps"):
        m.write(f"{name}.{ending}")
    if not kind:
        m.write(f"{name}.mps.gz")
        m.optimize()
        m.write(f"{name}.sol")


def with_cplex(name, products=False, indicator=False):
    m = cplex.Cplex()
    names = ["open", "size", "shift", "surge_0", "surge_1", "ship_0", "ship_1", "buy", "trucks"]
    inf = cplex.infinity
    m.variables.add(
        obj=[-40, -2, -0.5, 0, 0, -1, -3, -9, -4],
        lb=[0, 0, -4, 0, 0, 0, 0, 0, 0],
        ub=[1, 60, 6, 1, 1, inf, inf, inf, 20],
        types="BCCCCCCCI",
        names=names,
    )
    m.objective.set_sense(m.objective.sense.maximize)
    m.objective.set_offset(1000)

    def row(label, terms, sense, rhs, width=0):
        m.linear_constraints.add([[list(terms), list(terms.values())]], sense, [rhs], [width], [label])

    row("supply", {"ship_0": 1, "ship_1": 1, "size": -1, "buy": -1}, "L", 0)
    row("north", {"ship_0": 1, "surge_0": -10, "shift": 1}, "G", 20)
    row("south", {"ship_1": 1, "surge_1": -16, "shift": -1}, "E", 12)
    row("haul", {"buy": 1, "trucks": -5}, "L", 0)
    row("budget", {"surge_0": 1, "surge_1": 2}, "R", 0.5, 1.5)
    if products:
        m.objective.set_quadratic_coefficients("surge_0", "trucks", -3)
        m.quadratic_constraints.add([["surge_1"], [1]], [["open"], ["surge_0"], [1]], "L", 1.25, "pull")
    else:
        row("pull", {"surge_0": 1, "surge_1": 1, "open": -0.25}, "L", 1.25)
    if indicator:
        m.indicator_constraints.add([["size"], [1]], "L", 0, "open", complemented=1, name="room")
    else:
        row("room", {"size": 1, "open": -60}, "L", 0)
    for ending in ("lp", "mps"):
        m.write(f"{name}.{ending}")
    if not products and not indicator:
        m.write(f"{name}.lp.gz")
        m.solve()
        m.solution.write(f"{name}.sol")


def with_pyomo(name, **kind):
    m = pyo.ConcreteModel()
    m.open, m.size, m.shift = pyo.Var(within=pyo.Binary), pyo.Var(bounds=(0, 60)), pyo.Var(bounds=(-4, 6))
    m.surge, m.ship = pyo.Var([0, 1], bounds=(0, 1)), pyo.Var([0, 1], [1], within=pyo.NonNegativeReals)
    m.buy, m.trucks = pyo.Var(within=pyo.NonNegativeReals), pyo.Var(within=pyo.Integers, bounds=(0, 20))
    ship = [m.ship[0, 1], m.ship[1, 1]]
    profit, rows, budget = parts(m.open, m.size, m.shift, m.surge, ship, m.buy, m.trucks, **kind)
    m.profit = pyo.Objective(expr=profit, sense=pyo.maximize)
    for label, row in rows.items():
        m.add_component(label, pyo.Constraint(expr=row))
    m.budget = pyo.Constraint(expr=(0.5, budget, 2))
    for ending in ("lp", "mps"):
        m.write(f"{name}.{ending}", io_options={"symbolic_solver_labels": True})


def with_pulp(name):
    m, variable = pulp.LpProblem("plant", pulp.LpMaximize), pulp.LpVariable
    surge, ship = variable.dicts("surge", [0, 1], 0, 1), variable.dicts("ship", [(0, 1), (1, 1)], 0)
    first = variable("open", cat="Binary"), variable("size", 0, 60), variable("shift", -4, 6)
    later = variable("buy", 0), variable("trucks", 0, 20, "Integer")
    profit, rows, budget = parts(*first, surge, list(ship.values()), *later)
    m += profit
    for label, row in {**rows, "budget_low": budget >= 0.5, "budget_high": budget <= 2}.items():
        m += row, label
    m.writeLP(f"{name}.lp")
    m.writeMPS(f"{name}.mps")


def with_highs(name):
    m = highspy.Highs()
    surge = [m.addVariable(ub=1, name=f"surge_{k}") for k in (0, 1)]
    ship = [m.addVariable(name=f"ship_{k}") for k in (0, 1)]
    first = m.addBinary(name="open"), m.addVariable(ub=60, name="size"), m.addVariable(lb=-4, ub=6, name="shift")
    profit, rows, budget = parts(*first, surge, ship, m.addVariable(name="buy"), m.addIntegral(ub=20, name="trucks"))
    for label, row in {**rows, "budget": budget == [0.5, 2]}.items():
        m.addConstr(row, name=label)
    m.maximize(profit)
    for ending in ("lp", "mps"):
        m.writeModel(f"{name}.{ending}")
    m.writeSolution(f"{name}.sol", 0)


def with_scip(name, **kind):
    m = pyscipopt.Model("plant")
    surge, ship = [m.addVar(f"surge_{k}", ub=1) for k in (0, 1)], [m.addVar(f"ship_{k}") for k in (0, 1)]
    opened, size, shift = m.addVar("open", "B"), m.addVar("size", ub=60), m.addVar("shift", lb=-4, ub=6)
    profit, rows, budget = parts(
        opened, size, shift, surge, ship, m.addVar("buy"), m.addVar("trucks", "I", ub=20), **kind
    )
    if kind.get("products"):  # SCIP's objective is linear.
        rows["earn"] = (gain := m.addVar("buy_gain", lb=None)) <= profit
        profit = gain
    m.setObjective(profit, "maximize")
    for label, row in {**rows, "budget": (budget >= 0.5) <= 2}.items():
        m.addCons(row, name=label)
    if kind.get("indicator"):
        m.addConsIndicator(size <= 0, opened, activeone=False, name="room")
    for ending in ("lp", "mps"):
        m.writeProblem(f"{name}.{ending}")
    if not kind:
        m.optimize()
        m.writeBestSol(f"{name}.sol")


for tool in (with_gurobi, with_cplex, with_pyomo, with_pulp, with_highs, with_scip):
    tool(tool.__name__[5:])
for tool in (with_gurobi, with_cplex, with_pyomo, with_scip):
    tool(tool.__name__[5:] + "-products", products=True)
for tool in (with_gurobi, with_cplex, with_scip):
    tool(tool.__name__[5:] + "-indicator", indicator=True)

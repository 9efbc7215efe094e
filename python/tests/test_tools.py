"""Models of Gurobi, linopy and PuLP, against those tools' own solves."""

import pickle

import gurobipy as gp
import linopy
import numpy as np
import pandas as pd
import pulp
import pytest
import xarray as xr
from conftest import assert_optimum, licensed
from gurobipy import GRB

import seawall

SITES, TOWNS = ["east", "west"], ["ash", "New Bay", "cove"]
FIXED, DEMAND = np.array([90.0, 70]), np.array([50.0, 40, 30])
COST = np.array([[2.0, 3, 7], [8, 6, 3]])


def native():
    m = seawall.Model()
    opened, size, ship = m.first_stage("open", 2, binary=True), m.first_stage("size", 2), m.recourse("ship", (2, 3))
    demand = m.uncertain("demand", within=seawall.Budget(DEMAND, 0.2 * DEMAND, 1.5))
    m.require(size <= 100 * opened, ship.sum(axis=1) <= size, ship.sum(axis=0) >= demand)
    m.minimize(FIXED @ opened + size.sum() + (COST * ship).sum())
    return m.solve(quiet=True).objective


@pytest.fixture
def gurobi():
    licensed("gurobi")
    with gp.Env(params={"OutputFlag": 0}) as environment, gp.Model(env=environment) as model:
        yield model


def optimum_of(model):
    model.optimize()
    return model.ObjVal


def test_gurobi(gurobi):
    opened, size = gurobi.addVars(SITES, vtype=GRB.BINARY, name="open"), gurobi.addMVar(2, name="size")
    ship = gurobi.addVars(SITES, TOWNS, name="ship")
    for k, site in enumerate(SITES):
        gurobi.addConstr(size[k].item() <= 100 * opened[site], name="room")
        gurobi.addConstr(ship.sum(site, "*") <= size[k].item(), name="room")
    meet = gurobi.addConstrs((ship.sum("*", town) >= DEMAND[TOWNS.index(town)] for town in TOWNS), name="meet")
    carriage = gp.quicksum(cost * one for cost, one in zip(COST.ravel(), ship.values(), strict=True))
    gurobi.setObjective(FIXED[0] * opened["east"] + FIXED[1] * opened["west"] + size.sum().item() + carriage)
    assert_optimum(seawall.from_gurobi(gurobi).solve(quiet=True), optimum_of(gurobi))

    m = seawall.from_gurobi(gurobi, first_stage=["open*", size])
    demand = m.vary("demand", rhs=meet, by=0.2, budget=1.5)
    result = pickle.loads(pickle.dumps(m.solve(quiet=True)))
    assert_optimum(result, native())
    assert result[gurobi.getVarByName("open[east]")] == result[opened]["east"] == 1
    assert result[size].shape == result[list(opened.values())].shape == (2,)
    assert result[ship].groupby(level=1).sum()["New Bay"] == pytest.approx(result[demand]["New Bay"])
    assert result[2 * size + 1].tolist() == (2 * result[size] + 1).tolist()
    assert result[size.sum()] == result[size].sum()
    assert result[ship.values()].shape == (6,)
    assert result[carriage + 1] == pytest.approx(1 + result[ship] @ COST.ravel())
    assert m.evaluate({opened["east"]: 1, opened["west"]: 1, "size": 100}, quiet=True).status == "optimal"
    tried = m.evaluate(result, scenarios=[DEMAND], keep=[ship["east", "ash"]], quiet=True)
    assert tried.scenarios["ship[east,ash]"][0] == 50
    assert {"room[1]", "room[3]", "meet[New Bay]"} <= m.explain(result, quiet=True).duals.keys()
    with pytest.raises(seawall.InputError, match="where variables are wanted"):
        m.vary("price", costs=meet, by=0.1)


def test_gurobis_ranges_indicators_constants_and_repeated_names(gurobi):
    x = [gurobi.addVar(lb=-GRB.INFINITY, ub=9, name="x") for _ in range(2)]
    on, count = gurobi.addVar(vtype=GRB.BINARY, ub=5), gurobi.addVar(vtype=GRB.INTEGER, lb=-3, ub=7.5)
    gurobi.addRange(x[0] + x[1], 2, 11, name="between")
    caps = [gurobi.addConstr(one >= -4 - k, name="floor") for k, one in enumerate(x)]
    gurobi.addConstr((on == 0) >> (x[0] + 1 <= 3))
    gurobi.setObjective(3 * x[0] + x[1] - 5 * on + count + 100, GRB.MAXIMIZE)
    m = seawall.from_gurobi(gurobi)
    assert_optimum(result := m.solve(quiet=True), optimum_of(gurobi))
    assert result[x].tolist() == [one.X for one in x] == result["x"].tolist()
    assert m.vary("floor", rhs=caps[1], by=0.5).labels[0].tolist() == [1]


def test_gurobis_quadratic_terms(gurobi):
    base, peak, load = gurobi.addVar(name="base"), gurobi.addVar(name="peak"), gurobi.addVar(lb=-99, name="swing")
    gurobi.addConstr(base + peak >= 70 + load)
    gurobi.addQConstr(load * load <= 400)
    gurobi.setObjective(0.1 * base * base + 0.2 * peak * peak + 0.05 * base * peak)
    m = seawall.from_gurobi(gurobi, recourse=peak, uncertain=load)
    load.LB = 20
    assert_optimum(m.solve(quiet=True, gap=1e-5), optimum_of(gurobi))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m, x, y: m.addSOS(GRB.SOS_TYPE1, [x, y]), "an SOS constraint holds x, y"),
        (lambda m, x, y: m.addGenConstrMax(x, [y], name="top"), "top is a general constraint of the type MAX"),
        (lambda m, x, y: m.addVar(1, 2, vtype=GRB.SEMICONT, name="lot"), "lot is semi-continuous"),
        (lambda m, x, y: m.setPWLObj(y, [0, 1, 2], [0, 1, 3]), "y has a piecewise-linear objective"),
        (lambda m, x, y: m.addVars(["Köln"], name="o"), "use plain keys"),
        (lambda m, x, y: m.setObjectiveN(x, 1), "setObjectiveN"),
        (lambda m, x, y: m.setAttr("NumScenarios", 2), "scenarios of Gurobi's own"),
        (lambda m, x, y: m.addNLConstr(gp.nlfunc.exp(x), "<", 3, name="grow"), "grow is a nonlinear constraint"),
        (lambda m, x, y: m.setObjective(gp.nlfunc.exp(x)), "the objective is nonlinear"),
    ],
)
def test_what_gurobi_has_beyond_us_is_refused_by_name(gurobi, change, words):
    change(gurobi, gurobi.addVar(name="x"), gurobi.addVar(name="y"))
    with pytest.raises(seawall.InputError, match=words):
        seawall.from_gurobi(gurobi)


def linopy_model(**keywords):
    sites, towns = pd.Index(SITES, name="site"), pd.Index(TOWNS, name="town")
    theirs = linopy.Model(**keywords)
    opened = theirs.add_variables(binary=True, coords=[sites], name="open")
    size, ship = (
        theirs.add_variables(0, coords=[sites], name="size"),
        theirs.add_variables(0, coords=[sites, towns], name="ship"),
    )
    theirs.add_constraints(size - 100 * opened <= 0, name="room")
    theirs.add_constraints(ship.sum("town") - size <= 0, name="send", scaling=8)
    theirs.add_constraints(ship.sum("site") >= pd.Series(DEMAND, towns), name="meet")
    carriage = (xr.DataArray(COST, [sites, towns]) * ship).sum()
    theirs.add_objective((pd.Series(FIXED, sites) * opened + size).sum() + carriage, scaling=0.5)
    return theirs


def solved(theirs):
    theirs.solve("highs", output_flag=False)
    return theirs.objective.value


@pytest.mark.parametrize("frozen", [False, True])
def test_linopy(frozen):
    theirs = linopy_model(freeze_constraints=frozen)
    ship = theirs.variables["ship"]
    m = seawall.from_linopy(theirs, first_stage=["open", theirs.variables["size"]])
    assert_optimum(m.solve(quiet=True), solved(theirs))
    demand = m.vary("demand", rhs=theirs.constraints["meet"], by=0.2, budget=1.5)
    result = pickle.loads(pickle.dumps(m.solve(quiet=True)))
    assert_optimum(result, native())
    assert result[demand].index.name == result[ship].columns.name == "town"
    assert result[ship].sum().tolist() == pytest.approx(result[demand].tolist())
    assert result[ship].equals(result["ship"])
    assert result[ship.sel(site="west")]["cove"] == result[ship.at["west", "cove"]] == result["ship[west,cove]"] > 0
    assert result[(2 * ship).sum()] == pytest.approx(2 * result[demand].sum())
    assert result[ship.sum("site") + 1].to_dict() == pytest.approx((result[demand] + 1).to_dict())
    price = m.vary("price", costs=ship.sel(town=["ash", "cove"]), by=0.1)
    assert price.labels[0].tolist() == [(site, town) for site in SITES for town in ("ash", "cove")]


def test_xarrays_coordinates_are_labels():
    cost = xr.DataArray(COST, {"site": SITES, "town": TOWNS})
    m = seawall.from_linopy(linopy_model(), first_stage="open size")
    price = m.vary("price", costs="ship", within=seawall.Budget(cost.T, 0.1 * cost.to_pandas(), 0))
    size = xr.DataArray([90, 30], {"site": SITES})
    assert_optimum(m.evaluate({"open": 1, "size": size[::-1]}, quiet=True), 160 + 120 + 310)
    plan = {"open": 1, "size": size}
    assert m.evaluate(plan, {price: 2 * cost.T[::-1]}, quiet=True).objective == 280 + 620
    days = xr.concat([cost, 2 * cost], "day").isel(town=[2, 0, 1])
    assert m.evaluate(plan, scenarios={price: days}, quiet=True).scenarios.objective.tolist() == [590, 900]
    with pytest.raises(seawall.InputError, match="no columns"):
        m.evaluate(plan, scenarios={price: days.transpose("day", "town", "site")})
    with pytest.raises(seawall.InputError, match="do not match"):
        m.evaluate({"open": 1, "size": size.assign_coords(site=["a", "b"])})
    assert repr(m["size"] @ size[::-1]) == "90 * size[east] + 30 * size[west]"
    groups = xr.DataArray(["far", "near", "near"], {"town": TOWNS[::-1]})
    m = seawall.from_linopy(linopy_model(), first_stage="open size")
    demand = m.vary("demand", rhs="meet", within=lambda need: seawall.Budget(need, 0.1 * need, 1, groups=groups))
    assert m.solve(quiet=True)[demand]["cove"] == 33


def test_linopys_masks_dates_indicators_and_squares():
    days = pd.date_range("2031-05-17", periods=3, name="day")
    theirs, open_days = linopy.Model(), pd.Series([True, False, True], days)
    make = theirs.add_variables(0, 9, coords=[days], name="make", mask=open_days)
    on, level = theirs.add_variables(binary=True, coords=[days], name="on"), theirs.add_variables(-5, 5, name="level")
    theirs.add_constraints(make + level >= pd.Series([4, 1, 6], days), name="need")
    theirs.add_constraints(make <= 8, name="cap", mask=open_days)
    theirs.add_indicator_constraints(on, 0, make + level <= 2, name="idle")
    theirs.add_objective((make * make).sum() + 5 * level + 3 * on.sum())
    m = seawall.from_linopy(theirs)
    result = m.solve(quiet=True, gap=1e-6)
    # All three days are on. With a level of 3.75 the others make 0.25 and 2.25.
    assert_optimum(result, 9 + 5 * 3.75 + 0.25**2 + 2.25**2)
    assert result[make].index.tolist() == [days[0], days[2]]
    assert m.vary("need", rhs="need", by=0.1).labels[0].equals(days)


def test_what_linopy_has_beyond_us_is_refused_by_name():
    theirs = linopy_model()
    theirs.add_variables(1, 5, name="lot", semi_continuous=True)
    with pytest.raises(seawall.InputError, match="lot is semi-continuous"):
        seawall.from_linopy(theirs)
    theirs = linopy_model()
    theirs.add_sos_constraints(theirs.add_variables(0, 1, coords=[pd.Index([1, 2], name="k")], name="mix"), 1, "k")
    with pytest.raises(seawall.InputError, match="mix is in an SOS constraint"):
        seawall.from_linopy(theirs)
    theirs.apply_sos_reformulation()
    assert seawall.from_linopy(theirs).solve(quiet=True).status == "optimal"


def test_pulp():
    theirs = pulp.LpProblem("supply", pulp.LpMaximize)
    opened, size = theirs.add_variable_dicts("open", SITES, cat="Binary"), theirs.add_variable_dicts("size", SITES, 0)
    ship = theirs.add_variable_dicts("ship", (SITES, TOWNS), 0)
    for site in SITES:
        theirs += size[site] <= 100 * opened[site]
        theirs += pulp.lpSum(ship[site].values()) <= size[site]
    for town, demand in zip(TOWNS, DEMAND, strict=True):
        theirs += pulp.lpSum(ship[site][town] for site in SITES) >= demand, f"meet_{town}"
    costs = [COST[k] @ list(ship[site].values()) + FIXED[k] * opened[site] + size[site] for k, site in enumerate(SITES)]
    theirs += 1000 - pulp.lpSum(costs)
    theirs.solve(pulp.HiGHS(msg=False))
    assert_optimum(seawall.from_pulp(theirs).solve(quiet=True), pulp.value(theirs.objective))

    m = seawall.from_pulp(theirs, first_stage=[opened, "size*"])
    meet = [theirs.get_constraint_by_name(f"meet_{town}".replace(" ", "_")) for town in TOWNS]
    demand = m.vary("demand", rhs=meet, by=0.2, budget=1.5)
    result = m.solve(quiet=True)
    assert_optimum(result, 1000 - native())
    assert result[opened["east"]] == result[opened]["east"] == 1
    assert result[ship].groupby(level=1).sum()["New Bay"] == pytest.approx(result[demand]["meet_New_Bay"])
    assert result[theirs.objective] == pytest.approx(result.worst_found)
    assert m.copy().vary("rent", costs=opened, by=0.1).labels[0].tolist() == SITES
    with pytest.raises(seawall.InputError, match="has no name"):
        m.vary("other", rhs=size["east"] <= 3, by=0.1)
    other = pulp.LpProblem("other")
    with pytest.raises(KeyError, match="no variable stranger"):
        result[other.add_variable("stranger")]


def test_what_pulp_has_beyond_us_is_refused():
    theirs = pulp.LpProblem("special")
    x = theirs.add_variable("x", 0, 1)
    theirs += x
    assert_optimum(seawall.from_pulp(theirs).solve(quiet=True), 0)
    if hasattr(theirs, "add_sos_group"):
        theirs.add_sos_group(pulp._rustcore.SosKind.Sos1, "one", {x: 1})
    else:
        theirs.sos1["one"] = {x: 1}
    with pytest.raises(seawall.InputError, match="SOS"):
        seawall.from_pulp(theirs)


@pytest.mark.parametrize("bridge", [seawall.from_gurobi, seawall.from_linopy, seawall.from_pulp])
def test_a_bridge_takes_only_its_own_tool(bridge):
    with pytest.raises(TypeError, match="give a"):
        bridge(seawall.Model())


def test_a_name_may_hold_a_space():
    theirs = linopy.Model()
    stock, buy = theirs.add_variables(0, name="in stock"), theirs.add_variables(0, name="buy")
    theirs.add_constraints(stock + buy >= 10, name="the need")
    theirs.add_objective(3 * stock + 2 * buy)
    m = seawall.from_linopy(theirs, first_stage="in stock")
    m.vary("need", rhs="the need", by=0.1)
    assert m.vary("price", costs="in?stock buy", by=0.5).size == 2
    assert_optimum(m.solve(quiet=True), 33)


def test_a_keyword_is_one_of_reads():
    with pytest.raises(TypeError, match="no keyword second_stage"):
        seawall.from_linopy(linopy_model(), second_stage="ship")
    with pytest.raises(seawall.InputError, match="though there is open"):
        seawall.from_linopy(linopy_model(), first_stage="opne")
    m = seawall.from_linopy(linopy_model(), first_stage="open size", vary="rhs meet by 20% budget 1.5")
    assert_optimum(m.solve(quiet=True), native())

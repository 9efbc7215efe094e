"""gurobipy's models and objects. Its matrices need SciPy."""

from typing import Any

import numpy as np

from seawall._arguments import wrong_kind
from seawall._core import InputError
from seawall._expressions.term_array import NO_COLUMN
from seawall._tools.matrices import OBJECTIVE, Entries, Matrices, Sums, refuse

_LINEAR = "state it with linear constraints and binary variables"


def matrices_of(model: Any) -> Matrices:
    import gurobipy

    if not isinstance(model, gurobipy.Model):
        raise wrong_kind("the model", model, "give a gurobipy.Model")
    model.update()
    _refuse_the_rest(model)
    try:
        return _read(model)
    except UnicodeDecodeError as error:
        raise InputError(
            f"Gurobi cannot give back the name {error.object!r}, as happens where addVars or addConstrs gets a key "
            "that is not ASCII; use plain keys"
        ) from None


def _read(model: Any) -> Matrices:
    variables, constraints = model.getVars(), model.getConstrs()

    def each(attribute: str, things: list[Any] = variables) -> list[Any]:
        return list(model.getAttr(attribute, things)) if things else []

    kinds, lower, upper = np.array(each("VType"), dtype=str), np.array(each("LB")), np.array(each("UB"))
    for column in np.flatnonzero(np.isin(kinds, ["S", "N"])).tolist():
        refuse(f"{variables[column].VarName} is semi-continuous", _LINEAR)
    binary = kinds == "B"
    lower, upper = np.where(binary, np.maximum(lower, 0), lower), np.where(binary, np.minimum(upper, 1), upper)
    found = Matrices(each("VarName"), lower, upper, kinds != "C", model.ModelSense < 0)
    found.add_rows(*(each(attribute, constraints) for attribute in ("ConstrName", "Sense", "RHS")))
    if constraints and variables:
        matrix = model.getA().tocoo()
        found.add_terms(matrix.row, matrix.col, matrix.data)
    found.add_terms(OBJECTIVE, np.arange(len(variables)), each("Obj"))
    found.add_terms(OBJECTIVE, NO_COLUMN, model.ObjCon)
    if model.NumQNZs:
        matrix = model.getQ().tocoo()
        found.add_terms(OBJECTIVE, matrix.row, matrix.data, matrix.col)
    for constraint in model.getQConstrs():
        row = found.add_rows([constraint.QCName], [constraint.QCSense], [constraint.QCRHS])
        products, linear = (part.tocoo() for part in model.getQCMatrices(constraint))
        found.add_terms(row, products.row, products.data, products.col)
        found.add_terms(row, linear.row, linear.data)
    for indicator in model.getGenConstrs():
        switch, value, body, sense, side = model.getGenConstrIndicator(indicator)
        row = found.add_rows([indicator.GenConstrName], [sense], [side - body.getConstant()])
        terms = range(body.size())
        found.add_terms(row, [body.getVar(k).index for k in terms], [body.getCoeff(k) for k in terms])
        found.indicators.append((row, switch.index, bool(value)))
    return found


def _refuse_the_rest(model: Any) -> None:
    from gurobipy import GRB

    kinds = {getattr(GRB, name): name.removeprefix("GENCONSTR_") for name in dir(GRB) if name.startswith("GENCONSTR_")}
    for constraint in model.getGenConstrs():
        if (kind := kinds.get(constraint.GenConstrType, "new")) != "INDICATOR":
            refuse(
                f"{constraint.GenConstrName or 'one constraint'} is a general constraint of the type {kind}", _LINEAR
            )
    for sos in model.getSOSs():
        refuse(f"an SOS constraint holds {', '.join(one.VarName for one in model.getSOS(sos)[1][:3])}", _LINEAR)
    for variable in model.getVars() if model.NumPWLObjVars else ():
        if model.getPWLObj(variable):
            refuse(f"{variable.VarName} has a piecewise-linear objective", _LINEAR)
    for constraint in model.getNLConstrs() if getattr(model, "NumNLConstrs", 0) else ():
        refuse(f"{constraint.NLCName or 'one constraint'} is a nonlinear constraint", _LINEAR)
    if hasattr(model, "getNLObj") and model.getNLObj() is not None:
        refuse("the objective is nonlinear", _LINEAR)
    if model.IsMultiObj:
        refuse("the model has objectives from setObjectiveN", "give it one, with setObjective")
    if model.NumScenarios:
        refuse("the model has scenarios of Gurobi's own", "set NumScenarios to 0, and state them as a set")


def entries_of(thing: Any) -> Entries | None:
    import gurobipy

    held: list[Any]
    if isinstance(thing, gurobipy.LinExpr):
        return _sums([thing], ())
    if isinstance(thing, gurobipy.MLinExpr):
        return _sums([(thing[place] if place else thing).item() for place in np.ndindex(thing.shape)], thing.shape)
    if isinstance(thing, gurobipy.QConstr | gurobipy.GenConstr):
        return Entries([thing.QCName if isinstance(thing, gurobipy.QConstr) else thing.GenConstrName], are_rows=True)
    if isinstance(thing, gurobipy.MVar | gurobipy.MConstr):
        shape, held = thing.shape, np.array(thing.tolist(), dtype=object).ravel().tolist()
    elif isinstance(thing, gurobipy.Var | gurobipy.Constr):
        shape, held = (), [thing]
    else:
        return None
    are_rows = isinstance(thing, gurobipy.Constr | gurobipy.MConstr)
    names = [one.ConstrName if are_rows else one.VarName for one in held]
    return Entries(names, shape, are_rows=are_rows, numbers=[one.index for one in held])


def _sums(bodies: list[Any], shape: tuple[int, ...]) -> Entries:
    terms = [(entry, body, k) for entry, body in enumerate(bodies) for k in range(body.size())]
    held, coefficients = [body.getVar(k) for _, body, k in terms], [body.getCoeff(k) for _, body, k in terms]
    sums = Sums([entry for entry, _, _ in terms], coefficients, [body.getConstant() for body in bodies])
    return Entries([one.VarName for one in held], shape, numbers=[one.index for one in held], sums=sums)

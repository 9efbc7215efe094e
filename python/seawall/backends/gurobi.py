"""Gurobi, through gurobipy."""

import math
import signal
from collections.abc import Mapping
from typing import Any

import gurobipy as gp
import numpy as np
from gurobipy import GRB

from seawall._core import InputError
from seawall._daemons import delaying_exit, exit_is_waiting
from seawall.backends._interface import LEAST_NONCONVEX_GAP, Backend, Program, Settings, Solution
from seawall.backends._steering import bad_value, steering

STEERING = {
    "BranchDir",
    "CliqueCuts",
    "CoverCuts",
    "CutPasses",
    "Cuts",
    "DegenMoves",
    "FlowCoverCuts",
    "GomoryPasses",
    "Heuristics",
    "MIPFocus",
    "MIRCuts",
    "Method",
    "NodeMethod",
    "NumericFocus",
    "PumpPasses",
    "RINS",
    "Seed",
    "SimplexPricing",
    "Symmetry",
    "VarBranch",
    "ZeroHalfCuts",
}


class Gurobi(Backend):
    """`parameters` go to Gurobi's environment, such as those of a licence server."""

    nonconvex = True
    _steering: Mapping[str, Any] = {}

    def __init__(self, **parameters: Any) -> None:
        self._parameters = parameters
        try:
            with delaying_exit():
                self._environment = gp.Env(params={"OutputFlag": 0, **parameters})
        except gp.GurobiError as error:
            raise InputError(
                f"Gurobi does not start ({error}); check its licence, or choose another back end"
            ) from None

    def __getstate__(self) -> dict[str, Any]:
        return {"parameters": self._parameters, "steering": self._steering}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Gurobi.__init__(self, **state["parameters"])
        self._steering = state.get("steering", {})

    def with_options(self, options: Mapping[str, str]) -> "Gurobi":
        # Gurobi's names ignore case.
        spelling = {name.lower(): name for name in STEERING}
        options = {spelling.get(name.lower(), name): text for name, text in options.items()}
        with delaying_exit(), gp.Model(env=self._environment) as model:
            typed = steering("Gurobi", options, STEERING, lambda name: model.getParamInfo(name)[1])
            for name, value in typed.items():
                least, most = model.getParamInfo(name)[3:5]
                if not least <= value <= most:
                    raise bad_value("Gurobi", name, value)
        # A copy would start another environment, which may take another licence.
        steered = object.__new__(type(self))
        vars(steered).update(vars(self), _steering=typed)
        return steered

    def solve(self, program: Program, settings: Settings) -> Solution:
        with delaying_exit(), gp.Model(env=self._environment) as model:
            _load(model, program)
            _configure(model, program, settings)
            for name, value in self._steering.items():
                model.setParam(name, value)

            def watch(running: gp.Model, where: int) -> None:
                if exit_is_waiting() or not settings.keep_going():
                    running.terminate()

            model.optimize(watch)
            if model.Status == GRB.INTERRUPTED and not exit_is_waiting() and settings.keep_going():
                # Gurobi took a Ctrl-C for itself.
                signal.raise_signal(signal.SIGINT)
            return _answer(model, program, settings)


def _load(model: gp.Model, program: Program) -> None:
    kinds = np.where(program.integer, GRB.INTEGER, GRB.CONTINUOUS)
    x = model.addMVar(len(kinds), program.lower, program.upper, program.cost, kinds).tolist()
    model.ObjCon = program.offset
    for columns, coefficients, side, equation in program.rows():
        model.addLConstr(gp.LinExpr(coefficients, [x[k] for k in columns]), "=" if equation else ">", side)
    for product, left, right in program.products:
        model.addConstr(x[product] == x[left] * x[right])


def _configure(model: gp.Model, program: Program, settings: Settings) -> None:
    for name in ("FeasibilityTol", "OptimalityTol", "IntFeasTol"):
        model.setParam(name, max(settings.tolerance, 1e-9))
    model.Params.MIPGapAbs = max(settings.absolute_gap, LEAST_NONCONVEX_GAP if len(program.products) else 0)
    model.Params.MIPGap = settings.relative_gap
    model.Params.Presolve = -1 if settings.presolve else 0
    model.Params.TimeLimit = settings.seconds
    model.Params.Threads = settings.threads
    model.Params.NonConvex = 2
    if not program.is_lp:
        model.Params.Cutoff = settings.cutoff


def _answer(model: gp.Model, program: Program, settings: Settings) -> Solution:
    effort = int(model.IterCount)
    if model.Status in (GRB.INFEASIBLE, GRB.CUTOFF):
        return Solution("infeasible", bound=math.inf if program.is_lp else settings.cutoff, effort=effort)
    if model.Status in (GRB.UNBOUNDED, GRB.INF_OR_UNBD):
        return Solution("unbounded")
    solved = model.Status == GRB.OPTIMAL
    if not solved and model.Status not in (GRB.TIME_LIMIT, GRB.INTERRUPTED):
        return Solution("failed")
    if program.is_lp and not solved:
        return Solution("stopped")
    bound = model.ObjVal if program.is_lp else min(getattr(model, "ObjBound", -math.inf), settings.cutoff)
    if not model.SolCount:
        return Solution("stopped", bound=bound)
    duals = model.getAttr("Pi", model.getConstrs()) if program.is_lp else []
    return Solution(
        "solved" if solved else "stopped", model.ObjVal, bound, model.getAttr("X", model.getVars()), duals, effort
    )

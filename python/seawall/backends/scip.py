"""SCIP, through PySCIPOpt."""

import copy
import math
import time
from collections.abc import Callable, Mapping
from typing import Any

import pyscipopt as scip

from seawall.backends._interface import LEAST_NONCONVEX_GAP, Backend, Program, Settings, Solution
from seawall.backends._steering import bad_value, steering

STEERING = {
    "branching/preferbinary",
    "branching/pscost/priority",
    "branching/relpscost/priority",
    "conflict/enable",
    "lp/initalgorithm",
    "lp/pricing",
    "lp/resolvealgorithm",
    "presolving/maxrestarts",
    "randomization/lpseed",
    "randomization/permutationseed",
    "randomization/randomseedshift",
    "separating/maxcuts",
    "separating/maxcutsroot",
    "separating/maxrounds",
    "separating/maxroundsroot",
    *(f"heuristics/{name}/freq" for name in ("alns", "feaspump", "rens", "rins")),
}


class Scip(Backend):
    nonconvex = True
    _steering: Mapping[str, Any] = {}

    def with_options(self, options: Mapping[str, str]) -> "Scip":
        model, steered = scip.Model(), copy.copy(self)
        model.hideOutput()
        steered._steering = steering("SCIP", options, STEERING, lambda name: type(model.getParam(name)))
        for name, value in steered._steering.items():
            try:
                model.setParam(name, value)
            except (ValueError, TypeError, OverflowError):
                raise bad_value("SCIP", name, value) from None
        return steered

    def solve(self, program: Program, settings: Settings) -> Solution:
        # Its LP solver goes no finer.
        tolerance = max(settings.tolerance, 1e-9)
        return (
            _solve_lp(program, settings, tolerance)
            if program.is_lp
            else _solve_mip(program, settings, tolerance, self._steering)
        )


def _solve_lp(program: Program, settings: Settings, tolerance: float) -> Solution:
    """With SCIP's LP solver itself, since SCIP turns rows into bounds and then has no duals for them."""
    lp, names = scip.LP(), scip.SCIP_LPPARAM
    huge = lp.infinity()
    lp.addCols(
        [[] for _ in program.cost],
        program.cost.tolist(),
        program.lower.clip(-huge).tolist(),
        program.upper.clip(max=huge).tolist(),
    )
    rows = list(program.rows())
    entries = [list(zip(columns, coefficients, strict=True)) for columns, coefficients, *_ in rows]
    lp.addRows(entries, program.sides.tolist(), [side if equation else huge for *_, side, equation in rows])
    lp.setRealParam(names.FEASTOL, tolerance)
    lp.setRealParam(names.DUALFEASTOL, tolerance)
    lp.setIntParam(names.PRESOLVING, settings.presolve)
    # It has no callback, so it gets a second at a time, and goes on from its basis.
    deadline = time.monotonic() + settings.seconds
    while (start := time.monotonic()) < deadline and settings.keep_going():
        allowed = min(deadline - start, 1)
        lp.setRealParam(names.LPTILIM, allowed)
        objective = lp.solve() + program.offset
        effort = lp.getNIterations()
        if lp.isOptimal():
            return Solution("solved", objective, objective, lp.getPrimal(), lp.getDual(), effort)
        if lp.getDualRay() is not None:
            return Solution("infeasible", bound=math.inf, effort=effort)
        if lp.getPrimalRay() is not None:
            return Solution("unbounded")
        if time.monotonic() - start < allowed / 2:
            return Solution("failed")
    return Solution("stopped")


class _Watcher(scip.Eventhdlr):
    EVENTS = scip.SCIP_EVENTTYPE.PRESOLVEROUND | scip.SCIP_EVENTTYPE.LPEVENT | scip.SCIP_EVENTTYPE.NODEEVENT

    def __init__(self, keep_going: Callable[[], bool]) -> None:
        self.keep_going = keep_going

    def eventinit(self) -> None:
        self.model.catchEvent(self.EVENTS, self)

    def eventexec(self, event: Any) -> None:
        if not self.keep_going():
            self.model.interruptSolve()


def _load(model: Any, program: Program) -> list[Any]:
    x = [
        model.addVar(
            vtype="I" if integer else "C",
            lb=None if math.isinf(lower) else lower,
            ub=None if math.isinf(upper) else upper,
            obj=cost,
        )
        for cost, lower, upper, integer in zip(program.cost, program.lower, program.upper, program.integer, strict=True)
    ]
    model.addObjoffset(program.offset)
    for columns, coefficients, side, equation in program.rows():
        body = scip.quicksum(coefficient * x[k] for k, coefficient in zip(columns, coefficients, strict=True))
        model.addCons(body == side if equation else body >= side)
    for product, left, right in program.products:
        model.addCons(x[product] == x[left] * x[right])
    return x


def _solve_mip(program: Program, settings: Settings, tolerance: float, options: Mapping[str, Any]) -> Solution:
    model = scip.Model()
    model.hideOutput()
    x = _load(model, program)
    model.setParams(
        {
            "numerics/feastol": tolerance,
            "limits/absgap": max(settings.absolute_gap, LEAST_NONCONVEX_GAP if len(program.products) else 0),
            "limits/gap": settings.relative_gap,
            "limits/time": min(settings.seconds, 1e20),
            "misc/catchctrlc": False,
            **options,
        }
    )
    if not settings.presolve:
        model.setPresolve(scip.SCIP_PARAMSETTING.OFF)
    if math.isfinite(settings.cutoff):
        model.setObjlimit(settings.cutoff)
    model.includeEventhdlr(_Watcher(settings.keep_going), "watcher", "asks whether to stop")
    try:
        model.optimizeNogil()
        return _answer(model, x, settings)
    finally:
        model.freeProb()


def _answer(model: Any, x: list[Any], settings: Settings) -> Solution:
    status, effort = model.getStatus(), model.getNLPIterations()
    if status == "infeasible":
        return Solution("infeasible", bound=settings.cutoff, effort=effort)
    if status in ("unbounded", "inforunbd"):
        return Solution("unbounded")
    solved = status in ("optimal", "gaplimit")
    if not solved and status not in ("timelimit", "userinterrupt"):
        return Solution("failed")
    bound = -math.inf if model.isInfinity(-model.getDualbound()) else min(model.getDualbound(), settings.cutoff)
    if not model.getNSols():
        return Solution("failed" if solved else "stopped", bound=bound)
    best = model.getBestSol()
    return Solution(
        "solved" if solved else "stopped",
        model.getSolObjVal(best),
        bound,
        [best[column] for column in x],
        effort=effort,
    )

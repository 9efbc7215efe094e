"""Takes a transport model from each of three tools, and varies its demands: python bench/bridges.py"""

import argparse
import time
from collections.abc import Callable
from typing import Any

import gurobipy
import linopy
import numpy as np
import pandas as pd
import pulp
import xarray
from numpy.typing import NDArray
from runner import print_table

import seawall


def in_gurobi(cost: NDArray[np.float64]) -> Any:
    model = gurobipy.Model()
    size, ship = model.addMVar(len(cost), obj=1, name="size"), model.addMVar(cost.shape, obj=cost, name="ship")
    model.addConstr(ship.sum(axis=1) <= size, name="send")
    model.addConstr(ship.sum(axis=0) >= 1, name="meet")
    model.update()
    return model


def in_linopy(cost: NDArray[np.float64]) -> Any:
    model, axes = linopy.Model(), [pd.RangeIndex(len(cost), name="site"), pd.RangeIndex(len(cost.T), name="town")]
    size, ship = model.add_variables(0, coords=axes[:1], name="size"), model.add_variables(0, coords=axes, name="ship")
    model.add_constraints(ship.sum("town") - size <= 0, name="send")
    model.add_constraints(ship.sum("site") >= 1, name="meet")
    model.add_objective(size.sum() + (ship * xarray.DataArray(cost, axes)).sum())
    return model


def in_pulp(cost: NDArray[np.float64]) -> Any:
    model, (sites, towns) = pulp.LpProblem("transport"), map(range, cost.shape)
    size, ship = model.add_variable_dicts("size", sites, 0), model.add_variable_dicts("ship", (sites, towns), 0)
    for site in sites:
        model += pulp.lpSum(ship[site].values()) <= size[site], f"send_{site}"
    for town in towns:
        model += pulp.lpSum(ship[site][town] for site in sites) >= 1, f"meet_{town}"
    model += pulp.lpSum(size.values()) + pulp.lpSum(cost[i, j] * ship[i][j] for i in sites for j in towns)
    return model


def timed(work: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[Any, str]:
    start = time.process_time()
    return work(*arguments, **keywords), f"{time.process_time() - start:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--towns", type=int, default=10_000, help="there are ten variables for each")
    cost = np.random.default_rng(1).uniform(1, 9, (10, parser.parse_args().towns))
    tools: dict[str, tuple[Callable[..., Any], Callable[..., seawall.Model]]] = {
        "Gurobi": (in_gurobi, seawall.from_gurobi),
        "linopy": (in_linopy, seawall.from_linopy),
        "PuLP": (in_pulp, seawall.from_pulp),
    }
    rows = []
    for name, (build, bridge) in tools.items():
        theirs, building = timed(build, cost)
        model, taking = timed(bridge, theirs, first_stage="size*")
        rows.append([name, building, taking, timed(model.vary, "demand", rhs="meet*", by=0.1, budget=3)[1]])
    print_table("Processor seconds", ["Tool", "Building it there", "Taking it", "Varying it"], rows)


if __name__ == "__main__":
    main()

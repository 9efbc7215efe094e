"""Tries a decision on each row of a table of scenarios, here or on a Dask cluster."""

from __future__ import annotations

import contextlib
import json
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seawall._expressions.numeric import Numbers, flat
from seawall._labels.alignment import is_default
from seawall._labels.axes import spelt
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import underlying
from seawall._results.result import Result
from seawall._solving.kept import Kept
from seawall._solving.options import Options
from seawall._solving.policy import Policy, policy_for
from seawall._solving.scenario_table import ScenarioTable
from seawall._solving.settings import settings_for
from seawall._solving.steps import OVERTIME, Steps, steps_of
from seawall._solving.workers import demand_client, on_dask

#: Several parts of the table for each thread of a cluster even out the load, and small ones end soon after a stop.
PARTS_PER_THREAD, MOST_ROWS = 4, 2000


@dataclass(frozen=True, eq=False)
class _Job:
    model: Formulation
    decision: dict[str, float]
    names: list[str]
    values: Numbers
    labels: list[str]
    kept: Kept | None
    #: The text of the policy that responds, or else empty.
    policy: str

    def answer(self, options: Options, with_guarantee: bool = False, notes: Sequence[str] = ()) -> str:
        with settings_for(self.model, options) as settings:
            if self.kept:
                bodies = self.model._offsets.for_core(self.kept[1])
                settings.keep(self.model._core, self.kept[0], bodies._cells, flat(bodies._places))
            decision, values = list(self.decision.items()), self.values.ravel()
            return (self.model._asked_core() if with_guarantee else self.model._core).answer_rows(
                settings, decision, self.names, values, self.labels, with_guarantee, notes, self.policy
            )

    def part(self, rows: slice) -> _Job:
        return replace(self, values=self.values[rows], labels=self.labels[rows])


@dataclass(frozen=True)
class _Errand:
    job: _Job
    options: Options
    #: By the wall clock, which machines share.
    deadline: float

    def __call__(self) -> str | None:
        """None if its turn came too late."""
        left = self.deadline - time.time()
        return self.job.answer(self.options | {"time_limit": left if left < math.inf else None}) if left > 0 else None


def backtest(
    given: Formulation,
    decision: dict[str, float],
    policy: Policy | None,
    table: ScenarioTable,
    kept: Kept | None,
    client: Any,
    options: Options,
    notes: list[str],
) -> Result:
    model, columns = underlying(given.copy(), table.columns, decision)
    labels = [""] * len(table.index) if is_default(table.index) else spelt(table.index)
    values = np.array(list(columns.values())).reshape(len(columns), len(labels)).T
    job = _Job(model, decision, list(columns), values, labels, kept, policy_for(model, given, policy) if policy else "")
    if client is None:
        text = job.answer(options, with_guarantee=True, notes=notes + table.notes)
    else:
        demand_client(client)
        with steps_of(options) as steps:
            text = _spread(job, client, steps, notes + table.notes)
    return Result(text, model, table.index)


def _spread(job: _Job, client: Any, steps: Steps, notes: list[str]) -> str:
    """As in the core, the rows come first, since the proof of the guarantee may take all the time that is left."""
    rows = _rows(job, client, steps)
    keys: dict[str, Any] = rows[0]
    statuses = [part["status"] for part in rows]
    status = next((word for word in statuses if word not in ("optimal", "stalled")), None)
    scenarios = [row for part in rows for row in part["scenarios"]]
    if status is None and steps.options["prove"]:
        # With one row, so that the core treats a guarantee that cannot be proven as it does for any table.
        keys = json.loads(job.part(slice(1)).answer(steps.main_step(), with_guarantee=True))
        status = None if keys["status"] == "optimal" else keys["status"]
    status = status or ("stalled" if "stalled" in statuses else "optimal")
    for remarks in ("notes", "assumptions"):
        keys[remarks] = list(dict.fromkeys(remark for part in [keys, *rows] for remark in part[remarks]))
    keys |= {
        "status": steps.true_reason(status),
        "notes": notes + keys["notes"],
        "scenarios": [],
        "seconds": steps.seconds,
    }
    return job.model._core.with_rows(json.dumps(keys), list(keys["statistics"].items()), scenarios)


def _rows(job: _Job, client: Any, steps: Steps) -> list[Any]:
    """The result of each part of the table. The rows of one that was not awaited have the reason as their status."""
    count, threads = len(job.labels), max(1, sum(client.nthreads().values()))
    size = min(MOST_ROWS, math.ceil(count / (PARTS_PER_THREAD * threads)))
    parts = [job.part(slice(first, first + size)) for first in range(0, count, size)]
    # With no time it solves nothing, and still refuses a mistake or a decision that is not admissible.
    blank = json.loads(job.part(slice(1)).answer(steps.side_step() | {"time_limit": 0, "progress": None}))
    found = {} if blank["status"] == "infeasible" else _answers(parts, client, steps)
    status = "infeasible" if blank["status"] == "infeasible" else steps.stop_reason
    return [
        found.get(k)
        or blank | {"status": status, "scenarios": [(label, status, None, None, []) for label in part.labels]}
        for k, part in enumerate(parts)
    ]


def _row(row: dict[str, Any]) -> tuple[Any, ...]:
    """As the core takes it back."""
    return row["label"], row["status"], row["objective"], row["in_set"], list(row.get("kept", {}).items())


def _answers(parts: list[_Job], client: Any, steps: Steps) -> dict[int, Any]:
    """By their places, the results of the parts that return before a stop."""
    remote: Options = steps.side_step() | {"threads": steps.options["threads"] or 1, "progress": None}
    deadline = math.inf if remote["time_limit"] is None else time.time() + remote["time_limit"]
    found: dict[int, Any] = {}
    done, count = 0, sum(len(part.labels) for part in parts)
    steps.activity = f"scenario 0 of {count}"
    # The parts that are under way at the limit get the time to hand in their rows.
    running = on_dask([_Errand(part, remote, deadline) for part in parts], client, lambda: steps.may_go_on(OVERTIME))
    with contextlib.closing(running):
        for k, answer in running:
            if isinstance(answer, BaseException):
                raise answer
            if answer is not None:
                found[k] = json.loads(answer)
                found[k]["scenarios"] = list(map(_row, found[k]["scenarios"]))
                done += len(parts[k].labels)
                steps.activity = f"scenario {done} of {count}"
                steps.print(f"[{len(found)}/{len(parts)}] {steps.activity}")
                steps.show_life()
    return found

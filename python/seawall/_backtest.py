"""Tries a decision on each row of a table of scenarios, here or on a Dask cluster."""

from __future__ import annotations

import contextlib
import json
import math
import time
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from seawall._alignment import is_default
from seawall._expression import Numbers
from seawall._labels import spelt
from seawall._options import Options, Progress, completed, ctrl_c
from seawall._result import Result
from seawall._set_values import underlying
from seawall._settings import settings_for
from seawall._table import Table
from seawall._workers import on_dask

if TYPE_CHECKING:
    from seawall._model import Model


@dataclass(frozen=True, eq=False)
class _Job:
    model: Model
    decision: dict[str, float]
    names: list[str]
    values: Numbers
    labels: list[str]

    def answer(self, options: Options, with_guarantee: bool = False) -> str:
        with settings_for(self.model, options) as settings:
            decision, values = list(self.decision.items()), self.values.ravel()
            return self.model._core.answer_rows(settings, decision, self.names, values, self.labels, with_guarantee)

    def part(self, rows: slice) -> _Job:
        return replace(self, values=self.values[rows], labels=self.labels[rows])


@dataclass(frozen=True)
class _Errand:
    job: _Job
    options: Options
    deadline: float

    def __call__(self) -> str:
        return self.job.answer(_until(self.deadline, self.options))


def backtest(
    model: Model, decision: dict[str, float], table: Table, client: Any, options: Options, notes: list[str]
) -> Result:
    model, columns = underlying(model.copy(), table.columns, decision)
    labels = [""] * len(table.index) if is_default(table.index) else spelt(table.index)
    values = np.array(list(columns.values())).reshape(len(columns), len(labels)).T
    job = _Job(model, decision, list(columns), values, labels)
    text = job.answer(options, with_guarantee=True) if client is None else _spread(job, client, completed(options))
    return model._result(text, notes + table.notes, table.index)


def _until(deadline: float, options: Options) -> Options:
    limit = options["time_limit"]
    return options if limit is None else options | {"time_limit": min(limit, max(0.0, deadline - time.time()))}


def _spread(job: _Job, client: Any, options: Options) -> str:
    """As in the core, the rows come first, since the proof of the guarantee may take all the time that is left."""
    start = time.time()
    deadline = start + (options["time_limit"] or 0)
    rows, stop = _rows(job, client, options, deadline)
    keys: dict[str, Any] = rows[0]
    statuses = [stop, *(part["status"] for part in rows)]
    status = next((word for word in statuses if word not in (None, "optimal", "stalled")), None)
    scenarios = [row for part in rows for row in part["scenarios"]]
    if status is None:
        # With one row, so that the core treats a guarantee that cannot be proven as it does for any table.
        keys = json.loads(job.part(slice(1)).answer(_until(deadline, options), with_guarantee=True))
        status = "stalled" if keys["status"] == "optimal" and "stalled" in statuses else keys["status"]
    for remarks in ("notes", "assumptions"):
        keys[remarks] = list(dict.fromkeys(remark for part in [keys, *rows] for remark in part[remarks]))
    keys |= {"status": status, "scenarios": scenarios, "seconds": time.time() - start}
    keys["summary"] = json.loads(job.model._core.summarized(json.dumps(keys)))["summary"]
    return json.dumps(keys, indent=2, ensure_ascii=False) + "\n"


def _rows(job: _Job, client: Any, options: Options, deadline: float) -> tuple[list[Any], str | None]:
    """The result of each part of the table, and the reason if not all were awaited."""
    count, start = len(job.labels), time.monotonic()
    # Several parts for each thread even out the load, and small ones let a stop be seen soon.
    size = min(2000, math.ceil(count / (4 * max(1, sum(client.nthreads().values())))))
    parts = [job.part(slice(first, first + size)) for first in range(0, count, size)]
    remote: Options = options | {"threads": options["threads"] or 1, "quiet": True, "progress": None}
    found: dict[int, Any] = {}
    stop = None
    errands = [_Errand(part, remote, deadline) for part in parts]
    with ctrl_c() as pressed, contextlib.closing(on_dask(errands, client)) as running:
        for k, answer in running:
            if isinstance(answer, BaseException):
                raise answer
            found[k] = json.loads(answer)
            activity = f"scenario {sum(len(parts[done].labels) for done in found)} of {count}"
            if not options["quiet"]:
                print(f"[{len(found)}/{len(parts)}] {activity}", flush=True)
            news = Progress(0, False, activity, None, None, time.monotonic() - start)
            verdict = options["progress"](news) if options["progress"] else None
            if pressed.is_set() or (verdict is not None and not verdict):
                stop = "interrupted"
                break
    unreached = {"status": stop, "objective": None, "in_set": None}
    like = next(iter(found.values()))
    return [
        found.get(k) or like | {"scenarios": [{"label": label} | unreached for label in part.labels]}
        for k, part in enumerate(parts)
    ], stop

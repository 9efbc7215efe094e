"""Solves a grid of models, on local processes or on a Dask cluster."""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import json
import math
import numbers
import os
import pathlib
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from seawall._arguments import Path, path_of, wrong_kind
from seawall._core import InputError, write_file
from seawall._expressions.expression import Expression
from seawall._model import Model
from seawall._results.result import Result
from seawall._solving.options import DEFAULTS, Options, completed, solver_texts, techniques_off
from seawall._solving.settings import initial_decision, mapping_bodies, split_columns
from seawall._solving.workers import demand_client, locally, on_dask

if TYPE_CHECKING:
    import pandas

FORMAT = 1
COLUMNS = ("status", "objective", "bound", "gap", "seconds", "reused", "error", "result")


@dataclass(frozen=True)
class Outcome:
    result: Result | None = None
    fingerprint: str = ""
    reused: bool = False
    error: str | None = None

    @staticmethod
    def failure(error: BaseException, details: str = "") -> Outcome:
        return Outcome(error=f"{type(error).__name__}: {_shown(error)}{_shown(details)}")

    def row(self) -> dict[str, Any]:
        figures = {key: getattr(self.result, key) for key in COLUMNS[:5]} if self.result else {"status": "failed"}
        candidate = self.result.candidate.value if self.result and self.result.candidate else math.nan
        return figures | {"reused": self.reused, "error": self.error, "result": self.result, "candidate": candidate}

    def __str__(self) -> str:
        if self.result is None:
            return f"failed: {(self.error or '').splitlines()[0]}"
        value = "" if self.result.objective is None else f" {self.result.objective:.10g}"
        if self.result.candidate:
            value += f", candidate {self.result.candidate.value:.10g} not proven"
        return f"{self.result.status}{value} ({'as before' if self.reused else f'{self.result.seconds:.1f} s'})"


@dataclass(frozen=True)
class Task:
    build: Callable[..., Model]
    case: dict[str, Any]
    options: Options
    #: Results by their fingerprint, so that a changed `build` is never given an old answer.
    stored: dict[str, str]

    def run(self) -> Outcome:
        try:
            model = self.build(**self.case)
            if not isinstance(model, Model):
                raise TypeError(f"the function returned {type(model).__name__}; it must return a Model")
            fingerprint = _fingerprint(model, self.options)
            if fingerprint in self.stored:
                return Outcome(Result(self.stored[fingerprint], model), fingerprint, reused=True)
            return Outcome(model.solve(**self.options), fingerprint)
        except BaseException as error:
            return Outcome.failure(error, f"\n{traceback.format_exc()}")


def _fingerprint(model: Model, options: Options) -> str:
    """Of the model, and of the options that say how to solve it. With none of those it is the model's own."""
    split = sorted(set(split_columns(model, options["split"])))
    mappings = [[part.tolist() for part in bodies._terms()] for bodies in mapping_bodies(model, options["mappings"])]
    usual = not split and not mappings and options["start"] == DEFAULTS["start"]
    begin = None if usual else [options["start"], split, mappings]
    # Each part is left out where it has its default, so that stored fingerprints stay valid.
    steer = [sorted(initial_decision(model, options).items()), sorted(solver_texts(options).items())]
    switches = {"proof": not options["prove"], "without": techniques_off(options), "certify": bool(options["certify"])}
    off = {name: part for name, part in switches.items() if part}
    digests = [_digest(json.dumps(part)) for part in (begin, steer if any(steer) else None, off) if part]
    return "-".join([model._asked_core().fingerprint(), *digests])


def _listed(given: Any) -> Any:
    is_one = isinstance(given, str | Expression) or not isinstance(given, Iterable)
    return given if is_one else [_listed(item) for item in given]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _shown(value: Any) -> str:
    """A case's value or error may fail even at this."""
    try:
        return f"{value}".encode(errors="backslashreplace").decode()
    except Exception:
        return type(value).__name__


class Store:
    """A file for each case under given options."""

    def __init__(self, folder: Path | None, options: Options) -> None:
        self._folder = None if folder is None else pathlib.Path(path_of(folder, "the folder"))
        settings: dict[str, Any] = {**options}
        settings["backend"] = (
            options["backend"] if isinstance(options["backend"], str) else type(options["backend"]).__name__
        )
        self._settings = [
            str(settings[key]) for key in ("gap", "time_limit", "iteration_limit", "method", "big_m", "backend")
        ]
        if self._folder:
            self._folder.mkdir(parents=True, exist_ok=True)
            if not os.access(self._folder, os.W_OK):
                raise InputError(f"{folder}: cannot be written; choose another folder")

    def _path(self, case: dict[str, Any]) -> pathlib.Path | None:
        # Only a hint of where to look: the fingerprint decides.
        words = [f"{name}={_shown(value)}".split(" at 0x")[0] for name, value in sorted(case.items())]
        key = _digest("\0".join(words + self._settings))
        return self._folder / f"{key}.json" if self._folder else None

    def load(self, case: dict[str, Any]) -> dict[str, str]:
        path = self._path(case)
        try:
            saved = json.loads(path.read_text(encoding="utf-8")) if path else {}
            return dict(saved["results"]) if saved["format"] == FORMAT else {}
        except (OSError, ValueError, KeyError, TypeError):
            return {}

    def save(self, case: dict[str, Any], outcome: Outcome) -> None:
        path = self._path(case)
        if path is None or outcome.result is None or outcome.reused or outcome.result.status == "interrupted":
            return
        results = self.load(case) | {outcome.fingerprint: outcome.result.to_json()}
        write_file(path, json.dumps({"format": FORMAT, "results": results}))


def sweep(
    build: Callable[..., Model],
    grid: Mapping[str, Iterable[Any]],
    *,
    folder: Path | None = None,
    workers: int | None = None,
    client: Any = None,
    **options: Unpack[Options],
) -> pandas.DataFrame:
    """Solves `build(**case)` for each combination of the grid's values, and returns a row for each.

    The table has the grid's values, `status`, `objective`, `bound`, `gap`, `seconds`, `reused`, `error`, `result` and
    `candidate`. A case that raises or crashes has the status "failed", and the others go on.

    Args:
        build: A function that returns a `Model`.
        grid: For each argument of that function, the values to try.
        folder: Keeps the results, so that a later sweep does not solve those models again.
        workers: The number of local processes. By default there is one for each core.
        client: The client of a Dask cluster, which then does the work.
        options: Those of `Model.solve`, except `checkpoint` and `subproblems`. Each solve has one thread by default.
    """
    import loky
    import pandas

    if not callable(build):
        raise wrong_kind("build", build, "give a function that takes the grid's values and returns a Model")
    if not hasattr(grid, "items"):
        raise wrong_kind("the grid", grid, 'give a dict of lists, such as {"budget": [1, 2, 3]}')
    if not isinstance(workers, numbers.Integral | None):
        raise wrong_kind("workers", workers, "give a whole number, or None for one on each core")
    if client is not None:
        demand_client(client)
    for name, values in grid.items():
        if name in COLUMNS or isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(
                f"the grid's {name} must be a list of values, under a name other than {', '.join(COLUMNS)}"
            )
    if options.get("checkpoint") or options.get("subproblems"):
        raise InputError("the cases would all write to one checkpoint or folder of subproblems; give folder= instead")
    if workers is not None and workers < 1:
        raise InputError("the number of workers must be 1 or more")
    each = completed(options) | {"threads": options.get("threads", 1), "quiet": True}
    # The fingerprint reads these before the solve does, which would use up an iterator.
    each["split"], each["mappings"] = _listed(each["split"]), _listed(each["mappings"])
    store = Store(folder, each)
    cases = [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]
    jobs = [Task(build, case, each, store.load(case)).run for case in cases]
    outcomes: dict[int, Outcome] = {}
    running = on_dask(jobs, client) if client else locally(jobs, max(1, min(len(jobs), workers or loky.cpu_count())))
    with contextlib.closing(running):
        for k, answer in running:
            outcomes[k] = outcome = answer if isinstance(answer, Outcome) else Outcome.failure(answer)
            store.save(cases[k], outcome)
            if not options.get("quiet"):
                label = " ".join(f"{name}={_shown(value)}" for name, value in cases[k].items())
                print(f"[{len(outcomes)}/{len(cases)}] {label}: {outcome}", flush=True)
    # A grid may have a `candidate` of its own, which then keeps the column.
    columns = list(dict.fromkeys([*grid, *COLUMNS, "candidate"]))
    return pandas.DataFrame([outcomes[k].row() | case for k, case in enumerate(cases)], columns=columns)

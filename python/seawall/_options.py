"""The options of a solve, and how it is watched."""

import contextlib
import numbers
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Literal, TypeAlias, TypedDict

from seawall import _core, backends
from seawall._expression import Constraint, Expression

Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Progress:
    """Where a solve stands. `bound` and `objective` mean what they do in a result."""

    iteration: int
    #: True once for each iteration, at its end. The other calls are signs of life.
    iteration_ended: bool
    activity: str
    bound: float | None
    objective: float | None
    seconds: float
    #: The value of the candidate, while there is one. It is not proven.
    candidate: float | None = None


class Options(TypedDict, total=False):
    """As the command's flags."""

    gap: float
    time_limit: float | None
    iteration_limit: int | None
    threads: int
    method: Literal["exact", "approximate", "textbook"]
    start: Literal["joint", "empty", "handed", "inherited", "relaxed"]
    big_m: float
    checkpoint: Path | None
    subproblems: Path | None
    backend: str | backends.Backend
    #: Uncertain variables, or patterns, that the planner picks in the split bound.
    split: str | Expression | Sequence[str | Expression]
    #: Guesses at the worst case. Each is equations, such as `surge == 1 - guard`.
    mappings: Sequence[Constraint | Iterable[Constraint]]
    quiet: bool
    #: Called several times a second. If it returns False, the solve ends as `interrupted`.
    progress: Callable[[Progress], bool | None] | None


DEFAULTS: Options = {
    "gap": 1e-4,
    "time_limit": None,
    "iteration_limit": None,
    "threads": 0,
    "method": "exact",
    "start": "joint",
    "big_m": 10_000,
    "checkpoint": None,
    "subproblems": None,
    "backend": "highs",
    "split": (),
    "mappings": (),
    "quiet": False,
    "progress": None,
}
_KINDS: dict[str, Any] = {
    "gap": numbers.Real,
    "time_limit": numbers.Real | None,
    "iteration_limit": numbers.Integral | None,
    "threads": numbers.Integral,
    "method": str,
    "start": str,
    "big_m": numbers.Real,
    "checkpoint": str | os.PathLike | None,
    "subproblems": str | os.PathLike | None,
    "backend": str | backends.Backend,
}


def completed(options: Options) -> Options:
    for name in options.keys() - DEFAULTS.keys():
        raise TypeError(f"there is no option {name}; the options are {', '.join(DEFAULTS)}")
    for name, value in options.items():
        if not isinstance(value, _KINDS.get(name, object)):
            raise TypeError(f"the option {name} cannot be {value!r}; its type is {Options.__annotations__[name]}")
    return DEFAULTS | options


@contextlib.contextmanager
def _ctrl_c() -> Iterator[threading.Event]:
    """Turns Ctrl-C into a flag, since an exception would lose the result. A handler of the user's own stays."""
    pressed = threading.Event()
    ours = threading.current_thread() is threading.main_thread()
    ours = ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextlib.contextmanager
def watched(given: Options) -> Iterator[_core.Options]:
    options = completed(given)
    backend = backends.find(options["backend"]) if isinstance(options["backend"], str) else options["backend"]

    def report(line: str, *news: Any) -> bool:
        if line and not options["quiet"]:
            print(line, end="", flush=True)
        verdict = options["progress"](Progress(*news)) if options["progress"] else None
        return (verdict is None or bool(verdict)) and not pressed.is_set()

    with _ctrl_c() as pressed:
        yield _core.options(SimpleNamespace(**options), backend, report)

"""The options of a solve: their names, defaults, meanings and types."""

import inspect
import numbers
import os
import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, TypeVar

import numpy as np

from seawall import backends
from seawall._arguments import Path, listed, text_of, wrong_kind
from seawall._expressions.expression import Constraint, Expression


@dataclass(frozen=True)
class Progress:
    """Where a solve stands, as a `progress=` function sees it.

    Attributes:
        iteration: The number of the iteration.
        iteration_ended: True once for each iteration, at its end. The other calls are signs of life.
        activity: What the solver is doing, in words.
        bound: No decision does better. It is None until there is a bound.
        objective: The guarantee of the best proven decision, or None.
        seconds: The time so far.
        candidate: The value of the candidate, while there is one. It is not proven.
    """

    iteration: int
    iteration_ended: bool
    activity: str
    bound: float | None
    objective: float | None
    seconds: float
    candidate: float | None = None


class Options(TypedDict, total=False):
    """As the command's flags. MEANINGS says what each does."""

    gap: float
    time_limit: float | None
    iteration_limit: int | None
    threads: int
    method: Literal["exact", "affine", "approximate", "textbook"]
    start: Literal["joint", "empty", "handed", "inherited", "relaxed"]
    big_m: float
    checkpoint: Path | None
    subproblems: Path | None
    backend: str | backends.Backend
    split: str | Expression | Sequence[str | Expression]
    mappings: Sequence[Constraint | Iterable[Constraint]]
    initial: Any
    solver_options: Mapping[str, str | float]
    prove: bool
    without: str | Collection[str]
    certify: bool
    quiet: bool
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
    "initial": None,
    "solver_options": {},
    "prove": True,
    "without": (),
    "certify": False,
    "quiet": False,
    "progress": None,
}
MEANINGS = {
    "gap": "The solve ends when abs(objective - bound) <= gap * max(1, abs(objective)).",
    "time_limit": "Stops after this many seconds, with the bounds that are proven by then.",
    "iteration_limit": "Stops after this many iterations, with the bounds that are proven by then.",
    "threads": "How many threads a solve may use, or 0 for all cores. With 1, every run gives the same result.",
    "method": '"exact"; or "affine", which gives only the best affine rule and a bound; or "approximate", whose '
    'bounds hold and may not meet; or "textbook", which is C&CG with a guessed big-M, as a baseline.',
    "start": 'How the inner loops for integer recourse begin: "joint", "empty", "handed", "inherited" or "relaxed". '
    "It changes only the time.",
    "big_m": 'The guessed big-M of the method "textbook".',
    "checkpoint": "A file to which each iteration is saved. If it exists, the solve resumes from it.",
    "subproblems": "A folder to which each program for the MIP solver is written as an LP file, for a bug report.",
    "backend": 'The MIP solver: "highs", "gurobi", "scip", or a `seawall.backends.Backend` of your own.',
    "split": "Uncertain variables that matter little, as expressions, names or patterns. Letting the planner pick them "
    "gives a bound, from which a solve starts.",
    "mappings": "Guesses at the worst case, each made of equations such as `surge == 1 - guard`. A wrong guess costs "
    "time or tightness, and never the answer.",
    "initial": "A decision to start from, in any form that `evaluate` takes. A poor one costs only time.",
    "solver_options": 'Options of the MIP solver by its own names, such as `{"random_seed": 7}`. Only those that steer '
    "its search are taken, since others could break a bound.",
    "prove": 'Whether to prove a guarantee. If False, no prover runs: `solve` ends as "unproven" once its candidate '
    "meets the bound, `evaluate` only searches or solves only the rows of a table, and `compare` refuses.",
    "without": "Techniques to turn off, as `Result.statistics` names them. They change only the time. The names may "
    "change between releases, so an unknown one only gets a note.",
    "certify": "Whether the result gets a `certificate`: the scenarios behind its bound. The set must not depend on "
    "the decision.",
    "quiet": "Whether to print no progress.",
    "progress": "A function that gets a `Progress` several times a second. If it returns False, the work ends as it "
    "does on Ctrl-C.",
}
_PATH = (str | os.PathLike | None, "str or pathlib.Path")
#: The type of an option, and that in words.
_KINDS: dict[str, tuple[Any, str]] = {
    "gap": (numbers.Real, "float, such as 0.005 for 0.5%"),
    "time_limit": (numbers.Real | None, "float, in seconds, or None"),
    "iteration_limit": (numbers.Integral | None, "int, or None"),
    "threads": (numbers.Integral, "int, with 0 for all cores"),
    "method": (str, 'str, such as "exact"'),
    "start": (str, 'str, such as "joint"'),
    "big_m": (numbers.Real, "float"),
    "checkpoint": _PATH,
    "subproblems": _PATH,
    "backend": (str | backends.Backend, 'str, such as "scip", or an instance of a Backend'),
    "solver_options": (Mapping, 'dict, such as {"random_seed": 7}'),
    "prove": (bool | np.bool_, "bool"),
    "certify": (bool | np.bool_, "bool"),
    "without": (Collection, 'str or list of str, such as ["polish"]'),
}


Method = TypeVar("Method", bound=Callable[..., Any])


def with_options(*, without: Sequence[str] = ()) -> Callable[[Method], Method]:
    """Lists the options in a method's docstring, but for those that have no effect on it."""

    def documented(method: Method) -> Method:
        entries = (f"{name}={value!r}: {MEANINGS[name]}" for name, value in DEFAULTS.items() if name not in without)
        lines = (textwrap.fill(entry, 112, initial_indent=" " * 4, subsequent_indent=" " * 8) for entry in entries)
        method.__doc__ = "\n".join([inspect.cleandoc(method.__doc__ or ""), "", "Options:", *lines])
        return method

    return documented


def completed(options: Options) -> Options:
    for name in options.keys() - DEFAULTS.keys():
        raise TypeError(f"there is no option {name}; the options are {', '.join(DEFAULTS)}")
    for name, value in options.items():
        if name in _KINDS and not isinstance(value, _KINDS[name][0]):
            raise wrong_kind(f"the option {name}", value, f"its type is {_KINDS[name][1]}")
    if (progress := options.get("progress")) and not callable(progress):
        raise wrong_kind("the option progress", progress, "give a function that takes a Progress, or None")
    return DEFAULTS | options


def techniques_off(options: Options) -> list[str]:
    return sorted({text_of(name, "a name in the option without") for name in listed(options["without"], bytes)})


def solver_texts(options: Options) -> dict[str, str]:
    """The solver options as the command would get them."""
    given = options["solver_options"].items()
    texts = ((str(name), str(value).lower() if isinstance(value, bool) else str(value)) for name, value in given)
    return {text_of(name, "a solver option"): text_of(text, f"the solver option {name}") for name, text in texts}

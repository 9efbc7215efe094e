"""Hands the options to the core, which then prints its progress, reports it, and stops on Ctrl-C."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from seawall import _core, backends
from seawall._arguments import path_of, text_of
from seawall._daemons import delaying_exit
from seawall._solving.options import Options, Progress, completed, solver_texts, techniques_off

#: The core counts in 32 bits. A larger count of threads or iterations means the same.
_LARGEST_COUNT = 2**31 - 1


def _for_core(options: Options) -> SimpleNamespace:
    plain: dict[str, Any] = {**options, "without": techniques_off(options)}
    for name in ("prove", "certify"):
        plain[name] = bool(plain[name])
    for name in ("iteration_limit", "threads"):
        plain[name] = None if plain[name] is None else max(-1, min(int(plain[name]), _LARGEST_COUNT))
    for name in ("method", "start"):
        plain[name] = text_of(plain[name], f"the option {name}")
    for name in ("checkpoint", "subproblems"):
        plain[name] = plain[name] and path_of(plain[name], f"the option {name}")
    return SimpleNamespace(**plain)


def show(text: str, options: Options) -> None:
    if text and not options["quiet"]:
        with delaying_exit():
            print(text, end="", flush=True)


@contextlib.contextmanager
def ctrl_c() -> Iterator[threading.Event]:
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
        show(line, options)
        verdict = options["progress"](Progress(*news)) if options["progress"] else None
        return (verdict is None or bool(verdict)) and not pressed.is_set()

    with ctrl_c() as pressed:
        settings = _core.options(_for_core(options), backend, report)
        settings.solver_options = solver_texts(options)
        yield settings

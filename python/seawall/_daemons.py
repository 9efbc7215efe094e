"""Keeps daemon threads out of the places where Python's exit would crash the process.

At exit gurobipy frees its models, even one that is being solved. Python then ends each daemon thread wherever it
stands, and within `print` that leaves the stream locked.
"""

import atexit
import contextlib
import threading
import time
import weakref
from collections.abc import Iterator

#: In seconds: how long the exit waits for the threads to leave such places, and how often it looks.
PATIENCE, INTERVAL = 5, 0.005
#: They may enter again after this many seconds, since a later exit handler may be waiting for one of them.
CLOSED_FOR = 10

_inside: set[threading.Thread] = set()
_closed_until = 0.0


@contextlib.contextmanager
def delaying_exit() -> Iterator[None]:
    """The exit waits for a daemon thread that is within, and keeps out one that is not."""
    thread = threading.current_thread()
    if not thread.daemon or thread in _inside:
        yield
        return
    _inside.add(thread)
    if exit_is_waiting():
        _inside.discard(thread)
        time.sleep(CLOSED_FOR)
    try:
        yield
    finally:
        _inside.discard(thread)


def exit_is_waiting() -> bool:
    """Whether it waits for this thread."""
    return time.monotonic() < _closed_until and threading.current_thread() in _inside


def _await_threads() -> None:
    global _closed_until
    start = time.monotonic()
    _closed_until = start + CLOSED_FOR
    while _inside and time.monotonic() < start + PATIENCE:
        time.sleep(INTERVAL)


# Exit handlers run in reverse order. The first finalizer registers the one by which gurobipy frees its models.
weakref.finalize(_await_threads, lambda: None).detach()
atexit.register(_await_threads)

"""A task of several solves, which share one time limit, one progress function and one request to stop."""

import contextlib
import math
import threading
import time
from collections.abc import Iterator
from dataclasses import replace

from seawall._core import InputError
from seawall._solving.options import DEFAULTS, Options, Progress, completed
from seawall._solving.watching import ctrl_c, show

#: In seconds: between two calls of the progress function, between two printed signs of life, and to complete a result.
REPORT_INTERVAL, PRINT_INTERVAL, OVERTIME = 0.1, 5, 1


class Steps:
    def __init__(self, options: Options, pressed: threading.Event) -> None:
        self.options = options
        #: What the signs of life say.
        self.activity = ""
        self._interrupted = pressed
        self._start = time.monotonic()
        self._limit = math.inf if options["time_limit"] is None else options["time_limit"]
        self._reported = self._printed = 0.0
        if not self._limit >= 0:
            raise InputError("the time limit must be 0 or more seconds")

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    @property
    def stop_reason(self) -> str:
        return "interrupted" if self._interrupted.is_set() else "time_limit"

    def true_reason(self, status: str) -> str:
        """A step that begins after an interruption has no time, and so takes the time limit for the reason."""
        return self.stop_reason if status == "time_limit" else status

    def time_limit(self, share: float) -> float | None:
        left = 0 if self._interrupted.is_set() else max(0.0, self._limit - self.seconds)
        return None if left == math.inf else share * left

    def main_step(self, share: float = 1) -> Options:
        """For the solve whose bounds the user follows. It may take this share of the time that is left."""
        start = self.seconds
        changes: Options = {
            "time_limit": self.time_limit(share),
            "progress": lambda now: self._report(replace(now, seconds=start + now.seconds)),
        }
        return self.options | changes

    def side_step(self, share: float = 1) -> Options:
        """For any other solve. It shows only signs of life, and takes no checkpoint, insight or iteration limit."""
        kept: Options = {
            "gap": self.options["gap"],
            "time_limit": self.time_limit(share),
            "threads": self.options["threads"],
            "start": self.options["start"],
            "subproblems": self.options["subproblems"],
            "backend": self.options["backend"],
            "solver_options": self.options["solver_options"],
            "prove": self.options["prove"],
            "without": self.options["without"],
            "quiet": True,
            "progress": lambda _: self.may_go_on(overtime=math.inf),
        }
        return DEFAULTS | kept

    def may_go_on(self, overtime: float = 0) -> bool:
        """It also shows a sign of life, if one is due."""
        if self.seconds >= self._reported + REPORT_INTERVAL:
            self.show_life()
        if self.seconds >= self._printed + PRINT_INTERVAL:
            self.print(f"      ... {self.activity} ({self.seconds:.0f} s)")
        return not self._interrupted.is_set() and self.seconds < self._limit + overtime

    def show_life(self) -> None:
        self._report(Progress(0, False, self.activity, None, None, self.seconds))

    def print(self, line: str) -> None:
        self._printed = self.seconds
        show(f"{line}\n", self.options)

    def _report(self, now: Progress) -> bool:
        self._reported = self.seconds
        if (progress := self.options["progress"]) and not self._interrupted.is_set():
            verdict = progress(now)
            if verdict is not None and not verdict:
                self._interrupted.set()
        return not self._interrupted.is_set()


@contextlib.contextmanager
def steps_of(options: Options) -> Iterator[Steps]:
    with ctrl_c() as pressed:
        yield Steps(completed(options), pressed)

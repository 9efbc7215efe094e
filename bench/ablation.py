"""What each technique is worth: the cases in which it ran are solved again without it."""

import math
import re
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from cases import Case
from runner import Run, Runner, print_table

# Every solve has these, and they cannot be turned off.
ALWAYS_ON = {"master", "proof"}
# Shorter times and narrower gaps are noise, so each is added to both sides of a ratio.
LEAST_SECONDS, LEAST_GAP = 0.2, 0.005


@dataclass(frozen=True)
class Trial:
    folder: Path
    case: Case

    @property
    def name(self) -> str:
        return self.case.file.partition(".lp")[0]

    @property
    def family(self) -> str:
        """The name up to its first word with a digit."""
        return re.sub(r"-[^-]*\d.*", "", self.name)

    def run(self, runner: Runner, limit: float, without: str = "") -> Run:
        flags = f"{self.case.options} --time-limit {limit:g}" + (f" --without {without}" if without else "")
        run = runner.solve(self.folder / self.case.file, flags, folder=self.folder)
        if self.case.verdict(run.result["status"], run.result["bound"], run.result["objective"]) == "NO":
            raise SystemExit(f"{self.case.file} {flags} disagrees with its expected value")
        return run


def is_closed(run: Run) -> bool:
    return run.result["status"] in ("optimal", "infeasible")


def gap_of(run: Run) -> float:
    return 1.0 if run.result["gap"] is None else min(1.0, float(run.result["gap"]))


def choose(technique: str, usual: dict[Trial, Run], most: int) -> list[Trial]:
    """Those in which it gave something come first, and then the closed ones. Each family has one before any has two."""

    def part_in(trial: Trial) -> tuple[bool, bool]:
        tally = usual[trial].result["statistics"]
        gave = any(f"{technique}.{gain}" in tally for gain in ("bounds", "guarantees", "decisions"))
        return gave, is_closed(usual[trial])

    ran = [trial for trial, run in usual.items() if f"{technique}.turns" in run.result["statistics"]]
    seen: Counter[str] = Counter()
    ranks = {}
    for trial in sorted(ran, key=part_in, reverse=True):
        ranks[trial] = seen[trial.family]
        seen[trial.family] += 1
    return sorted(ranks, key=ranks.__getitem__)[:most]


def compare(pairs: dict[Trial, tuple[Run, Run]]) -> list[object]:
    """Each pair is a solve with the technique and one without."""
    lost = [trial.name for trial, (on, off) in pairs.items() if is_closed(on) and not is_closed(off)]
    won = [trial.name for trial, (on, off) in pairs.items() if is_closed(off) and not is_closed(on)]
    times = [
        (off.processor_seconds + LEAST_SECONDS) / (on.processor_seconds + LEAST_SECONDS)
        for on, off in pairs.values()
        if is_closed(on) or is_closed(off)
    ]
    gaps = [
        (gap_of(off) + LEAST_GAP) / (gap_of(on) + LEAST_GAP)
        for on, off in pairs.values()
        if not is_closed(on) and not is_closed(off)
    ]

    def mean(ratios: Sequence[float]) -> str:
        return f"{math.exp(statistics.fmean(map(math.log, ratios))):.2f} ({len(ratios)})" if ratios else "-"

    return [mean(times), mean(gaps), ", ".join(lost) or "-", ", ".join(won) or "-"]


def ablate(runner: Runner, trials: list[Trial], limit: float, most: int, only: Sequence[str], jobs: int) -> None:
    with ThreadPoolExecutor(jobs) as pool:
        usual = dict(zip(trials, pool.map(lambda trial: trial.run(runner, limit), trials), strict=True))
        keys = (key for run in usual.values() for key in run.result["statistics"] if key.endswith(".turns"))
        ran = Counter(key.removesuffix(".turns") for key in keys)

        def row(technique: str) -> list[object]:
            chosen = choose(technique, usual, most)
            runs = pool.map(lambda trial: (usual[trial], trial.run(runner, limit, technique)), chosen)
            return [f"`{technique}`", ran[technique], *compare(dict(zip(chosen, runs, strict=True)))]

        rows: Iterator[list[object]] = map(row, only or sorted(ran.keys() - ALWAYS_ON))
        headings = ["Without", "Ran in", "Time", "Gap", "No longer closes", "Now closes"]
        print_table(f"Without each technique, for {limit:g} s at most", headings, rows)

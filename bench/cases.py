"""Reads a folder of cases, and judges results against its expected.csv."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

ENDINGS = (".lp", ".mps", ".lp.gz", ".mps.gz")
CONCLUSIVE = ("optimal", "infeasible", "unbounded", "refused", "failed")


@dataclass(frozen=True)
class Case:
    """The status may list alternatives, as in `optimal-or-refused`. The optimum lies from low to high."""

    file: str
    options: str = ""
    status: str = ""
    low: float = -math.inf
    high: float = math.inf

    def verdict(self, status: str, bound: float | None, objective: float | None) -> str:
        """`yes`, `NO`, `open` if the solve stopped short with no contradiction, or `-` if nothing is expected."""
        if not self.status:
            return "-"
        allowed = self.status.split("-or-")
        if objective is not None and allowed == ["infeasible"]:
            return "NO"
        # A result does not give the sense, so one bound alone cannot be judged.
        if bound is not None and objective is not None:
            below, above = sorted((bound, objective))
            if below > self.high + rounding(self.high) or above < self.low - rounding(self.low):
                return "NO"
        if status in allowed:
            return "yes"
        return "NO" if status in CONCLUSIVE else "open"


def rounding(value: float) -> float:
    """Published optima have about six digits."""
    return 1e-3 + 1e-5 * abs(value)


def read_cases(folder: Path) -> list[Case]:
    listing = folder / "expected.csv"
    if not listing.exists():
        return [Case(path.name) for path in sorted(folder.glob("*")) if path.name.lower().endswith(ENDINGS)]
    cases = []
    with listing.open(newline="", encoding="utf-8-sig") as lines:
        table = csv.DictReader(lines, restval="")
        for row in table:
            place = f"{listing}:{table.line_num}"
            if not (folder / row.get("file", "")).is_file():
                raise SystemExit(f"{place}: the column `file` names no file of the folder")
            try:
                low, high = float(row.get("low") or "-inf"), float(row.get("high") or "inf")
            except ValueError:
                raise SystemExit(f"{place}: `low` and `high` must be numbers or empty") from None
            cases.append(Case(row["file"], row.get("options", ""), row.get("status", ""), low, high))
    return cases

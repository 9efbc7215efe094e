"""Gathers the sections of an LP file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


def total(terms: Iterable[str]) -> str:
    return " + ".join(terms)


def swing(name: str, size: float) -> str:
    """The terms of a deviation that `Lp.two_sided` has declared."""
    return f"{size:.8g} up_{name} + {-size:.8g} down_{name}"


@dataclass
class Lp:
    stages: dict[str, str]
    cost: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    bounds: list[str] = field(default_factory=list)
    binaries: list[str] = field(default_factory=list)

    def budgeted(self, names: Sequence[str], budget: float, binary: bool) -> None:
        """Variables from 0 to 1 whose sum is within the budget."""
        self.rows.append(f"{total(names)} <= {budget}")
        if binary:
            self.binaries += names
        else:
            self.bounds += [f"{name} <= 1" for name in names]

    def two_sided(self, names: Sequence[str], budget: float, binary: bool) -> None:
        """Deviations that go up or down, under one budget."""
        self.budgeted([f"{way}_{name}" for name in names for way in ("up", "down")], budget, binary)
        self.rows += [f"up_{name} + down_{name} <= 1" for name in names]

    def text(self) -> str:
        lines = [f"\\ @{stage} {patterns}" for stage, patterns in self.stages.items()]
        lines += ["Minimize", total(self.cost), "Subject To", *self.rows, "Bounds", *self.bounds]
        return "\n".join([*lines, "Binaries", *self.binaries, "End", ""]).replace("+ -", "- ")

"""Gathers the sections of an LP file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field


def total(terms: Iterable[str]) -> str:
    return " + ".join(terms)


def swing(name: str, size: float) -> str:
    """The terms of a deviation that `Lp.two_sided` has declared."""
    return f"{size:.8g} up_{name} + {-size:.8g} down_{name}"


def product(factor: float, left: str, right: str) -> str:
    return f"[ {factor:.8g} {left} * {right} ]"


def cost_product(factor: float, left: str, right: str) -> str:
    """The format halves the objective's brackets."""
    return f"{product(2 * factor, left, right)} / 2"


@dataclass
class Lp:
    stages: dict[str, str]
    cost: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    bounds: list[str] = field(default_factory=list)
    binaries: list[str] = field(default_factory=list)
    generals: list[str] = field(default_factory=list)

    def whole(self, name: str, most: int) -> None:
        self.generals.append(name)
        self.bounds.append(f"{name} <= {most}")

    def budgeted(self, names: Sequence[str], budget: float, binary: bool) -> None:
        """Variables from 0 to 1 whose sum is within the budget."""
        self.rows.append(f"{total(names)} <= {budget}")
        self._up_to_one(names, binary)

    def weighted(self, weights: Mapping[str, float], share: float, binary: bool) -> None:
        """Variables from 0 to 1 that may use a share of the total weight."""
        terms = (f"{weight:.2f} {name}" for name, weight in weights.items())
        self.rows.append(f"{total(terms)} <= {share * sum(weights.values()):.2f}")
        self._up_to_one(list(weights), binary)

    def _up_to_one(self, names: Sequence[str], binary: bool) -> None:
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
        if self.generals:
            lines += ["Generals", *self.generals]
        return "\n".join([*lines, "Binaries", *self.binaries, "End", ""]).replace("+ -", "- ")

"""Synthetic DC grids and daily profiles."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random


@dataclass(frozen=True)
class Line:
    start: int
    end: int
    susceptance: int  # MW for each radian

    def flow(self, suffix: str = "", sign: int = 1) -> str:
        """The terms of the DC flow from start to end."""
        factor = sign * self.susceptance
        return f"{factor} angle_{self.start}{suffix} + {-factor} angle_{self.end}{suffix}"


def random_lines(buses: int, count: int, draw: Random) -> list[Line]:
    """A ring, so that no single outage islands a bus, and then chords, mostly short ones."""
    turns = [2 * math.pi * (bus + draw.uniform(-0.3, 0.3)) / buses for bus in range(buses)]
    radii = [draw.uniform(0.4, 1) for _ in turns]
    places = [(radius * math.cos(turn), radius * math.sin(turn)) for radius, turn in zip(radii, turns, strict=True)]

    def length(pair: tuple[int, int]) -> float:
        return math.dist(places[pair[0]], places[pair[1]])

    ring = [(bus, (bus + 1) % buses) for bus in range(buses)]
    chords = [(i, j) for i, j in itertools.combinations(range(buses), 2) if 1 < j - i < buses - 1]
    chords.sort(key=lambda pair: length(pair) * draw.uniform(0.2, 2))
    return [Line(*pair, round(600 / (0.1 + length(pair)))) for pair in (ring + chords)[:count]]


def inflows(lines: Sequence[Line], bus: int, suffix: str = "") -> list[str]:
    """The terms that the lines' flow variables add to a bus's balance."""
    touching = ((k, line) for k, line in enumerate(lines) if bus in (line.start, line.end))
    return [f"{'-' if line.start == bus else ''}flow_{k}{suffix}" for k, line in touching]


def laplacian(lines: Sequence[Line], buses: int) -> list[list[float]]:
    matrix = [[0.0] * buses for _ in range(buses)]
    for line in lines:
        for i, j in ((line.start, line.end), (line.end, line.start)):
            matrix[i][i] += line.susceptance
            matrix[i][j] -= line.susceptance
    return matrix


def transfer_factors(lines: Sequence[Line], buses: int, slack: int) -> list[list[float]]:
    """The PTDF, by line and bus."""
    rows = [row + [float(i == j) for j in range(buses)] for i, row in enumerate(laplacian(lines, buses))]
    rows[slack] = [float(j == slack) for j in range(2 * buses)]
    # A grounded Laplacian is diagonally dominant, so Gauss-Jordan needs no pivoting.
    for i in range(buses):
        pivot = [entry / rows[i][i] for entry in rows[i]]
        rows = [[a - row[i] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[i] = pivot
    angles = [row[buses:] for row in rows]
    return [
        [round(line.susceptance * (angles[line.start][bus] - angles[line.end][bus]), 6) for bus in range(buses)]
        for line in lines
    ]


def dot(left: Sequence[float], right: Sequence[float]) -> float:
    return sum(a * b for a, b in zip(left, right, strict=True))


def load_profile(periods: int, draw: Random, base: float = 0.55) -> list[float]:
    """A day with a morning and an evening peak, from about the base to 1."""
    morning, evening, height = draw.uniform(9, 12), draw.uniform(18, 20), draw.uniform(0.6, 0.9)
    hours = [24 * (t + 0.5) / periods for t in range(periods)]
    humps = [height * math.exp(-(((h - morning) / 3.5) ** 2)) + math.exp(-(((h - evening) / 3) ** 2)) for h in hours]
    return [(base + (1 - base) * hump / max(humps)) * draw.uniform(0.97, 1) for hump in humps]


def sun_profile(periods: int, draw: Random) -> list[float]:
    """A day from 0 at night to about 1 at noon."""
    dawn, dusk = draw.uniform(5.5, 6.5), draw.uniform(18.5, 19.5)
    phases = [(24 * (t + 0.5) / periods - dawn) / (dusk - dawn) for t in range(periods)]
    return [math.sin(math.pi * phase) ** 1.5 * draw.uniform(0.92, 1) if 0 < phase < 1 else 0 for phase in phases]

"""Measures speed as ratios within one run, with the time of each phase and the peak memory."""

import argparse
import itertools
import math
import statistics
from collections.abc import Callable, Iterator
from pathlib import Path

import families
from runner import PHASES, Runner, parser, print_table

GAP = "--gap 0.005"
KNOWN_GAP = "--gap 0.001"
SETS = ((0.1, "polytope"), (0.5, "polytope"), (0.1, "k1"), (0.3, "k3"), (0.5, "k5"))
Rows = Iterator[list[object]]


def facility_cases(runner: Runner, folder: Path | None, seed: int) -> Iterator[tuple[str, Path, Path]]:
    """Each case's name, its model, and the same model with the demand known."""
    for letter in "LI":
        for r, kind in SETS:
            name = f"rfl-{letter}-r{r}-{kind}"
            if folder:
                yield name, folder / f"{name}.lp", folder / f"known/rfl-{letter}-r{r}.lp"
                continue
            flags = f"--model rfl-{letter.lower()} --r {r} --seed {seed}"
            uncertainty = "--set polytope" if kind == "polytope" else f"--k2 {kind[1:]}"
            yield name, runner.facility(f"{flags} {uncertainty}"), runner.facility(f"{flags} --known")


def facility(runner: Runner, arguments: argparse.Namespace) -> None:
    ratios: list[float] = []

    def rows() -> Rows:
        for name, model, known in facility_cases(runner, arguments.cases, arguments.seed):
            yardstick, run = runner.solve(known, KNOWN_GAP, threads=1), runner.solve(model, f"{GAP} --time-limit 600")
            ratios.append(run.seconds / yardstick.seconds)
            times = [f"{run.seconds:.1f}", f"{yardstick.seconds:.1f}", f"{ratios[-1]:.2f}"]
            yield [name, run.gap, *times, *run.phases(), round(run.megabytes)]

    print_table("Robust over known demand", ["Case", "Gap", "Seconds", "Known", "Ratio", *PHASES, "MB"], rows())
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}, largest {max(ratios):.2f}")


def against_textbook(runner: Runner, name: str, model: Path, flags: str, factor: float) -> list[object]:
    ours = runner.solve(model, f"{flags} --time-limit 600")
    theirs = runner.solve(model, f"{flags} --method textbook --time-limit {math.ceil(max(1, factor * ours.seconds))}")
    ratio = f"{'' if theirs.optimal else 'over '}{theirs.seconds / ours.seconds:.1f}"
    return [name, f"{ours.seconds:.2f}", f"{theirs.seconds:.2f}", ratio, theirs.result["status"], theirs.gap]


TEXTBOOK = ["Case", "Seconds", "Textbook", "Ratio", "Its status", "Its gap"]


def textbook(runner: Runner, arguments: argparse.Namespace) -> None:
    cases = (case for case in facility_cases(runner, arguments.cases, arguments.seed) if "polytope" not in case[0])
    rows = (against_textbook(runner, name, model, GAP, 20) for name, model, _ in cases)
    print_table("The textbook method, given 20 times our time", TEXTBOOK, rows)


def models(runner: Runner, arguments: argparse.Namespace) -> None:
    rows = (against_textbook(runner, path.stem, path, "", 5) for path in sorted(arguments.models.glob("*.lp")))
    print_table("Other models at the default gap; the textbook method gets 5 times our time", TEXTBOOK, rows)


def large(runner: Runner, arguments: argparse.Namespace) -> None:
    def rows() -> Rows:
        for model in ("rfl-l", "rfl-i"):
            flags = f"--model {model} --count 130 --seed {arguments.seed}"
            known = runner.solve(runner.facility(f"{flags} --known", []), f"{KNOWN_GAP} --time-limit 60", threads=1)
            run = runner.solve(runner.facility(flags, []), f"{GAP} --time-limit {math.ceil(10 * known.seconds)}")
            proven = [step["seconds"] for step in run.result["iterations"] if step["objective"] is not None]
            first = f"{proven[0]:.0f}" if proven else f"by {run.seconds:.0f}" if run.result["objective"] else "none"
            yardstick = f"{'' if known.optimal else 'over '}{known.seconds:.0f}"
            yield [model, yardstick, first, f"{run.seconds:.0f}", run.gap, *run.phases(), round(run.megabytes)]

    headings = ["Model", "Known", "First proven decision", "Seconds", "Gap", *PHASES, "MB"]
    print_table("130 random sites, given 10 times the known-demand solve", headings, rows())


def shapes(runner: Runner, arguments: argparse.Namespace) -> None:
    texts = {f"lot-sizing, {n} stores": families.lot_sizing(n, arguments.seed) for n in (10, 15, 20)}
    for units, hours in ((5, 12), (10, 24)):
        texts[f"commitment, {units} units, {hours} hours"] = families.unit_commitment(units, hours, arguments.seed)
    texts["commitment, 2 units and 2 quick starts, 4 hours"] = families.unit_commitment(2, 4, arguments.seed, 2)

    def rows() -> Rows:
        for name, text in texts.items():
            run = runner.solve(runner.write("shape", text), f"{GAP} --time-limit 60")
            yield [name, run.result["status"], run.gap, f"{run.seconds:.1f}", *run.phases(), round(run.megabytes)]

    print_table("Other shapes, for 60 s at most", ["Model", "Status", "Gap", "Seconds", *PHASES, "MB"], rows())


def starts(runner: Runner, arguments: argparse.Namespace) -> None:
    def rows() -> Rows:
        for start in ("joint", "empty", "handed", "inherited", "relaxed"):
            runs = [
                runner.solve(path, f"--start {start} --time-limit 60") for path in sorted(arguments.models.glob("*.lp"))
            ]
            nested = [run for run in runs if "nested" in run.result["algorithm"]]
            yield [start, len(nested), sum(run.optimal for run in nested), f"{sum(run.seconds for run in nested):.2f}"]

    print_table("Starts, on the other models with integer recourse", ["Start", "Models", "Optimal", "Seconds"], rows())


def unimodular(runner: Runner, arguments: argparse.Namespace) -> None:
    def rows() -> Rows:
        for part, seed in itertools.product(("set", "recourse"), (arguments.seed, arguments.seed + 1)):
            texts = (families.whole_units(9, seed, part == "recourse", hidden) for hidden in (False, True))
            runs = [runner.solve(runner.write("units", text), "--time-limit 30") for text in texts]
            yield [
                part,
                seed,
                *(cell for run in runs for cell in (f"{run.seconds:.1f}", len(run.result["iterations"]), run.gap)),
            ]

    headings = ["Unimodular", "Seed", "Relaxed: seconds", "Iterations", "Gap", "Not: seconds", "Iterations", "Gap"]
    print_table("With and without Proposition 2, for 30 s at most", headings, rows())


PARTS: dict[str, Callable[[Runner, argparse.Namespace], None]] = {
    part.__name__: part for part in (facility, textbook, models, large, shapes, starts, unimodular)
}


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--part", action="append", choices=PARTS, help="may repeat (default: all)")
    options.add_argument("--seed", type=int, default=1, help="for costs and random sites (default: %(default)s)")
    options.add_argument("--cases", type=Path, help="a folder with the ten facility models and known/, to use instead")
    options.add_argument("--models", type=Path, default=Path(__file__).parent.parent / "examples", help="other models")
    arguments = options.parse_args()
    runner = Runner(arguments)
    for part in arguments.part or PARTS:
        PARTS[part](runner, arguments)


if __name__ == "__main__":
    main()

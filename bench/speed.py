"""Measures speed as ratios within one run, with the time of each phase and the peak memory."""

import argparse
import itertools
import math
import shlex
import statistics
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

import families
from ablation import Trial, ablate, gap_of, is_closed
from applications import APPLICATIONS, Application
from cases import read_cases
from curved import hardened_sites, paid_forecasts, plants_under_factors, stores_in_ball
from horizons import sampled_orders, separate_regions, storage_expansion
from literature import HELD_OUT, TUNING
from runner import PHASES, SUMMARY, NoResult, Run, Runner, parser, print_table, with_default

GAP = "--gap 0.005"
KNOWN_GAP = "--gap 0.001"
SETS = ((0.1, "polytope"), (0.5, "polytope"), (0.1, "k1"), (0.3, "k3"), (0.5, "k5"))
Rows = Iterator[list[object]]


def facility_folder(arguments: argparse.Namespace) -> Path | None:
    return next((folder for folder in arguments.cases if (folder / "known").is_dir()), None)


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
        for name, model, known in facility_cases(runner, facility_folder(arguments), arguments.seed):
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
    cases = (
        case for case in facility_cases(runner, facility_folder(arguments), arguments.seed) if "polytope" not in case[0]
    )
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


def chosen(name: str, arguments: argparse.Namespace) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in arguments.only or ["*"])


def solve_each(runner: Runner, arguments: argparse.Namespace, title: str, listed: Sequence[Application]) -> list[Run]:
    """Prints a table of the chosen models."""
    runs: list[Run] = []

    def rows() -> Rows:
        for application in listed:
            if chosen(application.name, arguments):
                model = runner.write(application.name, application.text(arguments.seed))
                runs.append(runner.solve(model, f"--gap {application.gap} --time-limit {arguments.time_limit}"))
                yield [application.name, *runs[-1].summary()]

    title += f" with seed {arguments.seed}, for {arguments.time_limit:g} s at most"
    print_table(title, ["Model", *SUMMARY], rows())
    return runs


def print_closed(runs: Sequence[Run]) -> None:
    gaps = [gap_of(run) for run in runs if not is_closed(run)]
    median = f"; the median gap of those left open is {statistics.median(gaps):.2%}" if gaps else ""
    print(f"\n{len(runs) - len(gaps)} of {len(runs)} closed{median}")


def applications(runner: Runner, arguments: argparse.Namespace) -> None:
    solve_each(runner, arguments, "Applications", APPLICATIONS)


def tuning(runner: Runner, arguments: argparse.Namespace) -> None:
    print_closed(solve_each(runner, arguments, "Tuning models", TUNING))


def held_out(runner: Runner, arguments: argparse.Namespace) -> None:
    print_closed(solve_each(runner, arguments, "Held-out models", HELD_OUT))


def horizons(runner: Runner, arguments: argparse.Namespace) -> None:
    growing = [
        *(Application(f"storage-days-{days}", partial(storage_expansion, days), 0.005) for days in (7, 14, 28)),
        *(Application(f"samples-{count}", partial(sampled_orders, count), 0.005) for count in (250, 1000, 4000)),
        *(Application(f"regions-{count}", partial(separate_regions, count)) for count in (10, 40)),
    ]
    solve_each(runner, arguments, "Long horizons and many blocks", growing)


def curved(runner: Runner, arguments: argparse.Namespace) -> None:
    families = {"stores": stores_in_ball, "factors": plants_under_factors}
    families |= {"hardened": hardened_sites, "forecasts": paid_forecasts}
    growing = [
        Application(f"{name}-{size}", partial(make, size)) for name, make in families.items() for size in (3, 5, 7)
    ]
    solve_each(runner, arguments, "Ellipsoids and nonconvex sets", growing)


def cases(runner: Runner, arguments: argparse.Namespace) -> None:
    def rows(folder: Path, verdicts: Counter[str]) -> Rows:
        for case in read_cases(folder):
            if not chosen(case.file, arguments):
                continue
            flags = shlex.join(with_default(shlex.split(case.options), "--time-limit", arguments.time_limit))
            try:
                run = runner.solve(folder / case.file, flags, folder=folder)
                cells, verdict = (
                    run.summary(),
                    case.verdict(*(run.result[key] for key in ("status", "bound", "objective"))),
                )
            except NoResult as failure:
                cells, verdict = [failure.status, *["-"] * (len(SUMMARY) - 1)], case.verdict(failure.status, None, None)
            verdicts[verdict] += 1
            yield [case.file, *cells, verdict]

    for folder in arguments.cases:
        verdicts: Counter[str] = Counter()
        title = f"{folder}, for {arguments.time_limit:g} s at most"
        print_table(title, ["Case", *SUMMARY, "Agrees"], rows(folder, verdicts))
        if verdicts.keys() - {"-"}:
            print(f"\n{verdicts['yes']} agree, {verdicts['open']} are open, {verdicts['NO']} disagree")


def ablation(runner: Runner, arguments: argparse.Namespace) -> None:
    trials = [
        Trial(folder, case) for folder in arguments.cases for case in read_cases(folder) if chosen(case.file, arguments)
    ]
    if trials:
        ablate(runner, trials, arguments.short_limit, arguments.most_cases, arguments.technique, arguments.jobs)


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
    part.__name__: part
    for part in (
        facility,
        textbook,
        models,
        large,
        applications,
        tuning,
        held_out,
        horizons,
        curved,
        starts,
        unimodular,
        cases,
        ablation,
    )
}


def main() -> None:
    options = parser(__doc__)
    options.add_argument(
        "--part", action="append", choices=PARTS, help="may repeat (default: all, or `cases` alone if --cases is given)"
    )
    options.add_argument("--seed", type=int, default=1, help="for all random data (default: %(default)s)")
    options.add_argument(
        "--cases",
        type=Path,
        action="append",
        default=[],
        metavar="FOLDER",
        help="model files, with or without an expected.csv; may repeat. A folder with the ten facility models and "
        "known/ also replaces the generated ones, and all parts then run by default",
    )
    options.add_argument("--models", type=Path, default=Path(__file__).parent.parent / "examples", help="other models")
    shared = options.add_argument_group("for the parts from `applications` to `curved`, and `cases`")
    shared.add_argument(
        "--only", action="append", metavar="PATTERN", help="names to run, such as 'island-*'; may repeat"
    )
    shared.add_argument(
        "--time-limit", type=float, default=60, metavar="S", help="for each solve (default: %(default)s)"
    )
    own = options.add_argument_group("for the part `ablation`, which takes --cases and --only too")
    own.add_argument("--short-limit", type=float, default=12, metavar="S", help="for each solve (default: %(default)s)")
    own.add_argument("--most-cases", type=int, default=6, metavar="N", help="for each technique (default: %(default)s)")
    own.add_argument("--technique", action="append", default=[], metavar="NAME", help="may repeat (default: all)")
    own.add_argument("--jobs", type=int, default=1, metavar="N", help="solves at a time (default: %(default)s)")
    arguments = options.parse_args()
    for part in {"cases", "ablation"} & set(arguments.part or []):
        if not arguments.cases:
            options.error(f"the part `{part}` needs --cases FOLDER")
    for folder in arguments.cases:
        if not read_cases(folder):
            options.error(f"{folder} is not a folder with model files")
    runner = Runner(arguments)
    for part in arguments.part or (["cases"] if arguments.cases and not facility_folder(arguments) else PARTS):
        PARTS[part](runner, arguments)


if __name__ == "__main__":
    main()

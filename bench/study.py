"""Runs the three tables of the paper's section 6 at its gap of 0.5%, and draws its convergence plot."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure
from runner import Run, Runner, parser, print_table

RS = (0.1, 0.2, 0.3, 0.4, 0.5)
K2S = (1, 2, 3, 4, 5)
POLYTOPE = None


@dataclass(frozen=True)
class Table:
    title: str
    model: str
    method: str
    inner: bool = False

    def solve(self, runner: Runner, r: float, k2: int | None) -> Run:
        uncertainty = "--set polytope" if k2 is POLYTOPE else f"--k2 {k2}"
        model = runner.facility(f"--model {self.model} --r {r} {uncertainty}")
        return runner.solve(model, f"--gap 0.005 --time-limit 3600 --method {self.method}")

    def headings(self) -> list[str]:
        return ["LB", "UB", "Gap", *(["O-iter", "I-iter"] if self.inner else ["Iter"]), "Time (s)"]

    def cells(self, run: Run) -> list[object]:
        inner = [round(run.result["statistics"].get("scenarios", 0))] if self.inner else []
        iterations = len(run.result["iterations"])
        return [run.number("bound"), run.number("objective"), run.gap, iterations, *inner, f"{run.seconds:.1f}"]

    def rows(self, runner: Runner, pool: ThreadPoolExecutor) -> Iterator[list[object]]:
        for r in RS:
            polytope, *mixed = pool.map(self.solve, [runner] * 6, [r] * 6, [POLYTOPE, *K2S])
            for k2, run in zip(K2S, mixed, strict=True):
                left = [r, *self.cells(polytope)]
                yield [*(left if k2 == K2S[len(K2S) // 2] else [""] * len(left)), k2, *self.cells(run)]


TABLES = (
    Table("RFL-L", "rfl-l", "exact"),
    Table("RFL-I", "rfl-i", "exact", inner=True),
    Table("RFL-I by the approximation", "rfl-i", "approximate"),
)


def plot_convergence(runner: Runner, path: Path) -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    by_iteration, by_time = figure.subplots(1, 2, sharey=True)
    for k2, name, colour in ((5, "mixed-integer set, k2 = 5", "tab:blue"), (POLYTOPE, "polytope", "tab:red")):
        steps = TABLES[0].solve(runner, 0.4, k2).result["iterations"]
        for key, side, line in (("objective", "UB", "-"), ("bound", "LB", "--")):
            values = [float("nan") if step[key] is None else step[key] for step in steps]
            for axes, places in ((by_iteration, range(1, len(steps) + 1)), (by_time, [s["seconds"] for s in steps])):
                axes.plot(places, values, linestyle=line, marker="o", color=colour, label=f"{side}, {name}")
    by_iteration.set(xlabel="Iterations", ylabel="Cost")
    by_iteration.locator_params(axis="x", integer=True)
    by_time.set(xlabel="Time (s)", xlim=(0, None))
    by_time.legend()
    figure.suptitle("Convergence of RFL-L for r = 0.4")
    figure.savefig(path, dpi=110)


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--jobs", type=int, default=1, help="solves at a time (default: %(default)s)")
    arguments = options.parse_args()
    runner = Runner(arguments)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for table in TABLES:
            title = f"{table.title}: the polytope on the left, the mixed-integer set on the right"
            print_table(title, ["r", *table.headings(), "k2", *table.headings()], table.rows(runner, pool))
    plot_convergence(runner, runner.out / "convergence.png")
    print(f"\nThe convergence plot is {runner.out / 'convergence.png'}")


if __name__ == "__main__":
    main()

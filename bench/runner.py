"""Runs the command and keeps each result on disk, so that a benchmark that was stopped goes on where it was."""

import argparse
import hashlib
import json
import os
import shlex
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Run:
    result: dict[str, Any]
    megabytes: float
    processor_seconds: float

    @property
    def seconds(self) -> float:
        return float(self.result["seconds"])

    @property
    def optimal(self) -> bool:
        return bool(self.result["status"] == "optimal")

    @property
    def gap(self) -> str:
        return "-" if self.result["gap"] is None else f"{self.result['gap']:.2%}"

    def number(self, key: str) -> str:
        return "-" if self.result[key] is None else f"{self.result[key]:.2f}"

    def phases(self) -> list[str]:
        spent = self.result["statistics"]
        return [f"{spent.get(phase.lower() + '_seconds', 0):.1f}" for phase in PHASES]

    @property
    def prover(self) -> str:
        keys = (key for key in self.result["statistics"] if key.startswith("proved_by_"))
        return next(keys, "-").removeprefix("proved_by_")

    @property
    def guarantee(self) -> str:
        if self.result["objective"] is not None:
            return f"{self.result['objective']:.7g}"
        value = (self.result.get("candidate") or {}).get("value")
        return "-" if value is None else f"candidate {value:.7g}"

    def summary(self) -> list[object]:
        """The cells under SUMMARY."""
        bound = "-" if self.result["bound"] is None else f"{self.result['bound']:.7g}"
        spent = [f"{self.processor_seconds:.1f}", *self.phases(), round(self.megabytes)]
        return [self.result["status"], bound, self.guarantee, self.gap, *spent, self.prover]


PHASES = ["Master", "Polish", "Search", "Proof"]
SUMMARY = ["Status", "Bound", "Guarantee", "Gap", "Processor seconds", *PHASES, "MB", "Prover"]


class NoResult(SystemExit):
    """Ends the benchmark, unless the part has a row for it."""

    def __init__(self, words: Sequence[str], exit_status: int) -> None:
        super().__init__(f"{shlex.join(words)} failed")
        self.status = "refused" if exit_status == 2 else "failed"


def parser(description: str | None) -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(description=description)
    options.add_argument("--seawall", type=Path, default=ROOT / "build/seawall", help="the command to measure")
    options.add_argument("--out", type=Path, default=ROOT / "build/bench", help="where models and results are kept")
    options.add_argument("--threads", type=int, default=1, help="for each solve (default: %(default)s)")
    options.add_argument(
        "sites",
        nargs="*",
        metavar="-- FLAGS",
        help="flags of `generate facility` that choose the sites, such as --sites FILE (default: 40 random ones)",
    )
    return options


def digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]


def with_default(words: list[str], flag: str, value: object) -> list[str]:
    """The command refuses a flag that is given twice."""
    return words if any(word.partition("=")[0] == flag for word in words) else [*words, flag, str(value)]


class Runner:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.command: Path = arguments.seawall.resolve()
        self.threads: int = arguments.threads
        self.sites: list[str] = arguments.sites
        self.out: Path = arguments.out
        self.out.mkdir(parents=True, exist_ok=True)
        # Results of another build would make the ratios meaningless.
        self.build = digest(self.command.read_bytes())

    def write(self, name: str, text: str) -> Path:
        path = self.out / f"{name}-{digest(text.encode())}.lp"
        if not path.exists():
            draft = path.with_suffix(f".{os.getpid()}.part")
            draft.write_text(text)
            draft.replace(path)
        return path

    def facility(self, flags: str, sites: Sequence[str] | None = None) -> Path:
        words = [str(self.command), "generate", "facility", *flags.split(), *(self.sites if sites is None else sites)]
        return self.write("facility", subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout)

    def solve(self, model: Path, flags: str, threads: int | None = None, folder: Path = Path()) -> Run:
        """Files that the flags name are relative to the folder."""
        options = with_default(shlex.split(flags), "--threads", threads or self.threads)
        inputs = [model, *(folder / word for word in options if os.path.isfile(folder / word))]
        key = digest(self.build.encode(), shlex.join(options).encode(), *(path.read_bytes() for path in inputs))
        kept = self.out / f"{model.stem}.{key}.json"
        if not kept.exists():
            words = [str(self.command), "solve", str(model.resolve()), *options, "--quiet", "--json", "-"]
            with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, cwd=folder) as process:
                assert process.stdout is not None
                text = process.stdout.read()
                _, status, usage = os.wait4(process.pid, 0)
            if status != 0:
                raise NoResult(words, os.waitstatus_to_exitcode(status))
            result = json.loads(text)
            if result["status"] == "interrupted":
                raise SystemExit("interrupted; run the same command again to go on")
            draft = kept.with_suffix(".part")
            draft.write_text(json.dumps(asdict(Run(result, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime))))
            draft.replace(kept)
        return Run(**json.loads(kept.read_text()))


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row at a time, so that a long run shows its progress."""
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|{' --- |' * len(headings)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)

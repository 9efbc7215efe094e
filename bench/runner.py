"""Runs the command and keeps each result on disk, so that a benchmark that was stopped goes on where it was."""

import argparse
import hashlib
import json
import os
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Run:
    result: dict[str, Any]
    megabytes: float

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
        return [f"{spent[phase + '_seconds']:.1f}" for phase in ("master", "polish", "search", "proof")]


PHASES = ["Master", "Polish", "Search", "Proof"]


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

    def solve(self, model: Path, flags: str, threads: int | None = None) -> Run:
        flags += f" --threads {threads or self.threads}"
        kept = self.out / f"{model.stem}.{digest(self.build.encode(), model.read_bytes(), flags.encode())}.json"
        if not kept.exists():
            words = [str(self.command), "solve", str(model), *flags.split(), "--quiet", "--json", "-"]
            with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
                assert process.stdout is not None
                text = process.stdout.read()
                _, status, usage = os.wait4(process.pid, 0)
            if status != 0:
                raise SystemExit(f"{' '.join(words)} failed")
            result = json.loads(text)
            if result["status"] == "interrupted":
                raise SystemExit("interrupted; run the same command again to go on")
            draft = kept.with_suffix(".part")
            draft.write_text(json.dumps({"result": result, "megabytes": usage.ru_maxrss / 1024}))
            draft.replace(kept)
        return Run(**json.loads(kept.read_text()))


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row at a time, so that a long run shows its progress."""
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|{' --- |' * len(headings)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)

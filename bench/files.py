"""Measures how reading grows with a file's size."""

import math
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from runner import Runner, parser, print_table

BYTES_FOR_A_PAIR_OF_SITES = 72


def reading(command: Path, model: Path) -> tuple[float, float]:
    """Processor seconds and peak megabytes. An empty decision is refused as soon as the model is read."""
    with subprocess.Popen([command, "evaluate", model, "--decision", os.devnull], stderr=subprocess.PIPE) as process:
        _, _, usage = os.wait4(process.pid, 0)
        if process.stderr is None or b"there is no value" not in process.stderr.read():
            raise SystemExit(f"{model} was not read")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def rows(runner: Runner) -> Iterator[list[object]]:
    for ending, growth in (("lp", 1), ("mps", 1.6)):
        for megabytes in (10, 100):
            model = runner.out / f"large.{ending}"
            sites = math.isqrt(int(megabytes * 1e6 / BYTES_FOR_A_PAIR_OF_SITES / growth))
            subprocess.run([runner.command, "generate", "facility", "--count", str(sites), "-o", model], check=True)
            size = model.stat().st_size / 1e6
            seconds, memory = reading(runner.command, model)
            model.unlink()
            yield [
                ending.upper(),
                f"{size:.0f}",
                f"{seconds:.2f}",
                f"{memory:.0f}",
                f"{1000 * seconds / size:.0f}",
                f"{memory / size:.1f}",
            ]


if __name__ == "__main__":
    headings = ["Format", "File, MB", "Seconds", "Memory, MB", "ms per MB", "Memory per MB"]
    print_table("Reading", headings, rows(Runner(parser(__doc__).parse_args())))

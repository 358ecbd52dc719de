"""Measures the memory in which the largest plans start, against a small one's.

    python scripts/bench_memory.py target/release/foilborne

Fails if a thousand times the conditions take twice the memory.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from ferry import Ferry, peak_memory_mb

MOST_RATIO = 2
ADAPTIVE = "{ min = 2, max = 1000 }"
FIRST_LINE = " runs ("


def study(ferry: Ferry, runs: str, headings: int, heights: str) -> Path:
    """Of 10,000 conditions for each heading."""
    path = ferry.study(
        runs=runs,
        hs=f"{{ from = 0.02, to = 2, {heights} = 0.02 }}",
        tp="{ from = 7, to = 16.9, step = 0.1 }",
        heading=[index / 8 for index in range(headings)],
    )
    path.write_text(path.read_text() + "\n[criteria]\naccel_z_rms_g = 0.1\n")
    return path


def to_start(ferry: Ferry, path: Path, command: str, *flags: str) -> float:
    """The peak in MB when the campaign tells its first progress."""
    line = ferry.command(command, path, "-o", path.with_name("out"), *flags)
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        if not any(FIRST_LINE in said for said in process.stderr):
            raise RuntimeError(f"{line} did not start")
        peak = peak_memory_mb(process.pid)
        process.terminate()
    return peak


def starts(ferry: Ferry) -> bool:
    shard = ("run", "--shard", "0/8", "--threads", "1")
    ratios = []
    for name, runs, heights, command in [
        ("Fixed runs, a shard", "1000", "step", shard),
        ("Adaptive runs, a shard", ADAPTIVE, "step", shard),
        ("Adaptive runs, a coordinator", ADAPTIVE, "step", ("serve",)),
        ("A search, a shard", ADAPTIVE, "resolution", shard),
        ("A search, a coordinator", ADAPTIVE, "resolution", ("serve",)),
    ]:
        small, large = (
            to_start(ferry, study(ferry, runs, headings, heights), *command)
            for headings in (1, 1000)
        )
        print(f"{name}: {small:.0f} MB for 10,000 conditions, {large:.0f} MB for ten million")
        ratios.append(large / small)
    return max(ratios) <= MOST_RATIO


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        ferry = Ferry(Path(sys.argv[1]), Path(scratch))
        sys.exit(not starts(ferry))


if __name__ == "__main__":
    main()

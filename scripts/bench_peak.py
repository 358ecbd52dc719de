"""Measures what share of one core's multiply-add peak the fast engine reaches.

Valgrind counts the multiplications that a run executes with AVX2. Every instruction set does the
same ones in each lane, so the count holds for all.
Usage: python scripts/bench_peak.py PROGRAM  (x86-64; needs polars, valgrind and objdump)
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from ferry import Ferry

MULTIPLY = re.compile(r"^ *([0-9a-f]+):\s+v(?:mul|fn?m(?:add|sub)\d+)ps .*ymm", re.MULTILINE)
EXECUTED = re.compile(r"^0x([0-9a-f]+) (\d+)$", re.MULTILINE)


def output(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True)
    return done.stdout


def multiplications(ferry: Ferry, duration: int, addresses: set[str]) -> int:
    """Vector instructions, which is the number done in each lane."""
    study = ferry.study(runs=8, duration=duration)
    counts = study.with_name("counts")
    valgrind = ["valgrind", "--tool=callgrind", "--dump-instr=yes", "--dump-line=no"]
    valgrind += ["--compress-pos=no", f"--callgrind-out-file={counts}"]
    run = ferry.command("run", study, "-o", study.with_name("out"), "--threads", 1)
    environment = {**os.environ, "FOILBORNE_SIMD": "avx2"}
    subprocess.run(valgrind + run, check=True, capture_output=True, env=environment)
    executed = EXECUTED.findall(counts.read_text())
    return sum(int(times) for address, times in executed if address in addresses)


def main() -> None:
    peak = float(output("cargo", "bench", "-q", "-p", "foilborne-core", "--bench", "peak"))
    with tempfile.TemporaryDirectory() as scratch:
        ferry = Ferry(Path(sys.argv[1]), Path(scratch))
        listing = output("objdump", "-d", "--no-show-raw-insn", ferry.program)
        addresses = set(MULTIPLY.findall(listing))
        short, long = (multiplications(ferry, duration, addresses) for duration in (10, 30))
        per_second = (long - short) / 20
        rate = max(ferry.run(ferry.study(), "--threads", 1).rate for _ in range(3))
    print(f"{per_second:.3g} multiplications per simulated second; peak {peak:.3g} a second")
    print(f"{per_second * rate / peak:.0%} of the peak")


if __name__ == "__main__":
    main()

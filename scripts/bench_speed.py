"""Measures the speed and memory figures of docs/performance.md side by side.

Usage: python scripts/bench_speed.py PROGRAM  (needs polars and jsbsim; about ten minutes)
"""

import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from statistics import median

from ferry import EXAMPLE, Campaign, Ferry, measure

ONE_THREAD = ("--threads", 1)
REPEATS = 7
# About half of the runs crash: at any time in one sea, and at once in one of two seas.
WRECKING_SEAS = [(7, 512), ([2.5, 14], 256)]


def typical(campaign: Callable[[], Campaign]) -> Campaign:
    """The one with the median CPU time."""
    return sorted((campaign() for _ in range(REPEATS)), key=lambda done: done.cpu_s)[REPEATS // 2]


def jsbsim_rate(scratch: Path) -> float:
    script, answer = Path(__file__).with_name("jsbsim_rate.py"), scratch / "jsbsim"
    subprocess.run([sys.executable, script, answer], check=True, capture_output=True)
    return float(answer.read_text())


def engines(ferry: Ferry, usual: Campaign) -> None:
    jsbsim = jsbsim_rate(ferry.scratch)
    reference = ferry.run(ferry.study(runs=1), *ONE_THREAD, "--engine", "reference").rate
    rates = {"default": usual.rate}
    for simd, runs in (("avx512", 64), ("avx2", 64), ("neon", 64), ("portable", 2)):
        try:
            rates[simd] = ferry.run(ferry.study(runs=runs), *ONE_THREAD, simd=simd).rate
        except RuntimeError as refusal:
            if "not an instruction set" not in str(refusal):
                raise
    for name, rate in {**rates, "reference": reference, "JSBSim": jsbsim}.items():
        print(f"{name:10} {rate:8.0f} s/s {rate / jsbsim:7.2f} x JSBSim", end="")
        print(f" {rate / reference:7.0f} x reference")
    print(f"peak memory {usual.peak_mb:.0f} MB")


def real_studies(ferry: Ferry, usual: Campaign) -> None:
    sweep = ferry.study(
        runs=3,
        hs="{ from = 1, to = 3, count = 5 }",
        tp="{ from = 7, to = 10, count = 4 }",
        heading="{ from = 0, to = 180, count = 10 }",
        speed='{ from = "39 kn", to = "45 kn", count = 5 }',
    )
    print(f"1,000 conditions of 3 runs: {ferry.run(sweep, *ONE_THREAD).rate / usual.rate:.0%}")
    for hs, runs in WRECKING_SEAS:
        wrecks = ferry.run(ferry.study(runs=runs, hs=hs), *ONE_THREAD)
        crashed = (wrecks.runs["outcome"] == "crashed").sum() / len(wrecks.runs)
        print(f"Hs {hs} m, {crashed:.0%} crashed: {wrecks.rate / usual.rate:.0%}")


def served(ferry: Ferry) -> Campaign:
    study = ferry.study(runs=256)
    folder = study.with_name("out")
    serve = ferry.command("serve", study, "-o", folder)
    return measure(folder, [serve, ferry.command("work", folder / "access.json", *ONE_THREAD)])


def side_by_side(ferry: Ferry) -> Campaign:
    """Two unrelated programs with half of the runs each: the most that the two cores can give."""
    halves = [ferry.study(runs=128) for _ in range(2)]
    runs = [ferry.command("run", half, "-o", half.with_name("out"), *ONE_THREAD) for half in halves]
    return measure(halves[0].with_name("out"), runs)


def processes(ferry: Ferry) -> None:
    """Takes the ways in turns, because a shared machine's speed drifts."""
    ratios: dict[str, list[float]] = defaultdict(list)
    for _ in range(REPEATS):
        apart = served(ferry)
        one = ferry.run(ferry.study(runs=256), *ONE_THREAD)
        two = ferry.run(ferry.study(runs=256), "--threads", 2)
        ratios["speed of two threads"].append(one.wall_s / two.wall_s)
        ratios["cores that they keep busy"].append(two.cpu_s / two.wall_s)
        ratios["speed of two programs"].append(one.wall_s / side_by_side(ferry).wall_s)
        ratios["CPU of serve and work"].append(apart.cpu_s / one.cpu_s)
    for name, values in ratios.items():
        print(f"{name}: {median(values):.2f}, from {min(values):.2f} to {max(values):.2f}")


def with_ten_times_the_panels() -> str:
    craft = re.sub(r"(?m)^panels = .*\n", "", (EXAMPLE / "craft.toml").read_text())
    # A fence cuts one more panel from each strut.
    for name, panels in {"forward": 10, "aft": 20, "forward_strut": 19, "aft_struts": 19}.items():
        craft = craft.replace(f'name = "{name}"\n', f'name = "{name}"\npanels = {panels}\n')
    return craft


def scaling(ferry: Ferry, usual: Campaign) -> None:
    for name, study in {
        "duration": ferry.study(duration=6000),
        "runs": ferry.study(runs=640),
        "components": ferry.study(components=5120),
        "panels": ferry.study(with_ten_times_the_panels()),
    }.items():
        large = ferry.run(study, *ONE_THREAD)
        print(f"ten times the {name}: {large.cpu_s / usual.cpu_s:.1f} x CPU,", end="")
        print(f" {large.peak_mb / usual.peak_mb:.2f} x memory")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        ferry = Ferry(Path(sys.argv[1]), Path(scratch))
        usual = typical(lambda: ferry.run(ferry.study(), *ONE_THREAD))
        engines(ferry, usual)
        real_studies(ferry, usual)
        processes(ferry)
        scaling(ferry, usual)


if __name__ == "__main__":
    main()

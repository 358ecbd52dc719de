"""Checks on two craft that the engines agree, and that the step and the components are enough.

Usage: python scripts/check_convergence.py PROGRAM  (needs polars; about two minutes)
"""

import math
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import polars as pl
from ferry import EXAMPLE, Ferry

EVENTS = ["hull_hits", "broaches", "ventilations", "cavitations"]
# Standard errors allowed for sampling: some fifty comparisons should not fail by chance.
ERRORS = 3.0
# What each comparison found, and what it allows.
Finding = tuple[str, float, float]


def numbers(column: pl.Series) -> list[float]:
    return [float(value) for value in column]


def mean(values: list[float]) -> float:
    return sum(values) / len(values)


def variance(values: list[float]) -> float:
    centre = mean(values)
    return sum((value - centre) ** 2 for value in values) / (len(values) - 1)


def difference(first: pl.DataFrame, second: pl.DataFrame, name: str) -> tuple[float, float]:
    """Of the means, and its standard error, both as shares of the second mean."""
    a, b = numbers(first[name]), numbers(second[name])
    error = math.sqrt(variance(a) / len(a) + variance(b) / len(b))
    return abs(mean(a) / mean(b) - 1), error / mean(b)


def worst_rms(title: str, a: pl.DataFrame, b: pl.DataFrame, limit: float, errors: float) -> Finding:
    gaps = {name: difference(a, b, name) for name in a.columns if "_rms_" in name}
    name = max(gaps, key=lambda name: gaps[name][0] - errors * gaps[name][1])
    return f"{title}: {name}", gaps[name][0], limit + errors * gaps[name][1]


def event_rates(title: str, a: pl.DataFrame, b: pl.DataFrame) -> list[Finding]:
    gaps = {name: difference(a, b, name) for name in EVENTS}
    return [(f"{title}: {name}", gap, ERRORS * error) for name, (gap, error) in gaps.items()]


def history(ferry: Ferry, study: Path, engine: str) -> pl.DataFrame:
    path = study.with_name(f"{engine}.parquet")
    command = ferry.command("simulate", study, "--engine", engine, "-o", path)
    subprocess.run(command, check=True, capture_output=True)
    return pl.read_parquet(path)


def after_three_hours(ferry: Ferry, study: Path) -> list[Finding]:
    fast, reference = (
        history(ferry, study, engine).filter(pl.col("time_s") >= 10_200)
        for engine in ("fast", "reference")
    )
    names = [n for n in fast.columns if n.endswith("_g") or n in ("wave_m", "heave_m")]
    gaps = {
        name: abs(math.sqrt(variance(numbers(fast[name])) / variance(numbers(reference[name]))) - 1)
        for name in [*names, "roll_deg", "pitch_deg"]
    }
    name = max(gaps, key=lambda name: gaps[name])
    return [(f"engines, last 10 min of 3 h: {name}", gaps[name], 0.01)]


def engines(ferry: Ferry) -> list[Finding]:
    findings = []
    for heading in (150, 30):
        fast, reference = (
            ferry.run(ferry.study(runs=2, duration=300, heading=heading), "--engine", engine).runs
            for engine in ("fast", "reference")
        )
        findings.append(worst_rms(f"engines, heading {heading}", fast, reference, 0.01, 0))
    return findings


def half_step(ferry: Ferry, study: Path) -> float:
    times = numbers(history(ferry, study, "fast")["time_s"])
    return round((times[1] - times[0]) / 2, 9)


def resolution(ferry: Ferry) -> list[Finding]:
    step = half_step(ferry, ferry.study(duration=1))
    findings = []
    for hs in (2.5, 4):
        usual, finer, richer = (
            ferry.run(ferry.study(None, hs=hs, **change)).runs
            for change in ({}, {"step": step}, {"components": 1024})
        )
        if hs == 2.5:
            findings.append(worst_rms("half the step", usual, finer, 0.01, 0))
            findings.append(worst_rms("twice the components", usual, richer, 0.02, ERRORS))
        else:
            findings += event_rates("half the step, Hs 4 m", usual, finer)
            findings += event_rates("twice the components, Hs 4 m", usual, richer)
    return findings


def other_cases(ferry: Ferry) -> list[Finding]:
    """Where the step follows the waves that are felt, and the sea is sampled most thinly."""
    dinghy = EXAMPLE.parent / "dinghy/benchmark.toml"
    findings = []
    for title, like, heading, duration in [
        ("ferry abeam", EXAMPLE / "benchmark.toml", 90, 200),
        ("dinghy", dinghy, 150, 60),
        ("dinghy abeam", dinghy, 90, 60),
    ]:
        study = partial(ferry.study, None, like=like, heading=heading, duration=duration)
        step = half_step(ferry, study())
        usual, finer = ferry.run(study(runs=16)).runs, ferry.run(study(runs=16, step=step)).runs
        findings.append(worst_rms(f"half the step, {title}", usual, finer, 0.01, 0))
    fast, reference = (
        ferry.run(ferry.study(like=dinghy, runs=2, duration=60), "--engine", engine).runs
        for engine in ("fast", "reference")
    )
    return [*findings, worst_rms("engines, dinghy", fast, reference, 0.01, 0)]


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(1) as background:
        ferry = Ferry(Path(sys.argv[1]), Path(scratch))
        # A quarter of the components keeps the reference engine's three hours to a few minutes.
        long = background.submit(
            after_three_hours, ferry, ferry.study(duration=10_800, components=128)
        )
        findings = engines(ferry) + resolution(ferry) + other_cases(ferry) + long.result()
    for title, found, allowed in findings:
        verdict = "ok" if found <= allowed else "FAILED"
        print(f"{title:60} {found:7.2%} of {allowed:6.2%}  {verdict}")
    return int(not all(found <= allowed for _, found, allowed in findings))


if __name__ == "__main__":
    sys.exit(main())

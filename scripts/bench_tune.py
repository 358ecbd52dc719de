"""Tunes crafts from gains of zero, and flies each result beside its hand-set gains.

Usage: bench_tune.py PROGRAM [--runs N] [--budget TIME] [STUDY ...]

Each study must lie beside its files and name craft.toml; the default is the ferry's and the
starter's. Fails if a search takes over five minutes on two threads, or if its craft is unstable or
worse than the hand-set one in a campaign on seas that neither has met.
"""

import argparse
import json
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any

import polars as pl
import tomli_w

ROOT = Path(__file__).resolve().parent.parent
STUDIES = [ROOT / "examples/ferry/study.toml", ROOT / "study/src/starter/study.toml"]
MOST_SECONDS = 300
FRESH_SEED = 987654


def output_of(program: str, *arguments: object) -> list[dict[str, Any]]:
    command = [program, *map(str, arguments), "--json"]
    return list(json.loads(subprocess.check_output(command)))


def zeroed(craft: str) -> str:
    def zero(terms: re.Match[str]) -> str:
        return re.sub(r"= *-?[\d.]+", "= 0", terms[0])

    return re.sub(r"(?m)^(input|command) = \{.*\}", zero, craft)


def campaign(program: str, study: Path, runs: int, tuned: dict[str, Any]) -> tuple[float, float]:
    """The objective, and the per cent of the runs that were lost."""
    fresh, out = study.with_name("fresh.toml"), study.with_name("out")
    changes = {"seed": FRESH_SEED, "runs": runs}
    fresh.write_text(tomli_w.dumps(tomllib.loads(study.read_text()) | changes))
    output_of(program, "run", fresh, "-o", out)
    outcomes = pl.read_parquet(out / "runs.parquet")["outcome"].to_numpy()
    lost = float(100 * (outcomes != "completed").mean())
    if tuned["objective"] == "operability":
        shares = pl.read_parquet(out / "operability.parquet")["operability_pct"]
        return float(shares.to_numpy().mean()), lost
    conditions = pl.read_parquet(out / "conditions.parquet")
    limits = [each for each in tuned["comparisons"] if each["limit"] and not each["is_guard"]]
    worst = [conditions[each["name"]].drop_nulls().to_numpy().max() for each in limits]
    return max(value / each["limit"] for value, each in zip(worst, limits, strict=True)), lost


def bench(program: str, study: Path, runs: int, budget: str, scratch: Path) -> bool:
    hand, zero, best = scratch / "hand", scratch / "zero", scratch / "tuned"
    for folder in hand, zero:
        shutil.copytree(study.parent, folder, copy_function=shutil.copyfile)
    (zero / "craft.toml").write_text(zeroed((hand / "craft.toml").read_text()))

    start, cpu_s = time.monotonic(), -resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    flags = ["--threads", "2", *(["--budget", budget] if budget else [])]
    tuned = output_of(program, "tune", zero / study.name, "-o", best, *flags)[0]
    seconds = time.monotonic() - start
    cpu_s += resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    reports = output_of(program, "stability", best / "study.toml", "--no-cg-limits")
    is_stable = all(report["stable"] for report in reports)
    before, lost_before = campaign(program, hand / study.name, runs, tuned)
    after, lost_after = campaign(program, best / "study.toml", runs, tuned)
    margins = tuned["after"]
    print(
        f"{tuned['craft']}: {seconds:.0f} s ({cpu_s:.0f} CPU s), stable {is_stable}, "
        f"{margins['gain_margin_db']} dB, {margins['phase_margin_deg']} deg; {tuned['objective']} "
        f"{before:.3g} by hand and {after:.3g} tuned; lost {lost_before:.1f}% and {lost_after:.1f}%"
    )
    if tuned["objective"] == "operability":
        is_as_good = after >= before
    else:
        is_as_good = after <= before and lost_after <= lost_before
    return is_stable and is_as_good and seconds <= MOST_SECONDS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--runs", type=int, default=8, help="of each condition, in the campaigns")
    parser.add_argument("--budget", default="", help="in place of the default")
    parser.add_argument("studies", type=Path, nargs="*", default=STUDIES)
    arguments = parser.parse_intermixed_args()
    program, passed = str(arguments.program.resolve()), []
    for study in arguments.studies:
        with tempfile.TemporaryDirectory() as scratch:
            passed.append(bench(program, study, arguments.runs, arguments.budget, Path(scratch)))
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()

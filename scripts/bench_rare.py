"""Holds `[rare]` to Rice's formula and to plain runs, and weighs its cost against theirs.

Usage: bench_rare.py FOILBORNE [rice] [plain] [cost] [--repeats N]
"""

import argparse
import math
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import polars as pl
import tomli_w

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
GRAVITY = 9.80665
LEAST_COVERAGE = 0.9
# Heights at which plain runs see 50 crashes or more, with the runs of 30 minutes that they take.
SEEN = {3.5: 176, 3.2: 560}
# The height at which the ferry crashes about once in 10,000 hours.
UNSEEN = 2.2
# An exact Poisson interval is within 50% of its rate from this count on.
EVENTS_FOR_HALF = 19

Study = dict[str, Any]


def example(name: str) -> Study:
    path = EXAMPLES / name
    study = tomllib.loads(path.read_text())
    return study | {"craft": str(path.parent / study["craft"])}


def fly(program: str, study: Study, table: str) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "study.toml").write_text(tomli_w.dumps(study))
        command = [program, "run", "study.toml", "-o", "out"]
        subprocess.run(command, cwd=name, check=True, capture_output=True)
        return pl.read_parquet(Path(name) / "out" / f"{table}.parquet").to_dicts()


def rice_rate(hs: float) -> float:
    """Troughs an hour below 1 m, in the example's band of a Pierson-Moskowitz spectrum."""
    peak, speed, variance, slope = 2 * math.pi / 8, 0.5, 0.0, 0.0
    for step in range(2000):
        frequency = 0.5 + 1.1 * (step + 0.5) / 2000
        density = frequency**-5 * math.exp(-1.25 * (peak / frequency) ** 4)
        variance += density
        slope += density * (frequency + frequency**2 * speed / GRAVITY) ** 2
    return 3600 / (2 * math.pi) * math.sqrt(slope / variance) * math.exp(-8 / hs**2)


def against_rice(program: str, repeats: int) -> bool:
    study = example("validation/rice/study.toml")
    flown = [fly(program, study | {"seed": seed}, "rare") for seed in range(1, repeats + 1)]
    print("Rice /h    mean of the estimates over it    covered    estimates")
    coverages = []
    for rows in zip(*flown, strict=True):
        exact = rice_rate(rows[0]["hs_m"])
        covers = [r["rate_low_per_hour"] <= exact <= r["rate_high_per_hour"] for r in rows]
        coverages.append(sum(covers) / repeats)
        ratio = sum(row["rate_per_hour"] for row in rows) / repeats / exact
        estimates = sum(row["estimates"] for row in rows) / repeats
        print(f"{exact:7.1e} {ratio:32.2f} {coverages[-1]:10.0%} {estimates:12.1f}")
    return min(coverages) >= LEAST_COVERAGE


def ferry_at(hs: float) -> Study:
    study = example("ferry/rare.toml")
    del study["criteria"]
    study["sweep"]["hs"] = hs
    return study | {"runs": 1}


def interval(row: dict[str, Any], stem: str) -> list[float]:
    return [row[f"{stem}{end}_per_hour"] for end in ("", "_low", "_high")]


def against_plain(program: str) -> bool:
    agree = []
    for hs, runs in SEEN.items():
        study = ferry_at(hs)
        (found,) = fly(program, study, "rare")
        # Long runs need the default sea of many components; short ones do not.
        del study["rare"], study["sea"]["components"]
        (seen,) = fly(program, study | {"runs": runs, "duration": "30 min"}, "conditions")
        rare, plain = interval(found, "rate"), interval(seen, "crashes")
        print(f"Hs {hs} m: rare {rare[0]:.3g} /h ({rare[1]:.3g} to {rare[2]:.3g}); ", end="")
        print(f"{seen['crashed']} plain crashes, {plain[0]:.3g} ({plain[1]:.3g} to {plain[2]:.3g})")
        agree.append(seen["crashed"] >= 50 and rare[1] <= plain[2] and plain[1] <= rare[2])
    return all(agree)


def cost(program: str) -> bool:
    (found,) = fly(program, ferry_at(UNSEEN), "rare")
    rate, low, high = interval(found, "rate")
    hours, plain = found["flown_s"] / 3600, EVENTS_FOR_HALF / rate
    print(f"Hs {UNSEEN} m: {rate:.3g} /h ({low:.3g} to {high:.3g}), {found['status']}, ", end="")
    print(f"in {hours:.0f} h; plain runs would take {plain:.0f} h, {plain / hours:.0f} times that")
    return bool(found["status"] == "estimated" and hours < plain / 100)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=lambda path: str(Path(path).resolve()))
    parser.add_argument("parts", nargs="*", default=["rice", "plain", "cost"])
    parser.add_argument("--repeats", type=int, default=100)
    arguments = parser.parse_args()
    parts = {
        "rice": lambda: against_rice(arguments.program, arguments.repeats),
        "plain": lambda: against_plain(arguments.program),
        "cost": lambda: cost(arguments.program),
    }
    met = [parts[part]() for part in arguments.parts]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())

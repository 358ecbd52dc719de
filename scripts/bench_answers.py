"""Measures the CPU time to two answers for the ferry: a full envelope, and a rare crash rate.

Usage: python scripts/bench_answers.py PROGRAM  (needs polars; about ten minutes on two cores)
"""

import sys
import tempfile
from pathlib import Path

import polars as pl
from ferry import EXAMPLE, Campaign, Ferry


def cost(done: Campaign) -> str:
    return f"{done.cpu_s:.0f} CPU s, {done.cpu_s / 3600:.3f} core-hours"


def envelope(ferry: Ferry) -> None:
    """The example, with runs as long and a sea as rich as the defaults."""
    study = ferry.study(like=EXAMPLE / "study.toml", runs=32, duration='"30 min"', components=512)
    done = ferry.run(study)
    limits = pl.read_parquet(done.folder / "envelope.parquet")
    hours = float(done.runs["exposure_s"].sum()) / 3600
    print(f"{len(limits)} limits to 0.1 m: {len(done.runs)} runs, {hours:.0f} h, {cost(done)}")


def crash_rate(ferry: Ferry) -> None:
    done = ferry.run(ferry.study(like=EXAMPLE / "rare.toml", hs=2.2))
    (found,) = pl.read_parquet(done.folder / "rare.parquet").to_dicts()
    rate, low, high = (found[f"rate{end}_per_hour"] for end in ("", "_low", "_high"))
    print(f"{rate:.2g} crashes an hour ({low:.2g} to {high:.2g}), {found['status']}: ", end="")
    print(f"{found['estimates']} estimates, {found['flown_s'] / 3600:.0f} h, {cost(done)}")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        ferry = Ferry(Path(sys.argv[1]), Path(scratch))
        envelope(ferry)
        crash_rate(ferry)


if __name__ == "__main__":
    main()

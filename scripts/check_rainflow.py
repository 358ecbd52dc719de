"""Compares fatigue-equivalent ranges with those that the `rainflow` package counts.

Usage: check_rainflow.py FOILBORNE
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import polars as pl
import rainflow  # type: ignore[import-untyped]

CRAFT = Path(__file__).parent.parent / "examples/catamaran/craft.toml"
EXPONENT = 10
SECONDS = 120
STUDY = f"""
craft = "{CRAFT.resolve()}"
runs = 1
duration = {SECONDS}
sea = {{ spectrum = "jonswap", tp = 4 }}
sweep = {{ hs = 0.6, heading = 130, speed = "22 kn" }}
"""
TOLERANCE = 1e-4


def equivalent_range(signal: list[float]) -> float:
    damage = sum(count * size**EXPONENT for size, count in rainflow.count_cycles(signal))
    return float((damage / SECONDS) ** (1 / EXPONENT))


def main(program: str) -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "study.toml").write_text(STUDY)
        for command in (
            "run study.toml -o out",
            "replay out --condition 0 --run 0 -o history.parquet",
        ):
            subprocess.run([program, *command.split()], cwd=folder, check=True, capture_output=True)
        stored = pl.read_parquet(folder / "out/runs.parquet").row(0, named=True)
        history = pl.read_parquet(folder / "history.parquet").filter(pl.col("time_s") >= 0)
    # Only the hinge moments are recorded with their signs, as they are counted.
    channels = [column for column in history.columns if column.endswith("_hinge_n_m")]
    errors = []
    for channel in channels:
        expected = equivalent_range(history[channel].to_list())
        found = stored[channel.replace("_hinge_", "_hinge_range_")]
        errors.append(abs(found / expected - 1))
        print(f"{channel}: {found:.6g} against {expected:.6g}")
    return int(max(errors) > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main(str(Path(sys.argv[1]).resolve())))

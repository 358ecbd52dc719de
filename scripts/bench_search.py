"""Compares the search for limits with the full 0.1 m grid, on the example ferry.

Usage: bench_search.py FOILBORNE

Fails if a limit differs by over 0.1 m, or if the search flies a fifth of the grid's time or more.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import polars as pl
from ferry import EXAMPLE, Campaign, measure

MOST_DIFFERENCE_M = 0.1
MOST_SHARE = 0.2
STUDY = """
craft = "craft.toml"
runs = 16
duration = "10 min"
settle = "30 s"

[sea]
spreading = "cos2"
components = 256

[sweep]
hs = {{ from = 0.5, to = 5, {spacing} = 0.1 }}
tp = [7, 9]
heading = [0, 90, 180]
speed = "43 kn"

[criteria]
preset = "nordforsk"
accel_z_rms_g = 0.1
hull_hits_per_hour = 30
broaches_per_hour = 30
"""


def fly(program: str, folder: Path, spacing: str) -> Campaign:
    study, out = folder / f"{spacing}.toml", folder / spacing
    study.write_text(STUDY.format(spacing=spacing))
    return measure(out, [[program, "run", str(study), "-o", str(out)]])


def in_words(limit: dict[str, float]) -> str:
    value, low, high = (limit[f"limiting_hs{end}_m"] for end in ["", "_low", "_high"])
    return f"{value:.2f} ({low:.2f} to {high:.2f})"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(EXAMPLE / "craft.toml", folder)
        campaigns = [fly(sys.argv[1], Path(folder), each) for each in ["resolution", "step"]]
        searched, full = (pl.read_parquet(each.folder / "envelope.parquet") for each in campaigns)
        hours = [float(each.runs["exposure_s"].sum()) / 3600 for each in campaigns]

    print("| Tp, s | Heading | Searched, m | Grid, m | Set by |\n|---|---|---|---|---|")
    differences = []
    for own, grid in zip(searched.to_dicts(), full.to_dicts(), strict=True):
        line = f"{own['tp_s']:g} | {own['heading_deg']:g}"
        print(f"| {line} | {in_words(own)} | {in_words(grid)} | {grid['governing']} |")
        differences.append(abs(own["limiting_hs_m"] - grid["limiting_hs_m"]))
    share, cpu = hours[0] / hours[1], campaigns[0].cpu_s / campaigns[1].cpu_s
    print(f"The limits differ by {max(differences):.3f} m at most.")
    print(f"The search flew {hours[0]:.0f} of {hours[1]:.0f} h: {share:.1%}; CPU time {cpu:.1%}.")
    sys.exit(1 if max(differences) > MOST_DIFFERENCE_M + 1e-9 or share >= MOST_SHARE else 0)


if __name__ == "__main__":
    main()

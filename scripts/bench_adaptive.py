"""Compares adaptive runs with the fixed maximum on an envelope of the example ferry.

Usage: bench_adaptive.py FOILBORNE [MAX_RUNS]

Fails if a verdict differs, or if the adaptive campaign flies over a quarter of the time.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

CRAFT = Path(__file__).resolve().parent.parent / "examples/ferry/craft.toml"
MOST_SHARE = 0.25
STUDY = """
format = 1
craft = "craft.toml"
seed = 1
runs = {runs}
duration = "5 min"
settle = "30 s"

[sea]
spectrum = "jonswap"
spreading = "cos2"
components = 256

[sweep]
hs = {{ from = 1, to = 4, step = 0.5 }}
tp = 8
heading = [0, 60, 120, 180]
speed = "43 kn"

[criteria]
preset = "nordforsk"
accel_z_rms_g = 0.1
hull_hits_per_hour = 60
"""


def fly(program: str, folder: Path, name: str, runs: str) -> list[dict[str, Any]]:
    study = folder / f"{name}.toml"
    study.write_text(STUDY.format(runs=runs))
    command = [program, "run", str(study), "-o", str(folder / name), "--json"]
    conditions: list[dict[str, Any]] = json.loads(subprocess.check_output(command))
    return conditions


def main() -> None:
    program, most = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 1024
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(CRAFT, folder)
        adaptive = fly(program, Path(folder), "adaptive", f"{{ min = 16, max = {most} }}")
        fixed = fly(program, Path(folder), "fixed", str(most))

    print("| Runs | Flown | Counted hours | Pass | Undecided | Fail |\n|---|---|---|---|---|---|")
    hours = []
    for name, conditions in [(f"{most}", fixed), (f"16 to {most}", adaptive)]:
        hours.append(sum(each["exposure_s"] for each in conditions) / 3600)
        verdicts = [each["verdict"] for each in conditions]
        counts = " | ".join(str(verdicts.count(word)) for word in ["pass", "undecided", "fail"])
        print(f"| {name} | {sum(c['runs'] for c in conditions)} | {hours[-1]:.0f} | {counts} |")

    pairs = zip(fixed, adaptive, strict=True)
    differing = [(full, short) for full, short in pairs if full["verdict"] != short["verdict"]]
    for full, short in differing:
        print(
            f"Hs {full['hs_m']} m, heading {full['heading_deg']}: {full['verdict']} by "
            f"{full['governing']}, but {short['verdict']} after {short['runs']} runs"
        )
    share = hours[1] / hours[0]
    print(f"Adaptive runs flew {share:.1%} of the time; {len(differing)} verdicts differ.")
    sys.exit(1 if differing or share > MOST_SHARE else 0)


if __name__ == "__main__":
    main()

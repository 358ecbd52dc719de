"""Checks the readers against public sample files, whose values come from wavespectra 4.9.

Usage: check_samples.py FOILBORNE SAMPLES

SAMPLES holds ndbc/ and swan/ files from the wavespectra and oceanwaves-python test data, and
polars/ from XFOIL and airfoiltools, and hindcast/ from MHKiT and metocean-stats. They are not part
of this repository.
"""

import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Check = tuple[str, bool]
DATA = Path(__file__).resolve().parent.parent / "tests/seas/data"


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=300)


def seas(program: Path, file: Path) -> list[dict[str, Any]]:
    done = run(program, "sea", file, "--json")
    if done.returncode != 0:
        sys.exit(done.stderr)
    return list(json.loads(done.stdout))


def near(name: str, value: float, expected: float, share: float = 0.01) -> Check:
    return f"{name}: {value:.4f}, expected {expected}", abs(value / expected - 1) <= share


def ndbc(program: Path, folder: Path) -> Iterator[Check]:
    cases = [
        ("41010.data_spec", 149, 1.119, 2.988),
        ("41010w2019part.txt.gz", 99, 1.902, 4.665),
        ("44004w2000.txt", 3, 1.289, None),
    ]
    for name, count, first, largest in cases:
        heights = [sea["hs_m"] for sea in seas(program, folder / name)]
        yield near(f"{name} records", len(heights), count, 0)
        yield near(f"{name} first Hs", heights[0], first)
        if largest is None:
            yield near(f"{name} last Hs", heights[-1], 1.726)
        else:
            yield near(f"{name} largest Hs", max(heights), largest)
    directed = [sea["coming_from_deg"] for sea in seas(program, folder / "41010.data_spec")]
    yield "41010.data_spec has directions throughout", None not in directed
    summary = run(program, "sea", folder / "41010.spec")
    yield (
        "41010.spec is refused as a summary",
        (summary.returncode == 2 and "summary" in summary.stderr),
    )


def swan(program: Path, folder: Path) -> Iterator[Check]:
    with (folder / "swanfile.txt").open() as table:
        expected = list(csv.DictReader(table, delimiter="\t"))
    for sea, row in zip(seas(program, folder / "swanfile.spec"), expected, strict=True):
        name = f"swanfile.spec {row['time']}"
        for ours, theirs in [("hs_m", "hs"), ("tp_s", "tp"), ("tz_s", "tm02"), ("tm01_s", "tm01")]:
            yield near(f"{name} {ours}", sea[ours], float(row[theirs]))
        # The table's mean direction does not weight frequencies by their bandwidth, so only a
        # convention that is wrong can be told from it.
        yield near(f"{name} direction", sea["coming_from_deg"], float(row["dm"]), 10 / 250)
    (cartesian,) = seas(program, folder / "a11.sp2")
    yield near("a11.sp2 Hs", cartesian["hs_m"], 1.085)
    # Its peak travels 161 degrees anticlockwise from east, in sectors of 22 degrees.
    yield near("a11.sp2 direction", cartesian["going_to_deg"], 450 - 161, 11 / 289)
    yield near("P1.SP1 locations", len(seas(program, folder / "P1.SP1")), 4, 0)


def polars(program: Path, folder: Path) -> Iterator[Check]:
    """A craft whose section is the polar must pass `check` with no word about that file."""
    craft = (DATA / "craft.toml").read_text()
    for name in ["NACA_4412_polar_Re_1000000.txt", "xf-naca2408-il-50000.csv"]:
        with tempfile.TemporaryDirectory() as scratch:
            polar = json.dumps(str((folder / name).resolve()))
            Path(scratch, "craft.toml").write_text(craft.replace('"section.pol"', polar))
            study = Path(scratch, "study.toml")
            study.write_text('format = 1\ncraft = "craft.toml"\n[sweep]\nspeed = "20 kn"\n')
            done = run(program, "check", study)
        yield f"{name} is read", done.returncode == 0 and name not in done.stderr


def hindcast(program: Path, folder: Path) -> Iterator[Check]:
    """Each table must be read, with the share of its seas over 3 m that a plain count gives."""
    with (folder / "single_year_hindcast_multiparam.csv").open() as table:
        heights = [float(row["significant_wave_height_0"]) for row in csv.DictReader(table)]
    with (folder / "Hs_Tp_scatter.csv").open() as table:
        rows = list(csv.reader(table))[1:]
    shares = {float(row[0].split("-")[0]): sum(map(float, row[1:])) for row in rows}
    expected = {
        "single_year_hindcast_multiparam.csv": sum(hs >= 3 for hs in heights) / len(heights),
        "Hs_Tp_scatter.csv": sum(v for hs, v in shares.items() if hs >= 3) / sum(shares.values()),
    }
    craft = Path(__file__).parent.parent / "examples/ferry/craft.toml"
    for name, share in expected.items():
        with tempfile.TemporaryDirectory() as scratch:
            study = Path(scratch, "study.toml")
            study.write_text(
                f"craft = {json.dumps(str(craft.resolve()))}\n"
                "sea.spectrum = 'jonswap'\n"
                "sweep = { hs = [0, 3], tp = [4.5, 28], heading = 180, speed = '43 kn' }\n"
                f"operability.scatter = {json.dumps(str((folder / name).resolve()))}\n"
            )
            (plan,) = json.loads(run(program, "check", study, "--json").stdout)
        yield near(f"{name} over 3 m", plan["uncovered_pct"], 100 * share, 0.03)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    program, samples = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    checks = [
        *ndbc(program, samples / "ndbc"),
        *swan(program, samples / "swan"),
        *polars(program, samples / "polars"),
        *hindcast(program, samples / "hindcast"),
    ]
    failures = [text for text, passed in checks if not passed]
    for text in failures:
        print(f"FAILED {text}")
    print(f"samples: {len(checks) - len(failures)} passed, {len(failures)} failed")
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()

"""Reads a campaign's tables with pyarrow, Polars and DuckDB, and runs the examples in the docs.

Usage: check_tables.py FOILBORNE
"""

import importlib
import math
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

# Imported by name because pyarrow has no type stubs.
duckdb, polars, parquet = map(importlib.import_module, ["duckdb", "polars", "pyarrow.parquet"])

ROOT = Path(__file__).resolve().parent.parent
TABLES = ["runs", "conditions", "envelope", "operability"]
METADATA = ["format_version", "program_version", "inputs_digest"]
STUDY = """
format = 1
craft = "craft.toml"
runs = 8
duration = "3 min"

[sea]
spectrum = "jonswap"
components = 128

[sweep]
hs = [1, 2, 7]
tp = [7, 9]
heading = [0, 180]
speed = "43 kn"

[criteria]
accel_z_rms_g = 0.1

[operability]
scatter = "scatter.csv"
"""

Rows = list[dict[str, Any]]


def require(fact: bool, failure: str) -> None:
    if not fact:
        sys.exit(f"check_tables: {failure}")


def read_by_all(path: str, pattern: str) -> Rows:
    """The rows at `path`, once all three libraries agree on them."""
    table = parquet.read_table(path)
    rows: Rows = table.to_pylist()
    require(bool(rows), f"{path} is empty")
    require(polars.read_parquet(path).to_dicts() == rows, f"Polars reads {path} differently")
    queried = duckdb.sql(f"SELECT * FROM '{pattern}'").fetchall()
    require(queried == [tuple(row.values()) for row in rows], f"DuckDB reads {path} differently")
    for field in table.schema:
        require(str(field.type) in ("int64", "double", "string", "bool"), f"{path} has {field}")
        require(re.fullmatch("[a-z][a-z0-9_]*", field.name) is not None, f"{path} has {field}")
    numbers = (value for row in rows for value in row.values() if isinstance(value, float))
    require(all(map(math.isfinite, numbers)), f"{path} has NaN or infinity")
    for key in METADATA if path == pattern else []:
        require(f"foilborne.{key}".encode() in table.schema.metadata, f"{path} lacks {key}")
    return rows


def check_aggregation() -> None:
    """Works out the estimates of conditions without crashes again, in SQL."""
    rows = duckdb.sql("""
        SELECT any_value(c.accel_z_rms_g), sqrt(avg(r.accel_z_rms_g ^ 2)),
               any_value(c.accel_z_peak_p90_g), quantile_cont(r.accel_z_peak_g, 0.9),
               any_value(c.broaches_per_hour), 3600 * sum(r.broaches) / sum(r.exposure_s)
        FROM 'out/runs.parquet' r JOIN 'out/conditions.parquet' c USING (condition)
        WHERE c.completed = c.runs GROUP BY condition
    """).fetchall()
    require(bool(rows), "every condition has a crash")
    for row in rows:
        for written, expected in zip(row[::2], row[1::2], strict=True):
            require(math.isclose(written, expected, rel_tol=1e-6), f"{written} is not {expected}")


def run_examples() -> None:
    page = (ROOT / "docs/results.md").read_text(encoding="utf-8")
    (query,) = re.findall(r"```sql\n(.*?)```", page, re.DOTALL)
    require(bool(duckdb.sql(query).fetchall()), "the DuckDB example gives no rows")
    (program,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    require("Empty" not in printed and "heading_deg" in printed, f"pandas printed {printed}")


def main() -> None:
    command = [str(Path(sys.argv[1]).resolve()), "run", "study.toml", "-o", "out"]
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copy(ROOT / "examples/ferry/craft.toml", "craft.toml")
        Path("study.toml").write_text(STUDY)
        Path("scatter.csv").write_text("Hs\\Tp,7,9\n1,30,20\n2,20,20\n3,4,6\n")
        subprocess.run([*command, "--shard", "0/2"], check=True, stdout=subprocess.DEVNULL)
        require(len(read_by_all("out/chunks", "out/chunks/*.parquet")) == 48, "chunks/ lacks runs")
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        runs, *_ = (read_by_all(*[f"out/{name}.parquet"] * 2) for name in TABLES)
        order = [(row["condition"], row["run"]) for row in runs]
        require(order == [divmod(index, 8) for index in range(96)], "runs are out of order")
        check_aggregation()
        run_examples()
    print("tables: pyarrow, Polars and DuckDB agree, and the examples in the docs run")


if __name__ == "__main__":
    main()

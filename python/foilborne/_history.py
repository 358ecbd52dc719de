"""The time history of one run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import pyarrow as pa

from ._errors import Error, warn
from ._parquet import read_table
from ._program import Object, Subject, ask
from ._study import Study, on_disk


def simulate(
    study: Study,
    condition: int | None = None,
    run: int = 0,
    *,
    engine: Literal["fast", "reference"] = "fast",
    channels: Sequence[str] | None = None,
    start: float | None = None,
    end: float | None = None,
    interval: float | None = None,
) -> pa.Table:
    """Flies the one run that a campaign would, and gives its time history.

    `condition` defaults to the first. The last four arguments are as in `Results.history`. A run
    that crashes ends there, with a warning.
    """
    flags = {"condition": condition, "run": run, "engine": engine}
    with on_disk(study) as subject:
        history, row = record(
            "simulate", subject, {**flags, **selection(channels, start, end, interval)}
        )
    if row["outcome"] != "completed":
        warn(f"the run {row['outcome']}: {row['reason']}")
    return history


def selection(
    channels: Sequence[str] | None, start: float | None, end: float | None, interval: float | None
) -> dict[str, object]:
    if channels is not None and not isinstance(channels, str):
        channels = ",".join(channels)
    return {"channels": channels, "from": start, "to": end, "interval": interval}


def record(command: str, subject: Subject, flags: Mapping[str, object]) -> tuple[pa.Table, Object]:
    """The history, and the run's row."""
    with TemporaryDirectory(prefix="foilborne-") as scratch:
        path = Path(scratch, "history.parquet").absolute()
        (row,) = ask(command, subject, {**flags, "output": path})
        if not path.exists():
            raise Error(f"the run has no time history, as it is {row['outcome']}: {row['reason']}")
        return read_table(path), row

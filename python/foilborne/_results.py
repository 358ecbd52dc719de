"""A results folder as Arrow tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import pyarrow as pa

from ._errors import warn
from ._history import record, selection
from ._parquet import read_table
from ._paths import AnyPath, as_path
from ._program import Object, Subject, ask, execute
from ._progress import Progress, from_status

TABLE_SUFFIX = ".parquet"


class Results(Mapping[str, pa.Table]):
    """The tables of a results folder by name, such as "runs", "conditions" and "envelope".

    Each is read when it is asked for. Opening a folder checks its files and changes none.
    """

    def __init__(self, folder: AnyPath) -> None:
        self._folder = as_path(folder).absolute()
        for failure in self._status()["failures"]:
            warn(f"{self._folder}: {failure}")

    @property
    def folder(self) -> Path:
        """The folder, as an absolute path."""
        return self._folder

    def progress(self) -> Progress:
        """How far the campaign is now, wherever it is being flown."""
        return from_status(self._status())

    def report(self) -> Path:
        """Writes report.html and every table but "runs" from the runs so far, and gives the page."""
        execute("report", Subject(self._folder), {})
        return self._folder / "report.html"

    def history(
        self,
        condition: int,
        run: int,
        *,
        channels: Sequence[str] | None = None,
        start: float | None = None,
        end: float | None = None,
        interval: float | None = None,
    ) -> pa.Table:
        """The time history of a stored run, which is flown again and must match its stored row.

        `start`, `end` and `interval` are in seconds; time is negative while settling. The default
        is every channel at every step.
        """
        flags = {"condition": condition, "run": run, **selection(channels, start, end, interval)}
        history, _ = record("replay", Subject(self._folder), flags)
        return history

    def __getitem__(self, name: str) -> pa.Table:
        if name not in self:
            raise KeyError(self._why_missing(name))
        path = self._folder / f"{name}{TABLE_SUFFIX}"
        table = read_table(path)
        if (table.schema.metadata or {}).get(b"foilborne.finished") == b"false":
            warn(f"{path} is of an unfinished campaign; see its column `finished`")
        return table

    def __iter__(self) -> Iterator[str]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())

    def __contains__(self, name: object) -> bool:
        return name in self._names()

    def __repr__(self) -> str:
        return f"<Results in {self._folder}: {', '.join(self) or 'no tables yet'}>"

    def _names(self) -> list[str]:
        return sorted(path.stem for path in self._folder.glob(f"[!.]*{TABLE_SUFFIX}"))

    def _status(self) -> Object:
        return ask("status", Subject(self._folder), {})[0]

    def _why_missing(self, name: str) -> str:
        cause = f"{self._folder} has no table `{name}`; it has {', '.join(self) or 'none'}"
        if "runs" in self:
            return cause
        return (
            f"{cause}. The campaign is unfinished: run() goes on with it, and report() writes "
            "every table but `runs` from the runs so far"
        )

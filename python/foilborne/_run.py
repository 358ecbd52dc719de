"""Flying a campaign."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

from ._paths import AnyPath, as_path
from ._program import execute
from ._progress import Progress, display
from ._results import Results
from ._study import Study, on_disk


def run(
    study: Study,
    folder: AnyPath,
    *,
    threads: int | None = None,
    engine: Literal["fast", "reference"] = "fast",
    refly: bool = False,
    progress: bool | Callable[[Progress], object] = True,
) -> Results:
    """Flies a study into a results folder, or whatever that folder still lacks of it.

    `study` is the path of a study file, or a dict with the same keys. `threads` defaults to the
    Slurm allocation, or all cores. `refly` moves results of earlier numerics aside.

    `progress` is True for a display on standard error, False for none, or a function that is
    given a `Progress` a few times a second.

    Ctrl-C, or an exception from `progress`, stops the campaign and is raised once the finished
    runs are stored. The same call then goes on from them.
    """
    folder = as_path(folder).absolute()
    flags = {"output": folder, "threads": threads, "engine": engine, "refly": bool(refly)}
    with on_disk(study) as subject, display(progress) as on_progress:
        execute("run", subject, flags, on_progress=on_progress)
    return Results(folder)

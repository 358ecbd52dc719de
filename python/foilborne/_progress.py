"""How far a campaign has got, and the display of that."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from typing import Any

from tqdm import tqdm

from ._program import Object

# Lines in a log come ever less often, so that a night fills a few pages.
FIRST_INTERVAL_S = 5
LAST_INTERVAL_S = 300


@dataclass(frozen=True)
class Progress:
    """A campaign at one moment. A search or adaptive runs raise `runs_wanted` as they go."""

    state: str
    runs_done: int
    runs_wanted: int
    runs_at_most: int
    runs_per_s: float | None
    time_left_s: float | None


def from_status(status: Object) -> Progress:
    return Progress(**{field.name: status[field.name] for field in fields(Progress)})


@contextmanager
def display(
    choice: bool | Callable[[Progress], object],
) -> Iterator[Callable[[Object], object] | None]:
    """What takes the program's progress objects."""
    if callable(choice):
        yield lambda entry: choice(from_status(entry["status"]))
    elif not choice or sys.stderr is None:
        yield None
    elif sys.stderr.isatty() or "ipykernel" in sys.modules:
        bar = Bar()
        try:
            yield bar.show
        finally:
            bar.close()
    else:
        yield Lines().show


class Bar:
    """Plain text, which a notebook draws without any widgets."""

    def __init__(self) -> None:
        self.bar: tqdm[Any] | None = None

    def show(self, entry: Object) -> None:
        done, wanted = entry["status"]["runs_done"], entry["status"]["runs_wanted"]
        # Begun only now, so that it comes below the study's warnings.
        if self.bar is None:
            self.bar = tqdm(total=wanted, bar_format="|{bar:24}| {desc}")
        self.bar.n, self.bar.total = done, wanted
        self.bar.set_description_str(entry["message"])
        # And ended at once, so that the warnings about the results start on a line of their own.
        if entry["status"]["state"] == "finished":
            self.close()

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()


class Lines:
    def __init__(self) -> None:
        self.start = self.due = time.monotonic()
        self.state = ""

    def show(self, entry: Object) -> None:
        now, state = time.monotonic(), entry["status"]["state"]
        if now >= self.due or state != self.state:
            print(entry["message"], file=sys.stderr, flush=True)
            self.due = now + min(max((now - self.start) / 4, FIRST_INTERVAL_S), LAST_INTERVAL_S)
            self.state = state

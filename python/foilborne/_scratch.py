"""Files made from dicts and datasets, and messages about them in the caller's own terms."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ._dataset import Spectral, spectra_of
from ._program import Subject
from ._swan import write_swan
from ._toml import in_words, lines_of


class Scratch:
    """Names are fixed and relative, so that a results folder's kept inputs are the same each time."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # For each file: what the caller knows it as, and what stands on a line of it.
        self.origins: dict[str, tuple[str, Callable[[int], str]]] = {}

    def add_toml(self, stem: str, table: Mapping[str, Any]) -> str:
        # The first line holds no key, as the program puts there what concerns the whole file.
        name, lines = f"{stem}.toml", [((), "# Written from a Python dict."), *lines_of(table)]
        (self.folder / name).write_text("".join(f"{text}\n" for _, text in lines), encoding="utf-8")
        self.origins[name] = (stem, lambda line: in_words(lines[line - 1][0]))
        return name

    def add_dataset(self, dataset: Spectral) -> str:
        name = "dataset.spec"
        self.origins[name] = ("dataset", write_swan(spectra_of(dataset), self.folder / name))
        return name

    def subject(self, name: str) -> Subject:
        return Subject(Path(name), self.folder, self.reword)

    def reword(self, message: str) -> str:
        def place(match: re.Match[str]) -> str:
            origin, describe = self.origins[match["file"]]
            where = describe(int(match["line"])) if match["line"] else ""
            return f"{origin}, {where}: " if where else f"{origin}: "

        names = "|".join(map(re.escape, self.origins))
        return re.sub(rf"(?<!\S)(?P<file>{names})(:(?P<line>\d+))?: ", place, message)


@contextmanager
def scratch_folder(inside: Path | None = None) -> Iterator[Scratch]:
    with TemporaryDirectory(prefix=".foilborne-", dir=inside) as folder:
        yield Scratch(Path(folder).absolute())

"""A study as the program needs it: in files."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Union

from ._dataset import is_dataset
from ._paths import AnyPath, as_path
from ._program import Subject
from ._scratch import Scratch, scratch_folder
from ._toml import Keys
from ._values import plain_table

Study = Union[AnyPath, Mapping[str, Any]]

# The keys whose text is a path, which the program would look for beside the scratch file.
FILE_KEYS = {
    ("study", "craft"),
    ("study", "sea", "file"),
    ("study", "operability", "scatter"),
    ("craft", "section", "*", "polar"),
    ("craft", "section", "*", "table"),
    ("craft", "section", "*", "cavitated_table"),
}


@contextmanager
def on_disk(study: object) -> Iterator[Subject]:
    if isinstance(study, (str, os.PathLike)):
        yield Subject(as_path(study))
    elif isinstance(study, Mapping) and not is_dataset(study):
        with scratch_folder() as scratch:
            yield scratch.subject(_add("study", study, scratch))
    else:
        raise TypeError(f"a study is a path or a dict, not {type(study).__name__}")


def _add(stem: str, table: Mapping[str, Any], scratch: Scratch) -> str:
    def with_files(keys: Keys, value: object) -> object:
        pattern = _pattern(keys)
        if is_dataset(value) and pattern == ("study", "sea"):
            return {"file": value}
        if is_dataset(value) and pattern == ("study", "sea", "file"):
            return scratch.add_dataset(value)
        if isinstance(value, Mapping) and pattern == ("study", "craft"):
            return _add("craft", value, scratch)
        if isinstance(value, os.PathLike) or (
            pattern in FILE_KEYS and isinstance(value, str) and value
        ):
            return str(as_path(value).absolute())
        return value

    return scratch.add_toml(stem, plain_table(table, (stem,), with_files))


def _pattern(keys: Keys) -> tuple[str, ...]:
    """The keys as the program reads them, with `*` for the name of a section."""
    folded = [str(key).strip().lower().replace("-", "_").replace(" ", "_") for key in keys]
    if folded[:2] == ["craft", "section"] and len(folded) > 2:
        folded[2] = "*"
    return tuple(folded)

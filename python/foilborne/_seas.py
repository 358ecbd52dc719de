"""Looking at seas, and saving a dataset as one."""

from __future__ import annotations

import os
from pathlib import Path

import pyarrow as pa

from ._dataset import Spectral, is_dataset
from ._errors import InputError
from ._paths import AnyPath, as_path
from ._program import ask, execute
from ._scratch import scratch_folder
from ._study import Study, on_disk


def seas(source: Study | Spectral) -> pa.Table:
    """The height, periods and direction of each sea, as the program reads it.

    `source` is a study, a spectrum file or a wavespectra dataset.
    """
    if is_dataset(source):
        with scratch_folder() as scratch:
            rows = ask("sea", scratch.subject(scratch.add_dataset(source)), {})
    else:
        with on_disk(source) as subject:
            rows = ask("sea", subject, {})
    return pa.Table.from_pylist(rows)


def write_sea(dataset: Spectral, path: AnyPath) -> Path:
    """Saves a wavespectra dataset as a SWAN spectral file, for the `[sea]` of a study file.

    A study gives the same results with this file as with the dataset itself. It replaces any file
    at `path`, but only once it is whole and the program has read it.
    """
    path = as_path(path).absolute()
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}")
    with scratch_folder(path.parent) as scratch:
        draft = scratch.subject(scratch.add_dataset(dataset))
        execute("sea", draft, {})
        os.replace(scratch.folder / draft.path, path)
    return path

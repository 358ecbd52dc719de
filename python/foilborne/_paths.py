"""Paths as callers give them."""

import os
from pathlib import Path
from typing import Union

AnyPath = Union[str, "os.PathLike[str]"]


def as_path(path: AnyPath) -> Path:
    """With `~` expanded, since no shell has done it."""
    return Path(os.path.expanduser(path))

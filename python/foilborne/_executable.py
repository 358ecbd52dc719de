"""Finds the program that was installed with this module."""

from functools import cache
from importlib.metadata import files
from pathlib import Path

from ._errors import Error

NAME = "foilborne"


@cache
def executable() -> Path:
    """The path is never searched, since it may hold another release or none."""
    # `pip install --target` moves the program here, and does not correct its record.
    beside = Path(__file__).parents[1] / "bin" / NAME
    recorded = [Path(file.locate()) for file in files(NAME) or [] if file.name == NAME]
    for path in [beside, *recorded]:
        if path.is_file():
            return path.resolve()
    raise Error(f"the {NAME} program is missing from this installation\nhelp: install it again")

"""What the module raises and warns."""

import inspect
import warnings


class Error(Exception):
    """The program failed. The text is its message."""

    __module__ = "foilborne"


class InputError(Error, ValueError):
    """A file, value or folder was refused. The text names the place and the cause."""

    __module__ = "foilborne"


class StudyWarning(UserWarning):
    """What the reader of a study or of its results should know."""

    __module__ = "foilborne"


def warn(message: str) -> None:
    """Blames the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, StudyWarning, stacklevel=level)

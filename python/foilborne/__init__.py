"""Monte-Carlo seakeeping and operability of hydrofoil craft.

    results = foilborne.run("boat/study.toml", "out")
    envelope = results["envelope"].to_pandas()

Each function starts the `foilborne` program that was installed with this module, so its numbers
and files are the command's. Only the names in `__all__` stay compatible between releases.
"""

from importlib.metadata import version as _version

from ._errors import Error, InputError, StudyWarning
from ._history import simulate
from ._progress import Progress
from ._results import Results
from ._run import run
from ._seas import seas, write_sea
from ._stability import Stability, StateSpace, stability

__all__ = [
    "Error",
    "InputError",
    "Progress",
    "Results",
    "Stability",
    "StateSpace",
    "StudyWarning",
    "run",
    "seas",
    "simulate",
    "stability",
    "write_sea",
]
__version__: str = _version("foilborne")

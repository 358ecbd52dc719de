"""`python -m foilborne`, for when the environment's programs are not on the path."""

import os
import sys

from ._executable import executable

if __name__ == "__main__":
    os.execv(executable(), ["foilborne", *sys.argv[1:]])

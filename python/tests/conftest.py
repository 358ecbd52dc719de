"""The tests run against the installed package, each in a folder with the starter's craft."""

import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

STUDY = """\
craft = "craft.toml"
runs = 4
duration = "3 min"
settle = "15 s"

[sea]
components = 32

[sweep]
hs = [0.2, 0.4]
tp = 5
heading = [135, 180]
speed = "26 kn"

[criteria]
accel_z_rms_g = 0.5
"""


def program(*arguments, status=0):
    """The command as a shell finds it."""
    command = ["foilborne", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stderr
    return done


def python(code, **options):
    return subprocess.Popen([sys.executable, "-c", code], text=True, **options)


def processes():
    """The parent of each process that has not ended."""
    parents = {}
    for path in Path("/proc").glob("[0-9]*"):
        try:
            state, parent = (path / "stat").read_text().rpartition(")")[2].split()[:2]
        except OSError:
            continue
        if state != "Z":
            parents[int(path.name)] = int(parent)
    return parents


def children(of=None):
    return [child for child, parent in processes().items() if parent == (of or os.getpid())]


def tables_in(folder):
    found = {path.name: path.read_bytes() for path in Path(folder).glob("*.parquet")}
    assert "runs.parquet" in found
    return found


def report_in(folder):
    """Without the folder's own path, which its replay commands name."""
    return re.sub(r"foilborne replay \S+", "", Path(folder, "report.html").read_text("utf-8"))


def read_toml(path):
    # pytest brings tomli to the Pythons that lack tomllib.
    toml = importlib.import_module("tomllib" if sys.version_info >= (3, 11) else "tomli")
    return toml.loads(Path(path).read_text("utf-8"))


@pytest.fixture(scope="session")
def starter(tmp_path_factory):
    folder = tmp_path_factory.mktemp("starter")
    program("init", folder)
    (folder / "study.toml").write_text(STUDY)
    program("run", folder / "study.toml", "-o", folder / "expected")
    return folder


@pytest.fixture(autouse=True)
def site(starter, tmp_path, monkeypatch):
    """Holds craft.toml, study.toml and the command's results of it in `expected`."""
    shutil.copytree(starter, tmp_path / "site")
    monkeypatch.chdir(tmp_path / "site")


@pytest.fixture
def study():
    """The same as study.toml."""
    return {
        "craft": "craft.toml",
        "runs": 4,
        "duration": "3 min",
        "settle": "15 s",
        "sea": {"components": 32},
        "sweep": {"hs": [0.2, 0.4], "tp": 5, "heading": [135, 180], "speed": "26 kn"},
        "criteria": {"accel_z_rms_g": 0.5},
    }


@pytest.fixture
def craft():
    return read_toml("craft.toml")

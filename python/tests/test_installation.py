"""What the wheel puts in an environment."""

import inspect
import os
import re
import shutil
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

from conftest import program, python, tables_in

import foilborne

# docs/python.md is the wheel's description.
MANUAL = distribution("foilborne").read_text("METADATA")


def test_the_module_and_the_program_are_one_release():
    assert program("--version").stdout == f"foilborne {foilborne.__version__}\n"


def test_the_module_needs_no_activation_and_passes_over_another_program_on_the_path():
    Path("foilborne").write_text("#!/bin/sh\nexit 1\n")
    Path("foilborne").chmod(0o755)
    with python("import foilborne; foilborne.run('study.toml', 'out')", env={"PATH": "."}) as run:
        assert run.wait() == 0
    assert tables_in("out") == tables_in("expected")


def test_slurm_jobs_start_the_installed_program_by_its_whole_path():
    command = [sys.executable, "-m", "foilborne", "slurm", "study.toml", "-o", "out", "--dry-run"]
    scripts = subprocess.check_output(command, env={}, text=True)
    (path,) = set(re.findall(r"(/\S*/foilborne) (?:serve|work) ", scripts))
    assert Path(path).parent == Path(sys.prefix, "bin").resolve()
    assert Path(path).read_bytes().startswith(b"\x7fELF") and os.access(path, os.X_OK)


def test_importing_needs_none_of_the_optional_packages():
    absent = "import sys; sys.modules.update(dict.fromkeys(['xarray', 'wavespectra', 'polars']))"
    with python(f"{absent}; import foilborne; foilborne.seas('study.toml')") as script:
        assert script.wait() == 0


def test_every_public_name_is_typed_and_in_the_manual():
    assert Path(foilborne.__file__).with_name("py.typed").exists()
    assert sorted(name for name in vars(foilborne) if name[0] != "_") == foilborne.__all__
    for name in foilborne.__all__:
        assert re.search(rf"`{name}\b", MANUAL), name
        assert inspect.getdoc(getattr(foilborne, name))


def test_the_manuals_examples_run():
    program("init", "boat")
    shutil.copy(Path(__file__).parents[1] / "example/made-up-buoy.txt", ".")
    blocks = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    with python("\n".join(blocks), stdout=subprocess.PIPE) as script:
        assert "hs_m" in script.communicate()[0]
    assert script.returncode == 0


def test_no_name_is_ever_withdrawn():
    promised = "Error InputError Progress Results Stability StateSpace StudyWarning run seas"
    assert {*promised.split(), "simulate", "stability", "write_sea"} <= set(foilborne.__all__)

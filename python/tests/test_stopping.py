"""Ctrl-C and other ends: the program stops, nothing is left behind, and the campaign goes on."""

import _thread
import os
import signal
import subprocess
import threading
import time
from pathlib import Path

import pytest
from conftest import STUDY, children, processes, program, python, tables_in

import foilborne

# A shell starts its background jobs with Ctrl-C ignored.
SCRIPT = """
import signal, foilborne
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    foilborne.run("endless.toml", "out", threads=1, progress=False)
except KeyboardInterrupt:
    print("interrupted", foilborne.Results("out").progress().state, flush=True)
    input()
"""


@pytest.fixture(autouse=True)
def endless(site):
    Path("endless.toml").write_text(STUDY.replace("runs = 4", "runs = 2000"))


def wait_for(look):
    deadline = time.monotonic() + 120
    while not (found := look()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


@pytest.fixture
def flying():
    """A Python in a process group of its own, and its program, which has stored some runs."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with python(SCRIPT, start_new_session=True, **pipes) as script:
        wait_for(lambda: list(Path("out/chunks").glob("*.parquet")))
        (child,) = children(script.pid)
        yield script, child
        for process in {script.pid, child} & processes().keys():
            os.kill(process, signal.SIGKILL)


@pytest.mark.parametrize("send", [os.killpg, os.kill], ids=["terminal", "python alone"])
def test_ctrl_c_stops_the_program_before_it_is_raised(flying, send):
    script, child = flying
    send(script.pid, signal.SIGINT)
    assert script.stdout.readline() == "interrupted stopped\n"
    assert child not in processes()
    assert foilborne.Results("out").progress().runs_done > 0


def test_the_program_does_not_outlive_a_killed_python(flying):
    script, child = flying
    script.kill()
    wait_for(lambda: child not in processes())
    assert foilborne.Results("out").progress().state == "stopped"


def test_an_interrupt_without_a_signal_stops_a_silent_command(study):
    study.update(duration="100 day", sea={"components": 4096})
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)

    def interrupt():
        wait_for(lambda: list(Path().glob("foilborne-*/*")) + list(Path().glob("foilborne-*/.*")))
        _thread.interrupt_main()

    interrupter = threading.Thread(target=interrupt)
    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("tempfile.tempdir", os.getcwd())
        interrupter.start()
        foilborne.simulate(study, 0, interval=100)
    interrupter.join()
    signal.signal(signal.SIGINT, earlier)
    assert children() == []
    assert list(Path().glob("*foilborne-*")) == []


def test_a_stopped_dict_study_goes_on_to_the_bytes_of_an_undisturbed_file(study):
    study["runs"] = 128
    Path("study.toml").write_text(STUDY.replace("runs = 4", "runs = 128"))

    def stop(progress):
        if progress.runs_done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        foilborne.run(study, "out", threads=1, progress=stop)
    assert children() == []
    kept = foilborne.Results("out").progress().runs_done
    assert 0 < kept < 512

    seen = []
    foilborne.run(study, "out", progress=seen.append)
    assert seen[0].runs_done >= kept
    program("run", "study.toml", "-o", "undisturbed")
    assert tables_in("out") == tables_in("undisturbed")


@pytest.mark.parametrize(
    ("sent", "words"), [(signal.SIGKILL, "signal 9"), (signal.SIGTERM, "chunks are kept")]
)
def test_a_program_that_another_ends_is_an_error(sent, words):
    def end(progress):
        for child in children() if progress.state == "running" else []:
            os.kill(child, sent)

    with pytest.raises(foilborne.Error, match=words) as failed:
        foilborne.run("endless.toml", "out", threads=1, progress=end)
    assert not isinstance(failed.value, foilborne.InputError)

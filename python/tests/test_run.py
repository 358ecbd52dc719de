"""Campaigns from a study file: their bytes, progress, warnings and errors."""

import io
import shutil
import sys
import time
from pathlib import Path

import pytest
from conftest import STUDY, children, program, report_in, tables_in

import foilborne


def test_results_have_the_commands_bytes():
    foilborne.run("study.toml", "out", threads=1)
    assert tables_in("out") == tables_in("expected")
    assert report_in("out") == report_in("expected")


def test_a_study_that_grows_flies_only_the_new_runs():
    Path("study.toml").write_text(STUDY.replace("runs = 4", "runs = 6"))
    seen = []
    results = foilborne.run(Path("study.toml"), Path("expected"), progress=seen.append)
    assert min(each.runs_done for each in seen) >= 16
    assert results["runs"].num_rows == 24


def test_paths_may_start_with_a_dash_or_a_tilde_and_hold_spaces(monkeypatch):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    shutil.copy("study.toml", "-étude 1.toml")
    foilborne.run("-étude 1.toml", "~/-hs=1 [å]")
    assert tables_in("-hs=1 [å]") == tables_in("expected")
    assert "hs" not in foilborne.Results("-hs=1 [å]")["runs"].column_names


def test_a_callback_is_told_of_progress_up_to_the_last_run(capsys):
    seen = []
    foilborne.run("study.toml", "out", progress=seen.append)
    done = [each.runs_done for each in seen]
    assert done == sorted(done)
    assert (seen[-1].state, seen[-1].runs_done, seen[-1].runs_wanted) == ("finished", 16, 16)
    assert capsys.readouterr() == ("", "")


def test_a_slow_callback_skips_to_the_latest_progress():
    seen = []

    def dawdle(progress):
        seen.append(progress.state)
        while children():
            time.sleep(0.02)

    foilborne.run("study.toml", "out", progress=dawdle)
    # The program tells of at least three states: running, merging and finished.
    assert len(seen) <= 2 and seen[-1] == "finished"


def test_a_log_gets_plain_lines(capsys):
    foilborne.run("study.toml", "out")
    out, log = capsys.readouterr()
    assert out == "" and "\r" not in log
    assert log.splitlines()[-1].startswith("16 of 16 runs")


def test_a_terminal_gets_a_bar(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    foilborne.run("study.toml", "out")
    last = terminal.getvalue().split("\r")[-1]
    assert "#" * 24 + "| 16 of 16 runs" in last and last.endswith("\n")


def test_progress_can_be_turned_off(capfd):
    foilborne.run("study.toml", "out", progress=False)
    assert capfd.readouterr() == ("", "")


def test_a_warning_comes_once_before_the_runs_and_blames_the_caller(recwarn):
    Path("study.toml").write_text(STUDY.replace("3 min", "1 min"))
    warned_by_then = []
    foilborne.run("study.toml", "out", progress=lambda _: warned_by_then.append(len(recwarn)))
    (warning,) = recwarn
    assert warned_by_then[0] == 1
    assert warning.category is foilborne.StudyWarning and warning.filename == __file__
    assert f"warning: {warning.message}\n" in program("check", "study.toml").stderr


def test_warnings_about_the_runs_are_raised_too():
    Path("study.toml").write_text(STUDY.replace('"26 kn"', '["3 kn", "26 kn"]'))
    with pytest.warns(foilborne.StudyWarning) as warned:
        foilborne.run("study.toml", "out")
    (told, *_) = program("report", "out", "--json").stderr.split("\nwarning: ")
    assert told.removeprefix("warning: ").strip() in [str(each.message) for each in warned]


def test_bad_input_raises_the_programs_whole_message():
    Path("study.toml").write_text(STUDY.replace('"26 kn"', "26").replace("runs", "rums"))
    with pytest.raises(foilborne.InputError) as refused:
        foilborne.run("study.toml", "out")
    assert f"error: {refused.value}\n" == program("run", "study.toml", "-o", "out", status=2).stderr
    assert "\nhelp: " in str(refused.value)
    assert not Path("out").exists()


def test_a_folder_of_another_study_is_refused_and_kept():
    before = tables_in("expected")
    Path("study.toml").write_text("seed = 2\n" + STUDY)
    with pytest.raises(foilborne.InputError, match="seed was 1 and is now 2"):
        foilborne.run("study.toml", "expected")
    assert tables_in("expected") == before


@pytest.mark.parametrize("argument", [{"threads": 0}, {"engine": "quick"}])
def test_a_bad_argument_is_named(argument):
    with pytest.raises(foilborne.InputError, match=f"^invalid value .* '--{next(iter(argument))}"):
        foilborne.run("study.toml", "out", **argument)

"""Time histories."""

import shutil

import numpy as np
import pyarrow.parquet as pq
import pytest
from conftest import program
from test_results import FORMAT_1

import foilborne


def test_a_stored_runs_history_is_the_commands_and_has_its_rms():
    results = foilborne.Results("expected")
    row = results["runs"].to_pandas()[["condition", "run", "heave_rms_m"]].iloc[14]
    history = results.history(row["condition"], row["run"])
    program("replay", "expected", "--condition", 3, "--run", 2, "-o", "run.parquet")
    assert history.equals(pq.read_table("run.parquet"))
    counted = history.to_pandas().query("time_s > 0")
    assert counted["heave_m"].std(ddof=0) == pytest.approx(row["heave_rms_m"], rel=1e-3)


def test_simulate_flies_the_run_that_the_campaign_did(study):
    assert foilborne.simulate(study, 3, 2).equals(foilborne.Results("expected").history(3, 2))


def test_channels_and_times_can_be_chosen():
    chosen = {"channels": ["pitch_deg", "heave_m"], "start": -5, "end": 20.0, "interval": 0.5}
    history = foilborne.Results("expected").history(0, 0, **chosen)
    assert history.column_names == ["time_s", "pitch_deg", "heave_m"]
    times = history["time_s"].to_numpy()
    assert -5 <= times[0] < -4.4 and 19.4 < times[-1] <= 20
    assert np.diff(times) == pytest.approx(0.5, abs=0.02)
    assert foilborne.simulate("study.toml", 0, channels="wave_m").num_columns == 2


def test_leaving_out_the_condition_of_a_sweep_warns():
    with pytest.warns(foilborne.StudyWarning, match="first of 4 conditions"):
        foilborne.simulate("study.toml")


def test_a_history_that_a_crash_cuts_short_warns(study):
    study.update(initial={"roll": 40, "roll_rate": 500}, settle=0)
    with pytest.warns(foilborne.StudyWarning) as warned:
        history = foilborne.simulate(study, 0)
    assert str(warned[-1].message).startswith("the run crashed: ")
    assert history["time_s"][-1].as_py() < 180


def test_a_run_of_earlier_numerics_warns_that_it_is_flown_afresh():
    shutil.copytree(FORMAT_1 / "finished", "old")
    with pytest.warns(foilborne.StudyWarning, match="numerics"):
        assert foilborne.Results("old").history(0, 0).num_rows > 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"condition": 4, "run": 0}, "condition 4"),
        ({"condition": 0, "run": 9}, "run 9"),
        ({"condition": 0, "run": 0, "channels": ["heeve_m"]}, "heeve_m"),
    ],
)
def test_what_a_campaign_does_not_have_is_refused(arguments, words):
    with pytest.raises(foilborne.InputError, match=words):
        foilborne.Results("expected").history(**arguments)

"""Results folders as tables."""

import json
import shutil
from pathlib import Path

import pandas as pd
import polars as pl
import pytest
from conftest import program, tables_in

import foilborne

FORMAT_1 = Path(__file__).parents[2] / "results/tests/format-1"


def test_pandas_and_polars_take_every_table():
    results = foilborne.Results("expected")
    assert list(results) == ["conditions", "envelope", "runs"]
    for name, table in results.items():
        path = f"expected/{name}.parquet"
        pd.testing.assert_frame_equal(table.to_pandas(), pd.read_parquet(path))
        assert pl.DataFrame(table).equals(pl.read_parquet(path))
    assert results["runs"].schema.metadata[b"foilborne.engine"] == b"fast"


def test_rows_are_those_that_the_command_prints():
    printed = json.loads(program("report", "expected", "--json").stdout)
    assert foilborne.Results("expected")["conditions"].to_pylist() == printed


@pytest.mark.filterwarnings("ignore::foilborne.StudyWarning")
def test_a_time_series_saved_by_pandas_gives_a_table_of_months(study):
    times = pd.to_datetime(["2021-01-01", "2021-01-02", "2021-07-01", "2021-07-02"])
    pd.DataFrame({"time": times, "hs": [0.25, 2.0, 0.25, 0.25], "tp": 5.0}).to_csv(
        "series.csv", index=False
    )
    results = foilborne.run({**study, "operability": {"scatter": "series.csv"}}, "expected")
    assert results["months"]["operability_pct"].drop_null().to_pylist() == pytest.approx([50, 100])


def test_a_table_that_a_later_release_adds_is_found():
    shutil.copy("expected/envelope.parquet", "expected/tides.parquet")
    assert foilborne.Results("expected")["tides"].num_rows == 2


def test_a_missing_table_is_named_with_those_there_are():
    results = foilborne.Results("expected")
    assert "rare" not in results and results.get("rare") is None
    with pytest.raises(KeyError, match="no table `rare`; it has conditions, envelope, runs"):
        results["rare"]


def test_results_stay_open_in_another_working_folder(monkeypatch):
    results = foilborne.Results("expected")
    monkeypatch.chdir("..")
    assert results["runs"].num_rows == 16


def test_a_format_1_folder_opens_unchanged():
    shutil.copytree(FORMAT_1 / "finished", "old")
    results = foilborne.Results("old")
    assert list(results) == ["conditions", "envelope", "operability", "runs"]
    assert results["runs"]["run"].to_pylist() == [0, 1, 2, 3] * 4
    assert results.progress().state == "finished"
    assert tables_in("old") == tables_in(FORMAT_1 / "finished")


def test_an_unfinished_folder_gives_its_tables_so_far_with_a_warning():
    shutil.copytree(FORMAT_1 / "half", "half")
    results = foilborne.Results("half")
    assert results.progress() == foilborne.Progress("stopped", 8, 16, 16, None, None)
    assert list(results) == []
    with pytest.raises(KeyError, match="unfinished"):
        results["conditions"]
    with pytest.warns(foilborne.StudyWarning):
        assert results.report().is_file()
    with pytest.warns(foilborne.StudyWarning, match="unfinished"):
        assert sum(results["conditions"]["runs"].to_pylist()) == 8
    assert "runs" not in results


@pytest.mark.filterwarnings("ignore::foilborne.StudyWarning")
def test_earlier_numerics_are_flown_again_only_when_asked():
    shutil.copytree(FORMAT_1 / "half", "half")
    with pytest.raises(foilborne.InputError, match="refly"):
        foilborne.run("half/inputs/study.toml", "half")
    assert foilborne.run("half/inputs/study.toml", "half", refly=True)["runs"].num_rows == 16
    assert foilborne.Results("half/earlier/numerics-1").progress().runs_done == 8


@pytest.mark.parametrize("folder", ["nowhere", ".", "study.toml"])
def test_anything_but_a_results_folder_is_refused(folder):
    with pytest.raises(foilborne.InputError, match="not a (results )?folder"):
        foilborne.Results(folder)


def test_a_newer_format_is_refused():
    path = Path("expected/state/plan-1/campaign.json")
    path.write_text(json.dumps({**json.loads(path.read_text()), "format": 2}))
    with pytest.raises(foilborne.InputError, match="format 2"):
        foilborne.Results("expected")


def test_a_damaged_table_is_warned_of_and_named():
    path = Path("expected/runs.parquet")
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.warns(foilborne.StudyWarning, match="runs.parquet"):
        results = foilborne.Results("expected")
    with pytest.raises(foilborne.InputError, match="runs.parquet: cannot be read"):
        results["runs"]

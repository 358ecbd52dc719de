"""Studies and craft as dicts."""

import datetime
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from conftest import STUDY, program, read_toml, report_in, tables_in

import foilborne
from foilborne._study import FILE_KEYS

POLAR = "alpha (deg),cl,cd\n" + "".join(f"{a},{0.3 + a / 9.5},0.009\n" for a in range(-12, 13, 2))
SCATTER = "hs (m),tp (s),count\n0.25,5,30\n0.35,5,10\n"


def test_a_dict_gives_the_bytes_of_the_same_study_in_a_file(study):
    foilborne.run(study, "out")
    assert tables_in("out") == tables_in("expected")
    assert report_in("out") == report_in("expected")


def test_a_craft_dict_gives_the_bytes_of_its_file(study, craft):
    foilborne.run({**study, "craft": craft}, "out")
    assert tables_in("out") == tables_in("expected")


def test_what_is_kept_of_a_dict_reads_back_as_that_dict(study, craft):
    craft["name"] = 'Sjø "Örn" \\ 🌊 #1'
    study["sweep"].update({"hs": [0.2, {"from": 0.3, "to": 0.4, "count": 2}], "heading": 180})
    study["sweep"]["foil.forward.incidence"] = {"values": [1e-05]}
    foilborne.run({**study, "craft": craft}, "out")
    assert read_toml("out/inputs/craft.toml") == craft
    assert read_toml("out/inputs/study.toml") == study


def test_a_dict_resumes_a_files_folder_and_the_command_resumes_a_dicts(study):
    seen = []
    foilborne.run(study, "expected", progress=seen.append)
    assert {each.runs_done for each in seen} == {16}
    Path("craft.toml").unlink()
    shutil.move("expected", "moved")
    program("run", "moved/inputs/study.toml", "-o", "moved")


def test_running_a_dict_again_adds_nothing_to_the_folder(study, craft):
    study["craft"] = craft
    foilborne.run(study, "out")
    first = set(Path("out").rglob("*"))
    foilborne.run(study, "out")
    assert set(Path("out").rglob("*")) == first


@pytest.mark.parametrize(
    "heights",
    [
        (0.2, 0.4),
        np.array([0.2, 0.4]),
        np.array([0.2, 0.4], dtype=np.float32),
        [np.float64(0.2), np.array(0.4)],
        np.array(["20 cm", "40 cm"]),
        pd.Series([0.2, 0.4], index=[7, 3]),
        pl.Series([0.2, 0.4]),
        xr.DataArray([0.2, 0.4]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_values_may_come_from_numpy_and_its_kin(study, heights):
    study.update(craft=Path("craft.toml"), runs=np.int64(4), seed=None)
    study.update(duration=datetime.timedelta(minutes=3), settle=np.timedelta64(15, "s"))
    study["sweep"].update(hs=heights, tp=np.uint8(5), heading=range(135, 181, 45))
    foilborne.run(study, "out")
    assert tables_in("out") == tables_in("expected")


@pytest.mark.filterwarnings("ignore::foilborne.StudyWarning")
def test_paths_in_a_dict_are_from_the_working_folder(study, craft, monkeypatch):
    Path("polar.csv").write_text(POLAR)
    Path("site.csv").write_text(SCATTER)
    plain = Path("craft.toml").read_text()
    section = re.compile(r"(\[section\.cambered\]).*?(?=\[section)", re.DOTALL)
    Path("craft.toml").write_text(section.sub(r'\1\npolar = "polar.csv"\n', plain))
    weights = '[operability]\nscatter = "site.csv"\nheading_weights = { 135 = 1, 180 = 3 }'
    Path("study.toml").write_text(STUDY + weights)
    program("run", "study.toml", "-o", "file")

    Path("below").mkdir()
    monkeypatch.chdir("below")
    craft["section"]["cambered"] = {"Polar": "../polar.csv"}
    operability = {"scatter": "../site.csv", "heading_weights": {135: 1, np.float64(180): 3}}
    foilborne.run({**study, "craft": craft, "operability": operability}, "dict")
    assert "operability.parquet" in tables_in("dict")
    assert tables_in("dict") == tables_in("../file")


def test_every_key_that_names_a_file_is_known():
    def file_keys(schema, keys):
        if schema.get("type") == "string" and re.search(
            r"\b(file|CSV|table|The same for cavitated)\b", schema.get("description", "")
        ):
            yield keys
        for name, inner in schema.get("properties", {}).items():
            yield from file_keys(inner, (*keys, name))
        for inner in (schema.get("additionalProperties"), schema.get("items")):
            if isinstance(inner, dict):
                yield from file_keys(inner, (*keys, "*"))

    schemas = {kind: json.loads(program("schema", kind).stdout) for kind in ("study", "craft")}
    assert {keys for kind in schemas for keys in file_keys(schemas[kind], (kind,))} == FILE_KEYS


def test_the_callers_dict_is_left_as_it_was(study):
    before = json.dumps(study)
    foilborne.seas(study)
    assert json.dumps(study) == before


@pytest.mark.parametrize(
    ("keys", "value", "words"),
    [
        (("sweep", "speed"), 26, "study, sweep.speed: speed 26 has no unit\nhelp: "),
        (("sweep", "hs"), [0.2, "tall"], "study, sweep.hs: "),
        (("sweep", "hs"), [0.2, float("nan")], "study, sweep.hs: "),
        (("sweep", "foil.forward.cord"), [1], 'study, sweep."foil.forward.cord": '),
        (("craft", "mass"), None, "craft: mass is missing"),
        (("rums",), 4, "study, rums: "),
        (("craft", "foil", 2, "chord"), -1, "craft, foil[2].chord: "),
        (("craft", "hull", "station", 1, "beam"), "wide", "craft, hull.station[1].beam: "),
        (("craft", "surface", 1, "command"), {"hight": 1}, "craft, surface[1].command.hight: "),
        (("sweep", "hs"), {0.2, 0.4}, "study, sweep.hs: a value of type set cannot be used"),
        (("sweep", "hs"), [0.2, None], "study, sweep.hs[1]: a value of type NoneType"),
        (("sweep", "hs"), np.ma.masked_equal([1, 9], 9), "study, sweep.hs: a value of type Mask"),
        (("craft", "cg", 0), 1j, "craft, cg[0]: a value of type complex"),
        (("criteria",), {1: 1, "1": 2}, "study, criteria.1: this key is given twice"),
    ],
)
def test_a_mistake_is_placed_by_its_keys(study, craft, keys, value, words):
    inner = study = {**study, "craft": craft}
    for key in keys[:-1]:
        inner = inner[key]
    inner[keys[-1]] = value
    with pytest.raises(foilborne.InputError) as refused:
        foilborne.run(study, "out")
    assert words in str(refused.value)
    assert ".toml" not in str(refused.value)


def test_a_mistake_in_a_file_that_a_dict_names_keeps_its_line(study):
    Path("craft.toml").write_text('colour = "red"\n' + Path("craft.toml").read_text())
    with pytest.raises(foilborne.InputError, match=re.escape(f"{Path.cwd()}/craft.toml:1: ")):
        foilborne.run(study, "out")


def test_a_missing_file_is_named_where_the_caller_meant_it(study):
    with pytest.raises(foilborne.InputError) as refused:
        foilborne.run({**study, "craft": "carft.toml"}, "out")
    assert f"study, craft: cannot read {Path.cwd()}/carft.toml" in str(refused.value)


def test_a_study_of_another_type_is_refused():
    with pytest.raises(TypeError, match="a path or a dict, not list"):
        foilborne.run(["study.toml"], "out")

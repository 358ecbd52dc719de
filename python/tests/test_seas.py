"""wavespectra datasets as seas. Expected heights and directions are wavespectra's own."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import wavespectra
import xarray as xr
from conftest import program, tables_in
from wavespectra.construct.direction import cartwright
from wavespectra.construct.frequency import jonswap

import foilborne

HERTZ = 0.04 * 1.1 ** np.arange(28)
DEGREES = np.arange(0.0, 360, 15)
TIMES = pd.date_range("2024-01-10", periods=3, freq="3h")
SAMPLES = Path(os.environ.get("FOILBORNE_SAMPLES", "no samples"))


def spectrum(hs=0.4, coming_from=240, tp=5):
    return jonswap(freq=HERTZ, fp=1 / tp, hs=hs) * cartwright(DEGREES, coming_from, 20)


@pytest.fixture
def dataset():
    """Three times at two sites, each a different wind sea with a swell across it."""
    at = {"dims": ("time", "site"), "coords": {"time": TIMES, "site": ["north", "south"]}}
    hs = xr.DataArray([[0.2, 0.3], [0.4, 0.5], [0.6, 0.7]], **at)
    coming_from = xr.DataArray([[10, 80], [150, 220], [290, 355]], **at)
    efth = spectrum(hs, coming_from) + spectrum(0.15, 100, tp=11)
    position = {"lon": ("site", [4.5, 5.25]), "lat": ("site", [60.0, 59.5])}
    return xr.Dataset({"efth": efth, **position})


def assert_as_wavespectra(dataset):
    efth = dataset["efth"] if isinstance(dataset, xr.Dataset) else dataset
    efth = efth.transpose("time", "site", "lat", "lon", ..., missing_dims="ignore").load()
    hs = efth.spec.hs(tail=False).values.ravel()
    found = foilborne.seas(dataset).to_pandas()
    assert found["hs_m"].values == pytest.approx(hs[hs > 0], rel=1e-5)
    if efth.sizes.get("dir", 1) == 1:
        assert found["coming_from_deg"].isna().all()
        return found
    # The program sends no waves the way of a negative density, but keeps each frequency's sum.
    positive = efth.clip(min=0)
    positive = (positive * efth.sum("dir") / positive.sum("dir")).fillna(0)
    turned = found["coming_from_deg"].values - positive.spec.dm().values.ravel()[hs > 0]
    assert np.abs((turned + 180) % 360 - 180).max() < 0.01
    return found


def test_each_time_and_site_keeps_its_height_direction_and_place(dataset):
    found = assert_as_wavespectra(dataset)
    assert list(pd.to_datetime(found["time"])) == list(TIMES.repeat(2))
    assert list(found["location"]) == [1, 2] * 3
    assert list(found["longitude_deg"]) == [4.5, 5.25] * 3
    assert list(found["latitude_deg"]) == [60.0, 59.5] * 3


SHAPES = {
    "array": lambda data: data.efth,
    "transposed": lambda data: data.transpose("dir", "site", "freq", "time"),
    "one time": lambda data: data.isel(time=1),
    "one site": lambda data: data.isel(site=1),
    "one spectrum": lambda data: data.efth.isel(time=0, site=0, drop=True),
    "mean": lambda data: data.mean("time"),
    "no directions": lambda data: data.efth.spec.oned(),
    "one direction": lambda data: data.efth.spec.oned().expand_dims(dir=[0.0]),
    "directions backwards": lambda data: data.isel(dir=slice(None, None, -1)),
    "directions rolled": lambda data: data.roll(dir=7, roll_coords=True),
    "directions about zero": lambda data: data.assign_coords(dir=data.dir - 180),
    "a sector": lambda data: data.sel(dir=slice(90, 240)),
    "single precision": lambda data: data.astype("float32"),
    "lazy": lambda data: data.chunk(time=1),
    "a lone extra dimension": lambda data: data.efth.expand_dims(member=[0]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_any_shape_of_dataset_is_read_as_wavespectra_reads_it(dataset, shape):
    assert_as_wavespectra(SHAPES[shape](dataset))


def test_frequencies_may_descend(dataset):
    assert foilborne.seas(dataset.isel(freq=slice(None, None, -1))) == foilborne.seas(dataset)


def test_a_grid_is_numbered_along_each_latitude():
    at = {"dims": ("lon", "lat"), "coords": {"lon": [1.0, 2.0, 3.0], "lat": [50.0, 51.0]}}
    found = assert_as_wavespectra(spectrum(xr.DataArray([[1, 4], [2, 5], [3, 6]], **at)))
    assert list(found["longitude_deg"]) == [1, 2, 3] * 2
    assert list(found["latitude_deg"]) == [50] * 3 + [51] * 3


def test_a_drifting_buoy_is_given_no_position(dataset):
    drifting = dataset.isel(site=0).assign(lon=("time", [4.5, 4.6, 4.7]))
    assert foilborne.seas(drifting)["longitude_deg"].null_count == 3


def test_a_wave_models_own_convention_is_turned_round_once():
    # WAVEWATCH III writes where the waves go, per radian. Its reader converts, and keeps the label.
    efth = np.degrees(spectrum(2.0, coming_from=60)).rename(freq="frequency", dir="direction")
    efth["direction"].attrs["standard_name"] = "sea_surface_wave_to_direction"
    position = {name: (("time", "station"), [[0.0]]) for name in ("longitude", "latitude")}
    raw = xr.Dataset({"efth": efth.expand_dims(time=TIMES[:1], station=[1]), **position})
    (sea,) = foilborne.seas(wavespectra.input.ww3.from_ww3(raw)).to_pylist()
    assert sea["going_to_deg"] == pytest.approx(60, abs=0.01)
    assert sea["hs_m"] == pytest.approx(2.0, rel=0.01)


@pytest.mark.filterwarnings("ignore::foilborne.StudyWarning")
def test_waves_from_the_course_are_head_seas(study):
    study.update(sea=spectrum(coming_from=240), sweep={"speed": "26 kn", "course": [240, 330]})
    conditions = foilborne.run(study, "out")["conditions"].to_pandas()
    assert list(conditions["heading_deg"]) == pytest.approx([180, 90], abs=0.01)
    assert conditions["wave_rms_m"].values == pytest.approx(0.4 / 4, rel=0.05)


@pytest.mark.filterwarnings("ignore::foilborne.StudyWarning")
def test_a_dataset_and_its_saved_file_give_the_same_bytes(dataset, study):
    chosen = {"components": 32, "location": 2, "start": TIMES[1]}
    study.update(sea={"file": dataset, **chosen}, sweep={"speed": "26 kn"})
    records = foilborne.run(study, "out")["conditions"]["record"].to_pylist()
    assert records == ["2024-01-10 03:00 location 2", "2024-01-10 06:00 location 2"]

    assert foilborne.write_sea(dataset, "site.spec") == Path("site.spec").absolute()
    text = Path("out/inputs/study.toml").read_text()
    Path("study.toml").write_text(text.replace("dataset.spec", "site.spec"))
    program("run", "study.toml", "-o", "file")
    assert tables_in("file") == tables_in("out")


@pytest.mark.parametrize("directional", [True, False])
def test_a_record_with_a_missing_value_is_skipped_and_named(dataset, directional):
    efth = dataset.efth if directional else dataset.efth.spec.oned()
    efth[{"time": 1, "site": 1, "freq": 9}] = np.nan
    efth[{"time": 2, "site": 0, "freq": 3}] = 999 / 360 if directional else 999
    words = "^dataset, 2024-01-10 03:00:00 location 2: skipped 2 of 6 records"
    with pytest.warns(foilborne.StudyWarning, match=words):
        assert foilborne.seas(efth)["location"].to_pylist() == [1, 2, 1, 2]


def labelled(data, name, **labels):
    data[name].attrs = labels
    return data


MISTAKES = {
    "no variable `efth`": lambda data: data.rename(efth="energy"),
    "no dimension `freq`": lambda data: data.rename(freq="frequency"),
    "`freq` has no coordinate": lambda data: data.drop_vars("freq"),
    "`dir` has no coordinate": lambda data: data.drop_vars("dir"),
    "is in m2 s rad-1": lambda data: labelled(data, "efth", units="m2 s rad-1"),
    "is in J/m2/Hz/degr": lambda data: labelled(data, "efth", units="J/m2/Hz/degr"),
    "`freq` is labelled rad/s": lambda data: labelled(data, "freq", units="rad/s"),
    "to_direction": lambda data: labelled(data, "dir", standard_name="wave_to_direction"),
    "as if in radians": lambda data: data.assign_coords(dir=np.radians(DEGREES)),
    "`dir` has a missing or repeated": lambda data: data.assign_coords(dir=DEGREES % 180),
    "dimension `part`": lambda data: data.rename(site="part"),
    "no values along `time`": lambda data: data.sel(time=slice("2030", None)),
    "`time` does not hold one date": lambda data: data.assign_coords(time=[0, 1, 2]),
    "a density is negative": lambda data: data.efth.spec.oned() - 0.001,
    "more than a sea's file": lambda data: data.efth.chunk().expand_dims(lat=40_000),
    "no record is usable": lambda data: data * np.nan,
    "which no sea has": lambda data: data * 1e4,
}


@pytest.mark.parametrize("words", MISTAKES)
def test_a_dataset_that_could_be_misread_is_refused_and_replaces_no_file(dataset, words):
    Path("site.spec").write_text("earlier")
    before = set(Path().iterdir())
    with pytest.raises(foilborne.InputError, match=f"^dataset[:,] .*{words}"):
        foilborne.write_sea(MISTAKES[words](dataset), "site.spec")
    assert Path("site.spec").read_text() == "earlier" and set(Path().iterdir()) == before


def test_a_sea_is_not_saved_in_a_folder_that_is_not_there(dataset):
    with pytest.raises(foilborne.InputError, match="site.spec: there is no folder"):
        foilborne.write_sea(dataset, "nowhere/site.spec")


def test_a_dataset_anywhere_else_in_a_study_is_refused(dataset, study):
    with pytest.raises(foilborne.InputError, match="study, swell: spectra can stand only for"):
        foilborne.seas({**study, "swell": dataset})


NDBC = [f"ndbc/41010.{end}" for end in ("data_spec", "swdir", "swdir2", "swr1", "swr2")]


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="set FOILBORNE_SAMPLES to the samples' folder")
@pytest.mark.filterwarnings("ignore::foilborne.StudyWarning")
@pytest.mark.parametrize(
    ("reader", "names"),
    [
        ("read_ndbc_ascii", NDBC),
        ("read_ndbc_ascii", ["ndbc/44004w2000.txt"]),
        ("read_ndbc_ascii", ["ndbc/41010w2019part.txt.gz"]),
        ("read_swan", ["swan/swanfile.spec"]),
        ("read_ww3", ["netcdf/ww3file.nc"]),
        ("read_era5", ["netcdf/era5file.nc"]),
        ("read_ndbc", ["netcdf/42098w9999.nc"]),
    ],
)
def test_public_samples_are_read_as_wavespectra_reads_them(reader, names):
    paths = [str(SAMPLES / name) for name in names]
    assert_as_wavespectra(getattr(wavespectra, reader)(paths if len(paths) > 1 else paths[0]))

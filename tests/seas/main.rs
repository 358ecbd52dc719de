//! Measured seas and other data files, from the file to the results.
//!
//! Each directional file in `data` holds a sea of Hs 2 m that comes from 240°. The NetCDF files and
//! the workbook are those of `scripts/sea_files.py`.

#[path = "../common/mod.rs"]
mod common;
mod describe;
mod fuzz;
mod netcdf;
mod runs;
mod workbooks;

use std::fs;
use std::path::PathBuf;
use tempfile::TempDir;

const DIRECTIONAL: [&str; 10] = [
    "buoy.data_spec",
    "99001w2024.txt",
    "nautical.sp2",
    "cartesian.sp2",
    "point.sp1",
    "from.csv",
    "to.csv",
    "grid.csv",
    "wavewatch.nc",
    "buoy.nc",
];

fn data(name: &str) -> PathBuf {
    common::in_repository("tests/seas/data").join(name)
}

/// A folder with all the data, and a `study.toml` of the tandem that goes on with this text.
fn folder_with(study: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    for file in fs::read_dir(data("")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let study = format!("format = 1\ncraft = \"craft.toml\"\n{study}");
    fs::write(folder.path().join("study.toml"), study).unwrap();
    folder
}

#[track_caller]
fn near(value: f64, expected: f64, allowed: f64) {
    assert!(
        (value - expected).abs() <= allowed,
        "{value} is not {expected} ± {allowed}"
    );
}

//! The library's signatures. If one changes, this file does not compile.

use crate::folder_of;
use foilborne::{Error, Results, Run, Study};
use std::fmt::Debug;
use std::path::{Path, PathBuf};

const _: fn(&'static str) -> Result<Study, Error> = Study::load;
const _: fn(PathBuf) -> Result<Study, Error> = Study::load;
const _: fn(&Study) -> usize = Study::condition_count;
const _: fn(&Study, usize, u64) -> Result<Run, Error> = Study::fly;
const _: fn(Study, &'static Path) -> Result<Results, Error> = Study::run;
const _: fn(Study, String) -> Result<Results, Error> = Study::run;
const _: fn(Study, &'static Path) -> Result<Results, Error> = Study::refly;
const _: fn(&Run) -> &'static str = Run::outcome;
const _: fn(&Run) -> Option<&'static str> = Run::ending;
const _: fn(&Run) -> Option<&str> = Run::reason;
const _: fn(&Run) -> f64 = Run::exposure_s;
const _: fn(&Run, &str) -> Option<f64> = Run::metric;
const _: fn(&Results, usize) -> Option<&'static str> = Results::verdict;
const _: fn(&Results) -> &[String] = Results::warnings;

const fn crosses_threads<T: Send + Sync + Unpin + 'static>() {}
const fn is_an_error<T: std::error::Error>() {}
const fn is_a_value<T: Clone + Debug>() {}

const _: () = {
    crosses_threads::<(Study, Run, Results, Error)>();
    is_an_error::<Error>();
    is_a_value::<Run>();
};

#[test]
fn a_program_of_release_0_1_0_still_flies_a_run_and_a_campaign() {
    let study = Study::load(folder_of("0.1.0").join("examples/ferry/turn.toml")).unwrap();
    let run = study.fly(0, 0).unwrap();
    assert!(["completed", "crashed"].contains(&run.outcome()));
    assert!(run.metric("accel_z_rms_g").is_some() && run.metric("no_such_column").is_none());
    assert!(study.fly(study.condition_count(), 0).is_err());

    let folder = tempfile::tempdir().unwrap();
    let results = study.run(folder.path()).unwrap();
    assert!(["pass", "undecided", "fail"].contains(&results.verdict(0).unwrap()));
    assert!(folder.path().join("report.html").is_file());
}

//! Analysing and flying the example files, and writing up the results.

use crate::common::in_repository;
use foilborne_core::linear::Complex64;
use foilborne_core::{Engine, Flight, Outcome, RunResult};
use foilborne_design::{
    self as linear, RaoOptions, StabilityOptions, StabilityReport, WaveResponse,
};
use foilborne_study::Study;
use std::sync::Arc;

pub const FOOT: f64 = 0.3048;

pub fn study(name: &str) -> Study {
    let path = in_repository(&format!("examples/validation/{name}.toml"));
    Study::load(&path).unwrap_or_else(|problems| panic!("{problems}"))
}

pub fn stability(name: &str) -> Vec<StabilityReport> {
    let options = StabilityOptions {
        skip_cg_limits: true,
        ..Default::default()
    };
    linear::stability(&study(name), options)
}

/// The responses of a study's only craft.
pub fn waves(name: &str, options: &RaoOptions) -> Vec<WaveResponse> {
    linear::rao(&study(name), options).remove(0).waves
}

/// Every run of every condition, on the vector engine.
pub fn fly(study: &Study) -> Vec<RunResult> {
    let flights = (0..study.condition_count())
        .map(|index| Arc::new(Flight::new(&study.condition(index)).unwrap()));
    let runs =
        flights.flat_map(|flight| (0..study.runs().max).map(move |run| (flight.clone(), run)));
    Engine::Fast.fly_all(&runs.collect::<Vec<_>>()).unwrap()
}

/// `None` unless the run completed.
pub fn metric(study: &Study, result: &RunResult, name: &str) -> Option<f64> {
    let column = study
        .metrics()
        .iter()
        .position(|metric| metric.name == name);
    result.values[column.expect(name)].filter(|_| result.outcome == Outcome::Completed)
}

/// A condition's value in one of the study's columns.
pub fn cell(study: &Study, condition: usize, name: &str) -> f64 {
    let column = study
        .columns()
        .iter()
        .position(|column| column.name == name);
    study.cells(condition)[column.expect(name)]
        .number()
        .expect(name)
}

pub fn roots(report: &StabilityReport) -> Vec<Complex64> {
    report
        .roots
        .iter()
        .map(|&[re, im]| Complex64::new(re, im))
        .collect()
}

pub fn phasor(gain: &linear::Gain) -> Complex64 {
    Complex64::from_polar(gain.amplitude_per_m, gain.phase_deg.to_radians())
}

pub fn error(computed: f64, published: f64) -> f64 {
    computed / published - 1.0
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut sorted = Vec::from_iter(values);
    sorted.sort_by(f64::total_cmp);
    (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0
}

pub fn percent(share: f64) -> String {
    format!("{:+.1}%", (1000.0 * share).round() / 10.0 + 0.0)
}

/// Each complex pair is written once.
pub fn list_roots(roots: &[Complex64]) -> String {
    let write = |root: &Complex64| match root.im > 1e-9 {
        true => format!("{:.3} ± {:.3}i", root.re, root.im),
        false => format!("{:.3}", root.re),
    };
    let upper = roots.iter().filter(|root| root.im > -1e-9);
    upper.map(write).collect::<Vec<_>>().join(", ")
}

/// A Markdown table. The header and each row are cells with ` | ` between them.
pub fn table(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    let rule = vec!["---"; header.split(" | ").count()].join(" | ");
    let lines = [header.to_owned(), rule].into_iter().chain(rows);
    lines.map(|line| format!("| {line} |\n")).collect()
}

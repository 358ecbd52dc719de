//! The readers, on small files whose values can be worked out by hand.

mod coefficients;
mod ndbc;
mod scatter;
mod series;
mod spectrum_table;
mod swan;

use super::{Fault, Parsed, Record, Records, read_spectra};
use foilborne_core::sea::{Spectrum, Statistics};
use proptest::test_runner::{Config, RngSeed};

#[track_caller]
fn close(value: f64, expected: f64) {
    let allowed = 1e-6 * expected.abs().max(1.0);
    assert!(
        (value - expected).abs() < allowed,
        "{value} is not {expected}"
    );
}

/// Asserts that a file was refused on this line, with these words in the cause or the help.
#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T, Fault>, line: Option<usize>, words: &str) {
    let fault = result.unwrap_err();
    let message = format!("{fault}\n{}", fault.help.as_deref().unwrap_or_default());
    assert!(message.contains(words) && fault.line == line, "{fault:?}");
}

fn spectra(text: &str) -> Result<Parsed<Records>, Fault> {
    read_spectra(
        "sea.txt",
        text.as_bytes(),
        &mut |_| None,
        &Default::default(),
    )
}

#[track_caller]
fn first_record(text: &str) -> Record {
    spectra(text).unwrap().value.usable.remove(0)
}

fn statistics(record: &Record) -> Statistics {
    Spectrum::Measured(record.spectrum.clone()).statistics()
}

/// In degrees.
fn going_to(record: &Record) -> f64 {
    record
        .spreading
        .as_ref()
        .unwrap()
        .mean_bearing()
        .to_degrees()
}

pub(super) fn seeded() -> Config {
    Config {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

//! What `stability` and `rao` print for people.

mod rao;
mod stability;

pub use rao::print_rao;
pub use stability::print_stability;

use crate::failure::Failure;
use crate::output::{fixed, or_dash, print_table};
use foilborne_study::Study;
use std::io::{self, Write};
use std::path::Path;

/// Reads the study, and puts its warnings on standard error.
pub fn load_study(path: &Path) -> Result<Study, Failure> {
    let study = Study::load(path).map_err(Failure::input)?;
    for warning in study.warnings() {
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
    Ok(study)
}

/// Four significant digits, with an exponent only for the very large or small.
fn figure(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        size @ 1e-3..1e6 => format!(
            "{number:.*}",
            (3.0 - size.log10().floor()).max(0.0) as usize
        ),
        _ => format!("{number:.3e}"),
    }
}

fn say(text: impl std::fmt::Display) -> Result<(), Failure> {
    Ok(writeln!(io::stdout(), "{text}")?)
}

/// A table under a blank line and its title; nothing if it has no rows.
fn section(
    title: &str,
    header: &[impl AsRef<str>],
    rows: impl Iterator<Item = Vec<String>>,
) -> Result<(), Failure> {
    let rows: Vec<_> = rows.collect();
    if rows.is_empty() {
        return Ok(());
    }
    say(format_args!("\n{title}"))?;
    print_table(&header.iter().map(AsRef::as_ref).collect::<Vec<_>>(), &rows)
}

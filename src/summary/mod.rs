//! What a campaign found, for the terminal: the verdict, then tables of bounded length.

mod conditions;
mod envelope;
mod groups;
mod verdict;

use crate::failure::Failure;
use foilborne_results::{Analysis, StoreError, TableName};
use foilborne_study::Study;
use std::io::{self, Write};

/// Up to this many conditions, the whole summary fits a small terminal.
const IN_VIEW: usize = 4;
/// Crafts and speeds whose stability is checked, at a few milliseconds each.
const DESIGNS_CHECKED: usize = 64;

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        Self::blaming_input(error.is_bad_input(), error)
    }
}

/// Prints the findings for people, or else the rows of `conditions.parquet` as JSON.
pub fn print(analysis: &Analysis, json: bool) -> Result<(), Failure> {
    if json {
        return print_rows(analysis, TableName::Conditions);
    }
    verdict::print(analysis)?;
    conditions::print(analysis)?;
    envelope::print_limits(analysis)?;
    envelope::print_operability(analysis)?;
    let mut out = io::stdout();
    writeln!(out)?;
    for warning in analysis
        .warnings
        .iter()
        .chain(&instability(&analysis.study))
    {
        writeln!(out, "warning: {warning}")?;
    }
    if analysis.study.condition_count() > IN_VIEW {
        verdict::print_headline(analysis)?;
    }
    let files = ["report.html", "runs.parquet"]
        .into_iter()
        .chain(TableName::ALL.map(TableName::file));
    let files: Vec<_> = files
        .filter(|name| analysis.folder.join(name).exists())
        .collect();
    Ok(writeln!(
        out,
        "In {}: {}",
        analysis.folder.display(),
        files.join(", ")
    )?)
}

/// An unstable craft can settle at a list and still pass, and the log that said so is long gone.
fn instability(study: &Study) -> Option<String> {
    let designs = study.preflight(DESIGNS_CHECKED).ok()?.designs;
    designs.iter().find_map(|design| {
        let (at, how) = (
            study.describe_design(design.condition),
            design.instability.as_ref()?,
        );
        Some(format!(
            "At {at} the craft is {how}. `foilborne check` lists any others."
        ))
    })
}

/// Prints a table as a JSON list, a row to a line, however long it is.
pub fn print_rows(analysis: &Analysis, table: TableName) -> Result<(), Failure> {
    for warning in &analysis.warnings {
        writeln!(io::stderr(), "warning: {warning}")?;
    }
    let mut out = io::BufWriter::new(io::stdout().lock());
    write!(out, "[")?;
    for (index, row) in analysis.rows(table)?.enumerate() {
        write!(out, "{}\n{}", if index == 0 { "" } else { "," }, row?)?;
    }
    writeln!(out, "\n]")?;
    Ok(out.flush()?)
}

/// A number to three figures, or fewer where it is tiny.
fn figure(value: f64) -> String {
    match value.abs() {
        size if size < 0.0005 => "0".to_owned(),
        size if size < 0.9995 => format!("{value:.3}"),
        size if size < 9.995 => format!("{value:.2}"),
        size if size < 99.95 => format!("{value:.1}"),
        _ => format!("{value:.0}"),
    }
}

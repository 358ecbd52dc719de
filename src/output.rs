//! Printing results on standard output.

use crate::failure::Failure;
use crate::messages::Kind;
use foilborne_report::terminal::print_summary;
use foilborne_report::warnings;
use foilborne_results::{Analysis, TableName};
use serde::Serialize;
use std::io::{self, Write};

/// Prints a list of objects as JSON.
pub fn print_json<T: Serialize>(objects: &[T]) -> Result<(), Failure> {
    let text = serde_json::to_string_pretty(objects).map_err(Failure::running)?;
    Ok(writeln!(io::stdout(), "{text}")?)
}

/// How much of a campaign's findings is printed for people.
#[derive(Clone, Copy, clap::Args)]
pub struct LongFlag {
    /// List every setting, limit and condition after the answer
    #[arg(long, conflicts_with = "json")]
    long: bool,
}

/// Prints a campaign's findings for people, or else the rows of `conditions.parquet` as JSON.
pub fn print_findings(analysis: &Analysis, json: bool, flag: LongFlag) -> Result<(), Failure> {
    match json {
        true => print_rows(analysis, TableName::Conditions),
        false => Ok(print_summary(analysis, flag.long)?),
    }
}

/// Prints a table as a JSON list, a row to a line, however long it is.
pub fn print_rows(analysis: &Analysis, table: TableName) -> Result<(), Failure> {
    for warning in warnings(analysis) {
        Kind::Warning.tell(warning);
    }
    let mut out = io::BufWriter::new(io::stdout().lock());
    write!(out, "[")?;
    for (index, row) in analysis.rows(table)?.enumerate() {
        write!(out, "{}\n{}", if index == 0 { "" } else { "," }, row?)?;
    }
    writeln!(out, "\n]")?;
    Ok(out.flush()?)
}

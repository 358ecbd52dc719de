//! TOML files checked against a table of keys.
//!
//! Text becomes a tree of [`Node`]s that know their lines. [`conform`] checks that tree against a
//! [`Shape`], converts units and fills in defaults; the JSON Schemas come from the same shapes.
//! A value that was refused reads as NaN or as empty, so later checks go on without echoing it.

mod conform;
mod grammar;
mod node;
mod number;
mod quantity;
mod schema;
mod series;
mod syntax;
pub mod units;

pub use conform::conform;
pub use grammar::{Key, Shape};
pub use node::{Node, Value};
pub use number::read_number;
pub use quantity::{Quantity, tidy};
pub use schema::json_schema;
pub use series::{RANGE_KEYS, RESOLUTION, read_search, read_series, unit_of_series};
pub use syntax::parse;

use crate::problem::Report;

/// The version of the craft and study files that this program reads.
const FORMAT: u32 = 1;

/// The `format` key that opens both files.
pub fn format_key() -> Key {
    Key::new(
        "format",
        Shape::count(1, FORMAT.into()),
        "Version of the file format",
    )
    .or(FORMAT)
}

/// Reads a whole file. `None` if it is not TOML, or is of a newer format whose keys are unknown.
///
/// `mistaken` is a key that gives away another kind of file, and what to say if it is there.
pub fn read(
    text: &str,
    shape: &Shape,
    mistaken: (&str, &str),
    report: &mut Report,
) -> Option<Node> {
    let raw = parse(text, report)?;
    if raw.entries().is_empty() {
        report
            .error(&raw, "the file is empty")
            .help("`foilborne init DIR` writes a craft and a study to start from");
        return None;
    }
    report.top_keys = shape.keys().iter().map(|key| key.name).collect();
    let required = || shape.keys().iter().filter(|key| key.required);
    if raw.find(mistaken.0).is_some() && required().all(|key| raw.find(key.name).is_none()) {
        report
            .error(&raw, mistaken.1)
            .help("a study file names its craft file, as in craft = \"craft.toml\"");
        return None;
    }
    if let Some(format) = raw.find("format")
        && let Value::Integer(version) = format.value
        && version > FORMAT.into()
    {
        let cause =
            format!("format {version} is newer than this program, which reads format {FORMAT}");
        report
            .error(format, cause)
            .help("install a newer Foilborne");
        return None;
    }
    Some(conform(&raw, shape, "", report))
}

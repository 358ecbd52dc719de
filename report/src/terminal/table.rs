//! Lines and aligned tables on standard output.

use std::io::{self, Write};

/// Prints rows under a header, with columns of numbers aligned right and of words aligned left.
pub fn print_table(header: &[&str], rows: &[Vec<String>]) -> io::Result<()> {
    write_table(&mut io::stdout().lock(), header, rows)
}

/// The same, to any stream.
pub fn write_table(out: &mut dyn Write, header: &[&str], rows: &[Vec<String>]) -> io::Result<()> {
    let layout: Vec<(usize, bool)> = (0..header.len())
        .map(|column| {
            let cells = || rows.iter().filter_map(|row| row.get(column));
            let width = cells().map(|cell| cell.chars().count()).max().unwrap_or(0);
            let words = cells().any(|cell| cell.starts_with(char::is_alphabetic));
            (width.max(header[column].chars().count()), words)
        })
        .collect();
    let header: Vec<String> = header.iter().map(|&title| title.to_owned()).collect();
    let mut out = io::BufWriter::new(out);
    for row in std::iter::once(&header).chain(rows) {
        let cells: Vec<String> = (row.iter().zip(&layout))
            .map(|(cell, &(width, words))| match words {
                true => format!("{cell:<width$}"),
                false => format!("{cell:>width$}"),
            })
            .collect();
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    out.flush()
}

pub fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or_else(|| "-".into())
}

pub fn say(text: impl std::fmt::Display) -> io::Result<()> {
    writeln!(io::stdout(), "{text}")
}

/// A table under a blank line and its title; nothing if it has no rows.
pub fn section(
    title: &str,
    header: &[impl AsRef<str>],
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    let rows: Vec<_> = rows.collect();
    if rows.is_empty() {
        return Ok(());
    }
    say(format_args!("\n{title}"))?;
    print_table(&header.iter().map(AsRef::as_ref).collect::<Vec<_>>(), &rows)
}

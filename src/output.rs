//! Printing results on standard output, for people and for scripts.

use crate::failure::Failure;
use serde::Serialize;
use std::io::{self, Write};

/// Prints a list of objects as JSON.
pub fn print_json<T: Serialize>(objects: &[T]) -> Result<(), Failure> {
    let text = serde_json::to_string_pretty(objects).map_err(Failure::running)?;
    Ok(writeln!(io::stdout(), "{text}")?)
}

/// Prints rows under a header, with columns of numbers aligned right and of words aligned left.
pub fn print_table(header: &[&str], rows: &[Vec<String>]) -> Result<(), Failure> {
    let layout: Vec<(usize, bool)> = (0..header.len())
        .map(|column| {
            let cells = || rows.iter().filter_map(|row| row.get(column));
            let width = cells().map(|cell| cell.chars().count()).max().unwrap_or(0);
            let words = cells().any(|cell| cell.starts_with(char::is_alphabetic));
            (width.max(header[column].chars().count()), words)
        })
        .collect();
    let header: Vec<String> = header.iter().map(|&title| title.to_owned()).collect();
    let mut out = io::BufWriter::new(io::stdout().lock());
    for row in std::iter::once(&header).chain(rows) {
        let cells: Vec<String> = (row.iter().zip(&layout))
            .map(|(cell, &(width, words))| match words {
                true => format!("{cell:<width$}"),
                false => format!("{cell:>width$}"),
            })
            .collect();
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    Ok(out.flush()?)
}

/// With this many decimals, and never as a negative zero.
pub fn fixed(number: f64, decimals: i32) -> String {
    let scale = 10f64.powi(decimals);
    format!(
        "{:.*}",
        decimals as usize,
        (number * scale).round() / scale + 0.0
    )
}

pub fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or_else(|| "-".into())
}

//! Lines and aligned tables on standard output.

use std::io::{self, Write};

/// Of a terminal, in columns of text.
const WIDTH: usize = 100;
const GAP: &str = "  ";
/// Cells up to this long are never wrapped.
const NARROWEST_PROSE: usize = 24;

/// Prints rows under a header, with columns of numbers aligned right and of words aligned left.
pub fn print_table(header: &[&str], rows: &[Vec<String>]) -> io::Result<()> {
    write_table(&mut io::stdout().lock(), header, rows)
}

/// The same, to any stream.
pub fn write_table(out: &mut dyn Write, header: &[&str], rows: &[Vec<String>]) -> io::Result<()> {
    write_keyed(out, 1, header, rows)
}

/// Long cells are wrapped to fit. If that is not enough, the columns go into several tables, which
/// each repeat the first `keys` of them.
pub fn write_keyed(
    out: &mut dyn Write,
    keys: usize,
    header: &[&str],
    rows: &[Vec<String>],
) -> io::Result<()> {
    let columns: Vec<Column> = (0..header.len())
        .map(|place| Column::new(place, header[place], rows))
        .collect();
    let leaves_room = |&keys: &usize| least_width(&columns[..keys]) <= WIDTH * 2 / 3;
    let keys = (1..=keys.min(columns.len())).rev().find(leaves_room);
    let (keys, mut rest) = columns.split_at(keys.unwrap_or(0));
    let header: Vec<String> = header.iter().map(|&title| title.to_owned()).collect();
    let mut out = io::BufWriter::new(out);
    loop {
        let with = |count: usize| [keys, &rest[..count]].concat();
        let count = (1..=rest.len())
            .rev()
            .find(|&count| least_width(&with(count)) <= WIDTH);
        let count = count.unwrap_or(rest.len().min(1));
        let mut shown = with(count);
        squeeze(&mut shown);
        for row in std::iter::once(&header).chain(rows) {
            write_row(&mut out, &shown, row)?;
        }
        rest = &rest[count..];
        if rest.is_empty() {
            return out.flush();
        }
        writeln!(out)?;
    }
}

#[derive(Clone, Copy)]
struct Column {
    place: usize,
    width: usize,
    /// To which it can be wrapped without breaking a word or a number.
    narrowest: usize,
    has_words: bool,
}

impl Column {
    fn new(place: usize, title: &str, rows: &[Vec<String>]) -> Self {
        let cells = || rows.iter().filter_map(|row| Some(row.get(place)?.as_str()));
        let length = |text: &str| text.chars().count();
        let has_words =
            cells().any(|cell| cell.contains(", ") || cell.starts_with(char::is_alphabetic));
        let widest = cells().map(length).max().unwrap_or(0);
        let words = cells().chain([title]).flat_map(str::split_whitespace);
        let longest_word = words.map(length).max().unwrap_or(0);
        Self {
            place,
            width: widest.max(length(title)),
            narrowest: (widest.min(NARROWEST_PROSE).max(longest_word)).min(WIDTH / 2 - GAP.len()),
            has_words,
        }
    }
}

fn total(widths: impl Iterator<Item = usize>) -> usize {
    let padded = widths.map(|width| width + GAP.len());
    padded.sum::<usize>().saturating_sub(GAP.len())
}

fn least_width(columns: &[Column]) -> usize {
    total(columns.iter().map(|column| column.narrowest))
}

/// Narrows whichever column has most to spare, words before titles, until they fit or none has any.
fn squeeze(columns: &mut [Column]) {
    let spare = |column: &Column| column.width.saturating_sub(column.narrowest);
    while total(columns.iter().map(|column| column.width)) > WIDTH
        && let Some(widest) = (columns.iter_mut().filter(|column| spare(column) > 0))
            .max_by_key(|column| (column.has_words, spare(column)))
    {
        widest.width -= 1;
    }
}

fn write_row(out: &mut dyn Write, columns: &[Column], row: &[String]) -> io::Result<()> {
    let wrapped = |column: &Column| {
        let cell = row.get(column.place).map_or("", String::as_str);
        textwrap::wrap(cell, column.width.max(1))
    };
    let cells: Vec<_> = columns.iter().map(wrapped).collect();
    for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
        let padded = cells.iter().zip(columns).map(|(cell, column)| {
            let (text, width) = (cell.get(line).map_or("", |text| text), column.width);
            match column.has_words {
                true => format!("{text:<width$}"),
                false => format!("{text:>width$}"),
            }
        });
        writeln!(out, "{}", Vec::from_iter(padded).join(GAP).trim_end())?;
    }
    Ok(())
}

/// Sentences, wrapped. Paths and names stay whole.
pub fn paragraph(text: &str) -> io::Result<()> {
    let options = textwrap::Options::new(WIDTH).subsequent_indent(GAP);
    let options = options.word_splitter(textwrap::WordSplitter::NoHyphenation);
    say(textwrap::fill(text, options.break_words(false)))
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
    say("")?;
    paragraph(title)?;
    print_table(&header.iter().map(AsRef::as_ref).collect::<Vec<_>>(), &rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_table_fits_the_terminal_and_loses_no_cell() {
        let numbers = (0..30).map(|number| format!("{}", 1000 + number));
        let row: Vec<String> = ["word ".repeat(40)].into_iter().chain(numbers).collect();
        let mut out = Vec::new();
        write_table(&mut out, &["title"; 31], std::slice::from_ref(&row)).unwrap();
        let text = String::from_utf8(out).unwrap();
        assert!(text.lines().all(|line| line.len() <= 100), "{text}");
        assert!(row[1..].iter().all(|cell| text.contains(cell)), "{text}");
        assert_eq!(text.matches("word").count() % 40, 0);
    }
}

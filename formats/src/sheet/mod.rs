//! Tables as people save them: any separator, with titles, notes, empty rows and totals.

mod columns;
mod label;
mod number;

pub(super) use columns::{Column, Columns, DEGREES, Quantity, Units};
pub(super) use label::Label;
pub(super) use number::{is_missing, parse_plain, squash, words};

use super::Fault;
use number::Decimal;

/// The most cells in a table, which bounds the memory that reading it takes.
const MOST_CELLS: usize = 5_000_000;
const LONGEST_LINE: usize = 100_000;
/// How many lines are looked at to find the separator, and how many rows to find the header.
pub(super) const HEAD: usize = 200;
/// The lines that settle the decimal mark of a table that is read row by row.
const START: usize = 2000;

const TOTALS: [&str; 11] = [
    "total", "totals", "sum", "sums", "subtotal", "totaal", "totale", "totalt", "summe", "somme",
    "gesamt",
];

/// The rows of a text table that hold something.
pub(super) struct Sheet {
    pub rows: Vec<Row>,
    /// Cells are set apart by spaces alone, so none can be empty.
    pub spaced: bool,
    decimal: Decimal,
}

pub(super) struct Row {
    pub line: usize,
    /// Trimmed, and without empty ones at the end.
    pub cells: Vec<Box<str>>,
    /// It began with `#` or the like, which is taken off. Such a row may still be the header.
    pub comment: bool,
}

impl Row {
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| cell)
    }

    pub fn text(&self) -> String {
        self.cells.join(" ")
    }

    fn values(&self) -> usize {
        self.cells.iter().filter(|cell| is_value(cell)).count()
    }

    /// Not a note, a row of units or of totals.
    pub fn is_data(&self) -> bool {
        !self.comment
            && self.cells.iter().any(|cell| is_value(cell))
            && !self.cells.iter().any(|cell| is_total(cell))
    }
}

impl Sheet {
    pub fn read(text: &str) -> Result<Self, Fault> {
        let lines = || {
            (1..)
                .zip(text.lines())
                .filter(|(_, text)| !text.trim().is_empty())
        };
        lines().try_for_each(check_length)?;
        let separator = separator_of(text);
        let cells = |(_, text): (usize, &str)| match separator {
            ' ' => text.split_whitespace().count(),
            _ => 1 + text.trim_end_matches(separator).matches(separator).count(),
        };
        if lines().map(cells).sum::<usize>() > MOST_CELLS {
            return Err(Fault::new(format!(
                "the table is over the limit of {MOST_CELLS} cells"
            )));
        }
        let rows = lines().map(|(line, text)| split(line, text, separator));
        let rows: Vec<Row> = rows.filter(|row| !row.cells.is_empty()).collect();
        if rows.is_empty() {
            return Err(Fault::new("the file is empty"));
        }
        let numeric = rows.iter().filter(|row| !row.comment && row.values() > 1);
        let cells = numeric.flat_map(|row| row.cells.iter().map(|cell| &**cell));
        Ok(Self {
            decimal: Decimal::of(cells, separator),
            spaced: separator == ' ',
            rows,
        })
    }

    /// The first lines of a table as a sheet, and the rows of the others as they are asked for.
    pub fn start_of(text: &str) -> Result<(Self, impl Iterator<Item = Result<Row, Fault>>), Fault> {
        let ends = text.match_indices('\n').nth(START - 1);
        let (start, rest) = text.split_at(ends.map_or(text.len(), |(at, _)| at + 1));
        let separator = separator_of(start);
        let row =
            move |(line, text)| check_length((line, text)).map(|()| split(line, text, separator));
        Ok((Self::read(start)?, (START + 1..).zip(rest.lines()).map(row)))
    }

    /// A cell's number, and the unit typed after it, squashed.
    pub fn number(&self, line: usize, cell: &str) -> Result<(f64, String), Fault> {
        let Some((digits, unit)) = number::split_unit(cell) else {
            return Err(Fault::at(line, format!("{} is not a number", quoted(cell))));
        };
        Ok((self.decimal.parse(line, digits)?, squash(unit)))
    }

    /// A cell that names a bin, such as `1.5`, `1-2` or `> 6`, and the unit in it.
    pub fn label(&self, line: usize, cell: &str) -> Result<(Label, Option<&'static str>), Fault> {
        Label::read(cell, line, self.decimal)
    }
}

/// Whether a cell holds a number or names a bin.
pub(super) fn is_value(cell: &str) -> bool {
    number::split_unit(cell).is_some() || Label::fits(cell)
}

pub(super) fn is_total(cell: &str) -> bool {
    cell.starts_with(|first: char| !first.is_ascii_digit())
        && (matches!(cell, "Σ" | "∑") || words(cell).iter().any(|word| TOTALS.contains(&&**word)))
}

/// A piece of a user's file, cut short for a message.
pub(super) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).filter(|c| !c.is_control()).collect();
    let more = if text.chars().nth(40).is_some() {
        "…"
    } else {
        ""
    };
    format!("\"{start}{more}\"")
}

fn check_length((line, text): (usize, &str)) -> Result<(), Fault> {
    match text.len() > LONGEST_LINE {
        true => Err(Fault::at(
            line,
            format!("this line is over the limit of {LONGEST_LINE} bytes"),
        )),
        false => Ok(()),
    }
}

fn separator_of(text: &str) -> char {
    declared_separator(text).unwrap_or_else(|| likeliest_separator(text))
}

/// Excel's `sep=;` on the first line.
fn declared_separator(text: &str) -> Option<char> {
    let first = text.lines().next()?.trim_matches('"');
    first.strip_prefix("sep=")?.chars().next()
}

/// The separator that leaves the most whole numbers in the first lines.
fn likeliest_separator(text: &str) -> char {
    let filled = text
        .lines()
        .filter(|line| line.contains(|c: char| c.is_ascii_digit()));
    let head: Vec<&str> = filled.take(HEAD).collect();
    let score = |separator: char| -> usize {
        let rows = head
            .iter()
            .map(|line| split(0, &line[..line.floor_char_boundary(10 * HEAD)], separator));
        (rows.filter(|row| !row.comment && row.cells.len() > 1))
            .map(|row| {
                let run_together = row.cells.iter().filter(|cell| holds_several(cell)).count();
                row.values().saturating_sub(run_together)
            })
            .sum()
    };
    let (mut best, mut most) = (',', 0);
    for separator in ['\t', ';', '|', ',', ' '] {
        // Spaces also stand inside cells, as in "1 - 2", so they cannot outvote a tab.
        let outranked = separator == ' ' && best != ',';
        let score = if outranked { 0 } else { score(separator) };
        if score > most {
            (best, most) = (separator, score);
        }
    }
    best
}

/// Whether a cell looks like numbers that another separator would have parted.
fn holds_several(cell: &str) -> bool {
    let parted =
        cell.contains([';', ',', '\t', '|']) || (cell.contains(' ') && !cell.contains(':'));
    parted && cell.starts_with(|c: char| c.is_ascii_digit() || c == '-') && !is_value(cell)
}

fn split(line: usize, text: &str, separator: char) -> Row {
    let start = text.trim_start();
    // A spreadsheet's "#N/A" and a column headed "%" must not hide their row.
    let first = start.split(separator).next().unwrap_or_default().trim();
    let is_cell =
        || (first.starts_with('#') && is_missing(first)) || (first == "%" && separator != ' ');
    let comment = start.starts_with(['#', '%', '!']) && !is_cell();
    let text = if comment {
        start.trim_start_matches(['#', '%', '!'])
    } else {
        text
    };
    let mut cells: Vec<Box<str>> = match separator {
        ' ' => spaced_cells(text),
        _ => parted_cells(text, separator),
    };
    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    cells.shrink_to_fit();
    Row {
        line,
        cells,
        comment,
    }
}

/// Quotes end with their line, unlike in strict CSV, so that a stray one in a title hides nothing.
fn parted_cells(text: &str, separator: char) -> Vec<Box<str>> {
    let paired = text.matches('"').count().is_multiple_of(2);
    let mut inside = false;
    let parts = text.split(|letter: char| {
        inside ^= paired && letter == '"';
        letter == separator && !inside
    });
    parts.map(number::tidy).collect()
}

fn spaced_cells(text: &str) -> Vec<Box<str>> {
    let mut cells: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        // A unit in brackets, and XFLR5's "Top Xtr", belong to the name before them.
        let follows = word.starts_with(['(', '[']) || word.eq_ignore_ascii_case("xtr");
        match cells.last_mut() {
            // So does JavaFoil's place of the moment.
            Some(name) if name.eq_ignore_ascii_case("cm") && parse_plain(word).is_some() => {
                name.extend([" ", word]);
            }
            Some(name) if follows && name.starts_with(char::is_alphabetic) => {
                name.extend([" ", word]);
            }
            _ => cells.push(word.to_owned()),
        }
    }
    cells.iter().map(|cell| number::tidy(cell)).collect()
}

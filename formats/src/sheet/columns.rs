//! Finding a table's header, and reading its columns by name and unit.

use super::{HEAD, Row, Sheet, is_missing, is_value, quoted, squash};
use crate::Fault;

/// Spellings of units, each group with its size in the program's unit. The first is the one to suggest,
/// and the others are squashed.
pub(crate) type Units = &'static [(&'static [&'static str], f64)];

pub(crate) const DEGREES: Units = &[
    (
        &["deg", "degree", "degrees", "degs", "degr", "degt", "grad"],
        1.0,
    ),
    (&["rad", "radian", "radians"], 180.0 / std::f64::consts::PI),
];

/// What a column may hold.
#[derive(Clone, Copy)]
pub(crate) struct Quantity {
    /// Squashed; the first is the one to suggest.
    pub names: &'static [&'static str],
    pub units: Units,
}

impl Quantity {
    /// One without a unit, on which any note in brackets may follow.
    pub const fn plain(names: &'static [&'static str]) -> Self {
        Self { names, units: &[] }
    }

    pub fn scale(&self, unit: &str) -> Option<f64> {
        let mut groups = self.units.iter();
        groups
            .find(|group| group.0.contains(&unit) || is_spelt(group.0[0], unit))
            .map(|group| group.1)
    }

    /// If the heading names this quantity, the unit that follows the name: known, empty or bracketed.
    pub fn unit_in(&self, heading: &str) -> Option<String> {
        let whole = squash(heading);
        let mut rests = self
            .names
            .iter()
            .filter_map(|name| whole.strip_prefix(name));
        if let Some(unit) = rests.find(|rest| rest.is_empty() || self.scale(rest).is_some()) {
            return Some(unit.to_owned());
        }
        let (name, unit) = heading.rsplit_once(['(', '['])?;
        self.names
            .contains(&squash(name).as_str())
            .then(|| squash(unit))
    }

    pub fn unknown_unit(&self, place: &str) -> Fault {
        let known: Vec<&str> = self.units.iter().map(|group| group.0[0]).collect();
        let fault = Fault::new(format!("{place} is not in a unit of {}", self.names[0]));
        match known.is_empty() {
            true => fault.help("write the number alone"),
            false => fault.help(format!("use {}", known.join(" or "))),
        }
    }
}

/// One column of a table.
#[derive(Clone)]
pub(crate) struct Column {
    pub index: usize,
    /// From the header, squashed; empty if it gives none.
    pub unit: String,
    quantity: Quantity,
    scale: Option<f64>,
    /// Its heading starts with a minus sign.
    is_negated: bool,
}

impl Column {
    /// The size of the column's unit, if it has one.
    pub fn scale(&self) -> Option<f64> {
        self.scale
    }
}

/// A sheet with a header of names.
pub(crate) struct Columns<'a> {
    pub sheet: &'a Sheet,
    pub line: usize,
    /// With the units from the row below, if that holds any.
    headings: Vec<String>,
    body: &'a [Row],
    claimed: Vec<bool>,
}

impl<'a> Columns<'a> {
    /// Takes as the header the first row that names the most of these quantities, if any does.
    pub fn find(sheet: &'a Sheet, wanted: &[&Quantity]) -> Option<Self> {
        let named = |row: &Row| {
            let has = |quantity: &Quantity| {
                (row.cells.iter().take(HEAD)).any(|cell| quantity.unit_in(cell).is_some())
            };
            wanted.iter().filter(|quantity| has(quantity)).count()
        };
        let head = sheet.rows.iter().take(HEAD).enumerate();
        let counts = head
            .filter(|(_, row)| row.values() == 0)
            .map(|(at, row)| (at, named(row)));
        let (at, _) = counts
            .filter(|(_, count)| *count > 0)
            .rev()
            .max_by_key(|(_, count)| *count)?;
        let (header, body) = sheet.rows[at..].split_first()?;
        let mut headings: Vec<String> = header.cells.iter().map(|cell| cell.to_string()).collect();
        let units = body.first().filter(|row| {
            let fits = row.cells.len() <= headings.len();
            fits && !row
                .cells
                .iter()
                .any(|cell| is_value(cell) && &**cell != "1")
                && row.cells.iter().any(|cell| {
                    wanted
                        .iter()
                        .any(|q| q.scale(&squash(cell)).is_some() && !is_value(cell))
                })
        });
        for (heading, unit) in headings
            .iter_mut()
            .zip(units.map_or(&[][..], |row| &row.cells))
        {
            let (name, short) = (squash(heading), squash(unit));
            if !name.ends_with(&short) && !matches!(short.as_str(), "1" | "unit" | "units") {
                *heading = format!("{heading} ({})", unit.trim_matches(['(', ')', '[', ']']));
            }
        }
        Some(Self {
            sheet,
            line: header.line,
            claimed: vec![false; headings.len()],
            headings,
            body: &body[usize::from(units.is_some())..],
        })
    }

    pub fn has(&self, quantity: &Quantity) -> bool {
        self.headings
            .iter()
            .any(|heading| quantity.unit_in(heading).is_some())
    }

    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    pub fn heading(&self, column: &Column) -> &str {
        &self.headings[column.index]
    }

    pub fn optional(&mut self, quantity: &'static Quantity) -> Result<Option<Column>, Fault> {
        let free = (self.headings.iter().enumerate()).filter(|(index, _)| !self.claimed[*index]);
        let mut found =
            free.filter_map(|(index, heading)| Some((index, quantity.unit_in(heading)?)));
        let Some((index, mut unit)) = found.next() else {
            return Ok(None);
        };
        let heading = quoted(&self.headings[index]);
        if let Some((other, _)) = found.next() {
            let other = quoted(&self.headings[other]);
            let cause = format!(
                "columns {heading} and {other} both give {}",
                quantity.names[0]
            );
            return Err(Fault::at(self.line, cause).help("keep one of them"));
        }
        if !unit.is_empty() && !quantity.units.is_empty() && quantity.scale(&unit).is_none() {
            return Err(quantity.unknown_unit(&heading).on(self.line));
        }
        if unit.is_empty() {
            let first = self.body.iter().find(|row| row.is_data());
            let typed = first.and_then(|row| self.sheet.number(0, row.cell(index)).ok());
            unit = typed.map(|(_, unit)| unit).unwrap_or_default();
        }
        self.claimed[index] = true;
        let scale = quantity.scale(&unit);
        Ok(Some(Column {
            unit,
            ..self.column(index, *quantity, scale)
        }))
    }

    /// One that was found by other means.
    pub fn column(&self, index: usize, quantity: Quantity, scale: Option<f64>) -> Column {
        Column {
            index,
            unit: String::new(),
            quantity,
            scale,
            is_negated: (self.headings[index].trim_start_matches(['(', '[', ' '])).starts_with('-'),
        }
    }

    pub fn required(&mut self, quantity: &'static Quantity) -> Result<Column, Fault> {
        self.optional(quantity)?.ok_or_else(|| {
            let found: Vec<String> = self.headings.iter().take(12).map(|h| quoted(h)).collect();
            let name = quantity.names[0];
            Fault::at(
                self.line,
                format!("there is no {name} column among {}", found.join(", ")),
            )
            .help(format!("name that column {name}"))
        })
    }

    /// The headings that no column has been found under, with their places.
    pub fn unclaimed(&self) -> impl Iterator<Item = (usize, &str)> {
        let all = self.headings.iter().map(String::as_str).enumerate();
        all.filter(|&(index, heading)| !self.claimed[index] && !heading.is_empty())
    }

    /// For a program that is known to write other columns than it names. It comes before any is found.
    pub fn rename(&mut self, headings: Vec<String>) {
        self.claimed = vec![false; headings.len()];
        self.headings = headings;
    }

    /// The rows of data, whether or not they fit the header.
    pub fn any_rows(&self) -> impl Iterator<Item = &'a Row> + use<'a> {
        self.body.iter().filter(|row| row.is_data())
    }

    /// A row must fit the header, or its cells could be shifted.
    pub fn check_fit(&self, row: &Row) -> Result<(), Fault> {
        let (cells, width) = (row.cells.len(), self.headings.len());
        match cells > width || (self.sheet.spaced && cells < width) {
            true => Err(Fault::at(
                row.line,
                format!("this row has {cells} cells and the header {width}"),
            )
            .help("name every column; with decimal commas, part the cells by semicolons")),
            false => Ok(()),
        }
    }

    /// The rows of data, which all fit the header.
    pub fn rows(&self) -> Result<Vec<&'a Row>, Fault> {
        let rows: Vec<&Row> = self.any_rows().collect();
        rows.iter().try_for_each(|row| self.check_fit(row))?;
        match rows.is_empty() {
            true => Err(Fault::at(
                self.line,
                "there are no rows of numbers below the header",
            )),
            false => Ok(rows),
        }
    }

    /// A cell in the program's unit, or as it stands if it has no unit; `None` if it is missing.
    pub fn value(&self, row: &Row, column: &Column) -> Result<Option<f64>, Fault> {
        let cell = row.cell(column.index);
        let (number, unit) = match self.sheet.number(row.line, cell) {
            Ok(read) => read,
            Err(_) if is_missing(cell) => return Ok(None),
            Err(mut fault) => {
                fault.cause += &format!(", in column {}", quoted(self.heading(column)));
                return Err(fault);
            }
        };
        let scale = match unit.is_empty() {
            true => column.scale().unwrap_or(1.0),
            false => (column.quantity.scale(&unit))
                .ok_or_else(|| column.quantity.unknown_unit(&quoted(cell)).on(row.line))?,
        };
        Ok(Some(
            if column.is_negated { -number } else { number } * scale,
        ))
    }

    /// A cell that must have a value.
    pub fn needed(&self, row: &Row, column: &Column) -> Result<f64, Fault> {
        self.value(row, column)?
            .ok_or_else(|| self.no_value(row, column))
    }

    pub fn no_value(&self, row: &Row, column: &Column) -> Fault {
        let heading = quoted(self.heading(column));
        Fault::at(
            row.line,
            format!("this row has no value in column {heading}"),
        )
    }

    /// A warning about columns that were not asked for, other than `expected` ones.
    pub fn unused(&self, expected: &[&str]) -> Option<Fault> {
        let names: Vec<String> = (self.unclaimed())
            .filter(|(_, heading)| !expected.contains(&squash(heading).as_str()))
            .map(|(_, heading)| quoted(heading))
            .take(12)
            .collect();
        let cause = format!("columns that are not used: {}", names.join(", "));
        (!names.is_empty()).then(|| Fault::at(self.line, cause))
    }
}

/// Whether a squashed unit is the one that is written so.
fn is_spelt(written: &str, squashed: &str) -> bool {
    let letters = written.chars().filter(char::is_ascii_alphanumeric);
    letters
        .map(|letter| letter.to_ascii_lowercase())
        .eq(squashed.chars())
}

//! Wave scatter tables: how often each height and period is met.

mod bins;
mod edges;
mod list;
mod matrix;
mod series;
mod titles;

pub use edges::Labels;
pub(crate) use series::netcdf::part_of;
pub use series::{Observed, Series};

use super::sheet::{Label, Row, Sheet, Units, quoted, words};
use super::{Choice, Convention, Fault, Parsed, decode};
use crate::FOOT;
use crate::netcdf::{Dataset, Opened};
use foilborne_core::GRAVITY;
use foilborne_core::sea::Period;
use std::f64::consts::TAU;
use std::sync::Arc;

/// The most sea states in a table.
const MOST_STATES: usize = 1_000_000;

const METRES: Units = &[
    (&["m", "metre", "metres", "meter", "meters"], 1.0),
    (&["ft", "feet", "foot"], FOOT),
    (&["cm"], 0.01),
];
const SECONDS: Units = &[(&["s", "sec", "secs", "second", "seconds"], 1.0)];

/// How often each sea state occurs.
#[derive(Clone, Debug, PartialEq)]
pub struct Scatter {
    /// The kind of period that the table is in.
    pub period: Period,
    /// Those that occur, ascending in height and then period. Their shares add up to 1.
    pub cells: Vec<ScatterCell>,
    /// If it was counted from one.
    pub series: Option<Arc<Series>>,
}

/// One sea state of a scatter table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScatterCell {
    /// In metres.
    pub hs: Bin,
    /// In seconds.
    pub period: Bin,
    pub share: f64,
}

/// A range of height or period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    pub low: f64,
    /// Infinite for an open bin such as "> 6".
    pub high: f64,
    /// The value that stands for the bin: its label if that is one number, or else its middle.
    /// An open bin's lies as far from its edge as its neighbour's does.
    pub centre: f64,
}

/// What a study says of its table, for one that does not say it itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stated {
    pub period: Option<Period>,
    pub labels: Option<Labels>,
    pub directions: Option<Convention>,
    /// Without one, the directions of a series are not read.
    pub has_course: bool,
    pub choice: Choice,
}

/// Reads a matrix or a list of counts, per cent or fractions, or a time series.
pub fn read_scatter(bytes: &[u8], stated: &Stated) -> Result<Parsed<Scatter>, Fault> {
    let text = match Dataset::open(bytes)? {
        Opened::NetCdf(dataset) => return series::netcdf::read(&dataset, stated),
        Opened::Other(bytes) => decode(&bytes)?.value,
    };
    if let Some(series) = series::table::read(&text, stated)? {
        return Ok(series);
    }
    let sheet = Sheet::read(&text)?;
    let mut warnings = Vec::new();
    let mut table = match list::read(&sheet, &mut warnings)? {
        Some(table) => table,
        None => matrix::read(&sheet, &mut warnings)?,
    };
    if table.entries.len() > MOST_STATES {
        return Err(Fault::new(format!(
            "the table is over the limit of {MOST_STATES} sea states"
        )));
    }
    // A table of something else names no period, and the cause lies deeper.
    let refusal = warnings.iter().find(|warning| warning.refuses).cloned();
    let period = settle_period(table.period, stated.period)
        .map_err(|fault| refusal.unwrap_or(fault.on(table.line)))?;
    edges::settle(&mut table, stated.labels, &mut warnings)?;
    let total: f64 = table.entries.iter().map(|entry| entry.weight).sum();
    if !total.is_normal() {
        return Err(Fault::at(
            table.line,
            "no sea state in the table ever occurs",
        ));
    }
    check_steepness(table.entries.iter().map(Entry::sea)).map_err(|fault| {
        (fault.on(table.line)).help("name the axes and their units, as in \"Hs (m) \\ Tp (s)\"")
    })?;
    warnings.extend(odd_total(&table.entries, total));
    let cells = cells(&table.entries, total, &mut warnings)?;
    let value = Scatter {
        period,
        cells,
        series: None,
    };
    Ok(Parsed { value, warnings })
}

/// A table as it was laid out, in metres and seconds.
struct Listing {
    /// Of its header.
    line: usize,
    period: Option<Period>,
    /// What its own words say of the heights' labels, and of the periods'.
    labels: [Option<Labels>; 2],
    /// Whether it may leave out empty bins.
    is_sparse: bool,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    line: usize,
    hs: Label,
    period: Label,
    weight: f64,
}

impl Entry {
    /// Its height and period, roughly, and its weight.
    fn sea(&self) -> [f64; 3] {
        [
            bins::rough_centre(self.hs),
            bins::rough_centre(self.period),
            self.weight,
        ]
    }
}

fn settle_period(own: Option<Period>, stated: Option<Period>) -> Result<Period, Fault> {
    match (own, stated) {
        (Some(own), Some(stated)) if own != stated => {
            let (own, stated) = (own.name(), stated.name());
            Err(Fault::new(format!(
                "the table is in {own}, but the study says {stated}"
            )))
        }
        (Some(period), _) | (_, Some(period)) => Ok(period),
        (None, None) => Err(Fault::new("the table does not say which period it is in")
            .help("write Tp, Tz, Tm01 or Te in its header, as in \"Hs \\ Tz\"")),
    }
}

/// Refuses heights and periods of which over a tenth, by weight, are steeper than a breaking wave,
/// as when the axes are swapped.
fn check_steepness(seas: impl Iterator<Item = [f64; 3]>) -> Result<(), Fault> {
    let mut weights = [0.0; 2];
    for [hs, period, weight] in seas {
        weights[usize::from(period > 0.0 && hs > GRAVITY * period * period / TAU / 7.0)] += weight;
    }
    match 9.0 * weights[1] > weights[0] {
        true => Err(Fault::new(
            "many of the table's seas are too steep to exist",
        )),
        false => Ok(()),
    }
}

/// A warning about shares that add up to neither 1 nor 100: part of the table may be missing.
fn odd_total(entries: &[Entry], total: f64) -> Option<Fault> {
    let counts = entries.iter().all(|entry| entry.weight.fract() == 0.0);
    let whole = |sum: &f64| (total / sum - 1.0).abs() < 0.015;
    (!counts && ![1.0, 1e2, 1e3, 1e4, 1e5, 1e6].iter().any(whole)).then(|| {
        Fault::new(format!(
            "the table adds up to {total:.3}, which is taken as all the time"
        ))
    })
}

/// Entries for the same bins, as from several seasons or directions, are added up.
fn cells(
    entries: &[Entry],
    total: f64,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<ScatterCell>, Fault> {
    let mut axis = |label: fn(&Entry) -> Label| {
        bins::resolve(
            entries.iter().map(|entry| (entry.line, label(entry))),
            warnings,
        )
    };
    let (heights, periods) = (axis(|entry| entry.hs)?, axis(|entry| entry.period)?);
    let mut cells: Vec<ScatterCell> = (entries.iter().zip(heights).zip(periods))
        .filter(|((entry, _), _)| entry.weight > 0.0)
        .map(|((entry, hs), period)| ScatterCell {
            hs,
            period,
            share: entry.weight / total,
        })
        .collect();
    cells.sort_by(|a, b| {
        (a.hs.centre.total_cmp(&b.hs.centre)).then(a.period.centre.total_cmp(&b.period.centre))
    });
    cells.dedup_by(|next, kept| {
        let same = (next.hs, next.period) == (kept.hs, kept.period);
        kept.share += if same { next.share } else { 0.0 };
        same
    });
    Ok(cells)
}

/// A count or share. An empty cell or a dash is a sea that does not occur.
fn weight(sheet: &Sheet, row: &Row, column: usize) -> Result<f64, Fault> {
    let cell = row.cell(column);
    if matches!(cell, "" | "-" | "--" | "." | "·") {
        return Ok(0.0);
    }
    let (weight, unit) = sheet
        .number(row.line, cell)
        .map_err(|fault| match fault.help {
            Some(_) => fault,
            None => fault.help("write 0, or nothing, for a sea that does not occur"),
        })?;
    if weight < 0.0 || !matches!(unit.as_str(), "" | "percent" | "h" | "hours") {
        return Err(Fault::at(
            row.line,
            format!("{} is not a count or a share", quoted(cell)),
        ));
    }
    Ok(weight)
}

/// The bin between two labels that are its edges; without the upper one it is open.
fn between(line: usize, low: Label, high: Option<Label>) -> Result<Label, Fault> {
    match (low, high) {
        (Label::Point(low), Some(Label::Point(high))) if low < high => Ok(Label::Range(low, high)),
        (Label::Point(low), None) => Ok(Label::Above(low)),
        _ => Err(Fault::at(
            line,
            "a bin's edges must be two numbers, the lower one first",
        )),
    }
}

fn metres_in(unit: &str) -> Option<f64> {
    (METRES.iter().find(|group| group.0.contains(&unit))).map(|group| group.1)
}

/// The kind of period that a heading or title names, if it names just one.
fn period_named(text: &str) -> Option<Period> {
    let text = text
        .to_lowercase()
        .replace("m-1,0", "e")
        .replace("m-10", "e");
    let kind = |word: &String| match word.as_str() {
        "tp" | "peak" | "pp1d" | "dpd" => Some(Period::Tp),
        "tz" | "tm02" | "t02" | "t2" | "tm2" | "zero" => Some(Period::Tz),
        "tm01" | "t01" | "t1" | "tm1" => Some(Period::Tm01),
        "te" | "tm10" | "t0m1" | "tm0m1" | "energy" => Some(Period::Te),
        _ => None,
    };
    let words = words(&text);
    let mut kinds = words.iter().filter_map(kind);
    kinds
        .next()
        .filter(|first| kinds.all(|other| other == *first))
}

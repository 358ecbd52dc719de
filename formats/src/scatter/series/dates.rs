//! The month of each row of a table, however its dates are written.

use crate::MONTHS;
use crate::sheet::{Row, squash};

const STAMPS: [&str; 4] = ["time", "date", "utc", "validtime"];
const YEARS: [&str; 4] = ["yy", "yyyy", "year", "yr"];
/// NDBC's first `MM` is the month, and its second the minute.
const MONTH_NAMES: [&str; 4] = ["mm", "month", "mo", "mon"];
const FINER: [&str; 9] = ["dd", "day", "dy", "hh", "hour", "hr", "minute", "min", "mn"];

/// A date's month if days come before months, and if months come first.
pub(super) type Readings = [Option<u8>; 2];

/// The columns that give a row's time.
pub(super) struct Dates {
    pub columns: Vec<usize>,
    month: Option<usize>,
    stamp: Option<usize>,
}

impl Dates {
    /// `None` if the table has no times.
    pub fn find(headings: &[String], first: &Row) -> Option<Self> {
        let names = Vec::from_iter(
            headings
                .iter()
                .map(|each| squash(each.split(['(', '[']).next().unwrap_or(each))),
        );
        let is_stamp = |at: &usize| {
            let cell = first.cell(*at);
            let is_dated = cell.matches(['-', '/']).count() >= 2 && months_in(cell) != [None; 2];
            is_dated || STAMPS.iter().any(|word| names[*at].starts_with(word))
        };
        let is_one_of = |at: &usize, list: &[&str]| list.contains(&names[*at].as_str());
        let all = || 0..names.len();
        all().find(|at| is_stamp(at) || is_one_of(at, &YEARS))?;
        let is_part = |at: &usize| {
            [&YEARS[..], &MONTH_NAMES, &FINER]
                .iter()
                .any(|list| is_one_of(at, list))
        };
        Some(Self {
            columns: all().filter(|at| is_stamp(at) || is_part(at)).collect(),
            stamp: all().find(|at| is_stamp(at) && months_in(first.cell(*at)) != [None; 2]),
            month: all().find(|at| is_one_of(at, &MONTH_NAMES)),
        })
    }

    pub fn months(&self, row: &Row) -> Readings {
        match (self.stamp, self.month) {
            (Some(stamp), _) => months_in(row.cell(stamp)),
            (None, Some(month)) => [month_of(row.cell(month)); 2],
            (None, None) => [None; 2],
        }
    }
}

/// From its number or its English name.
fn month_of(word: &str) -> Option<u8> {
    let named = || {
        let start = word.get(..3)?;
        (1..)
            .zip(MONTHS)
            .find_map(|(month, name)| name.eq_ignore_ascii_case(start).then_some(month))
    };
    let number = word
        .parse::<f64>()
        .ok()
        .filter(|month| month.fract() == 0.0 && (1.0..=12.0).contains(month));
    number.map(|month| month as u8).or_else(named)
}

fn months_in(date: &str) -> Readings {
    let mut parts = date
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|part| !part.is_empty());
    let [first, second, third] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let digits = first.bytes().take_while(u8::is_ascii_digit).count();
    let is_year = || {
        ["18", "19", "20", "21"]
            .iter()
            .any(|century| first.starts_with(century))
    };
    let is_name = |word: &str| word.starts_with(|letter: char| letter.is_alphabetic());
    match digits {
        4 if is_year() => [month_of(second); 2],
        8 | 10 | 12 | 14 if is_year() => [month_of(&first[4..6]); 2],
        _ if is_name(first) => [month_of(first); 2],
        1 | 2 if is_name(second) => [month_of(second); 2],
        // A time of day has three parts too.
        1 | 2 if !third.is_empty() && !date[digits..].starts_with(':') => {
            [month_of(second), month_of(first)]
        }
        _ => [None; 2],
    }
}

/// The one reading that fits every date: a day over 12 rules out the other.
pub(super) fn settle(readings: &[Readings]) -> Option<usize> {
    let fits = [0, 1].map(|way| readings.iter().all(|each| each[way].is_some()));
    match fits {
        [true, true] => readings.iter().all(|each| each[0] == each[1]).then_some(0),
        _ => fits.iter().position(|&fits| fits),
    }
}

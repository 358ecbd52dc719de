//! The layout that NDBC's five spectral files share: a time and one value for each frequency.
//!
//! Historical files list the frequencies in their header. Realtime files put each in brackets
//! after its value.

use crate::Fault;
use crate::sheet::{parse_plain, quoted};
use crate::spectra::collector::{MOST_BINS, too_many_bins};
use jiff::civil::DateTime;
use std::rc::Rc;

pub(super) struct Row {
    pub line: usize,
    pub time: DateTime,
    pub hertz: Rc<[f64]>,
    /// `None` where the file has `MM` or 999. A row that was cut short has none at all.
    pub values: Vec<Option<f64>>,
}

/// The words of a line, also after a trip through a spreadsheet.
pub(super) fn fields(line: &str) -> impl Iterator<Item = &str> {
    let parts = line.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"'));
    parts.filter(|word| !word.is_empty())
}

/// If this is a header, the number of its date and time columns and the words after them.
pub(super) fn header(line: &str) -> Option<(usize, impl Iterator<Item = &str>)> {
    let mut words = fields(line.trim_start().trim_start_matches('#')).peekable();
    let mut next_is = |names: &[&str]| {
        (words.next_if(|word| names.iter().any(|name| word.eq_ignore_ascii_case(name)))).is_some()
    };
    let dated =
        next_is(&["YY", "YYYY"]) && next_is(&["MM"]) && next_is(&["DD"]) && next_is(&["hh"]);
    let columns = 4 + usize::from(dated && next_is(&["mm", "mn"]));
    dated.then_some((columns, words))
}

/// Files that were joined may have a new header, with other frequencies, anywhere.
pub(super) fn read(text: &str) -> Result<Vec<Row>, Fault> {
    let mut rows: Vec<Row> = Vec::new();
    let (mut time_columns, mut listed, mut bins) = (5, None, 0);
    for (line, text) in (1..).zip(text.lines()) {
        if let Some((columns, words)) = header(text) {
            time_columns = columns;
            let hertz: Option<Rc<[f64]>> = words.take(MOST_BINS).map(parse_plain).collect();
            listed = hertz.filter(|hertz| !hertz.is_empty());
            continue;
        }
        let words: Vec<&str> = fields(text).take(MOST_BINS).collect();
        let dated = |word: &&str| word.starts_with(|c: char| c.is_ascii_digit());
        if !words.first().is_some_and(dated) || (listed.is_none() && words.len() < 2) {
            // Notes are passed over, but not a record whose year is damaged.
            if words.len() > 8 && !words[0].starts_with('#') && words[1..8].iter().all(dated) {
                return Err(not_a_time(line, &words[..1]));
            }
            continue;
        }
        let (time, rest) = words.split_at(time_columns.min(words.len()));
        let (hertz, values) = match &listed {
            Some(hertz) => (hertz.clone(), historical(line, rest, hertz.len())?),
            None => realtime(line, rest, rows.last().map(|row| &row.hertz))?,
        };
        bins += hertz.len().max(1);
        if bins > MOST_BINS {
            return Err(too_many_bins());
        }
        let time = match parse_time(time) {
            Some(time) => time,
            None if rest.is_empty() => DateTime::default(),
            None => return Err(not_a_time(line, time)),
        };
        rows.push(Row {
            line,
            time,
            hertz,
            values,
        });
    }
    Ok(rows)
}

fn not_a_time(line: usize, words: &[&str]) -> Fault {
    Fault::at(
        line,
        format!("{} is not a date and time", quoted(&words.join(" "))),
    )
}

fn parse_time(words: &[&str]) -> Option<DateTime> {
    let year = match words.first()?.parse().ok()? {
        // Years had two digits until 1998, and the first buoys date from 1970.
        year @ 0..70 => year + 2000,
        year @ 70..100 => year + 1900,
        year => year,
    };
    let part = |at: usize| words.get(at).map_or(Some(0), |word| word.parse().ok());
    DateTime::new(year, part(1)?, part(2)?, part(3)?, part(4)?, 0, 0).ok()
}

fn value(line: usize, word: &str) -> Result<Option<f64>, Fault> {
    match parse_plain(word) {
        Some(number) if number < 0.0 || number == 999.0 || number >= 9999.0 => Ok(None),
        Some(number) => Ok(Some(number).filter(|number| !(999.89..1000.0).contains(number))),
        None if ["MM", "NaN", "N/A"]
            .iter()
            .any(|mark| word.eq_ignore_ascii_case(mark)) =>
        {
            Ok(None)
        }
        None => Err(Fault::at(line, format!("{} is not a number", quoted(word)))),
    }
}

fn historical(line: usize, words: &[&str], count: usize) -> Result<Vec<Option<f64>>, Fault> {
    if words.len() > count {
        let cause = format!(
            "this record has {} values for {count} frequencies",
            words.len()
        );
        return Err(Fault::at(line, cause));
    }
    let whole = if words.len() == count { words } else { &[] };
    whole.iter().map(|word| value(line, word)).collect()
}

type Bands = (Rc<[f64]>, Vec<Option<f64>>);

fn realtime(line: usize, words: &[&str], before: Option<&Rc<[f64]>>) -> Result<Bands, Fault> {
    // The density file first gives the frequency that separates swell from wind sea.
    let separates = words.get(1).is_some_and(|word| !word.starts_with('('));
    let (pairs, odd) = words[usize::from(separates)..].as_chunks::<2>();
    let (mut hertz, mut values, mut cut) = (Vec::new(), Vec::new(), !odd.is_empty());
    for (at, [number, band]) in pairs.iter().enumerate() {
        let inside = band
            .strip_prefix('(')
            .and_then(|band| band.strip_suffix(')'));
        match inside.and_then(parse_plain) {
            Some(frequency) => hertz.push(frequency),
            None if at + 1 == pairs.len() && band.starts_with('(') => cut = true,
            None => {
                let cause = format!("{} is not a frequency in brackets", quoted(band));
                return Err(Fault::at(line, cause));
            }
        }
        values.push(value(line, number)?);
    }
    Ok(match before {
        Some(before) if before.starts_with(&hertz) => {
            let whole = !cut && before.len() == hertz.len();
            (before.clone(), if whole { values } else { Vec::new() })
        }
        _ => (hertz.into(), if cut { Vec::new() } else { values }),
    })
}

//! A time series of height and period, in which each row is one sea state.

use super::{Entry, Listing, period_named};
use crate::Fault;
use crate::sheet::{Column, Columns, Label, squash};
use std::collections::BTreeMap;

/// In metres and seconds: finer than any limit is known.
const WIDTHS: [f64; 2] = [0.1, 0.5];
/// No sea is as high or as long as this, in metres or seconds.
const LARGEST: f64 = 60.0;
/// These stand for a missing value, unless they come to less than `SURE`, as 99 cm does.
const MARKERS: [f64; 3] = [99.0, 999.0, 9999.0];
const SURE: f64 = 1.0;
const TIME_WORDS: [&str; 6] = ["time", "date", "utc", "yy", "year", "validtime"];

fn is_time(heading: &str) -> bool {
    let name = squash(heading);
    TIME_WORDS.iter().any(|word| name.starts_with(word))
}

/// Whether the rows have times.
pub(super) fn is_series(table: &Columns) -> bool {
    table.unclaimed().any(|(_, heading)| is_time(heading))
}

pub(super) fn read(
    table: &Columns,
    columns: [&Column; 2],
    warnings: &mut Vec<Fault>,
) -> Result<Listing, Fault> {
    let (mut counts, mut gaps) = (BTreeMap::new(), Vec::new());
    for row in table.rows()? {
        let [hs, period] = columns.map(|column| {
            // A marker is in the file's own unit.
            let is_marker =
                |value: &f64| MARKERS.contains(&(value / column.scale().unwrap_or(1.0)).round());
            let is_sea = |value: &f64| {
                (0.0..LARGEST).contains(value) && (*value < SURE || !is_marker(value))
            };
            Ok::<_, Fault>(table.value(row, column)?.filter(is_sea))
        });
        match hs?.zip(period?.filter(|&period| period > 0.0)) {
            Some((hs, period)) => {
                let bin = [hs / WIDTHS[0], period / WIDTHS[1]].map(|steps| (steps + 1e-9) as u32);
                counts.entry(bin).or_insert((row.line, 0.0)).1 += 1.0;
            }
            None => gaps.push(row.line),
        }
    }
    if let Some(&line) = gaps.first() {
        let cause = format!(
            "rows left out for want of a height or period, from this one: {}",
            gaps.len()
        );
        warnings.push(Fault::at(line, cause));
    }
    let times = table.unclaimed().filter(|(_, heading)| is_time(heading));
    let times = Vec::from_iter(times.map(|(_, heading)| squash(heading)));
    warnings.extend(table.unused(&Vec::from_iter(times.iter().map(String::as_str))));
    let range = |bin: u32, axis: usize| {
        Label::Range(
            f64::from(bin) * WIDTHS[axis],
            f64::from(bin + 1) * WIDTHS[axis],
        )
    };
    let entry = |([hs, period], (line, weight)): ([u32; 2], (usize, f64))| Entry {
        line,
        hs: range(hs, 0),
        period: range(period, 1),
        weight,
    };
    Ok(Listing {
        line: table.line,
        period: period_named(table.heading(columns[1])),
        labels: [None; 2],
        is_sparse: true,
        entries: counts.into_iter().map(entry).collect(),
    })
}

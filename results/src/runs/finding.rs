//! The columns of an estimate of a rare rate.

use super::decode::{integers_or_null, malformed, numbers_or_null, texts};
use super::{FIRST_ESTIMATE, Row};
use crate::damage::Damage;
use crate::table::{Batch, Kind, Table};
use foilborne_core::rare::{Finding, Reach};
use std::io::{Read, Seek, Write};

pub(super) const COLUMNS: [(&str, Kind); 7] = [
    ("estimate", Kind::Integer),
    ("reach", Kind::Text),
    ("rate_per_hour", Kind::Measure),
    ("bound_per_hour", Kind::Measure),
    ("levels", Kind::Integer),
    ("flown_s", Kind::Measure),
    ("sea", Kind::Text),
];

pub(super) fn push<W: Read + Write + Seek + Send>(table: &mut Table<W>, row: &Row) {
    let finding = row.finding;
    table.push(row.run.checked_sub(FIRST_ESTIMATE));
    table.push(finding.map(|own| own.reach.name()));
    table.extend([finding.map(|own| own.rate), finding.map(|own| own.bound)]);
    table.push(finding.map(|own| own.levels));
    table.push(finding.map(|own| own.flown));
    table.push(finding.map(|own| own.sea.as_str()));
}

/// One for each row; none at all if the file has no such columns.
pub(super) fn read(batch: &Batch) -> Result<Vec<Option<Finding>>, Damage> {
    let [_, reach, rate, bound, levels, flown, sea] = COLUMNS.map(|column| column.0);
    if batch.column(reach).is_none() {
        return Ok(Vec::new());
    }
    let (reaches, seas, levels) = (
        texts(batch, reach)?,
        texts(batch, sea)?,
        integers_or_null(batch, levels)?,
    );
    let [rates, bounds, flown] = [rate, bound, flown].map(|name| numbers_or_null(batch, name));
    let (rates, bounds, flown) = (rates?, bounds?, flown?);
    let finding = |row: usize, name: &str| {
        Some(Finding {
            reach: Reach::ALL.into_iter().find(|each| each.name() == name)?,
            // Both are infinite if no run lasted until its time was counted.
            rate: rates[row].unwrap_or(f64::INFINITY),
            bound: bounds[row].unwrap_or(f64::INFINITY),
            levels: levels[row]? as u64,
            flown: flown[row]?,
            sea: seas[row]?.to_owned(),
        })
    };
    let of_row = |(row, name): (usize, Option<&str>)| {
        name.map(|name| finding(row, name).ok_or_else(|| malformed(reach)))
            .transpose()
    };
    reaches.into_iter().enumerate().map(of_row).collect()
}

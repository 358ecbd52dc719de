//! Spectral wave density from the US National Data Buoy Center, realtime and historical.

mod directions;
mod rows;

use super::Siblings;
use super::collector::{Collector, Origin};
use crate::Fault;
use crate::sheet::{HEAD, parse_plain};
use rows::Row;
use std::ops::Range;

const DENSITY_FILES: &str =
    "give the spectral density file, named like 41010.data_spec or 41010w2019.txt.gz";

pub(super) fn recognises(text: &str) -> bool {
    // Lines picked out of a realtime file have no header.
    let realtime = |line: &str| {
        let bracketed = |word: &&str| word.starts_with("(0.") && word.ends_with(')');
        rows::fields(line).take(12).filter(bracketed).count() > 1
    };
    (text.lines().take(HEAD)).any(|line| rows::header(line).is_some() || realtime(line))
}

pub(super) fn read(
    name: &str,
    text: &str,
    siblings: Siblings,
    collector: &mut Collector,
) -> Result<(), Fault> {
    check_header(text)?;
    let rows = rows::read(text)?;
    check_is_density(name, &rows)?;
    let files = directions::Files::read(name, siblings, &mut collector.warnings)?;
    let mut directed = false;
    for rows in rows.chunk_by(|a, b| a.hertz == b.hertz) {
        let bands = measured_bands(rows);
        for row in rows {
            let values = row
                .values
                .get(bands.clone())
                .filter(|values| !values.is_empty());
            let Some(values) = values else {
                collector.missing(Fault::at(row.line, "this record is cut short"));
                continue;
            };
            let Some(densities) = densities(values) else {
                collector.missing(Fault::at(
                    row.line,
                    "this record has MM or 9s for a density",
                ));
                continue;
            };
            let origin = Origin {
                line: row.line,
                time: Some(row.time),
                ..Origin::default()
            };
            let hertz = &row.hertz[bands.clone()];
            let directions = files.at(row.time, hertz);
            directed |= directions.iter().any(Option::is_some);
            collector.add(origin, hertz, &densities, directions)?;
        }
    }
    if files.are_complete() && !directed {
        let cause = "the directional files have nothing for this file's times and frequencies";
        collector.warnings.push(Fault::new(cause));
    }
    Ok(())
}

/// NDBC's other products begin with the same date columns.
fn check_header(text: &str) -> Result<(), Fault> {
    let mut lines = (1..).zip(text.lines().take(HEAD));
    let Some((line, (_, words))) = lines.find_map(|(at, line)| Some((at, rows::header(line)?)))
    else {
        return Ok(());
    };
    let words: Vec<String> = words.take(HEAD).map(str::to_lowercase).collect();
    let has = |start: &str| words.iter().any(|word| word.starts_with(start));
    let what = if has("alpha") || has("r1_") || has("r2_") {
        "one of NDBC's directional files, which are found beside the density file"
    } else if has("wvht") {
        "NDBC's summary table of heights and periods, not a spectrum"
    } else if has("spec_")
        || has("sep_freq")
        || words.iter().all(|word| parse_plain(word).is_some())
    {
        return Ok(());
    } else {
        "an NDBC table, but its header does not list a spectrum's frequencies"
    };
    Err(Fault::at(line, format!("this is {what}")).help(DENSITY_FILES))
}

/// A historical directional file has the same header as a density file.
fn check_is_density(name: &str, rows: &[Row]) -> Result<(), Fault> {
    let name = name.to_ascii_lowercase();
    let named = directions::kind_letter(&name, "dijk").is_some();
    let values = || rows.iter().flat_map(|row| row.values.iter().flatten());
    let whole = values().count() > 20 && values().all(|value| value.fract() == 0.0);
    let large = 2 * values()
        .filter(|&&value| value > 10.0 && value != 99.0)
        .count()
        > values().count();
    if named || (whole && large) {
        return Err(
            Fault::new("this is one of NDBC's directional files, not a spectrum")
                .help(DENSITY_FILES),
        );
    }
    Ok(())
}

/// Leaves out the outermost bands if this buoy never fills them.
fn measured_bands(rows: &[Row]) -> Range<usize> {
    let hertz = &rows[0].hertz;
    let unmeasured = |&band: &usize| {
        let filled = |row: &Row| row.values.get(band).is_some_and(Option::is_some);
        !(0.035..0.35).contains(&hertz[band]) && rows.len() > 1 && !rows.iter().any(filled)
    };
    let start = (0..hertz.len()).take_while(unmeasured).count();
    start..hertz.len() - (start..hertz.len()).rev().take_while(unmeasured).count()
}

/// `None` if any is missing. 99.00 is a real density only on the flank of a storm's peak.
fn densities(values: &[Option<f64>]) -> Option<Vec<f64>> {
    let densities: Vec<f64> = values.iter().copied().collect::<Option<_>>()?;
    let marker = |band: usize| {
        let around = &densities[band.saturating_sub(1)..densities.len().min(band + 2)];
        let nines = |density: f64| density == 99.0 || density == 99.99;
        nines(densities[band]) && around.iter().all(|&other| nines(other) || other < 20.0)
    };
    (!(0..densities.len()).any(marker)).then_some(densities)
}

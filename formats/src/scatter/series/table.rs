//! A time series in a text table, read row by row, so that decades of hours take little memory.

use super::Counter;
use super::dates::{self, Dates};
use super::names::{self, Candidates, Heading};
use crate::scatter::{Scatter, Stated, list};
use crate::sheet::{Column, Columns, Row, Sheet};
use crate::{Fault, Parsed};
use std::collections::HashSet;
use std::hash::BuildHasher;

/// `None` unless the table has times, heights and periods, and no counts.
pub(in crate::scatter) fn read(
    text: &str,
    stated: &Stated,
) -> Result<Option<Parsed<Scatter>>, Fault> {
    let Ok((sheet, rest)) = Sheet::start_of(text) else {
        return Ok(None);
    };
    let quantities = names::quantities();
    let Some(table) = Columns::find(&sheet, &Vec::from_iter(&quantities)) else {
        return Ok(None);
    };
    let headings = Vec::from_iter(table.headings().iter().map(|text| Heading {
        text: text.clone(),
        standard: standard_name(&sheet, text).unwrap_or_default(),
    }));
    let candidates = Candidates::among(&headings);
    let dates = (table.any_rows().next()).and_then(|first| Dates::find(table.headings(), first));
    let Some(dates) = dates.filter(|_| candidates.height().is_some() && !list::has_counts(&table))
    else {
        return Ok(None);
    };
    let chosen = candidates
        .choose(stated)
        .map_err(|fault| fault.on(table.line))?;
    let columns = (chosen.columns.each_ref()).map(|found| {
        found
            .as_ref()
            .map(|found| table.column(found.index, found.quantity, found.scale))
    });
    let mut counter = Counter::new(chosen);
    let (mut months, mut times, mut repeats) = (Vec::new(), HashSet::new(), Vec::new());
    let mut add = |row: &Row| {
        table.check_fit(row)?;
        let value = |column: &Option<Column>| {
            column
                .as_ref()
                .map_or(Ok(None), |column| table.value(row, column))
        };
        let [hs, period, direction] = columns.each_ref().map(value);
        // 999 cm is no sea of ten metres.
        let hs = hs?.filter(|_| {
            columns[0]
                .as_ref()
                .is_some_and(|column| row.cell(column.index) != "999")
        });
        if counter.add(Some(row.line), [hs, period?, direction?], None)? {
            months.push(dates.months(row));
            let time = Vec::from_iter(dates.columns.iter().map(|&at| row.cell(at)));
            let time = times.hasher().hash_one(time);
            repeats.extend((!times.insert(time)).then_some(row.line));
        }
        Ok::<_, Fault>(())
    };
    table.any_rows().try_for_each(&mut add)?;
    for row in rest {
        Some(row?)
            .filter(Row::is_data)
            .iter()
            .try_for_each(&mut add)?;
    }
    let mut warnings = Vec::new();
    if let Some(&line) = repeats.first() {
        let cause = format!(
            "{} rows, from this one, have the time of an earlier row; each counts",
            repeats.len()
        );
        warnings.push(Fault::at(line, cause).help("if the table has several places, keep one"));
    }
    match dates::settle(&months) {
        Some(way) => {
            (counter.seas.iter_mut().zip(months)).for_each(|(sea, months)| sea.month = months[way])
        }
        None => warnings.push(
            Fault::at(
                table.line,
                "the month of each row cannot be told, so operability is not given by month",
            )
            .help("write times with the year first, as in 2020-01-31 12:00"),
        ),
    }
    counter.finish(None, warnings).map(Some)
}

/// metocean-api describes each column in a comment: `#thq;sea_surface_wave_to_direction;…`.
fn standard_name(sheet: &Sheet, heading: &str) -> Option<String> {
    let mut comments = sheet.rows.iter().take_while(|row| row.comment);
    comments.find_map(|row| {
        let described = row.cell(0).strip_prefix(heading)?.strip_prefix(';')?;
        Some(described.split(';').next()?.to_owned())
    })
}

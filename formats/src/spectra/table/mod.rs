//! A spectrum as a plain table: frequency and density, perhaps with directions and times.

mod headings;

use super::collector::{Collector, Origin};
use super::sectors::Sectors;
use super::{first_moment, going_to};
use crate::Fault;
use crate::sheet::{Column, Columns, Row, Sheet};
use foilborne_core::sea::Directions;
use headings::{
    COMING_FROM, DENSITY, FREQUENCY, GOING_TO, HEADER, RECORD, SPREAD, UNSTATED, as_on_a_grid,
    inferred_factors, is_per_angle,
};
use jiff::civil::DateTime;
use std::collections::HashMap;

/// Numbers that stand for a missing density.
const MARKERS: [f64; 6] = [-9999.0, -999.0, -99.0, -9.0, 999.0, 9999.0];

/// Turns a column's degrees into the bearing that the waves travel towards.
type ToBearing = fn(f64) -> f64;

struct Layout<'a> {
    table: Columns<'a>,
    frequency: Column,
    density: Column,
    /// What the two columns' values must still be multiplied by, where their units were inferred.
    factors: [f64; 2],
    direction: Option<(Column, ToBearing)>,
    spread: Option<Column>,
}

struct Sample {
    line: usize,
    hertz: f64,
    density: f64,
    bearing: Option<f64>,
    spread: Option<f64>,
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<(), Fault> {
    let sheet = Sheet::read(text)?;
    let mut table = Columns::find(&sheet, &[&FREQUENCY, &DENSITY]).ok_or_else(|| {
        Fault::new(
            "this is not an NDBC or SWAN spectrum, nor a table that names frequency and density",
        )
        .help(HEADER)
    })?;
    let record = table.optional(&RECORD)?;
    let layout = Layout::new(table)?;
    collector.warnings.extend(layout.table.unused(&[]));
    let mut records: Vec<(&str, Vec<&Row>)> = Vec::new();
    let mut places = HashMap::new();
    for row in layout.table.rows()? {
        let name = record.as_ref().map_or("", |record| row.cell(record.index));
        if let Some(record) = record.as_ref().filter(|_| name.is_empty()) {
            return Err(layout.table.no_value(row, record));
        }
        let place = *places.entry(name).or_insert_with(|| {
            records.push((name, Vec::new()));
            records.len() - 1
        });
        records[place].1.push(row);
    }
    records
        .iter()
        .try_for_each(|(name, rows)| layout.collect(name, rows, collector))
}

impl<'a> Layout<'a> {
    fn new(mut table: Columns<'a>) -> Result<Self, Fault> {
        let (frequency, density) = (table.required(&FREQUENCY)?, table.required(&DENSITY)?);
        let to_radians: ToBearing = |degrees| degrees.rem_euclid(360.0).to_radians();
        let direction = match table.optional(&COMING_FROM)? {
            Some(column) => Some((column, going_to as ToBearing)),
            None => table
                .optional(&GOING_TO)?
                .map(|column| (column, to_radians)),
        };
        if direction.is_none() && table.has(&UNSTATED) {
            return Err(Fault::at(
                table.line,
                "a direction could be where waves come from or go to",
            )
            .help("name the column coming_from or going_to, in degrees clockwise from north"));
        }
        let spread = if direction.is_some() {
            table.optional(&SPREAD)?
        } else {
            None
        };
        Ok(Self {
            factors: inferred_factors(&table, &frequency, &density)?,
            table,
            frequency,
            density,
            direction,
            spread,
        })
    }

    /// `None` if the density is missing.
    fn sample(&self, row: &Row) -> Result<Option<Sample>, Fault> {
        let hertz = self.table.needed(row, &self.frequency)? * self.factors[0];
        let marker = |value: &f64| {
            MARKERS
                .iter()
                .any(|m| m * self.density.scale().unwrap_or(1.0) == *value)
        };
        let Some(density) = self
            .table
            .value(row, &self.density)?
            .filter(|value| !marker(value))
        else {
            return Ok(None);
        };
        if density < 0.0 || hertz < 0.0 {
            return Err(Fault::at(
                row.line,
                "a frequency or density cannot be negative",
            ));
        }
        let angle = |column: &Column| -> Result<Option<f64>, Fault> {
            Ok(self
                .table
                .value(row, column)?
                .filter(|degrees| degrees.abs() <= 720.0))
        };
        let bearing = self
            .direction
            .as_ref()
            .map(|(column, turn)| Ok(angle(column)?.map(turn)));
        Ok(Some(Sample {
            line: row.line,
            hertz,
            density: density * self.factors[1],
            bearing: bearing.transpose()?.flatten(),
            spread: self.spread.as_ref().map(angle).transpose()?.flatten(),
        }))
    }

    fn collect(&self, name: &str, rows: &[&Row], collector: &mut Collector) -> Result<(), Fault> {
        let mut samples = Vec::new();
        for row in rows {
            match self.sample(row)? {
                // A Fourier transform's first row is the mean level, not a wave.
                Some(sample) if sample.hertz == 0.0 => {}
                Some(sample) => samples.push(sample),
                None => {
                    collector.missing(self.table.no_value(row, &self.density));
                    return Ok(());
                }
            }
        }
        samples.sort_by(|a, b| {
            let bearing = |sample: &Sample| sample.bearing.unwrap_or(0.0);
            a.hertz
                .total_cmp(&b.hertz)
                .then(bearing(a).total_cmp(&bearing(b)))
        });
        let bands: Vec<&[Sample]> = samples.chunk_by(|a, b| a.hertz == b.hertz).collect();
        let on_grid = self.direction.is_some() && bands.iter().any(|band| band.len() > 1);
        let (densities, directions): (Vec<f64>, _) = match on_grid {
            true => self.grid(&bands)?.into_iter().unzip(),
            false => self.lobes(&bands)?.into_iter().unzip(),
        };
        let origin = Origin {
            line: rows[0].line,
            time: parse_time(name),
            name: Some(name.to_owned()).filter(|name| !name.is_empty()),
            ..Origin::default()
        };
        let hertz: Vec<f64> = bands.iter().map(|band| band[0].hertz).collect();
        collector.add(origin, &hertz, &densities, directions)
    }

    /// One row for each frequency. Without a spread, its waves are long-crested.
    fn lobes(&self, bands: &[&[Sample]]) -> Result<Vec<(f64, Option<Directions>)>, Fault> {
        if is_per_angle(&self.density) {
            return Err(Fault::at(
                self.table.line,
                "densities per angle need a grid of directions",
            )
            .help("give a row for every frequency and every coming_from direction"));
        }
        let has_spread = bands.iter().any(|band| band[0].spread.is_some());
        let lobe = |band: &&[Sample]| match band {
            [first, rest @ ..] if rest.iter().all(|other| other.density == first.density) => {
                let spread = if has_spread { first.spread } else { Some(0.0) };
                let lobe = first
                    .bearing
                    .zip(spread.filter(|&spread| spread >= 0.0).map(first_moment));
                Ok((
                    first.density,
                    lobe.map(|(mean, r1)| Directions::Lobe { mean, r1 }),
                ))
            }
            _ => Err(Fault::at(
                band[1].line,
                format!("line {} has this frequency too", band[0].line),
            )
            .help("tell several spectra apart by a time or record column")),
        };
        bands.iter().map(lobe).collect()
    }

    /// One row for each frequency and direction.
    fn grid(&self, bands: &[&[Sample]]) -> Result<Vec<(f64, Option<Directions>)>, Fault> {
        let Some(factor) = as_on_a_grid(&self.frequency, &self.density, self.factors[0]) else {
            return Err(Fault::at(
                self.table.line,
                "on a grid of directions, density is per angle",
            )
            .help("head its column \"density (m2/Hz/deg)\" or \"density (m2/Hz/rad)\""));
        };
        let bearings =
            |band: &[Sample]| band.iter().map(|s| s.bearing).collect::<Option<Vec<f64>>>();
        let first = bearings(bands[0]).unwrap_or_default();
        if let Some(band) = bands
            .iter()
            .find(|band| bearings(band).as_ref() != Some(&first))
        {
            return Err(Fault::at(
                band[0].line,
                "every frequency needs the same directions",
            ));
        }
        if first.windows(2).filter(|pair| pair[0] == pair[1]).count() > 1 {
            return Err(
                Fault::at(bands[0][0].line, "frequencies and directions are repeated")
                    .help("tell several spectra apart by a time or record column"),
            );
        }
        let sectors = Sectors::new(&first, bands[0][0].line)?;
        let row = |band: &[Sample]| {
            band.iter()
                .map(|sample| sample.density * factor)
                .collect::<Vec<_>>()
        };
        Ok(bands
            .iter()
            .map(|band| sectors.integrate(&row(band)))
            .collect())
    }
}

/// Only with the year first, since 01/02/2024 is ambiguous. Other text just names its record.
fn parse_time(text: &str) -> Option<DateTime> {
    let text = text.replace('/', "-");
    let zoned = text
        .parse::<jiff::Timestamp>()
        .map(|at| jiff::tz::Offset::UTC.to_datetime(at));
    zoned.or_else(|_| text.parse()).ok()
}

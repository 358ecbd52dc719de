//! Gathers what a reader finds: checks each spectrum, names it, and counts the unusable ones.

use super::{Record, Records, Skipped};
use crate::{Fault, Parsed, Place};
use foilborne_core::sea::{Directions, MeasuredSpectrum, MeasuredSpreading, SpectrumError};
use jiff::civil::DateTime;
use std::collections::HashMap;
use std::f64::consts::TAU;
use std::sync::Arc;

/// The most frequency bins in all of a file's spectra: 12 years of a buoy's half-hourly records.
pub(super) const MOST_BINS: usize = 10_000_000;
/// The most usable records in a file, and the most places.
pub(super) const MOST_RECORDS: usize = 1_000_000;
/// The most frequencies in one spectrum.
pub(super) const MOST_FREQUENCIES: usize = 100_000;
/// The highest seas ever measured have an Hs of about 20 m.
const HIGHEST_HS: f64 = 30.0;

/// Where and when a spectrum is from.
#[derive(Clone, Default)]
pub(super) struct Origin {
    pub line: usize,
    pub time: Option<DateTime>,
    /// What the file gives in place of a date.
    pub name: Option<String>,
    pub place: Option<Place>,
    /// The file has other places too.
    pub name_place: bool,
}

#[derive(Default)]
pub(super) struct Collector {
    pub warnings: Vec<Fault>,
    usable: Vec<Record>,
    skipped: Skipped,
    first_missing: Option<Fault>,
    /// The latest record with each label, and how many have had it.
    labels: HashMap<String, (usize, usize)>,
    bins: usize,
}

impl Collector {
    /// Counts a record as missing; the first one's reason is reported.
    pub fn missing(&mut self, reason: Fault) {
        self.skipped.missing += 1;
        self.first_missing.get_or_insert(reason);
    }

    pub fn empty(&mut self) {
        self.skipped.empty += 1;
    }

    /// Takes densities in m²/Hz at frequencies in Hz, with directions for each or for none.
    pub fn add(
        &mut self,
        origin: Origin,
        hertz: &[f64],
        densities: &[f64],
        mut directions: Vec<Option<Directions>>,
    ) -> Result<(), Fault> {
        // What stands at 0 Hz is the mean level, and no wave.
        let level = usize::from(hertz.first() == Some(&0.0));
        let (hertz, densities) = (&hertz[level..], &densities[level..]);
        directions.drain(..level.min(directions.len()));
        self.bins += hertz.len();
        if self.bins > MOST_BINS
            || self.usable.len() == MOST_RECORDS
            || hertz.len() > MOST_FREQUENCIES
        {
            return Err(too_many_bins());
        }
        let frequencies = hertz.iter().map(|hertz| hertz * TAU).collect();
        let per_radian = densities.iter().map(|density| density / TAU).collect();
        let spectrum = match MeasuredSpectrum::new(frequencies, per_radian) {
            Ok(spectrum) => spectrum,
            Err(SpectrumError::Empty) => {
                self.empty();
                return Ok(());
            }
            Err(error) => return Err(Fault::at(origin.line, error.to_string())),
        };
        check_is_a_sea(&spectrum, hertz, origin.line)?;
        let spreading = fill_gaps(directions, densities)
            .map(|directions| Arc::new(MeasuredSpreading::new(&spectrum, directions)));
        self.push(Record {
            label: origin.label(),
            time: origin.time,
            place: origin.place,
            spectrum: Arc::new(spectrum),
            spreading,
        });
        Ok(())
    }

    fn push(&mut self, mut record: Record) {
        let (latest, count) = self.labels.entry(record.label.clone()).or_default();
        if *count > 0 && self.usable[*latest].spectrum == record.spectrum {
            self.skipped.repeated += 1;
            return;
        }
        (*latest, *count) = (self.usable.len(), *count + 1);
        if *count > 1 {
            record.label = format!("{} ({count})", record.label);
        }
        self.usable.push(record);
    }

    pub fn finish(mut self) -> Result<Parsed<Records>, Fault> {
        let Skipped {
            missing,
            empty,
            repeated,
        } = self.skipped;
        let total = self.usable.len() + missing + empty + repeated;
        let counts = [
            (missing, "with missing values"),
            (empty, "with no waves"),
            (repeated, "repeated"),
        ];
        let counts: Vec<String> = (counts.iter().filter(|(count, _)| *count > 0))
            .map(|(count, why)| format!("{count} {why}"))
            .collect();
        let counts = counts.join(", ");
        let first = self.first_missing.take();
        let at_first = |cause: String| match &first {
            Some(first) => Fault {
                cause: format!("{cause}; the first: {}", first.cause),
                ..first.clone()
            },
            None => Fault::new(cause),
        };
        match total - self.usable.len() {
            _ if total == 0 => return Err(Fault::new("the file holds no spectra")),
            all if all == total => return Err(at_first(format!("no record is usable: {counts}"))),
            0 => {}
            some => self.warnings.push(at_first(format!(
                "skipped {some} of {total} records: {counts}"
            ))),
        }
        let undirected = self
            .usable
            .iter()
            .filter(|record| record.spreading.is_none())
            .count();
        if 0 < undirected && undirected < self.usable.len() {
            let cause = format!(
                "{undirected} of {} usable records have no directions",
                self.usable.len()
            );
            self.warnings.push(Fault::new(cause));
        }
        Ok(Parsed {
            value: Records {
                usable: self.usable,
                skipped: self.skipped,
            },
            warnings: self.warnings,
        })
    }
}

pub(super) fn too_many_bins() -> Fault {
    let limits = format!(
        "{MOST_RECORDS} records, {MOST_FREQUENCIES} frequencies in each or {MOST_BINS} in all"
    );
    Fault::new(format!("the file is over the limit of {limits}"))
        .help("keep only the places and times that the study needs")
}

/// Refuses numbers that can only come from a wrong unit or a marker for missing data.
fn check_is_a_sea(spectrum: &MeasuredSpectrum, hertz: &[f64], line: usize) -> Result<(), Fault> {
    if let Some(odd) = hertz.iter().find(|hertz| !(1e-6..=1e3).contains(*hertz)) {
        return Err(Fault::at(
            line,
            format!("{odd:e} Hz is not the frequency of a water wave"),
        ));
    }
    match spectrum.hs() {
        hs if hs > HIGHEST_HS => Err(Fault::at(
            line,
            format!("this spectrum has an Hs of {hs:.3e} m, which no sea has"),
        )
        .help("check the unit of its densities")),
        _ => Ok(()),
    }
}

impl Origin {
    pub fn label(&self) -> String {
        let time = self.time.map(|time| match time.second() {
            0 => time.strftime("%Y-%m-%d %H:%M").to_string(),
            _ => time.strftime("%Y-%m-%d %H:%M:%S").to_string(),
        });
        let when = time.or_else(|| self.name.clone());
        let place = self.place.filter(|_| self.name_place || when.is_none());
        match (
            when,
            place.map(|place| format!("location {}", place.number)),
        ) {
            (Some(when), Some(place)) => format!("{when} {place}"),
            (when, place) => when.or(place).unwrap_or_else(|| "spectrum".to_owned()),
        }
    }
}

/// Gives a frequency without directions its nearest neighbour's, if most of the energy has some.
fn fill_gaps(directions: Vec<Option<Directions>>, densities: &[f64]) -> Option<Vec<Directions>> {
    let known: Vec<usize> = (0..directions.len())
        .filter(|&bin| directions[bin].is_some())
        .collect();
    let directed: f64 = known.iter().map(|&bin| densities[bin]).sum();
    if directed <= 0.5 * densities.iter().sum::<f64>() {
        return None;
    }
    let nearest = |bin: usize| {
        let above = known.partition_point(|&other| other < bin);
        let around = &known[above.saturating_sub(1)..known.len().min(above + 1)];
        directions[*around.iter().min_by_key(|other| other.abs_diff(bin))?].clone()
    };
    (0..directions.len()).map(nearest).collect()
}

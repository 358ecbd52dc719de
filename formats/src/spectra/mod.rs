//! Measured and hindcast spectra.

mod collector;
mod ndbc;
mod netcdf;
mod sectors;
mod swan;
mod table;

pub(crate) use netcdf::part_of;

use super::{Choice, Convention, Fault, Parsed, Place, base_name, decode};
use crate::netcdf::{Dataset, Opened};
use collector::Collector;
use foilborne_core::sea::{
    Directions, MeasuredSpectrum, MeasuredSpreading, Spectrum, Spreading, WaveSystem,
};
use jiff::civil::DateTime;
use std::f64::consts::TAU;
use std::sync::Arc;

/// Given a bare file name, the bytes of that file beside the one being read, if there is one.
pub type Siblings<'a> = &'a mut dyn FnMut(&str) -> Option<Vec<u8>>;

/// The seas in a spectrum file.
#[derive(Clone, Debug, PartialEq)]
pub struct Records {
    /// In the file's order; never empty.
    pub usable: Vec<Record>,
    pub skipped: Skipped,
}

/// How many records hold no usable sea.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skipped {
    /// With missing values, or marked as having no data.
    pub missing: usize,
    /// With no energy at any frequency.
    pub empty: usize,
    /// The same time and place as an earlier record, with the same spectrum.
    pub repeated: usize,
}

/// One sea, at one time and place.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// Distinct within the file: `2020-06-08 03:50`, `location 2`, both, or `spectrum`.
    pub label: String,
    pub time: Option<DateTime>,
    pub place: Option<Place>,
    pub spectrum: Arc<MeasuredSpectrum>,
    /// `None` if the file gives no directions for this record.
    pub spreading: Option<Arc<MeasuredSpreading>>,
}

impl Record {
    /// The record's waves with their mean direction on `heading`.
    ///
    /// `fallback` is used only if the record has no directions of its own.
    pub fn system(&self, heading: f64, fallback: &Spreading) -> WaveSystem {
        let own = self.spreading.clone().map(Spreading::Measured);
        WaveSystem {
            spectrum: Spectrum::Measured(self.spectrum.clone()),
            spreading: own.unwrap_or_else(|| fallback.clone()),
            heading,
        }
    }

    /// The heading, from 0 to 2π, of the waves met on this compass course; `None` without directions.
    pub fn heading_on(&self, course: f64) -> Option<f64> {
        let bearing = self.spreading.as_ref()?.mean_bearing();
        Some((bearing - course).rem_euclid(TAU))
    }
}

/// Reads an NDBC, SWAN, NetCDF or CSV spectrum file, told apart by its content.
///
/// `name` serves to find NDBC's directional files. Of NetCDF, only the `choice` is read. Skipped
/// records are also among the warnings.
pub fn read_spectra(
    name: &str,
    bytes: &[u8],
    siblings: Siblings,
    choice: &Choice,
) -> Result<Parsed<Records>, Fault> {
    let mut collector = Collector::default();
    let text = match Dataset::open(bytes)? {
        Opened::Other(bytes) => decode(&bytes)?.value,
        Opened::NetCdf(dataset) => {
            netcdf::read(&dataset, choice, &mut collector).map_err(|fault| Fault {
                line: None,
                ..fault
            })?;
            return collector.finish();
        }
    };
    if swan::recognises(&text) {
        swan::read(&text, &mut collector)?;
    } else if ndbc::recognises(&text) {
        ndbc::read(base_name(name), &text, siblings, &mut collector)?;
    } else {
        table::read(&text, &mut collector)?;
    }
    collector.finish()
}

/// The bearing that waves travel towards, from the one in degrees that they come from.
fn going_to(coming_from: f64) -> f64 {
    Convention::ComingFrom.going_to(coming_from).to_radians()
}

/// From a buoy's α₁ and α₂, in degrees that waves come from, and its r₁ and r₂.
fn buoy_directions([alpha1, alpha2, r1, r2]: [Option<f64>; 4]) -> Option<Directions> {
    let (mean, r1) = (going_to(alpha1?), r1?);
    Some(match alpha2.map(going_to).zip(r2) {
        Some((principal, r2)) => Directions::Buoy {
            mean,
            r1,
            principal,
            r2,
        },
        None => Directions::Lobe { mean, r1 },
    })
}

/// The first circular moment of waves whose circular standard deviation is this many degrees.
fn first_moment(spread: f64) -> f64 {
    let spread = spread.to_radians();
    (1.0 - 0.5 * spread * spread).max(0.0)
}

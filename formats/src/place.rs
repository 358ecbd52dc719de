//! Places in a file, and which of its places and times are wanted.

use jiff::civil::DateTime;
use libm::{asin, cos, sin};

/// The mean radius, in metres.
const EARTH: f64 = 6.371e6;

/// Where a wave model or a buoy gave its seas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// Counted from 1, in the file's order.
    pub number: usize,
    /// Longitude and latitude in degrees if `geographic`, or else x and y in metres.
    pub coordinates: Option<[f64; 2]>,
    pub geographic: bool,
}

/// The part of a file that a study asks for. What is left empty leaves nothing out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choice {
    /// The numbers of places.
    pub locations: Vec<usize>,
    /// Only the place nearest to this longitude and latitude, of those with waves.
    pub near: Option<[f64; 2]>,
    pub start: Option<DateTime>,
    pub end: Option<DateTime>,
}

impl Place {
    /// In metres along a great circle, to a longitude and latitude.
    pub fn distance_to(&self, other: [f64; 2]) -> Option<f64> {
        let own = self.coordinates.filter(|_| self.geographic)?;
        let [[east, north], [other_east, other_north]] =
            [own, other].map(|at| at.map(f64::to_radians));
        let haversine = |angle: f64| sin(angle / 2.0) * sin(angle / 2.0);
        let square = haversine(north - other_north)
            + cos(north) * cos(other_north) * haversine(east - other_east);
        Some(2.0 * EARTH * asin(square.clamp(0.0, 1.0).sqrt()))
    }
}

/// Such as `location 3 (59.5° N, 4.25° E)`.
impl std::fmt::Display for Place {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "location {}", self.number)?;
        let Some([east, north]) = self.coordinates.filter(|_| self.geographic) else {
            return Ok(());
        };
        let side = |angle: f64, [plus, minus]: [char; 2]| {
            let size = (angle.abs() * 1e3).round() / 1e3;
            format!("{size}° {}", if angle < 0.0 { minus } else { plus })
        };
        let east = if east > 180.0 { east - 360.0 } else { east };
        write!(
            out,
            " ({}, {})",
            side(north, ['N', 'S']),
            side(east, ['E', 'W'])
        )
    }
}

impl Choice {
    pub fn has_time(&self, time: Option<DateTime>) -> bool {
        self.start
            .is_none_or(|start| time.is_some_and(|time| time >= start))
            && self
                .end
                .is_none_or(|end| time.is_some_and(|time| time <= end))
    }
}

/// What to tell someone whose `start` and `end` hold none of these times.
pub fn span_of(times: impl Iterator<Item = DateTime> + Clone) -> String {
    match times.clone().min().zip(times.max()) {
        Some((first, last)) => format!("the file runs from {first} to {last}"),
        None => "the file's records have no times; remove start and end".to_owned(),
    }
}

//! The head of a SWAN spectral file: its places, frequencies, directions and quantities.

use super::lines::Lines;
use crate::Fault;
use crate::Place;
use crate::sheet::quoted;
use crate::spectra::collector::{MOST_FREQUENCIES, MOST_RECORDS};
use crate::spectra::sectors::{MOST_DIRECTIONS, Sectors};
use crate::spectra::{first_moment, going_to};

/// SWAN's default density of water times its gravity, which turn energy into variance.
const WEIGHT_OF_WATER: f64 = 1025.0 * 9.81;

pub(super) struct Header {
    /// How times are written, if the file has any.
    pub time_coding: Option<usize>,
    pub places: Vec<Place>,
    pub hertz: Vec<f64>,
    /// For two-dimensional spectra, with the number of directions in the file.
    pub grid: Option<(Sectors, usize)>,
    /// In the order of a one-dimensional spectrum's columns.
    pub quantities: Vec<Quantity>,
}

pub(super) struct Quantity {
    pub kind: Kind,
    /// Turns the file's number into m²/Hz, a bearing in radians, or a first circular moment.
    pub convert: fn(f64) -> f64,
    /// Stands where there is no value.
    pub exception: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Density,
    Direction,
    Spread,
    Other,
}

impl Header {
    pub fn read(lines: &mut Lines) -> Result<Self, Fault> {
        lines.expect(&["SWAN"])?;
        let timed = lines.keyword(&["TIME"]).is_some();
        let time_coding = timed
            .then(|| lines.count("the time coding option", 6))
            .transpose()?;
        let places = places(lines)?;
        // A craft moves with the current, so relative frequencies serve as they are.
        lines.expect(&["AFREQ", "RFREQ"])?;
        let count = lines.count("frequencies", MOST_FREQUENCIES)?;
        let hertz = lines.numbers(count, "frequencies")?;
        let grid = lines
            .keyword(&["NDIR", "CDIR"])
            .map(|kind| grid(lines, kind))
            .transpose()?;
        lines.expect(&["QUANT"])?;
        let (line, count) = (lines.line, lines.count("quantities", 32)?);
        let quantities = (0..count)
            .map(|_| quantity(lines))
            .collect::<Result<Vec<_>, _>>()?;
        if quantities[0].kind != Kind::Density || (grid.is_some() && count > 1) {
            return Err(
                Fault::at(line, "the file holds something other than VaDens or EnDens")
                    .help("write spectra with SWAN's SPECOUT command; a hotfile will not do"),
            );
        }
        Ok(Self {
            time_coding,
            places,
            hertz,
            grid,
            quantities,
        })
    }
}

fn places(lines: &mut Lines) -> Result<Vec<Place>, Fault> {
    let geographic = match lines.keyword(&["LONLAT", "LOCATIONS"]) {
        Some(keyword) => keyword == "LONLAT",
        None => return Err(lines.unexpected("LONLAT or LOCATIONS")),
    };
    let count = lines.count("locations", MOST_RECORDS)?;
    let place = |number| {
        let row = lines.row(2, "a location's two coordinates")?;
        Ok(Place {
            number,
            coordinates: Some([row[0], row[1]]),
            geographic,
        })
    };
    (1..=count).map(place).collect()
}

fn grid(lines: &mut Lines, kind: &str) -> Result<(Sectors, usize), Fault> {
    let (line, count) = (lines.line, lines.count("directions", MOST_DIRECTIONS)?);
    let bearing = if kind == "NDIR" {
        going_to
    } else {
        from_cartesian
    };
    let bearings: Vec<f64> = lines
        .numbers(count, "directions")?
        .into_iter()
        .map(bearing)
        .collect();
    Ok((Sectors::new(&bearings, line)?, count))
}

/// A Cartesian direction is the one the waves travel in, anticlockwise from x, which is east.
fn from_cartesian(degrees: f64) -> f64 {
    (90.0 - degrees).rem_euclid(360.0).to_radians()
}

/// The first circular moment of cosᵐθ: Γ(m/2 + 1)² / (Γ(m/2 + ½) Γ(m/2 + 3/2)).
fn moment_of_power(power: f64) -> f64 {
    let log_gamma = |offset: f64| libm::lgamma(0.5 * power.clamp(0.0, 1e6) + offset);
    libm::exp(2.0 * log_gamma(1.0) - log_gamma(0.5) - log_gamma(1.5)).min(1.0)
}

fn quantity(lines: &mut Lines) -> Result<Quantity, Fault> {
    let first_word = |text: &str| text.split_whitespace().next().unwrap_or("").to_lowercase();
    let name = first_word(lines.take("a quantity's name")?);
    let unit = first_word(lines.take("a quantity's unit")?);
    let (kind, convert): (Kind, fn(f64) -> f64) = match name.as_str() {
        "vadens" | "endens" if unit.contains("rad") => {
            return Err(lines.fault(format!("{} is not a unit that SWAN writes", quoted(&unit))));
        }
        // Files from other programs confuse the two names, so the unit decides.
        "vadens" | "endens" if unit.starts_with('j') => (Kind::Density, |j| j / WEIGHT_OF_WATER),
        "vadens" | "endens" => (Kind::Density, |variance| variance),
        "ndir" => (Kind::Direction, going_to),
        "cdir" => (Kind::Direction, from_cartesian),
        "dsprp" | "power" => (Kind::Spread, moment_of_power),
        spread if spread.starts_with("dspr") || spread == "degr" => (Kind::Spread, first_moment),
        _ => (Kind::Other, |other| other),
    };
    Ok(Quantity {
        kind,
        convert,
        exception: lines.number("an exception value")?,
    })
}

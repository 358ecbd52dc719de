//! The table of seas.

use super::table::{print_table, say};
use foilborne_study::SeaSummary;
use foilborne_study::words::fixed;
use std::io;

type Cell = fn(&SeaSummary) -> Option<String>;

/// A column is left out if no sea has a value for it.
const COLUMNS: [(&str, Cell); 13] = [
    ("#", |sea| Some(sea.record_index?.to_string())),
    ("record", |sea| sea.record.clone()),
    ("height (m)", |sea| Some(fixed(sea.wave_height_m?, 3))),
    ("Hs (m)", |sea| Some(fixed(sea.hs_m, 3))),
    ("Tp (s)", |sea| Some(fixed(sea.tp_s, 2))),
    ("Tz (s)", |sea| Some(fixed(sea.tz_s, 2))),
    ("Tm01 (s)", |sea| Some(fixed(sea.tm01_s, 2))),
    ("Te (s)", |sea| Some(fixed(sea.te_s, 2))),
    ("length (m)", |sea| Some(fixed(sea.peak_wavelength_m, 1))),
    ("coming from", |sea| sea.coming_from_deg.map(bearing)),
    ("spread", |sea| Some(format!("{:.0}°", sea.spread_deg?))),
    ("lowest (Hz)", |sea| {
        Some(fixed(sea.lowest_frequency_hz?, 3))
    }),
    ("highest (Hz)", |sea| {
        Some(fixed(sea.highest_frequency_hz?, 3))
    }),
];

pub fn print_seas(seas: &[SeaSummary]) -> io::Result<()> {
    if seas.is_empty() {
        return say("The study is in calm water.");
    }
    let filled = |(_, cell): &(&str, Cell)| seas.iter().any(|sea| cell(sea).is_some());
    let (header, cells): (Vec<&str>, Vec<Cell>) = COLUMNS.into_iter().filter(filled).unzip();
    let row = |sea| {
        cells
            .iter()
            .map(|cell| cell(sea).unwrap_or_default())
            .collect()
    };
    print_table(&header, &seas.iter().map(row).collect::<Vec<_>>())
}

fn bearing(degrees: f64) -> String {
    const POINTS: [&str; 8] = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
    let point = POINTS[(degrees / 45.0).round() as usize % POINTS.len()];
    format!("{:.0}° {point:<2}", degrees.round() % 360.0)
}

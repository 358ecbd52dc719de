//! `foilborne sea`.

use crate::failure::Failure;
use crate::output::{print_json, print_table};
use foilborne_study::{SeaSummary, Survey};
use std::io::{self, Write};
use std::path::PathBuf;

/// Describe the seas of a study or of a spectrum file
///
/// Lists the height, periods and direction of each usable sea. Records with missing values or no
/// waves are skipped, and counted on standard error.
#[derive(clap::Args)]
pub struct Args {
    /// A study (.toml), or spectra from NDBC, from SWAN or as CSV; gzip is read too
    file: PathBuf,
    /// Print a list of objects as JSON
    #[arg(long)]
    json: bool,
}

type Cell = fn(&SeaSummary) -> Option<String>;

/// A column is left out if no sea has a value for it.
const COLUMNS: [(&str, Cell); 13] = [
    ("#", |sea| Some(sea.record_index?.to_string())),
    ("record", |sea| sea.record.clone()),
    ("height (m)", |sea| rounded(sea.wave_height_m?, 3)),
    ("Hs (m)", |sea| rounded(sea.hs_m, 3)),
    ("Tp (s)", |sea| rounded(sea.tp_s, 2)),
    ("Tz (s)", |sea| rounded(sea.tz_s, 2)),
    ("Tm01 (s)", |sea| rounded(sea.tm01_s, 2)),
    ("Te (s)", |sea| rounded(sea.te_s, 2)),
    ("length (m)", |sea| rounded(sea.peak_wavelength_m, 1)),
    ("coming from", |sea| sea.coming_from_deg.map(bearing)),
    ("spread", |sea| Some(format!("{:.0}°", sea.spread_deg?))),
    ("lowest (Hz)", |sea| rounded(sea.lowest_frequency_hz?, 3)),
    ("highest (Hz)", |sea| rounded(sea.highest_frequency_hz?, 3)),
];

pub fn execute(args: Args) -> Result<(), Failure> {
    let survey = Survey::load(&args.file).map_err(Failure::input)?;
    if args.json {
        print_json(&survey.seas)?;
    } else if survey.seas.is_empty() {
        writeln!(io::stdout(), "The study is in calm water.")?;
    } else {
        print_seas(&survey.seas)?;
    }
    // After the table, where a long one cannot push them out of sight.
    for warning in &survey.warnings {
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
    Ok(())
}

fn print_seas(seas: &[SeaSummary]) -> Result<(), Failure> {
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

fn rounded(number: f64, decimals: usize) -> Option<String> {
    Some(format!("{number:.decimals$}"))
}

fn bearing(degrees: f64) -> String {
    const POINTS: [&str; 8] = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
    let point = POINTS[(degrees / 45.0).round() as usize % POINTS.len()];
    format!("{:.0}° {point:<2}", degrees.round() % 360.0)
}

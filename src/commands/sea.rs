//! `foilborne sea`.

use crate::failure::Failure;
use crate::messages::Kind;
use crate::output::print_json;
use foilborne_report::terminal::print_seas;
use foilborne_study::Survey;
use std::path::PathBuf;

/// Describe the seas of a study or of a spectrum file
///
/// Lists the height, periods and direction of each usable sea. Records with missing values or no
/// waves are skipped, and counted on standard error.
#[derive(clap::Args)]
pub struct Args {
    /// A study (.toml), or spectra from NDBC or SWAN, or as NetCDF, CSV or xlsx; gzip is read too
    file: PathBuf,
    /// Print a list of objects as JSON
    #[arg(long)]
    json: bool,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let survey = Survey::load(&args.file).map_err(Failure::input)?;
    match args.json {
        true => print_json(&survey.seas)?,
        false => print_seas(&survey.seas)?,
    }
    // After the table, where a long one cannot push them out of sight.
    for warning in &survey.warnings {
        Kind::Warning.tell(warning);
    }
    Ok(())
}

//! `foilborne check`.

use crate::failure::Failure;
use crate::messages::Kind;
use crate::output::print_json;
use foilborne_design::check_as_json;
use foilborne_report::foreseen;
use foilborne_report::terminal::print_check;
use foilborne_results::Forecast;
use foilborne_study::Study;
use std::path::PathBuf;

/// The most crafts and speeds that are trimmed; a larger sweep is sampled.
const MOST_DESIGNS: usize = 1000;

/// Check a study, trim its crafts, and say what it will cost and what it cannot show
#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 if it can be run, warnings or not; 2 after a mistake, or if nothing trims."
)]
pub struct Args {
    /// The study file
    study: PathBuf,
    /// Print a list of one object, for scripts
    #[arg(long)]
    json: bool,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = Study::load(&args.study).map_err(Failure::input)?;
    let preflight = study.preflight(MOST_DESIGNS).map_err(Failure::input)?;
    let warnings = study.warnings().iter().chain(&preflight.warnings);
    let forecast = Forecast::of(&study);
    let warnings = warnings.map(ToString::to_string);
    let warnings: Vec<String> = warnings.chain(foreseen(&study, &forecast)).collect();
    for warning in &warnings {
        Kind::Warning.tell(format!("{warning}\n"));
    }
    match args.json {
        true => {
            let cpu = preflight.cpu_seconds_per_round / study.condition_count() as f64;
            let parts = [
                check_as_json(&study, &preflight, &warnings),
                forecast.as_json(cpu),
            ];
            let keys = parts.iter().flat_map(|part| part.as_object()).flatten();
            print_json(&[serde_json::Map::from_iter(
                keys.map(|(key, value)| (key.clone(), value.clone())),
            )])?
        }
        false => print_check(&study, &preflight, &forecast)?,
    }
    match preflight.designs.iter().any(|design| design.trim.is_ok()) {
        true => Ok(()),
        false => Err(Failure::input(
            "the craft cannot trim at any speed of the sweep, so there is nothing to fly",
        )),
    }
}

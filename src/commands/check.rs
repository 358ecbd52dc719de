//! `foilborne check`.

use crate::failure::Failure;
use crate::output::print_json;
use foilborne_design::check_as_json;
use foilborne_report::terminal::print_check;
use foilborne_study::Study;
use std::io::{self, Write};
use std::path::PathBuf;

/// The most crafts and speeds that are trimmed; a larger sweep is sampled.
const MOST_DESIGNS: usize = 1000;

/// Check a study, trim its crafts, and estimate the CPU time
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
    let warnings: Vec<String> = warnings.map(ToString::to_string).collect();
    for warning in &warnings {
        writeln!(io::stderr(), "warning: {warning}\n")?;
    }
    match args.json {
        true => print_json(&[check_as_json(&study, &preflight, &warnings)])?,
        false => print_check(&study, &preflight)?,
    }
    match preflight.designs.iter().any(|design| design.trim.is_ok()) {
        true => Ok(()),
        false => Err(Failure::input(
            "the craft cannot trim at any speed of the sweep, so there is nothing to fly",
        )),
    }
}

//! `foilborne status`.

use crate::campaign::until_stopped;
use crate::failure::Failure;
use crate::output::print_json;
use foilborne_coordinator::inspect;
use foilborne_report::terminal::print_status;
use std::path::PathBuf;

/// Show a campaign's progress, rate, time left, workers, Slurm jobs and failures
#[derive(clap::Args)]
pub struct Args {
    /// The results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print a list of one object
    #[arg(long)]
    json: bool,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let inspection = until_stopped(async |stop| {
        tokio::select! {
            () = stop.requested() => Err(Failure::Interrupted("stopped".into())),
            inspection = inspect(&args.folder) => Ok(inspection?),
        }
    })?;
    if args.json {
        return print_json(&[inspection]);
    }
    Ok(print_status(&inspection.status, &inspection.jobs)?)
}

//! `foilborne replay`.

use crate::failure::Failure;
use crate::history::HistoryFlags;
use foilborne_results::{Replay, SingleRun};
use std::path::PathBuf;

/// Give one run's time history, exactly as it was
///
/// The run is flown again from the inputs kept in DIR, on the engine that the campaign used, and
/// must reproduce its stored row exactly. Time is counted time, and negative while settling.
///
/// A run of earlier numerics is flown with this program's model, and shown beside its stored row.
#[derive(clap::Args)]
pub struct Args {
    /// The results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The run's `condition` in runs.parquet, counted from 0
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    condition: usize,
    /// The run's `run` in runs.parquet, counted from 0
    #[arg(
        long,
        value_name = "R",
        allow_negative_numbers = true,
        required_unless_present = "estimate"
    )]
    run: Option<u64>,
    /// In place of a run: the sea in which this estimate of a rare rate met its event
    #[arg(long, value_name = "E", conflicts_with = "run")]
    estimate: Option<u64>,
    #[command(flatten)]
    history: HistoryFlags,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let replay = match args.estimate {
        Some(estimate) => Replay::Flyable(SingleRun::of_estimate(
            &args.folder,
            args.condition,
            estimate,
        )?),
        None => SingleRun::stored_in(&args.folder, args.condition, args.run.unwrap_or_default())?,
    };
    match replay {
        Replay::Flyable(run) => args.history.fly(run),
        Replay::Untrimmable(comparison) => args.history.compare_without_flying(comparison),
    }
}

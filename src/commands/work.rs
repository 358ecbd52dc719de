//! `foilborne work`.

use crate::campaign::flags::{PatienceFlag, ThreadsFlag};
use crate::campaign::until_stopped;
use crate::failure::Failure;
use foilborne_worker::{Ending, Patience, work};
use std::path::PathBuf;

/// Fly runs for a coordinator until its campaign is done
#[derive(clap::Args)]
pub struct Args {
    /// The access.json that `serve` writes, or will write, in its results folder
    access_file: PathBuf,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    patience: PatienceFlag,
    /// For job scripts, which know that no earlier campaign's access file is left
    #[arg(long, hide = true)]
    trust_finished: bool,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let patience = Patience {
        time: args.patience.patience,
        trusts_finished: args.trust_finished,
    };
    until_stopped(async |stop| {
        let threads = args.threads.count();
        match work(&args.access_file, threads, patience, stop.requested()).await {
            Ok(Ending::Finished) => {
                tracing::info!("the coordinator has no more work");
                Ok(())
            }
            Ok(Ending::Stopped) => Err(Failure::Interrupted(
                "stopped; other workers will fly this one's chunks".into(),
            )),
            Err(error) => Err(Failure::blaming_input(error.is_bad_input(), error)),
        }
    })
}

//! `foilborne merge`.

use crate::failure::Failure;
use crate::messages::Kind;
use crate::output::{LongFlag, print_findings};
use foilborne_coordinator::FolderLock;
use foilborne_core::NUMERICS;
use foilborne_report::report_page;
use foilborne_results::{Folder, StoreError};
use std::path::PathBuf;

/// Finish a sharded campaign: check its chunks and write the tables and the report.
///
/// If runs are missing it names them and their shards, and exits with status 1.
#[derive(clap::Args)]
pub struct Args {
    /// The results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print the rows of conditions.parquet as a JSON list of objects
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    long: LongFlag,
}

const GO_ON: &str = "\
help: repeat `foilborne run` for those shards, or once without --shard; `foilborne report` shows the \
results so far";

const FLY_AGAIN: &str = "\
help: these runs are of earlier numerics, so finish them with the program that began them, or fly \
the study again with `foilborne run --refly`; `foilborne report` shows the results so far";

pub fn execute(args: Args) -> Result<(), Failure> {
    let folder = Folder::open(&args.folder)?;
    let lock = FolderLock::acquire(&args.folder, None)
        .map_err(|error| Failure::blaming_input(error.is_bad_input(), error))?;
    let merged = folder.merge(report_page);
    drop(lock);
    for file in folder.take_set_aside() {
        Kind::Warning.tell(file);
    }
    match merged {
        Err(error @ StoreError::Incomplete(_)) => {
            let help = if folder.numerics() < NUMERICS {
                FLY_AGAIN
            } else {
                GO_ON
            };
            Err(Failure::running(format!("{error}\n{help}")))
        }
        merged => print_findings(&merged?, args.json, args.long),
    }
}

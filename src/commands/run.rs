//! `foilborne run`.

use crate::campaign::flags::{CampaignFlags, ThreadsFlag};
use crate::campaign::{claim, progress, until_stopped};
use crate::failure::Failure;
use crate::output::{LongFlag, print_findings, print_json};
use foilborne_coordinator::Options;
use foilborne_results::Shard;
use std::io::{self, Write};

/// Fly a whole campaign on this machine; run again, it resumes
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    campaign: CampaignFlags,
    #[command(flatten)]
    threads: ThreadsFlag,
    /// Fly only share I of N, counted from 0; when all are done, `merge` the folder
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Print one object for each condition instead of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    long: LongFlag,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let options = Options {
        shard: args.shard,
        ..args.campaign.options()
    };
    let analysis = until_stopped(async |stop| {
        foilborne_core::instruction_set().map_err(Failure::input)?;
        let campaign = claim(args.campaign.clone(), options, stop).await?;
        let status = campaign.watch();
        let flying = campaign.run(args.threads.count(), stop.requested());
        Ok(progress::show(status, flying).await?)
    })?;
    match analysis {
        Some(analysis) => print_findings(&analysis, args.json, args.long),
        None if args.json => print_json::<()>(&[]),
        None => Ok(writeln!(
            io::stdout(),
            "This shard is stored. When all are, run: foilborne merge {}",
            args.campaign.output.display()
        )?),
    }
}

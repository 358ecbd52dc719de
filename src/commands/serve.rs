//! `foilborne serve`.

use crate::campaign::flags::{CampaignFlags, CoordinatorFlags};
use crate::campaign::{claim, progress, until_stopped};
use crate::failure::Failure;
use crate::output::{LongFlag, print_findings};
use foilborne_coordinator::slurm::Oversight;
use foilborne_coordinator::{CampaignError, Listener};
use std::path::PathBuf;

/// Coordinate a campaign that `work` processes fly; write DIR/access.json, and exit when done
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    campaign: CampaignFlags,
    /// Where to listen; 0.0.0.0 lets in workers on other machines, and port 0 is any free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:0")]
    listen: String,
    #[command(flatten)]
    coordinator: CoordinatorFlags,
    /// Print one object for each condition instead of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    long: LongFlag,
    /// For job scripts: the folder of the submission that this coordinator belongs to
    #[arg(long, hide = true)]
    submission: Option<PathBuf>,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let options = args.coordinator.options(&args.campaign);
    let analysis = until_stopped(async |stop| {
        let listen = args.coordinator.listen(&args.listen);
        listen.check()?;
        let campaign = claim(args.campaign, options, stop).await?;
        let (listener, status) = (Listener::bind(&listen)?, campaign.watch());
        let oversight = Oversight::new(args.submission.as_deref(), campaign.watch());
        let stop = async {
            tokio::select! {
                () = stop.requested() => CampaignError::Interrupted,
                () = oversight.deserted() => CampaignError::Deserted,
            }
        };
        let outcome = progress::show(status, campaign.serve(listener, stop)).await;
        if !matches!(outcome, Err(CampaignError::Interrupted)) {
            oversight.cancel_queued_workers().await;
        }
        Ok(outcome?)
    })?;
    analysis.map_or(Ok(()), |analysis| {
        print_findings(&analysis, args.json, args.long)
    })
}

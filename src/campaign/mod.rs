//! What `run`, `serve`, `work` and `slurm` share: flags, signals, logs and progress.

pub mod flags;
pub mod progress;
mod signals;

pub use signals::{Stop, obey_signals_as_init, until_stopped};

use crate::failure::Failure;
use flags::CampaignFlags;
use foilborne_coordinator::{Campaign, CampaignError, Options};
use foilborne_report::{foreseen, report_page};
use foilborne_results::Forecast;

const INTERRUPTED: &str =
    "stopped; finished chunks are kept, and the same command goes on from them";

impl From<CampaignError> for Failure {
    fn from(error: CampaignError) -> Self {
        match error {
            CampaignError::Interrupted => Self::Interrupted(INTERRUPTED.into()),
            error => Self::blaming_input(error.is_bad_input(), error),
        }
    }
}

/// Reads the study and claims its folder, either of which can take a while.
pub async fn claim(
    flags: CampaignFlags,
    options: Options,
    stop: &Stop,
) -> Result<Campaign, Failure> {
    let claim = move || {
        let study = flags.load_study()?;
        let warnings = foreseen(&study, &Forecast::of(&study));
        let campaign = Campaign::claim(study, &flags.output, options, report_page)?;
        warnings.iter().for_each(|each| tracing::warn!("{each}"));
        Ok(campaign)
    };
    tokio::select! {
        () = stop.requested() => Err(CampaignError::Interrupted.into()),
        campaign = tokio::task::spawn_blocking(claim) => campaign.map_err(Failure::running)?,
    }
}

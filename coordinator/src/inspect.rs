//! Looking at a campaign from outside, without disturbing it.

use crate::tally::{read_snapshots, set_rate, snapshot_path};
use crate::{CampaignError, lock, slurm};
use foilborne_core::Outcome;
use foilborne_proto::v1::{GetStatusRequest, Status};
use foilborne_proto::{Access, State, connect};
use foilborne_results::{Folder, Shard, Survey};
use std::path::Path;
use std::time::Duration;
use tokio::time::timeout;

/// A coordinator that is out of reach, as from a login node, also leaves its status in the folder.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(2);

/// Where a campaign stands.
#[derive(Debug, serde::Serialize)]
pub struct Inspection {
    #[serde(flatten)]
    pub status: Status,
    /// How many stored runs ended in each way.
    pub outcomes: serde_json::Map<String, serde_json::Value>,
    /// The version of the numerics that flew them, once the folder is begun.
    pub numerics: Option<u32>,
}

/// Asks the folder's coordinator if there is one, and reads the folder.
pub async fn inspect(folder: &Path) -> Result<Inspection, CampaignError> {
    let at_work = lock::at_work(folder);
    let live = match at_work.contains(&None) {
        true => timeout(ANSWER_TIMEOUT, ask(folder)).await.ok().flatten(),
        false => None,
    };
    let look = |folder: Folder| Ok((folder.survey()?, folder.numerics()));
    let (survey, numerics) = match Folder::open(folder).and_then(look) {
        Ok(found) => found,
        // Its owner may be making the folder, or merging it.
        Err(_) if !at_work.is_empty() => return Ok(without_survey(live, State::Running)),
        Err(_) if slurm::was_submitted(folder) => return Ok(without_survey(None, State::Queued)),
        Err(error) => return Err(error.into()),
    };
    let counts = Outcome::ALL.iter().zip(survey.outcomes);
    let outcomes = counts.map(|(outcome, count)| (outcome.name().to_owned(), count.into()));
    Ok(Inspection {
        status: live.unwrap_or_else(|| from_folder(folder, &survey, &at_work)),
        outcomes: outcomes.collect(),
        numerics: Some(numerics),
    })
}

fn without_survey(live: Option<Status>, otherwise: State) -> Inspection {
    let status = live.unwrap_or_else(|| Status {
        state: otherwise.name().into(),
        ..Status::default()
    });
    let outcomes = serde_json::Map::new();
    Inspection {
        status,
        outcomes,
        numerics: None,
    }
}

async fn ask(folder: &Path) -> Option<Status> {
    let access = Access::read(&folder.join(Access::FILE)).ok()?;
    let (mut client, _) = connect(&access).await.ok()?;
    let answer = client.get_status(GetStatusRequest {}).await;
    answer.ok().map(tonic::Response::into_inner)
}

/// The runs as the stored files have them, and the rest as the coordinator or the shards left it.
fn from_folder(folder: &Path, survey: &Survey, at_work: &[Option<Shard>]) -> Status {
    let mut status = Status {
        runs_done: survey.progress.done,
        runs_wanted: survey.progress.wanted,
        runs_at_most: survey.progress.most,
        failures: survey.damaged.clone(),
        ..Status::default()
    };
    let live: Vec<_> = (at_work.iter().map(|&shard| snapshot_path(folder, shard))).collect();
    let (mut rate, mut has_failed, mut is_merging) = (0.0, false, false);
    for (path, part) in read_snapshots(folder) {
        if live.contains(&path) {
            rate += part.runs_per_s.unwrap_or(0.0);
            is_merging |= part.state == State::Merging.name();
            status.workers.extend(part.workers);
        }
        has_failed |= part.state == State::Failed.name();
        status.workers_lost += part.workers_lost;
        status.failures.extend(part.failures);
        if !survey.merged {
            status.set_aside.extend(part.set_aside);
        }
    }
    set_rate(&mut status, Some(rate));
    let state = match at_work {
        [] if survey.merged => State::Finished,
        [] if has_failed => State::Failed,
        [] => State::Stopped,
        _ if is_merging => State::Merging,
        _ => State::Running,
    };
    status.state = state.name().into();
    status
}

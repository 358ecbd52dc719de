//! Looking at a campaign from outside, without disturbing it.

use crate::slurm::{self, Record};
use crate::snapshot::Snapshot;
use crate::tally::{by_name, set_rate};
use crate::{CampaignError, lock};
use foilborne_proto::v1::{GetStatusRequest, Status};
use foilborne_proto::{Access, JobStatus, State, connect};
use foilborne_results::{Folder, StoreError};
use std::path::Path;
use std::time::Duration;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

/// A coordinator that is out of reach, as from a login node, also leaves its status in the folder.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(2);

/// Where a campaign stands.
#[derive(Debug, serde::Serialize)]
pub struct Inspection {
    #[serde(flatten)]
    pub status: Status,
    /// Those of the latest submission to Slurm, until the campaign is finished.
    pub jobs: Vec<JobStatus>,
}

/// Asks the folder's coordinator if there is one, or else reads the folder; and then asks Slurm.
pub async fn inspect(folder: &Path) -> Result<Inspection, CampaignError> {
    let record = Record::latest(folder);
    let live = match lock::may_have_coordinator(folder) {
        true => timeout(ANSWER_TIMEOUT, ask(folder)).await.ok().flatten(),
        false => None,
    };
    let (path, plan) = (folder.to_owned(), record.as_ref().map(Record::plan));
    let mut status = match live {
        Some(status) => status,
        None => spawn_blocking(move || from_folder(&path, plan)).await??,
    };
    let jobs = match record.filter(|_| status.state != State::Finished.name()) {
        Some(record) => slurm::add_standing(&record, &mut status).await,
        None => Vec::new(),
    };
    Ok(Inspection { status, jobs })
}

async fn ask(folder: &Path) -> Option<Status> {
    let access = Access::read(&folder.join(Access::FILE)).ok()?;
    let (mut client, _) = connect(&access).await.ok()?;
    let answer = client.get_status(GetStatusRequest {}).await;
    answer.ok().map(tonic::Response::into_inner)
}

/// The stored files are read only if those at work do not account for all runs between them.
/// `submitted` is the plan that Slurm's jobs are to fly.
fn from_folder(path: &Path, submitted: Option<u32>) -> Result<Status, StoreError> {
    let at_work = Vec::from_iter(lock::at_work(path).iter().map(lock::Claim::file_name));
    let snapshots = Snapshot::all_in(path);
    let is_live = |snapshot: &Snapshot| at_work.contains(&snapshot.claim);
    if let Some(team) = whole_team(&snapshots, is_live) {
        return Ok(combined(&team, is_live));
    }
    let bare = |state: State| Status {
        state: state.name().into(),
        ..Status::default()
    };
    let look = |folder: Folder| match at_work.is_empty() && Some(folder.plan()) < submitted {
        true => Ok(None),
        false => Ok(Some((folder.survey()?, folder.numerics()))),
    };
    let (survey, numerics) = match Folder::open(path).and_then(look) {
        Ok(Some(found)) => found,
        // What it holds is of the study before it grew.
        Ok(None) => return Ok(bare(State::Queued)),
        // Its owner may be making the folder, or merging it.
        Err(_) if !at_work.is_empty() => return Ok(bare(State::Running)),
        Err(StoreError::Refused { .. }) if slurm::was_submitted(path) => {
            return Ok(bare(State::Queued));
        }
        Err(error) => return Err(error),
    };
    let mut status = Status {
        runs_done: survey.progress.done,
        runs_wanted: survey.progress.wanted,
        runs_at_most: survey.progress.most,
        outcomes: by_name(survey.outcomes),
        numerics: Some(numerics),
        ..combined(&Vec::from_iter(&snapshots), is_live)
    };
    let rate = status.runs_per_s;
    set_rate(&mut status, rate);
    status.failures.splice(..0, survey.damaged);
    if survey.merged {
        status.set_aside.clear();
    }
    if at_work.is_empty() {
        let has_failed = |snapshot: &Snapshot| snapshot.status.state == State::Failed.name();
        let state = match survey.merged {
            true => State::Finished,
            false if snapshots.iter().any(has_failed) => State::Failed,
            false => State::Stopped,
        };
        status.state = state.name().into();
    }
    Ok(status)
}

/// The snapshot of a live coordinator, or those of all shards once each has begun and while any is live.
fn whole_team(all: &[Snapshot], is_live: impl Fn(&Snapshot) -> bool) -> Option<Vec<&Snapshot>> {
    let live = all.iter().find(|snapshot| is_live(snapshot))?;
    let is_mate = |other: &&Snapshot| (other.shards, other.plan) == (live.shards, live.plan);
    let (team, others): (Vec<_>, Vec<_>) = all.iter().partition(is_mate);
    let is_whole = team.len() == live.shards.unwrap_or(1) as usize;
    (is_whole && !others.into_iter().any(is_live)).then_some(team)
}

/// As of a campaign that is under way.
fn combined(snapshots: &[&Snapshot], is_live: impl Fn(&Snapshot) -> bool) -> Status {
    let (mut status, mut rate, mut state) = (Status::default(), 0.0, State::Running);
    for snapshot in snapshots {
        let part = snapshot.status.clone();
        if is_live(snapshot) {
            rate += part.runs_per_s.unwrap_or(0.0);
            status.workers.extend(part.workers);
            if part.state == State::Merging.name() {
                state = State::Merging;
            }
        }
        status.runs_done += part.runs_done;
        status.runs_wanted += part.runs_wanted;
        status.runs_at_most += part.runs_at_most;
        for (name, count) in part.outcomes {
            *status.outcomes.entry(name).or_default() += count;
        }
        status.numerics = status.numerics.or(part.numerics);
        status.workers_lost += part.workers_lost;
        status.failures.extend(part.failures);
        status.set_aside.extend(part.set_aside);
    }
    set_rate(&mut status, Some(rate));
    status.state = state.name().into();
    status
}

//! What a coordinator that Slurm started does about the other jobs of its submission.

use super::client::Task;
use super::record::Record;
use super::script::Role;
use crate::{Status, lock};
use foilborne_proto::State;
use std::future::pending;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use tokio::sync::watch;
use tokio::task::spawn_blocking;

const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
/// Slurm is asked this often at the default patience, and only while there is no worker.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// Does nothing without a submission.
pub struct Oversight {
    submission: Option<PathBuf>,
    status: watch::Receiver<Status>,
}

impl Oversight {
    pub fn new(submission: Option<&Path>, status: watch::Receiver<Status>) -> Self {
        let submission = submission.map(Path::to_owned);
        Self { submission, status }
    }

    /// Read each time, as this job may start before the others are submitted.
    fn record(&self) -> Option<Record> {
        Record::read(self.submission.as_ref()?)
    }

    /// Until no worker has been there for the submission's patience, and Slurm has none to come.
    pub async fn deserted(&self) {
        let Some(patience) = self.record().map(|record| record.facts.patience) else {
            return pending().await;
        };
        let mut last_busy = Instant::now();
        loop {
            tokio::time::sleep(patience.clamp(SHORTEST_PAUSE, LONGEST_PAUSE)).await;
            if !self.is_idle() {
                last_busy = Instant::now();
            } else if last_busy.elapsed() >= patience
                && self.has_workers_to_come().await == Some(false)
                && self.is_idle()
            {
                return;
            }
        }
    }

    fn is_idle(&self) -> bool {
        let status = self.status.borrow();
        let lacks_runs = status.runs_done < status.runs_wanted;
        status.state == State::Running.name() && lacks_runs && status.workers.is_empty()
    }

    async fn has_workers_to_come(&self) -> Option<bool> {
        let folder = self.record()?.folder().to_owned();
        if spawn_blocking(move || lock::is_being_submitted(&folder))
            .await
            .ok()?
        {
            return Some(true);
        }
        let record = self.record()?;
        let tasks = record.tasks(&record.cluster().await).await.ok()?;
        let alive = record.jobs_where(&tasks, Task::is_alive);
        // A list that lacks this very job cannot be believed.
        let own = alive
            .iter()
            .filter(|job| job.role == Role::Coordinator.name());
        (own.count() == 1).then_some(alive.len() > 1)
    }

    /// They would wait for a node only to find nothing to do, and hold up a new submission.
    pub async fn cancel_queued_workers(&self) {
        let Some(record) = self.record() else { return };
        let cluster = record.cluster().await;
        let cancel = async {
            let queued = record.jobs_where(&record.tasks(&cluster).await?, Task::is_queued);
            let workers = queued
                .into_iter()
                .filter(|job| job.role == Role::Worker.name());
            cluster
                .cancel(
                    &["--state=PENDING"],
                    workers.map(|job| job.job_id).collect(),
                )
                .await
        };
        if let Err(cause) = cancel.await {
            tracing::warn!(
                "queued workers were not cancelled, and will end as they start: {cause}"
            );
        }
    }
}

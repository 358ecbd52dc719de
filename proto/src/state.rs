//! The states that a status can name, of a campaign and of its Slurm jobs.

/// Where a campaign stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Waiting in Slurm's queue, to start or to go on.
    Queued,
    Running,
    /// Slurm still has its jobs, but some have failed and none is flying.
    Failing,
    Merging,
    Finished,
    /// Not finished, and nothing is at work on it.
    Stopped,
    Failed,
}

impl State {
    /// The word for it in [`crate::v1::Status::state`].
    pub fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Failing => "failing",
            Self::Merging => "merging",
            Self::Finished => "finished",
            Self::Stopped => "stopped",
            Self::Failed => "failed",
        }
    }
}

/// Where a job, or a whole array, stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(into = "&str")]
pub enum JobState {
    Queued,
    Running,
    /// Slurm still has it, but it has failed and is not flying.
    Failing,
    /// Ended, in whatever way.
    Gone,
    /// Slurm could not be asked.
    Unknown,
}

impl From<JobState> for &str {
    fn from(state: JobState) -> Self {
        match state {
            JobState::Queued => "queued",
            JobState::Running => "running",
            JobState::Failing => "failing",
            JobState::Gone => "gone",
            JobState::Unknown => "unknown",
        }
    }
}

/// A job of a folder's latest submission. The counts are of its tasks.
#[derive(Clone, Debug, serde::Serialize)]
pub struct JobStatus {
    pub role: String,
    pub job_id: String,
    pub cluster: Option<String>,
    pub state: JobState,
    pub queued: usize,
    pub running: usize,
    /// These may be queued or running again.
    pub failed: usize,
    /// In Slurm's words: why it waits, or how it ended.
    pub reason: Option<String>,
}

//! The states that a status can name.

/// Where a campaign stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Submitted to Slurm, and not yet started.
    Queued,
    Running,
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
            Self::Merging => "merging",
            Self::Finished => "finished",
            Self::Stopped => "stopped",
            Self::Failed => "failed",
        }
    }
}

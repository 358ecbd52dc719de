//! Why a campaign was not submitted.

use crate::{CampaignError, LockError};
use std::io;
use std::path::PathBuf;

/// Why a campaign was not submitted. None of its jobs is left in the queue, and no other is touched.
#[derive(Debug, thiserror::Error)]
pub enum SlurmError {
    #[error(transparent)]
    Campaign(#[from] CampaignError),
    #[error("stopped before the campaign was submitted")]
    Interrupted,
    #[error(
        "cannot run sbatch: {0}\nhelp: submit from a login node; --dry-run shows the jobs without Slurm"
    )]
    NoSbatch(io::Error),
    #[error("sbatch did not take the {role} job: {message}")]
    Refused { role: &'static str, message: String },
    #[error("sbatch's {option} cannot be passed on\nhelp: {help}")]
    Option { option: String, help: &'static str },
    #[error(
        "Slurm's jobs cannot use the path {path:?}, which holds {what}\nhelp: choose another name"
    )]
    Path { path: PathBuf, what: &'static str },
    #[error(
        "{} already has jobs in Slurm's queue: {jobs}\nhelp: `foilborne status` shows them; wait for them, or end them with: {cancel}",
        folder.display()
    )]
    Alive {
        folder: PathBuf,
        jobs: String,
        cancel: String,
    },
    #[error(
        "cannot tell whether the jobs submitted before ({jobs}) have ended: {cause}\nhelp: try again when squeue answers; if you know that they have ended, remove {}",
        record.display()
    )]
    Unknown {
        jobs: String,
        cause: String,
        record: PathBuf,
    },
}

impl SlurmError {
    /// Whether the user's files or flags are at fault.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Campaign(error) => error.is_bad_input(),
            Self::Option { .. } | Self::Path { .. } | Self::Alive { .. } => true,
            _ => false,
        }
    }
}

impl From<LockError> for SlurmError {
    fn from(error: LockError) -> Self {
        Self::Campaign(error.into())
    }
}

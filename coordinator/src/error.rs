//! Why a campaign did not finish.

use crate::lock::LockError;
use foilborne_results::StoreError;
use foilborne_study::Problems;
use foilborne_worker::WorkerError;
use std::io;
use std::path::{Path, PathBuf};

/// Why a campaign did not finish. Whatever was stored is kept.
#[derive(Debug, thiserror::Error)]
pub enum CampaignError {
    #[error("stopped on request")]
    Interrupted,
    #[error(
        "no worker is left, and Slurm has none to come\nhelp: `foilborne status` shows what became of them; `foilborne slurm` goes on from the stored runs"
    )]
    Deserted,
    #[error(transparent)]
    Study(#[from] Problems),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Lock(#[from] LockError),
    #[error(transparent)]
    Worker(#[from] WorkerError),
    #[error(
        "cannot listen on {address}: {cause}\nhelp: --listen takes an address of this machine and a free port, such as 0.0.0.0:7420"
    )]
    Listen { address: String, cause: io::Error },
    #[error(
        "{flag} {address} is not an address\nhelp: write a host, or a host and a port up to 65535, such as 0.0.0.0:7420"
    )]
    Address { flag: &'static str, address: String },
    #[error("cannot make a TLS certificate: {0}")]
    Certificate(#[from] rcgen::Error),
    #[error("the server failed: {0}")]
    Server(Box<dyn std::error::Error + Send + Sync>),
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("cannot start a thread: {0}")]
    Threads(io::Error),
    #[error("internal error: {0}")]
    Internal(#[from] tokio::task::JoinError),
    #[error(
        "these runs kept ending the workers that flew them, and were set aside:\n  {}\n\
         help: all other runs are stored, and `foilborne report` shows them; \
         the same command tries these again, and `--chunk-size 1` finds the very run",
        .0.join("\n  ")
    )]
    SetAside(Vec<String>),
}

impl CampaignError {
    /// Whether the user's files or flags are at fault, rather than something met while running.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Store(error) => error.is_bad_input(),
            Self::Lock(error) => error.is_bad_input(),
            Self::Worker(error) => error.is_bad_input(),
            Self::Study(_) | Self::Listen { .. } | Self::Address { .. } => true,
            _ => false,
        }
    }

    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        let path = path.to_owned();
        |cause| Self::Write { path, cause }
    }
}

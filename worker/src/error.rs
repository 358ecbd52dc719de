//! Why a worker gave up.

use foilborne_core::{NUMERICS, SimdError};
use foilborne_proto::{AccessError, ConnectError};
use foilborne_study::Problems;
use std::time::Duration;

const SAME_VERSION: &str = "help: use the same version of foilborne on every node";

/// Why a worker gave up.
#[derive(Debug, thiserror::Error)]
pub enum WorkerError {
    #[error(transparent)]
    Access(#[from] AccessError),
    #[error(transparent)]
    Connect(#[from] ConnectError),
    #[error("lost the coordinator: {0}")]
    Disconnected(String),
    #[error(
        "no coordinator for {} s: {cause}\nhelp: one on another machine must be started with --listen 0.0.0.0; --patience waits longer",
        patience.as_secs_f64()
    )]
    StayedAway {
        patience: Duration,
        cause: Box<Self>,
    },
    #[error("the coordinator sent this worker away: {0}")]
    Refused(String),
    #[error(
        "the coordinator is foilborne {version} with numerics {numerics}, and this is {} with numerics {NUMERICS}; their results must not be mixed\n{SAME_VERSION}",
        env!("CARGO_PKG_VERSION")
    )]
    OtherNumerics { version: String, numerics: u32 },
    #[error("cannot read the coordinator's study:\n{0}\n{SAME_VERSION}")]
    Study(Problems),
    #[error("the coordinator asked for {0}\n{SAME_VERSION}")]
    Unknown(&'static str),
    #[error(transparent)]
    Simd(#[from] SimdError),
    #[error("cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error("internal error: {0}")]
    Internal(#[from] tokio::task::JoinError),
}

impl WorkerError {
    /// Whether the user's files, flags or program are at fault, so that trying again is no use.
    pub fn is_bad_input(&self) -> bool {
        matches!(
            self,
            Self::Access(_)
                | Self::Connect(ConnectError::WrongToken)
                | Self::OtherNumerics { .. }
                | Self::Study(_)
                | Self::Unknown(_)
                | Self::Simd(_)
        )
    }
}

impl From<tonic::Status> for WorkerError {
    fn from(status: tonic::Status) -> Self {
        let message = status.message().to_owned();
        match status.code() {
            tonic::Code::FailedPrecondition => Self::Refused(message),
            tonic::Code::Aborted => {
                Self::Disconnected(format!("it dropped this worker: {message}"))
            }
            _ => Self::Disconnected("the connection closed".into()),
        }
    }
}

//! Why there is no time history.

use crate::{ExportError, StoreError};
use foilborne_core::{SimdError, Unflyable};
use foilborne_study::words::shell_word;
use std::io;
use std::path::Path;

/// Why a run could not be flown, or its history not written.
#[derive(Debug, thiserror::Error)]
pub enum HistoryError {
    #[error("there is no condition {0}: conditions are numbered 0 to {1}")]
    NoSuchCondition(usize, usize),
    #[error(
        "the campaign has no run {run} of condition {condition}: {why}\n\
         help: to fly it afresh: {afresh}"
    )]
    NotStored {
        condition: usize,
        run: u64,
        why: String,
        afresh: String,
    },
    #[error(
        "the campaign has no estimate {1} of condition {0}\n\
         help: with [rare], estimates.parquet lists them, and `example` in rare.parquet is the one to see"
    )]
    NoEstimate(usize, u64),
    #[error("{0}\nhelp: to fly it afresh with this program: {1}")]
    OtherProgram(Box<StoreError>, String),
    #[error("condition {0} ({1}) is untrimmable, so it has no time history: {2}")]
    Untrimmable(usize, String, Unflyable),
    #[error("there is no channel `{0}`\nhelp: choose from {known}", known = .1.join(", "))]
    NoSuchChannel(String, Vec<String>),
    #[error("no time of the run lies between --from and --to: it goes from {0} s to {1} s")]
    EmptyWindow(String, String),
    #[error(
        "the run did not reproduce its stored row, so its history cannot be trusted:\n  {}\n\
         help: replay it with the build of foilborne that flew the campaign",
        .0.join("\n  ")
    )]
    NotReproduced(Vec<String>),
    #[error("stopped; no file was written")]
    Stopped,
    #[error("the engine stopped before the run's end")]
    EngineLost,
    /// In writing to [`crate::TableTarget::Stream`].
    #[error(transparent)]
    Stream(io::Error),
    #[error(transparent)]
    Simd(#[from] SimdError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Export(#[from] ExportError),
}

impl HistoryError {
    /// Whether the user's files or flags are at fault, rather than the machine.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::NotReproduced(_) | Self::Stopped | Self::EngineLost | Self::Stream(_) => false,
            Self::Store(error) => error.is_bad_input(),
            Self::Export(error) => error.is_bad_input(),
            _ => true,
        }
    }
}

/// The command that flies a folder's run without holding it to a stored row.
pub(super) fn simulate_command(folder: &Path, condition: usize, run: u64) -> String {
    let study = shell_word(&folder.join("inputs").join(foilborne_study::Inputs::STUDY));
    format!("foilborne simulate {study} --condition {condition} --run {run}")
}

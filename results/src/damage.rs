//! What can be wrong with one file of runs.

use parquet::errors::ParquetError;
use std::io;

/// Why a chunk, or a file of runs, cannot be trusted.
#[derive(Debug, thiserror::Error)]
pub enum Damage {
    #[error("it is cut short, or was not written by foilborne")]
    Unsealed,
    #[error("its checksum does not match")]
    Checksum,
    #[error("it belongs to another campaign")]
    OtherCampaign,
    #[error("it holds runs that the study does not have")]
    UnknownRuns,
    #[error("it does not hold the runs that were asked for")]
    OtherRuns,
    #[error("its column {0} is missing or malformed")]
    Column(String),
    #[error("it is not readable Parquet: {0}")]
    Parquet(ParquetError),
}

/// A failure to read a file of runs. Only damage is the file's own fault.
#[derive(Debug)]
pub(crate) enum Fault {
    Damage(Damage),
    Io(io::Error),
}

impl From<Damage> for Fault {
    fn from(damage: Damage) -> Self {
        Self::Damage(damage)
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<ParquetError> for Fault {
    fn from(error: ParquetError) -> Self {
        match system_error(error) {
            Ok(error) => Self::Io(error),
            Err(error) => Self::Damage(Damage::Parquet(error)),
        }
    }
}

/// The operating system's error inside a Parquet one, if that is what it is.
pub(crate) fn system_error(error: ParquetError) -> Result<io::Error, ParquetError> {
    match error {
        ParquetError::External(cause) => match cause.downcast::<io::Error>() {
            Ok(error) => Ok(*error),
            Err(cause) => Err(ParquetError::External(cause)),
        },
        other => Err(other),
    }
}

//! Why a command stopped, and the exit status that says so.

use crate::messages::Kind;
use foilborne_results::StoreError;
use std::fmt::Display;
use std::io;
use std::process::ExitCode;

/// The exit status after Ctrl-C or SIGTERM.
pub const INTERRUPTED: u8 = 130;

/// A command that did not finish.
#[derive(Debug)]
pub enum Failure {
    /// Something went wrong while running.
    Running(String),
    /// The user's files or flags are at fault.
    Input(String),
    /// Stopped by a signal; the text says how to go on.
    Interrupted(String),
    /// Whoever was reading standard output has what they wanted, as with `| head`.
    OutputClosed,
}

impl Failure {
    pub fn running(cause: impl Display) -> Self {
        Self::Running(cause.to_string())
    }

    pub fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    pub fn blaming_input(is_bad_input: bool, cause: impl Display) -> Self {
        match is_bad_input {
            true => Self::input(cause),
            false => Self::running(cause),
        }
    }

    /// Prints the message and gives the exit status.
    pub fn report(self) -> ExitCode {
        let (status, kind, message) = match self {
            Self::Running(message) => (1, Kind::Error, message),
            Self::Input(message) => (2, Kind::Error, message),
            Self::Interrupted(message) => (INTERRUPTED, Kind::Info, message),
            Self::OutputClosed => return ExitCode::SUCCESS,
        };
        kind.tell(message);
        ExitCode::from(status)
    }
}

/// For errors in writing to standard output; an error on a file should name that file instead.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::OutputClosed,
            _ => Self::running(error),
        }
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        Self::blaming_input(error.is_bad_input(), error)
    }
}

//! Readers for the files that users already have.
//!
//! Each takes bytes and never opens a file. All bytes become text in [`decode`].

mod coefficients;
mod scatter;
mod sheet;
mod spectra;
#[cfg(test)]
mod tests;
mod text;

pub use coefficients::{read_polar, read_table};
pub use scatter::{Bin, Scatter, ScatterCell, read_scatter};
pub use spectra::{Place, Record, Records, Siblings, Skipped, read_spectra};
pub(crate) use text::LARGEST_FILE;
pub use text::decode;

use crate::problem::Problem;

/// What is wrong or doubtful in a file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Fault {
    /// The name of the file beside the one being read, if the fault lies there.
    pub sibling: Option<String>,
    /// Counted from 1.
    pub line: Option<usize>,
    pub cause: String,
    pub help: Option<String>,
}

impl Fault {
    fn new(cause: impl Into<String>) -> Self {
        Self {
            sibling: None,
            line: None,
            cause: cause.into(),
            help: None,
        }
    }

    fn at(line: usize, cause: impl Into<String>) -> Self {
        Self {
            line: Some(line),
            ..Self::new(cause)
        }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// The fault as a message about the file that was being read.
    pub(crate) fn in_file(self, file: &str) -> Problem {
        let folder = &file[..file.len() - base_name(file).len()];
        Problem {
            file: (self.sibling).map_or_else(|| file.to_owned(), |name| format!("{folder}{name}")),
            line: self.line,
            cause: self.cause,
            help: self.help,
        }
    }
}

/// What a file held, and what its user should be told about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Parsed<T> {
    pub value: T,
    pub warnings: Vec<Fault>,
}

fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

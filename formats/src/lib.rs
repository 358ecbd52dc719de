//! Reads the files that other tools write: wave spectra, polars, scatter tables and time series.
//!
//! Bytes go in, and no file is opened here. Out comes a [`Parsed`] value in SI units, or a
//! [`Fault`] with its line. Start at [`decode`], where all bytes become text, and then at
//! [`read_spectra`].
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod coefficients;
mod convention;
mod netcdf;
mod place;
mod scatter;
mod sheet;
mod spectra;
#[cfg(test)]
mod tests;
mod text;
mod workbook;

pub use coefficients::{read_polar, read_table};
pub use convention::Convention;
pub use netcdf::{Purpose, cut_down};
pub use place::{Choice, Place, span_of};
pub use scatter::{Bin, Labels, Observed, Scatter, ScatterCell, Series, Stated, read_scatter};
pub use spectra::{Record, Records, Siblings, Skipped, read_spectra};
pub use text::{LARGEST_FILE, decode};
pub use workbook::{read_any_sheet, split_sheet};

/// Metres in a foot.
pub const FOOT: f64 = 0.3048;

pub const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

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
    /// Among warnings: release 0.1.0 read past it, so only a file that it stored may be.
    pub refuses: bool,
}

impl Fault {
    fn new(cause: impl Into<String>) -> Self {
        Self {
            sibling: None,
            line: None,
            cause: cause.into(),
            help: None,
            refuses: false,
        }
    }

    fn at(line: usize, cause: impl Into<String>) -> Self {
        Self::new(cause).on(line)
    }

    fn on(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    fn refusing(self) -> Self {
        Self {
            refuses: true,
            ..self
        }
    }

    /// The path of the file at fault, given that of the one that was being read.
    pub fn file(&self, read: &str) -> String {
        let folder = &read[..read.len() - base_name(read).len()];
        (self.sibling.as_ref()).map_or_else(|| read.to_owned(), |name| format!("{folder}{name}"))
    }
}

/// What a file held, and what its user should be told about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Parsed<T> {
    pub value: T,
    pub warnings: Vec<Fault>,
}

impl<T> Parsed<T> {
    /// Fails on the first warning that [refuses](Fault::refuses) the file.
    pub fn strictly(self) -> Result<Self, Fault> {
        match self.warnings.iter().find(|warning| warning.refuses) {
            Some(refusal) => Err(refusal.clone()),
            None => Ok(self),
        }
    }
}

fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

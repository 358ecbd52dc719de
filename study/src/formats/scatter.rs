//! Wave scatter tables: how often each height and period is met.

use super::{Fault, Parsed};
use foilborne_core::sea::Period;

/// How often each sea state occurs.
#[derive(Clone, Debug, PartialEq)]
pub struct Scatter {
    /// The kind of period that the table is in.
    pub period: Period,
    /// Those that occur, ascending in height and then period. Their shares add up to 1.
    pub cells: Vec<ScatterCell>,
}

/// One sea state of a scatter table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScatterCell {
    /// In metres.
    pub hs: Bin,
    /// In seconds.
    pub period: Bin,
    pub share: f64,
}

/// A range of height or period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    pub low: f64,
    /// Infinite for an open bin such as "> 6".
    pub high: f64,
    /// The value that stands for the bin: its label if that is one number, or else its middle.
    /// An open bin's lies as far from its edge as its neighbour's does.
    pub centre: f64,
}

/// Reads a matrix or a list of counts, per cent or fractions.
///
/// `period` is the kind of period that the study says the table is in, for a table that does not.
pub fn read_scatter(_bytes: &[u8], _period: Option<Period>) -> Result<Parsed<Scatter>, Fault> {
    Err(Fault::new("scatter tables are not read yet"))
}

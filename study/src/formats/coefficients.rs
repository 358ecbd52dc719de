//! Section polars, and tables of measured coefficients.

use super::{Fault, Parsed};
use foilborne_core::craft::{Polar, Table};

/// Reads a polar from XFOIL, XFLR5, airfoiltools or a plain table.
pub fn read_polar(_bytes: &[u8]) -> Result<Parsed<Polar>, Fault> {
    Err(Fault::new("polars are not read yet"))
}

/// Reads lift, drag and moment over angle of attack, flap angle and depth in chords.
pub fn read_table(_bytes: &[u8]) -> Result<Parsed<Table>, Fault> {
    Err(Fault::new("tables are not read yet"))
}

//! The flow that foils induce at themselves and behind them, from linear theory.
//!
//! These are set-up functions: they run once for each trim, with `libm` only. Points are forward,
//! to starboard, and below still water.

mod lattice;
mod least_squares;
mod receiver;
mod sheet;
mod spectrum;
mod surface;
mod vortex;
mod wake;

pub(crate) use lattice::{Lattice, Plate, Strip};
pub(crate) use receiver::equivalent_angles;
pub(crate) use sheet::Sheet;
pub(crate) use surface::{SurfaceFit, surface_fit};
pub(crate) use wake::Stream;

//! The flow that a foil induces at itself and behind it, from linear free-surface theory.
//!
//! These are set-up functions: they run once for each condition, with `libm` only.

mod least_squares;
mod spectrum;
mod surface;
mod wake;

pub(crate) use surface::{SurfaceFit, surface_fit};
pub(crate) use wake::{WakePoint, Wing, downwash};

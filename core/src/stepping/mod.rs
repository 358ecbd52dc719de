//! How a run is cut into steps: their length, the integrator, and how often the sea is sampled.

mod integrator;
mod sampling;
mod settling;
mod timing;

pub(crate) use integrator::{Method, Scheme, Stages};
pub(crate) use sampling::{BLOCK_UNIT, Sampling};
pub(crate) use timing::{Stiffness, Timing};

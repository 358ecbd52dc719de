//! From a condition's runs to estimates, intervals and a verdict.
//!
//! Stopping decisions rest on this module, so it uses only operations that give the same bits on
//! every platform: arithmetic, square roots and the `libm` crate.

mod adaptive;
mod confidence;
mod estimate;
mod moments;
mod quantiles;
mod special;
mod tally;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use adaptive::{Schedule, StoppingRule};
pub(crate) use confidence::Confidence;
pub use estimate::Estimate;
pub(crate) use quantiles::Peaks;
pub(crate) use tally::{Tally, Watch};
pub use verdict::{Governing, Verdict};
pub(crate) use verdict::{Reading, judge, usage};

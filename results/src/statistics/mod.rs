//! From a condition's runs to estimates, intervals and a verdict.
//!
//! Stopping decisions rest on this module, so it uses only operations that give the same bits on
//! every platform: arithmetic, square roots and the `libm` crate.

mod adaptive;
mod confidence;
mod crossing;
mod estimate;
mod halves;
mod in_order;
mod moments;
mod quantiles;
mod rare;
mod search;
mod special;
mod tally;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use adaptive::{Schedule, StoppingRule};
pub(crate) use confidence::Confidence;
pub use crossing::Lies;
pub(crate) use crossing::{Judge, Point};
pub use estimate::Estimate;
pub(crate) use halves::{Halves, difference};
pub(crate) use quantiles::Peaks;
pub use rare::RareRate;
pub(crate) use rare::{Estimates, Hunts};
pub(crate) use search::Search;
pub(crate) use tally::{Tally, Watch};
pub use verdict::{Governing, Verdict};
pub(crate) use verdict::{Reading, judge, usage};

/// Student's t for the 95% interval of the mean of this many runs, which is at least two.
pub fn student_95(runs: u64) -> f64 {
    Confidence::published().student(runs)
}

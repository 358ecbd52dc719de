//! Files of runs. A chunk and `runs.parquet` have the same columns, so either can stand for the
//! other: a finished table becomes a chunk again when its study grows.

mod decode;
mod encode;
mod finding;
mod slots;
mod stream;

pub(crate) use decode::{RunsFile, read_tail};
pub use encode::{EncodeError, encode_chunk};
pub(crate) use encode::{Holds, RunsTable};
pub use slots::{FIRST_ESTIMATE, Segment};
pub(crate) use slots::{MOST_ESTIMATES, Numbering, Slots, Stretch, count, within, without};
pub(crate) use stream::{Part, Unread, in_order};

use foilborne_core::rare::Finding;
use foilborne_core::{Ending, Outcome, RunResult};

const KEY: &str = "condition_key";
const CONDITION: &str = "condition";
const RUN: &str = "run";
const OUTCOME: &str = "outcome";
const ENDING: &str = "ending";
const REASON: &str = "reason";
const EXPOSURE: &str = "exposure_s";

/// One run, as it passes from a file to a table or a tally.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    pub condition: usize,
    pub run: u64,
    pub outcome: Outcome,
    pub ending: Option<Ending>,
    pub reason: Option<&'a str>,
    pub exposure: f64,
    /// One for each of the study's metrics; NaN where there is no value, or it was not read.
    pub values: &'a [f64],
    pub finding: Option<&'a Finding>,
}

impl Row<'_> {
    pub fn to_result(self) -> RunResult {
        RunResult {
            outcome: self.outcome,
            ending: self.ending,
            reason: self.reason.map(str::to_owned),
            exposure: self.exposure,
            values: (self.values.iter().map(|&x| x.is_finite().then_some(x))).collect(),
            finding: self.finding.cloned().map(Box::new),
        }
    }
}

/// Lends `result` as a row.
pub(crate) fn with_row<T>(
    condition: usize,
    run: u64,
    result: &RunResult,
    take: impl FnOnce(Row) -> T,
) -> T {
    let values: Vec<f64> = (result.values.iter().map(|x| x.unwrap_or(f64::NAN))).collect();
    take(Row {
        condition,
        run,
        outcome: result.outcome,
        ending: result.ending,
        reason: result.reason.as_deref(),
        exposure: result.exposure,
        values: &values,
        finding: result.finding.as_deref(),
    })
}

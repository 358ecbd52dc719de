//! The runs that are most worth replaying.

use crate::runs::Row;
use foilborne_core::Outcome;

/// How many lost runs, and how many completed ones, are listed.
const LISTED: usize = 8;

/// The worst run of a condition: the one lost soonest, or else the one shaken hardest.
#[derive(Clone, Debug, PartialEq)]
pub struct WorstRun {
    pub condition: usize,
    pub run: u64,
    pub outcome: Outcome,
    pub reason: Option<String>,
    /// Counted time before it ended, in seconds.
    pub exposure: f64,
    /// The peak vertical acceleration at the CG, in g.
    pub accel_z_peak: Option<f64>,
}

impl WorstRun {
    /// `severity` is the index of the peak vertical acceleration among the metrics.
    pub(super) fn keep_worse(worst: &mut Option<Self>, row: &Row, severity: Option<usize>) {
        let accel_z_peak = severity
            .map(|metric| row.values[metric])
            .filter(|x| x.is_finite());
        let badness = |outcome, exposure: f64, peak| match outcome {
            Outcome::Completed => (false, peak),
            _ => (true, Some(-exposure)),
        };
        let own = badness(row.outcome, row.exposure, accel_z_peak);
        if (worst.as_ref())
            .is_none_or(|old| own > badness(old.outcome, old.exposure, old.accel_z_peak))
        {
            *worst = Some(Self {
                condition: row.condition,
                run: row.run,
                outcome: row.outcome,
                reason: row.reason.map(str::to_owned),
                exposure: row.exposure,
                accel_z_peak,
            });
        }
    }
}

/// The worst runs of the worst conditions, each list in order of its number.
#[derive(Default)]
pub(super) struct Ranking {
    lost: Vec<(f64, WorstRun)>,
    shaken: Vec<(f64, WorstRun)>,
}

impl Ranking {
    /// A run lost in a mild sea tells more than one lost in a storm.
    pub fn offer(&mut self, run: WorstRun, hs: f64) {
        let (list, order) = match (run.outcome, run.accel_z_peak) {
            (Outcome::Crashed | Outcome::Diverged, _) => (&mut self.lost, hs),
            (Outcome::Completed, Some(peak)) => (&mut self.shaken, -peak),
            _ => return,
        };
        list.insert(
            list.partition_point(|(other, _)| *other <= order),
            (order, run),
        );
        list.truncate(LISTED);
    }

    pub fn into_list(self) -> Vec<WorstRun> {
        self.lost
            .into_iter()
            .chain(self.shaken)
            .map(|(_, run)| run)
            .collect()
    }
}

//! The greatest loads in the seas that the craft may be operated in.

use crate::Estimate;
use crate::statistics::Peaks;
use foilborne_core::MetricKind;
use foilborne_study::Study;

/// One force, moment or power, over the intact craft's conditions that do not fail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Load {
    /// Of its peak, among the study's.
    pub metric: usize,
    /// The largest in any run, and that run's condition.
    pub peak: Option<(f64, usize)>,
    /// Its fatigue-equivalent range, in the condition where that is largest.
    pub range: Option<Estimate>,
}

impl Load {
    pub(super) fn all(study: &Study) -> Vec<Self> {
        let metrics = study.metrics().iter().enumerate();
        let loads = metrics.filter(|(_, each)| {
            each.kind == MetricKind::Peak && ["N", "N m", "W"].contains(&each.unit)
        });
        let unseen = |(metric, _)| Self {
            metric,
            peak: None,
            range: None,
        };
        loads.map(unseen).collect()
    }

    /// `estimates` are the condition's, of every metric.
    pub(super) fn include(
        &mut self,
        study: &Study,
        condition: usize,
        peaks: &[(usize, Peaks)],
        estimates: &[Option<Estimate>],
    ) {
        let own = peaks.iter().find(|(metric, _)| *metric == self.metric);
        if let Some(peak) = own.and_then(|(_, peaks)| peaks.largest())
            && self.peak.is_none_or(|(known, _)| peak > known)
        {
            self.peak = Some((peak, condition));
        }
        // A load's range is the metric after its peak.
        let next = study.metrics().get(self.metric + 1);
        if next.is_some_and(|next| matches!(next.kind, MetricKind::Range(_)))
            && let Some(range) = estimates[self.metric + 1]
            && self.range.is_none_or(|known| range.value > known.value)
        {
            self.range = Some(range);
        }
    }
}

//! Crashes an hour over several conditions, each weighted by the time that is spent in it.

use super::Summary;
use crate::Estimate;
use crate::statistics::Confidence;

#[derive(Default)]
pub(super) struct CrashSum {
    time: f64,
    crashes: f64,
    variance: f64,
    /// The most that one more crash on any line could add.
    heaviest: f64,
}

impl CrashSum {
    /// The heights of a line meet the same waves, only scaled, so a run that crashes in one may
    /// well crash in all: they count as one piece of evidence. Lines count as independent.
    pub fn add_line<'a>(&mut self, line: impl Iterator<Item = (&'a Summary, f64)>) {
        let (mut spread, mut weight) = (0.0, 0.0);
        for (summary, time) in line.filter(|(summary, time)| *time > 0.0 && summary.exposure > 0.0)
        {
            let (crashes, of_each) = (summary.lost() as f64, time * 3600.0 / summary.exposure);
            self.time += time;
            self.crashes += of_each * crashes;
            spread += of_each * crashes.sqrt();
            weight += of_each;
        }
        self.variance += spread * spread;
        self.heaviest = self.heaviest.max(weight);
    }

    /// `None` if no time is spent anywhere.
    pub fn per_hour(&self) -> Option<Estimate> {
        let level = (self.time > 0.0).then(Confidence::published)?;
        let sum = level.weighted_events(self.crashes, self.variance, self.heaviest);
        Some(sum.map(|crashes| crashes / self.time))
    }
}

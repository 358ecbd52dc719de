//! Crashes an hour over several conditions, each weighted by the time that is spent in it.

use super::Conditions;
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
    pub fn add_line(&mut self, conditions: &Conditions, line: impl Iterator<Item = (usize, f64)>) {
        self.add_seen(
            line.map(|(condition, time)| (crashes_and_hours(conditions, condition), time)),
        );
    }

    fn add_seen(&mut self, seen: impl Iterator<Item = ([f64; 2], f64)>) {
        let (mut spread, mut weight) = (0.0, 0.0);
        for ([crashes, hours], time) in
            seen.filter(|([_, hours], time)| *time > 0.0 && *hours > 0.0)
        {
            let of_each = time / hours;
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

/// Those of the plain runs, or else of plain runs that would have given the rare rate and its bound.
fn crashes_and_hours(conditions: &Conditions, condition: usize) -> [f64; 2] {
    let summary = &conditions.summaries()[condition];
    let Some(&Estimate { value, high, .. }) = conditions.rare_crashes.get(&condition) else {
        return [summary.lost() as f64, summary.exposure / 3600.0];
    };
    // The upper end for k events is within 2% of k + 1.96 √(k + 1) + 1.73.
    let margin = (high - value).max(1e-3 * high);
    let hours = (0..40).fold(0.0, |hours: f64, _| {
        (1.96 * (value * hours + 1.0).sqrt() + 1.73) / margin
    });
    [value * hours, hours]
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    /// Each height's crashes an hour, and its share of the time.
    const LINE: [(f64, f64); 3] = [(0.5, 0.5), (0.8, 0.3), (1.0, 0.2)];
    const RUNS: usize = 32;

    /// The worst case for the interval: a run has the same luck at every height of its line.
    #[test]
    fn the_weighted_rate_is_covered_although_a_line_meets_the_same_waves() {
        let mut random = ChaCha8Rng::seed_from_u64(5);
        for scale in [0.02, 0.1, 0.5] {
            let truth: f64 = LINE.iter().map(|(rate, time)| scale * rate * time).sum();
            let mut trial = || {
                let mut sum = CrashSum::default();
                for weight in [0.25, 0.5, 0.25] {
                    let luck = [(); RUNS].map(|()| -(1.0 - random.random::<f64>()).ln());
                    let line = LINE.map(|(rate, _)| flown(luck.map(|luck| luck / (scale * rate))));
                    sum.add_seen(line.into_iter().zip(LINE.map(|(_, time)| weight * time)));
                }
                sum.per_hour().unwrap()
            };
            let trials = (0..1000).map(|_| trial());
            let covered = trials
                .filter(|each| each.low <= truth && truth <= each.high)
                .count();
            println!("{truth:.3} crashes an hour: covers {covered}");
            assert!(covered >= 930, "{covered} at {truth}");
        }
    }

    /// The crashes and hours of runs of an hour, from the hours after which each would crash.
    fn flown(hours: [f64; RUNS]) -> [f64; 2] {
        let crashed = hours.iter().filter(|&&each| each < 1.0).count();
        [crashed as f64, hours.iter().map(|each| each.min(1.0)).sum()]
    }
}

//! Combines the runs of one condition, in bounded memory.

use super::moments::Moments;
use super::{Confidence, Estimate};
use crate::runs::Row;

use foilborne_core::{Ending, Metric, MetricKind, Outcome};
use foilborne_study::{Study, Subject};

/// Of every other metric, more is worse.
const WORSE_WHEN_LOW: [&str; 2] = ["heave_mean_m", "speed_mean_m_s"];

/// Which metrics a tally follows, and what it needs to know of the study.
#[derive(Clone, Debug)]
pub(crate) struct Watch {
    /// With their indices among the study's, ascending.
    pub(super) metrics: Vec<(usize, Metric)>,
    pub(super) duration: f64,
}

impl Watch {
    pub fn new(study: &Study, follows: impl Fn(usize) -> bool) -> Self {
        let metrics = study.metrics().iter().cloned().enumerate();
        Self {
            metrics: metrics.filter(|(index, _)| follows(*index)).collect(),
            duration: study.duration(),
        }
    }

    /// Of the metrics that the criteria limit.
    pub fn of_criteria(study: &Study) -> Self {
        let criteria = &study.assessment().criteria;
        Self::new(study, |index| {
            (criteria.iter()).any(|each| each.subject == Subject::Metric(index))
        })
    }

    pub fn indices(&self) -> Vec<usize> {
        self.metrics.iter().map(|(index, _)| *index).collect()
    }
}

#[derive(Clone, Debug, Default)]
struct Sums {
    completed: Moments,
    /// With the crashed runs too, once there is one.
    flown: Option<Box<Moments>>,
}

/// The runs of a condition so far. They must be added in order, as rounding depends on it.
#[derive(Clone, Debug)]
pub(crate) struct Tally {
    /// In the order of [`Outcome::ALL`].
    pub outcomes: [u64; 4],
    /// Runs that ended on their foils.
    flying: u64,
    pub exposure: f64,
    /// True in calm water and regular waves.
    pub one_run_tells_all: bool,
    sums: Vec<Sums>,
}

impl Tally {
    pub fn new(watch: &Watch) -> Self {
        Self {
            outcomes: [0; 4],
            flying: 0,
            exposure: 0.0,
            one_run_tells_all: false,
            sums: vec![Sums::default(); watch.metrics.len()],
        }
    }

    /// Where one run tells all, there is no chance for an interval to describe. A regular wave's
    /// phase differs between runs, and matters after all if only some of them are lost.
    pub fn allowing_for_chance(&self, estimate: Estimate) -> Estimate {
        match self.one_run_tells_all && [0, self.runs()].contains(&self.lost()) {
            true => Estimate::exact(estimate.value),
            false => estimate,
        }
    }

    pub fn runs(&self) -> u64 {
        self.outcomes.iter().sum()
    }

    /// Runs that did not complete, for whatever reason.
    pub fn lost(&self) -> u64 {
        self.runs() - self.outcomes[Outcome::Completed as usize]
    }

    pub fn add(&mut self, watch: &Watch, row: &Row) {
        self.outcomes[row.outcome as usize] += 1;
        self.flying += u64::from(row.ending == Some(Ending::Flying));
        self.exposure += row.exposure;
        if row.exposure <= 0.0 {
            return;
        }
        let share = row.exposure / watch.duration;
        for (sums, (index, metric)) in self.sums.iter_mut().zip(&watch.metrics) {
            let value = row.values[*index];
            let (value, weight) = match metric.kind {
                _ if !value.is_finite() => continue,
                MetricKind::Rms => (value * value, share),
                MetricKind::Range(exponent) => (libm::pow(value, exponent.into()), share),
                MetricKind::Mean => (value, share),
                MetricKind::Peak => (value, 1.0),
                MetricKind::Count => (value / share, share),
                MetricKind::Dose => (value / share.sqrt(), share),
            };
            if row.outcome == Outcome::Completed {
                sums.completed.add(value, weight);
            } else if sums.flown.is_none() {
                sums.flown = Some(Box::new(sums.completed.clone()));
            }
            if let Some(flown) = &mut sums.flown {
                flown.add(value, weight);
            }
        }
    }

    /// `None` without runs, and for a metric unless it is followed and some run completed.
    ///
    /// Leaving crashed runs out would hide the roughest seas, and counting them would dilute the
    /// rest with records cut short. So both are worked out, and the worse stands.
    pub fn estimate(
        &self,
        watch: &Watch,
        subject: Subject,
        confidence: &Confidence,
    ) -> Option<Estimate> {
        let index = match subject {
            Subject::Metric(index) => index,
            Subject::CrashProbability => return self.share(self.lost(), confidence),
            Subject::CrashRate => return self.crash_rate(watch, confidence),
            Subject::TakeOffProbability => return self.share(self.flying, confidence),
        };
        let place = watch
            .metrics
            .binary_search_by_key(&index, |entry| entry.0)
            .ok()?;
        let (sums, metric) = (&self.sums[place], &watch.metrics[place].1);
        if sums.completed.runs() == 0 {
            return None;
        }
        let estimate_of = |sums| self.estimate_of(sums, metric, watch, confidence);
        let completed = estimate_of(&sums.completed);
        let Some(flown) = &sums.flown else {
            return Some(completed);
        };
        let worse = match WORSE_WHEN_LOW.contains(&metric.name.as_str()) {
            true => f64::min,
            false => f64::max,
        };
        Some(completed.combine(estimate_of(flown), worse))
    }

    /// A run that is lost while it settles adds a crash and no time.
    fn crash_rate(&self, watch: &Watch, confidence: &Confidence) -> Option<Estimate> {
        let flown = self.runs() - self.outcomes[Outcome::Untrimmable as usize];
        let crashes = flown - self.outcomes[Outcome::Completed as usize];
        let count = (flown > 0).then(|| confidence.events(crashes))?;
        Some(match self.exposure > 0.0 {
            true => self.allowing_for_chance(count.map(|count| count * 3600.0 / self.exposure)),
            false => Estimate {
                low: count.low * 3600.0 / (flown as f64 * watch.duration),
                ..Estimate::exact(f64::INFINITY)
            },
        })
    }

    fn share(&self, seen: u64, confidence: &Confidence) -> Option<Estimate> {
        let share = (self.runs() > 0).then(|| confidence.share(seen, self.runs()))?;
        Some(match [0, self.runs()].contains(&seen) {
            true => self.allowing_for_chance(share),
            false => share,
        })
    }

    fn estimate_of(
        &self,
        sums: &Moments,
        metric: &Metric,
        watch: &Watch,
        level: &Confidence,
    ) -> Estimate {
        if metric.kind == MetricKind::Count {
            return self
                .allowing_for_chance(sums.rate(level))
                .map(|per_run| per_run * 3600.0 / watch.duration);
        }
        let per_cent = metric.unit == "%";
        let never_negative = metric.kind != MetricKind::Mean || per_cent;
        let mut mean = sums.estimate(never_negative, level);
        // Several runs show for themselves how much the phase matters.
        if sums.runs() == 1 {
            mean = self.allowing_for_chance(mean);
        }
        match metric.kind {
            MetricKind::Rms => mean.map(|square| square.max(0.0).sqrt()),
            MetricKind::Range(exponent) => {
                mean.map(|damage| libm::pow(damage.max(0.0), 1.0 / f64::from(exponent)))
            }
            _ if per_cent => mean.map(|share| share.clamp(0.0, 100.0)),
            _ => mean,
        }
    }
}

//! The limits that a candidate is held to, and how much of each its runs use.

use super::seaway::{Strain, soft_max};
use foilborne_core::craft::SensorKind;
use foilborne_core::{Ending, MetricKind, Outcome, RunResult};
use foilborne_study::tuning::Tuning;
use foilborne_study::{Bound, Criterion, Study, Subject};
use serde::{Deserialize, Serialize};

/// Degrees. Without it, the smoothest ride could be had by giving up the course.
const OFF_COURSE: f64 = 15.0;
/// In g, for a study without criteria, where only the ratio to it matters.
const USUAL_ACCELERATION: f64 = 0.1;
/// Events and saturation grow about as this power of the waves' height, near their limits.
const STEEPNESS: f64 = 4.0;
/// The share of a limit that is used where the runs give no value, as in a take-off that never came.
const UNKNOWN: f64 = 10.0;

pub(super) struct Limit {
    pub criterion: Criterion,
    /// `None` for a probability.
    pub kind: Option<MetricKind>,
    /// Whether `tune` added it, so that it steers the search but is no part of the objective.
    pub is_guard: bool,
}

pub(super) struct Limits {
    pub all: Vec<Limit>,
    /// Of the study's runs.
    pub duration: f64,
}

/// As much of a run's result as the limits need.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Run {
    pub is_lost: bool,
    exposure: f64,
    /// One for each limit.
    values: Vec<Option<f64>>,
}

impl Limits {
    pub fn new(study: &Study, tuning: &Tuning) -> Self {
        let limit = |criterion: Criterion, is_guard| Limit {
            kind: match criterion.subject {
                Subject::Metric(index) => Some(study.metrics()[index].kind),
                Subject::CrashRate => Some(MetricKind::Count),
                _ => None,
            },
            criterion,
            is_guard,
        };
        let stated = study.assessment().criteria.iter();
        let mut all: Vec<Limit> = stated.map(|own| limit(own.clone(), false)).collect();
        let (craft, has_none) = (study.craft(), all.is_empty());
        let steers = (craft.autopilot.sensors.iter()).any(|own| own.kind == SensorKind::Heading);
        for (name, most, is_wanted, is_guard) in [
            ("accel_z_rms_g", USUAL_ACCELERATION, has_none, false),
            (
                "saturated_pct",
                tuning.saturation,
                !craft.surfaces.is_empty(),
                true,
            ),
            ("off_course_peak_deg", OFF_COURSE, steers, true),
        ] {
            let index = study
                .metrics()
                .iter()
                .position(|metric| metric.name == name);
            let is_new = all.iter().all(|own| own.criterion.name != name);
            all.extend(index.filter(|_| is_wanted && is_new).map(|index| {
                let criterion = Criterion {
                    name: name.to_owned(),
                    subject: Subject::Metric(index),
                    bound: Bound::AtMost,
                    limit: most,
                    unit: study.metrics()[index].unit,
                    preset: None,
                };
                limit(criterion, is_guard)
            }));
        }
        Self {
            all,
            duration: study.duration(),
        }
    }

    pub fn reduce(&self, result: &RunResult) -> Run {
        let is_lost = result.outcome != Outcome::Completed;
        let value = |limit: &Limit| match limit.criterion.subject {
            Subject::Metric(index) => result.values[index],
            Subject::TakeOffProbability => Some(f64::from(result.ending == Some(Ending::Flying))),
            Subject::CrashProbability | Subject::CrashRate => Some(f64::from(is_lost)),
        };
        Run {
            is_lost,
            exposure: result.exposure,
            values: self.all.iter().map(value).collect(),
        }
    }

    /// A run of a craft that has no trim.
    pub fn unflown(&self) -> Run {
        Run {
            is_lost: true,
            exposure: 0.0,
            values: vec![None; self.all.len()],
        }
    }

    /// Whether a lost run is left to a stated limit, and does not fail its condition by itself.
    pub fn allow_losses(&self) -> bool {
        self.all
            .iter()
            .any(|own| own.criterion.subject.is_of_crashes())
    }

    /// Each limited quantity over runs of one condition, as a run of the study's length would have it.
    /// `flown` is the length of these.
    pub fn estimates<'a>(
        &self,
        runs: impl Iterator<Item = &'a Run> + Clone,
        flown: f64,
    ) -> Vec<Option<f64>> {
        // The largest of N peaks grows as √ln N; a craft meets about one a second.
        let longer = (libm::log(self.duration + 2.0) / libm::log(flown + 2.0)).sqrt();
        let estimate = |(place, limit): (usize, &Limit)| {
            let (mut sum, mut weights) = (0.0, 0.0);
            for run in runs.clone() {
                let (Some(value), time) = (run.values[place], run.exposure) else {
                    continue;
                };
                let (weighted, weight) = match limit.kind {
                    Some(MetricKind::Rms) => (value * value * time, time),
                    Some(MetricKind::Range(power)) => (libm::pow(value, power.into()) * time, time),
                    Some(MetricKind::Mean) => (value * time, time),
                    Some(MetricKind::Count) => (value * 3600.0, time),
                    Some(MetricKind::Dose) => (value * (self.duration * time).sqrt(), time),
                    Some(MetricKind::Peak) => (value * longer, 1.0),
                    _ => (value, 1.0),
                };
                (sum, weights) = (sum + weighted, weights + weight);
            }
            (weights > 0.0).then(|| match limit.kind {
                Some(MetricKind::Rms) => (sum / weights).sqrt(),
                Some(MetricKind::Range(power)) => libm::pow(sum / weights, 1.0 / f64::from(power)),
                _ => sum / weights,
            })
        };
        self.all.iter().enumerate().map(estimate).collect()
    }

    /// With `as_heights`, steep quantities are brought to the scale of the waves that cause them.
    pub fn strain(&self, runs: &[Run], flown: f64, as_heights: bool) -> Strain {
        let estimates = self.estimates(runs.iter(), flown);
        let worst = |of_guards: bool| {
            let own =
                (self.all.iter().zip(&estimates)).filter(|(own, _)| own.is_guard == of_guards);
            soft_max(own.map(|(limit, &estimate)| match limit.share(estimate) {
                // A guard that is kept must not draw the search from the study's own limits.
                share if of_guards && share < 1.0 => share * share,
                share if limit.is_steep() && (as_heights || of_guards) => {
                    libm::pow(share, 1.0 / STEEPNESS)
                }
                share => share,
            }))
        };
        let lost = runs.iter().filter(|run| run.is_lost);
        Strain {
            limits: worst(false),
            guards: worst(true),
            lost: lost.map(|run| 2.0 - run.exposure / flown).sum::<f64>() / runs.len() as f64,
        }
    }
}

impl Limit {
    /// The share of it that a value uses, which is above 1 beyond it.
    pub fn share(&self, estimate: Option<f64>) -> f64 {
        let Criterion { bound, limit, .. } = self.criterion;
        let excess = estimate.map(|value| match bound {
            Bound::AtMost => value - limit,
            Bound::AtLeast => limit - value,
        });
        match excess {
            None => UNKNOWN,
            // Any of what should never happen is too much.
            Some(excess) if limit == 0.0 => f64::from(excess > 0.0) * (2.0 + excess),
            Some(excess) => (1.0 + excess / limit.abs()).max(0.0),
        }
    }

    /// Whether it limits how often something happens.
    pub fn is_event(&self) -> bool {
        matches!(self.kind, None | Some(MetricKind::Count))
    }

    /// Whether it limits that, or a share of the time.
    fn is_steep(&self) -> bool {
        self.is_event() || (self.kind == Some(MetricKind::Mean) && self.criterion.unit == "%")
    }
}

//! What is kept in memory of each condition. `conditions.parquet` has every metric.

use super::Quantity;
use crate::{Estimate, Governing, Verdict};
use foilborne_core::Outcome;
use foilborne_study::{Study, Subject};

/// Kept whether or not a criterion limits them.
const HEADLINE: [&str; 12] = [
    "accel_z_rms_g",
    "accel_y_rms_g",
    "accel_z_peak_g",
    "heave_rms_m",
    "roll_rms_deg",
    "pitch_rms_deg",
    "hull_hits",
    "broaches",
    "take_off_time_s",
    "take_off_distance_m",
    "stopping_time_s",
    "stopping_distance_m",
];

/// How one condition came out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    /// Its significant wave height; of regular waves, their height. Zero in calm water.
    pub hs: f64,
    /// Its runs so far, in the order of [`Outcome::ALL`].
    pub outcomes: [u64; 4],
    pub verdict: Verdict,
    /// `None` without runs, or if it passes for want of criteria.
    pub governing: Option<Governing>,
}

impl Summary {
    pub fn runs(&self) -> u64 {
        self.outcomes.iter().sum()
    }

    /// Runs that crashed, diverged or could not be trimmed.
    pub fn lost(&self) -> u64 {
        self.runs() - self.outcomes[Outcome::Completed as usize]
    }
}

/// Every condition's verdict and main estimates, by the study's index.
#[derive(Clone, Debug)]
pub struct Conditions {
    quantities: Vec<Quantity>,
    summaries: Vec<Summary>,
    /// For each condition, each quantity. Single precision lets a million conditions fit.
    estimates: Vec<[f32; 3]>,
}

impl Conditions {
    pub(super) fn new(study: &Study) -> Self {
        let limited = study
            .assessment()
            .criteria
            .iter()
            .map(|criterion| criterion.subject);
        let headline = HEADLINE.iter().filter_map(|name| metric_named(study, name));
        let mut quantities: Vec<Quantity> = Vec::new();
        for subject in limited
            .chain(headline.map(Subject::Metric))
            .chain(Subject::probabilities(study.manoeuvre()))
        {
            if quantities.iter().all(|known| known.subject != subject) {
                quantities.push(Quantity::new(study, subject));
            }
        }
        Self {
            summaries: Vec::with_capacity(study.condition_count()),
            estimates: Vec::with_capacity(study.condition_count() * quantities.len()),
            quantities,
        }
    }

    pub(super) fn push(
        &mut self,
        summary: Summary,
        estimate: impl Fn(Subject) -> Option<Estimate>,
    ) {
        self.summaries.push(summary);
        let each = self
            .quantities
            .iter()
            .map(|quantity| estimate(quantity.subject));
        self.estimates
            .extend(each.map(|estimate| Estimate::cells(estimate).map(|x| x as f32)));
    }

    pub(super) fn keep_first(&mut self, count: usize) {
        self.summaries.truncate(count);
        self.estimates.truncate(count * self.quantities.len());
    }

    /// Those that the criteria limit, then the main motions and events and the probabilities.
    pub fn quantities(&self) -> &[Quantity] {
        &self.quantities
    }

    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    /// `None` unless `subject` is among the [`Self::quantities`] and the runs give it a value.
    pub fn estimate(&self, condition: usize, subject: Subject) -> Option<Estimate> {
        let place = self
            .quantities
            .iter()
            .position(|known| known.subject == subject)?;
        let cells = self.estimates[condition * self.quantities.len() + place];
        let [value, low, high] = cells.map(f64::from);
        (!value.is_nan()).then_some(Estimate { value, low, high })
    }

    /// The highest sea that passes everywhere, as all below it do.
    pub fn clear_up_to(&self) -> Option<f64> {
        let doubtful = (self.summaries.iter()).filter(|each| each.verdict != Verdict::Pass);
        let first_doubt = doubtful.map(|each| each.hs).fold(f64::INFINITY, f64::min);
        let heights = self.summaries.iter().map(|each| each.hs);
        (heights.filter(|&hs| hs > 0.0 && hs < first_doubt)).reduce(f64::max)
    }

    /// How many conditions have this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.summaries
            .iter()
            .filter(|summary| summary.verdict == verdict)
            .count()
    }
}

pub(super) fn metric_named(study: &Study, name: &str) -> Option<usize> {
    study
        .metrics()
        .iter()
        .position(|metric| metric.name == name)
}

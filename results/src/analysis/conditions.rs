//! What is kept in memory of each condition. `conditions.parquet` has every metric.

use super::Quantity;
use super::line::Half;
use crate::statistics::{Confidence, Halves, Point, Watch};
use crate::{Estimate, Governing, Verdict};
use foilborne_core::Outcome;
use foilborne_study::{Criterion, Study, Subject};
use std::collections::HashMap;

/// Kept whether or not a criterion limits them.
const HEADLINE: [&str; 13] = [
    "accel_z_rms_g",
    "accel_y_rms_g",
    "accel_z_peak_g",
    "heave_rms_m",
    "roll_rms_deg",
    "pitch_rms_deg",
    "hull_hits",
    "broaches",
    "energy_kwh_nmi",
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
    /// Their counted time, in seconds.
    pub exposure: f64,
    pub verdict: Verdict,
    /// `None` without runs, or if it passes for want of criteria.
    pub governing: Option<Governing>,
    /// The search or `leave_out` has not asked for it. It has no runs and no row in the tables.
    pub skipped: bool,
    /// Its sea is neither too steep to be real nor above those that the site has.
    pub occurs: bool,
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
    /// The crashes an hour of those whose rate is not that of their plain runs.
    pub(super) rare_crashes: HashMap<usize, Estimate>,
    /// For each condition, each quantity. Single precision lets a million conditions fit.
    estimates: Vec<[f32; 3]>,
    /// The conditions that were also judged by halves of their runs, ascending.
    halved: Vec<usize>,
    /// For each of those, each half: which outcomes it has.
    outcomes_of_halves: Vec<[bool; 4]>,
    /// For each of those, each criterion's value.
    values_of_halves: Vec<f32>,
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
            .chain(Subject::of_endings(study.manoeuvre()))
        {
            if quantities.iter().all(|known| known.subject != subject) {
                quantities.push(Quantity::new(study, subject));
            }
        }
        Self {
            rare_crashes: HashMap::new(),
            summaries: Vec::with_capacity(study.condition_count()),
            estimates: Vec::with_capacity(study.condition_count() * quantities.len()),
            quantities,
            halved: Vec::new(),
            outcomes_of_halves: Vec::new(),
            values_of_halves: Vec::new(),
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

    /// Keeps the halves of the condition that was pushed last.
    pub(super) fn push_halves(
        &mut self,
        halves: &Halves,
        criteria: &[Criterion],
        (watch, level): (&Watch, &Confidence),
    ) {
        self.halved.push(self.summaries.len() - 1);
        for tally in &halves.0 {
            (self.outcomes_of_halves).push(tally.outcomes.map(|runs| runs > 0));
            let estimates =
                (criteria.iter()).map(|each| tally.estimate(watch, each.subject, level));
            (self.values_of_halves).extend(estimates.map(|each| Estimate::cells(each)[0] as f32));
        }
    }

    /// Of a half, the values are its own and the intervals those of all runs. One that holds none
    /// of a condition's few runs takes them all.
    pub(super) fn point(&self, condition: usize, criteria: &[Criterion], half: Half) -> Point {
        let Summary { hs, outcomes, .. } = self.summaries[condition];
        let estimates = (criteria.iter()).map(|each| self.estimate(condition, each.subject));
        let mut point = Point {
            hs,
            outcomes,
            estimates: estimates.collect(),
        };
        let place = half.and_then(|half| {
            let place = self.halved.binary_search(&condition).ok()?;
            Some(place * (self.outcomes_of_halves.len() / self.halved.len()) + half)
        });
        if let Some(place) = place.filter(|&place| self.outcomes_of_halves[place].contains(&true)) {
            point.outcomes = self.outcomes_of_halves[place].map(u64::from);
            let values = &self.values_of_halves[place * criteria.len()..];
            for (estimate, &value) in point.estimates.iter_mut().zip(values) {
                let value = f64::from(value);
                *estimate =
                    (estimate.filter(|_| !value.is_nan())).map(|all| Estimate { value, ..all });
            }
        }
        point
    }

    /// Those that the criteria limit, then the main motions and events and how runs end.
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
        (value.is_finite()).then_some(Estimate { value, low, high })
    }

    /// The conditions that are flown or wanted, with their indices.
    pub fn wanted(&self) -> impl Iterator<Item = (usize, &Summary)> + Clone {
        (self.summaries.iter().enumerate()).filter(|(_, summary)| !summary.skipped)
    }

    /// How many conditions have this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        let verdicts = self.wanted().map(|(_, summary)| summary.verdict);
        verdicts.filter(|&each| each == verdict).count()
    }
}

pub(super) fn metric_named(study: &Study, name: &str) -> Option<usize> {
    study
        .metrics()
        .iter()
        .position(|metric| metric.name == name)
}

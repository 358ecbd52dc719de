//! Decides how many runs each condition needs.
//!
//! A condition is looked at after `min` runs, then twice as many, and so on up to `max`. A look at
//! n runs uses runs 0 to n − 1 and no others, in order, so the answer cannot depend on when, where
//! or how often they were flown.

use super::in_order::InOrder;
use super::verdict::verdict_on;
use super::{Confidence, Estimate, Governing, Tally, Verdict, Watch};
use crate::runs::Row;
use foilborne_study::{Criterion, Runs, Study, Subject};
use std::collections::HashMap;
use std::ops::Range;

/// The chance of a wrong verdict that all early looks share. The last adds the 2.5% of its 95%
/// interval, which leaves a margin below 5% for intervals that are only approximate.
const EARLY_ERROR: f64 = 0.015;
/// What `precision` applies to in a study without criteria.
const MOTIONS: [&str; 4] = [
    "heave_rms_m",
    "roll_rms_deg",
    "pitch_rms_deg",
    "accel_z_rms_g",
];

/// The test that is made at each look.
pub(crate) struct StoppingRule {
    runs: Runs,
    criteria: Vec<Criterion>,
    pub watch: Watch,
    published: Confidence,
    /// For each look before the last.
    early: Vec<Confidence>,
}

impl StoppingRule {
    pub fn of(study: &Study) -> Self {
        let criteria = &study.assessment().criteria;
        let is_motion = |index: usize| MOTIONS.contains(&study.metrics()[index].name.as_str());
        let watch = match criteria.is_empty() {
            true => Watch::new(study, is_motion),
            false => Watch::of_criteria(study),
        };
        Self::new(study.runs(), criteria.clone(), watch)
    }

    pub(super) fn new(runs: Runs, criteria: Vec<Criterion>, watch: Watch) -> Self {
        // The shares sum to 1 over endless looks, so raising `max` changes no earlier decision.
        let share = |look: f64| 4.0 / ((look + 4.0) * (look + 5.0));
        let tail = |look: u32| EARLY_ERROR * share(look.into()) / criteria.len().max(1) as f64;
        let looks = 0..=(runs.max / runs.min).ilog2();
        Self {
            runs,
            watch,
            published: Confidence::published(),
            early: looks.map(|look| Confidence::new(tail(look))).collect(),
            criteria,
        }
    }

    fn stops(&self, tally: &Tally) -> bool {
        if tally.runs() >= self.runs.max
            || Governing::loss(&tally.outcomes, &self.criteria).is_some()
        {
            return true;
        }
        let precise = |subject| {
            let estimate = tally.estimate(&self.watch, subject, &self.published);
            let within =
                |(e, share): (Estimate, f64)| e.high - e.low <= 2.0 * share * e.value.abs();
            estimate.zip(self.runs.precision).is_some_and(within)
        };
        if self.criteria.is_empty() {
            return (self.watch.metrics.iter()).all(|(index, _)| precise(Subject::Metric(*index)));
        }
        let strict = &self.early[(tally.runs() / self.runs.min).ilog2() as usize];
        let mut all_settled = true;
        for criterion in &self.criteria {
            match verdict_on(
                tally.estimate(&self.watch, criterion.subject, strict),
                criterion,
            ) {
                Verdict::Fail => return true,
                Verdict::Undecided => all_settled &= precise(criterion.subject),
                Verdict::Pass => {}
            }
        }
        all_settled
    }
}

/// Where every condition stands.
pub(crate) struct Schedule {
    pub rule: StoppingRule,
    has_stopped: Vec<bool>,
    /// The conditions with some runs that have not stopped, and how many each wants so far.
    open: HashMap<usize, (InOrder, u64)>,
    /// Runs below `max` that stopped conditions will never need.
    pub saved: u64,
}

impl Schedule {
    pub fn new(rule: StoppingRule, conditions: usize) -> Self {
        Self {
            has_stopped: vec![false; conditions],
            rule,
            open: HashMap::new(),
            saved: 0,
        }
    }

    /// Takes in a run, in any order and any number of times; returns the runs it makes wanted.
    /// `is_random` tells whether its condition's sea is.
    pub fn observe(&mut self, row: &Row, is_random: impl FnOnce() -> bool) -> Range<u64> {
        let (rule, condition) = (&self.rule, row.condition);
        let stopped = &mut self.has_stopped[condition];
        if *stopped {
            return 0..0;
        }
        let start = || (InOrder::new(&rule.watch, is_random()), rule.runs.min);
        let (open, wanted) = self.open.entry(condition).or_insert_with(start);
        let before = *wanted;
        open.add(&rule.watch, row, |tally| {
            if !*stopped && tally.runs() == *wanted {
                match rule.stops(tally) {
                    true => *stopped = true,
                    false => *wanted = rule.runs.max.min(2 * *wanted),
                }
            }
        });
        let after = *wanted;
        if *stopped {
            self.saved += rule.runs.max - after;
            self.open.remove(&condition);
        }
        before..after
    }
}

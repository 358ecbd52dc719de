//! Combines a condition's independent estimates of a rare rate, and decides how many it needs.
//!
//! As with adaptive runs, a look at n estimates uses estimates 0 to n − 1 and no others.

use super::moments::Moments;
use super::{Confidence, Estimate};
use crate::runs::{FIRST_ESTIMATE, MOST_ESTIMATES, Row};
use foilborne_core::rare::{Finding, Reach};
use foilborne_study::Study;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// Fewer show too little of their spread to stop on.
const FEWEST: u64 = 8;
/// A rate is given only if the estimates that fell short could add no more than this share to it.
const MOST_UNREACHED: f64 = 0.25;

/// What a condition's estimates come to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RareRate {
    /// An hour. Unless the event was reached, the value is only what was seen of it.
    pub rate: Estimate,
    pub reach: Reach,
    pub estimates: u64,
    /// In seconds.
    pub flown: f64,
    /// The estimate that weighs most, whose sea is the one to replay.
    pub example: u64,
}

impl RareRate {
    pub fn is_within(&self, precision: f64) -> bool {
        let Estimate { value, low, high } = self.rate;
        self.reach == Reach::Event && high - low <= 2.0 * precision * value
    }

    /// Whether plain runs met the event more often than it allows.
    pub fn is_belied_by(&self, plain: Estimate) -> bool {
        plain.low > self.rate.high
    }

    /// The one that a verdict rests on: this, unless plain runs bound the rate better or belie it.
    pub(crate) fn or(&self, plain: Option<Estimate>) -> Option<Estimate> {
        plain.map(
            |plain| match plain.high < self.rate.high || self.is_belied_by(plain) {
                true => plain,
                false => self.rate,
            },
        )
    }
}

/// They must be added in order, as rounding depends on it.
#[derive(Clone, Default)]
pub(crate) struct Estimates {
    rates: Moments,
    bounds: Moments,
    /// How far the bounds exceed the rates, by [`Reach`].
    unreached: [f64; 3],
    largest_bound: f64,
    flown: f64,
    example: Option<([f64; 2], u64)>,
}

impl Estimates {
    pub fn add(&mut self, estimate: u64, finding: &Finding) {
        self.rates.add(finding.rate, 1.0);
        self.bounds.add(finding.bound, 1.0);
        self.unreached[finding.reach as usize] += finding.bound - finding.rate;
        self.largest_bound = self.largest_bound.max(finding.bound);
        self.flown += finding.flown;
        let weight = [finding.rate, finding.bound];
        if self.example.is_none_or(|(most, _)| weight > most) {
            self.example = Some((weight, estimate));
        }
    }

    /// `None` without any.
    pub fn rate(&self, confidence: &Confidence) -> Option<RareRate> {
        let (_, example) = self.example?;
        let [seen, bounded] =
            [&self.rates, &self.bounds].map(|each| each.estimate(true, confidence));
        let [_, floor, stalled] = self.unreached;
        let reach = match bounded.value <= (1.0 + MOST_UNREACHED) * seen.value {
            true => Reach::Event,
            false if floor > stalled => Reach::Floor,
            false => Reach::Stalled,
        };
        let rate = match reach {
            Reach::Event => Estimate {
                low: seen.low.max(0.0),
                high: bounded.high.max(seen.high),
                ..seen
            },
            // Each is a bound already, so the largest needs no room for chance.
            _ => Estimate {
                low: 0.0,
                high: self.largest_bound.min(bounded.high),
                ..seen
            },
        };
        Some(RareRate {
            rate,
            reach,
            estimates: self.rates.runs(),
            flown: self.flown,
            example,
        })
    }
}

/// Where every condition's estimates stand.
pub(crate) struct Hunts {
    open: HashMap<usize, Hunt>,
    /// `None` for a condition that cannot be trimmed.
    pub finished: HashMap<usize, Option<RareRate>>,
    confidence: Confidence,
}

#[derive(Default)]
struct Hunt {
    /// None until the condition is flown. Stored estimates may come before they are wanted.
    wanted: u64,
    added: u64,
    estimates: Estimates,
    waiting: BTreeMap<u64, Option<Finding>>,
}

impl Hunts {
    pub fn new() -> Self {
        Self {
            open: HashMap::new(),
            finished: HashMap::new(),
            confidence: Confidence::published(),
        }
    }

    /// How many conditions may yet ask for more.
    pub fn unfinished(&self) -> u64 {
        self.open.values().filter(|hunt| hunt.wanted > 0).count() as u64
    }

    /// The first estimates of a condition, which fit the budget however rare the event is.
    pub fn first_round(study: &Study, condition: usize) -> u64 {
        let budget = study.rare().map_or(0.0, |rare| rare.budget);
        ((budget / study.longest_estimate(condition)) as u64).clamp(2, FEWEST)
    }

    /// For a condition that is to be flown; returns the runs that its estimates want.
    pub fn begin(&mut self, study: &Study, condition: usize) -> Range<u64> {
        self.open.entry(condition).or_default().wanted = Self::first_round(study, condition);
        FIRST_ESTIMATE..self.advance(study, condition).end
    }

    /// Takes in an estimate, in any order and any number of times; returns the runs it makes wanted.
    pub fn observe(&mut self, study: &Study, row: &Row) -> Range<u64> {
        if self.finished.contains_key(&row.condition) {
            return FIRST_ESTIMATE..FIRST_ESTIMATE;
        }
        let hunt = self.open.entry(row.condition).or_default();
        (hunt.waiting).insert(row.run - FIRST_ESTIMATE, row.finding.cloned());
        self.advance(study, row.condition)
    }

    fn advance(&mut self, study: &Study, condition: usize) -> Range<u64> {
        let hunt = self.open.entry(condition).or_default();
        let before = hunt.wanted;
        while hunt.added < hunt.wanted
            && let Some(finding) = hunt.waiting.remove(&hunt.added)
        {
            (finding.iter()).for_each(|finding| hunt.estimates.add(hunt.added, finding));
            hunt.added += 1;
            if hunt.added == hunt.wanted {
                let rate = hunt.estimates.rate(&self.confidence);
                hunt.wanted += rate.map_or(0, |rate| more(study, &rate));
            }
        }
        let after = hunt.wanted;
        if after > 0 && hunt.added == after {
            (self.finished).insert(condition, hunt.estimates.rate(&self.confidence));
            self.open.remove(&condition);
        }
        FIRST_ESTIMATE + before..FIRST_ESTIMATE + after
    }
}

/// How many further estimates to ask for: half as many again, as far as the budget goes. More of
/// them would not turn a bound into a rate.
fn more(study: &Study, so_far: &RareRate) -> u64 {
    let (Some(rare), count) = (study.rare(), so_far.estimates) else {
        return 0;
    };
    let wish = match count {
        ..FEWEST => FEWEST - count,
        _ if so_far.reach != Reach::Event || so_far.is_within(rare.precision) => 0,
        _ => count / 2,
    };
    let affordable = (rare.budget - so_far.flown) / (so_far.flown / count as f64);
    wish.min(affordable as u64).min(MOST_ESTIMATES - count)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn combined(findings: &[(Reach, f64, f64)]) -> RareRate {
        let mut estimates = Estimates::default();
        for (index, &(reach, rate, bound)) in findings.iter().enumerate() {
            let finding = Finding {
                reach,
                rate,
                bound,
                levels: 1,
                flown: 1.0,
                sea: String::new(),
            };
            estimates.add(index as u64, &finding);
        }
        estimates.rate(&Confidence::published()).unwrap()
    }

    #[test]
    fn one_estimate_that_stalls_early_leaves_only_a_bound() {
        let mut findings = [1e-6, 2e-6, 1.5e-6]
            .map(|rate| (Reach::Event, rate, rate))
            .to_vec();
        findings.push((Reach::Floor, 0.0, 1e-8));
        assert_eq!(
            (combined(&findings).reach, combined(&findings).example),
            (Reach::Event, 1)
        );
        findings.push((Reach::Stalled, 0.0, 1e-3));
        let RareRate { reach, rate, .. } = combined(&findings);
        assert!(reach == Reach::Stalled && rate.low == 0.0 && rate.high > 1e-3 / 5.0);
    }

    #[test]
    fn plain_runs_stand_where_they_saw_more_than_the_estimates_allow() {
        let found = combined(&[1e-6, 2e-6, 1.5e-6].map(|rate| (Reach::Event, rate, rate)));
        let plain = |low, value, high| Some(Estimate { value, low, high });
        assert_eq!(found.or(plain(0.0, 0.0, 0.5)), Some(found.rate));
        assert_eq!(found.or(plain(0.003, 0.1, 0.6)), plain(0.003, 0.1, 0.6));
    }
}

//! Judges a condition's estimates against the criteria.

use super::Estimate;
use foilborne_core::Outcome;
use foilborne_study::{Bound, Criterion, Subject};

/// Whether the craft may operate in a condition. The worse verdict is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Every criterion's whole interval is within its limit.
    Pass,
    Undecided,
    /// Some criterion's whole interval is beyond its limit, or a run was lost and none may be.
    Fail,
}

impl Verdict {
    pub const ALL: [Self; 3] = [Self::Pass, Self::Undecided, Self::Fail];

    /// The word for it in the results.
    pub fn name(self) -> &'static str {
        ["pass", "undecided", "fail"][self as usize]
    }
}

/// What decides a verdict or a limiting sea, or comes nearest to doing so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Governing {
    /// The criterion with this index.
    Criterion(usize),
    /// Runs that ended this way.
    Lost(Outcome),
}

impl Governing {
    /// The word for it in the results.
    pub fn name(self, criteria: &[Criterion]) -> &str {
        match self {
            Self::Criterion(index) => &criteria[index].name,
            Self::Lost(outcome) => outcome.name(),
        }
    }

    /// The loss of runs that fails a condition whatever its estimates are. A stated limit on
    /// crashes takes the place of "no run may be lost".
    pub(crate) fn loss(outcomes: &[u64; 4], criteria: &[Criterion]) -> Option<Self> {
        let limited = (criteria.iter()).any(|each| each.subject.is_of_crashes());
        let fatal = match limited {
            true => &[Outcome::Untrimmable][..],
            false => &[Outcome::Untrimmable, Outcome::Crashed, Outcome::Diverged],
        };
        let seen = fatal
            .iter()
            .find(|&&outcome| outcomes[outcome as usize] > 0);
        seen.copied().map(Self::Lost)
    }
}

/// Three ways to read an estimate against a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    Best,
    /// The end of the interval that is worst for the craft.
    Harsh,
    Lenient,
}

impl Reading {
    /// In the order of an estimate's columns, for a quantity of which more is better.
    pub const ALL: [Self; 3] = [Self::Best, Self::Harsh, Self::Lenient];

    /// The value or end of an estimate that is held against the limit.
    pub fn of(self, estimate: Estimate, bound: Bound) -> f64 {
        match (self, bound) {
            (Self::Best, _) => estimate.value,
            (Self::Harsh, Bound::AtMost) | (Self::Lenient, Bound::AtLeast) => estimate.high,
            (Self::Harsh, Bound::AtLeast) | (Self::Lenient, Bound::AtMost) => estimate.low,
        }
    }

    /// How far beyond its limit the quantity is: at most zero where the criterion is met.
    pub fn excess(self, estimate: Option<Estimate>, criterion: &Criterion) -> f64 {
        let Some(estimate @ Estimate { value, low, .. }) = estimate else {
            return if self == Self::Lenient {
                f64::NEG_INFINITY
            } else {
                f64::INFINITY
            };
        };
        let limit = criterion.limit;
        match criterion.bound {
            // No number of runs proves that something never happens: zero asks that none be seen.
            Bound::AtMost if limit == 0.0 && low >= 0.0 => value,
            Bound::AtLeast if limit == 1.0 && criterion.subject == Subject::TakeOffProbability => {
                limit - value
            }
            Bound::AtMost => self.of(estimate, Bound::AtMost) - limit,
            Bound::AtLeast => limit - self.of(estimate, Bound::AtLeast),
        }
    }
}

/// The share of a criterion's limit that is used: above 1 beyond it, and NaN without an estimate.
pub(crate) fn usage(estimate: Option<Estimate>, criterion: &Criterion) -> f64 {
    match Reading::Best.excess(estimate, criterion) {
        _ if estimate.is_none() => f64::NAN,
        0.0 if criterion.limit == 0.0 => 0.0,
        excess => 1.0 + excess / criterion.limit.abs(),
    }
}

pub(super) fn verdict_on(estimate: Option<Estimate>, criterion: &Criterion) -> Verdict {
    if Reading::Lenient.excess(estimate, criterion) > 0.0 {
        Verdict::Fail
    } else if Reading::Harsh.excess(estimate, criterion) <= 0.0 {
        Verdict::Pass
    } else {
        Verdict::Undecided
    }
}

/// The worst verdict of any criterion, and of those with that verdict, the one most used.
pub(crate) fn judge(
    outcomes: &[u64; 4],
    criteria: &[Criterion],
    estimate: impl Fn(Subject) -> Option<Estimate>,
) -> (Verdict, Option<Governing>) {
    if outcomes.iter().all(|&count| count == 0) {
        return (Verdict::Undecided, None);
    }
    if let Some(loss) = Governing::loss(outcomes, criteria) {
        return (Verdict::Fail, Some(loss));
    }
    let each = criteria.iter().enumerate().map(|(index, criterion)| {
        let estimate = estimate(criterion.subject);
        let used = usage(estimate, criterion).max(f64::NEG_INFINITY);
        (verdict_on(estimate, criterion), used, index)
    });
    match each
        .rev()
        .max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
    {
        Some((verdict, _, index)) => (verdict, Some(Governing::Criterion(index))),
        None => (Verdict::Pass, None),
    }
}

//! Judges wave heights between those that were flown, for the envelope and for the search alike.

use super::{Estimate, Governing, Reading};
use foilborne_core::Outcome;
use foilborne_study::{Criterion, Study, Subject};
use libm::log;

/// Where no event was seen, the rate is put at this share of its bound: under one event.
const UNSEEN: f64 = 0.1;

/// Where a limit lies with respect to the heights that were flown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lies {
    WithinSweep,
    /// Even the lowest sea breaks a criterion.
    BelowSweep,
    /// No sea breaks a criterion.
    AboveSweep,
    /// A sea that could decide it has no runs yet.
    NotFlown,
}

impl Lies {
    /// The word for it in the results.
    pub fn name(self) -> &'static str {
        match self {
            Self::WithinSweep => "within_sweep",
            Self::BelowSweep => "below_sweep",
            Self::AboveSweep => "above_sweep",
            Self::NotFlown => "not_flown",
        }
    }
}

/// What the runs say at one height of a line.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub hs: f64,
    /// In the order of [`Outcome::ALL`].
    pub outcomes: [u64; 4],
    /// One for each criterion, in single precision.
    pub estimates: Vec<Option<Estimate>>,
}

impl Point {
    pub fn runs(&self) -> u64 {
        self.outcomes.iter().sum()
    }
}

/// How far up a line one reading of the estimates gets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ascent {
    pub lies: Lies,
    /// The last height known to be allowed, or the lowest if none is.
    pub hs: f64,
    /// How many points in a row are allowed, from the lowest.
    pub cleared: usize,
    /// What stops it between two points.
    pub governing: Option<Governing>,
}

/// The criteria, to hold points against.
pub(crate) struct Judge {
    /// With limits rounded as the estimates are, so that a tie stays a tie.
    pub criteria: Vec<Criterion>,
    /// For each, whether it limits how often something happens.
    counts_events: Vec<bool>,
}

impl Judge {
    pub fn of(study: &Study) -> Self {
        let counts_events = |each: &Criterion| {
            each.subject.is_rate(study.metrics()) || !matches!(each.subject, Subject::Metric(_))
        };
        let criteria = &study.assessment().criteria;
        Self::new(
            criteria.clone(),
            criteria.iter().map(counts_events).collect(),
        )
    }

    pub(super) fn new(mut criteria: Vec<Criterion>, counts_events: Vec<bool>) -> Self {
        (criteria.iter_mut()).for_each(|each| each.limit = f64::from(each.limit as f32));
        Self {
            criteria,
            counts_events,
        }
    }

    /// Without a completed run there are no estimates, which is a loss whatever the criteria allow.
    pub fn loss(&self, Point { outcomes, .. }: &Point) -> Option<Governing> {
        let none_completed = outcomes[Outcome::Completed as usize] == 0;
        Governing::loss(outcomes, if none_completed { &[] } else { &self.criteria })
    }

    pub fn excess(&self, point: &Point, criterion: usize, reading: Reading) -> f64 {
        reading.excess(point.estimates[criterion], &self.criteria[criterion])
    }

    /// Whether a point meets every criterion; `None` if it has no runs.
    pub fn allows(&self, point: &Point, reading: Reading) -> Option<bool> {
        let met = |criterion| self.excess(point, criterion, reading) <= 0.0;
        (point.runs() > 0).then(|| self.loss(point).is_none() && (0..self.criteria.len()).all(met))
    }

    /// Goes up a line of at least one point, from the lowest, until a criterion is broken.
    pub fn ascend(&self, line: &[Point], reading: Reading) -> Ascent {
        let is_allowed = |point: &&Point| self.allows(point, reading) == Some(true);
        let cleared = line.iter().take_while(is_allowed).count();
        let last = &line[cleared.saturating_sub(1)];
        let (lies, crossing) = match line.get(cleared) {
            None => (Lies::AboveSweep, None),
            Some(next) if next.runs() == 0 => (Lies::NotFlown, None),
            Some(_) if cleared == 0 => (Lies::BelowSweep, None),
            Some(next) => (Lies::WithinSweep, self.reach(last, next, reading)),
        };
        Ascent {
            lies,
            hs: crossing.map_or(last.hs, |crossing| crossing.0),
            cleared,
            governing: crossing.map(|crossing| crossing.1),
        }
    }

    /// The ranges of height in which the craft may operate. Each stretch is judged by its own
    /// ends, and seas below the lowest as the lowest is.
    pub fn allowed(&self, line: &[Point], reading: Reading) -> Vec<[f64; 2]> {
        let (mut ranges, mut start) = (Vec::new(), f64::NEG_INFINITY);
        let is_allowed = |point: &Point| self.allows(point, reading) == Some(true);
        for (place, point) in line.iter().enumerate().filter(|each| is_allowed(each.1)) {
            let edge_towards = |other: &Point| match other.runs() {
                0 => Some(point.hs),
                _ => self.reach(point, other, reading).map(|edge| edge.0),
            };
            let below = place.checked_sub(1).map(|below| &line[below]);
            start = below.and_then(edge_towards).unwrap_or(start);
            let end = line.get(place + 1).map_or(Some(point.hs), edge_towards);
            ranges.extend(end.map(|end| [start, end]));
        }
        ranges
    }

    /// The height that the craft may go to, from a point that is allowed towards its neighbour,
    /// and what stops it; `None` if the neighbour is allowed too.
    fn reach(&self, from: &Point, to: &Point, reading: Reading) -> Option<(f64, Governing)> {
        let loss = self.loss(to).map(|loss| (unknown_crossing(reading), loss));
        let broken = (0..self.criteria.len()).filter(|&each| self.excess(to, each, reading) > 0.0);
        let crossings = broken.map(|each| {
            let share = self.crossing(each, [from, to], reading);
            (share, Governing::Criterion(each))
        });
        let first = (loss.into_iter().chain(crossings)).min_by(|a, b| a.0.total_cmp(&b.0));
        first.map(|(share, governing)| (from.hs + share * (to.hs - from.hs), governing))
    }

    /// As a share of the way. Motions grow about in proportion to the waves.
    fn crossing(&self, criterion: usize, ends: [&Point; 2], reading: Reading) -> f64 {
        let [within, beyond] = ends.map(|end| self.excess(end, criterion, reading));
        let linear = (within - beyond)
            .is_finite()
            .then(|| within / (within - beyond));
        let share = match (self.counts_events[criterion], reading) {
            (false, _) => linear,
            (true, Reading::Best) => {
                linear.map(|linear| (self.exponential(criterion, ends, reading)).unwrap_or(linear))
            }
            // How events grow between two seas is not known, so the interval takes in both laws.
            (true, _) => self.exponential(criterion, ends, reading).map(|share| {
                let by_rice = by_rice(share, ends.map(|end| end.hs));
                match reading {
                    Reading::Harsh => share.min(by_rice),
                    _ => share.max(by_rice),
                }
            }),
        };
        share.unwrap_or(unknown_crossing(reading))
    }

    /// Where events that grow exponentially reach their limit; `None` if that law cannot join them.
    fn exponential(&self, criterion: usize, ends: [&Point; 2], reading: Reading) -> Option<f64> {
        let Criterion {
            subject,
            bound,
            limit,
            ..
        } = self.criteria[criterion];
        let events = |value: f64| match subject {
            Subject::TakeOffProbability => 1.0 - value,
            _ => value,
        };
        let [start, end] = ends.map(|end| {
            let estimate = end.estimates[criterion]?;
            Some(match (events(reading.of(estimate, bound)), reading) {
                (0.0, Reading::Best) => UNSEEN * events(Reading::Harsh.of(estimate, bound)),
                (seen, _) => seen,
            })
        });
        let (start, end) = (start?, end?);
        let share = log(events(limit) / start) / log(end / start);
        let is_joined = [start, end].iter().all(|each| each.is_normal());
        (is_joined && (0.0..=1.0).contains(&share)).then_some(share)
    }
}

/// The share of the way in height at which 1/Hs² has gone `share` of its way. The logarithm of the
/// rate at which a linear response crosses a level is straight in 1/Hs² (Rice 1945).
fn by_rice(share: f64, [from, to]: [f64; 2]) -> f64 {
    if from <= 0.0 || to <= 0.0 {
        return share;
    }
    let hs = 1.0 / ((1.0 - share) / (from * from) + share / (to * to)).sqrt();
    ((hs - from) / (to - from)).clamp(0.0, 1.0)
}

/// A limit that is only known to lie between two heights is put at the safe one, and its interval
/// takes in the whole way.
fn unknown_crossing(reading: Reading) -> f64 {
    match reading {
        Reading::Lenient => 1.0,
        _ => 0.0,
    }
}

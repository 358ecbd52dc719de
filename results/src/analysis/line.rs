//! Judges wave heights between those that were flown.

use super::grid::Grid;
use super::{Conditions, Summary};
use crate::statistics::Reading;
use crate::{Estimate, Governing};
use foilborne_core::{MetricKind, Outcome};
use foilborne_study::{Criterion, Role, Study, Subject};

/// Heights this close, as a share of their size, are the same.
const SAME_HEIGHT: f64 = 1e-6;

/// The criteria, and the estimates to hold against them.
pub(super) struct Judge<'a> {
    pub study: &'a Study,
    pub conditions: &'a Conditions,
    /// With limits rounded as the estimates are, so that a tie stays a tie.
    criteria: Vec<Criterion>,
}

/// The conditions that differ only in wave height, from the lowest up.
pub(super) struct Line<'a> {
    judge: &'a Judge<'a>,
    pub conditions: Vec<usize>,
}

/// Where a height lies on a line.
pub(super) enum Place {
    Below,
    /// At the condition in this place on the line.
    At(usize),
    /// After the condition in this place, by this share of the way to the next.
    Between(usize, f64),
    Above,
}

impl<'a> Judge<'a> {
    pub fn new(study: &'a Study, conditions: &'a Conditions) -> Self {
        let mut criteria = study.assessment().criteria.clone();
        criteria
            .iter_mut()
            .for_each(|each| each.limit = f64::from(each.limit as f32));
        Self {
            study,
            conditions,
            criteria,
        }
    }

    pub fn summary(&self, condition: usize) -> &Summary {
        &self.conditions.summaries()[condition]
    }

    pub fn line(&'a self, origin: usize) -> Line<'a> {
        let mut conditions = Grid(self.study).along(origin, Role::Height);
        conditions.sort_by(|&a, &b| self.summary(a).hs.total_cmp(&self.summary(b).hs));
        Line {
            judge: self,
            conditions,
        }
    }

    /// Without a completed run there are no estimates, which is a loss whatever the criteria allow.
    fn loss(&self, condition: usize) -> Option<Governing> {
        let outcomes = &self.summary(condition).outcomes;
        let none_completed = outcomes[Outcome::Completed as usize] == 0;
        Governing::loss(outcomes, if none_completed { &[] } else { &self.criteria })
    }

    fn estimate(&self, condition: usize, criterion: &Criterion) -> Option<Estimate> {
        self.conditions.estimate(condition, criterion.subject)
    }

    fn excess(&self, condition: usize, criterion: &Criterion, reading: Reading) -> f64 {
        reading.excess(self.estimate(condition, criterion), criterion)
    }

    /// Whether a condition meets every criterion; `None` if it has no runs.
    pub fn allows(&self, condition: usize, reading: Reading) -> Option<bool> {
        let met = |criterion| self.excess(condition, criterion, reading) <= 0.0;
        (self.summary(condition).runs() > 0)
            .then(|| self.loss(condition).is_none() && self.criteria.iter().all(met))
    }

    /// How far from a condition that is allowed towards its neighbour the craft may go, as a share
    /// of the way, and what stops it; `None` if the neighbour is allowed too.
    pub fn reach(&self, from: usize, to: usize, reading: Reading) -> Option<(f64, Governing)> {
        let loss = self.loss(to).map(|loss| (unknown_crossing(reading), loss));
        let crossings = self
            .criteria
            .iter()
            .enumerate()
            .filter_map(|(index, criterion)| {
                Some((
                    self.crossing(criterion, from, to, reading)?,
                    Governing::Criterion(index),
                ))
            });
        loss.into_iter()
            .chain(crossings)
            .min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn crossing(
        &self,
        criterion: &Criterion,
        from: usize,
        to: usize,
        reading: Reading,
    ) -> Option<f64> {
        let [within, beyond] = [from, to].map(|end| self.excess(end, criterion, reading));
        if beyond <= 0.0 {
            return None;
        }
        let counts_events = match criterion.subject {
            Subject::Metric(index) => self.study.metrics()[index].kind == MetricKind::Count,
            Subject::CrashProbability | Subject::TakeOffProbability => true,
        };
        if !(within - beyond).is_finite() || (counts_events && reading != Reading::Best) {
            return Some(unknown_crossing(reading));
        }
        // Motions grow about in proportion to the waves, and events about exponentially.
        let rising = |value: f64| match criterion.subject {
            Subject::TakeOffProbability => 1.0 - value,
            _ => value,
        };
        let [start, end] = [from, to].map(|at| {
            self.estimate(at, criterion)
                .map_or(0.0, |e| rising(e.value))
        });
        Some(match counts_events && start > 0.0 && end > 0.0 {
            true => libm::log(rising(criterion.limit) / start) / libm::log(end / start),
            false => within / (within - beyond),
        })
    }
}

/// A limit that is only known to lie between two heights is put at the safe one, and its interval
/// takes in the whole way.
fn unknown_crossing(reading: Reading) -> f64 {
    if reading == Reading::Lenient {
        1.0
    } else {
        0.0
    }
}

impl Line<'_> {
    pub fn height(&self, place: usize) -> f64 {
        self.judge.summary(self.conditions[place]).hs
    }

    pub fn place_of(&self, hs: f64) -> Place {
        let reached =
            |&condition: &usize| self.judge.summary(condition).hs <= hs * (1.0 + SAME_HEIGHT);
        let Some(place) = self.conditions.partition_point(reached).checked_sub(1) else {
            return Place::Below;
        };
        let beyond = hs - self.height(place);
        match place + 1 < self.conditions.len() {
            _ if beyond <= hs * SAME_HEIGHT => Place::At(place),
            true => Place::Between(
                place,
                beyond / (self.height(place + 1) - self.height(place)),
            ),
            false => Place::Above,
        }
    }

    /// Whether the craft may operate at a place; `None` if the runs do not say. Each stretch is
    /// judged by its own ends, and seas below the lowest as the lowest is.
    pub fn allows(&self, place: &Place, reading: Reading) -> Option<bool> {
        let at = |place: usize| self.judge.allows(self.conditions[place], reading);
        let reaches = |from: usize, to: usize, share: f64| {
            let reach = self
                .judge
                .reach(self.conditions[from], self.conditions[to], reading);
            reach.is_none_or(|(reach, _)| share <= reach + SAME_HEIGHT)
        };
        match *place {
            Place::Below => at(0),
            Place::At(place) => at(place),
            Place::Between(place, share) => Some(match (at(place)?, at(place + 1)?) {
                (true, _) => reaches(place, place + 1, share),
                (false, true) => reaches(place + 1, place, 1.0 - share),
                (false, false) => false,
            }),
            Place::Above => None,
        }
    }
}

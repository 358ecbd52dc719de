//! Numbers every possible run of a study, so that a set of runs is a few ranges of integers.

use foilborne_core::Outcome;
use foilborne_study::{Axis, Role, Study, hexadecimal};
use rangemap::RangeSet;
use sha2::{Digest, Sha256};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// An estimate of a rare rate is stored as a run of its condition, numbered from here.
pub const FIRST_ESTIMATE: u64 = 1_000_000_000_000;
/// Of one condition.
pub(crate) const MOST_ESTIMATES: u64 = 1 << 16;

/// Consecutive runs of one condition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Segment {
    pub condition: usize,
    pub runs: Range<u64>,
}

impl Segment {
    /// The number of runs.
    pub fn len(&self) -> u64 {
        self.runs.end.saturating_sub(self.runs.start)
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Whether they are estimates of a rare rate, each of which takes a thread for itself.
    pub fn is_of_estimates(&self) -> bool {
        self.runs.start >= FIRST_ESTIMATE
    }

    /// The lanes that it fills.
    pub fn lanes(&self) -> u64 {
        const WIDEST_VECTOR: u64 = 16;
        self.len()
            * if self.is_of_estimates() {
                WIDEST_VECTOR
            } else {
                1
            }
    }
}

/// A set of runs. A run's slot is its place in a table that had every run of every condition,
/// and after those every estimate.
pub(crate) type Slots = RangeSet<u64>;

/// Consecutive slots whose runs ended in the same way.
pub(crate) type Stretch = (Range<u64>, Outcome);

/// The parts of `range` that are in `slots`.
pub(crate) fn within(slots: &Slots, range: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    (slots.overlapping(range.clone()))
        .map(move |own| own.start.max(range.start)..own.end.min(range.end))
}

pub(crate) fn without(slots: &Slots, others: &Slots) -> Slots {
    slots.iter().flat_map(|range| others.gaps(range)).collect()
}

pub(crate) fn count(slots: &Slots) -> u64 {
    slots.iter().map(|range| range.end - range.start).sum()
}

/// The part of a condition's key that is stored with its runs.
pub(super) fn stored_key(study: &Study, condition: usize) -> i64 {
    u128::from_le_bytes(study.key(condition).0) as i64
}

/// A study, with the ways from conditions and runs to slots and back.
pub(crate) struct Numbering {
    pub study: Arc<Study>,
    stride: u64,
    total: u64,
    /// Whether a condition may have been stored with another key than it has now.
    pub doubts_keys: bool,
    /// Sorted. Only needed for runs that were stored before the sweep grew.
    by_key: OnceLock<Vec<(i64, usize)>>,
    inputs_digest: OnceLock<String>,
}

impl Numbering {
    pub fn new(study: Arc<Study>) -> Self {
        Self {
            stride: study.runs().max,
            total: study.condition_count() as u64 * study.runs().max,
            study,
            doubts_keys: false,
            by_key: OnceLock::new(),
            inputs_digest: OnceLock::new(),
        }
    }

    /// For runs that another version flew. A key leaves out a swept value that equals the default,
    /// and takes in a measured sea as it is read, and either may have changed since.
    pub fn under_other_defaults(study: Arc<Study>) -> Self {
        let may_change =
            |axis: &Axis| matches!(axis.role, Role::Craft | Role::Environment | Role::Record);
        Self {
            doubts_keys: study.axes().iter().any(may_change),
            ..Self::new(study)
        }
    }

    /// Without the estimates.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// The slots of the runs among these, and those of the estimates.
    pub fn apart(&self, slots: &Slots) -> [Slots; 2] {
        [0..self.total(), self.total()..u64::MAX]
            .map(|part| slots.intersection(&Slots::from([part])).collect())
    }

    /// The first slot, the slots for each condition, and the first run: of the runs or the estimates.
    fn layout(&self, of_estimates: bool) -> (u64, u64, u64) {
        match of_estimates {
            // The gap keeps a range of slots from holding both.
            true => (self.total() + 1, MOST_ESTIMATES, FIRST_ESTIMATE),
            false => (0, self.stride, 0),
        }
    }

    /// `None` if the study cannot have this run.
    pub fn slot(&self, condition: usize, run: u64) -> Option<u64> {
        let (start, stride, first) =
            self.layout(run >= FIRST_ESTIMATE && self.study.rare().is_some());
        (condition < self.study.condition_count() && run - first < stride)
            .then(|| start + condition as u64 * stride + (run - first))
    }

    pub fn slots(&self, condition: usize, runs: Range<u64>) -> Range<u64> {
        let (start, stride, first) = self.layout(runs.start >= FIRST_ESTIMATE);
        let own = start + condition as u64 * stride;
        own + (runs.start - first)..own + (runs.end - first)
    }

    /// The condition and run in a slot.
    pub fn place(&self, slot: u64) -> (usize, u64) {
        let (start, stride, first) = self.layout(slot > self.total());
        (
            ((slot - start) / stride) as usize,
            first + (slot - start) % stride,
        )
    }

    /// The conditions that these slots of plain runs reach into.
    pub fn conditions(&self, slots: &Range<u64>) -> Range<usize> {
        (slots.start / self.stride) as usize..slots.end.div_ceil(self.stride) as usize
    }

    pub fn segments(&self, slots: Range<u64>) -> impl Iterator<Item = Segment> + use<> {
        let (start, stride, first) = self.layout(slots.start > self.total());
        let (from, to) = (slots.start - start, slots.end - start);
        (from / stride..to.div_ceil(stride)).map(move |condition| {
            let own = condition * stride;
            Segment {
                condition: condition as usize,
                runs: first + from.saturating_sub(own)..first + stride.min(to - own),
            }
        })
    }

    /// The condition that has this key, and that had the index `hint` when it was stored.
    pub fn find(&self, key: i64, hint: usize) -> Option<usize> {
        let conditions = self.study.condition_count();
        if hint < conditions && stored_key(&self.study, hint) == key {
            return Some(hint);
        }
        let by_key = self.by_key.get_or_init(|| {
            let mut all: Vec<_> = (0..conditions)
                .map(|i| (stored_key(&self.study, i), i))
                .collect();
            all.sort_unstable();
            all
        });
        let found = by_key.binary_search_by_key(&key, |entry| entry.0).ok()?;
        Some(by_key[found].1)
    }

    /// Whether this study has that condition of another.
    pub fn includes(&self, other: &Study, condition: usize) -> bool {
        self.find(stored_key(other, condition), condition).is_some()
    }

    /// A digest of the campaign, its conditions in their order, and its runs.
    pub fn inputs_digest(&self, campaign: &str) -> &str {
        self.inputs_digest.get_or_init(|| {
            let runs = self.study.runs();
            let mut hash = Sha256::new_with_prefix(campaign);
            hash.update(runs.min.to_le_bytes());
            hash.update(runs.max.to_le_bytes());
            (0..self.study.condition_count()).for_each(|i| hash.update(self.study.key(i).0));
            hexadecimal(&hash.finalize())
        })
    }
}

//! Numbers every possible run of a study, so that a set of runs is a few ranges of integers.

use foilborne_study::{Axis, Role, Study, hexadecimal};
use rangemap::RangeSet;
use sha2::{Digest, Sha256};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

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
}

/// A set of runs. A run's slot is its place in a table that had every run of every condition.
pub(crate) type Slots = RangeSet<u64>;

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

    pub fn total(&self) -> u64 {
        self.study.condition_count() as u64 * self.stride
    }

    /// `None` if the study cannot have this run.
    pub fn slot(&self, condition: usize, run: u64) -> Option<u64> {
        (condition < self.study.condition_count() && run < self.stride)
            .then(|| condition as u64 * self.stride + run)
    }

    pub fn slots(&self, condition: usize, runs: Range<u64>) -> Range<u64> {
        let first = condition as u64 * self.stride;
        first + runs.start..first + runs.end
    }

    /// The condition and run in a slot.
    pub fn place(&self, slot: u64) -> (usize, u64) {
        ((slot / self.stride) as usize, slot % self.stride)
    }

    pub fn segments(&self, slots: Range<u64>) -> impl Iterator<Item = Segment> + use<> {
        let stride = self.stride;
        (slots.start / stride..slots.end.div_ceil(stride)).map(move |condition| {
            let first = condition * stride;
            Segment {
                condition: condition as usize,
                runs: slots.start.saturating_sub(first)..stride.min(slots.end - first),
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

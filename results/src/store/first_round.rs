//! The runs that an adaptive study or a search wants before any is flown.

use crate::runs::Segment;
use rangemap::RangeSet;
use std::ops::Range;

/// As slots, they would be a range for each of millions of conditions. As conditions they are a few.
#[derive(Clone, Default)]
pub(super) struct FirstRound {
    conditions: RangeSet<usize>,
    /// Of each.
    runs: u64,
}

impl FirstRound {
    /// All conditions that have first runs have the same number.
    pub fn add(&mut self, conditions: Range<usize>, runs: u64) {
        if runs > 0 {
            self.conditions.insert(conditions);
            self.runs = runs;
        }
    }

    pub fn run_count(&self) -> u64 {
        let conditions: usize = self.conditions.iter().map(Range::len).sum();
        conditions as u64 * self.runs
    }

    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    /// Takes out the runs of these conditions.
    pub fn take(&mut self, conditions: Range<usize>) -> Self {
        let asked = RangeSet::from([conditions.clone()]);
        let taken = (self.conditions.overlapping(&conditions))
            .cloned()
            .collect();
        self.conditions.remove(conditions);
        Self {
            conditions: asked.intersection(&taken).collect(),
            runs: self.runs,
        }
    }

    /// In order.
    pub fn into_segments(self) -> impl Iterator<Item = Segment> + Send {
        let conditions = self.conditions.into_iter().flatten();
        conditions.map(move |condition| Segment {
            condition,
            runs: 0..self.runs,
        })
    }
}

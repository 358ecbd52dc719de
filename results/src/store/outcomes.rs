//! Counts how runs ended as they are stored, so that nobody need read them again to know.

use crate::runs::{Slots, Stretch, count, within};
use std::ops::Range;

/// Each array is in the order of [`foilborne_core::Outcome::ALL`].
#[derive(Clone, Default)]
pub(super) struct Outcomes {
    stored: [u64; 4],
    /// Those among them that are not wanted, and may yet be.
    spare: [Slots; 4],
}

impl Outcomes {
    /// Counts the runs that are `owned` and not yet `stored`; returns them.
    pub fn add(&mut self, runs: &[Stretch], owned: &Slots, stored: &Slots) -> Vec<Stretch> {
        let mut new = Vec::new();
        for (slots, outcome) in runs {
            for gap in stored.gaps(slots).flat_map(|gap| within(owned, gap)) {
                self.stored[*outcome as usize] += gap.end - gap.start;
                new.push((gap, *outcome));
            }
        }
        new
    }

    /// Leaves out runs that were added, until they are wanted.
    pub fn spare(&mut self, (slots, outcome): Stretch) {
        self.spare[outcome as usize].insert(slots);
    }

    pub fn want(&mut self, slots: &Range<u64>) {
        (self.spare.iter_mut()).for_each(|spare| spare.remove(slots.clone()));
    }

    pub fn of_wanted_runs(&self) -> [u64; 4] {
        std::array::from_fn(|outcome| self.stored[outcome] - count(&self.spare[outcome]))
    }
}

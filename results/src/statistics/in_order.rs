//! Tallies a condition's runs in order, however they arrive.

use super::{Tally, Watch};
use crate::runs::{Row, with_row};
use foilborne_core::RunResult;
use std::collections::BTreeMap;

pub(super) struct InOrder {
    tally: Tally,
    /// Runs that came before their turn.
    waiting: BTreeMap<u64, RunResult>,
}

impl InOrder {
    pub fn new(watch: &Watch, is_random: bool) -> Self {
        let mut tally = Tally::new(watch);
        tally.one_run_tells_all = !is_random;
        Self {
            tally,
            waiting: BTreeMap::new(),
        }
    }

    /// Takes in a run, any number of times. `look` sees the tally after each run that is added.
    pub fn add(&mut self, watch: &Watch, row: &Row, mut look: impl FnMut(&Tally)) {
        if row.run != self.tally.runs() {
            if row.run > self.tally.runs() {
                self.waiting.insert(row.run, row.to_result());
            }
            return;
        }
        self.tally.add(watch, row);
        look(&self.tally);
        while let Some(next) = self.waiting.remove(&self.tally.runs()) {
            let run = self.tally.runs();
            with_row(row.condition, run, &next, |row| self.tally.add(watch, &row));
            look(&self.tally);
        }
    }
}

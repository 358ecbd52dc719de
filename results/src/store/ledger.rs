//! Which runs are wanted, and which of them are stored.

use super::Shard;
use crate::progress::Progress;
use crate::runs::{Numbering, Row, Segment, Slots, count};
use crate::statistics::{Schedule, StoppingRule};
use std::ops::Range;

pub(super) struct Ledger {
    pub stored: Slots,
    pub wanted: Slots,
    /// All that this process may be asked to fly.
    owned: Slots,
    schedule: Option<Schedule>,
    progress: Progress,
}

impl Ledger {
    /// With adaptive runs, each of the `stored` runs must then be observed.
    pub fn new(numbering: &Numbering, shard: Option<Shard>, stored: Slots) -> Self {
        let study = &numbering.study;
        let owned = shard.map_or(Slots::from_iter(Some(0..numbering.total())), |own| {
            own.slots(numbering)
        });
        let adaptive = study.runs().is_adaptive();
        let mut ledger = Self {
            stored,
            wanted: Slots::new(),
            progress: Progress {
                most: count(&owned),
                ..Progress::default()
            },
            schedule: adaptive
                .then(|| Schedule::new(StoppingRule::of(study), study.condition_count())),
            owned: owned.clone(),
        };
        for range in owned {
            if adaptive {
                for Segment { condition, .. } in numbering.segments(range) {
                    ledger.want(numbering.slots(condition, 0..study.runs().min));
                }
            } else {
                ledger.want(range);
            }
        }
        ledger
    }

    /// The metrics that [`Self::observe`] needs; `None` if the number of runs is fixed.
    pub fn watched(&self) -> Option<Vec<usize>> {
        Some(self.schedule.as_ref()?.rule.watch.indices())
    }

    pub fn progress(&self) -> Progress {
        let saved = self.schedule.as_ref().map_or(0, |schedule| schedule.saved);
        Progress {
            most: self.progress.most - saved,
            ..self.progress
        }
    }

    fn want(&mut self, slots: Range<u64>) {
        self.progress.wanted += slots.end - slots.start;
        self.progress.done += shared(&self.stored, &slots);
        self.wanted.insert(slots);
    }

    /// Notes that runs are on the disk; returns how many were not before.
    pub fn store(&mut self, slots: &Slots) -> u64 {
        let new = without(slots, &self.stored);
        self.progress.done += new
            .iter()
            .map(|range| shared(&self.wanted, range))
            .sum::<u64>();
        self.stored.extend(new.iter().cloned());
        count(&new)
    }

    /// Shows a stored run to the adaptive rule; returns the slots that it makes wanted.
    pub fn observe(&mut self, numbering: &Numbering, row: &Row) -> Option<Range<u64>> {
        let schedule = self.schedule.as_mut()?;
        numbering
            .slot(row.condition, row.run)
            .filter(|slot| self.owned.contains(slot))?;
        let is_random = || numbering.study.has_random_sea(row.condition);
        let slots = numbering.slots(row.condition, schedule.observe(row, is_random));
        (!slots.is_empty()).then(|| self.want(slots.clone()))?;
        Some(slots)
    }

    pub fn missing(&self) -> Slots {
        without(&self.wanted, &self.stored)
    }

    /// The stored runs that belong in the tables.
    pub fn usable(&self) -> Slots {
        self.wanted.intersection(&self.stored).collect()
    }

    pub fn spare(&self) -> Slots {
        without(&self.stored, &self.wanted)
    }
}

fn shared(slots: &Slots, range: &Range<u64>) -> u64 {
    (slots.overlapping(range))
        .map(|own| own.end.min(range.end) - own.start.max(range.start))
        .sum()
}

pub(super) fn without(slots: &Slots, others: &Slots) -> Slots {
    slots.iter().flat_map(|range| others.gaps(range)).collect()
}

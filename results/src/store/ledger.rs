//! Which runs are wanted, and which of them are stored.

use super::Shard;
use crate::progress::Progress;
use crate::runs::{FIRST_ESTIMATE, Numbering, Row, Segment, Slots, count};
use crate::statistics::{Hunts, Schedule, Search, StoppingRule};
use foilborne_study::Lines;
use std::ops::Range;

pub(super) struct Ledger {
    pub stored: Slots,
    pub wanted: Slots,
    /// All that this process may be asked to fly.
    owned: Slots,
    steering: Steering,
    /// With `[rare]`. A condition's estimates go with its first run, to whichever shard owns that.
    hunts: Option<Hunts>,
    progress: Progress,
}

/// What asks for more runs in view of those that are stored.
enum Steering {
    Fixed,
    Adaptive(Box<Schedule>),
    Search(Box<Search>),
}

impl Ledger {
    /// With adaptive runs, a search or `[rare]`, each of the `stored` runs must then be observed.
    pub fn new(numbering: &Numbering, shard: Option<Shard>, stored: Slots) -> Self {
        let study = &numbering.study;
        let mut owned = shard.map_or(Slots::from_iter(Some(0..numbering.total())), |own| {
            own.slots(numbering)
        });
        let lines = study.skips_conditions().then(|| Lines::of(study)).flatten();
        for condition in lines.iter().flat_map(Lines::left_out) {
            owned.remove(numbering.slots(condition, 0..study.runs().max));
        }
        let steering = match lines {
            Some(lines) if study.is_searched() => {
                Steering::Search(Search::new(study, lines).into())
            }
            _ if study.runs().is_adaptive() => Steering::Adaptive(
                Schedule::new(StoppingRule::of(study), study.condition_count()).into(),
            ),
            _ => Steering::Fixed,
        };
        let mut ledger = Self {
            stored,
            wanted: Slots::new(),
            progress: Progress {
                most: count(&owned),
                ..Progress::default()
            },
            steering,
            hunts: study.rare().map(|_| Hunts::new()),
            owned: owned.clone(),
        };
        let is_fixed = ledger.watched().is_none();
        for range in owned {
            if is_fixed {
                ledger.want(range);
                continue;
            }
            for Segment { condition, runs } in numbering.segments(range) {
                let runs = match &ledger.steering {
                    Steering::Fixed => runs,
                    Steering::Adaptive(_) => 0..study.runs().min,
                    Steering::Search(search) => 0..search.first_runs(condition),
                };
                ledger.ask(numbering, vec![Segment { condition, runs }]);
            }
        }
        ledger
    }

    /// The metrics that [`Self::observe`] needs; `None` if the runs are fixed.
    pub fn watched(&self) -> Option<Vec<usize>> {
        match &self.steering {
            Steering::Fixed => self.hunts.as_ref().map(|_| Vec::new()),
            Steering::Adaptive(schedule) => Some(schedule.rule.watch.indices()),
            Steering::Search(search) => Some(search.watch.indices()),
        }
    }

    pub fn progress(&self) -> Progress {
        let saved = match &self.steering {
            Steering::Fixed => 0,
            Steering::Adaptive(schedule) => schedule.saved,
            Steering::Search(search) => search.saved,
        };
        Progress {
            most: self.progress.most - saved + self.hunts.as_ref().map_or(0, Hunts::unfinished),
            ..self.progress
        }
    }

    /// Wants these runs and all that follows from that; returns their slots.
    fn ask(&mut self, numbering: &Numbering, mut asked: Vec<Segment>) -> Vec<Range<u64>> {
        let mut wanted = Vec::new();
        while let Some(segment) = asked.pop() {
            let condition = segment.condition;
            // A search waits for each condition's rare rate, or for word that it will have none.
            let rate = match &mut self.hunts {
                Some(hunts) if segment.is_of_estimates() => {
                    self.progress.most += segment.len();
                    hunts.finished.get(&condition).copied()
                }
                _ if !segment.runs.contains(&0) => None,
                Some(hunts) if numbering.study.is_hunted(condition) => {
                    let runs = hunts.begin(&numbering.study, condition);
                    asked.push(Segment { condition, runs });
                    None
                }
                _ => Some(None),
            };
            if let (Some(rate), Steering::Search(search)) = (rate, &mut self.steering) {
                asked.extend(search.learn(condition, rate));
            }
            if !segment.is_empty() {
                wanted.push(numbering.slots(condition, segment.runs));
                self.want(wanted[wanted.len() - 1].clone());
            }
        }
        wanted
    }

    fn want(&mut self, slots: Range<u64>) {
        if slots.is_empty() {
            return;
        }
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

    /// Shows a stored run to the adaptive rule or the search; returns the slots that it makes wanted.
    pub fn observe(&mut self, numbering: &Numbering, row: &Row) -> Vec<Range<u64>> {
        let (condition, is_estimate) = (row.condition, row.run >= FIRST_ESTIMATE);
        let slot = numbering.slot(condition, if is_estimate { 0 } else { row.run });
        let is_random = || numbering.study.has_random_sea(condition);
        let asked = match &mut self.steering {
            _ if !slot.is_some_and(|slot| self.owned.contains(&slot)) => Vec::new(),
            _ if is_estimate => (self.hunts.iter_mut())
                .map(|hunts| hunts.observe(&numbering.study, row))
                .map(|runs| Segment { condition, runs })
                .collect(),
            Steering::Fixed => Vec::new(),
            Steering::Adaptive(schedule) => {
                let runs = schedule.observe(row, is_random);
                Vec::from_iter((!runs.is_empty()).then_some(Segment { condition, runs }))
            }
            Steering::Search(search) => search.observe(row, is_random),
        };
        self.ask(numbering, asked)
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

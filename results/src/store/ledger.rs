//! Which runs are wanted, and which of them are stored.

use super::Shard;
use super::first_round::FirstRound;
use super::outcomes::Outcomes;
use crate::progress::Progress;
use crate::runs::{
    FIRST_ESTIMATE, Numbering, Row, Segment, Slots, Stretch, count, within, without,
};
use crate::statistics::{Hunts, Schedule, Search, StoppingRule};
use foilborne_study::Lines;
use std::ops::Range;

pub(super) struct Ledger {
    pub stored: Slots,
    /// All but `untouched`, and so all once the campaign is complete.
    pub wanted: Slots,
    /// What is wanted of the conditions that have no run stored and have asked for nothing since.
    untouched: FirstRound,
    /// All that this process may be asked to fly.
    pub owned: Slots,
    steering: Steering,
    /// With `[rare]`. A condition's estimates go with its first run, to whichever shard owns that.
    hunts: Option<Hunts>,
    progress: Progress,
    /// Of the stored runs that are owned.
    pub outcomes: Outcomes,
}

/// What asks for more runs in view of those that are stored.
enum Steering {
    Fixed,
    Adaptive(Box<Schedule>),
    Search(Box<Search>),
}

impl Ledger {
    /// Of a folder without runs.
    pub fn new(numbering: &Numbering, shard: Option<Shard>) -> Self {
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
            stored: Slots::new(),
            wanted: Slots::new(),
            untouched: FirstRound::default(),
            outcomes: Outcomes::default(),
            progress: Progress {
                most: count(&owned),
                ..Progress::default()
            },
            steering,
            hunts: study.rare().map(|_| Hunts::new()),
            owned: owned.clone(),
        };
        for range in owned {
            ledger.begin(numbering, range);
        }
        // Each condition's first run brings its estimates with it.
        if ledger.hunts.is_some() {
            for segment in std::mem::take(&mut ledger.untouched).into_segments() {
                ledger.ask(numbering, vec![segment]);
            }
        }
        ledger.progress.wanted += ledger.untouched.run_count();
        ledger
    }

    fn begin(&mut self, numbering: &Numbering, owned: Range<u64>) {
        let conditions = numbering.conditions(&owned);
        match &self.steering {
            Steering::Fixed if self.hunts.is_none() => self.want(owned),
            Steering::Fixed => {
                for segment in numbering.segments(owned) {
                    self.ask(numbering, vec![segment]);
                }
            }
            Steering::Adaptive(_) => self.untouched.add(conditions, numbering.study.runs().min),
            Steering::Search(search) => {
                conditions.for_each(|at| self.untouched.add(at..at + 1, search.first_runs(at)));
            }
        }
    }

    /// Takes over what a folder holds. With adaptive runs, a search or `[rare]`, each of the `stored`
    /// runs must then be observed.
    pub fn resume(&mut self, numbering: &Numbering, stored: Slots, outcomes: Outcomes) {
        for range in stored.iter() {
            self.touch(numbering, range);
            self.progress.done += shared(&self.wanted, range);
        }
        (self.stored, self.outcomes) = (stored, outcomes);
    }

    /// Lists the first runs of the conditions that these slots are of. None of them is stored yet.
    fn touch(&mut self, numbering: &Numbering, slots: &Range<u64>) {
        if !self.untouched.is_empty() {
            let first = self.untouched.take(numbering.conditions(slots));
            let slots = |first: Segment| numbering.slots(first.condition, first.runs);
            self.wanted.extend(first.into_segments().map(slots));
        }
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
                let slots = numbering.slots(condition, segment.runs);
                self.touch(numbering, &slots);
                self.want(slots.clone());
                wanted.push(slots);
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
        self.outcomes.want(&slots);
        self.wanted.insert(slots);
    }

    /// Notes that runs are on the disk; returns how many were not before.
    pub fn store(&mut self, numbering: &Numbering, runs: &[Stretch]) -> u64 {
        let slots: Slots = runs.iter().map(|(slots, _)| slots.clone()).collect();
        slots.iter().for_each(|range| self.touch(numbering, range));
        for (slots, outcome) in self.outcomes.add(runs, &self.owned, &self.stored) {
            (self.wanted.gaps(&slots)).for_each(|gap| self.outcomes.spare((gap, outcome)));
        }
        let new = without(&slots, &self.stored);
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

    /// Whether `wanted` holds all that is.
    pub fn lists_all(&self) -> bool {
        self.untouched.is_empty()
    }

    /// The runs that are wanted now and not stored, in order. They are made as they are asked for.
    pub fn missing(&self, numbering: &Numbering) -> impl Iterator<Item = Segment> + Send + use<> {
        let numbering = Numbering::new(numbering.study.clone());
        let listed = without(&self.wanted, &self.stored).into_iter();
        let mut listed = (listed.flat_map(move |range| numbering.segments(range))).peekable();
        let mut untouched = self.untouched.clone().into_segments().peekable();
        std::iter::from_fn(move || {
            let limit = untouched.peek().map_or(usize::MAX, |next| next.condition);
            (listed.next_if(|next| next.condition < limit)).or_else(|| untouched.next())
        })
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
    let parts = within(slots, range.clone());
    parts.map(|part| part.end - part.start).sum()
}

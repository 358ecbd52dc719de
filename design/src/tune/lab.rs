//! What the stages of the search share: the study, the means to try candidates, and their record.

use super::journal::Journal;
use super::limits::Limits;
use super::loops::{Rig, Standing, with_gains};
use super::seaway::Seaway;
use super::space::Space;
use super::{Candidate, Progress, TuneError};
use foilborne_core::Condition;
use foilborne_core::craft::Craft;
use foilborne_study::Study;
use foilborne_study::tuning::Tuning;
use rayon::prelude::*;
use std::sync::Arc;

/// The search starts on this many crafts and speeds, and takes in any others that its answer fails.
const FIRST_RIGS: usize = 4;

/// What does not change while candidates are tried.
pub(super) struct Problem<'a> {
    pub study: &'a Study,
    pub tuning: Tuning,
    pub space: Space,
    pub seaway: Seaway,
    pub limits: Limits,
    /// The designs that every candidate is tried on, each as the craft file has it.
    pub rigs: Vec<(usize, Rig)>,
}

pub(super) struct Lab<'a> {
    pub problem: Problem<'a>,
    pub journal: &'a mut Journal,
    pub candidates: Vec<Candidate>,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

impl<'a> Problem<'a> {
    pub fn new(study: &'a Study) -> Result<Self, TuneError> {
        let rig = |design| {
            let rig = Rig::new(&study.condition(design));
            rig.map_err(|why| TuneError::Untrimmable(study.describe_design(design), why))
        };
        let faults = study
            .designs()
            .into_par_iter()
            .map(|design| rig(design).err());
        faults.find_map_first(|fault| fault).map_or(Ok(()), Err)?;
        let rigs = far_apart(study)
            .into_iter()
            .map(|design| Ok((design, rig(design)?)));
        let rigs = rigs.collect::<Result<Vec<_>, TuneError>>()?;
        let (tuning, first) = (study.tuning(), study.condition(0));
        let space = Space::new(&tuning.numbers, &rigs[0].1, !first.schedule.is_empty());
        if space.variables.is_empty() {
            return Err(TuneError::NothingToTune);
        }
        let seaway = Seaway::new(study, tuning.objective);
        if seaway.lines.is_empty() {
            return Err(TuneError::NoSeas);
        }
        Ok(Self {
            seaway,
            limits: Limits::new(study, &tuning),
            study,
            tuning,
            space,
            rigs,
        })
    }

    pub fn original(&self) -> Vec<f64> {
        self.tuning.numbers.iter().map(|own| own.original).collect()
    }

    /// Whether these values need a new trim.
    pub fn reshapes(&self, values: &[f64]) -> bool {
        let mut numbers = self.tuning.numbers.iter().zip(values);
        numbers.any(|(number, &value)| number.gain.is_none() && value != number.original)
    }

    /// `None` if the craft file could not have these values.
    pub fn craft(&self, design: usize, values: &[f64]) -> Option<Craft> {
        match self.reshapes(values) {
            true => self.study.tuned_craft(design, &self.tuning, values).ok(),
            false => {
                let craft = self.study.condition(design).craft;
                Some(with_gains(&craft, &self.tuning.numbers, values))
            }
        }
    }

    pub fn rig(&self, design: usize, values: &[f64]) -> Option<Rig> {
        let craft = Arc::new(self.craft(design, values)?);
        let condition = self.study.condition(design);
        Rig::new(&Condition { craft, ..condition }).ok()
    }

    fn standing_on(&self, rig: Option<&Rig>, values: &[f64], exactly: bool) -> Standing {
        rig.map_or(Standing::UNTRIMMABLE, |rig| {
            rig.standing(
                &self.tuning,
                &rig.law(&self.tuning.numbers, values),
                exactly,
            )
        })
    }

    /// Roughly, on the [`Self::rigs`].
    pub fn standing(&self, values: &[f64]) -> Standing {
        let each = self
            .rigs
            .iter()
            .map(|(design, rig)| match self.reshapes(values) {
                true => self.standing_on(self.rig(*design, values).as_ref(), values, false),
                false => self.standing_on(Some(rig), values, false),
            });
        each.fold(Standing::default(), Standing::and)
    }

    /// Exactly, on each of the study's designs.
    pub fn exact_standings(&self, values: &[f64]) -> Vec<Standing> {
        let standing = |design| self.standing_on(self.rig(design, values).as_ref(), values, true);
        self.study.designs().into_par_iter().map(standing).collect()
    }

    /// Estimated CPU seconds for [`Self::standing`], with or without a new trim.
    pub fn standing_cost(&self, reshaped: bool) -> f64 {
        let each = self
            .rigs
            .iter()
            .map(|(_, rig)| rig.costs()[usize::from(reshaped)]);
        each.sum()
    }

    pub fn penalty(&self, standing: &Standing) -> f64 {
        standing.penalty(self.rigs.len())
    }
}

impl Lab<'_> {
    /// The answer to a question that may have been asked before the search was stopped.
    pub fn ask<T: serde::Serialize + serde::de::DeserializeOwned>(
        &mut self,
        question: impl FnOnce(&Problem) -> Result<T, TuneError>,
    ) -> Result<T, TuneError> {
        self.journal.remember(|| question(&self.problem))
    }

    /// Rough ones.
    pub fn standings(&mut self, candidates: &[Vec<f64>]) -> Result<Vec<Standing>, TuneError> {
        self.ask(|problem| {
            Ok(candidates
                .par_iter()
                .map(|own| problem.standing(own))
                .collect())
        })
    }

    /// Over all the study's designs.
    pub fn exact_standing(&mut self, values: &[f64]) -> Result<Standing, TuneError> {
        let each = self.ask(|problem| Ok(problem.exact_standings(values)))?;
        Ok(each.into_iter().fold(Standing::default(), Standing::and))
    }

    /// `cost` is `None` for a candidate that was turned down on its standing alone.
    pub fn record(
        &mut self,
        (stage, generation): (&'static str, usize),
        values: &[f64],
        standing: &Standing,
        cost: Option<f64>,
    ) {
        self.candidates.push(Candidate {
            stage,
            generation,
            verdict: standing.verdict(),
            gain_margin_db: standing.margins[0],
            phase_margin_deg: standing.margins[1],
            cost,
            values: values.to_vec(),
        });
    }
}

/// How far apart two designs lie, with each axis of length 1.
pub(super) fn distance(study: &Study, designs: [usize; 2]) -> f64 {
    let [first, second] = designs.map(|design| study.coordinates(design));
    let along = |(place, axis): (usize, &foilborne_study::Axis)| {
        let ends = [f64::min, f64::max].map(|end| axis.values.iter().copied().reduce(end));
        let length = ends[1].zip(ends[0]).map_or(0.0, |(high, low)| high - low);
        (axis.values[first[place]] - axis.values[second[place]]).abs() / length.max(1e-30)
    };
    study.axes().iter().enumerate().map(along).sum()
}

/// Each as far as can be from those before it, which takes in the corners of the sweep.
fn far_apart(study: &Study) -> Vec<usize> {
    let mut chosen = vec![0];
    while chosen.len() < FIRST_RIGS.min(study.designs().len()) {
        let room = |design: &usize| {
            let each = chosen
                .iter()
                .map(|&other| distance(study, [*design, other]));
            each.fold(f64::MAX, f64::min)
        };
        let farthest = study.designs().max_by(|a, b| room(a).total_cmp(&room(b)));
        chosen.extend(farthest);
    }
    chosen
}

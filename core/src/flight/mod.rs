//! A condition made ready to fly: trimmed, with its band of waves and its time step chosen.

mod prepared;
mod program;

pub(crate) use program::Program;

use crate::model::hull::Hull;
use crate::sea::Strata;
use crate::stepping::{Stiffness, Timing};
use crate::tally::Watch;
use crate::trim::{Trimmed, at_rest};
use crate::{Condition, Manoeuvre, Trim, Unflyable};
use prepared::Prepared;
use std::ops::Deref;
use std::sync::Arc;

/// What all the runs of one condition share. It stands for its trimmed craft wherever that will do.
#[derive(Debug)]
pub struct Flight {
    pub(crate) condition: Condition,
    trimmed: Arc<Trimmed>,
    pub(crate) strata: Strata,
    band_is_cut: bool,
    pub(crate) timing: Timing,
    pub(crate) program: Program<f64>,
}

impl Deref for Flight {
    type Target = Trimmed;

    fn deref(&self) -> &Trimmed {
        &self.trimmed
    }
}

// Seconds of one AVX-512 core per run, with all lanes in use; see docs/performance.md.
const COST_PER_STEP: f64 = 1e-7;
const COST_PER_PANEL_STEP: f64 = 1.6e-8;
const COST_PER_EVALUATION: f64 = 4e-8;
const COST_PER_PANEL_EVALUATION: f64 = 1e-8;
const COST_PER_WET_STRIP_EVALUATION: f64 = 9e-9;
const COST_PER_COMPONENT_AT_A_POINT: f64 = 3.4e-10;

impl Flight {
    pub fn new(condition: &Condition) -> Result<Self, Unflyable> {
        let prepared = Prepared::of(condition)?;
        let steady = &prepared.trimmed.steady;
        let wanted = prepared.reach(&condition.sea);
        let (strata, band_is_cut) = band_within_step(condition, wanted.frequency);
        let resting = (condition.manoeuvre != Manoeuvre::Cruise)
            .then(|| at_rest(condition, steady))
            .transpose()?;
        let after_failure = (condition.failure.is_some() && condition.craft.hull.is_some())
            .then(|| at_rest(condition, steady).ok())
            .flatten();
        let afloat = resting.as_ref().or(after_failure.as_ref());
        let stiffness_afloat = afloat.map(|resting| Stiffness::afloat(resting, condition));
        let stiffness = (prepared.stiffness(), stiffness_afloat.as_ref());
        // The response at trim says nothing of a craft that is told to turn, climb or speed up, nor
        // of the slams of one that planes.
        let planes = condition.craft.is_hullborne() || !condition.craft.planing.is_empty();
        let felt = match condition.schedule.is_empty() && !planes {
            true => wanted.encounter,
            false => f64::INFINITY,
        };
        let timing = Timing::new(condition, stiffness, &strata, felt);
        let watch = Watch::new(condition, steady, timing.step, afloat.is_some());
        Ok(Self {
            condition: condition.clone(),
            program: Program::new(
                condition,
                steady,
                resting.as_ref(),
                &timing,
                watch,
                strata.len(),
            ),
            trimmed: prepared.trimmed.clone(),
            strata,
            band_is_cut,
            timing,
        })
    }

    pub fn condition(&self) -> &Condition {
        &self.condition
    }

    pub fn trim(&self) -> &Trim {
        self.trimmed.trim()
    }

    /// How deep the hull is in still water when a run starts; `None` if it is dry.
    pub fn hull_immersion_at_start(&self) -> Option<f64> {
        let mut start = self.steady.clone();
        start.state = self.program.start.clone();
        start.evaluate();
        Some(-start.readings.hull.clearance).filter(|&depth| depth > 0.0)
    }

    /// The sea as its runs draw it.
    pub fn strata(&self) -> &Strata {
        &self.strata
    }

    /// Whether the study's own step is too long for short waves that the craft would feel.
    pub fn band_is_cut(&self) -> bool {
        self.band_is_cut
    }

    /// The time step, in seconds.
    pub fn step(&self) -> f64 {
        self.timing.step
    }

    /// Of the forces: two or four, by the integrator that was chosen.
    pub fn evaluations_per_step(&self) -> usize {
        self.timing.method.evaluations()
    }

    /// Beyond this step the integrator is unstable, or the sea's shortest waves are lost.
    pub fn longest_stable_step(&self) -> f64 {
        self.timing.longest_stable_step
    }

    /// The number of steps in a run, with those spent settling.
    pub fn steps(&self) -> u64 {
        self.timing.total_steps()
    }

    /// A rough estimate of the CPU seconds that one run takes on the fast engine.
    pub fn cost(&self) -> f64 {
        let model = &self.steady.model;
        let points = model.probes.len() + model.foils.columns.len();
        let samples = self.program.sampling.components_per_step();
        let afloat = model.hull.as_ref().filter(|_| self.condition.is_afloat());
        let panels = model.foils.panels.len() as f64;
        let evaluation = COST_PER_EVALUATION
            + COST_PER_PANEL_EVALUATION * panels
            + COST_PER_WET_STRIP_EVALUATION * afloat.map_or(0, Hull::strip_count) as f64;
        let body = COST_PER_STEP
            + COST_PER_PANEL_STEP * panels
            + evaluation * self.evaluations_per_step() as f64;
        self.steps() as f64 * (body + COST_PER_COMPONENT_AT_A_POINT * samples * points as f64)
    }
}

/// The sea up to the frequency `wanted`, or as far as a stated step can follow it; and whether that
/// is less.
fn band_within_step(condition: &Condition, wanted: f64) -> (Strata, bool) {
    const NARROWING: f64 = 0.9;
    let mut reach = wanted;
    loop {
        let strata = condition.sea.discretise_to(reach, condition.water.depth);
        let is_least = strata
            .band()
            .is_none_or(|[_, top]| top > reach * (1.0 + 1e-6));
        if is_least
            || condition
                .step
                .is_none_or(|step| step <= Timing::longest_step_in(condition, &strata))
        {
            return (strata, reach < wanted);
        }
        reach *= NARROWING;
    }
}

//! A condition made ready to fly: trimmed, with its time step chosen.

mod program;

pub(crate) use program::Program;

use crate::sea::Strata;
use crate::stepping::Timing;
use crate::trim::{self, Steady};
use crate::{Condition, Trim, Unflyable};

/// What all the runs of one condition share.
#[derive(Debug)]
pub struct Flight {
    pub(crate) condition: Condition,
    pub(crate) steady: Steady,
    pub(crate) strata: Strata,
    pub(crate) timing: Timing,
    pub(crate) program: Program<f64>,
    trim: Trim,
}

// Seconds of one AVX-512 core per run, with all lanes in use; see docs/performance.md.
const COST_PER_STEP: f64 = 2.4e-7;
const COST_PER_PANEL_STEP: f64 = 4e-8;
const COST_PER_COMPONENT_AT_A_POINT: f64 = 4.2e-10;

impl Flight {
    pub fn new(condition: &Condition) -> Result<Self, Unflyable> {
        let (steady, trim) = trim::trim(condition)?;
        let strata = condition.sea.discretise(condition.water.depth);
        let timing = Timing::new(condition, &steady, &strata);
        let program = Program::new(condition, &steady, &timing, strata.len());
        Ok(Self {
            condition: condition.clone(),
            steady,
            strata,
            timing,
            program,
            trim,
        })
    }

    pub fn condition(&self) -> &Condition {
        &self.condition
    }

    pub fn trim(&self) -> &Trim {
        &self.trim
    }

    /// The time step, in seconds.
    pub fn step(&self) -> f64 {
        self.timing.step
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
        let body = COST_PER_STEP + COST_PER_PANEL_STEP * model.foils.panels.len() as f64;
        self.steps() as f64 * (body + COST_PER_COMPONENT_AT_A_POINT * samples * points as f64)
    }
}

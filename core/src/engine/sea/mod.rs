//! The sea that a batch flies through, in the two engines' ways.

mod kernel;
mod sampled;
mod summed;
mod tier;

pub(super) use sampled::SampledSea;
pub(super) use summed::SummedSea;

use crate::flight::{Flight, Program};
use crate::model::Readings;
use crate::model::motion::Motion;
use crate::model::state::State;
use crate::model::waves::Waves;
use crate::number::Real;
use crate::sea::Component;

/// A time within a step.
pub(super) struct Moment<R> {
    /// Within the block.
    pub step: usize,
    /// Of that step.
    pub part: f64,
    /// Since the start of the run.
    pub time: R,
    /// Share of its height that the sea has reached.
    pub ramp: R,
}

/// A sea for each lane, that moves on with the runs.
pub(super) trait MovingSea<R: Real>: Waves<R> {
    /// Calm in every lane, for flights with the shape of this one.
    fn new(pattern: &Flight) -> Self;
    /// Gives a lane these waves, at time zero with the ramp at zero.
    fn start(&mut self, lane: usize, flight: &Flight, components: &[Component]);
    /// The craft's surge and sway have been reduced by `shift`.
    fn recentre(&mut self, shift: [R; 2]);
    /// Called at the start of each step of a block, with what was found there.
    fn look_ahead(
        &mut self,
        step: usize,
        program: &Program<R>,
        state: &State<R>,
        motion: &Motion<R>,
        readings: &Readings<R>,
    );
    fn move_to(&mut self, moment: &Moment<R>, readings: &Readings<R>);
}

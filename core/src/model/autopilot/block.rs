//! Signal blocks: sums, integrators and transfer functions (Martin 1967, equations 75 to 79).

use crate::craft::{BlockKind, Craft, Signal, Term};
use crate::model::assembly::Assembly;
use crate::model::curve::Curves;
use crate::model::filter::Filter;
use crate::model::mix::Mix;
use crate::model::motion::Motion;
use crate::model::over_speed::over_speed;
use crate::model::state::{Rates, State};
use crate::number::{Real, lanewise};

#[derive(Clone, Debug)]
pub(super) struct Block<R> {
    input: Mix<R>,
    gain: Option<Curves<R>>,
    filter: Option<Filter<R>>,
    /// The state of an integrator.
    pub integral: Option<usize>,
    /// The servos that an integrator drives, and which way.
    drives: Mix<R>,
    limit: Option<R>,
}

lanewise!(Block: input, gain, filter, integral, drives, limit);

impl Block<f64> {
    pub fn new(index: usize, assembly: &mut Assembly) -> Self {
        let craft = assembly.craft;
        let block = &craft.autopilot.blocks[index];
        let mut built = Self {
            input: Mix::new(&block.inputs, 1.0, &craft.autopilot),
            gain: block.gain.as_ref().map(over_speed),
            filter: None,
            integral: None,
            drives: Mix::from_iter([]),
            limit: block.limit,
        };
        match &block.kind {
            BlockKind::Sum => {}
            BlockKind::Transfer(function) => {
                built.filter = Some(assembly.filter(block.name.clone(), function))
            }
            BlockKind::Integrator => {
                built.integral = Some(assembly.state(block.name.clone()));
                built.drives = driven_servos(index, craft);
            }
        }
        built
    }
}

/// The low-frequency gain from one block's output to each servo that it reaches.
fn driven_servos(source: usize, craft: &Craft) -> Mix<f64> {
    let through = |terms: &[Term], gains: &[f64]| -> f64 {
        let gain = |term: &Term| match term.signal {
            Signal::Block(index) => term.gain * gains[index],
            _ => 0.0,
        };
        terms.iter().map(gain).sum()
    };
    let lowest = |polynomial: &[f64]| {
        polynomial
            .iter()
            .rev()
            .copied()
            .find(|&c| c != 0.0)
            .unwrap_or(1.0)
    };
    let mut gains = vec![0.0; craft.autopilot.blocks.len()];
    gains[source] = 1.0;
    for (index, block) in craft.autopilot.blocks.iter().enumerate().skip(source + 1) {
        let own = match &block.kind {
            BlockKind::Transfer(function) => {
                lowest(&function.numerator) / lowest(&function.denominator)
            }
            _ => 1.0,
        };
        gains[index] = own * through(&block.inputs, &gains);
    }
    let to_servos = craft
        .surfaces
        .iter()
        .map(|surface| through(&surface.command, &gains));
    (to_servos.enumerate().filter(|&(_, gain)| gain != 0.0)).collect()
}

impl<R: Real> Block<R> {
    #[inline(always)]
    pub fn shape(
        &self,
        signals: &[R],
        state: &State<R>,
        motion: &Motion<R>,
        rates: &mut Rates<R>,
    ) -> R {
        let mut input = self.input.sum(signals);
        if let Some(gain) = &self.gain {
            input *= gain.at::<1>(motion.speed())[0];
        }
        let output = match (&self.filter, self.integral) {
            (Some(filter), _) => filter.pass(input, state, rates),
            (None, Some(integral)) => state.plain[integral],
            (None, None) => input,
        };
        let limited = match self.limit {
            Some(limit) => output.within(-limit, limit),
            None => output,
        };
        if let Some(integral) = self.integral {
            rates.plain[integral] = input.only(!((output - limited) * input).positive());
        }
        limited
    }

    #[inline(always)]
    pub fn stop_windup(&self, overtravel: &[R], rates: &mut Rates<R>) {
        let Some(integral) = self.integral else {
            return;
        };
        let rate = &mut rates.plain[integral];
        for (&servo, &gain) in self.drives.sources.iter().zip(self.drives.gains.iter()) {
            *rate = rate.only(!(overtravel[servo] * gain * *rate).positive());
        }
    }
}

//! Servos: a first-order lag (Martin 1967, equation 80) with rate and travel limits.

use super::assembly::Assembly;
use super::mix::Mix;
use super::state::{Rates, State};
use crate::craft::ControlSurface;
use crate::number::{Real, lanewise};

#[derive(Clone, Debug)]
pub(crate) struct Servo<R> {
    /// The state that holds the deflection.
    pub deflection: usize,
    pub trimmed: R,
    /// In radians.
    command: Mix<R>,
    bandwidth: R,
    pub rate_limit: R,
    pub travel: [R; 2],
    /// One while it has failed, and makes for `jammed_at` whatever it is commanded.
    pub jammed: R,
    pub jammed_at: R,
}

lanewise!(Servo: deflection, trimmed, command, bandwidth, rate_limit, travel, jammed, jammed_at);

impl Servo<f64> {
    pub(super) fn new(surface: &ControlSurface, assembly: &mut Assembly) -> Self {
        Self {
            deflection: assembly.state(format!("{} deflection", surface.name)),
            trimmed: 0.0,
            command: Mix::new(
                &surface.command,
                1f64.to_radians(),
                &assembly.craft.autopilot,
            ),
            bandwidth: 1.0 / surface.lag,
            rate_limit: surface.rate_limit,
            travel: surface.travel,
            jammed: 0.0,
            jammed_at: 0.0,
        }
    }
}

impl<R: Real> Servo<R> {
    /// Moves towards the command, and says where a limit holds it back.
    #[inline(always)]
    pub(super) fn follow(
        &self,
        state: &State<R>,
        signals: &[R],
        authority: R,
        rates: &mut Rates<R>,
        overtravel: &mut R,
    ) -> R::Mask {
        let demand = self.trimmed + self.command.sum(signals) * authority;
        let target = demand.within(self.travel[0], self.travel[1]);
        let aim = R::select(self.jammed.positive(), self.jammed_at, target);
        let rate = (aim - state.plain[self.deflection]) * self.bandwidth;
        rates.plain[self.deflection] = rate.within(-self.rate_limit, self.rate_limit);
        *overtravel = demand - target;
        overtravel.abs().positive() | rate.abs().above(self.rate_limit)
    }
}

//! Everything that a lane needs to fly one condition.

use crate::Condition;
use crate::model::Model;
use crate::model::autopilot::Output;
use crate::model::foils::Wetting;
use crate::model::state::{HEAVE, RATE, State};
use crate::number::lanewise;
use crate::stepping::{Sampling, Scheme, Timing};
use crate::tally::Watch;
use crate::trim::Steady;

#[derive(Clone, Debug)]
pub(crate) struct Program<R> {
    pub model: Model<R>,
    pub scheme: Scheme<R>,
    pub watch: Watch<R>,
    pub sampling: Sampling,
    /// The time at which counting starts.
    pub settling: R,
    /// One over the time in which the sea is ramped in.
    pub ramp_rate: R,
    pub start: State<R>,
    pub start_wetting: Vec<Wetting<R>>,
}

lanewise!(Program: model, scheme, watch, sampling, settling, ramp_rate, start, start_wetting);

impl Program<f64> {
    /// `resting` is the craft afloat, in a take-off or a landing.
    pub fn new(
        condition: &Condition,
        steady: &Steady,
        resting: Option<&Steady>,
        timing: &Timing,
        watch: Watch<f64>,
        components: usize,
    ) -> Self {
        let first = resting.filter(|_| condition.manoeuvre.is_take_off());
        let first = first.unwrap_or(steady);
        let mut start = first.state.clone();
        for freedom in (0..RATE).filter(|&freedom| condition.free.0[freedom]) {
            let sign = if freedom == HEAVE { -1.0 } else { 1.0 };
            start.plain[freedom] += sign * condition.disturbance.displacement[freedom];
            start.plain[RATE + freedom] += sign * condition.disturbance.rate[freedom];
        }
        let settling = timing.settling_steps as f64 * timing.step;
        let mut model = resting.unwrap_or(steady).model.clone();
        let failing = (condition.failure.as_ref()).and_then(|failure| failure.fault.sensor());
        let described = condition.craft.autopilot.sensors.iter().enumerate();
        for (sensor, (index, described)) in model.autopilot.sensors.iter_mut().zip(described) {
            let sampling = described.sampling;
            sensor.output = (sampling.is_some() || failing == Some(index)).then(|| Output {
                holds_samples: f64::from(sampling.is_some_and(|own| own.interval >= timing.step)),
                ..Output::default()
            });
        }
        Self {
            model,
            scheme: Scheme::new(&steady.layout, timing.step, timing.method),
            watch,
            sampling: Sampling::new(
                components,
                timing.step,
                timing.sea_interval,
                condition.water.depth.is_some(),
            ),
            settling,
            ramp_rate: 2.0 / settling.max(timing.step),
            start,
            start_wetting: first.wetting.clone(),
        }
    }
}

//! Chooses the time step from the craft's fastest mode and from the sea.

use super::sampling::Sampling;
use crate::Condition;
use crate::craft::Command;
use crate::model::state::HEAVE;
use crate::model::waves::StillWater;
use crate::number::dense::{Matrix, jacobian, product, spectral_radius};
use crate::sea::Strata;
use crate::trim::Steady;

/// Resolves the frequencies that the comfort weightings stress.
const LONGEST_STEP: f64 = 0.04;
/// Fastest rate times step: at trim, for accuracy, and with the foils plunged deep, for stability.
const RATE_TIMES_STEP: [f64; 2] = [1.0, 2.0];
/// The edge of the classical Runge-Kutta method's region of stability, at its nearest.
const STABILITY_LIMIT: f64 = 2.6;
const STEPS_PER_SEA_SAMPLE: f64 = 4.0;

#[derive(Clone, Debug)]
pub(crate) struct Timing {
    pub step: f64,
    pub longest_stable_step: f64,
    /// The longest time that the sea may go unsampled.
    pub sea_interval: f64,
    pub settling_steps: u64,
    pub counted_steps: u64,
}

impl Timing {
    /// `resting` is the craft afloat, if its runs go there.
    pub fn new(
        condition: &Condition,
        steady: &Steady,
        resting: Option<&Steady>,
        strata: &Strata,
    ) -> Self {
        let speed = top_speed(condition);
        let rates = [steady.clone(), plunged(steady)]
            .map(|state| fastest_rate(state) * speed / condition.speed);
        let hullborne = resting.map_or(0.0, |resting| fastest_rate_afloat(resting, speed));
        let sea_interval = Self::sea_interval(condition, strata);
        let entry = (steady.model.hull.as_ref()).map_or(f64::MAX, |hull| hull.longest_step(speed));
        let limits = [
            RATE_TIMES_STEP[0] / rates[0],
            RATE_TIMES_STEP[1] / rates[1].max(hullborne),
            entry,
            sea_interval / STEPS_PER_SEA_SAMPLE,
        ];
        let step = condition
            .step
            .unwrap_or_else(|| two_digits_down(limits.into_iter().fold(LONGEST_STEP, f64::min)));

        let settle = match strata.is_empty() {
            true => condition.settle,
            false => condition.settle.max(condition.sea.least_settling_time()),
        };
        Self {
            step,
            longest_stable_step: sea_interval.min(STABILITY_LIMIT / rates[0].max(hullborne)),
            sea_interval,
            settling_steps: steps_in(settle, step),
            counted_steps: steps_in(condition.duration, step).max(1),
        }
    }

    /// The longest time that this sea may go unsampled.
    pub fn sea_interval(condition: &Condition, strata: &Strata) -> f64 {
        Sampling::longest_interval(strata, top_speed(condition), condition.water.depth)
    }

    /// The first step that starts at or after this counted time.
    pub fn step_at(&self, time: f64) -> u64 {
        self.settling_steps
            .saturating_add(steps_in(time, self.step))
    }

    pub fn total_steps(&self) -> u64 {
        self.settling_steps.saturating_add(self.counted_steps)
    }
}

fn steps_in(time: f64, step: f64) -> u64 {
    (time / step - 1e-6).ceil() as u64
}

fn top_speed(condition: &Condition) -> f64 {
    let changes = condition
        .schedule
        .iter()
        .filter(|ramp| ramp.command == Command::Speed);
    let speeds = changes.scan(condition.speed, |speed, ramp| {
        *speed += ramp.change;
        Some(*speed)
    });
    speeds.fold(condition.speed, f64::max)
}

/// The craft as a crest or a fall leaves it, with more of its foils in the water than at trim.
fn plunged(steady: &Steady) -> Steady {
    let mut deep = steady.clone();
    let draught = steady
        .readings
        .foils
        .depths
        .iter()
        .map(|depths| depths[1])
        .fold(0.0, f64::max);
    deep.state.plain[HEAVE] += draught;
    deep.model.hull = None;
    deep
}

/// At the floating draught, from rest to the `top` speed.
fn fastest_rate_afloat(resting: &Steady, top: f64) -> f64 {
    let rates = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| {
        let mut moving = resting.clone();
        moving.set_speed(share * top);
        fastest_rate(moving)
    });
    rates.into_iter().fold(0.0, f64::max)
}

/// The size of the fastest root that the explicit part of the integrator must follow.
///
/// Filters are stepped exactly, so their own roots do not count. Loops through them do, with the
/// gain that the filters have at the rate of the other modes.
fn fastest_rate(mut steady: Steady) -> f64 {
    let plain = steady.state.plain.len();
    let at = steady.flat_state();
    let slopes = jacobian(&at, 1e-7, |at| steady.flat_rates(at, &StillWater));
    let filters = at.len() - plain;
    let part = |start, shape| slopes.view(start, shape).into_owned();
    let direct = part((0, 0), (plain, plain));
    let rate = spectral_radius(&direct);
    let resolvent = Matrix::identity(filters, filters) * rate.max(1.0 / LONGEST_STEP)
        - part((plain, plain), (filters, filters));
    let response = (filters > 0)
        .then(|| resolvent.lu().solve(&part((plain, 0), (filters, plain))))
        .flatten();
    let looped = response.map_or(0.0, |response| {
        spectral_radius(&(direct + product(&part((0, plain), (plain, filters)), &response)))
    });
    rate.max(looped)
}

/// A round step reads well in a time history.
fn two_digits_down(step: f64) -> f64 {
    let scale = libm::exp10(1.0 - libm::log10(step).floor()).round();
    (step * scale + 1e-9).floor() / scale
}

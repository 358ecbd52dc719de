//! Chooses the time step and the integrator, from the craft's fastest mode and from the sea.

use super::integrator::{Method, Scheme};
use super::sampling::{Sampling, fastest_encounter};
use super::settling::settles;
use crate::Condition;
use crate::craft::Command;
use crate::model::state::HEAVE;
use crate::model::waves::StillWater;
use crate::number::dense::{Matrix, jacobian, product, spectral_radius};
use crate::sea::Strata;
use crate::trim::Steady;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// Resolves the frequencies that the comfort weightings stress.
const LONGEST_STEP: f64 = 0.04;
/// Fastest rate times step: at trim, for accuracy, and with the foils plunged deep, for stability.
const RATE_TIMES_STEP: [f64; 2] = [1.0, 2.0];
/// The edge of the classical Runge-Kutta method's region of stability, at its nearest.
const STABILITY_LIMIT: f64 = 2.6;
/// The most that a wave may move past the craft in a step, in radians: one that the craft feels, and
/// any at all in a stated step.
const PHASE_PER_STEP: [f64; 2] = [0.675, 2.7];
/// Shares of the step at which the Adams method is tried. With less it would save too little.
const ADAMS_SHARES: [f64; 3] = [1.0, 0.82, 0.67];
/// The method must settle at a step this much longer, since waves add to the speed through the water.
const MARGIN: f64 = 1.1;

#[derive(Clone, Debug)]
pub(crate) struct Timing {
    pub step: f64,
    pub method: Method,
    pub longest_stable_step: f64,
    /// The longest time that the sea may go unsampled.
    pub sea_interval: f64,
    pub settling_steps: u64,
    pub counted_steps: u64,
}

/// The states in which a craft is hardest to integrate.
#[derive(Debug)]
pub(crate) struct Stiffness {
    /// Each with its fastest rate.
    states: Vec<(Steady, f64)>,
    /// By the bits of the step: whether the Adams method settles in all of them.
    tried: Mutex<HashMap<u64, bool>>,
}

impl Stiffness {
    /// At trim, and then plunged deep.
    pub fn in_flight(steady: &Steady) -> Self {
        Self::of([steady.clone(), plunged(steady)])
    }

    /// At the floating draught, up to the condition's top speed. Right at rest a foil has no angle of
    /// attack, and so no slopes.
    pub fn afloat(resting: &Steady, condition: &Condition) -> Self {
        Self::of([0.02, 0.25, 0.5, 0.75, 1.0].map(|share| {
            let mut moving = resting.clone();
            moving.set_speed(share * top_speed(condition));
            moving
        }))
    }

    fn of(states: impl IntoIterator<Item = Steady>) -> Self {
        let with_rate = |state: Steady| (state.clone(), fastest_rate(state));
        Self {
            states: states.into_iter().map(with_rate).collect(),
            tried: Mutex::default(),
        }
    }

    fn rates(&self) -> impl Iterator<Item = f64> {
        self.states.iter().map(|&(_, rate)| rate)
    }

    fn allows_adams(&self, step: f64) -> bool {
        let mut tried = self.tried.lock().unwrap_or_else(PoisonError::into_inner);
        *tried.entry(step.to_bits()).or_insert_with(|| {
            let scheme = Scheme::new(&self.states[0].0.layout, step * MARGIN, Method::Adams);
            (self.states.iter()).all(|(state, _)| settles(state, &scheme))
        })
    }
}

impl Timing {
    /// The craft is `afloat` too if its runs go there. It feels little of the waves that it meets
    /// more often than `felt`, in rad/s.
    pub fn new(
        condition: &Condition,
        (in_flight, afloat): (&Stiffness, Option<&Stiffness>),
        strata: &Strata,
        felt: f64,
    ) -> Self {
        let speed = top_speed(condition);
        let faster = speed / condition.speed;
        let rates: Vec<f64> = in_flight.rates().map(|rate| rate * faster).collect();
        let hullborne = afloat.map_or(0.0, |afloat| afloat.rates().fold(0.0, f64::max));
        let sea_interval = Sampling::longest_interval(strata, speed, condition);
        let hull = in_flight.states[0].0.model.hull.as_ref();
        let hs = strata.statistics().map_or(0.0, |sea| sea.hs);
        let limits = [
            RATE_TIMES_STEP[0] / rates[0],
            RATE_TIMES_STEP[1] / rates[1].max(hullborne),
            hull.map_or(f64::MAX, |hull| hull.longest_step(speed, hs)),
            PHASE_PER_STEP[0] / top_encounter(condition, strata).min(felt),
        ];
        let longest = limits.into_iter().fold(LONGEST_STEP, f64::min);
        let chosen = |share: f64| {
            (condition.step).unwrap_or_else(|| {
                two_digits_down(Sampling::cheapest_step(longest * share, sea_interval))
            })
        };
        // Runs in calm water and in regular waves are few, and may start with a jolt.
        let suits_adams = |&step: &f64| {
            strata.len() > 1
                && step <= longest * (1.0 + 1e-9)
                && in_flight.allows_adams(step * faster)
                && afloat.is_none_or(|afloat| afloat.allows_adams(step))
        };
        let (step, method) = match ADAMS_SHARES.map(chosen).into_iter().find(suits_adams) {
            Some(step) => (step, Method::Adams),
            None => (chosen(1.0), Method::RungeKutta),
        };

        let settle = match strata.is_empty() {
            true => condition.settle,
            false => condition.settle.max(condition.sea.least_settling_time()),
        };
        Self {
            step,
            method,
            longest_stable_step: Self::longest_step_in(condition, strata)
                .min(STABILITY_LIMIT / rates[0].max(hullborne)),
            sea_interval,
            settling_steps: steps_in(settle, step),
            counted_steps: steps_in(condition.duration, step).max(1),
        }
    }

    /// That can follow this sea.
    pub fn longest_step_in(condition: &Condition, strata: &Strata) -> f64 {
        Sampling::longest_interval(strata, top_speed(condition), condition)
            .min(PHASE_PER_STEP[1] / top_encounter(condition, strata))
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

/// Of any wave in the band, at any heading.
fn top_encounter(condition: &Condition, strata: &Strata) -> f64 {
    strata.band().map_or(0.0, |[_, top]| {
        fastest_encounter(top, top_speed(condition), condition.water.depth)
    })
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

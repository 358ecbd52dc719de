//! Tries the Adams method on a craft before it is trusted with it.
//!
//! Its region of stability is small and oddly shaped, and a loop through a stiff sensor narrows it
//! further, so no rule on the fastest root is safe for every craft.

use super::integrator::{Method, Scheme, Stages};
use crate::model::state::{Rates, State};
use crate::model::waves::StillWater;
use crate::model::{Instant, Pass, schedule::SetPoints};
use crate::trim::Steady;

const STEPS: usize = 48;
/// Small enough for the craft to answer linearly.
const KICK: f64 = 1e-8;
/// Of each state's largest departure, in its last fourth difference. An undamped mode passes up to a
/// quarter of a radian a step, where its root errs by 0.05%; a faster one has to die away.
const ROUGHNESS: f64 = 0.004;

/// Whether every state moves smoothly again soon after all of them are disturbed.
pub(super) fn settles(steady: &Steady, scheme: &Scheme<f64>) -> bool {
    debug_assert_eq!(scheme.method, Method::Adams);
    let mut readings = steady.readings.clone();
    let mut evaluate = |state: &State<f64>, pass: Pass, rates: &mut Rates<f64>| {
        let now = Instant {
            state,
            wetting: &steady.wetting,
            set_points: &SetPoints::trimmed(),
            waves: &StillWater,
        };
        steady.model.evaluate(&now, pass, rates, &mut readings);
    };
    // The craft need not be in balance, so only what the departure adds to its rates is followed.
    let mut at_rest = steady.layout.zero_rates();
    evaluate(&steady.state, Pass::Whole, &mut at_rest);
    let mut moved = steady.state.clone();
    let mut added = |departure: &State<f64>, pass: Pass, rates: &mut Rates<f64>| {
        let sums = values(&steady.state).zip(values(departure));
        for (moved, (rest, departure)) in values_mut(&mut moved).zip(sums) {
            *moved = rest + departure;
        }
        evaluate(&moved, pass, rates);
        for (rate, rest) in rates.all_mut().zip(at_rest.all()) {
            *rate -= rest;
        }
    };

    let mut departure = steady.layout.zero_state();
    for (index, value) in values_mut(&mut departure).enumerate() {
        *value = KICK * (1.5 + libm::sin((index * index) as f64));
    }
    let mut stages = Stages::new(&departure, steady.layout.filters.len());
    let mut history: Vec<Vec<f64>> = vec![values(&departure).collect()];
    for step in 0..STEPS {
        let pass = if step == 0 { Pass::Whole } else { Pass::Again };
        added(&departure, pass, &mut stages.rates[0]);
        stages.prepare(1, scheme, &departure);
        added(&stages.trial, Pass::Whole, &mut stages.rates[1]);
        stages.prepare(2, scheme, &departure);
        stages.finish(&mut departure);
        history.push(values(&departure).collect());
    }
    (0..history[0].len()).all(|index| {
        let own: Vec<f64> = history.iter().map(|all| all[index]).collect();
        let largest = own.iter().fold(0.0, |most, value| value.abs().max(most));
        own[STEPS - 8..].windows(5).all(|five| {
            let fourth = five[0] + five[4] - 4.0 * (five[1] + five[3]) + 6.0 * five[2];
            fourth.abs() <= ROUGHNESS * largest && largest.is_finite()
        })
    })
}

fn values(state: &State<f64>) -> impl Iterator<Item = f64> {
    state.plain.iter().chain(&state.filters).copied()
}

fn values_mut(state: &mut State<f64>) -> impl Iterator<Item = &mut f64> {
    state.plain.iter_mut().chain(&mut state.filters)
}

//! Delay, sampling and noise.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::sea::Sea;
use foilborne_core::*;

fn sampled(interval: f64, noise: f64) -> Option<Sampling> {
    Some(Sampling { interval, noise })
}

fn assert_is_late_by(history: &History, steps: usize) {
    let (truth, own) = (history.get("true_signal"), history.get("own_signal"));
    for (truth, own) in truth.iter().zip(&own[steps..]) {
        assert!((truth - own).abs() < 0.002, "{own} for {truth}");
    }
}

#[test]
fn delayed_signal_is_the_true_one_later() {
    for engine in [Engine::Fast, Engine::Reference] {
        assert_is_late_by(&History::of(engine, &sensing(SWELL, 0.25, None)), 25);
    }
}

#[test]
fn samples_faster_than_the_step_are_late_by_half_their_interval() {
    let condition = sensing(SWELL, 0.006, sampled(0.008, 0.0));
    assert_is_late_by(&History::of(Engine::Fast, &condition), 1);
}

#[test]
fn each_sample_is_held_until_the_next() {
    let history = History::of(Engine::Fast, &sensing(SWELL, 0.0, sampled(0.1, 0.0)));
    let (truth, own) = (history.get("true_signal"), history.get("own_signal"));
    for (truth, own) in truth.chunks(10).zip(own.chunks(10)) {
        assert!(own.iter().all(|&held| held == truth[0]), "{own:?}");
    }
}

/// Means over a second show the spectral density, which is what a craft answers to.
#[test]
fn noise_is_white_and_of_the_stated_size_at_any_sample_rate() {
    for interval in [0.05, 0.001] {
        let condition = Condition {
            duration: 1000.0,
            ..sensing(Sea::Calm, 0.0, sampled(interval, 0.02))
        };
        let signal = History::of(Engine::Fast, &condition).get("own_signal");
        let means = signal
            .chunks(100)
            .map(|second| second.iter().sum::<f64>() / 100.0);
        let size = (means.map(|mean| mean * mean).sum::<f64>() / 1000.0).sqrt();
        // Three standard errors.
        assert_near(size, 0.02 * interval.sqrt(), 3.0 / 2000f64.sqrt());
    }
}

#[test]
fn noise_follows_the_seed_and_the_run_and_is_the_same_in_both_engines() {
    let signal = |engine: Engine, seed, run| {
        let flight = flight(&Condition {
            seed,
            ..sensing(Sea::Calm, 0.0, sampled(0.05, 0.02))
        });
        let place = flight
            .channels()
            .iter()
            .position(|name| name == "own_signal");
        let mut signal = Vec::new();
        let mut keep = |row: &[f64]| signal.push(row[place.unwrap()] as f32);
        engine.record(&flight, run, &mut keep).unwrap();
        signal
    };
    let first = signal(Engine::Fast, 1, 0);
    assert_eq!(first, signal(Engine::Reference, 1, 0));
    assert_ne!(first, signal(Engine::Fast, 2, 0));
    assert_ne!(first, signal(Engine::Fast, 1, 1));
}

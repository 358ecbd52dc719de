//! The sea as a craft meets it.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::sea::{Irregular, Sea, Spreading};
use foilborne_core::*;
use std::f64::consts::{PI, TAU};

#[test]
fn realised_hs_is_within_one_per_cent_long_and_short_crested() {
    for spreading in [Spreading::None, Spreading::Cos2] {
        let sea = Sea::Irregular(jonswap(2.0, 8.0, 150.0, spreading, 128));
        let condition = Condition {
            sea,
            duration: 600.0,
            ..held(craft(Vec::new()))
        };
        assert_near(
            4.0 * mean(&condition, &fly(Engine::Fast, &condition, 64), "wave_rms_m"),
            2.0,
            0.01,
        );
    }
}

/// Crossings a second of this level in the JONSWAP sea of Hs 3.25 m and Tp 9.7 s, whose Tz is
/// 7.541 s (wavespectra 4.9).
fn rice_rate(level: f64) -> f64 {
    (-level * level / (2.0 * (3.25f64 / 4.0).powi(2))).exp() / 7.541
}

#[test]
fn held_foil_broaches_and_held_hull_is_hit_at_the_rice_rate() {
    let mut gauge = craft(vec![Foil {
        chord: [0.02; 2],
        ..flat_foil(1.0, section(5.0, 0.0, 0.0))
    }]);
    let station = Station {
        keel: [0.0, 0.0, -0.3],
        beam: 0.25,
        dead_rise: 0.7,
        length: 1.0,
    };
    gauge.hull = Some(Hull::new(vec![station]));
    let sea = Irregular {
        frequency_range: Some([0.3, 8.0]),
        ..jonswap(3.25, 9.7, 180.0, Spreading::None, 256)
    };
    let condition = Condition {
        sea: Sea::Irregular(sea),
        speed: 1e-3,
        duration: 1200.0,
        ..held(gauge)
    };
    let results = fly(Engine::Fast, &condition, 48);
    assert_near(
        mean(&condition, &results, "broaches") / 1200.0,
        rice_rate(1.0),
        0.04,
    );
    assert_near(
        mean(&condition, &results, "hull_hits") / 1200.0,
        rice_rate(1.3),
        0.04,
    );
    assert_eq!(
        mean(&condition, &results, "main_broaches"),
        mean(&condition, &results, "broaches")
    );
}

#[test]
fn regular_wave_is_met_at_the_encounter_frequency_for_three_hours() {
    for heading in [0.0, 2.0, PI] {
        let sea = Sea::Regular {
            height: 2.0,
            frequency: 1.1,
            heading,
        };
        let history = History::of(
            Engine::Fast,
            &Condition {
                sea,
                duration: 10_800.0,
                settle: 20.0,
                step: Some(0.04),
                ..held(craft(Vec::new()))
            },
        );
        let encounter = 1.1 - 1.1 * 1.1 / GRAVITY * SPEED * heading.cos();
        for time in [10.0, 10_790.0, 10_791.0] {
            let error = history.at(time, "wave_m") - (encounter * (time + 20.0)).cos();
            assert!(error.abs() < 0.01, "{error} m at {time} s");
        }
    }
}

/// The thrust on a free body stays as trimmed, so its accelerations show the water's force.
fn heavy_probe(foil: Foil, freedom: &str, water_depth: Option<f64>, engine: Engine) -> History {
    let probe = Craft {
        mass: 1e9,
        ..craft(vec![foil])
    };
    let sea = Sea::Regular {
        height: 0.1,
        frequency: 1.2,
        heading: PI / 2.0,
    };
    let water = Water {
        depth: water_depth,
        ..Water::default()
    };
    History::of(
        engine,
        &Condition {
            sea,
            water,
            free: free(&[freedom]),
            duration: 10.0,
            ..held(probe)
        },
    )
}

#[test]
fn water_under_a_crest_moves_with_the_wave() {
    let fin = foil(
        "fin",
        [0.0, 0.0, 2.9],
        [0.0, 0.0, 3.1],
        1.0,
        section(5.0, 0.0, 0.0),
    );
    for engine in [Engine::Fast, Engine::Reference] {
        for (depth, wavenumber) in [(None, 1.44 / GRAVITY), (Some(4.0), 0.212_502)] {
            let history = heavy_probe(fin.clone(), "sway", depth, engine);
            let decay = depth.map_or((-wavenumber * 2.0).exp(), |d| {
                (wavenumber * (d - 2.0)).cosh() / (wavenumber * d).sinh()
            });
            let per_metre = 0.5 * DENSITY * SPEED * 0.2 * 5.0 * 1.2 * decay / (1e9 * GRAVITY);
            for (wave, side) in history.get("wave_m").iter().zip(history.get("accel_y_g")) {
                assert!(
                    (side / per_metre - wave).abs() < 0.02 * 0.05,
                    "{} against {wave}",
                    side / per_metre
                );
            }
        }
    }
}

/// The side force on a small fin this deep in a beam wave, over that of the wave's greatest orbital
/// speed at still water, through one period of 4 s.
fn orbital_speeds(depth: f64, steepness: f64, engine: Engine) -> Vec<f64> {
    let frequency = TAU / 4.0;
    let height = steepness * TAU * GRAVITY / (frequency * frequency);
    let fin = foil(
        "fin",
        [0.0, 0.0, 0.99 + depth],
        [0.0, 0.0, 1.01 + depth],
        0.01,
        section(5.0, 0.0, 0.0),
    );
    let condition = Condition {
        sea: Sea::Regular {
            height,
            frequency,
            heading: PI / 2.0,
        },
        speed: 200.0,
        free: free(&["sway"]),
        duration: 4.0,
        step: Some(0.02),
        ..held(Craft {
            mass: 1e6,
            ..craft(vec![fin])
        })
    };
    let unit = 0.5 * DENSITY * 200.0 * 2e-4 * 5.0 * frequency * height / 2.0 / (1e6 * GRAVITY);
    let forces = History::of(engine, &condition).get("accel_y_g");
    forces.into_iter().map(|force| force / unit).collect()
}

#[test]
fn steep_wave_has_no_second_harmonic_at_depth_and_a_bounded_flow_in_its_crest() {
    let wavenumber = (TAU / 4.0f64).powi(2) / GRAVITY;
    for engine in [Engine::Fast, Engine::Reference] {
        let speeds = orbital_speeds(3.0, 0.05, engine);
        let harmonic = |order: f64| {
            let turned = |(row, speed): (usize, &f64)| {
                linear::Complex64::from_polar(*speed, order * TAU * row as f64 / 200.0)
            };
            speeds
                .iter()
                .enumerate()
                .map(turned)
                .sum::<linear::Complex64>()
                .norm()
                / 100.0
        };
        assert_near(harmonic(1.0), (-wavenumber * 3.0).exp(), 0.005);
        assert!(harmonic(2.0) < 0.002 * harmonic(1.0), "{}", harmonic(2.0));

        // Far steeper than any wave that can stand, with the fin high in the crest.
        let greatest = orbital_speeds(-4.0, 0.4, engine)
            .into_iter()
            .fold(0.0, f64::max);
        assert_near(greatest, 0.44f64.exp(), 0.01);
    }
}

#[test]
fn surface_moves_with_the_water() {
    // A light foil rides the flow with no angle of attack, so it heaves as the water there does.
    let vane = Craft {
        mass: 20.0,
        trim: TrimMode::Incidence,
        ..craft(vec![Foil {
            tip: [0.0, 0.3, 1.5],
            ..flat_foil(0.5, section(5.0, 0.0, 0.0))
        }])
    };
    let frequency = TAU / 10.0;
    let sea = Sea::Regular {
        height: 0.1,
        frequency,
        heading: PI / 2.0,
    };
    let history = History::of(
        Engine::Fast,
        &Condition {
            sea,
            free: free(&["heave"]),
            duration: 10.0,
            ..held(vane)
        },
    );
    let change = |name| history.at(5.0, name) - history.at(0.0, name);
    assert_near(
        change("heave_m"),
        change("wave_m") * (-frequency * frequency / GRAVITY * 0.5).exp(),
        0.01,
    );
}

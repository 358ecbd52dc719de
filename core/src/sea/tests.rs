use super::*;
use crate::GRAVITY;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::f64::consts::PI;
use std::sync::Arc;

#[track_caller]
fn close(value: f64, expected: f64, share: f64) {
    let error = (value - expected).abs();
    assert!(error <= share * expected.abs(), "{value} is not {expected}");
}

fn system(hs: f64, tp: f64, spreading: Spreading, heading_deg: f64) -> WaveSystem {
    WaveSystem {
        spectrum: Spectrum::Jonswap { hs, tp, gamma: 3.3 },
        spreading,
        heading: heading_deg.to_radians(),
    }
}

fn irregular(systems: Vec<WaveSystem>, components: usize) -> Irregular {
    Irregular {
        systems,
        components,
        amplitudes: Amplitudes::Fixed,
        frequency_range: None,
    }
}

fn sea(systems: Vec<WaveSystem>, components: usize) -> Sea {
    Sea::Irregular(irregular(systems, components))
}

/// The mean over runs of the sum over components of variance times `weight`.
fn ensemble(sea: &Sea, runs: u64, weight: impl Fn(&Component) -> f64) -> f64 {
    let strata = sea.discretise(None);
    let waves = (0..runs).flat_map(|run| strata.realise(7, run));
    let parts = waves.map(|wave| 0.5 * wave.amplitude.powi(2) * weight(&wave));
    parts.sum::<f64>() / runs as f64
}

/// A flat spectrum of unit variance, with the same directions at both its frequencies.
fn measured_sea(directions: Directions) -> (Sea, f64) {
    let spectrum = MeasuredSpectrum::new(vec![1.0, 1.5], vec![1.0, 1.0]).unwrap();
    let spreading = MeasuredSpreading::new(&spectrum, vec![directions; 2]);
    let heading = spreading.mean_bearing();
    let system = WaveSystem {
        spectrum: Spectrum::Measured(Arc::new(spectrum)),
        spreading: Spreading::Measured(Arc::new(spreading)),
        heading,
    };
    (sea(vec![system], 512), heading)
}

#[test]
fn jonswap_periods_and_peak_match_wavespectra() {
    for (gamma, tz, tm01, peak) in [(3.3, 7.541, 8.093, 19.85), (1.0, 6.891, 7.486, 9.173)] {
        let spectrum = Spectrum::jonswap(3.25, Period::Tp, 9.7, gamma);
        let statistics = spectrum.statistics();
        close(statistics.hs, 3.25, 1e-12);
        close(statistics.tz, tz, 3e-4);
        close(statistics.tm01, tm01, 3e-4);
        close(spectrum.density(TAU / 9.7) * TAU, peak, 1e-3);
        close(
            Spectrum::jonswap(3.25, Period::Tz, tz, gamma)
                .statistics()
                .tp,
            9.7,
            3e-4,
        );
    }
}

#[test]
fn bretschneider_energy_period_is_0_857_of_the_peak() {
    close(
        Spectrum::jonswap(1.0, Period::Te, 8.572, 1.0)
            .statistics()
            .tp,
        10.0,
        1e-4,
    );
}

#[test]
fn spectra_by_wind_speed_are_half_of_martins() {
    let (wind, g) = (12.0, GRAVITY);
    for w in [0.5f64, 0.8, 2.0] {
        let sixty = 16.2e-3 * g * g / w.powi(5) * (-0.74 * (g / (wind * w)).powi(4)).exp();
        close(
            Spectrum::pierson_moskowitz(wind).density(w),
            sixty / 2.0,
            1e-10,
        );
        let fifty_eight = 4.784_507 / w.powi(6) * (-2.0 * (g / (wind * w)).powi(2)).exp();
        close(
            Spectrum::Neumann { wind_speed: wind }.density(w),
            fifty_eight / 2.0,
            1e-6,
        );
    }
    close(
        Spectrum::pierson_moskowitz(wind).equivalent_wind_speed(),
        wind,
        1e-12,
    );
}

#[test]
fn neumann_sea_has_the_closed_form_zero_crossing_period() {
    let statistics = Spectrum::Neumann { wind_speed: 10.0 }.statistics();
    close(statistics.tz, 3f64.sqrt() * PI * 10.0 / GRAVITY, 1e-12);
}

#[test]
fn realised_periods_match_wavespectra_when_the_band_holds_the_tail() {
    let sea = Sea::Irregular(Irregular {
        frequency_range: Some([0.0, 10.0 * TAU]),
        ..irregular(vec![system(3.25, 9.7, Spreading::None, 0.0)], 64)
    });
    let moment = |order| ensemble(&sea, 4000, |wave| wave.frequency.powi(order));
    close(TAU * (moment(0) / moment(2)).sqrt(), 7.541, 2e-3);
    close(TAU * moment(0) / moment(1), 8.093, 1e-3);
    close(sea.discretise(None).statistics().unwrap().tz, 7.541, 1e-3);
}

#[test]
fn rayleigh_amplitudes_have_the_stated_variance_and_an_exponential_square() {
    let sea = Sea::Irregular(Irregular {
        amplitudes: Amplitudes::Rayleigh,
        ..irregular(vec![system(4.0, 8.0, Spreading::Cos2, 0.0)], 1)
    });
    close(ensemble(&sea, 50_000, |_| 1.0), 1.0, 0.015);
    close(
        ensemble(&sea, 50_000, |wave| 0.5 * wave.amplitude.powi(2)),
        2.0,
        0.04,
    );
}

#[test]
fn one_run_already_has_the_moments_of_its_spreading() {
    let cases = [
        (Spreading::Cos2, 8.0 / (3.0 * PI), 0.5),
        (Spreading::Cos2s { s: 4.0 }, 4.0 / 5.0, 12.0 / 30.0),
        (Spreading::Cos2s { s: 75.0 }, 75.0 / 76.0, 5550.0 / 5852.0),
    ];
    for (spreading, first, second) in cases {
        let sea = sea(vec![system(4.0, 8.0, spreading, 0.0)], 512);
        for (runs, share) in [(1, 0.03), (200, 2e-3)] {
            close(
                ensemble(&sea, runs, |wave| wave.heading.cos()),
                first,
                share,
            );
            close(
                ensemble(&sea, runs, |wave| (2.0 * wave.heading).cos()),
                second,
                share,
            );
        }
    }
}

#[test]
fn martins_spreading_has_the_harmonics_of_equation_61() {
    let wind_speed = 12.0;
    let sea = sea(
        vec![system(4.0, 8.0, Spreading::Martin { wind_speed }, 0.0)],
        512,
    );
    let fading = ensemble(&sea, 200, |wave| {
        (-0.5 * (wave.frequency * wind_speed / GRAVITY).powi(4)).exp()
    });
    let harmonic = |order: f64| 2.0 * ensemble(&sea, 200, |wave| (order * wave.heading).cos());
    close(harmonic(2.0), 0.5 + 0.82 * fading, 3e-3);
    close(harmonic(4.0), 0.32 * fading, 0.02);
}

#[test]
fn swell_keeps_its_own_height_and_direction() {
    let swell = system(3.0, 14.0, Spreading::None, 90.0);
    let sea = sea(vec![system(4.0, 7.0, Spreading::None, 180.0), swell], 256);
    close(sea.statistics().unwrap().hs, 5.0, 1e-12);
    close(sea.peak_period().unwrap(), 14.0, 1e-12);
    close(
        ensemble(&sea, 100, |wave| wave.heading.sin()),
        9.0 / 16.0,
        3e-3,
    );
    let patches = sea.quadrature(0.0, 400, 36);
    let abeam = patches
        .iter()
        .map(|patch| patch.variance * patch.heading.sin());
    close(abeam.sum(), 9.0 / 16.0, 3e-3);
}

#[test]
fn quadrature_and_runs_agree_on_an_encounter_moment() {
    let encounter = |w: f64, heading: f64| (w - w * w * 20.0 / GRAVITY * heading.cos()).powi(2);
    let sea = sea(vec![system(2.5, 8.0, Spreading::Cos2, 120.0)], 512);
    let patches = sea.quadrature(0.0, 400, 36).into_iter();
    close(
        (patches.map(|patch| patch.variance * encounter(patch.frequency, patch.heading))).sum(),
        ensemble(&sea, 400, |wave| encounter(wave.frequency, wave.heading)),
        5e-3,
    );
}

#[test]
fn mirrored_headings_meet_exactly_mirrored_seas() {
    for (wind, swell) in [(150.0, 20.0), (180.0, 33.3), (0.0, 270.0)] {
        let waves = |turn: fn(f64) -> f64| {
            let wind = system(2.0, 7.0, Spreading::Cos2, turn(wind));
            let swell = system(1.0, 12.0, Spreading::Cos2s { s: 30.0 }, turn(swell));
            sea(vec![wind, swell], 64).discretise(None).realise(1, 5)
        };
        for (left, right) in waves(|h| h).into_iter().zip(waves(|h| 360.0 - h)) {
            let heading = -right.heading;
            assert_eq!(left, Component { heading, ..right });
        }
    }
}

#[test]
fn a_run_has_the_same_phases_in_every_sea_and_its_own_frequencies() {
    let waves = |sea: Sea, seed, run| sea.discretise(None).realise(seed, run);
    let mild = || sea(vec![system(1.0, 6.0, Spreading::None, 0.0)], 32);
    let rough = sea(vec![system(4.0, 9.0, Spreading::Cos2, 135.0)], 64);
    let first = waves(mild(), 1, 3);
    assert!((first.iter().zip(waves(rough, 1, 3))).all(|(a, b)| a.phase == b.phase));
    for other in [waves(mild(), 1, 4), waves(mild(), 2, 3)] {
        let differ =
            |(a, b): (&Component, Component)| a.phase != b.phase && a.frequency != b.frequency;
        assert!(first.iter().zip(other).all(differ));
    }
}

#[test]
fn a_sea_of_no_height_has_periods_but_no_components() {
    let sea = sea(vec![system(0.0, 9.7, Spreading::Cos2, 0.0)], 512);
    assert!(sea.discretise(None).realise(1, 0).is_empty());
    close(sea.statistics().unwrap().tz, 7.541, 3e-4);
}

#[test]
fn wavelength_in_ten_metres_matches_the_wave_tables() {
    close(TAU / wavenumber(TAU / 8.0, Some(10.0)), 70.9, 1e-3);
}

#[test]
fn a_buoys_four_moments_are_kept() {
    for (r1, turn, r2) in [(0.8, 0.1, 0.55), (0.3, 1.2, 0.4), (0.95, 0.0, 0.9)] {
        let (mean, principal) = (4.0, 4.0 + turn);
        let (sea, _) = measured_sea(Directions::Buoy {
            mean,
            r1,
            principal,
            r2,
        });
        let harmonic = |order: f64, about: f64| {
            ensemble(&sea, 100, |wave| (order * (wave.heading - about)).cos())
        };
        close(harmonic(1.0, mean), r1, 5e-3);
        close(harmonic(2.0, principal), r2, 5e-3);
    }
}

#[test]
fn no_component_falls_in_an_empty_sector_or_frequency_bin() {
    let edges = Arc::from([0.0, 1.0, 2.0, 3.0]);
    let weights = vec![1.0, 0.0, 3.0];
    let (sea, _) = measured_sea(Directions::Sectors { edges, weights });
    close(
        ensemble(&sea, 20, |wave| f64::from(wave.heading < 1.001)),
        0.25,
        0.01,
    );
    close(
        ensemble(&sea, 20, |wave| f64::from(wave.heading > 1.999)),
        0.75,
        0.01,
    );

    let gapped = MeasuredSpectrum::new(vec![1.0, 2.0, 3.0], vec![1.0, 0.0, 1.0]).unwrap();
    let system = WaveSystem {
        spectrum: Spectrum::Measured(Arc::new(gapped)),
        ..system(1.0, 1.0, Spreading::None, 0.0)
    };
    let in_gap = |wave: &Component| f64::from((wave.frequency - 2.0).abs() < 0.5);
    assert_eq!(ensemble(&self::sea(vec![system], 3), 200, in_gap), 0.0);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn components_ascend_within_their_bounds_and_hold_the_variance(
        hs in 0.01..15.0, tp in 0.3..25.0, swell in 0.0..3.0f64, run: u64,
        count in prop_oneof![1..4usize, 4..600usize, Just(100_000)],
    ) {
        let swell = system(swell, 14.0, Spreading::Cos2s { s: 50.0 }, 10.0);
        let sea = sea(vec![system(hs, tp, Spreading::Cos2, 150.0), swell], count);
        let strata = sea.discretise(None);
        let waves = strata.realise(3, run);
        prop_assert_eq!((waves.len(), strata.len()), (count, count));
        prop_assert!(waves.is_sorted_by_key(|wave| wave.frequency));
        prop_assert!((0..count).all(|i| waves[i].frequency <= strata.frequency_bound(i)));
        let variance: f64 = waves.iter().map(|wave| 0.5 * wave.amplitude.powi(2)).sum();
        close(4.0 * variance.sqrt(), sea.statistics().unwrap().hs, 1e-10);
    }

    #[test]
    fn wavenumber_solves_the_dispersion_relation(frequency in 0.01..30.0, power in -2.0..4.0) {
        let depth = Some(10f64.powf(power));
        close(wave_frequency(wavenumber(frequency, depth), depth), frequency, 1e-12);
    }

    #[test]
    fn any_buoy_moments_give_a_spreading_that_is_never_negative(
        mean in 0.0..TAU, principal in 0.0..TAU, r1 in 0..=100u8, r2 in 0..=100u8,
    ) {
        let [r1, r2] = [r1, r2].map(|r| f64::from(r) / 100.0);
        let (sea, heading) = measured_sea(Directions::Buoy { mean, r1, principal, r2 });
        let patches = sea.quadrature(0.0, 4, 360);
        // Only positive patches are listed, so a negative part would leave them too large.
        close(patches.iter().map(|patch| patch.variance).sum(), 1.0, 1e-9);
        let along = patches.iter().map(|patch| patch.variance * (patch.heading - heading).cos());
        let along: f64 = along.sum();
        prop_assert!((along - r1).abs() < 0.03, "{along} is not {r1}");
    }
}

//! St. Anthony Falls 1962: V and flat foils, free in heave and pitch.

use crate::cases::{
    FOOT, cell, error, fly, list_roots, median, percent, roots, stability, study, table, waves,
};
use foilborne_core::craft::{Coefficients, Craft, TrimMode};
use foilborne_core::linear::{Response, Wave};
use foilborne_core::sea::wave_frequency;
use foilborne_core::{Condition, Engine, Outcome, Trial, Trimmed};
use foilborne_design::{RaoOptions, WaveResponse, Waveform};
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// Table A-I, after the leading 1.
const QUARTICS: [(&str, [f64; 4], &str); 3] = [
    ("VF-5", [162.0, 6335.0, 6498.0, 10829.0], "-0.504 ± 1.225i"),
    (
        "VF-10",
        [258.0, 14381.0, 19866.0, 66209.0],
        "-0.665 ± 2.068i",
    ),
    (
        "VFV-10",
        [194.0, 9391.0, 29354.0, 58867.0],
        "-1.600 ± 2.037i",
    ),
];

/// Appendix C: wave length and height in ft, pitch in rad, and its second harmonic over its first.
const PITCH: [[f64; 4]; 11] = [
    [3.0, 0.049, 0.010, 0.274],
    [3.0, 0.089, 0.030, 0.320],
    [3.0, 0.141, 0.023, 0.200],
    [3.5, 0.045, 0.005, 0.235],
    [3.5, 0.060, 0.005, 0.131],
    [3.5, 0.097, 0.008, 0.554],
    [3.5, 0.148, 0.011, 0.880],
    [4.0, 0.048, 0.010, 0.363],
    [4.0, 0.056, 0.011, 0.429],
    [4.0, 0.089, 0.015, 0.389],
    [4.5, 0.049, 0.012, 0.161],
];

/// Of VF-5, in 1/s; it sets how long each wave is left to settle.
const SLOWEST_DECAY: f64 = 0.4;

/// Speed in ft/s, and the wave length in ft beyond which the tank's model was liable to crash.
const CRASHES: [(u32, f64); 2] = [(5, 4.0), (10, 8.0)];

static PITCHES: LazyLock<[[f64; 3]; 11]> = LazyLock::new(|| pitches(|_| {}));
static SINKING_WAVES: LazyLock<Vec<WaveResponse>> =
    LazyLock::new(|| waves("st-anthony-falls/sinking", &RaoOptions::default()));

fn waveform(
    waves: &[WaveResponse],
    heading: f64,
    [length, height]: [f64; 2],
    motion: &str,
) -> Waveform {
    let near = |metres: f64, feet: f64| (metres / FOOT - feet).abs() < 1e-6;
    let of_length = waves
        .iter()
        .filter(|wave| wave.heading_deg == heading && near(wave.length_m, length));
    let mut runs = of_length.filter_map(|wave| wave.time_domain.as_ref());
    *runs
        .find(|run| near(run.wave_height_m, height))
        .unwrap()
        .motions
        .get(motion)
        .unwrap()
}

fn model(name: &str) -> foilborne_design::StabilityReport {
    stability(&format!("st-anthony-falls/{}", name.to_lowercase())).remove(0)
}

fn worst_error(name: &str, published: [f64; 4]) -> f64 {
    let polynomial = model(name).polynomial.unwrap();
    assert_eq!(polynomial.len(), 5);
    let errors = polynomial[1..]
        .iter()
        .zip(published)
        .map(|(&computed, published)| error(computed, published));
    errors.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap()
}

/// The first three harmonics of the pitch in each measured wave, with the craft changed.
fn pitches(change: fn(&mut Craft)) -> [[f64; 3]; 11] {
    let stated = study("st-anthony-falls/pitch").condition(0);
    let mut craft = Craft::clone(&stated.craft);
    change(&mut craft);
    let condition = Condition {
        craft: craft.into(),
        ..stated
    };
    let outputs = Response::new(&Trimmed::new(&condition).unwrap())
        .outputs()
        .to_vec();
    let pitch = outputs.iter().position(|output| output.name == "pitch");
    PITCH.map(|[length, height, ..]| {
        let trial = Trial {
            wave: Wave {
                frequency: wave_frequency(TAU / (length * FOOT), None),
                heading: 0.0,
            },
            height: height * FOOT,
            decay_rate: SLOWEST_DECAY,
            engine: Engine::Fast,
        };
        let found = trial.fly(&condition, &outputs).unwrap()[pitch.unwrap()];
        [found.first.norm(), found.higher[0], found.higher[1]].map(f64::to_radians)
    })
}

/// The median and the largest.
fn pitch_errors(pitches: &[[f64; 3]; 11]) -> [f64; 2] {
    let errors = || {
        pitches
            .iter()
            .zip(PITCH)
            .map(|(found, case)| error(found[0], case[2]).abs())
    };
    [median(errors()), errors().fold(0.0, f64::max)]
}

/// The measured coefficients hold the surface's effect already. This takes the model's own out of
/// them, so that it has the measured ones at the measured depths.
fn count_the_surface_once(craft: &mut Craft) {
    let tank = study("st-anthony-falls/pitch").condition(0);
    let mut alone = Craft::clone(craft);
    (alone.trim, alone.effects.downwash) = (TrimMode::None, false);
    let lifts = |craft: &Craft| {
        let condition = Condition {
            craft: craft.clone().into(),
            ..tank.clone()
        };
        Trimmed::new(&condition).unwrap().trim().foils.clone()
    };
    let mut deep = alone.clone();
    deep.effects.free_surface = false;
    for _ in 0..10 {
        let (wanted, found) = (lifts(&deep), lifts(&alone));
        for (foil, (wanted, found)) in alone.foils.iter_mut().zip(wanted.iter().zip(found)) {
            if let Coefficients::Linear(linear) = &mut foil.section.coefficients {
                let factor = wanted.lift_coefficient / found.lift_coefficient;
                (linear.lift_slope, linear.cl0) = (linear.lift_slope * factor, linear.cl0 * factor);
            }
        }
    }
    (craft.foils, craft.trim) = (alone.foils, TrimMode::Incidence);
}

/// In ft.
fn sinking(heading: f64, height: f64) -> f64 {
    -waveform(&SINKING_WAVES, heading, [4.0, height], "heave_m").mean / FOOT
}

/// The lengths in ft of the following and of the head waves in which the model crashes.
fn crashes(speed: u32) -> [Vec<f64>; 2] {
    let study = study(&format!("st-anthony-falls/crashes-{speed}"));
    let results = fly(&study);
    assert!(
        results
            .iter()
            .all(|result| result.outcome != Outcome::Diverged)
    );
    [0.0, 180.0].map(|heading| {
        let crashed =
            (0..results.len()).filter(|&index| results[index].outcome == Outcome::Crashed);
        let met = crashed.filter(|&index| cell(&study, index, "heading_deg") == heading);
        met.map(|index| (cell(&study, index, "wave_length_m") / FOOT).round())
            .collect()
    })
}

#[test]
fn quartics_are_within_two_per_cent() {
    for (name, published, _) in QUARTICS {
        let worst = worst_error(name, published);
        assert!(worst.abs() < 0.02, "{name}: {worst}");
    }
}

#[test]
fn derivatives_are_the_sums_over_the_foils() {
    let report = model("VF-10");
    let slope = |variable: &str, force: &str| {
        report
            .derivatives
            .get(variable)
            .unwrap()
            .get(force)
            .unwrap()
    };
    // Lift per radian of each foil, in N.
    let (pressure, speed, arm) = (
        0.5 * 999.83 * (10.0 * FOOT).powi(2),
        10.0 * FOOT,
        1.5 * FOOT,
    );
    let [forward, aft] =
        [0.167 * 0.684 * 3.58, 0.167 * 1.04 * 4.90].map(|area| pressure * area * FOOT * FOOT);
    let per_depth = pressure * 0.175 * 0.167 * 2.0 * FOOT;
    let expected = [
        (slope("w", "Z"), -(forward + aft) / speed),
        (slope("w", "M"), (forward - aft) * arm / speed),
        (slope("q", "M"), -(forward + aft) * arm * arm / speed),
        (slope("z", "Z"), -per_depth),
        (slope("theta", "M"), -per_depth * arm * arm),
        (
            &report.static_margin_m.unwrap(),
            arm * (aft - forward) / (aft + forward),
        ),
        (&report.depth_margin_m.unwrap(), -arm),
    ];
    for (computed, expected) in expected {
        assert!(
            error(*computed, expected).abs() < 0.005,
            "{computed} {expected}"
        );
    }
}

#[test]
fn measured_pitch_has_a_median_error_under_15_per_cent() {
    let errors = pitch_errors(&PITCHES);
    assert!(errors[0] < 0.15, "{errors:?}");
}

#[test]
fn craft_sinks_with_the_square_of_the_wave_and_most_in_following_seas() {
    for heading in [0.0, 180.0] {
        let (low, high) = (sinking(heading, 0.025), sinking(heading, 0.05));
        assert!(
            low > 0.0 && error(high / low, 4.0).abs() < 0.1,
            "{low} {high}"
        );
    }
    assert!(sinking(0.0, 0.05) > 4.0 * sinking(180.0, 0.05));
}

#[test]
fn craft_crashes_in_long_following_waves_and_sooner_when_slow() {
    let shortest = CRASHES.map(|(speed, limit)| {
        let [following, head] = crashes(speed);
        assert!(head.is_empty(), "{head:?}");
        assert!(
            following.contains(&(limit + 1.0)) && !following.contains(&3.0),
            "{following:?}"
        );
        following[0]
    });
    assert!(shortest[0] < shortest[1], "{shortest:?}");
}

pub fn quartic_table() -> String {
    let list = |numbers: &[f64]| {
        numbers
            .iter()
            .map(|c| format!("{c:.0}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let rows = QUARTICS.map(|(name, published, slow)| {
        let report = model(name);
        format!(
            "{name} | {} | {} | {} | {slow} | {}",
            list(&published),
            list(&report.polynomial.as_ref().unwrap()[1..]),
            percent(worst_error(name, published)),
            list_roots(&roots(&report)[..2])
        )
    });
    table(
        "Model | Published quartic | Computed | Largest error | Its slow roots, 1/s | Computed",
        rows,
    )
}

pub fn pitch_table() -> String {
    let rows = PITCH.iter().zip(*PITCHES).map(|([length, height, measured, distortion], [first, second, _])| {
        let error = 100.0 * error(first, *measured);
        format!("{length:.1} | {height:.3} | {measured:.3} | {first:.4} | {error:+.0}% | {distortion:.2} | {:.2}", second / first)
    });
    let errors = pitch_errors(&PITCHES).map(|error| 100.0 * error);
    let header = "Wave length, ft | Height, ft | Measured pitch, rad | Computed | Error | Measured 2nd harmonic / 1st | Computed";
    format!(
        "{}\nThe median error is {:.0}%, and the largest {:.0}%.\n",
        table(header, rows),
        errors[0],
        errors[1]
    )
}

pub fn variant_table() -> String {
    type Change = fn(&mut Craft);
    let variants: [(&str, Change); 5] = [
        ("Four panels a side", |craft| {
            craft.foils.iter_mut().for_each(|foil| foil.panels = 4)
        }),
        ("No downwash", |craft| craft.effects.downwash = false),
        (
            "Level at the stated depths, by the foils' incidence",
            |craft| craft.trim = TrimMode::Incidence,
        ),
        (
            "The same, with the surface counted once",
            count_the_surface_once,
        ),
        ("The same, with no downwash", |craft| {
            count_the_surface_once(craft);
            craft.effects.downwash = false;
        }),
    ];
    let rows = variants.map(|(name, change)| {
        let [median, largest] = pitch_errors(&pitches(change)).map(|error| 100.0 * error);
        format!("{name} | {median:.0}% | {largest:.0}%")
    });
    table("Changed | Median error | Largest", rows)
}

pub fn sinking_table() -> String {
    let rows = [0.025, 0.05, 0.1].map(|height| {
        let [following, head] = [0.0, 180.0].map(|heading| sinking(heading, height));
        format!(
            "{height:.3} | {following:.4} | {head:.4} | {:.1}",
            following / head
        )
    });
    table(
        "Wave height, ft | Sinking in following seas, ft | In head seas | Ratio",
        rows,
    )
}

pub fn crash_table() -> String {
    let span = |lengths: Vec<f64>| match lengths[..] {
        [] => "none".to_owned(),
        _ => lengths
            .iter()
            .map(f64::to_string)
            .collect::<Vec<_>>()
            .join(", "),
    };
    let rows = CRASHES.map(|(speed, limit)| {
        let [following, head] = crashes(speed).map(span);
        format!("VF-{speed} | over {limit} | {following} | {head}")
    });
    table(
        "Model | Following waves that crashed it in the tank, ft | Computed, of 3 to 12 ft | Head waves",
        rows,
    )
}

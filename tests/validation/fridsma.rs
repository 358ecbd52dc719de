//! Fridsma 1969 and 1971: a planing hull in calm water and in head seas.

use crate::cases::{cell, error, median, percent, study, table};
use crate::hulls::{changed, greatest, hull_of, record};
use foilborne_core::{Afloat, Condition, Engine, GRAVITY, Trimmed};
use std::f64::consts::TAU;
use std::sync::LazyLock;

const BEAM: f64 = 0.2286;
const LENGTH: f64 = 5.0 * BEAM;
const AMPLITUDE: f64 = 0.111 * BEAM / 2.0;

/// The case whose speed it has, the CG in per cent from the bow, trim, and resistance over weight.
const CALM: [(&str, f64, f64, Option<f64>); 4] = [
    ("a", 59.0, 4.0, Some(0.158)),
    ("b", 62.0, 4.0, Some(0.206)),
    ("a", 60.0, 4.36, None),
    ("b", 60.0, 3.78, None),
];

/// The case, and its trim at rest in degrees.
const AT_REST: [(&str, f64); 2] = [("a", 0.86), ("b", 1.5)];

/// Heave over amplitude, pitch over slope, and the peak accelerations at the CG and the bow. Then
/// the heave and pitch that Zarnick (1978) computed.
const REGULAR: [[f64; 6]; 11] = [
    [0.18, 0.11, 0.25, 1.05, 0.12, 0.15],
    [0.84, 0.79, 0.25, 0.90, 0.70, 0.63],
    [1.18, 1.29, 0.20, 0.45, 1.08, 1.12],
    [1.23, 1.21, 0.15, 0.25, 1.18, 1.31],
    [1.04, 1.13, 0.10, 0.15, 1.16, 1.29],
    [0.16, 0.06, 0.50, 1.45, 0.23, 0.11],
    [0.37, 0.21, 0.70, 2.00, 0.41, 0.26],
    [0.64, 0.54, 0.80, 2.55, 0.60, 0.53],
    [1.45, 1.68, 0.90, 2.85, 1.33, 1.55],
    [1.75, 2.39, 0.35, 1.25, 1.78, 2.32],
    [1.08, 1.51, 0.15, 0.25, 1.25, 1.62],
];
const RESONANCE: usize = 9;

/// Mean peak accelerations at the CG and the bow.
const IRREGULAR: [[f64; 2]; 5] = [
    [0.45, 1.65],
    [0.71, 2.35],
    [1.05, 3.09],
    [0.68, 2.10],
    [1.77, 5.33],
];

/// The conditions of these studies, each with its name and its value in one column.
fn conditions(
    kind: &str,
    cases: [&'static str; 2],
    column: &str,
) -> Vec<(&'static str, f64, Condition)> {
    let of_case = |case| {
        let study = study(&format!("fridsma/{kind}-{case}"));
        (0..study.condition_count())
            .map(move |index| (case, cell(&study, index, column), study.condition(index)))
    };
    cases.into_iter().flat_map(of_case).collect()
}

fn regular_waves() -> Vec<(&'static str, f64, Condition)> {
    conditions("regular", ["a", "b"], "wave_length_m")
}

fn random_seas() -> Vec<(&'static str, f64, Condition)> {
    conditions("irregular", ["4", "6"], "hs_m")
}

/// Trim in degrees, and resistance over weight.
fn running(condition: &Condition) -> [f64; 2] {
    let trimmed = Trimmed::new(condition).unwrap();
    let trim = trimmed.trim();
    [
        trim.pitch.to_degrees(),
        trim.thrust / (condition.craft.mass * GRAVITY),
    ]
}

fn in_calm_water(case: &str, cg: f64) -> [f64; 2] {
    let condition = study(&format!("fridsma/regular-{case}")).condition(0);
    running(&changed(&condition, |craft| {
        craft.cg[0] = LENGTH * (1.0 - cg / 100.0)
    }))
}

fn at_rest(case: &str) -> f64 {
    let condition = study(&format!("fridsma/regular-{case}")).condition(0);
    Afloat::new(&condition).unwrap().pitch.to_degrees()
}

/// The highest of each channel in each wave that the CG meets, averaged.
fn mean_peaks<const N: usize>(elevation: &[f64], channels: [&Vec<f64>; N]) -> [f64; N] {
    let falls =
        (1..elevation.len()).filter(|&row| elevation[row - 1] > 0.0 && elevation[row] <= 0.0);
    let falls: Vec<usize> = falls.collect();
    channels.map(|channel| {
        let peaks = falls
            .windows(2)
            .map(|wave| greatest(&channel[wave[0]..wave[1]]));
        peaks.sum::<f64>() / (falls.len() - 1) as f64
    })
}

fn in_regular_waves(length: f64, condition: &Condition) -> [f64; 4] {
    let channels = [
        "wave_m",
        "heave_m",
        "pitch_deg",
        "accel_z_g",
        "bow_accel_z_g",
    ];
    let [elevation, heave, pitch, cg, bow] = record(Engine::Fast, condition, 0, channels);
    let amplitude = |history: &Vec<f64>| {
        let reversed = history.iter().map(|value| -value).collect();
        mean_peaks(&elevation, [history, &reversed])
            .iter()
            .sum::<f64>()
            / 2.0
    };
    let [cg, bow] = mean_peaks(&elevation, [&cg, &bow]);
    let slope = AMPLITUDE * TAU / length;
    [
        amplitude(&heave) / AMPLITUDE,
        amplitude(&pitch).to_radians() / slope,
        cg,
        bow,
    ]
}

fn in_random_seas(condition: &Condition) -> [f64; 2] {
    let [first, second] = [0, 1].map(|run| {
        let channels = ["wave_m", "accel_z_g", "bow_accel_z_g"];
        let [elevation, cg, bow] = record(Engine::Fast, condition, run, channels);
        mean_peaks(&elevation, [&cg, &bow])
    });
    [0, 1].map(|point| (first[point] + second[point]) / 2.0)
}

fn responses(change: impl Fn(&Condition) -> Condition) -> Vec<[f64; 4]> {
    (regular_waves().iter())
        .map(|(_, length, condition)| in_regular_waves(*length, &change(condition)))
        .collect()
}

static RESPONSES: LazyLock<Vec<[f64; 4]>> = LazyLock::new(|| responses(Condition::clone));
static PEAKS: LazyLock<Vec<[f64; 2]>> = LazyLock::new(|| {
    random_seas()
        .iter()
        .map(|(.., condition)| in_random_seas(condition))
        .collect()
});

/// The true hull at this many evenly spaced stations.
fn with_stations(condition: &Condition, count: usize) -> Condition {
    let offsets = (0..count).map(|index| {
        let x = LENGTH * index as f64 / (count - 1) as f64;
        let fullness = (1.0 - (x / BEAM - 4.0).max(0.0).powi(2)).max(1e-4).sqrt();
        [x, 0.625 * BEAM * (1.0 - fullness), BEAM * fullness, 20.0]
    });
    changed(condition, |craft| {
        craft.hull = hull_of(&Vec::from_iter(offsets))
    })
}

type Variant = (&'static str, Vec<[f64; 4]>);

static VARIANTS: LazyLock<[Variant; 4]> = LazyLock::new(|| {
    let finer = |condition: &Condition| Condition {
        step: Some(foilborne_core::Flight::new(condition).unwrap().step() / 4.0),
        ..condition.clone()
    };
    [
        ("Six stations, as in the file", RESPONSES.clone()),
        ("The same at a quarter of the step", responses(finer)),
        (
            "Sixty, evenly spaced",
            responses(|own| with_stations(own, 60)),
        ),
        ("Six, evenly spaced", responses(|own| with_stations(own, 6))),
    ]
});

fn median_errors(computed: &[[f64; 4]]) -> [f64; 4] {
    [0, 1, 2, 3].map(|which| {
        median(
            computed
                .iter()
                .zip(REGULAR)
                .map(|(own, row)| error(own[which], row[which]).abs()),
        )
    })
}

fn zarnicks_errors() -> [f64; 2] {
    [0, 1].map(|which| median(REGULAR.map(|row| error(row[4 + which], row[which]).abs())))
}

#[test]
fn calm_trim_is_within_a_degree_and_resistance_within_fifteen_per_cent() {
    for (case, trim) in AT_REST {
        assert!((at_rest(case) - trim).abs() < 1.0, "{}", at_rest(case));
    }
    for (case, cg, trim, resistance) in CALM {
        let computed = in_calm_water(case, cg);
        assert!(
            (computed[0] - trim).abs() < 1.0,
            "{case} {cg}: {computed:?}"
        );
        assert!(
            resistance.is_none_or(|measured| error(computed[1], measured).abs() < 0.15),
            "{case}: {computed:?}"
        );
    }
}

#[test]
fn motions_in_regular_waves_are_as_good_as_zarnicks_and_find_the_resonance() {
    let errors = median_errors(&RESPONSES);
    for (which, zarnick) in zarnicks_errors().into_iter().enumerate() {
        assert!(errors[which] < zarnick.min(0.15), "{errors:?}");
        let computed = RESPONSES[RESONANCE][which];
        assert!(RESPONSES.iter().all(|other| other[which] <= computed));
    }
}

#[test]
fn mean_peak_accelerations_are_within_thirty_per_cent() {
    for point in 0..2 {
        let regular =
            (RESPONSES.iter().zip(REGULAR)).map(|(own, row)| [own[2 + point], row[2 + point]]);
        let random = (PEAKS.iter().zip(IRREGULAR)).map(|(own, row)| [own[point], row[point]]);
        let error = median(
            regular
                .chain(random)
                .map(|[own, measured]| error(own, measured).abs()),
        );
        assert!(error < 0.30, "{point}: {error}");
    }
}

#[test]
fn step_and_stations_hardly_change_the_responses() {
    for (name, responses) in &VARIANTS[1..3] {
        for (own, usual) in responses
            .as_flattened()
            .iter()
            .zip(RESPONSES.as_flattened())
        {
            assert!(error(*own, *usual).abs() < 0.05, "{name}: {own} {usual}");
        }
    }
}

#[test]
fn slams_in_the_highest_sea_are_those_of_a_quarter_of_the_step() {
    let (_, _, condition) = &random_seas()[2];
    let finer = Condition {
        step: Some(foilborne_core::Flight::new(condition).unwrap().step() / 4.0),
        ..condition.clone()
    };
    for (usual, fine) in PEAKS[2].into_iter().zip(in_random_seas(&finer)) {
        assert!(error(usual, fine).abs() < 0.05, "{usual} {fine}");
    }
}

pub fn calm_table() -> String {
    let rows = CALM.map(|(case, cg, trim, resistance)| {
        let [own_trim, own] = in_calm_water(case, cg);
        let resistance = resistance.map_or(" | ".into(), |measured| {
            format!(
                "{measured:.3}, {own:.3} | {}",
                percent(error(own, measured))
            )
        });
        format!(
            "{} | {cg}% | {trim:.2}, {own_trim:.2} | {resistance}",
            if case == "a" { 4 } else { 6 }
        )
    });
    let resting = AT_REST
        .into_iter()
        .zip(CALM)
        .map(|((case, trim), (_, cg, ..))| {
            format!("0 | {cg}% | {trim:.2}, {:.2} |  | ", at_rest(case))
        });
    table(
        "Speed | CG from the bow | Trim, deg: measured, computed | Resistance over weight | Error",
        resting.chain(rows),
    )
}

fn pairs(measured: &[f64], computed: &[f64]) -> String {
    let pair = |(measured, computed)| format!("{measured:.2}, {computed:.2}");
    measured
        .iter()
        .zip(computed)
        .map(pair)
        .collect::<Vec<_>>()
        .join(" | ")
}

pub fn regular_table() -> String {
    let rows = regular_waves()
        .into_iter()
        .zip(REGULAR)
        .zip(&*RESPONSES)
        .map(|(((case, length, _), measured), computed)| {
            format!(
                "{} | {:.1} | {}",
                case.to_uppercase(),
                length / LENGTH,
                pairs(&measured, computed)
            )
        });
    table(
        "Case | Wave length over L | Heave: measured, computed | Pitch | CG, g | Bow, g",
        rows,
    )
}

pub fn error_table() -> String {
    let write = |errors: &[f64]| {
        Vec::from_iter(errors.iter().map(|error| format!("{:.0}%", 100.0 * error))).join(" | ")
    };
    let rows = VARIANTS.iter().map(|(name, responses)| {
        let changes = responses
            .as_flattened()
            .iter()
            .zip(RESPONSES.as_flattened());
        let most = changes
            .map(|(own, usual)| error(*own, *usual).abs())
            .fold(0.0, f64::max);
        format!(
            "{name} | {} | {}",
            write(&median_errors(responses)),
            write(&[most])
        )
    });
    let zarnick = format!(
        "Zarnick's computation | {} |  |  | ",
        write(&zarnicks_errors())
    );
    table(
        "Median error | Heave | Pitch | CG | Bow | Greatest change from the first",
        rows.chain([zarnick]),
    )
}

pub fn irregular_table() -> String {
    let rows = random_seas().into_iter().zip(IRREGULAR).zip(&*PEAKS).map(
        |(((speed, hs, _), measured), computed)| {
            format!(
                "{speed} | {:.3} | {}",
                hs / BEAM,
                pairs(&measured, computed)
            )
        },
    );
    table(
        "Speed | Hs over beam | CG, g: measured, computed | Bow, g",
        rows,
    )
}

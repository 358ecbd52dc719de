//! Savitsky 1964: the lift of prismatic planing surfaces, and the trim at which they porpoise.

use crate::cases::{median, study, table};
use crate::hulls::{changed, hull_of};
use foilborne_core::craft::{PlaningSurface, TrimMode};
use foilborne_core::linear::instability;
use foilborne_core::{Condition, Freedoms, GRAVITY, Trimmed};
use std::f64::consts::PI;

const BEAM: f64 = 0.2286;
const LOAD_COEFFICIENT: f64 = 0.608;
const DEAD_RISES: [f64; 3] = [10.0, 20.0, 30.0];
const TRIMS: [f64; 4] = [2.0, 4.0, 6.0, 10.0];
/// Mean wetted lengths over beam, and Froude numbers on the beam.
const LENGTHS: [f64; 3] = [2.0, 3.0, 4.0];
const SPEEDS: [f64; 3] = [2.0, 4.0, 8.0];
/// The root of half the lift coefficient, and the critical trim at 10° and 20° of dead rise.
const PORPOISING: [(f64, [f64; 2]); 4] = [
    (0.15, [3.20, 3.96]),
    (0.20, [4.97, 5.78]),
    (0.25, [7.24, 8.04]),
    (0.29, [9.25, 10.03]),
];

fn fridsma(froude: f64) -> Condition {
    Condition {
        speed: froude * (GRAVITY * BEAM).sqrt(),
        ..study("fridsma/regular-a").condition(0).in_calm_water()
    }
}

/// Computed over Savitsky's lift. `None` where his formula does not hold, as the chines are dry
/// for more than half the keel.
fn lift_ratio(dead_rise: f64, trim: f64, length: f64, froude: f64) -> Option<f64> {
    let spray_root = dead_rise.to_radians().tan() / (PI * trim.to_radians().tan());
    let keel = (length + spray_root / 2.0) * BEAM;
    let flat =
        trim.powf(1.1) * (0.012 * length.sqrt() + 0.0055 * length.powf(2.5) / froude.powi(2));
    let published = flat - 0.0065 * dead_rise * flat.powf(0.6);
    let mut condition = changed(&fridsma(froude), |craft| {
        (craft.hull, craft.trim) = (None, TrimMode::None);
        craft.flying_height = -keel * trim.to_radians().sin();
        craft.planing = vec![PlaningSurface {
            name: "prism".into(),
            stern: [0.0; 3],
            length: 8.0 * BEAM,
            beam: BEAM,
            dead_rise: dead_rise.to_radians(),
            incidence: trim.to_radians(),
            mirror: false,
        }];
    });
    condition.free = Freedoms([false; 6]);
    let lift = Trimmed::new(&condition).unwrap().trim().planing_loads[0];
    (spray_root < length).then(|| lift / (500.0 * (condition.speed * BEAM).powi(2) * published))
}

fn lift_ratios(dead_rise: f64, trim: f64) -> Vec<f64> {
    let at_length = |length| SPEEDS.map(|froude| lift_ratio(dead_rise, trim, length, froude));
    LENGTHS.into_iter().flat_map(at_length).flatten().collect()
}

/// As the CG moves aft: the last trim at which a prism of Fridsma's weight and gyradius is stable.
fn critical_trim(dead_rise: f64, root_half_lift: f64) -> f64 {
    let towed = fridsma(LOAD_COEFFICIENT.sqrt() / root_half_lift);
    let stable_trim = |cg: f64| {
        let condition = changed(&towed, |craft| {
            craft.hull = hull_of(&[0.0, 5.0 * BEAM].map(|x| [x, 0.0, BEAM, dead_rise]));
            craft.cg[0] = cg * BEAM;
        });
        let trimmed = Trimmed::new(&condition).unwrap();
        let is_stable = instability(&trimmed).is_none();
        is_stable.then(|| trimmed.trim().pitch.to_degrees())
    };
    let places = (0..100).map(|step| 2.4 - 0.02 * f64::from(step));
    places
        .map(stable_trim)
        .skip_while(Option::is_none)
        .map_while(|trim| trim)
        .last()
        .unwrap()
}

#[test]
fn lift_is_within_fifteen_per_cent_of_savitskys_in_the_median() {
    let all = DEAD_RISES
        .iter()
        .flat_map(|&dead_rise| TRIMS.map(|trim| lift_ratios(dead_rise, trim)));
    let error = median(all.flatten().map(|ratio| (ratio - 1.0).abs()));
    assert!(error < 0.15, "{error}");
}

#[test]
fn porpoising_starts_within_a_degree_and_a_half_of_savitskys_trim() {
    for (root_half_lift, trims) in PORPOISING {
        for (dead_rise, published) in DEAD_RISES.into_iter().zip(trims) {
            let computed = critical_trim(dead_rise, root_half_lift);
            assert!(
                (computed - published).abs() < 1.5,
                "{dead_rise} {root_half_lift}: {computed}"
            );
        }
    }
}

pub fn lift_table() -> String {
    let rows = DEAD_RISES.map(|dead_rise| {
        let ranges = TRIMS.map(|trim| {
            let mut ratios = lift_ratios(dead_rise, trim);
            ratios.sort_by(f64::total_cmp);
            (ratios.first().zip(ratios.last())).map_or("chines dry".into(), |(least, most)| {
                format!("{least:.2} to {most:.2}")
            })
        });
        format!("{dead_rise}° | {}", ranges.join(" | "))
    });
    table("Dead rise | Trim 2° | 4° | 6° | 10°", rows)
}

pub fn porpoising_table() -> String {
    let rows = PORPOISING.map(|(root_half_lift, trims)| {
        let [flatter, deeper] = [0, 1].map(|which| {
            format!(
                "{:.1}, {:.1}",
                trims[which],
                critical_trim(DEAD_RISES[which], root_half_lift)
            )
        });
        format!("{root_half_lift:.2} | {flatter} | {deeper}")
    });
    table("√(C_L/2) | Dead rise 10°: Savitsky, computed | 20°", rows)
}

//! Wedges that enter water: Tveitnes, Fairlie-Clarke and Varyani 2008 at constant speed, and Zhao,
//! Faltinsen and Aarsnes 1996 in free fall.

use crate::cases::{error, percent, study, table};
use crate::hulls::{changed, greatest, record};
use foilborne_core::{Condition, Engine, GRAVITY};

/// Dead rise, and the force over ρ L B v² / 2 times its tangent: at the peak, and with the keel as
/// deep as the chines are high, and twice as deep.
const TVEITNES: [(f64, [f64; 3]); 3] = [
    (10.0, [3.123, 1.022, 0.227]),
    (30.0, [2.347, 0.665, 0.288]),
    (45.0, [2.036, 0.538, 0.421]),
];
/// Time, and the force on the middle fifth.
const ZHAO_FORCES: [[f64; 2]; 3] = [[0.005, 2800.0], [0.010, 4500.0], [0.020, 2600.0]];
const ZHAO_PEAK: f64 = 5150.0;
const ZHAO_LAST_SPEED: [f64; 2] = [0.025, 4.90];

/// Time, depth and the water's upward force.
fn entry(condition: &Condition) -> [Vec<f64>; 3] {
    let channels = ["time_s", "hull_clearance_m", "accel_z_g"];
    let [time, clearance, acceleration] = record(Engine::Reference, condition, 0, channels);
    let weight = condition.craft.mass * GRAVITY;
    [
        time,
        clearance.iter().map(|clearance| -clearance).collect(),
        acceleration.iter().map(|g| (g + 1.0) * weight).collect(),
    ]
}

fn at(places: &[f64], place: f64) -> usize {
    places.partition_point(|&own| own < place - 1e-9)
}

/// So heavy that it keeps its speed, and so fast that buoyancy is nothing, as in the published curves.
fn at_constant_speed(dead_rise: f64) -> [f64; 3] {
    let (speed, beam, length) = (100.0, 0.6, 0.3);
    let slope = dead_rise.to_radians().tan();
    let chine_height = beam / 2.0 * slope;
    let mut condition = changed(&study("wedge/drop").condition(0), |craft| {
        craft.mass = 1e6;
        let station = &mut craft.hull.as_mut().unwrap().stations[0];
        (station.beam, station.length, station.dead_rise) = (beam, length, dead_rise.to_radians());
    });
    condition.disturbance.rate[2] = -speed;
    condition.duration = 2.1 * chine_height / speed;
    condition.step = Some(condition.duration / 500.0);
    let [_, depth, force] = entry(&condition);
    let later = [1.0, 2.0].map(|share| force[at(&depth, share * chine_height)]);
    [greatest(&force), later[0], later[1]]
        .map(|force| force * slope / (500.0 * length * beam * speed * speed))
}

/// Each quantity's name, and its measured and computed value.
fn free_fall() -> Vec<(String, f64, f64)> {
    let [time, depth, force] = entry(&study("wedge/drop").condition(0));
    let mut rows = vec![(
        "Peak force, N".to_owned(),
        ZHAO_PEAK,
        greatest(&force) / 5.0,
    )];
    rows.extend(ZHAO_FORCES.map(|[when, measured]| {
        (
            format!("Force after {} ms, N", when * 1e3),
            measured,
            force[at(&time, when)] / 5.0,
        )
    }));
    let last = at(&time, ZHAO_LAST_SPEED[0]);
    let speed = (depth[last + 1] - depth[last - 1]) / (time[last + 1] - time[last - 1]);
    rows.push((
        "Speed after 25 ms, cm/s".into(),
        ZHAO_LAST_SPEED[1] * 100.0,
        speed * 100.0,
    ));
    rows
}

#[test]
fn wedge_peaks_are_within_fifteen_per_cent() {
    for (dead_rise, measured) in TVEITNES {
        let computed = at_constant_speed(dead_rise);
        assert!(
            error(computed[0], measured[0]).abs() < 0.15,
            "{dead_rise}: {computed:?}"
        );
    }
}

#[test]
fn dropped_wedge_is_within_fifteen_per_cent() {
    for (name, measured, computed) in free_fall() {
        assert!(error(computed, measured).abs() < 0.15, "{name}: {computed}");
    }
}

pub fn peak_table() -> String {
    let rows = TVEITNES.map(|(dead_rise, measured)| {
        let computed = at_constant_speed(dead_rise);
        let [peak, level, deep] =
            [0, 1, 2].map(|which| format!("{:.2}, {:.2}", measured[which], computed[which]));
        format!(
            "{dead_rise}° | {peak} | {} | {level} | {deep}",
            percent(error(computed[0], measured[0]))
        )
    });
    table(
        "Dead rise | Peak: measured, computed | Error | Chines at the surface | Twice as deep",
        rows,
    )
}

pub fn drop_table() -> String {
    let rows = free_fall().into_iter().map(|(name, measured, computed)| {
        format!(
            "{name} | {measured:.0} | {computed:.0} | {}",
            percent(error(computed, measured))
        )
    });
    table("Quantity | Measured | Computed | Error", rows)
}

//! The example ferry's hull hits, at its default step and at a quarter of it.

use crate::cases::{error, fly, median, metric, percent, study, table};
use foilborne_core::{Condition, Engine, Flight};
use std::sync::{Arc, LazyLock};

const PEAKS: [&str; 2] = ["accel_z_peak_g", "bow_accel_z_peak_g"];

/// For each of the peaks: its value in each run with a hit, at the two steps.
static BY_STEP: LazyLock<[Vec<[f64; 2]>; 2]> = LazyLock::new(|| {
    let study = study("hull-hits/study");
    let condition = study.condition(0);
    let step = Some(Flight::new(&condition).unwrap().step() / 4.0);
    let flight = Arc::new(Flight::new(&Condition { step, ..condition }).unwrap());
    let runs = Vec::from_iter((0..study.runs().max).map(|run| (flight.clone(), run)));
    let (usual, finer) = (fly(&study), Engine::Fast.fly_all(&runs).unwrap());
    PEAKS.map(|name| {
        let pairs = usual.iter().zip(&finer);
        let hit = pairs.filter(|(run, _)| metric(&study, run, "hull_hits") > Some(0.0));
        hit.map(|(a, b)| [a, b].map(|run| metric(&study, run, name).unwrap()))
            .collect()
    })
});

fn means(pairs: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|step| pairs.iter().map(|pair| pair[step]).sum::<f64>() / pairs.len() as f64)
}

fn changes(pairs: &[[f64; 2]]) -> impl Iterator<Item = f64> {
    pairs
        .iter()
        .map(|&[usual, finer]| error(usual, finer).abs())
}

#[test]
fn peak_accelerations_move_by_under_five_per_cent() {
    for pairs in &*BY_STEP {
        let [usual, finer] = means(pairs);
        assert!(
            pairs.len() > 24 && error(usual, finer).abs() < 0.05,
            "{usual} {finer}"
        );
        assert!(median(changes(pairs)) < 0.05);
    }
}

pub fn step_table() -> String {
    let rows = ["CG", "Bow"]
        .into_iter()
        .zip(&*BY_STEP)
        .map(|(point, pairs)| {
            let [usual, finer] = means(pairs);
            let within = changes(pairs).filter(|&change| change < 0.05).count();
            format!(
                "{point} | {usual:.2} | {finer:.2} | {} | {within} of {}",
                percent(error(usual, finer)),
                pairs.len()
            )
        });
    table(
        "Point | Mean peak, g | At a quarter of the step | Difference | Runs within 5%",
        rows,
    )
}

//! The example ferry's hull hits, at its default step and at a quarter of it, and with more stations.

use crate::cases::{error, fly, median, metric, percent, study, table};
use crate::hulls::{changed, hull_of};
use foilborne_core::{Condition, Engine, Flight, RunResult};
use foilborne_study::Study;
use std::sync::{Arc, LazyLock};

const PEAKS: [&str; 2] = ["accel_z_peak_g", "bow_accel_z_peak_g"];

/// For each of the peaks: its value in each run with a hit, at the two steps.
static BY_STEP: LazyLock<[Vec<[f64; 2]>; 2]> = LazyLock::new(|| {
    let study = study("hull-hits/study");
    let condition = study.condition(0);
    let step = Some(Flight::new(&condition).unwrap().step() / 4.0);
    let (usual, finer) = (
        fly(&study),
        runs_of(&study, &Condition { step, ..condition }),
    );
    PEAKS.map(|name| {
        let pairs = usual.iter().zip(&finer);
        let hit = pairs.filter(|(run, _)| metric(&study, run, "hull_hits") > Some(0.0));
        hit.map(|(a, b)| [a, b].map(|run| metric(&study, run, name).unwrap()))
            .collect()
    })
});

/// The mean number of hits in a run and the mean peaks: with the file's six stations, and with 56
/// on straight lines between them.
static BY_STATIONS: LazyLock<[[f64; 3]; 2]> = LazyLock::new(|| {
    let study = study("hull-hits/study");
    let detailed = changed(&study.condition(0), |craft| {
        let stations = craft.hull.as_ref().unwrap().stations.iter().rev();
        let few = Vec::from_iter(stations.map(|one| {
            [
                one.keel[0],
                -one.keel[2],
                one.beam,
                one.dead_rise.to_degrees(),
            ]
        }));
        let offsets = (0..56).map(|index: usize| {
            let bay = (index / 11).min(4);
            let share = index as f64 / 11.0 - bay as f64;
            [0, 1, 2, 3].map(|which| few[bay][which] * (1.0 - share) + few[bay + 1][which] * share)
        });
        craft.hull = hull_of(&Vec::from_iter(offsets));
    });
    [fly(&study), runs_of(&study, &detailed)].map(|results| {
        ["hull_hits", PEAKS[0], PEAKS[1]].map(|name| {
            let values = results.iter().map(|run| metric(&study, run, name).unwrap());
            values.sum::<f64>() / results.len() as f64
        })
    })
});

fn runs_of(study: &Study, condition: &Condition) -> Vec<RunResult> {
    let flight = Arc::new(Flight::new(condition).unwrap());
    let runs = (0..study.runs().max).map(|run| (flight.clone(), run));
    Engine::Fast.fly_all(&Vec::from_iter(runs)).unwrap()
}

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

#[test]
fn six_stations_give_the_hits_of_many() {
    let [few, many] = *BY_STATIONS;
    for (few, many) in few.into_iter().zip(many) {
        assert!(error(few, many).abs() < 0.10, "{few} {many}");
    }
}

pub fn station_table() -> String {
    let rows = [6, 56].into_iter().zip(*BY_STATIONS);
    table(
        "Stations | Hits in a run | Mean peak at the CG, g | At the bow",
        rows.map(|(count, [hits, cg, bow])| format!("{count} | {hits:.1} | {cg:.2} | {bow:.2}")),
    )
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

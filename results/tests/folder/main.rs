//! Results folders, filled with made-up runs.

mod adaptive;
mod calm;
mod crashes;
mod damage;
mod envelope;
mod forecast;
mod format_1;
mod growth;
mod interruption;
mod left_out;
mod made_up;
mod operability;
mod ranking;
mod search;
mod series;
mod shards;
mod storage;
mod tables;

use foilborne_results::{Analysis, TableName};
use foilborne_study::Study;
use made_up::{Site, files_in, ordinary};
use serde_json::Value;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

const SWEEP: &str = "hs = [1, 2, 3]\ntp = 8\nheading = [0, 180]\nspeed = \"25 kn\"";

/// The bytes of the two main tables.
fn tables_of(site: &Site) -> [Vec<u8>; 2] {
    ["runs.parquet", "conditions.parquet"].map(|name| fs::read(site.out().join(name)).unwrap())
}

/// Requires the tables to be those of the same study, flown in one go in a new folder.
#[track_caller]
fn assert_as_if_undisturbed(site: &Site, study: &Arc<Study>) {
    let fresh = Site::new();
    fresh.complete(study, ordinary);
    assert!(tables_of(site) == tables_of(&fresh), "the tables differ");
}

fn contents_of(site: &Site) -> Vec<(Vec<u8>, PathBuf)> {
    (files_in(&site.out()).into_iter())
        .map(|path| (fs::read(&path).unwrap(), path))
        .collect()
}

fn rows(analysis: &Analysis, table: TableName) -> Vec<Value> {
    analysis.rows(table).unwrap().map(Result::unwrap).collect()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    let number = value.as_f64().unwrap_or(f64::NAN);
    assert!(
        (number - expected).abs() < 1e-4,
        "{value} is not {expected}"
    );
}

//! `[rare]`, on a held probe whose broaches Rice's formula gives, and on a vane that crashes.

#[path = "../common/mod.rs"]
mod common;

mod campaigns;
mod rates;

use common::site::*;
use serde_json::Value;
use std::fs;

const BROACHES: &str = "rare = { event = 'broach', window = 8 }";

fn probe() -> String {
    fs::read_to_string(common::in_repository("examples/validation/rice/craft.toml")).unwrap()
}

fn study(hs: &str, more: &str) -> String {
    format!(
        "free = []\nruns = 2\nsettle = 16\nduration = 300\nstep = 0.08\n\
         sea = {{ spectrum = 'pierson-moskowitz', tp = 8, components = 16, \
         frequency_range = ['0.5 rad/s', '1.6 rad/s'] }}\n\
         sweep = {{ hs = {hs}, heading = 180, speed = '0.5 m/s' }}\n{more}\n"
    )
}

fn table(site: &Site, name: &str) -> Vec<Value> {
    common::json(site.path(), &["report", "out", "--table", name])
}

/// Troughs an hour below the probe, in that band of the spectrum.
fn rice_rate(hs: f64) -> f64 {
    use std::f64::consts::TAU;
    let (mut variance, mut slope) = (0.0, 0.0);
    for frequency in (0..1000).map(|step| 0.5 + 1.1 * (f64::from(step) + 0.5) / 1000.0) {
        let density = frequency.powi(-5) * (-1.25 * (TAU / 8.0 / frequency).powi(4)).exp();
        variance += density;
        slope += density * (frequency + frequency * frequency * 0.5 / 9.80665).powi(2);
    }
    3600.0 / TAU * (slope / variance).sqrt() * (-8.0 / (hs * hs)).exp()
}

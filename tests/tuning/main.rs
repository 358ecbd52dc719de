//! `tune`, and the margins and blame of `stability`.

#[path = "../common/mod.rs"]
mod common;
mod files;
mod guide;
mod margins;
mod mistakes;
mod optimum;
mod search;

use common::site::Site;
use serde_json::Value;
use std::fs;

/// One quick condition in which a small craft's every loop matters.
const WAVES: &str = r#"
    duration = 20
    settle = 10
    sea = { spectrum = "jonswap", components = 16 }
    sweep = { hs = 0.5, tp = 5, heading = 135, speed = "26 kn" }
    criteria = { bow_accel_z_rms_g = 0.1, roll_rms_deg = 1, hull_hits_per_hour = 60 }
"#;

/// The starter craft, without the lags and wakes that make a search slow, and with these changes.
fn launch(changes: &[(&str, &str)]) -> String {
    let mut craft =
        fs::read_to_string(common::in_repository("study/src/starter/craft.toml")).unwrap();
    for (old, new) in changes {
        assert!(craft.contains(old), "the starter has no {old}");
        craft = craft.replace(old, new);
    }
    craft + "\n[effects]\nunsteady_lift = false\ndownwash = false\n"
}

/// The same craft file with every gain zero.
fn zeroed(craft: &str) -> String {
    let zero = |line: &str| match line.split_once(" = { ") {
        Some((key @ ("command" | "input"), terms)) => {
            let signals = terms
                .split(", ")
                .map(|term| term.split(' ').next().unwrap());
            let terms: Vec<String> = signals.map(|signal| format!("{signal} = 0")).collect();
            format!("{key} = {{ {} }}\n", terms.join(", "))
        }
        _ => format!("{line}\n"),
    };
    craft.lines().map(zero).collect()
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

/// Tunes into the folder `tuned`.
fn tune(site: &Site, budget: &str) -> Value {
    let command = format!("tune study.toml -o tuned --budget {budget}");
    common::json(site.path(), &words(&command)).remove(0)
}

fn stability(site: &Site, study: &str) -> Vec<Value> {
    common::json(site.path(), &["stability", study, "--no-cg-limits"])
}

fn read(site: &Site, name: &str) -> String {
    fs::read_to_string(site.path().join(name)).unwrap()
}

/// A number's tuned value.
fn after(tuned: &Value, path: &str) -> f64 {
    let mut numbers = tuned["numbers"].as_array().unwrap().iter();
    let number = numbers.find(|number| number["path"] == path);
    number.unwrap_or_else(|| panic!("no {path}"))["after"]
        .as_f64()
        .unwrap()
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no `{phrase}` in:\n{text:.3000}");
    }
}

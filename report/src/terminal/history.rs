//! The summary of one run.

use super::table::{print_table, write_table};
use crate::run_words::{ending, other_model, title};
use foilborne_results::{Comparison, History, SingleRun};
use foilborne_study::words::{precise, significant};
use serde_json::Value;
use std::io::{self, Write};

/// The channels of the summary, each with the metric that is its RMS.
const SUMMARISED: [(&str, &str); 8] = [
    ("wave_m", "wave_rms_m"),
    ("heave_m", "heave_rms_m"),
    ("roll_deg", "roll_rms_deg"),
    ("pitch_deg", "pitch_rms_deg"),
    ("yaw_deg", ""),
    ("speed_m_s", ""),
    ("accel_z_g", "accel_z_rms_g"),
    ("accel_y_g", "accel_y_rms_g"),
];
const EVENTS: [&str; 4] = ["hull_hits", "broaches", "ventilations", "cavitations"];
/// Each metric's name, title and unit.
const OF_MANOEUVRES: [(&str, &str, &str); 5] = [
    ("take_off_time_s", "Take-off time", "s"),
    ("take_off_distance_m", "Take-off distance", "m"),
    ("touchdown_speed_m_s", "Touchdown speed", "m/s"),
    ("stopping_time_s", "Stopping time", "s"),
    ("stopping_distance_m", "Stopping distance", "m"),
];

/// Which run it is, and how it ended.
pub fn run_in_words(run: &SingleRun, history: &History) -> String {
    let mut words = format!("{}\n{}", title(run), ending(history));
    if run.must_reproduce() {
        words += " It reproduced the stored row exactly.";
    }
    words
}

/// Prints the range of the main channels, and the events.
pub fn print_history(run: &SingleRun, history: &History) -> io::Result<()> {
    let statistics = run.row(&history.result);
    let metric = |name: &str| statistics.get(name)?.as_f64();
    let shown = |value: Option<f64>| {
        (value.filter(|value| value.is_finite())).map_or("-".to_owned(), significant)
    };
    let row = |&(channel, rms): &(&str, &str)| {
        let course = history
            .courses
            .iter()
            .find(|course| course.channel == channel)?;
        let values = [
            Some(course.least),
            Some(course.greatest),
            Some(course.last),
            metric(rms),
        ];
        Some(
            [channel.to_owned()]
                .into_iter()
                .chain(values.map(shown))
                .collect(),
        )
    };
    let rows: Vec<Vec<String>> = SUMMARISED.iter().filter_map(row).collect();
    print_table(
        &["channel", "least", "greatest", "at the end", "RMS"],
        &rows,
    )?;
    let event = |name: &&str| Some(format!("{} {}", name.replace('_', " "), metric(name)?));
    let events: Vec<String> = EVENTS.iter().filter_map(event).collect();
    match events.is_empty() {
        true => writeln!(io::stdout(), "\nIt ended before any time was counted.")?,
        false => writeln!(io::stdout(), "\nEvents: {}.", events.join(", "))?,
    }
    for (name, words, unit) in OF_MANOEUVRES {
        if statistics.contains_key(name) {
            let value = metric(name).map(|value| format!("{} {unit}", significant(value)));
            writeln!(
                io::stdout(),
                "{words}: {}.",
                value.as_deref().unwrap_or("none")
            )?;
        }
    }
    Ok(())
}

/// Says that the model is another, and writes the stored results beside the new ones.
pub fn write_comparison(out: &mut dyn Write, comparison: &Comparison) -> io::Result<()> {
    let shown = |value: &Value| match value {
        Value::String(text) => text.clone(),
        Value::Number(count) if !count.is_f64() => count.to_string(),
        other => other.as_f64().map_or("-".to_owned(), precise),
    };
    let pairs = comparison.stored.iter().zip(comparison.flown.values());
    let results = pairs.skip_while(|((name, _), _)| *name != "outcome");
    let rows =
        results.map(|((name, stored), flown)| vec![name.clone(), shown(stored), shown(flown)]);
    writeln!(out, "{}\n", other_model(comparison))?;
    write_table(out, &["column", "stored", "now"], &rows.collect::<Vec<_>>())
}

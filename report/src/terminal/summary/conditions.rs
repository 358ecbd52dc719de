//! The table of conditions.

use super::groups::Grouping;
use foilborne_core::Manoeuvre;
use foilborne_results::{Analysis, Summary, Verdict};
use foilborne_study::Subject;
use foilborne_study::words::significant;
use std::io;

/// A legend, and the columns of `conditions.parquet` that are shown, with their titles.
type Shown = (&'static str, &'static [(&'static str, &'static str)]);

const OF_CRUISE: Shown = (
    "Runs lost, RMS accelerations at the CG, RMS angles, hull hits and foil broaches",
    &[
        ("accel_z_rms_g", "vert g"),
        ("accel_y_rms_g", "lat g"),
        ("roll_rms_deg", "roll deg"),
        ("pitch_rms_deg", "pitch deg"),
        ("hull_hits_per_hour", "hits/h"),
        ("broaches_per_hour", "broaches/h"),
    ],
);

const OF_TAKE_OFF: Shown = (
    "Runs lost, share that took off, mean time, distance and peak acceleration at the CG",
    &[
        ("take_off_probability", "took off"),
        ("take_off_time_s", "time s"),
        ("take_off_distance_m", "distance m"),
        ("accel_z_peak_g", "peak g"),
    ],
);

const OF_LANDING: Shown = (
    "Runs lost, mean time and distance to stop, and peak acceleration at the CG",
    &[
        ("stopping_time_s", "time s"),
        ("stopping_distance_m", "distance m"),
        ("accel_z_peak_g", "peak g"),
    ],
);

fn shown(analysis: &Analysis) -> Shown {
    match analysis.study.manoeuvre() {
        Manoeuvre::Cruise => OF_CRUISE,
        Manoeuvre::TakeOff { .. } => OF_TAKE_OFF,
        Manoeuvre::Landing { .. } => OF_LANDING,
    }
}

pub(super) fn print(analysis: &Analysis, most_rows: usize) -> io::Result<()> {
    let grouping = Grouping::new(&analysis.study, |_| true, most_rows);
    let (legend, columns) = shown(analysis);
    let (title, verdict) = match grouping.folded() {
        Some(folded) => (
            format!("{legend}; the worst over {folded} (--long lists all)"),
            "pass/undecided/fail",
        ),
        None => (legend.to_owned(), "verdict"),
    };
    let titles = columns.iter().map(|(_, title)| *title);
    let header: Vec<&str> = [verdict, "governing", "lost"]
        .into_iter()
        .chain(titles)
        .collect();
    let conditions = (analysis.conditions.wanted()).map(|(condition, _)| (condition, condition));
    grouping.print(&title, &header, conditions, |group| cells(analysis, group))
}

fn cells(analysis: &Analysis, group: &[usize]) -> Vec<String> {
    let conditions = &analysis.conditions;
    let worst = |column: &str| {
        let quantity = conditions
            .quantities()
            .iter()
            .find(|known| known.column() == column)?;
        let estimates = group
            .iter()
            .filter_map(|&each| conditions.estimate(each, quantity.subject));
        let worse = match quantity.subject {
            Subject::TakeOffProbability => f64::min,
            _ => f64::max,
        };
        estimates.map(|estimate| estimate.value).reduce(worse)
    };
    let summaries: Vec<&Summary> = group
        .iter()
        .map(|&each| &conditions.summaries()[each])
        .collect();
    let sum = |of: fn(&Summary) -> u64| summaries.iter().copied().map(of).sum::<u64>();
    let count = |verdict| {
        summaries
            .iter()
            .filter(|each| each.verdict == verdict)
            .count()
            .to_string()
    };
    let verdict = match summaries[..] {
        [only] => only.verdict.name().to_owned(),
        _ => Verdict::ALL.map(count).join("/"),
    };
    let governing = most_often_governing(analysis, &summaries).to_owned();
    let lost = format!("{}/{}", sum(Summary::lost), sum(Summary::runs));
    let figures = (shown(analysis).1.iter())
        .map(|(column, _)| worst(column).map_or("-".to_owned(), significant));
    [verdict, governing, lost]
        .into_iter()
        .chain(figures)
        .collect()
}

/// Among the conditions with the group's worst verdict.
fn most_often_governing<'a>(analysis: &'a Analysis, summaries: &[&Summary]) -> &'a str {
    let worst = summaries.iter().map(|summary| summary.verdict).max();
    let criteria = &analysis.study.assessment().criteria;
    let mut names: Vec<&str> = (summaries
        .iter()
        .filter(|summary| Some(summary.verdict) == worst))
    .filter_map(|summary| Some(summary.governing?.name(criteria)))
    .collect();
    names.sort_unstable();
    names
        .chunk_by(|a, b| a == b)
        .max_by_key(|same| same.len())
        .map_or("", |same| same[0])
}

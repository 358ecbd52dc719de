//! The progress and the findings of `tune`.

use super::table::{say, section};
use crate::tune_words::{
    COMPARISON_HEADER, NUMBER_HEADER, comparison_row, notes, number_rows, verdict,
};
use foilborne_design::tune::{Progress, TuneFolder, Tuned};
use foilborne_study::words::shell_word;
use foilborne_study::{Inputs, Study};
use std::io;
use std::path::Path;

/// The share of the whole that is done, roughly, and what is going on.
pub fn tuning_progress(progress: Progress) -> (f64, String) {
    match progress {
        Progress::Linear { candidates, share } => (
            0.2 * share,
            format!("linear model: {candidates} candidates tried"),
        ),
        Progress::Flying {
            generation,
            generations,
        } => (
            0.2 + 0.6 * generation as f64 / generations as f64,
            format!("real runs: generation {} of {generations}", generation + 1),
        ),
        Progress::Checking { done, conditions } => (
            0.8 + 0.2 * done as f64 / conditions as f64,
            format!("fresh seas: {done} of {conditions} conditions"),
        ),
    }
}

pub fn print_tuned(tuned: &Tuned, folder: &Path) -> io::Result<()> {
    say(verdict(tuned))?;
    let rows = tuned
        .comparisons
        .iter()
        .map(|own| comparison_row(own).into());
    section("Before and after", &COMPARISON_HEADER, rows)?;
    say(format_args!("\n{}", notes(tuned).join("\n")))?;
    section("Numbers", &NUMBER_HEADER, number_rows(tuned).map(Vec::from))?;
    let [craft, page, study] = [Study::TUNED_CRAFT, TuneFolder::PAGE, Inputs::STUDY]
        .map(|name| shell_word(&folder.join(name)));
    let results = shell_word(&folder.join("out"));
    say(format_args!(
        "\nWrote {craft}; {page} shows which numbers mattered.\nFor its envelope: foilborne run {study} -o {results}"
    ))
}

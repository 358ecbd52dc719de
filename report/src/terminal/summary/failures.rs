//! The table of failures.

use crate::failure_words as words;
use crate::terminal::table::section;
use foilborne_results::{Aftermath, Analysis};
use std::io;

pub(super) fn print(analysis: &Analysis) -> io::Result<()> {
    let worst = |each: &Aftermath| {
        let sizes = [each.horizontal, each.vertical, each.heel].map(words::size);
        let load = words::load(analysis, each).join(" ");
        [vec![words::name(analysis, each)], sizes.into(), vec![load]].concat()
    };
    section(
        "Failures: the largest of any run, and the load that rises most",
        &["failure", "horizontal g", "vertical g", "heel deg", "load"],
        analysis.failures.iter().map(worst),
    )?;
    let verdict = |each: &Aftermath| {
        let level = match words::level(each) {
            [level, better] if better.is_empty() => level,
            [level, better] => format!("{level} ({better})"),
        };
        vec![words::name(analysis, each), level, words::endings(each)]
    };
    section(
        "Failures: the level of the High-Speed Craft Code that every run meets",
        &["failure", "level", "runs"],
        analysis.failures.iter().map(verdict),
    )
}

//! The table of rare rates.

use crate::rare_words as words;
use crate::terminal::table::section;
use foilborne_results::{Analysis, Hunted};
use std::io;

pub(super) fn print(analysis: &Analysis, most_rows: usize) -> io::Result<()> {
    let Some(events) = words::events(analysis) else {
        return Ok(());
    };
    let row = |hunted: &Hunted| {
        [
            vec![analysis.study.describe(hunted.condition)],
            words::hours(hunted).into(),
        ]
        .concat()
    };
    let which = match analysis.rare.len() > most_rows {
        true => ", where they are fewest; --long lists all",
        false => "",
    };
    section(
        &format!("Hours between {events}{which}"),
        &["condition", "hours", "95%", ""],
        words::listed(analysis, most_rows).into_iter().map(row),
    )
}

//! The table of rare rates.

use super::parts::{left_out, prose, table, text};
use crate::rare_words as words;
use foilborne_results::{Analysis, Hunted};
use foilborne_study::words::{shell_word, significant};
use maud::{Markup, html};

const MOST_ROWS: usize = 100;

pub(super) fn section(analysis: &Analysis) -> Option<Markup> {
    let between = format!("Hours between {}", words::events(analysis)?);
    let row = |hunted: &Hunted| {
        let [hours, interval, note] = words::hours(hunted);
        [
            text(hunted.condition),
            prose(&analysis.study.describe(hunted.condition)),
            text(hours),
            text(interval),
            text(note),
            text(significant(hunted.found.flown / 3600.0)),
            text(hunted.found.example),
        ]
    };
    let header = [
        "Condition",
        "Setting",
        &between,
        "95%",
        "Note",
        "Hours flown",
        "Example",
    ];
    let listed = words::listed(analysis, MOST_ROWS);
    let shown = listed.iter().find(|each| each.found.rate.value > 0.0);
    Some(html! {
        (left_out(MOST_ROWS, analysis.rare.len(), "those with the highest rates", "rare.parquet"))
        (table(header, listed.iter().copied().map(row)))
        p.note {
            "By subset simulation, in a Gaussian sea of linear waves. Real crests are steeper and may "
            "break, which matters the more the rarer the event is."
            @if shown.is_some() { " An example can be replayed:" }
        }
        @if let Some(hunted) = shown {
            code.command {
                "foilborne replay " (shell_word(&analysis.folder)) " --condition " (hunted.condition)
                " --estimate " (hunted.found.example) " --plot rare.html"
            }
        }
    })
}

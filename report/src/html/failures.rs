//! The table of failures.

use super::parts::{prose, table, text};
use crate::failure_words as words;
use foilborne_results::{Aftermath, Analysis, Extreme};
use foilborne_study::words::shell_word;
use maud::{Markup, html};

pub(super) fn section(analysis: &Analysis) -> Option<Markup> {
    let noted = |[main, note]: [String; 2]| html! { (main) br; small { (note) } };
    let felt = |extreme: Option<Extreme>| {
        let place = extreme.map_or("", |extreme| words::place(analysis, extreme));
        noted([words::size(extreme), place.to_owned()])
    };
    let row = |each: &Aftermath| {
        [
            prose(&words::name(analysis, each)),
            noted(words::level(each)),
            felt(each.horizontal),
            felt(each.vertical),
            text(words::size(each.heel)),
            noted(words::load(analysis, each)),
            prose(&words::endings(each)),
        ]
    };
    let header = [
        "Failure",
        "Level met",
        "Horizontal, g",
        "Vertical, g",
        "Heel, °",
        "Load",
        "Runs",
    ];
    let worst = analysis.failures.iter().filter_map(|each| {
        let shaken = each.horizontal.map(|worst| (worst.condition, worst.run));
        Some((words::name(analysis, each), each.first_lost.or(shaken)?))
    });
    (!analysis.failures.is_empty()).then(|| html! {
        (table(header, analysis.failures.iter().map(row)))
        p.note { (words::basis()) }
        details {
            summary { "A lost run of each, or else the one with the largest horizontal acceleration" }
            ul.runs { @for (name, (condition, run)) in worst { li {
                b { (name) }
                code.command {
                    "foilborne replay " (shell_word(&analysis.folder)) " --condition " (condition)
                    " --run " (run) " --plot run-" (condition) "-" (run) ".html"
                }
            } } }
        }
    })
}

//! The worst runs, and the conditions one by one.

use super::Findings;
use super::gauge::governing_in_words;
use super::parts::{Standing, estimate, left_out, prose, table, text};
use foilborne_core::Outcome;
use foilborne_results::{Governing, WorstRun};
use foilborne_study::words::{shell_word, significant};
use maud::{Markup, html};

const MOST_ROWS: usize = 300;

pub(super) fn worst_runs(findings: &Findings) -> Option<Markup> {
    let runs = &findings.analysis.worst_runs;
    let (shaken, lost): (Vec<_>, _) = runs
        .iter()
        .partition(|run| run.outcome == Outcome::Completed);
    let lists = [
        ("Lost, from the mildest sea up", lost),
        ("Completed, with the largest vertical acceleration", shaken),
    ];
    (!runs.is_empty()).then(|| html! {
        p.note {
            "The worst run of each of the worst conditions. A click selects its command, which draws the run "
            @if findings.analysis.has_own_numerics() { "exactly as it was. " } @else { "in the same sea, with the model of the program that replays it. " }
            "Give the path of this report's folder if it has moved."
        }
        @for (title, runs) in lists.iter().filter(|(_, runs)| !runs.is_empty()) {
            h3 { (title) }
            ul.runs { @for run in runs { li { (worst_run(findings, run)) } } }
        }
    })
}

fn worst_run(findings: &Findings, worst: &WorstRun) -> Markup {
    let (condition, run, folder) = (
        worst.condition,
        worst.run,
        shell_word(&findings.analysis.folder),
    );
    html! {
        @match (&worst.reason, worst.accel_z_peak) {
            (Some(reason), _) => {
                b { (super::parts::capitalised(worst.outcome.name())) @if worst.exposure > 0.0 { " after " (significant(worst.exposure)) " s" } }
                ": " (reason) ". "
            }
            (None, peak) => { b { (significant(peak.unwrap_or(0.0))) " g" } " at the CG. " }
        }
        span.note { (findings.study.describe(condition)) }
        code.command {
            "foilborne replay " (folder) " --condition " (condition) " --run " (run)
            " --plot run-" (condition) "-" (run) ".svg"
        }
    }
}

pub(super) fn conditions(findings: &Findings) -> Markup {
    let all = findings.summaries();
    let wanted = findings.analysis.conditions.wanted();
    let mut listed: Vec<usize> = wanted.map(|(condition, _)| condition).collect();
    let count = listed.len();
    if count > MOST_ROWS {
        let passes = |condition: usize| Standing::of(&all[condition]) <= Standing::NotFlown;
        let severity = |each: usize| {
            if passes(each) {
                -all[each].hs
            } else {
                all[each].hs
            }
        };
        listed.sort_by(|&a, &b| {
            passes(a)
                .cmp(&passes(b))
                .then(severity(a).total_cmp(&severity(b)))
        });
        listed.truncate(MOST_ROWS);
    }
    let rows = listed.iter().map(|&condition| {
        let summary = &all[condition];
        let gauge = match summary.governing {
            Some(Governing::Criterion(index)) => findings.gauges.get(index),
            _ => None,
        };
        [
            text(condition),
            Standing::of(summary).badge(),
            prose(&findings.study.describe(condition)),
            text(format!("{} of {}", summary.lost(), summary.runs())),
            text(governing_in_words(findings.study, summary.governing)),
            gauge.map_or(text(""), |gauge| {
                estimate(gauge.estimate(condition), gauge.unit())
            }),
            text(gauge.and_then(|gauge| gauge.limit()).unwrap_or_default()),
        ]
    });
    let header = [
        "Condition",
        "Verdict",
        "Setting",
        "Runs lost",
        "Governing",
        "Its value (95%)",
        "Its limit",
    ];
    let which = "first those that do not pass, from the mildest sea up, then those that do, from the highest down";
    html! {
        details open[count <= 12] {
            summary { "Table of conditions" }
            (left_out(MOST_ROWS, count, which, "conditions.parquet"))
            (table(header, rows))
        }
    }
}

//! The answer to "can it operate?", and the criteria that it rests on.

use super::Findings;
use super::gauge::{Gauge, governing_in_words};
use super::heights::lowest;
use super::limits::{height_in_words, line_in_words};
use super::parts::{Standing, estimate, prose, range, table};
use crate::plot::extent;
use foilborne_core::Outcome;
use foilborne_results::{Governing, Lies, Summary, Verdict};
use foilborne_study::Subject;
use foilborne_study::words::{counted, listed, significant};
use maud::{Markup, html};

pub(super) fn section(findings: &Findings) -> Markup {
    let (progress, all) = (findings.analysis.progress, findings.summaries());
    let count = |standing| {
        all.iter()
            .filter(|each| Standing::of(each) == standing)
            .count()
    };
    let shown = |&standing: &Standing| standing != Standing::NotFlown || count(standing) > 0;
    let points = [
        clear_water(findings),
        lowest_limit(findings),
        operability(findings),
        losses(all),
        crash_chance(findings),
    ];
    html! {
        h2 { @if progress.is_complete() { "Verdict: " } @else { "Verdict so far: " } (headline(all)) }
        @if !progress.is_complete() {
            p.banner.undecided {
                b { "The campaign is unfinished. " }
                (progress.done) " of " @if progress.most > progress.wanted { "at least " }
                (progress.wanted) " runs are done, and these figures will change."
            }
        }
        @if findings.study.assessment().criteria.is_empty() {
            p.banner.unflown { "The study has no criteria, so a pass means only that no run was lost." }
        }
        div.tiles {
            @for standing in Standing::ALL.into_iter().filter(shown) {
                div class=(standing.class()) { b { (count(standing)) } (standing.sign()) " " (standing.word()) }
            }
        }
        ul {
            @for point in points.into_iter().flatten() { li { (point) } }
            @if count(Standing::Undecided) > 0 {
                li { "Undecided means that the 95% interval does not clear a limit. More runs narrow it." }
            }
            @if !findings.warnings.is_empty() {
                li { "Read the " a href="#warnings" { (counted(findings.warnings.len() as u64, "warning")) } " before relying on this." }
            }
        }
        (gauges(findings))
    }
}

fn headline(all: &[Summary]) -> String {
    let passed = all
        .iter()
        .filter(|each| each.verdict == Verdict::Pass)
        .count();
    match (all, passed) {
        ([only], _) => format!(
            "the one condition {}",
            ["passes", "is undecided", "fails"][only.verdict as usize]
        ),
        (_, 0) => format!("none of the {} conditions passes", all.len()),
        _ if passed == all.len() => format!("all {passed} conditions pass"),
        (_, 1) => format!("1 of {} conditions passes", all.len()),
        _ => format!("{passed} of {} conditions pass", all.len()),
    }
}

fn clear_water(findings: &Findings) -> Option<Markup> {
    let height = findings.analysis.conditions.clear_up_to()?;
    Some(
        html! { "Every condition flown up to " b { (findings.height) " " (super::parts::height(height)) " m" } " passes." },
    )
}

fn lowest_limit(findings: &Findings) -> Option<Markup> {
    let flown = (findings.analysis.envelope.iter()).filter(|limit| limit.lies != Lies::NotFlown);
    let limit = lowest(flown).filter(|_| findings.has_envelope())?;
    let (height, line) = (
        height_in_words(findings, limit),
        line_in_words(findings, limit),
    );
    Some(html! {
        @if limit.lies == Lies::AboveSweep {
            "No limiting " (findings.height) " was found: it lies " b { (height) } ", the highest sea flown."
            @if findings.summaries().iter().any(|each| each.verdict == Verdict::Undecided) {
                " Where conditions are undecided, it may yet be lower."
            }
        } @else {
            "The lowest limiting " (findings.height) " is " b { (height) }
            @match limit.lies {
                Lies::WithinSweep => { " (95%: " (range([limit.low, limit.high])) ")" }
                _ => ", the lowest sea flown",
            }
            ", at " (line) ". It is set by " (cause(findings, limit.governing)) "."
        }
    })
}

fn cause(findings: &Findings, governing: Option<Governing>) -> String {
    match governing {
        Some(Governing::Criterion(index)) => {
            format!("the limit on “{}”", findings.gauges[index].title())
        }
        other => governing_in_words(findings.study, other).to_owned(),
    }
}

fn operability(findings: &Findings) -> Option<Markup> {
    let designs = &findings.analysis.operability;
    let best =
        (designs.iter().rev()).max_by(|a, b| a.operable.value.total_cmp(&b.operable.value))?;
    let [least, most] = extent(designs.iter().map(|each| each.operable.value));
    Some(html! {
        "It can operate " b { (format!("{most:.1}%")) " of the time" }
        @if best.operable.low < best.operable.high {
            (format!(" (95%: {:.1} to {:.1})", best.operable.low, best.operable.high))
        }
        " at "
        @match (designs.len(), least < most) {
            (2.., false) => { (findings.study.describe_design(best.condition)) ", and the same at every other setting." }
            (_, false) => { (findings.study.describe_design(best.condition)) "." }
            (_, true) => {
                "the best setting (" (findings.study.describe_design(best.condition)) "), and "
                (format!("{least:.1}%")) " at the worst."
            }
        }
        @if best.uncovered >= 0.05 {
            " The runs do not cover " (format!("{:.1}%", best.uncovered)) " of the seas, which count as not operable."
        }
    })
}

fn crash_chance(findings: &Findings) -> Option<Markup> {
    let chance = significant(100.0 * findings.analysis.unproven_crash_chance()?);
    Some(html! {
        "A pass leaves a chance of up to " (chance) "% that a run crashes. Limit "
        code { "crash_probability" } " to ask for less."
    })
}

fn losses(all: &[Summary]) -> Option<Markup> {
    let lost = |(outcome, fate): (Outcome, &str)| {
        let runs: u64 = all.iter().map(|each| each.outcomes[outcome as usize]).sum();
        (runs > 0).then(|| format!("{runs} {fate}"))
    };
    let fates = [
        (Outcome::Crashed, "crashed"),
        (Outcome::Diverged, "diverged"),
        (Outcome::Untrimmable, "could not be trimmed"),
    ];
    let fates: Vec<String> = fates.into_iter().filter_map(lost).collect();
    let runs = counted(all.iter().map(Summary::runs).sum(), "run");
    let by_loss = |each: &&Summary| matches!(each.governing, Some(Governing::Lost(_)));
    let failed = all.iter().filter(by_loss).count() as u64;
    (!fates.is_empty()).then(|| {
        html! {
            "Of " (runs) ", " b { (listed(&fates, "and")) } "."
            @if failed > 0 { " That alone fails " (counted(failed, "condition")) "." }
        }
    })
}

/// The criteria; without any, or for a single condition, the other main quantities too.
fn gauges(findings: &Findings) -> Markup {
    let criteria = &findings.study.assessment().criteria;
    let all = findings.gauges.iter();
    if criteria.is_empty() {
        let rows = all.map(|gauge| {
            let [name, _, worst, _, place] = gauge_row(findings, gauge);
            [name, worst, place]
        });
        return html! { h3 { "Main figures" } (table(["Quantity", "Worst (95%)", "Where it is worst"], rows)) };
    }
    let shown = all.filter(|gauge| findings.dimensions.is_empty() || gauge.criterion.is_some());
    let header = [
        "Quantity",
        "Limit",
        "Worst (95%)",
        "Broken in",
        "Where it is worst",
    ];
    html! {
        h3 { "Criteria" }
        (table(header, shown.map(|gauge| gauge_row(findings, gauge))))
        p.note {
            "“Broken in” counts the conditions whose estimate is past the limit. "
            "A failed or undecided condition is governed by the criterion that is furthest gone."
            @if criteria.iter().all(|each| each.subject != Subject::CrashProbability) {
                " A single lost run also fails it."
            }
        }
    }
}

fn gauge_row(findings: &Findings, gauge: &Gauge) -> [Markup; 5] {
    let all = 0..findings.summaries().len();
    let worst = gauge.worst(all.clone());
    let estimates = all.filter_map(|condition| gauge.estimate(condition));
    let beyond = estimates.filter(|&each| gauge.is_broken_by(each)).count();
    let name = (gauge.criterion).map_or(gauge.quantity.column(), |each| each.name.clone());
    let place = worst.map(|(condition, _)| findings.study.describe(condition));
    [
        html! { (gauge.title()) br; small { (name) } },
        html! { @if let Some(limit) = gauge.limit() { (limit) " " (gauge.unit()) } @else { "none" } },
        estimate(worst.map(|worst| worst.1), gauge.unit()),
        html! {
            @if beyond > 0 { span.badge.fail { (beyond) } } @else if gauge.criterion.is_some() { "0" }
            @if gauge.governs > 0 { br; small { "governs " (gauge.governs) } }
        },
        prose(place.as_deref().unwrap_or("no run gave a value")),
    ]
}

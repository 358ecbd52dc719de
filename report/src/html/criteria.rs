//! How many conditions pass, and each criterion at its worst.

use super::Findings;
use super::gauge::Gauge;
use super::parts::{Standing, estimate, prose, table};
use maud::{Markup, html};

pub(super) fn section(findings: &Findings) -> Markup {
    let wanted = findings.analysis.conditions.wanted();
    let count = |standing| {
        (wanted
            .clone()
            .filter(|(_, each)| Standing::of(each) == standing))
        .count()
    };
    let shown = |&standing: &Standing| standing != Standing::NotFlown || count(standing) > 0;
    html! {
        div.tiles {
            @for standing in Standing::ALL.into_iter().filter(shown) {
                div class=(standing.class()) { b { (count(standing)) } (standing.sign()) " " (standing.word()) }
            }
        }
        @if count(Standing::Undecided) > 0 {
            p.note { "Undecided means that the 95% interval does not clear a limit. More runs narrow it." }
        }
        (gauges(findings))
    }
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
        (table(header, shown.map(|gauge| gauge_row(findings, gauge))))
        p.note {
            "“Broken in” counts the conditions, in seas that occur, whose estimate is past the limit. "
            "A failed or undecided condition is governed by the criterion that is furthest gone."
            @if !criteria.iter().any(|each| each.subject.is_of_crashes()) {
                " A single lost run also fails it."
            }
        }
    }
}

fn gauge_row(findings: &Findings, gauge: &Gauge) -> [Markup; 5] {
    let real = (findings.analysis.conditions.wanted()).filter(|(_, each)| each.occurs);
    let all = real.map(|(condition, _)| condition);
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

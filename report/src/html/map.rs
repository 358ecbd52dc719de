//! The verdicts as a grid over the main swept values.

use super::Findings;
use super::dimension::{Bands, Dimension};
use super::parts::{Standing, capitalised};
use foilborne_study::words::listed;
use maud::{Markup, html};

/// Columns, rows and grids. Neighbouring values share a cell beyond these.
const MOST: [usize; 3] = [12, 19, 6];

pub(super) fn section(findings: &Findings) -> Option<Markup> {
    let mut shown: Vec<&Dimension> = findings.dimensions.iter().take(MOST.len()).collect();
    // Headings have long names, which suit rows.
    if shown.len() > 1 && shown[0].role() == foilborne_study::Role::Heading {
        shown.swap(0, 1);
    }
    let columns = *shown.first()?;
    let bands: Vec<Bands> = shown
        .iter()
        .zip(MOST)
        .map(|(each, most)| each.bands(most))
        .collect();
    let all = &findings.drawn;
    let piles = |level: usize, items: &[usize]| -> Vec<(String, Vec<usize>)> {
        let Some(bands) = bands.get(level) else {
            return vec![(String::new(), items.to_vec())];
        };
        let labels = (0..).map(|band| capitalised(&bands.label(band)));
        bands
            .deal(items)
            .into_iter()
            .zip(labels)
            .map(|(pile, label)| (label, pile))
            .collect()
    };
    let folded = findings.dimensions.iter().skip(MOST.len());
    let mut folded: Vec<String> = folded.map(|each| each.noun().to_owned()).collect();
    if shown
        .iter()
        .zip(MOST)
        .any(|(each, most)| each.drawn() > most)
    {
        folded.push("the range that it stands for".to_owned());
    }
    let occurs = |&standing: &Standing| {
        (all.iter()).any(|&each| Standing::of(&findings.summaries()[each]) == standing)
    };
    Some(html! {
        p.note {
            @for standing in Standing::ALL.into_iter().filter(occurs) { (standing.badge()) " " }
            @if !folded.is_empty() {
                " A cell shows the worst verdict over " (listed(&folded, "and")) ", and how many of those conditions have it, unless all do."
            }
            (findings.undrawn())
        }
        div.figures { @for (caption, grid) in piles(2, all) { div.scroll { table.map {
            @if !caption.is_empty() { caption { (caption) } }
            thead { tr {
                th { (columns.title()) }
                @for &ends in &bands[0].ends { th { (columns.numbers(ends)) } }
            } }
            tbody { @for (label, row) in piles(1, &grid) { tr {
                th { (label) }
                @for conditions in bands[0].deal(&row) { (cell(findings, &conditions)) }
            } } }
        } } } }
    })
}

fn cell(findings: &Findings, conditions: &[usize]) -> Markup {
    let standings = || {
        conditions
            .iter()
            .map(|&each| Standing::of(&findings.summaries()[each]))
    };
    let Some(worst) = standings().max() else {
        return html! { td.unflown title="no such sea was flown, or occurs" { "–" } };
    };
    let alike = standings().filter(|&standing| standing == worst).count();
    html! {
        td class=(worst.class()) title=(worst.word()) {
            (worst.sign())
            @if alike < conditions.len() { small { (alike) "/" (conditions.len()) } }
        }
    }
}

//! The share of the time that the craft can operate.

use super::Findings;
use super::parts::{left_out, prose, table, text};
use super::split::{Split, estimated};
use crate::plot::{Chart, Scale};
use foilborne_results::Operability;
use maud::{Markup, html};

const MOST_ROWS: usize = 36;

pub(super) fn section(findings: &Findings) -> Option<Markup> {
    let mut designs: Vec<&Operability> = findings.analysis.operability.iter().collect();
    let first = designs.first()?.condition;
    if designs.len() > MOST_ROWS {
        designs.sort_by(|a, b| b.operable.value.total_cmp(&a.operable.value));
    }
    let seas = match findings.study.record(first) {
        Some(_) => "the measured seas",
        None => "the scatter table",
    };
    let weights = match findings.study.assessment().heading_weights.is_empty() {
        true => "equally likely",
        false => "weighted as in the study",
    };
    let rows = designs
        .iter()
        .take(MOST_ROWS)
        .map(|design| row(findings, design));
    let header = [
        "Operable",
        "95%",
        "Not covered",
        "Below the sweep",
        "Setting",
    ];
    Some(html! {
        p { "The share of " (seas) " in which every criterion is met, with the directions flown " (weights) "." }
        (left_out(MOST_ROWS, designs.len(), "the best", "operability.parquet"))
        (table(header, rows))
        p.note {
            "Seas that the runs do not cover, hatched in the bars, count as not operable. "
            "Seas below the sweep are judged as the lowest one flown."
        }
    })
}

fn row(findings: &Findings, design: &Operability) -> [Markup; 5] {
    let (operable, per_cent) = (design.operable, |share: f64| format!("{share:.1}%"));
    let bar = |share| html! { i style={ "width:" (per_cent(share)) } {} };
    let setting = findings
        .dimensions
        .iter()
        .filter(|each| each.role() == foilborne_study::Role::Environment);
    let mut words = vec![findings.study.describe_design(design.condition)];
    words.extend(setting.map(|each| each.label([each.value(design.condition); 2])));
    [
        html! { span.bar { (bar(operable.value)) (bar(design.uncovered)) } b { (per_cent(operable.value)) } },
        text(format!("{:.1} to {:.1}", operable.low, operable.high)),
        text(per_cent(design.uncovered)),
        text(per_cent(design.below_sweep)),
        prose(&words.join(", ")),
    ]
}

/// `None` unless operability was worked out.
pub(super) fn chart(findings: &Findings, split: Split) -> Option<Chart> {
    let designs: Vec<&Operability> = findings.analysis.operability.iter().collect();
    designs.first()?;
    let y = Scale::between("% of the time", 0.0, 104.0);
    let mut chart = Chart::new("Operability", Chart::SMALL, split.along.scale(), y);
    for curve in split.curves(&designs) {
        let least = |group: &Vec<&Operability>| {
            let design =
                (group.iter()).min_by(|a, b| a.operable.value.total_cmp(&b.operable.value))?;
            Some((
                split.along.value(design.condition) + curve.nudge,
                design.operable,
            ))
        };
        chart
            .marks
            .extend(estimated(curve.points.iter().filter_map(least), curve.pen));
    }
    Some(chart)
}

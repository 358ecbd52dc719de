//! The share of the time that the craft can operate.

use super::Findings;
use super::parts::{left_out, prose, table, table_of_any_width, text};
use super::split::{Split, estimated};
use crate::answer::table::SettingsTable;
use crate::answer::words;
use crate::plot::{Chart, Scale};
use foilborne_results::Setting;
use maud::{Markup, html};

const MOST_ROWS: usize = 36;

pub(super) fn section(findings: &Findings) -> Option<Markup> {
    findings.analysis.has_operability().then_some(())?;
    let designs = findings.analysis.settings_by_merit();
    let seas = match findings.study.record(0) {
        Some(_) => "the measured seas",
        None => "the scatter table",
    };
    let assessment = findings.study.assessment();
    let weights = match assessment
        .site
        .as_ref()
        .and_then(|site| site.heading_weights())
    {
        Some(_) => "weighted as they occur on the course",
        None if assessment.heading_weights.is_empty() => "equally likely",
        None => "weighted as in the study",
    };
    let rows = designs
        .iter()
        .take(MOST_ROWS)
        .filter_map(|design| row(findings, design));
    let header = [
        "Operable",
        "95%",
        "Not covered",
        "Below the sweep",
        "Setting",
    ];
    Some(html! {
        p { "The share of " (seas) " in which the estimates meet every criterion, with the directions flown " (weights) "." }
        (left_out(MOST_ROWS, designs.len(), "the best", "operability.parquet"))
        (table(header, rows))
        p.note {
            "Seas that the runs do not cover, hatched in the bars, count as not operable. "
            "Seas below the sweep are judged as the lowest one flown."
        }
        @if let Some(months) = SettingsTable::by_month(findings.analysis, MOST_ROWS) {
            h3 { "By month" }
            p { (months.legend) " Their intervals are in " code { "months.parquet" } "." }
            (table_of_any_width(&months.header, months.rows.iter().map(|row| Vec::from_iter(row.iter().map(text)))))
        }
    })
}

fn row(findings: &Findings, setting: &Setting) -> Option<[Markup; 5]> {
    let design = setting.operability?;
    let (operable, per_cent) = (design.operable, |share: f64| format!("{share:.1}%"));
    let bar = |share| html! { i style={ "width:" (per_cent(share)) } {} };
    Some([
        html! { span.bar { (bar(operable.value)) (bar(design.uncovered)) } b { (per_cent(operable.value)) } },
        text(format!("{:.1} to {:.1}", operable.low, operable.high)),
        text(per_cent(design.uncovered)),
        text(per_cent(design.below_sweep)),
        prose(&words::setting(findings.study, setting)),
    ])
}

/// `None` unless operability was worked out.
pub(super) fn chart(findings: &Findings, split: Split) -> Option<Chart> {
    findings.analysis.has_operability().then_some(())?;
    let designs: Vec<&Setting> = findings.analysis.settings.iter().collect();
    let y = Scale::between("% of the time", 0.0, 104.0);
    let mut chart = Chart::new("Operability", Chart::SMALL, split.along.scale(), y);
    for curve in split.curves(&designs) {
        let least = |group: &Vec<&Setting>| {
            let points = group.iter().filter_map(|design| {
                let along = split.along.value(design.condition) + curve.nudge;
                Some((along, design.operability?.operable))
            });
            points.min_by(|a, b| a.1.value.total_cmp(&b.1.value))
        };
        chart
            .marks
            .extend(estimated(curve.points.iter().filter_map(least), curve.pen));
    }
    Some(chart)
}

//! What the CG, the speed and each other setting do to the limit, operability and motions.

use super::dimension::Dimension;
use super::parts::figures;
use super::split::Split;
use super::{Findings, limits, metrics, operability};
use crate::plot::extent;
use foilborne_results::{Limit, Operability, Verdict};
use foilborne_study::Role;
use maud::{Markup, html};

/// For each setting: one row across the page.
const CHARTS: usize = 3;

pub(super) fn section(findings: &Findings) -> Option<Markup> {
    // The motions are drawn against the first dimension already.
    let others = findings.dimensions.iter().skip(1);
    let mut settings: Vec<_> = others
        .filter(|each| !Operability::SEAWAY.contains(&each.role()))
        .collect();
    settings.sort_by_key(|each| !matches!(each.role(), Role::CgShift(_)));
    let (sea, conditions) = telling_sea(findings);
    (!settings.is_empty()).then(|| html! {
        @if findings.study.runs().max > 1 {
            p { "Every setting met the same seas, so a difference tends to be surer than these intervals suggest. The ranking at the top allows for that." }
        }
        @for setting in settings { (effect(findings, setting, &sea, &conditions)) }
    })
}

/// The lowest sea in which not everything passes, or else the highest, and its conditions.
fn telling_sea(findings: &Findings) -> (String, Vec<usize>) {
    let all = findings.drawn.iter().copied();
    let Some(height) = findings.dimension(Role::Height) else {
        return (String::new(), all.collect());
    };
    let doubtful = all
        .clone()
        .filter(|&each| findings.summaries()[each].verdict != Verdict::Pass);
    let lowest = doubtful.map(|each| height.value(each)).reduce(f64::min);
    let (sea, why) = match lowest {
        Some(lowest) => (lowest, "the lowest sea in which not every condition passes"),
        None => (
            extent(all.clone().map(|each| height.value(each)))[1],
            "the highest sea",
        ),
    };
    let words = format!(" Motions are at {}, {why}.", height.label([sea; 2]));
    (
        words,
        all.filter(|&each| height.value(each) == sea).collect(),
    )
}

fn effect(findings: &Findings, setting: &Dimension, sea: &str, conditions: &[usize]) -> Markup {
    let split = Split::new(findings, setting, &[Role::Speed]);
    let (mut charts, mut keys) = (Vec::new(), split.keys());
    if findings.has_envelope() {
        let limits: Vec<&Limit> = findings.analysis.envelope.iter().collect();
        let title = format!("Limiting {}", findings.height);
        charts.push(limits::chart(findings, title, split, &limits));
        keys.extend(limits::keys());
    }
    charts.extend(operability::chart(findings, split));
    let (gauges, curves) = (
        metrics::leading(findings, CHARTS - charts.len()),
        split.curves(conditions),
    );
    charts.extend(
        gauges
            .iter()
            .map(|gauge| metrics::chart(findings, gauge, split, &curves)),
    );
    keys.extend(metrics::keys(findings));
    html! {
        h3 { "Effect of " (setting.name()) }
        p.note { (split.folding(findings, "worst", &[Role::Height])) (sea) }
        (figures(&keys, &charts))
    }
}

//! Motions and events against the sea's height, with their intervals and limits.

use super::Findings;
use super::gauge::Gauge;
use super::parts::figures;
use super::split::{Curve, Split, estimated};
use crate::plot::style::{BEYOND, INK, Pen, SOFT, Shape};
use crate::plot::{Anchor, Chart, Key, Mark, Scale, extent};
use foilborne_results::Estimate;
use foilborne_study::{Role, Subject};
use maud::{Markup, html};

const MOST_CHARTS: usize = 24;
/// Values this many times their limit would flatten it on an even scale.
const WIDE_RANGE: f64 = 20.0;
/// An interval may stretch the scale to this many times the largest value, and then runs off it.
const MOST_STRETCH: f64 = 1.5;
/// Crosses are set further apart than points, as they are all at one level.
const CROSS_NUDGES: f64 = 2.5;
const TURNING: [Role; 2] = [Role::Heading, Role::Course];

pub(super) fn section(findings: &Findings) -> Option<Markup> {
    let along = findings.dimensions.first()?;
    let gauges = leading(findings, MOST_CHARTS);
    let draw = |split: Split| {
        let curves = split.curves(&findings.drawn);
        let chart = |gauge: &&Gauge| chart(findings, gauge, split, &curves);
        let keys: Vec<Key> = split.keys().into_iter().chain(keys(findings)).collect();
        html! {
            p.note { (split.folding(findings, "worst", &[])) (findings.undrawn()) }
            (figures(&keys, &gauges.iter().map(chart).collect::<Vec<_>>()))
        }
    };
    let mut series = findings.dimensions[1..].iter();
    let main = Split {
        along,
        series: findings.first_of(&[Role::Speed], along).or(series.next()),
    };
    let by_heading = Split::new(findings, along, &TURNING);
    let turning = by_heading
        .series
        .filter(|turning| !main.series.is_some_and(|main| main.is(turning)));
    let idle = findings.gauges.iter().filter(|gauge| gauge.is_idle);
    let idle: Vec<String> = idle.map(|gauge| gauge.title()).collect();
    Some(html! {
        @if !idle.is_empty() { p.note { "Zero wherever there is a value, and not drawn: " (idle.join("; ")) "." } }
        @if gauges.len() + idle.len() < findings.gauges.len() {
            p.note {
                "These are the " (gauges.len()) " of " (findings.gauges.len()) " quantities that govern most. "
                code { "conditions.parquet" } " has them all."
            }
        }
        (draw(main))
        @if let Some(turning) = turning {
            details { summary { "The same, with a curve for each " (turning.name()) } (draw(by_heading)) }
        }
    })
}

/// Those that govern most often come first.
pub(super) fn leading<'a>(findings: &'a Findings, most: usize) -> Vec<&'a Gauge<'a>> {
    let mut gauges: Vec<&Gauge> = findings
        .gauges
        .iter()
        .filter(|gauge| !gauge.is_idle)
        .collect();
    gauges.sort_by_key(|gauge| std::cmp::Reverse(gauge.governs));
    gauges.truncate(most);
    gauges
}

pub(super) fn keys(findings: &Findings) -> impl Iterator<Item = Key> {
    let limited = !findings.study.assessment().criteria.is_empty();
    let lost = findings
        .summaries()
        .iter()
        .any(|summary| summary.lost() > 0);
    let cross = Pen::new(SOFT, Shape::Cross);
    let keys = [
        limited.then(|| Key::dashes("criterion", INK)),
        lost.then(|| Key::dot("runs were lost here", cross)),
    ];
    keys.into_iter().flatten()
}

pub(super) fn chart(
    findings: &Findings,
    gauge: &Gauge,
    split: Split,
    curves: &[Curve<usize>],
) -> Chart {
    let worst_of = |curve: &Curve<usize>| -> Vec<Option<(f64, Estimate)>> {
        let point = |group: &Vec<usize>| {
            let (condition, estimate) = gauge.worst(group.iter().copied())?;
            Some((split.along.value(condition) + curve.nudge, estimate))
        };
        curve.points.iter().map(point).collect()
    };
    let worst: Vec<_> = curves.iter().map(worst_of).collect();
    let known = worst.iter().flatten().flatten();
    let estimates: Vec<Estimate> = known.map(|point| point.1).collect();
    let (x, y) = (split.along.scale(), scale(gauge, &estimates));
    let mut marks = Vec::new();
    if let Some(criterion) = gauge.criterion {
        let beyond = if gauge.more_is_worse() {
            y.end
        } else {
            y.start
        };
        let [left, right] = [x.start, x.end].map(|x| [x, criterion.limit]);
        marks.push(Mark::block(left, [x.end, beyond], BEYOND));
        marks.push(Mark::Dashes(vec![left, right], INK));
    }
    if estimates.is_empty() {
        let middle = [(x.start + x.end) / 2.0, (y.start + y.end) / 2.0];
        let text = "no run gave a value".to_owned();
        marks.push(Mark::Text(middle, text, Anchor::Middle, SOFT));
    }
    for (curve, worst) in curves.iter().zip(&worst) {
        for stretch in worst.split(Option::is_none) {
            marks.extend(estimated(stretch.iter().flatten().copied(), curve.pen));
        }
        let has_lost = |condition: &&usize| findings.summaries()[**condition].lost() > 0;
        for &condition in curve
            .points
            .iter()
            .filter_map(|group| group.iter().find(has_lost))
        {
            let at = [
                split.along.value(condition) + CROSS_NUDGES * curve.nudge,
                y.end,
            ];
            marks.push(Mark::Dot(at, Pen::new(curve.pen.colour, Shape::Cross)));
        }
    }
    let mut chart = Chart::new(gauge.title(), Chart::SMALL, x, y);
    chart.marks = marks;
    chart
}

fn scale(gauge: &Gauge, estimates: &[Estimate]) -> Scale {
    let (unit, limit) = (gauge.unit(), gauge.criterion.map(|each| each.limit));
    let [least, most] = extent(estimates.iter().map(|each| each.value).chain(limit));
    let is_probability = matches!(
        gauge.quantity.subject,
        Subject::CrashProbability | Subject::TakeOffProbability
    );
    let reach = if most > 0.0 && !is_probability {
        MOST_STRETCH * most
    } else {
        f64::MAX
    };
    let highs = estimates.iter().filter(|each| each.high.is_finite());
    let values = highs.map(|each| each.high.min(reach)).chain([least, most]);
    match limit {
        Some(limit) if limit > 0.0 && most > WIDE_RANGE * limit => {
            Scale::compressed(format!("{unit}, log scale"), limit, values)
        }
        _ if gauge.more_is_worse() || is_probability => Scale::with_zero(unit, values),
        _ => Scale::around(unit, values),
    }
}

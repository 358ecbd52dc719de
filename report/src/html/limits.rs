//! The limiting wave height: round the headings, against the period, and as a table.

use super::gauge::governing_in_words;
use super::heights::{Heights, Projection};
use super::parts::{capitalised, figures, left_out, prose, table, text};
use super::split::Split;
use super::{Findings, polar};
use crate::answer::words::{self, height, range};
use crate::plot::style::{Pen, SHADE, SOFT, Shape};
use crate::plot::{Chart, Key, Mark, Point};
use foilborne_results::{Lies, Limit};
use foilborne_study::Role;
use foilborne_study::words::significant;
use maud::{Markup, html};

/// Besides the first, which is the lowest of them all.
const MOST_PANELS: usize = 8;
const MOST_ROWS: usize = 200;

struct Flat;

impl Projection for Flat {
    fn place(&self, at: Point) -> Point {
        at
    }

    fn path(&self, from: Point, to: Point) -> Vec<Point> {
        vec![from, to]
    }

    fn rising(&self, _: f64) -> f64 {
        0.0
    }
}

pub(super) fn height_in_words(findings: &Findings, limit: &Limit) -> String {
    let flown = |at: Option<&usize>| height(at.map_or(0.0, |&at| findings.summaries()[at].hs));
    match limit.lies {
        Lies::WithinSweep => format!("{} m", significant(limit.hs.unwrap_or(0.0))),
        Lies::BelowSweep => format!("below {} m", flown(limit.conditions.first())),
        Lies::AboveSweep => format!("above {} m", flown(limit.conditions.last())),
        Lies::NotFlown => "not known yet".to_owned(),
    }
}

pub(super) fn chart(findings: &Findings, title: String, split: Split, limits: &[&Limit]) -> Chart {
    let (heights, x) = (Heights::new(findings), split.along.scale());
    let zones = [
        [heights.scale.start, heights.lowest],
        [heights.highest, heights.scale.end],
    ];
    let zones = zones.map(|[low, high]| Mark::block([x.start, low], [x.end, high], SHADE));
    let mut chart = Chart::new(title, Chart::SMALL, x, heights.scale.clone());
    chart.marks.extend(zones);
    for curve in split.curves(limits) {
        chart
            .marks
            .extend(heights.marks(split.along, &curve, &Flat));
    }
    chart
}

pub(super) fn keys() -> [Key; 2] {
    let arrow = Pen::new(SOFT, Shape::Arrow(0.0));
    [
        Key::area("outside the sweep", SHADE),
        Key::hollow_dot(
            "no limit found: it lies beyond the seas flown, as the arrow points",
            arrow,
        ),
    ]
}

pub(super) fn section(findings: &Findings) -> Option<Markup> {
    findings.has_envelope().then_some(())?;
    let mut limits: Vec<&Limit> = findings.analysis.envelope.iter().collect();
    let height = findings.height;
    let round = findings.dimension(Role::Heading).map(|heading| {
        let split = Split::new(findings, heading, &[Role::Speed]);
        panels(findings, split, Role::Period, &limits, polar::chart)
    });
    let by_period = findings.dimension(Role::Period).map(|period| {
        let split = Split::new(findings, period, &[Role::Speed]);
        (
            period.name(),
            panels(findings, split, Role::Heading, &limits, chart),
        )
    });
    limits.sort_by(|a, b| (a.is_idle().cmp(&b.is_idle())).then(a.order().total_cmp(&b.order())));
    Some(html! {
        p { "The " (height) " at which, coming up from calm water, a criterion is first broken or a run is first lost." }
        @if let Some(figures) = &round {
            h3 { "Over heading and speed" }
            p.note { "The bow points up. Each point lies towards where the waves come from, and further out is better." }
            (figures)
        }
        @if let Some((period, figures)) = &by_period { h3 { "Against " (period) } (figures) }
        details open[round.is_none() && by_period.is_none()] {
            summary { "Table of limits, lowest first" }
            (listing(findings, &limits))
        }
    })
}

/// A chart of all the limits, and one for each band of the axis with the role `apart`.
fn panels(
    findings: &Findings,
    split: Split,
    apart: Role,
    limits: &[&Limit],
    draw: fn(&Findings, String, Split, &[&Limit]) -> Chart,
) -> Markup {
    let apart_by = findings.dimension(apart);
    let title = match apart_by {
        Some(dimension) => format!("Lowest at any {}", dimension.name()),
        None => format!("Limiting {}", findings.height),
    };
    let mut charts = vec![draw(findings, title, split, limits)];
    if let Some(bands) = apart_by.map(|dimension| dimension.bands(MOST_PANELS)) {
        for (band, pile) in bands.deal(limits).iter().enumerate() {
            charts.push(draw(findings, capitalised(&bands.label(band)), split, pile));
        }
    }
    let keys: Vec<Key> = split.keys().into_iter().chain(keys()).collect();
    html! {
        p.note {
            (split.folding(findings, "lowest", &[Role::Height, apart]))
            @if apart_by.is_some_and(|dimension| dimension.len() > MOST_PANELS) {
                " A chart for a range shows the lowest in that range."
            }
            @if limits.iter().any(|limit| limit.is_idle() && limit.governing.is_some()) {
                " A limit above the seas that occur at its period is shown only where the point has no other."
            }
            @if limits.iter().any(|limit| limit.lies == Lies::NotFlown) {
                " Where higher seas still wait for runs, an arrow marks the highest that is known to pass."
            }
        }
        (figures(&keys, &charts))
    }
}

fn listing(findings: &Findings, limits: &[&Limit]) -> Markup {
    let rows = limits.iter().take(MOST_ROWS).map(|limit| {
        [
            text(height_in_words(findings, limit)),
            text(range([limit.low, limit.high])),
            html! {
                (governing_in_words(findings.study, limit.governing))
                @if limit.passes_above { br; small { "a higher sea passes" } }
                @if limit.is_idle() && limit.governing.is_some() { br; small { "in seas that do not occur" } }
            },
            prose(&words::line(findings.study, limit.conditions[0])),
        ]
    });
    html! {
        (left_out(MOST_ROWS, limits.len(), "the lowest", "envelope.parquet"))
        (table(["Limit", "95% (m)", "Set by", "Setting"], rows))
    }
}

//! The limiting wave height: round the headings, against the period, and as a table.

use super::dimension::{Dimension, Placed};
use super::gauge::governing_in_words;
use super::parts::{capitalised, figures, height, left_out, prose, range, table, text};
use super::split::{Curve, Split, interval};
use super::{Findings, polar};
use crate::pictures::plot::style::{Pen, SHADE, SOFT, Shape, faded};
use crate::pictures::plot::{Chart, Key, Mark, Point, Scale, extent};
use crate::{Lies, Limit};
use foilborne_study::Role;
use foilborne_study::words::significant;
use maud::{Markup, html};

/// Besides the first, which is the lowest of them all.
const MOST_PANELS: usize = 8;
const MOST_ROWS: usize = 200;
/// The depth of the shaded zones beyond the sweep, as a share of its highest sea.
const ZONE: f64 = 0.18;

/// The heights that were flown, and the scale that shows them with a zone on either side.
pub(super) struct Heights {
    pub lowest: f64,
    pub highest: f64,
    pub scale: Scale,
}

/// How a chart puts heights on the page.
pub(super) trait Projection {
    /// Of a value along the chart and a height.
    fn place(&self, at: Point) -> Point;
    /// The way between two points; empty if they are not to be joined.
    fn path(&self, from: Point, to: Point) -> Vec<Point>;
    /// The direction of rising height, in degrees clockwise from upwards.
    fn rising(&self, along: f64) -> f64;
}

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

impl Heights {
    pub fn new(findings: &Findings) -> Self {
        let [lowest, highest] = extent(findings.summaries().iter().map(|summary| summary.hs));
        let zone = ZONE * highest.max(1e-6);
        let title = format!("Limiting {} (m)", findings.height);
        let mut scale = Scale::between(title, (lowest - zone).min(0.0), highest + zone);
        scale
            .ticks
            .retain(|tick| (0.0..=highest * 1.001).contains(tick));
        Self {
            lowest,
            highest,
            scale,
        }
    }

    /// A limit outside the sweep is put in the zone beyond it, where it cannot be read as a value.
    fn shown(&self, limit: &Limit, rank: f64) -> Option<f64> {
        let beyond = (self.scale.end - self.highest) * (0.5 - 0.6 * rank);
        match limit.lies {
            Lies::WithinSweep => limit.hs,
            Lies::AboveSweep => Some(self.highest + beyond),
            Lies::BelowSweep => Some(self.lowest - beyond),
            Lies::NotFlown => limit.low,
        }
    }

    /// The heights that the interval of the lowest of a group spans, if it is shown at `height`.
    fn interval(&self, lowest: &Limit, group: &[&Limit], height: f64) -> Option<[f64; 2]> {
        // The lowest of several limits may be as low as any of them may be.
        let known = group.iter().filter(|each| each.lies != Lies::NotFlown);
        let lows = known.map(|each| each.low.unwrap_or(self.scale.start));
        let (low, high) = (
            lows.fold(height, f64::min),
            lowest.high.unwrap_or(self.scale.end),
        );
        match lowest.lies {
            Lies::AboveSweep => (low < self.highest).then_some([low, height]),
            Lies::BelowSweep => (high > self.lowest).then_some([height, high]),
            Lies::WithinSweep => Some([low, high]),
            Lies::NotFlown => None,
        }
    }

    pub fn marks(
        &self,
        along: &Dimension,
        curve: &Curve<&Limit>,
        chart: &dyn Projection,
    ) -> Vec<Mark> {
        let (mut marks, mut dots, pen) = (Vec::new(), Vec::new(), curve.pen);
        let mut before: Option<(Point, Lies)> = None;
        for group in &curve.points {
            let limit = lowest(group.iter().copied());
            let height = limit.and_then(|limit| self.shown(limit, curve.rank));
            let Some((limit, height)) = limit.zip(height) else {
                before = None;
                continue;
            };
            let x = along.value(limit.condition()) + curve.nudge;
            if let Some((from, lies)) = before.replace(([x, height], limit.lies)) {
                let found = lies == Lies::WithinSweep && limit.lies == lies;
                let (opacity, width) = if found { (1.0, 1.75) } else { (0.35, 1.0) };
                let path = chart.path(from, [x, height]);
                marks.push(Mark::Line(path, faded(pen.colour, opacity), width));
            }
            let at = |height| chart.place([x, height]);
            let ends = self.interval(limit, group, height);
            marks.extend(ends.map(|[low, high]| interval(at(low), at(high), pen)));
            let arrow = |turn| Pen::new(pen.colour, Shape::Arrow(chart.rising(x) + turn));
            dots.push(match limit.lies {
                Lies::AboveSweep | Lies::NotFlown => Mark::HollowDot(at(height), arrow(0.0)),
                Lies::BelowSweep => Mark::HollowDot(at(height), arrow(180.0)),
                Lies::WithinSweep => Mark::Dot(at(height), pen),
            });
        }
        marks.extend(dots);
        marks
    }
}

pub(super) fn lowest<'a>(limits: impl Iterator<Item = &'a Limit>) -> Option<&'a Limit> {
    limits.min_by(|a, b| a.order().total_cmp(&b.order()))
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

/// All of a limit's setting but the height, which a condition's description starts with.
pub(super) fn line_in_words(findings: &Findings, limit: &Limit) -> String {
    let whole = findings.study.describe(limit.condition());
    whole
        .split_once(", ")
        .map_or("", |(_, rest)| rest)
        .to_owned()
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
    limits.sort_by(|a, b| a.order().total_cmp(&b.order()));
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
            },
            prose(&line_in_words(findings, limit)),
        ]
    });
    html! {
        (left_out(MOST_ROWS, limits.len(), "the lowest", "envelope.parquet"))
        (table(["Limit", "95% (m)", "Set by", "Setting"], rows))
    }
}

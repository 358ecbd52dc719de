//! Limiting heights as marks, on a flat chart or a polar one.

use super::Findings;
use super::dimension::{Dimension, Placed};
use super::split::{Curve, interval};
use crate::plot::style::{Pen, Shape, faded};
use crate::plot::{Mark, Point, Scale, extent};
use foilborne_results::{Lies, Limit};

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
        let known = (group.iter()).filter(|each| each.lies != Lies::NotFlown);
        let known = known.filter(|each| each.low.unwrap_or(0.0) < each.ceiling || lowest.is_idle());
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
            let limit = Limit::lowest(group.iter().copied());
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

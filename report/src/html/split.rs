//! Deals findings into the curves and points of a chart.

use super::Findings;
use super::dimension::{Dimension, Placed};
use crate::plot::style::{PENS, Pen, SOFT, faded};
use crate::plot::{Key, Mark, Point};
use foilborne_results::Estimate;
use foilborne_study::Role;
use foilborne_study::words::listed;

/// On one curve. Neighbouring values share a point beyond this.
const MOST_POINTS: usize = 40;
/// Between the points of two curves, as a share of the chart's width, so that intervals show.
const NUDGE: f64 = 0.009;
const INTERVAL_OPACITY: f64 = 0.5;

/// One axis along the chart, and perhaps another with a curve for each value.
#[derive(Clone, Copy)]
pub(super) struct Split<'a> {
    pub along: &'a Dimension<'a>,
    pub series: Option<&'a Dimension<'a>>,
}

pub(super) struct Curve<T> {
    pub pen: Pen,
    /// Its place among the curves, from -0.5 to 0.5.
    pub rank: f64,
    /// To add to each value along the chart.
    pub nudge: f64,
    /// The findings that each point stands for.
    pub points: Vec<Vec<T>>,
}

impl<'a> Split<'a> {
    /// With a curve for each value of the first of `series` that is swept.
    pub fn new(findings: &'a Findings<'a>, along: &'a Dimension<'a>, series: &[Role]) -> Self {
        let series = findings.first_of(series, along);
        Self { along, series }
    }

    pub fn curves<T: Placed>(self, items: &[T]) -> Vec<Curve<T>> {
        let piles = match self.series {
            Some(series) => series.bands(PENS.len()).deal(items),
            None => vec![items.to_vec()],
        };
        let (points, scale) = (self.along.bands(MOST_POINTS), self.along.scale());
        let count = piles.len() as f64;
        let curve = |(place, (pile, pen)): (usize, (&Vec<T>, Pen))| {
            let off_centre = place as f64 - (count - 1.0) / 2.0;
            Curve {
                pen,
                rank: off_centre / count,
                nudge: off_centre * NUDGE * (scale.end - scale.start),
                points: points.deal(pile),
            }
        };
        piles.iter().zip(PENS).enumerate().map(curve).collect()
    }

    /// An entry for each curve, and one for the intervals.
    pub fn keys(self) -> Vec<Key> {
        let bands = self.series.map(|series| series.bands(PENS.len()));
        let of_curves = bands.iter().flat_map(|bands| {
            (0..bands.ends.len()).map(|band| Key::series(bands.label(band), PENS[band]))
        });
        of_curves
            .chain([Key::interval(faded(SOFT, INTERVAL_OPACITY))])
            .collect()
    }

    /// The sentence that says what a point is the `worst` of; `absent` roles are in no point.
    pub fn folding(self, findings: &Findings, worst: &str, absent: &[Role]) -> String {
        let (mut folded, mut banded) = (Vec::new(), Vec::new());
        for each in &findings.dimensions {
            let room = match self.series {
                _ if each.is(self.along) => Some(MOST_POINTS),
                Some(series) if each.is(series) => Some(PENS.len()),
                _ => None,
            };
            match room {
                Some(room) if each.drawn() > room => {
                    banded.push(format!("neighbouring values of {}", each.name()))
                }
                None if !absent.contains(&each.role()) => folded.push(each.noun().to_owned()),
                _ => {}
            }
        }
        folded.extend(banded);
        match folded.is_empty() {
            true => String::new(),
            false => format!("Each point is the {worst} over {}.", listed(&folded, "and")),
        }
    }
}

pub(super) fn interval(from: Point, to: Point, pen: Pen) -> Mark {
    Mark::Line(vec![from, to], faded(pen.colour, INTERVAL_OPACITY), 2.5)
}

/// A line through estimates, each at its place along the chart and with its interval.
pub(super) fn estimated(points: impl Iterator<Item = (f64, Estimate)>, pen: Pen) -> Vec<Mark> {
    let (mut line, mut marks) = (Vec::new(), Vec::new());
    for (x, Estimate { value, low, high }) in points {
        line.push([x, value]);
        marks.extend([
            interval([x, low], [x, high], pen),
            Mark::Dot([x, value], pen),
        ]);
    }
    marks.push(Mark::Line(line, pen.colour, 1.5));
    marks
}

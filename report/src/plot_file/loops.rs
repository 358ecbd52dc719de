//! Each surface's loop gain as a Nichols chart, on which the margins are distances from one point.

use crate::margin_words::margins;
use crate::plot::style::{INK, PENS, Pen, SOFT, Shape, VERMILION, faded};
use crate::plot::{Chart, Mark, Point, Scale};
use foilborne_design::{MarginReport, StabilityReport, least_margins};

const SIZE: Point = [310.0, 230.0];
const CHARTS_A_ROW: usize = 3;
/// Either side of 0 dB.
const DECIBELS: f64 = 40.0;
/// The gain and phase margins that are shaded.
const USUAL: [f64; 2] = [6.0, 35.0];

pub(super) const NOTE: &str = "A loop's chart is its gain against its phase, with the other loops \
    closed. Its gain and phase margins are the upright and level distances from the cross; the shaded \
    diamond reaches 6 dB and 35°. The titles give the least gain, phase and delay margins.";

/// A chart for each surface, with a curve for each of the reports in the colour of its pen.
pub(super) fn rows(reports: &[&StabilityReport]) -> Vec<Vec<Chart>> {
    let mut names: Vec<&str> = Vec::new();
    for (name, _) in reports.iter().flat_map(|report| &report.margins.0) {
        if !names.contains(&name.as_str()) {
            names.push(name);
        }
    }
    let row = |names: &[&str]| names.iter().map(|name| chart(name, reports)).collect();
    names.chunks(CHARTS_A_ROW).map(row).collect()
}

fn chart(surface: &str, reports: &[&StabilityReport]) -> Chart {
    let loops = || {
        (reports.iter().zip(PENS)).filter_map(|(own, pen)| Some((own.margins.get(surface)?, pen)))
    };
    let least = margins(least_margins(loops().map(|(own, _)| own))).join(", ");
    let mut chart = Chart::new(
        format!("{surface}: {least}"),
        SIZE,
        Scale::between("Phase (deg)", -360.0, 0.0).with_ticks_every(90.0),
        Scale::between("Loop gain (dB)", -DECIBELS, DECIBELS).with_ticks_every(20.0),
    );
    let [gain, phase] = USUAL;
    let diamond = [[-phase, 0.0], [0.0, gain], [phase, 0.0], [0.0, -gain]];
    chart.marks.extend([
        Mark::Area(
            diamond.map(|[x, y]| [x - 180.0, y]).into(),
            faded(VERMILION, 0.2),
        ),
        Mark::Line(vec![[-360.0, 0.0], [0.0, 0.0]], SOFT, 0.75),
        Mark::Line(vec![[-180.0, -DECIBELS], [-180.0, DECIBELS]], SOFT, 0.75),
        Mark::Dot([-180.0, 0.0], Pen::new(INK, Shape::Cross)),
    ]);
    for (own, pen) in loops() {
        let stretches = stretches(own).into_iter();
        (chart.marks).extend(stretches.map(|points| Mark::Line(points, pen.colour, 1.25)));
    }
    chart
}

/// The parts of the curve that are on the chart, broken where the phase wraps round.
fn stretches(report: &MarginReport) -> Vec<Vec<Point>> {
    let points = report.loop_gain.iter();
    let points: Vec<Point> = points
        .map(|&[_, size, phase]| [phase.rem_euclid(360.0) - 360.0, size])
        .collect();
    let is_shown = |point: &Point| point[1].abs() < DECIBELS;
    let joined = points.chunk_by(|a, b| is_shown(a) && is_shown(b) && (a[0] - b[0]).abs() < 180.0);
    joined
        .filter(|part| part.len() > 1)
        .map(Vec::from)
        .collect()
}

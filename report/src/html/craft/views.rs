//! Three views of an outline, all to one scale.

use super::labels::{Labels, MOST_NAMES};
use crate::outline::{Kind, Outline};
use crate::plot::style::{SKY, faded};
use crate::plot::{Chart, Mark, Point, Scale, extent};
use foilborne_core::craft::Xyz;

/// The most pixels that the craft may take in x, y and z.
const ROOM: [f64; 3] = [525.0, 230.0, 300.0];
/// Pixels round the craft in x, y and z, for the names.
const BORDER: [f64; 3] = [55.0, 40.0, 28.0];
const LEAST_SIZE: f64 = 130.0;
const PIXELS_A_TICK: f64 = 40.0;

const AXES: [&str; 3] = ["x forward (m)", "y to starboard (m)", "z down (m)"];
/// Each view's title, and the axes that run to the right and down the page.
const VIEWS: [(&str, [usize; 2]); 3] = [
    ("From starboard", [0, 2]),
    ("From astern", [1, 2]),
    ("From above", [0, 1]),
];

/// The still water's surface, as the trimmed craft sees it.
#[derive(Clone, Copy)]
pub(super) struct Waterline {
    /// Of the origin above it.
    pub height: f64,
    pub pitch: f64,
}

impl Waterline {
    fn z_at(self, x: f64) -> f64 {
        self.height / self.pitch.cos() + x * self.pitch.tan()
    }
}

pub(super) fn draw(outline: &Outline, waterline: Waterline) -> Vec<Chart> {
    let corners = || outline.pieces.iter().flat_map(|piece| &piece.corners);
    let mut ends = [0, 1, 2].map(|axis| extent(corners().map(|corner| corner[axis])));
    ends[2] = extent(
        ends[2]
            .into_iter()
            .chain(ends[0].map(|x| waterline.z_at(x))),
    );
    let fits = (0..3).map(|axis| ROOM[axis] / (ends[axis][1] - ends[axis][0]).max(1e-6));
    let pixels_a_metre = fits.fold(f64::INFINITY, f64::min);
    let scale = |axis: usize, downwards: bool| {
        let [low, high] = ends[axis];
        let pixels = ((high - low) * pixels_a_metre + 2.0 * BORDER[axis]).max(LEAST_SIZE);
        let half = pixels / pixels_a_metre / if downwards { -2.0 } else { 2.0 };
        let middle = (low + high) / 2.0;
        let scale = Scale::between(AXES[axis], middle - half, middle + half);
        (scale.with_up_to(pixels / PIXELS_A_TICK), pixels)
    };
    let amidships = (ends[0][0] + ends[0][1]) / 2.0;
    let view = |(title, [right, down]): (&str, [usize; 2])| {
        let ((x, width), (y, height)) = (scale(right, false), scale(down, true));
        let mut marks = Vec::new();
        if down == 2 {
            let level = |at: f64| [at, waterline.z_at(if right == 0 { at } else { amidships })];
            marks.extend(water([x.start, x.end].map(level), y.start));
        }
        // From astern, the parts lie too much behind each other to be named.
        let labels =
            (right == 0).then(|| Labels::new([x.start, y.end], [width, height], pixels_a_metre));
        marks.extend(parts(outline, [right, down], labels));
        let mut chart = Chart::new(title, [width, height], x, y);
        chart.marks = marks;
        chart
    };
    VIEWS.map(view).into()
}

fn water([left, right]: [Point; 2], bottom: f64) -> [Mark; 2] {
    let body = vec![left, right, [right[0], bottom], [left[0], bottom]];
    [
        Mark::Area(body, faded(SKY, 0.13)),
        Mark::Dashes(vec![left, right], SKY),
    ]
}

fn parts(outline: &Outline, axes: [usize; 2], mut labels: Option<Labels>) -> Vec<Mark> {
    let (seen, mut marks) = (|at: &Xyz| axes.map(|axis| at[axis]), Vec::new());
    for piece in &outline.pieces {
        let corners: Vec<Point> = piece.corners.iter().map(seen).collect();
        if let Some(labels) = labels.as_mut().filter(|_| piece.kind != Kind::Hull) {
            labels.avoid(&corners);
        }
        marks.extend(piece.marks(corners));
    }
    let names = outline.names.iter().take(MOST_NAMES);
    let placed = names.filter_map(|(at, name)| labels.as_mut()?.place(seen(at), name));
    marks.into_iter().chain(placed.flatten()).collect()
}

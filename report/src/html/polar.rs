//! The limiting wave height round the craft. Only the sides that were flown are drawn.

use super::Findings;
use super::heights::{Heights, Projection};
use super::split::Split;
use crate::plot::style::{INK, RULE, SHADE, SOFT, WHITE, faded};
use crate::plot::{Anchor, Chart, Mark, Point, Scale, text_width};
use foilborne_results::Limit;
use foilborne_study::words::setting;

/// Of a half and of a whole circle, so that four or three stand across the page.
const RADII: [f64; 2] = [165.0, 128.0];
/// Beside the rim, and beside the flat side of a half circle.
const MARGINS: [f64; 2] = [52.0, 48.0];
const ABOVE: f64 = 60.0;
const BELOW: f64 = 26.0;
/// Headings further apart than this, in degrees, are not joined.
const WIDEST_JOINED: f64 = 91.0;
const ARC_STEP: f64 = 3.0;
const WORDS: [&str; 4] = ["following", "port beam", "head", "stbd beam"];

struct Dial<'a> {
    centre: Point,
    radius: f64,
    scale: &'a Scale,
    /// The first and last heading that it shows.
    sector: [f64; 2],
}

impl Projection for Dial<'_> {
    fn place(&self, [heading, height]: Point) -> Point {
        self.at(heading, self.radius * self.scale.share(height))
    }

    fn path(&self, from: Point, to: Point) -> Vec<Point> {
        let turn = (to[0] - from[0]).rem_euclid(360.0);
        match turn <= WIDEST_JOINED {
            true => self.arc(from, [from[0] + turn, to[1]]),
            false => Vec::new(),
        }
    }

    fn rising(&self, heading: f64) -> f64 {
        heading + 180.0
    }
}

impl Dial<'_> {
    /// Following seas come from below, and those of heading 90 from port, on the left.
    fn at(&self, heading: f64, distance: f64) -> Point {
        let (sin, cos) = heading.to_radians().sin_cos();
        [
            self.centre[0] - distance * sin,
            self.centre[1] + distance * cos,
        ]
    }

    fn arc(&self, from: Point, to: Point) -> Vec<Point> {
        let steps = ((to[0] - from[0]).abs() / ARC_STEP).ceil().max(1.0);
        let between =
            |step: u32| [0, 1].map(|i| from[i] + (to[i] - from[i]) * f64::from(step) / steps);
        (0..=steps as u32)
            .map(|step| self.place(between(step)))
            .collect()
    }

    fn ring(&self, height: f64) -> Vec<Point> {
        self.arc([self.sector[0], height], [self.sector[1], height])
    }

    fn zone(&self, inner: f64, outer: f64) -> Mark {
        let outline = self
            .ring(outer)
            .into_iter()
            .chain(self.ring(inner).into_iter().rev());
        Mark::Area(outline.collect(), SHADE)
    }

    fn spoke(&self, heading: f64) -> Vec<Mark> {
        let mut marks = vec![Mark::Line(
            vec![self.centre, self.at(heading, self.radius)],
            RULE,
            0.75,
        )];
        let (number, words) = (
            format!("{}°", heading % 360.0),
            WORDS[heading as usize / 90 % 4],
        );
        let label = |at, text: &str| Mark::Text(at, text.to_owned(), Anchor::Middle, INK);
        if heading % 180.0 == 0.0 {
            marks.push(label(
                self.at(heading, self.radius + 13.0),
                &format!("{number} {words}"),
            ));
        } else if heading % 90.0 == 0.0 {
            let [x, y] = self.at(heading, self.radius + 22.0);
            let lines = [number.as_str()].into_iter().chain(words.split(' '));
            marks.extend(
                lines
                    .zip([-14.0, 0.0, 14.0])
                    .map(|(line, down)| label([x, y + down], line)),
            );
        } else {
            marks.push(Mark::Text(
                self.at(heading, self.radius + 17.0),
                number,
                Anchor::Middle,
                SOFT,
            ));
        }
        marks
    }

    fn face(&self, heights: &Heights) -> Vec<Mark> {
        let mut marks = vec![
            self.zone(self.scale.start, heights.lowest),
            self.zone(heights.highest, self.scale.end),
        ];
        marks.extend(
            self.scale
                .ticks
                .iter()
                .map(|&tick| Mark::Line(self.ring(tick), RULE, 0.75)),
        );
        marks.push(Mark::Line(self.ring(self.scale.end), SOFT, 0.75));
        let spokes = (0..12).map(|spoke| self.sector[0] + 30.0 * f64::from(spoke));
        marks.extend(
            spokes
                .filter(|&heading| heading <= self.sector[1])
                .flat_map(|heading| self.spoke(heading)),
        );
        marks
    }

    /// Along the centreline, on the side that is free if one is.
    fn ring_labels(&self) -> Vec<Mark> {
        let label = |&tick: &f64| {
            let ([x, y], text) = (self.place([180.0, tick]), format!("{} m", setting(tick)));
            let width = text_width(&text);
            let left = if self.sector[0] == 0.0 {
                x + 9.0
            } else {
                x - 9.0 - width
            };
            let backing = Mark::block(
                [left - 1.0, y - 6.0],
                [left + width, y + 6.0],
                faded(WHITE, 0.7),
            );
            [backing, Mark::Text([left, y], text, Anchor::Start, INK)]
        };
        self.scale.ticks.iter().flat_map(label).collect()
    }
}

pub(super) fn chart(findings: &Findings, title: String, split: Split, limits: &[&Limit]) -> Chart {
    let any_within = |from: f64| {
        let mut turned = split
            .along
            .values()
            .iter()
            .map(|heading| (heading - from).rem_euclid(360.0));
        turned.any(|turned| turned > 0.0 && turned < 180.0)
    };
    let (sides, sector) = match (any_within(0.0), any_within(180.0)) {
        (true, true) => ([true, true], [0.0, 360.0]),
        (false, true) => ([false, true], [180.0, 360.0]),
        (_, false) => ([true, false], [0.0, 180.0]),
    };
    let radius = RADII[usize::from(sides == [true; 2])];
    let [left, right] = sides.map(|flown| {
        if flown {
            radius + MARGINS[0]
        } else {
            MARGINS[1]
        }
    });
    let heights = Heights::new(findings);
    let dial = Dial {
        centre: [left, ABOVE + radius],
        radius,
        scale: &heights.scale,
        sector,
    };
    let mut chart = Chart::blank(&title, [left + right, ABOVE + 2.0 * radius + BELOW]);
    chart.marks.push(Mark::Title([2.0, 11.0], title));
    chart.marks.push(Mark::Text(
        [2.0, 28.0],
        heights.scale.title.clone(),
        Anchor::Start,
        SOFT,
    ));
    chart.marks.extend(dial.face(&heights));
    for mut curve in split.curves(limits) {
        // Back to the first heading, which is joined to the last if it is near.
        curve.points.extend_from_within(..1);
        curve.nudge *= 180.0 / (sector[1] - sector[0]);
        chart
            .marks
            .extend(heights.marks(split.along, &curve, &dial));
    }
    chart.marks.extend(dial.ring_labels());
    chart
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn head_seas_are_drawn_at_the_top_and_seas_from_port_on_the_left() {
        let scale = &Scale::between("", 0.0, 4.0);
        let dial = Dial {
            centre: [0.0; 2],
            radius: 100.0,
            scale,
            sector: [0.0, 360.0],
        };
        let at = |heading| dial.place([heading, 2.0]).map(f64::round);
        let expected = [[0.0, 50.0], [-50.0, 0.0], [0.0, -50.0], [50.0, 0.0]];
        assert_eq!([0.0, 90.0, 180.0, 270.0].map(at), expected);
    }
}

//! Finds room for names beside what they name.

use crate::plot::style::{INK, WHITE, faded};
use crate::plot::{Anchor, Mark, Point, text_width};

const LINE_HEIGHT: f64 = 13.0;
/// Pixels between a name and its part, the nearest first.
const GAPS: [f64; 2] = [7.0, 14.0];
/// Points that stand for each edge of a part.
const ALONG_AN_EDGE: u32 = 12;
/// Later names are not tried, as a view has no room for them.
pub(super) const MOST_NAMES: usize = 60;

/// The top left and bottom right, in pixels.
type Room = [Point; 2];

pub(super) struct Labels {
    /// The view's top left, in metres.
    corner: Point,
    size: Point,
    pixels_a_metre: f64,
    parts: Vec<Room>,
    names: Vec<Room>,
}

fn is_clear([from, to]: &Room, others: &[Room]) -> bool {
    let apart = |[start, end]: &Room| (0..2).any(|i| to[i] <= start[i] || from[i] >= end[i]);
    others.iter().all(apart)
}

impl Labels {
    pub fn new(corner: Point, size: Point, pixels_a_metre: f64) -> Self {
        Self {
            corner,
            size,
            pixels_a_metre,
            parts: Vec::new(),
            names: Vec::new(),
        }
    }

    fn pixels(&self, metres: Point) -> Point {
        [0, 1].map(|i| (metres[i] - self.corner[i]) * self.pixels_a_metre)
    }

    fn metres(&self, pixels: Point) -> Point {
        [0, 1].map(|i| self.corner[i] + pixels[i] / self.pixels_a_metre)
    }

    /// Keeps names off the edges between these corners, where it can.
    pub fn avoid(&mut self, corners: &[Point]) {
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            for share in (0..ALONG_AN_EDGE).map(|step| f64::from(step) / f64::from(ALONG_AN_EDGE)) {
                let at = self.pixels([0, 1].map(|i| from[i] + share * (to[i] - from[i])));
                self.parts
                    .push([-4.0, 4.0].map(|reach| at.map(|centre| centre + reach)));
            }
        }
    }

    /// The name on a pale ground; `None` if other names leave it no room.
    pub fn place(&mut self, at: Point, name: &str) -> Option<[Mark; 2]> {
        let ([x, y], width) = (self.pixels(at), text_width(name));
        let mut rooms = Vec::new();
        for gap in GAPS {
            for top in [-0.5, -1.4, 0.4].map(|lines| y + lines * LINE_HEIGHT) {
                let lefts = [x - gap - width, x + gap];
                rooms.extend(lefts.map(|left| [[left, top], [left + width, top + LINE_HEIGHT]]));
            }
        }
        let inside = |[from, to]: &Room| (0..2).all(|i| from[i] >= 0.0 && to[i] <= self.size[i]);
        rooms.retain(|room| inside(room) && is_clear(room, &self.names));
        let best = rooms.iter().find(|room| is_clear(room, &self.parts));
        let room = *best.or(rooms.first())?;
        self.names.push(room);
        let [from, to] = room.map(|corner| self.metres(corner));
        let middle = [0, 1].map(|i| (from[i] + to[i]) / 2.0);
        let text = Mark::Text(middle, name.to_owned(), Anchor::Middle, INK);
        Some([Mark::block(from, to, faded(WHITE, 0.55)), text])
    }
}

//! The things that a chart is made of, and how each is drawn.

use super::style::{Colour, INK, Pen, WHITE};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Plotters draws on whole units, so a picture has this many of them to a pixel.
pub(super) const FINE: f64 = 4.0;
const TEXT_SIZE: f64 = 12.0;
const TITLE_SIZE: f64 = 13.0;
const DOT_RADIUS: f64 = 3.5;

pub type Point = [f64; 2];
pub(super) type Paper<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// Which part of a text is at its point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
}

#[derive(Clone, Debug)]
pub enum Mark {
    /// With its width.
    Line(Vec<Point>, Colour, f64),
    Dashes(Vec<Point>, Colour),
    Area(Vec<Point>, Colour),
    Dot(Point, Pen),
    HollowDot(Point, Pen),
    Text(Point, String, Anchor, Colour),
    /// In bold, from its point onwards.
    Title(Point, String),
}

pub(super) fn units(pixels: f64) -> i32 {
    (pixels * FINE).round() as i32
}

pub(super) fn font(size: f64) -> FontDesc<'static> {
    // Plotters' SVG is written with sizes divided by 1.24.
    ("sans-serif", size * FINE * 1.24).into_font()
}

/// A generous guess, as the font is the reader's.
pub fn text_width(text: &str) -> f64 {
    let width = |letter: char| if letter < '\u{2e80}' { 0.56 } else { 1.0 };
    text.chars().map(width).sum::<f64>() * TEXT_SIZE
}

/// Without what XML forbids, and cut short to fit this width.
pub(super) fn fitted(text: &str, width: f64) -> String {
    let allowed =
        |&letter: &char| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}');
    let mut shown = String::new();
    for letter in text.chars().filter(allowed) {
        if text_width(&shown) > width {
            return shown + "…";
        }
        shown.push(letter);
    }
    shown
}

impl Mark {
    /// The rectangle with these opposite corners.
    pub fn block([x0, y0]: Point, [x1, y1]: Point, colour: Colour) -> Self {
        Self::Area(vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]], colour)
    }

    /// `place` finds a point on the paper.
    pub(super) fn draw(&self, paper: &Paper, place: impl Fn(Point) -> (i32, i32)) -> Drawn {
        let path = |points: &[Point]| points.iter().copied().map(&place).collect::<Vec<_>>();
        let write = |at: Point, text: &str, style: TextStyle, side: HPos| {
            let room = f64::from(paper.dim_in_pixel().0) / FINE;
            let style = style.pos(Pos::new(side, VPos::Center));
            paper.draw_text(&fitted(text, room), &style, place(at))
        };
        match self {
            Self::Line(points, colour, width) => {
                paper.draw(&PathElement::new(path(points), stroke(*colour, *width)))
            }
            Self::Dashes(points, colour) => {
                let (dash, gap, style) = (units(7.0), units(4.0), stroke(*colour, 1.5));
                paper.draw(&DashedPathElement::new(path(points), dash, gap, style))
            }
            Self::Area(points, colour) => paper.draw(&Polygon::new(path(points), colour)),
            Self::Dot(at, pen) => dot(paper, place(*at), *pen, pen.colour),
            Self::HollowDot(at, pen) => dot(paper, place(*at), *pen, WHITE),
            Self::Text(at, text, anchor, colour) => {
                let side = [HPos::Left, HPos::Center][*anchor as usize];
                write(*at, text, font(TEXT_SIZE).color(colour), side)
            }
            Self::Title(at, text) => {
                let bold = font(TITLE_SIZE).style(FontStyle::Bold);
                write(*at, text, bold.color(&INK), HPos::Left)
            }
        }
    }
}

pub(super) fn stroke(colour: Colour, width: f64) -> ShapeStyle {
    colour.stroke_width(units(width) as u32)
}

fn dot(paper: &Paper, at: (i32, i32), pen: Pen, fill: Colour) -> Drawn {
    let corner = |[x, y]: Point| (at.0 + units(x), at.1 + units(y));
    let mut corners: Vec<_> = pen.shape.outline().into_iter().map(corner).collect();
    let (edge, radius) = (stroke(pen.colour, 1.25), units(DOT_RADIUS));
    match corners.is_empty() {
        true => paper.draw(&Circle::new(at, radius, fill.filled()))?,
        false => paper.draw(&Polygon::new(corners.clone(), fill))?,
    }
    if fill == pen.colour {
        Ok(())
    } else if corners.is_empty() {
        paper.draw(&Circle::new(at, radius, edge))
    } else {
        corners.extend_from_within(..2);
        paper.draw(&PathElement::new(corners, edge))
    }
}

/// One entry of a legend.
#[derive(Clone, Debug)]
pub struct Key {
    pub label: String,
    /// In pixels, within [`Key::SIZE`].
    pub(super) sample: Vec<Mark>,
}

impl Key {
    pub(super) const SIZE: Point = [24.0, 14.0];
    const MIDDLE: Point = [12.0, 7.0];
    const ACROSS: [Point; 2] = [[2.0, 7.0], [22.0, 7.0]];

    fn new(label: impl Into<String>, sample: impl Into<Vec<Mark>>) -> Self {
        Self {
            label: label.into(),
            sample: sample.into(),
        }
    }

    pub fn series(label: impl Into<String>, pen: Pen) -> Self {
        let line = Mark::Line(Self::ACROSS.into(), pen.colour, 1.5);
        Self::new(label, [line, Mark::Dot(Self::MIDDLE, pen)])
    }

    pub fn dot(label: impl Into<String>, pen: Pen) -> Self {
        Self::new(label, [Mark::Dot(Self::MIDDLE, pen)])
    }

    pub fn hollow_dot(label: impl Into<String>, pen: Pen) -> Self {
        Self::new(label, [Mark::HollowDot(Self::MIDDLE, pen)])
    }

    pub fn line(label: impl Into<String>, colour: Colour, width: f64) -> Self {
        Self::new(label, [Mark::Line(Self::ACROSS.into(), colour, width)])
    }

    pub fn dashes(label: impl Into<String>, colour: Colour) -> Self {
        Self::new(label, [Mark::Dashes(Self::ACROSS.into(), colour)])
    }

    pub fn area(label: impl Into<String>, colour: Colour) -> Self {
        Self::new(label, [Mark::block([3.0, 1.0], [21.0, 13.0], colour)])
    }

    pub fn interval(colour: Colour) -> Self {
        let upright = vec![[12.0, 0.0], [12.0, 14.0]];
        Self::new("95% interval", [Mark::Line(upright, colour, 2.5)])
    }
}

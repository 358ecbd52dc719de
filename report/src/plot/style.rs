//! Colours that colour-blind readers can tell apart, each paired with a shape.

pub use plotters::style::RGBAColor as Colour;

const fn rgb(hex: u32) -> Colour {
    Colour((hex >> 16) as u8, (hex >> 8) as u8, hex as u8, 1.0)
}

// From the palette of Okabe and Ito.
pub const BLUE: Colour = rgb(0x0072b2);
pub const VERMILION: Colour = rgb(0xd55e00);
pub const GREEN: Colour = rgb(0x009e73);
pub const PURPLE: Colour = rgb(0xcc79a7);
pub const ORANGE: Colour = rgb(0xe69f00);
pub const SKY: Colour = rgb(0x56b4e9);

pub const INK: Colour = rgb(0x1c2733);
pub const SOFT: Colour = rgb(0x566372);
pub const RULE: Colour = rgb(0xdde2e8);
pub const WHITE: Colour = rgb(0xffffff);
/// Over what lies outside the region of interest.
pub const SHADE: Colour = faded(SOFT, 0.11);
/// Over what is not allowed.
pub const BEYOND: Colour = faded(VERMILION, 0.09);

pub const fn faded(colour: Colour, opacity: f64) -> Colour {
    Colour(colour.0, colour.1, colour.2, opacity)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Circle,
    Square,
    Diamond,
    Star,
    Plus,
    Hourglass,
    Pentagon,
    Cross,
    /// An arrowhead, turned clockwise from upwards by this many degrees.
    Arrow(f64),
}

impl Shape {
    /// Its corners, in pixels from its centre; none for a circle.
    pub fn outline(self) -> Vec<[f64; 2]> {
        const ARM: [(f64, f64); 3] = [(-15.0, 5.0), (15.0, 5.0), (45.0, 1.8)];
        let (corners, repeats, turn): (&[(f64, f64)], u32, f64) = match self {
            Self::Circle => (&[], 1, 0.0),
            Self::Square => (&[(45.0, 4.4)], 4, 0.0),
            Self::Diamond => (&[(0.0, 4.6)], 4, 0.0),
            Self::Star => (&[(0.0, 5.4), (36.0, 2.4)], 5, 0.0),
            Self::Plus => (&ARM, 4, 0.0),
            Self::Hourglass => (&[(-42.0, 5.0), (42.0, 5.0), (90.0, 0.7)], 2, 0.0),
            Self::Pentagon => (&[(0.0, 4.2)], 5, 0.0),
            Self::Cross => (&ARM, 4, 45.0),
            Self::Arrow(turn) => (&[(0.0, 5.0)], 3, turn),
        };
        let turns = (0..repeats).map(|each| turn + 360.0 * f64::from(each) / f64::from(repeats));
        let turned = |turn: f64| {
            corners.iter().map(move |(angle, radius)| {
                let (sin, cos) = (angle + turn).to_radians().sin_cos();
                [radius * sin, -radius * cos]
            })
        };
        turns.flat_map(turned).collect()
    }
}

/// How one series is told from the others.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    pub shape: Shape,
}

/// Crosses and arrowheads are kept for lost runs and for values off the scale.
pub const PENS: [Pen; 7] = [
    Pen::new(BLUE, Shape::Circle),
    Pen::new(VERMILION, Shape::Square),
    Pen::new(GREEN, Shape::Diamond),
    Pen::new(PURPLE, Shape::Star),
    Pen::new(ORANGE, Shape::Plus),
    Pen::new(SKY, Shape::Hourglass),
    Pen::new(INK, Shape::Pentagon),
];

impl Pen {
    pub const fn new(colour: Colour, shape: Shape) -> Self {
        Self { colour, shape }
    }
}

//! Charts as lists of marks, drawn as SVG by plotters. Sizes are in CSS pixels.

mod chart;
mod mark;
mod scale;
mod sheet;
pub(crate) mod style;

pub(crate) use chart::Chart;
pub(crate) use mark::{Anchor, Key, Mark, Point, text_width};
pub(crate) use scale::{Scale, extent};
pub(crate) use sheet::Sheet;

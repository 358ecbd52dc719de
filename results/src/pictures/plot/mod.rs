//! Charts as lists of marks, drawn as SVG by plotters. Sizes are in CSS pixels.

mod chart;
mod mark;
mod scale;
mod sheet;
pub(super) mod style;

pub(super) use chart::Chart;
pub(super) use mark::{Anchor, Key, Mark, Point, text_width};
pub(super) use scale::{Scale, extent};
pub(crate) use sheet::Sheet;

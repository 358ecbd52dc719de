//! Reads Foilborne's input files into a checked plan.

mod assessment;
pub mod formats;
mod inputs;
mod problem;
mod study;
mod sweep;

pub use assessment::{Assessment, Bound, Criterion, Subject};
pub use inputs::Inputs;
pub use problem::{Problem, Problems};
pub use study::{Runs, Study};
pub use sweep::{Axis, Cell, Column, ConditionKey, Role};

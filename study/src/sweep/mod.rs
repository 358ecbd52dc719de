//! The sweep: which quantities vary between conditions.

mod axis;

pub use axis::{Axis, Cell, Column, ConditionKey, Role};

//! Physics, engines and linear analysis of Foilborne.

mod condition;
pub mod craft;
mod influence;
pub mod linear;
mod metric;
pub mod sea;

pub use condition::{Condition, Disturbance, Freedoms, Ramp, Water, Wind};
pub use metric::{Metric, MetricKind, Outcome, RunResult, metrics};

/// Standard gravity, m/s².
pub const GRAVITY: f64 = 9.80665;

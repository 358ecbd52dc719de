//! Physics, engines and linear analysis of Foilborne.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod condition;
pub mod craft;
mod engine;
mod flight;
mod influence;
pub mod linear;
mod metric;
mod model;
mod number;
mod numerics;
pub mod sea;
mod trim;

pub use condition::{Condition, Disturbance, Freedoms, Ramp, Water, Wind};
pub use engine::{Dispatcher, Engine, Job, instruction_set};
pub use flight::Flight;
pub use metric::{Metric, MetricKind, Outcome, RunResult, column_of, metrics, snake_case};
pub use number::vector::SimdError;
pub use numerics::NUMERICS;
pub use trim::{FoilTrim, Trim, Unflyable};

/// Standard gravity, m/s².
pub const GRAVITY: f64 = 9.80665;

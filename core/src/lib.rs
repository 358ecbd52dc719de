//! Physics, engines and linear analysis of Foilborne.
//!
//! A [`Condition`] enters, is made ready as a [`Flight`], and an [`Engine`] gives a [`RunResult`] for
//! each of its runs. Nothing here reads a file. Start with `model`, which holds the one force code.
//! Modules use only those before them in: `number`, `craft`, `sea`, `influence`, `model`, `trim`,
//! `stepping`, `tally`, `linear`, `flight`, `engine`, `trial`, `rare`.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod condition;
pub mod craft;
mod engine;
mod failure;
mod flight;
mod influence;
pub mod linear;
mod metric;
mod model;
mod number;
mod numerics;
mod random;
pub mod rare;
pub mod sea;
mod stepping;
mod tally;
mod trial;
mod trim;

pub use condition::{Condition, Disturbance, Freedoms, Manoeuvre, Ramp, Water, Wind};
pub use engine::{Dispatcher, Engine, Job, instruction_set};
pub use failure::{Failure, Fault};
pub use flight::Flight;
pub use metric::{Ending, Metric, MetricKind, Outcome, RunResult, column_of, metrics, snake_case};
pub use number::vector::SimdError;
pub use numerics::NUMERICS;
pub use trial::{Harmonics, Trial, TrialError};
pub use trim::{Afloat, FoilTrim, Towed, TowingTank, Trim, Trimmed, Unflyable};

/// Standard gravity, m/s².
pub const GRAVITY: f64 = 9.80665;

//! Answers about a craft that need no campaign: whether it trims, its drag, its stability,
//! its response to waves, and the gains that it should have.
//!
//! A checked study goes in. Out come reports, one for each craft and speed, which serialise to what
//! the commands print with `--json`. Start at [`stability()`], [`rao()`] and [`tune`].
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod blame;
mod cells;
mod check;
mod drag;
mod margins;
mod mirror;
mod rao;
mod stability;
mod trim;
pub mod tune;
mod waves;

pub use blame::{Blame, BlamedGain, Fault};
pub use cells::Named;
pub use check::{check_as_json, fault, floating};
pub use drag::{DragCurve, DragPoint, drag_curves};
pub use margins::{MarginReport, least_margins};
pub use rao::{Gain, RaoReport, SeaResponse, TimeDomain, WaveResponse, Waveform, rao};
pub use stability::{
    CgLimits, ModeReport, RouthReport, StabilityOptions, StabilityReport, StateSpaceReport,
    stability,
};
pub use trim::{FoilReport, TrimReport};
pub use waves::{RaoOptions, Spacing};

use cells::cells;

/// The motions that tables and plots show unless others are chosen.
pub const USUAL_MOTIONS: [&str; 5] = ["heave_m", "roll_deg", "pitch_deg", "accel_z_g", "accel_y_g"];

/// The verdict on a craft whose roots could not be had.
const UNTRIMMABLE: &str = "untrimmable";

//! Small motions about trim: stability, margins, and the response to waves.
//!
//! Everything here comes from differencing the force code that flies a campaign, but for the sums of
//! `law.rs`. The response to waves chooses a run's band, so it keeps to `libm` and plain loops. For
//! the rest the platform's mathematics is good enough.

mod algebra;
mod band;
mod cg_range;
mod derivatives;
mod law;
mod loop_margins;
mod modes;
mod open_loop;
mod outputs;
mod plant;
mod response;
mod stability;
mod state_space;
mod system;
mod theodorsen;
mod variables;
mod water;

pub use algebra::Routh;
pub(crate) use band::{Felt, KnownGains};
pub use cg_range::{CgLimit, CgRange, CgScan, Loss};
pub use derivatives::{Derivatives, Margins};
pub use law::ControlLaw;
pub use loop_margins::{LoopMargins, LoopShapes, Margin};
pub use modes::{Mode, Unsolved, Verdict};
pub use num_complex::Complex64;
pub use open_loop::{Exposure, OpenLoop, Reach, Transfer};
pub use outputs::{Output, motion_names};
pub use response::{Response, Unsteadiness};
pub use stability::{Instability, Stability, instability, recovery};
pub use state_space::StateSpace;
pub use variables::craft_length;
pub use water::Wave;

use crate::model::state::{HEAVE, PITCH, SURGE};

/// The two halves of a symmetric craft's motion, which do not act on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plane {
    /// Surge, heave and pitch.
    Longitudinal,
    /// Sway, roll and yaw.
    Lateral,
}

impl Plane {
    /// Of a freedom, in the order of [`crate::Freedoms`].
    pub fn of(freedom: usize) -> Self {
        match freedom {
            SURGE | HEAVE | PITCH => Self::Longitudinal,
            _ => Self::Lateral,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Longitudinal => "longitudinal",
            Self::Lateral => "lateral",
        }
    }
}

/// The part of a trimmed craft that is analysed. The default is all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope {
    /// Holds the freedoms outside this plane at their trimmed values.
    pub plane: Option<Plane>,
    /// Without it the control surfaces stay at trim. The speed governor is no part of it.
    pub autopilot: bool,
}

impl Default for Scope {
    fn default() -> Self {
        Self {
            plane: None,
            autopilot: true,
        }
    }
}

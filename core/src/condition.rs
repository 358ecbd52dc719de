//! One point of a study: a craft, the water it meets, and how it is flown.

use crate::Failure;
use crate::craft::{Command, Craft};
use crate::sea::Sea;
use std::sync::Arc;

/// Everything that a run's numbers depend on, apart from its `run` index.
///
/// The craft starts on its course along the earth's x axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// With the CG already where the sweep puts it.
    pub craft: Arc<Craft>,
    pub speed: f64,
    pub water: Water,
    pub wind: Option<Wind>,
    pub sea: Sea,
    pub free: Freedoms,
    pub seed: u64,
    /// Counted time.
    pub duration: f64,
    /// Time flown before counting starts. In waves it is at least two peak periods, and the sea
    /// is ramped in over its first half.
    pub settle: f64,
    /// `None` chooses it from the craft's fastest mode and the sea.
    pub step: Option<f64>,
    pub disturbance: Disturbance,
    pub schedule: Vec<Ramp>,
    pub manoeuvre: Manoeuvre,
    pub failure: Option<Failure>,
}

impl Condition {
    /// The same craft, water and wind, cruising with no waves, disturbance, commands or failure.
    pub fn in_calm_water(&self) -> Self {
        Self {
            sea: Sea::Calm,
            disturbance: Disturbance::default(),
            schedule: Vec::new(),
            manoeuvre: Manoeuvre::Cruise,
            failure: None,
            ..self.clone()
        }
    }

    /// Whether the hull is expected in the water, for all of a run or a part of it.
    pub(crate) fn is_afloat(&self) -> bool {
        self.craft.is_hullborne() || self.manoeuvre != Manoeuvre::Cruise || self.failure.is_some()
    }

    /// With nothing left that a trimmed model does not depend on.
    pub(crate) fn as_trimmed(&self) -> Self {
        Self {
            schedule: self.schedule.clone(),
            manoeuvre: self.manoeuvre,
            failure: self.failure.clone(),
            seed: 0,
            duration: 0.0,
            settle: 0.0,
            step: None,
            ..self.in_calm_water()
        }
    }
}

/// What a run does with the craft that is trimmed at the condition's speed. The throttle starts to
/// move when counting starts, and takes `throttle_time`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Manoeuvre {
    Cruise,
    /// From rest, afloat.
    TakeOff {
        throttle_time: f64,
    },
    /// From trim. The run ends when the craft has slowed to `stop_speed`, which is a tenth of the
    /// condition's speed unless it is given.
    Landing {
        throttle_time: f64,
        stop_speed: Option<f64>,
    },
}

impl Manoeuvre {
    /// The most thrust in a take-off of a craft without thrusters, as a share of its weight.
    pub const ASSUMED_THRUST: f64 = 0.2;

    pub fn is_take_off(self) -> bool {
        matches!(self, Self::TakeOff { .. })
    }

    pub fn is_landing(self) -> bool {
        matches!(self, Self::Landing { .. })
    }
}

/// The water's properties.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Water {
    pub density: f64,
    /// `None` is deep water.
    pub depth: Option<f64>,
    pub vapour_pressure: f64,
}

impl Default for Water {
    /// Deep sea water at 15 °C.
    fn default() -> Self {
        Self {
            density: 1025.0,
            depth: None,
            vapour_pressure: 1670.0,
        }
    }
}

/// A steady, uniform wind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wind {
    pub speed: f64,
    /// The direction it blows towards, clockwise from the bow, like a wave heading.
    pub heading: f64,
}

/// Which of surge, sway, heave, roll, pitch and yaw are free, in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Freedoms(pub [bool; 6]);

impl Freedoms {
    pub const ALL: Self = Self([true; 6]);
    pub const NAMES: [&str; 6] = ["surge", "sway", "heave", "roll", "pitch", "yaw"];
}

/// A departure from trim at the start of a run, in the order of [`Freedoms`].
///
/// Heave is positive up here, as it is in the results. Held freedoms ignore it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Disturbance {
    pub displacement: [f64; 6],
    pub rate: [f64; 6],
}

/// A steady change of one set point. Ramps add up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ramp {
    pub command: Command,
    /// In counted time.
    pub start: f64,
    /// Zero is a step.
    pub length: f64,
    /// In m, m/s, rad or rad/s; of the throttle, a share.
    pub change: f64,
}

//! A craft as its designer describes it: plain data in SI units and radians.
//!
//! Axes are x forward, y starboard and z down, from an origin of the designer's choice.

mod autopilot;
mod foil;
mod hull;
mod section;
mod table;

pub use autopilot::{
    Autopilot, Block, BlockKind, Command, Sampling, Sensor, SensorKind, Signal, Term,
    TransferFunction,
};
pub use foil::{ControlSurface, Foil, Pivot, Side, SurfaceKind};
pub use hull::{Hull, PlaningSurface, ResistanceTable, Station};
pub use section::{Coefficients, LimitLine, LimitLines, LinearSection, Measured, Polar, Section};
pub use table::{OverSpeed, Table};

/// A position or direction in craft axes.
pub type Xyz = [f64; 3];

/// Everything about a craft that the model needs.
#[derive(Clone, Debug, PartialEq)]
pub struct Craft {
    pub name: String,
    pub mass: f64,
    pub cg: Xyz,
    pub inertia: Inertia,
    /// Height of the origin above still water: the set point, or trim's first guess.
    pub flying_height: f64,
    pub trim: TrimMode,
    pub foils: Vec<Foil>,
    pub surfaces: Vec<ControlSurface>,
    pub planing: Vec<PlaningSurface>,
    pub hull: Option<Hull>,
    /// Without it, a constant level thrust through the CG balances the drag at trim.
    pub propulsion: Option<Propulsion>,
    pub windage: Option<Windage>,
    pub autopilot: Autopilot,
    pub points: Vec<NamedPoint>,
    pub effects: Effects,
    pub crash: CrashLimits,
    /// The slope m of the S-N curve, on which a cycle's damage grows as its range to the power m.
    pub fatigue_exponent: u8,
}

impl Craft {
    /// That of welded steel and, near enough, of welded aluminium.
    pub const USUAL_FATIGUE_EXPONENT: u8 = 3;

    /// Thrust times speed over the shaft power, with the thrusters sharing as their limits do.
    pub fn propulsive_efficiency(&self) -> f64 {
        let thrusters = || self.propulsion.iter().flat_map(|plant| &plant.thrusters);
        let thrust: f64 = thrusters().map(|one| one.max_thrust).sum();
        let power: f64 = (thrusters().map(|one| one.max_thrust / one.efficiency)).sum();
        if thrust > 0.0 {
            thrust / power
        } else {
            Thruster::USUAL_EFFICIENCY
        }
    }

    /// Whether a sensor makes its runs differ, whatever the sea.
    pub fn has_noise(&self) -> bool {
        let sensors = self.autopilot.sensors.iter();
        sensors
            .filter_map(|sensor| sensor.sampling)
            .any(|sampling| sampling.noise > 0.0)
    }

    /// Over the ends of its stations; zero without a hull.
    pub(crate) fn hull_length(&self) -> f64 {
        let reach = |way: f64| {
            let stations = self.hull.iter().flat_map(|hull| &hull.stations);
            let ends = stations.map(|station| way * station.keel[0] + station.length / 2.0);
            ends.reduce(f64::max).unwrap_or(0.0)
        };
        reach(1.0) + reach(-1.0)
    }

    /// Whether its hull carries it at every speed, since nothing else could lift it.
    pub fn is_hullborne(&self) -> bool {
        self.hull.is_some() && self.planing.is_empty() && self.foils.iter().all(Foil::is_strut)
    }
}

/// Moments and products of inertia about the CG. A product is the integral, as in ∫xz dm.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inertia {
    pub xx: f64,
    pub yy: f64,
    pub zz: f64,
    pub xy: f64,
    pub xz: f64,
    pub yz: f64,
}

impl Inertia {
    /// The inertia tensor.
    pub fn tensor(&self) -> [Xyz; 3] {
        [
            [self.xx, -self.xy, -self.xz],
            [-self.xy, self.yy, -self.yz],
            [-self.xz, -self.yz, self.zz],
        ]
    }
}

/// What trim adjusts to balance the craft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrimMode {
    /// Height and pitch.
    Attitude,
    /// The control surfaces, level at the flying height.
    Controls,
    /// The incidence of the lifting foils, level at the flying height.
    Incidence,
    /// Nothing: the craft starts level at the flying height, balanced or not.
    None,
}

/// Parts of the model that can be switched off, to see what each is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effects {
    pub finite_span: bool,
    pub free_surface: bool,
    pub unsteady_lift: bool,
    pub added_mass: bool,
    pub downwash: bool,
    pub ventilation: bool,
    pub cavitation: bool,
}

impl Effects {
    /// Every effect on, or every effect off.
    pub const fn all(on: bool) -> Self {
        Self {
            finite_span: on,
            free_surface: on,
            unsteady_lift: on,
            added_mass: on,
            downwash: on,
            ventilation: on,
            cavitation: on,
        }
    }
}

/// Thrusters, and the proportional-integral governor that shares one throttle between them.
#[derive(Clone, Debug, PartialEq)]
pub struct Propulsion {
    pub thrusters: Vec<Thruster>,
    /// Acceleration asked for per unit of speed error, 1/s. Zero keeps the trimmed thrust.
    pub speed_gain: f64,
    pub integral_time: f64,
    /// Time constant of the thrust's response to the throttle.
    pub lag: f64,
}

impl Propulsion {
    /// A governor that holds the mean speed without chasing single waves.
    pub fn new(thrusters: Vec<Thruster>) -> Self {
        Self {
            thrusters,
            speed_gain: 0.2,
            integral_time: 20.0,
            lag: 1.0,
        }
    }
}

/// A propeller or water jet.
#[derive(Clone, Debug, PartialEq)]
pub struct Thruster {
    /// Empty if it has none. A mirrored pair shares it.
    pub name: String,
    pub position: Xyz,
    /// Angle of the thrust above the x axis.
    pub inclination: f64,
    /// At any speed.
    pub max_thrust: f64,
    pub falloff: Option<Falloff>,
    /// Without it, the thrust is the same in and out of the water.
    pub intake: Option<Intake>,
    /// Thrust times speed, over the shaft power.
    pub efficiency: f64,
}

impl Thruster {
    /// About that of a propeller or a water jet at its design speed.
    pub const USUAL_EFFICIENCY: f64 = 0.6;
}

/// How a thruster's greatest thrust falls with speed.
#[derive(Clone, Debug, PartialEq)]
pub enum Falloff {
    /// The most that thrust times speed can be, in W.
    Power(f64),
    Curve(OverSpeed),
}

/// The disc of a propeller, or the mouth of a water jet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Intake {
    pub centre: Xyz,
    pub diameter: f64,
}

/// Air loads from coefficients over the drift angle (Martin 1967, equation 43).
#[derive(Clone, Debug, PartialEq)]
pub struct Windage {
    pub area: f64,
    pub length: f64,
    /// The point that the moment coefficients refer to.
    pub position: Xyz,
    /// Ascending, within 0 (apparent wind from ahead) to π (from astern), with the wind on the
    /// starboard side. The port side is its mirror image.
    pub drift_angles: Vec<f64>,
    /// X, Y, Z, K, M and N coefficients in craft axes, one row for each drift angle.
    pub coefficients: Vec<[f64; 6]>,
}

/// A place where accelerations are reported, such as the bridge.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedPoint {
    pub name: String,
    pub position: Xyz,
}

/// When a run counts as crashed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CrashLimits {
    pub roll: f64,
    pub pitch: f64,
    /// Share of the commanded speed below which the craft is off its foils.
    pub speed_fraction: f64,
    /// Longest unbroken hull contact. `None` is 5 √(hull length / g).
    pub hull_time: Option<f64>,
}

impl Default for CrashLimits {
    fn default() -> Self {
        Self {
            roll: 45f64.to_radians(),
            pitch: 30f64.to_radians(),
            speed_fraction: 0.5,
            hull_time: None,
        }
    }
}

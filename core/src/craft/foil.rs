//! Foils, struts and rudders, and the control surfaces on them.

use super::{Section, Term, Xyz};

/// A straight, tapered lifting surface at any dihedral.
///
/// Positive incidence lifts upwards. On a vertical foil it pushes to starboard, and on that
/// foil's mirror image to port.
#[derive(Clone, Debug, PartialEq)]
pub struct Foil {
    pub name: String,
    /// Start of the quarter-chord line.
    pub root: Xyz,
    /// End of the quarter-chord line.
    pub tip: Xyz,
    /// At the root and at the tip.
    pub chord: [f64; 2],
    /// Whether a mirror image in the plane y = 0 belongs to it.
    pub mirror: bool,
    /// Per side. A fence, or the end of a control surface, splits a panel in two.
    pub panels: usize,
    pub incidence: f64,
    pub section: Section,
    /// Ventilation fences, as fractions of the way from root to tip.
    pub fences: Vec<f64>,
    /// Effective aspect ratio, in place of the one worked out from the wetted geometry.
    pub aspect_ratio: Option<f64>,
    pub pivot: Option<Pivot>,
    /// Whether it is meant to cut the surface. `None` judges that by its depths at trim.
    pub pierces: Option<bool>,
    /// Whether the hull holds its root and its tip. Only the loads in the structure depend on it.
    /// With neither on any foil that it is joined to, that is judged by their shapes.
    pub attached: [bool; 2],
}

impl Foil {
    /// Beyond about 80° of dihedral: trim leaves it alone, and it makes no lifting waves.
    pub fn is_strut(&self) -> bool {
        let [across, down] = [1, 2].map(|axis| self.tip[axis] - self.root[axis]);
        across.abs() < 0.17 * libm::hypot(across, down)
    }
}

/// An ideal constant-lift mechanism: the foil turns freely under a constant torque (Imlay 1954).
///
/// The torque is that of the foil's own incidence, at trim.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pivot {
    /// Chords from the pivot aft to the centre of lift in deep water; positive.
    pub arm: f64,
    /// Chords that the centre of lift has moved aft on reaching the surface; negative if forward.
    pub centre_shift: f64,
    /// Depth in chords over which that shift falls by a factor of e.
    pub shift_depth: f64,
}

/// A flap, rudder or all-moving foil, with its servo.
///
/// Positive deflection lifts upwards, and on a vertical foil pushes to starboard.
#[derive(Clone, Debug, PartialEq)]
pub struct ControlSurface {
    pub name: String,
    /// Index into the craft's foils.
    pub foil: usize,
    pub side: Side,
    /// Start and end, as fractions of the way from root to tip.
    pub span: [f64; 2],
    pub kind: SurfaceKind,
    /// Where the whole section turns: about a line this share of the chord from the leading edge.
    /// Only the hinge moment depends on it.
    pub axis: f64,
    /// Time constant of the servo; positive.
    pub lag: f64,
    pub rate_limit: f64,
    /// Least and greatest deflection.
    pub travel: [f64; 2],
    /// Summed to give the commanded change from the trimmed deflection, in degrees.
    pub command: Vec<Term>,
}

/// Which halves of a mirrored foil a control surface moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Both,
    Port,
    Starboard,
    /// The port half follows the deflection and the starboard half opposes it, as ailerons do.
    Opposed,
}

/// How a deflection changes the lift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SurfaceKind {
    /// The whole section turns.
    Incidence,
    /// A trailing-edge flap.
    Flap {
        /// Its share of the chord.
        chord_fraction: f64,
        /// Equivalent angle of attack per deflection. `None` takes it from thin-aerofoil theory.
        effectiveness: Option<f64>,
    },
}

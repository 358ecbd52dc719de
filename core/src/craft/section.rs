//! Force coefficients of a foil section, in the panel's own axes.

use super::Table;
use std::sync::Arc;

const USUAL_THICKNESS: f64 = 0.08;

/// A section's coefficients, and the limits of its wetted flow.
#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub coefficients: Coefficients,
    /// Thickness over chord, for the estimates of cavitation, spray and junctions.
    pub thickness: f64,
    /// Angle of attack, either way, beyond which air is drawn down from the surface.
    /// `None` is [`Self::USUAL_VENTILATION_ANGLE`].
    pub ventilation_angle: Option<f64>,
    /// Angle of attack below which a ventilated panel wets again; the smaller of the two.
    /// `None` leaves that to its speed and depth.
    pub rewetting_angle: Option<f64>,
    /// Where it cuts the surface, over dynamic pressure and the square of its thickness.
    pub spray_drag: f64,
    /// The same for a T junction with another foil. `None` takes it from the thickness.
    pub junction_drag: Option<f64>,
    /// Measured limits of wetted flow, in place of the estimates of cavitation and ventilation.
    pub limits: Option<LimitLines>,
}

impl Section {
    /// The least yaw at which struts drew air in the tank (Harwood and others 2016).
    pub const USUAL_VENTILATION_ANGLE: f64 = 14.5f64.to_radians();

    /// A section with the default limits of wetted flow.
    pub fn new(coefficients: Coefficients) -> Self {
        Self {
            coefficients,
            thickness: USUAL_THICKNESS,
            ventilation_angle: None,
            rewetting_angle: None,
            spray_drag: 0.24,
            junction_drag: None,
            limits: None,
        }
    }

    /// Whether its coefficients are those of a whole foil in a tank.
    pub fn is_measured(&self) -> bool {
        matches!(self.coefficients, Coefficients::Measured(_))
    }
}

/// Where lift, drag and moment come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Coefficients {
    Linear(LinearSection),
    Polar(Arc<Polar>),
    Measured(Arc<Measured>),
}

/// A straight lift curve up to the stall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinearSection {
    /// Per radian.
    pub lift_slope: f64,
    pub cl0: f64,
    pub cd0: f64,
    /// About the quarter chord, nose up.
    pub cm0: f64,
    /// Angle of attack, either way, at which the flow starts to separate. `None` is 14°, and later
    /// on a stubby wing.
    pub stall_angle: Option<f64>,
}

impl LinearSection {
    /// The usual profile drag at this thickness over chord, by Hoerner's (1965) form factor.
    pub fn usual_drag(thickness: f64) -> f64 {
        let form = |ratio: f64| 1.0 + 2.0 * ratio + 60.0 * (ratio * ratio) * (ratio * ratio);
        Self::default().cd0 * (form(thickness) / form(USUAL_THICKNESS))
    }
}

impl Default for LinearSection {
    fn default() -> Self {
        Self {
            lift_slope: std::f64::consts::TAU,
            cl0: 0.0,
            cd0: 0.008,
            cm0: 0.0,
            stall_angle: None,
        }
    }
}

/// A two-dimensional polar. Span and free-surface effects are added to it.
///
/// Beyond its range, lift goes on at the slope of that edge up to ±14°. From there, or from a wider
/// range's edge, the coefficients pass into those of a flat plate within 10°.
#[derive(Clone, Debug, PartialEq)]
pub struct Polar {
    /// Strictly ascending, at least two. Every other column has the same length.
    pub alpha: Vec<f64>,
    pub cl: Vec<f64>,
    pub cd: Vec<f64>,
    pub cm: Option<Vec<f64>>,
    pub cp_min: Option<Vec<f64>>,
}

/// Tank measurements of a whole foil (Martin 1967, equations 29, 30, 39 and 40).
///
/// No span effect is added, and no free-surface effect where the lift table has several depths.
#[derive(Clone, Debug, PartialEq)]
pub struct Measured {
    pub wetted: Table,
    /// Without it, the cavitated coefficients are estimated from the wetted ones.
    pub cavitated: Option<Table>,
}

/// The lift coefficients at which a foil unwets and wets again (Martin 1967, equations 31 to 34).
#[derive(Clone, Debug, PartialEq)]
pub struct LimitLines {
    /// Ascending speeds at which each line's intercept is given.
    pub speeds: Vec<f64>,
    /// Change of every limit with angle of attack, per radian.
    pub per_angle: f64,
    pub positive_unwet: LimitLine,
    pub positive_rewet: LimitLine,
    pub negative_unwet: LimitLine,
    pub negative_rewet: LimitLine,
}

/// One of the four limit lines.
#[derive(Clone, Debug, PartialEq)]
pub struct LimitLine {
    /// One for each speed, and held beyond the first and last.
    pub intercepts: Vec<f64>,
    /// Change with depth, per metre.
    pub per_depth: f64,
}
